namespace Punctual.Formats;

/// <summary>A job whose end or cost differs between two plans, or that only one of them runs.</summary>
public sealed class JobDifference
{
    internal JobDifference(string job, JobOutcome? first, JobOutcome? second, decimal? laterBy)
    {
        Job = job;
        First = first;
        Second = second;
        LaterBy = laterBy;
    }

    /// <summary>The job's id.</summary>
    public string Job { get; }

    /// <summary>How it fares in the first plan, or null if it does not run there.</summary>
    public JobOutcome? First { get; }

    /// <summary>How it fares in the second.</summary>
    public JobOutcome? Second { get; }

    /// <summary>How much later it ends in the second: in clock hours, or without a calendar in units of time.</summary>
    public decimal? LaterBy { get; }
}

/// <summary>
/// An operation that has another time, machine or crew in the second of two plans, or runs in only one.
/// </summary>
public sealed class StepDifference
{
    internal StepDifference(string step, ScheduledOperation? first, ScheduledOperation? second, decimal? laterBy)
    {
        Job = (first ?? second)!.Job;
        Step = step;
        First = first;
        Second = second;
        LaterBy = laterBy;
    }

    /// <summary>The id of its job.</summary>
    public string Job { get; }

    /// <summary>Its name in the job, or else its place from 1.</summary>
    public string Step { get; }

    /// <summary>Its row in the first plan, or null if it does not run there.</summary>
    public ScheduledOperation? First { get; }

    /// <summary>Its row in the second.</summary>
    public ScheduledOperation? Second { get; }

    /// <summary>How much later it starts in the second, in the units of <see cref="JobDifference.LaterBy"/>.</summary>
    public decimal? LaterBy { get; }
}

/// <summary>
/// Two plans side by side: of one problem, or of two scenarios. Jobs are matched by id, operations by step name, and
/// times by their dates, so the problems may differ in routes, start and hours.
/// </summary>
public sealed class PlanComparison
{
    private const decimal SecondsPerHour = 3600;

    /// <summary>Compares two plans, valid or not.</summary>
    /// <exception cref="InvalidOptionsException">Only one of the problems has dates.</exception>
    /// <exception cref="OverflowException">A plan's times are too large to price or to date.</exception>
    public PlanComparison(Problem firstProblem, Schedule first, Problem secondProblem, Schedule second)
    {
        ArgumentNullException.ThrowIfNull(firstProblem);
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(secondProblem);
        ArgumentNullException.ThrowIfNull(second);
        if ((firstProblem.Calendar is null) != (secondProblem.Calendar is null))
        {
            throw new InvalidOptionsException(
                "one problem has dates and the other has none, so their times do not compare"
            );
        }

        First = new(new(firstProblem, first, new()));
        Second = new(new(secondProblem, second, new()));
        Jobs = [.. CompareJobs().OrderByDescending(job => Math.Abs(CostOf(job.Second) - CostOf(job.First)))];
        Steps = [.. CompareSteps()];
    }

    /// <summary>The first plan's figures.</summary>
    public PlanSide First { get; }

    /// <summary>The second plan's figures.</summary>
    public PlanSide Second { get; }

    /// <summary>The jobs that differ, with the largest change of cost first.</summary>
    public IReadOnlyList<JobDifference> Jobs { get; }

    /// <summary>What moved, in the order of the second plan's rows, and then what only the first has.</summary>
    public IReadOnlyList<StepDifference> Steps { get; }

    /// <summary>
    /// Writes the comparison as an <c>.html</c> page or an <c>.xlsx</c> workbook. An existing file is replaced whole,
    /// or not at all.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="firstName">What the headings call the first plan.</param>
    /// <param name="secondName">What they call the second.</param>
    /// <exception cref="FileException">The file cannot be written, or has another extension.</exception>
    public void Write(string path, string firstName = "First", string secondName = "Second") =>
        ListingFile.Write(
            path,
            $"{firstName} and {secondName}",
            new ComparisonTables(this, firstName, secondName).All(),
            First.Plan.Units
        );

    internal decimal Between(long first, long second, bool isEnd)
    {
        decimal time = Second.TimeOf(second, isEnd) - First.TimeOf(first, isEnd);
        return Pricing.Trim(First.Problem.Calendar is null ? time : Math.Round(time / SecondsPerHour, 6));
    }

    private static decimal CostOf(JobOutcome? job) => job?.Cost.Total ?? 0;

    private IEnumerable<JobDifference> CompareJobs()
    {
        foreach (string id in Second.Report.Jobs.Concat(First.Report.Jobs).Select(job => job.Job).Distinct())
        {
            JobOutcome? first = First.Plan.Outcomes.GetValueOrDefault(id);
            JobOutcome? second = Second.Plan.Outcomes.GetValueOrDefault(id);
            decimal? later = first is null || second is null ? null : Between(first.End, second.End, isEnd: true);
            if (later != 0 || First.Plan.Units.Round(CostOf(second) - CostOf(first)) != 0)
                yield return new(id, first, second, later);
        }
    }

    private IEnumerable<StepDifference> CompareSteps()
    {
        Dictionary<(string Job, string Step), ScheduledOperation> unmatched = [];
        foreach (ScheduledOperation row in First.Schedule.Operations)
            unmatched.TryAdd((row.Job, First.Plan.StepOf(row)), row);

        foreach (ScheduledOperation second in Second.Schedule.Operations)
        {
            string step = Second.Plan.StepOf(second);
            if (!unmatched.Remove((second.Job, step), out ScheduledOperation? first))
            {
                yield return new(step, null, second, null);
                continue;
            }

            decimal later = Between(first.Start, second.Start, isEnd: false);
            bool hasOtherPlace = first.Machine != second.Machine || !first.Resources.SequenceEqual(second.Resources);
            if (later != 0 || hasOtherPlace || Between(first.End, second.End, isEnd: true) != 0)
                yield return new(step, first, second, later);
        }

        foreach (((_, string step), ScheduledOperation first) in unmatched)
            yield return new(step, first, null, null);
    }
}
