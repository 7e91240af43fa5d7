using Punctual.Planning;

namespace Punctual;

/// <summary>What keeps a job from ending when it is due.</summary>
public enum HoldKind
{
    /// <summary>The release of the job, or of an operation.</summary>
    Release,

    /// <summary>The job's own operations and waits.</summary>
    Route,

    /// <summary>Other work on a machine, and the changeovers around it.</summary>
    Machine,

    /// <summary>A machine's downtime.</summary>
    Downtime,

    /// <summary>Jobs that it waits for, or that wait for it.</summary>
    Precedence,

    /// <summary>The operation is fixed in place.</summary>
    Pin,

    /// <summary>A deadline.</summary>
    Deadline,

    /// <summary>No rule: the operation could move, but that would gain nothing or raise another cost.</summary>
    Slack,

    /// <summary>Closed hours: the operation waits for a shift, pauses, or ends as one does.</summary>
    Break,

    /// <summary>A person or a tool that other work holds, or of which there is less at that time.</summary>
    Resource,

    /// <summary>A material that is not there yet, or that others wait for.</summary>
    Material,

    /// <summary>The other members of its batch: it starts with the last of them, and ends with the longest.</summary>
    Batch,

    /// <summary>The longest wait between two of its steps.</summary>
    MaxWait,

    /// <summary>It would run out of pieces if it started earlier, since the step before it is slower.</summary>
    Transfer,

    /// <summary>The setup before it waits for what it needs, which is busy or has closed hours.</summary>
    SetupCrew,

    /// <summary>
    /// In a replan: the time until now, and until the job's running work ends. No plan can change it.
    /// </summary>
    Past,
}

/// <summary>One part of a <see cref="Reason"/>.</summary>
public sealed class Hold
{
    private const int MostJobs = 20;

    internal Hold(HoldKind kind, ScheduledOperation operation, long time)
    {
        Kind = kind;
        Operation = operation;
        Time = time;
    }

    /// <summary>What it is.</summary>
    public HoldKind Kind { get; }

    /// <summary>The operation that is held.</summary>
    public ScheduledOperation Operation { get; }

    /// <summary>The ticks that it accounts for.</summary>
    public long Time { get; }

    /// <summary>The ids of the other jobs in the way, nearest in time first, and at most twenty.</summary>
    public IReadOnlyList<string> Jobs { get; internal init; } = [];

    /// <summary>
    /// The id of the machine, resource or material that holds it, if one does. For a longest wait or a transfer, that
    /// is the machine of the job's other step.
    /// </summary>
    public string? Subject { get; internal init; }

    internal static Hold Of(
        HoldKind kind,
        ScheduledOperation row,
        long time,
        string? subject,
        IEnumerable<string> jobs
    ) =>
        new(kind, row, time)
        {
            Subject = subject is Machine.None ? null : subject,
            Jobs = [.. jobs.Where(id => id != row.Job).Distinct().Take(MostJobs)],
        };
}

/// <summary>Why a job is late or early.</summary>
public sealed class Reason
{
    internal Reason(string job, int? index, long lateness, IReadOnlyList<Hold> holds)
    {
        Job = job;
        Index = index;
        Lateness = lateness;
        Holds = holds;
    }

    /// <summary>The job's id.</summary>
    public string Job { get; }

    /// <summary>
    /// Null if it is the job's end that is off. Otherwise, the operation whose own due date costs most.
    /// </summary>
    public int? Index { get; }

    /// <summary>The end minus the due date: negative when it is early.</summary>
    public long Lateness { get; }

    /// <summary>
    /// If it is late: its release or its past, its route and then each wait, whose times add up to its end. If early:
    /// what stops it from ending later.
    /// </summary>
    public IReadOnlyList<Hold> Holds { get; }
}

/// <summary>
/// What time gained on a machine is worth. It holds at the margin, at the best timing of the schedule's order of work,
/// with its shifts, crews, batches and the sources of its materials.
/// </summary>
public sealed class Bottleneck
{
    internal Bottleneck(ScheduledOperation operation, decimal saving)
    {
        Operation = operation;
        Saving = saving;
    }

    /// <summary>The operation on that machine where time is worth most.</summary>
    public ScheduledOperation Operation { get; }

    /// <summary>
    /// What it would save if the operation, or its whole batch, took one tick less. Further ticks save as much or less.
    /// </summary>
    public decimal Saving { get; }
}

/// <summary>The reasons behind a schedule.</summary>
public sealed class Explanation
{
    private Explanation(IReadOnlyList<Reason> reasons, IReadOnlyList<Bottleneck>? bottlenecks)
    {
        Reasons = reasons;
        Bottlenecks = bottlenecks;
    }

    /// <summary>One for each job that is late or early, in the problem's order.</summary>
    public IReadOnlyList<Reason> Reasons { get; }

    /// <summary>
    /// The machines on which time is worth something, dearest first. Work that takes no machine counts as one. Null
    /// if the work was cancelled before they were priced.
    /// </summary>
    public IReadOnlyList<Bottleneck>? Bottlenecks { get; }

    /// <summary>Explains a valid schedule.</summary>
    /// <exception cref="ArgumentException">The schedule breaks a rule of the problem.</exception>
    public static Explanation Of(Problem problem, Schedule schedule, CancellationToken cancellationToken = default)
    {
        CheckReport report = Checker.Check(problem, schedule);
        return report.Violations.FirstOrDefault(fault => fault.Kind != ViolationKind.Claim) is { } violation
            ? throw new ArgumentException($"the schedule is not valid: {violation}", nameof(schedule))
            : Of(problem, schedule, report, cancellationToken);
    }

    internal static Explanation Of(
        Problem problem,
        Schedule schedule,
        CheckReport report,
        CancellationToken cancellationToken
    )
    {
        var shop = new Occupancy(problem, schedule, report);
        var supplies = new Supplies(problem, shop);
        Reason[] reasons = [.. new Reasons(problem, report, shop, supplies).All()];
        if (cancellationToken.IsCancellationRequested)
            return new(reasons, null);
        if (shop.Past is not { } past)
            return new(reasons, MarginalPrices.Of(new(problem, report, shop, supplies), shop, cancellationToken));

        // Time can be gained only on the work that is left.
        var left = Checking.Remainder.Of(problem, past);
        var rest = new Schedule(left.Rest(schedule.Operations));
        report = Checker.Check(left.Problem, rest);
        shop = new(left.Problem, rest, report);
        Bottleneck[]? prices = MarginalPrices.Of(
            new(left.Problem, report, shop, new(left.Problem, shop)),
            shop,
            cancellationToken
        );
        return new(
            reasons,
            prices?.Select(price => new Bottleneck(left.ToWhole(price.Operation), price.Saving)).ToArray()
        );
    }
}
