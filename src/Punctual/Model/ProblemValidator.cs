using static System.FormattableString;

namespace Punctual;

/// <summary>The rules that each field of a problem must meet on its own.</summary>
internal sealed class ProblemValidator
{
    public const long MaxTime = 1_000_000_000_000_000;
    public const decimal MaxCost = 1_000_000_000_000m;
    public const int CostPlaces = 6;

    private readonly HashSet<string> machines = new(StringComparer.Ordinal);
    private readonly HashSet<string> jobs = new(StringComparer.Ordinal);

    // The place being read. A path is put together only for a fault.
    private string section = "machines";
    private int item = -1;
    private int step = -1;
    private string? jobId;

    public static void Validate(Problem problem) => new ProblemValidator().Check(problem);

    private void Check(Problem problem)
    {
        for (item = 0; item < problem.Machines.Count; item++)
            Id(problem.Machines[item]?.Id, machines, "machine");

        section = "jobs";
        for (item = 0; item < problem.Jobs.Count; item++)
            Check(problem.Jobs[item]);

        (section, item, jobId) = ("objective", -1, null);
        Cost(problem.Objective.Makespan, "makespan");
        Cost(problem.Objective.MaxLateness, "maxLateness");
        Cost(problem.Objective.TotalLateness, "totalLateness");
    }

    private void Check(Job? job)
    {
        jobId = null;
        Id(job?.Id, jobs, "job");
        jobId = job!.Id;
        Terms(job.Release, job.Deadline, job.Due, job.Earliness, job.Tardiness);
        if (job.Operations.Count == 0)
            throw Fault("operations", "a job needs at least one operation");

        for (step = 0; step < job.Operations.Count; step++)
        {
            Operation? operation = job.Operations[step];
            if (operation?.Machine is null)
                throw Fault("machine", "an operation needs a machine");
            if (!machines.Contains(operation.Machine))
                throw Fault("machine", $"unknown machine '{operation.Machine}'{Spelling.Hint(operation.Machine, machines)}");
            if (operation.Duration < 0)
                throw Fault("duration", Invariant($"duration {operation.Duration} is negative"));
            Time(operation.Duration, "duration");
            Terms(operation.Release, operation.Deadline, operation.Due, operation.Earliness, operation.Tardiness);
            Cost(operation.Cost, "cost");
        }

        step = -1;
    }

    private void Id(string? id, HashSet<string> seen, string kind)
    {
        if (string.IsNullOrWhiteSpace(id))
            throw Fault("id", $"a {kind} needs an id");
        if (!seen.Add(id))
            throw Fault("id", $"duplicate {kind} id '{id}'");
    }

    private void Terms(long release, long? deadline, long? due, decimal earliness, decimal tardiness)
    {
        Time(release, "release");
        Time(deadline, "deadline");
        Time(due, "due");
        Cost(earliness, "earliness");
        Cost(tardiness, "tardiness");
    }

    private void Time(long? value, string field)
    {
        if (value is > MaxTime or < -MaxTime)
            throw Fault(field, Invariant($"{field} {value} is too large; the limit is ±{MaxTime:N0}"));
    }

    private void Cost(decimal value, string field)
    {
        if (value < 0)
            throw Fault(field, Invariant($"{field} {value} is negative"));
        if (value > MaxCost)
            throw Fault(field, Invariant($"{field} {value} is too large; the limit is {MaxCost:N0}"));
        if (decimal.Round(value, CostPlaces) != value)
            throw Fault(field, Invariant($"{field} {value} has more than {CostPlaces} decimal places"));
    }

    private InvalidProblemException Fault(string field, string reason)
    {
        string path = section + (item < 0 ? "" : $"[{item}]") + (step < 0 ? "" : $".operations[{step}]") + "." + field;
        return new(path, jobId is null ? reason : $"{reason} (job '{jobId}')", section == "jobs" ? item : -1);
    }
}
