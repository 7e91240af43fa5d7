namespace Punctual;

/// <summary>A resource that runs one operation at a time. A string converts to a machine of that id.</summary>
public sealed class Machine
{
    /// <summary>Creates a machine.</summary>
    /// <param name="id">A name that no other machine of the problem has.</param>
    public Machine(string id) => Id = id;

    /// <summary>The name by which operations refer to the machine.</summary>
    public string Id { get; }

    /// <summary>The family that the machine is set up for at time 0.</summary>
    public string? InitialFamily { get; init; }

    /// <summary>Changeovers between direct neighbours, and from <see cref="InitialFamily"/> to the first operation. A pair that is not listed is free.</summary>
    public IReadOnlyList<Setup> Setups
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Setup>(null);

    /// <summary>No operation overlaps these periods. The machine keeps its family across them.</summary>
    public IReadOnlyList<Period> Downtime
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Period>(null);

    /// <summary>Creates a machine of this id.</summary>
    public static implicit operator Machine(string id) => new(id);

    /// <inheritdoc />
    public override string ToString() => Id;
}
