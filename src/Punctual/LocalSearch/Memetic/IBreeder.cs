using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>The local search and the crossover of an <see cref="Evolution"/>. A result is null if the budget ended before the search began.</summary>
internal interface IBreeder
{
    /// <summary>Into how many runs the budget of all threads is best cut.</summary>
    double Runs { get; }

    /// <summary>The work that a run needs to settle.</summary>
    long ShortestRun { get; }

    Solution? Refine(Solution start, long ticks);

    Solution? FromScratch(long ticks);

    Solution? FromParents(Solution mother, Solution father, long ticks);
}

internal static class Breeders
{
    /// <summary>The pool that suits the shop's breeder.</summary>
    public static ElitePool Pool(Shop shop) =>
        Line.Misfit(shop) is null || PathOrders.Misfit(shop) is not null ? new(shop, capacity: 8, spacing: 0.7)
        : shop.IsOnePeak ? new(shop, capacity: 10, spacing: 0.5)
        : new(shop, capacity: 24, spacing: 0.3);

    public static IBreeder For(Shop shop, Line? line, Worker worker, double jobShare = FlowAnnealer.UsualJobShare) =>
        line is not null ? new AnnealingBreeder(new LineAnnealer(line, worker), shop, worker)
        : PathOrders.Misfit(shop) is null ? OnPaths(new(shop), worker, TabuRules.Best(shop))
        : FlexiblePaths.Suits(shop) ? new FlexibleTabu(shop, worker)
        : new AnnealingBreeder(Annealer.OnFlows(shop, worker, jobShare), shop, worker);

    public static IBreeder OnPaths(PathOrders orders, Worker worker, TabuRules rules) =>
        orders.HasTails ? new PeakBreeder(orders, worker, rules) : new SumBreeder(orders, worker, rules);
}
