using Punctual.Moves;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>What a tabu search does when every move is tabu.</summary>
internal enum Escape
{
    Random,
    Oldest,
    EmptyTheList,
}

/// <summary>What tells one tabu search from another.</summary>
internal sealed record TabuRules(
    BlockNeighbourhood Neighbourhood,
    int ShortestTenure,
    int LongestTenure,
    Escape Escape = Escape.Random
)
{
    /// <summary>How many steps a tenure holds before another is drawn.</summary>
    public int StepsPerTenure { get; init; } = 1;

    /// <summary>The tenure falls after a step down and rises after a step up, instead of being drawn.</summary>
    public bool AdaptsTenure { get; init; }

    public bool PricesExactly { get; init; }

    /// <summary>
    /// An operation that was moved earlier may not pass any successor, instead of only those that it passed.
    /// </summary>
    public bool ForbidsOperations { get; init; }

    public static TabuRules Best(Shop shop)
    {
        int tenure = shop.IsMinMax ? Tuning.Tabu.TenureForMax : Tuning.Tabu.TenureForSum;
        tenure += Math.Min(Tuning.Tabu.MostTenureForQueues, shop.JobCount / Math.Max(1, shop.MachineCount));
        return new(BlockNeighbourhood.Insertions, tenure, (int)(Tuning.Tabu.TenureSpread * tenure));
    }
}
