namespace Punctual;

/// <summary>People or tools that operations and setups need beside a machine.</summary>
/// <param name="Id">A name that no other resource of the problem has.</param>
/// <param name="Capacity">How much of it there is at once.</param>
public sealed record Resource(string Id, int Capacity)
{
    /// <summary>Whatever needs the resource pauses over these. They may overlap.</summary>
    public IReadOnlyList<BreakPeriod> Breaks
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<BreakPeriod>(null);

    /// <summary>Times at which another capacity holds. They must not overlap.</summary>
    public IReadOnlyList<CapacityPeriod> Periods
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<CapacityPeriod>(null);

    /// <summary>Whether it is also held while the work pauses, like a fixture and unlike a person.</summary>
    public bool IsKept { get; init; }
}

/// <summary>A time in which a resource has a capacity other than its usual one.</summary>
/// <param name="Start">The first tick of the period.</param>
/// <param name="End">The first tick after it.</param>
/// <param name="Capacity">How much of the resource there is then.</param>
/// <param name="Every">With it, the period comes again after this many ticks, without end.</param>
public readonly record struct CapacityPeriod(long Start, long End, int Capacity, long? Every = null);
