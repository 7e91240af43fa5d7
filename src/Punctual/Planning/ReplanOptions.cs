namespace Punctual;

/// <summary>What stays put when a plan is made anew, and what it costs to move the rest. Times are ticks.</summary>
public sealed record ReplanOptions
{
    /// <summary>
    /// Work that started earlier is a fact, and no other work starts earlier. By default, the latest time that the
    /// earlier plan's past or a report has, or else 0.
    /// </summary>
    public long Now { get; init; }

    /// <summary>
    /// What the floor reports. With it, even if it is empty, only reported work and the earlier plan's own past have
    /// started. Without it, the earlier plan stands for what happened.
    /// </summary>
    public IReadOnlyList<StepProgress>? Progress
    {
        get;
        init => field = value is null ? null : Lists.Frozen(value);
    }

    /// <summary>Work that was to start earlier stays put too.</summary>
    public long FrozenUntil { get; init; }

    /// <summary>
    /// The ids of jobs that stay put whole, as does every row that <see cref="ScheduledOperation.IsPinned"/>.
    /// </summary>
    public IReadOnlyList<string> PinnedJobs
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    /// <summary>The price of each tick by which an operation's end moves.</summary>
    public decimal MoveCost { get; init; }

    /// <summary>The price of giving an operation another machine.</summary>
    public decimal MachineChangeCost { get; init; }

    /// <summary>The date of <see cref="Now"/>. In closed hours, its tick stands for many.</summary>
    internal DateTime? Moment { get; init; }
}
