namespace Punctual;

/// <summary>An operation that had started when a plan was made.</summary>
public sealed record PastStep
{
    internal PastStep(ScheduledOperation row, StepStatus status)
    {
        Row = row;
        Status = status;
    }

    /// <summary>
    /// Its row in the schedule. If it is paused, this is the part that is done, and the schedule has the rest.
    /// </summary>
    public ScheduledOperation Row { get; internal init; }

    /// <summary>Running, paused or done.</summary>
    public StepStatus Status { get; internal init; }

    /// <summary>If it is paused: the ticks of work that are left.</summary>
    public long? Remaining { get; internal init; }

    /// <summary>Whether it is too late for the next operation to keep this one's longest wait.</summary>
    public bool IsWaitMissed { get; internal init; }

    internal OffHours? Dates { get; init; }
}

/// <summary>
/// A family that no started operation shows: that of a changeover which has begun, or of a job that has left the
/// problem. Only the changeover takes time.
/// </summary>
internal sealed record MachineState(string Machine, string? Family, long Start, long End)
{
    public IReadOnlyList<string> Resources
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    public bool IsChangeover => End > Start;
}

/// <summary>
/// What had happened when a <see cref="Replan"/> was made. The <see cref="Checker"/> takes it as a fact, and holds only
/// the rest of the schedule to the rules. It is immutable.
/// </summary>
public sealed class Past
{
    private readonly Dictionary<(string, int), PastStep> steps = [];

    internal Past(long now, IEnumerable<PastStep> started, IEnumerable<MachineState> machines)
    {
        Now = now;
        Steps = Lists.Frozen(started.Where(step => steps.TryAdd((step.Row.Job, step.Row.Index), step)));
        Machines = Lists.Frozen(machines.DistinctBy(state => state.Machine));
    }

    /// <summary>The time of the replan. No other work starts earlier.</summary>
    public long Now { get; }

    /// <summary>The operations that had started.</summary>
    public IReadOnlyList<PastStep> Steps { get; }

    internal IReadOnlyList<MachineState> Machines { get; }

    /// <summary>How far an operation had come, or null if it had not started.</summary>
    public PastStep? Find(string job, int index) => steps.GetValueOrDefault((job, index));

    /// <summary>Whether a row is done or running, so that no plan can move it.</summary>
    internal bool Fixes(ScheduledOperation row) => Find(row.Job, row.Index) is { Status: not StepStatus.Paused };
}
