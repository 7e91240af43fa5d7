namespace Punctual;

/// <summary>The rule that a schedule breaks.</summary>
public enum ViolationKind
{
    /// <summary>An operation has no row.</summary>
    Missing,

    /// <summary>An operation has more than one row.</summary>
    Duplicate,

    /// <summary>A row names an operation that the problem does not have.</summary>
    UnknownOperation,

    /// <summary>An operation runs on a machine that cannot do it.</summary>
    Machine,

    /// <summary>The working time from start to end is not the operation's duration.</summary>
    Duration,

    /// <summary>A start lies before a release, or before 0.</summary>
    Release,

    /// <summary>An end lies after a deadline.</summary>
    Deadline,

    /// <summary>An operation starts before the previous one of its job, and the wait after that, are over.</summary>
    Route,

    /// <summary>Two operations hold one machine at once.</summary>
    Overlap,

    /// <summary>The stated cost, lower bound or status contradicts the times.</summary>
    Claim,

    /// <summary>An operation starts before its setup can be over.</summary>
    Setup,

    /// <summary>An operation, or a setup that must avoid downtime, runs while its machine is down.</summary>
    Downtime,

    /// <summary>A job or an operation starts before a job that it waits for ends, or that job is rejected.</summary>
    Precedence,

    /// <summary>An end lies in a forbidden period.</summary>
    ForbiddenEnd,

    /// <summary>An operation starts or ends in a break, or pauses although it must not.</summary>
    Break,

    /// <summary>An operation starts too long after the previous one of its job.</summary>
    MaxWait,

    /// <summary>The resources of a row, or of its setup, do not meet the needs.</summary>
    Need,

    /// <summary>More of a resource is held at once than there is.</summary>
    Capacity,

    /// <summary>A batch mixes families or ends, or is too large.</summary>
    Batch,

    /// <summary>An operation uses more of a material than is in stock.</summary>
    Material,

    /// <summary>The row of an operation that is done or running differs from the schedule's past.</summary>
    Past,
}

/// <summary>One fault of a schedule.</summary>
public sealed class Violation
{
    internal Violation(ViolationKind kind, string? job, FormattableString text, TimeWords words)
    {
        Kind = kind;
        Job = job;
        Message = words.Say(text);
        Text = text;
    }

    /// <summary>The rule that is broken.</summary>
    public ViolationKind Kind { get; }

    /// <summary>The id of the job at fault, if it is one job's.</summary>
    public string? Job { get; }

    /// <summary>The fault in the problem's own names.</summary>
    public string Message { get; }

    /// <summary>The row at fault, where a rule blames one.</summary>
    internal ScheduledOperation? Row { get; init; }

    internal FormattableString Text { get; }

    /// <inheritdoc />
    public override string ToString() => Message;

    internal string Say(TimeWords words) => words.Say(Text);
}

/// <summary>A cost, split by what it is paid for.</summary>
public sealed record CostBreakdown
{
    internal CostBreakdown() { }

    /// <summary>For jobs and operations that end before they are due.</summary>
    public decimal Earliness { get; internal init; }

    /// <summary>For jobs and operations that end after they are due.</summary>
    public decimal Tardiness { get; internal init; }

    /// <summary>The operations' fixed costs.</summary>
    public decimal Processing { get; internal init; }

    /// <summary>For changeovers.</summary>
    public decimal Setup { get; internal init; }

    /// <summary>For jobs that are left out.</summary>
    public decimal Rejection { get; internal init; }

    /// <summary>The weighted latest end.</summary>
    public decimal Makespan { get; internal init; }

    /// <summary>The weighted largest lateness.</summary>
    public decimal MaxLateness { get; internal init; }

    /// <summary>The weighted sum of lateness.</summary>
    public decimal TotalLateness { get; internal init; }

    /// <summary>The sum of all kinds.</summary>
    public decimal Total =>
        Earliness + Tardiness + Processing + Setup + Rejection + Makespan + MaxLateness + TotalLateness;
}

/// <summary>How one job fares in a schedule.</summary>
public sealed class JobOutcome
{
    internal JobOutcome(string job, long end, long? lateness, CostBreakdown cost)
    {
        Job = job;
        End = end;
        Lateness = lateness;
        Cost = cost;
    }

    /// <summary>The job's id.</summary>
    public string Job { get; }

    /// <summary>The end of its last operation, and of the wait after it.</summary>
    public long End { get; }

    /// <summary>Its end minus its due date, if it has one: negative when it is early.</summary>
    public long? Lateness { get; }

    /// <summary>What the job and its operations cost. Setups, makespan and maximum lateness belong to no job.</summary>
    public CostBreakdown Cost { get; }
}

/// <summary>A changeover in a schedule. Unless its row states a start, it is shown as late as it can be.</summary>
public sealed class ScheduledSetup
{
    internal ScheduledSetup(Setup setup, ScheduledOperation operation, Period span)
    {
        Setup = setup;
        Operation = operation;
        Start = span.Start;
        End = span.End;
    }

    /// <summary>The families, the time and the cost.</summary>
    public Setup Setup { get; }

    /// <summary>The operation that it prepares the machine for.</summary>
    public ScheduledOperation Operation { get; }

    /// <summary>When it starts.</summary>
    public long Start { get; }

    /// <summary>When it ends. That can be well before its operation starts.</summary>
    public long End { get; }
}

/// <summary>The exact price of a schedule, and everything that is wrong with it.</summary>
public sealed class CheckReport
{
    internal CheckReport(CostBreakdown cost, IReadOnlyList<JobOutcome> jobs, IReadOnlyList<Violation> violations)
    {
        Cost = cost;
        Jobs = jobs;
        Violations = violations;
    }

    /// <summary>Whether the schedule breaks no rule.</summary>
    public bool IsValid => Violations.Count == 0;

    /// <summary>The cost of the times as they stand, valid or not. A job with a missing row is not priced.</summary>
    public CostBreakdown Cost { get; }

    /// <summary>The jobs that were priced, in the problem's order.</summary>
    public IReadOnlyList<JobOutcome> Jobs { get; }

    /// <summary>The ids of the jobs that are left out at their rejection cost.</summary>
    public IReadOnlyList<string> Rejected { get; internal init; } = [];

    /// <summary>The changeovers that take time or cost money, machine by machine.</summary>
    public IReadOnlyList<ScheduledSetup> Setups { get; internal init; } = [];

    /// <summary>Every fault found.</summary>
    public IReadOnlyList<Violation> Violations { get; }
}
