namespace Punctual;

/// <summary>
/// A changeover between direct neighbours on a machine. It pauses over breaks. It may run before the job arrives, and
/// during downtime unless <see cref="Machine.SetupsAvoidDowntime"/>.
/// </summary>
/// <param name="From">The family before it. Null stands for no family.</param>
/// <param name="To">The family after it. Null stands for no family.</param>
public sealed record Setup(string? From, string? To)
{
    /// <summary>The ticks of work between the two operations.</summary>
    public long Time { get; init; }

    /// <summary>What the changeover costs.</summary>
    public decimal Cost { get; init; }
}
