namespace Punctual;

/// <summary>One way to run an operation.</summary>
/// <param name="Machine">The id of the machine, or <see cref="Punctual.Machine.None"/>.</param>
/// <param name="Duration">The ticks that the operation works there.</param>
public sealed record Alternative(string Machine, long Duration)
{
    /// <summary>A fixed cost, paid when this way is chosen.</summary>
    public decimal Cost { get; init; }

    /// <summary>What this way needs beyond the operation's own needs.</summary>
    public IReadOnlyList<Need> Needs
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<Need>(null);

    /// <summary>False for outside work and other tasks that take no machine.</summary>
    public bool HasMachine => Machine != Punctual.Machine.None;
}
