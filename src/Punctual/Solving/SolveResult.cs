namespace Punctual;

/// <summary>How a search stands.</summary>
public sealed class SolveProgress
{
    internal SolveProgress(TimeSpan elapsed, double fraction, decimal? cost, decimal? lowerBound)
    {
        Elapsed = elapsed;
        Fraction = fraction;
        Cost = cost;
        LowerBound = lowerBound;
    }

    /// <summary>The time since the call began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The share of the time or work that is used, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>The cost of the best schedule so far, if there is one.</summary>
    public decimal? Cost { get; }

    /// <summary>A proved cost that no schedule is below.</summary>
    public decimal? LowerBound { get; }

    internal SolveProgress At(double fraction) => new(Elapsed, fraction, Cost, LowerBound);
}

/// <summary>What a search found.</summary>
public sealed class SolveResult
{
    internal SolveResult(Schedule schedule, CheckReport? report)
    {
        Schedule = schedule;
        Report = report;
    }

    /// <summary>The best schedule. It has no rows when the status is unknown or infeasible.</summary>
    public Schedule Schedule { get; }

    /// <summary>What the search established.</summary>
    public ScheduleStatus Status => Schedule.Status;

    /// <summary>The schedule's exact cost, if there is a schedule.</summary>
    public decimal? Cost => Schedule.Cost;

    /// <summary>A proved cost that no schedule is below.</summary>
    public decimal? LowerBound => Schedule.LowerBound;

    /// <summary>The checker's report, with the cost by kind and by job, if there is a schedule.</summary>
    public CheckReport? Report { get; }

    /// <summary>
    /// When the status is infeasible: a small set of jobs, dates and limits that conflict, and what would help.
    /// </summary>
    public DeadlineConflict? Conflict { get; internal init; }

    /// <summary>When the status is unknown: the deadlines that the best attempt missed.</summary>
    public IReadOnlyList<Violation> MissedDeadlines { get; internal init; } = [];

    /// <summary>What went wrong on the way without spoiling the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The reports of progress at which the cost or the bound had changed, and the last one.</summary>
    public IReadOnlyList<SolveProgress> History { get; internal init; } = [];

    /// <summary>The searches that ran, and what each gained.</summary>
    public IReadOnlyList<SearchReport> Searches { get; internal init; } = [];

    /// <summary>The time that the call took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The work done, in the units of <see cref="SolverOptions.WorkLimit"/>.</summary>
    public long Work { get; internal init; }

    /// <summary>The same search, with its answer in other terms or after more work.</summary>
    internal SolveResult With(
        Schedule schedule,
        CheckReport? report,
        IReadOnlyList<SolveProgress> history,
        IReadOnlyList<string> warnings,
        long moreWork = 0,
        TimeSpan? elapsed = null
    ) =>
        new(schedule, report)
        {
            Conflict = Conflict,
            MissedDeadlines = MissedDeadlines,
            Warnings = warnings,
            History = history,
            Searches = Searches,
            Elapsed = elapsed ?? Elapsed,
            Work = Work + moreWork,
        };
}
