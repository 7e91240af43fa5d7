namespace Punctual;

/// <summary>
/// What one of a method's searches did. The gains of all searches add up to the way from the first cost to the last,
/// and from the first bound to the last.
/// </summary>
public sealed class SearchReport
{
    internal SearchReport(string name) => Name = name;

    /// <summary>What the search is called. The names are for people, and may change.</summary>
    public string Name { get; }

    /// <summary>Its work on all threads, in the units of <see cref="SolverOptions.WorkLimit"/>.</summary>
    public long Work { get; internal init; }

    /// <summary>Whether it found the first schedule.</summary>
    public bool FoundFirstSchedule { get; internal init; }

    /// <summary>By how much it lowered the best cost.</summary>
    public decimal CostGain { get; internal init; }

    /// <summary>By how much it raised the lower bound.</summary>
    public decimal BoundGain { get; internal init; }
}
