namespace Punctual;

/// <summary>Runs one operation, or one batch, at a time. A string converts to a machine of that id.</summary>
public sealed class Machine
{
    /// <summary>Stands in place of an id where work takes no machine. It is the empty string.</summary>
    public const string None = "";

    /// <summary>Creates a machine.</summary>
    /// <param name="id">A name that no other machine of the problem has.</param>
    public Machine(string id) => Id = id;

    /// <summary>A copy, for an object initializer to change.</summary>
    internal Machine(Machine original)
    {
        Id = original.Id;
        InitialFamily = original.InitialFamily;
        Setups = original.Setups;
        UnlistedSetups = original.UnlistedSetups;
        Downtime = original.Downtime;
        Breaks = original.Breaks;
        SetupNeeds = original.SetupNeeds;
        SetupsAvoidDowntime = original.SetupsAvoidDowntime;
        BatchCapacity = original.BatchCapacity;
    }

    /// <summary>The name by which operations refer to the machine.</summary>
    public string Id { get; }

    /// <summary>The family that the machine is set up for at time 0.</summary>
    public string? InitialFamily { get; init; }

    /// <summary>
    /// Changeovers between direct neighbours, and from <see cref="InitialFamily"/> to the first operation. A pair that
    /// is not listed is free.
    /// </summary>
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

    /// <summary>Operations and setups pause over these, and hold the machine meanwhile. They may overlap.</summary>
    public IReadOnlyList<BreakPeriod> Breaks
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<BreakPeriod>(null);

    /// <summary>What each setup that takes time needs.</summary>
    public IReadOnlyList<Need> SetupNeeds
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Need>(null);

    /// <summary>Whether a setup, like an operation, must not overlap downtime from its start to its end.</summary>
    public bool SetupsAvoidDowntime { get; init; }

    /// <summary>
    /// With it, operations of one family whose sizes add up to no more than this may start together. They pause
    /// together, and end together after the longest duration.
    /// </summary>
    public decimal? BatchCapacity { get; init; }

    /// <summary>
    /// Gives the changeovers from a family that no operation has. Tables know them, and a replan needs them once the
    /// order that set the machine up has left.
    /// </summary>
    internal Func<string, IEnumerable<Setup>>? UnlistedSetups { get; init; }

    internal bool HasSetups => Setups.Count > 0 || UnlistedSetups is not null;

    /// <summary>The same machine, with the changeovers from this family listed.</summary>
    internal Machine Knowing(string? family) =>
        family is null || UnlistedSetups is null || Setups.Any(setup => setup.From == family)
            ? this
            : new(this) { Setups = [.. Setups, .. UnlistedSetups(family)] };

    /// <summary>Creates a machine of this id.</summary>
    public static implicit operator Machine(string id) => new(id);

    /// <inheritdoc />
    public override string ToString() => Id;
}
