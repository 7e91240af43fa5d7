namespace Punctual;

/// <summary>How far an operation has come.</summary>
public enum StepStatus
{
    /// <summary>No work is done on it.</summary>
    NotStarted,

    /// <summary>It is under way, and goes on at once on its machine.</summary>
    Running,

    /// <summary>It is part done. The rest runs on the same machine, and may wait.</summary>
    Paused,

    /// <summary>It is finished.</summary>
    Done,
}

/// <summary>
/// What the floor reports of one operation. Unless they have reports of their own, those before one that has started
/// are done. Times are ticks.
/// </summary>
/// <param name="Job">The id of its job.</param>
/// <param name="Index">Its place in the job's route, from 0.</param>
/// <param name="Status">How far it has come.</param>
public sealed record StepProgress(string Job, int Index, StepStatus Status)
{
    /// <summary>Where it ran, which may be off its route. By default, where it was planned.</summary>
    public string? Machine { get; init; }

    /// <summary>When it started.</summary>
    public long? Start { get; init; }

    /// <summary>When it ended, or was paused.</summary>
    public long? End { get; init; }

    /// <summary>
    /// The ticks of work that are left. Without it, that is the share of the <see cref="Job.Quantity"/> that is left,
    /// or else the planned time less the time worked.
    /// </summary>
    public long? Remaining { get; init; }

    /// <summary>The pieces that are through.</summary>
    public decimal? QuantityDone { get; init; }

    /// <summary>The ids of the people and tools that work on it. By default, those that were planned.</summary>
    public IReadOnlyList<string> Resources
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    /// <summary>By machine: the ticks for the pieces left, or null if its time does not depend on them.</summary>
    internal Func<string, long?>? TimeForRest { get; init; }

    /// <summary>Whether only the day of the end is known, so that it ended by then or by now.</summary>
    internal bool IsEndALimit { get; init; }

    /// <summary>For a job that has left the problem: the family that it left its machine in.</summary>
    internal string? Family { get; init; }

    internal OffHours? Dates { get; init; }
}

/// <summary>
/// The dates of work that starts or ends while the plant is closed. Where ticks count working time, none stands for
/// them.
/// </summary>
internal sealed record OffHours(DateTime? Start, DateTime? End)
{
    public override string ToString() =>
        FormattableString.Invariant(
            (Start, End) switch
            {
                (_, null) => (FormattableString)$"starts at {Start:yyyy-MM-dd HH:mm}",
                (null, _) => $"ends at {End:yyyy-MM-dd HH:mm}",
                _ => $"runs from {Start:yyyy-MM-dd HH:mm} to {End:yyyy-MM-dd HH:mm}",
            }
        );
}
