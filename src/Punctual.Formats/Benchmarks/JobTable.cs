namespace Punctual.Formats;

/// <summary>
/// The layout that most benchmark files share: the numbers of jobs and machines, then one line per job.
/// </summary>
internal sealed class JobTable
{
    public const int MaxCount = 1_000_000;

    private readonly TextLine header;
    private readonly int jobCount;

    public JobTable(TextLine[] lines, bool hasAverage = false)
    {
        header = lines[0];
        header.RequireCount(hasAverage && header.Count == 3 ? 3 : 2, "jobs and machines");
        jobCount = header.Between(0, "the number of jobs", 1, MaxCount);
        MachineCount = header.Between(1, "the number of machines", 1, MaxCount);
        Rows = lines[1..];
        if (Rows.Length == 0)
            throw header.Fault("no job follows this line; is the file cut off?");
        if (Rows.Sum(row => (long)row.Count) > 5L * ProblemValidator.MaxOperations)
            throw header.Fault(ProblemValidator.TooManyOperations);
    }

    public int MachineCount { get; }

    public TextLine[] Rows { get; }

    /// <summary>
    /// Builds a problem of jobs that stand on the given lines, and reports a fault at its job's line.
    /// </summary>
    public static Problem Build(
        IEnumerable<int> machines,
        Job[] jobs,
        Objective? objective,
        IReadOnlyList<TextLine> lines
    ) =>
        Build(machines.Select(m => new Machine(MachineName(m))), jobs, objective, fault =>
            lines[Math.Max(0, fault.JobIndex)]
        );

    public static Problem Build(
        IEnumerable<Machine> machines,
        Job[] jobs,
        Objective? objective,
        Func<InvalidProblemException, TextLine> line
    )
    {
        try
        {
            return new(machines, jobs, objective);
        }
        catch (InvalidProblemException fault)
        {
            throw line(fault).Fault(fault.Reason);
        }
    }

    public static string MachineName(int number) => $"M{number}";

    public static string JobName(int index) => $"J{index + 1}";

    /// <summary>
    /// Reads each job's line. With <paramref name="strayNumber"/>, one lone number may follow the jobs.
    /// </summary>
    public Problem Read(
        Func<string, TextLine, Job> readJob,
        Objective? objective = null,
        bool strayNumber = false,
        int firstMachine = 0
    )
    {
        Job[] jobs = [.. Rows.Take(jobCount).Select((line, j) => readJob(JobName(j), line))];
        if (jobs.Length < jobCount)
        {
            throw Rows[^1]
                .Fault(
                    $"the file ends after {jobs.Length} of the {jobCount} jobs that line {header.Number} announces; "
                        + "is it cut off?"
                );
        }

        if (
            Rows.Length > jobCount
            && !(strayNumber && Rows.Length == jobCount + 1 && Rows[^1] is { Count: 1, IsNumbers: true })
        )
        {
            throw Rows[jobCount].Fault($"more follows the {jobCount} jobs that line {header.Number} announces");
        }

        return Build(Enumerable.Range(firstMachine, MachineCount), jobs, objective, Rows);
    }

    public Operation Operation(TextLine line, int index) =>
        new(MachineName(line.Between(index, "a machine", 0, MachineCount - 1)), line.Whole(index + 1, "a duration"));

    /// <summary>
    /// The first <paramref name="pairs"/> pairs of machine and duration, without the padding of -1 -1 at their end.
    /// </summary>
    public IEnumerable<Operation> Route(TextLine line, int pairs)
    {
        while (pairs > 0 && line.Words[(2 * pairs) - 2] == "-1" && line.Words[(2 * pairs) - 1] == "-1")
            pairs--;
        return Enumerable.Range(0, pairs).Select(i => Operation(line, 2 * i));
    }
}
