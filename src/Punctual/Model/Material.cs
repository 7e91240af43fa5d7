namespace Punctual;

/// <summary>Something that operations use up or make. Its stock is never negative.</summary>
/// <param name="Id">A name that no other material of the problem has.</param>
public sealed record Material(string Id)
{
    /// <summary>How much there is at time 0.</summary>
    public decimal Stock { get; init; }

    /// <summary>Deliveries. What arrives at a tick can be used at that tick.</summary>
    public IReadOnlyList<Arrival> Arrivals
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Arrival>(null);
}

/// <summary>A delivery of a material.</summary>
/// <param name="Time">When it can first be used.</param>
/// <param name="Amount">How much arrives.</param>
public readonly record struct Arrival(long Time, decimal Amount);

/// <summary>An amount of a material that an operation uses or makes.</summary>
/// <param name="Material">The id of the material.</param>
/// <param name="Amount">How much of it.</param>
public readonly record struct MaterialAmount(string Material, decimal Amount);
