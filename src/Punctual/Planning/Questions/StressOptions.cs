namespace Punctual;

/// <summary>What goes wrong in a <see cref="StressTest"/>. Times are ticks.</summary>
public sealed record StressOptions
{
    /// <summary>The most runs of one test.</summary>
    public const int MaxRuns = 100_000;

    private const int UsualRuns = 1000;
    private const int FewestRuns = 100;
    private const int OperationsInAllRuns = 1_000_000;
    private const int HoursBetweenBreakdowns = 100;
    private const int HoursOfRepair = 2;

    /// <summary>How often the plan is replayed. By default 1,000 times, and down to 100 for a large plan.</summary>
    public int? Runs { get; init; }

    /// <summary>The same seed gives the same result.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// What the plan does before this time has happened, and nothing goes wrong in it. A replan's own time counts if it
    /// is later.
    /// </summary>
    public long Now { get; init; }

    /// <summary>The chance that an operation, a batch or a setup overruns. By default, 0.25.</summary>
    public double OverrunChance { get; init; } = 0.25;

    /// <summary>The mean of an overrun, which is exponential, as a share of the work. By default, 0.3.</summary>
    public double MeanOverrun { get; init; } = 0.3;

    /// <summary>
    /// The mean work of a machine from one breakdown to the next. By default 100 hours, or without a calendar 50 times
    /// the mean operation.
    /// </summary>
    public long? TimeBetweenBreakdowns { get; init; }

    /// <summary>
    /// The mean working time that a breakdown takes, after which the work goes on. By default 2 hours, or without a
    /// calendar the mean operation. With 0 there are no breakdowns.
    /// </summary>
    public long? RepairTime { get; init; }

    /// <summary>With every default filled in.</summary>
    internal StressOptions For(Problem problem)
    {
        if (Runs is < 1 or > MaxRuns)
            throw new InvalidOptionsException($"the number of runs must be from 1 to {MaxRuns}");
        if (OverrunChance is not (>= 0 and <= 1))
            throw new InvalidOptionsException("the chance of an overrun must be from 0 to 1");
        if (MeanOverrun is not (>= 0 and <= 100))
            throw new InvalidOptionsException("the mean overrun must be from 0 to 100 times the work");
        if (TimeBetweenBreakdowns <= 0 || RepairTime < 0)
            throw new InvalidOptionsException("the time between breakdowns must be above 0, and a repair not below");

        IEnumerable<double> durations = problem
            .Jobs.SelectMany(job => job.Operations)
            .Select(step => 1.0 * step.Duration);
        double repair = problem.Calendar is { } calendar
            ? HoursOfRepair * 3600.0 / calendar.TickSeconds
            : durations.DefaultIfEmpty().Average();
        long Ticks(double time) => Math.Max(1, (long)Math.Round(time));
        return this with
        {
            Runs = Runs ?? Math.Clamp(OperationsInAllRuns / Math.Max(1, problem.OperationCount), FewestRuns, UsualRuns),
            TimeBetweenBreakdowns = TimeBetweenBreakdowns ?? Ticks(repair * HoursBetweenBreakdowns / HoursOfRepair),
            RepairTime = RepairTime ?? Ticks(repair),
        };
    }
}
