using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// The local search and the crossover of an <see cref="Evolution"/>. A result is null if the budget ended before the
/// search began.
/// </summary>
internal interface IMemeticOperator
{
    /// <summary>Into how many runs the budget of all threads is best cut.</summary>
    double Runs { get; }

    /// <summary>The work that a run needs to settle.</summary>
    long ShortestRun { get; }

    Solution? Refine(Solution start, long work);

    Solution? FromScratch(long work);

    Solution? FromParents(Solution mother, Solution father, long work);
}

internal static class MemeticOperators
{
    /// <summary>The pool that suits the shop's local search.</summary>
    public static ElitePool Pool(Shop shop) =>
        SearchTable.LocalSearchFor(shop) switch
        {
            SearchKind.PathSearch when shop.IsMinMax => new(
                shop,
                Tuning.Memetic.PoolForMax,
                Tuning.Memetic.SpacingForMax
            ),
            SearchKind.PathSearch or SearchKind.PathSearchWithRules => new(
                shop,
                Tuning.Memetic.PoolForSum,
                Tuning.Memetic.SpacingForSum
            ),
            _ => new(shop, Tuning.Memetic.Pool, Tuning.Memetic.Spacing),
        };

    public static IMemeticOperator For(Shop shop, Worker worker, double jobShare) =>
        SearchTable.LocalSearchFor(shop) switch
        {
            SearchKind.PathSearch or SearchKind.PathSearchWithRules => OnPaths(new(shop), worker, TabuRules.Best(shop)),
            SearchKind.FlexibleTabu => new FlexibleTabu(shop, worker),
            SearchKind.CrewTabu => new CrewTabu(new(shop), worker),
            _ when shop.Has(ShopRules.Floor) => new FloorOperator(Annealers.For(shop, worker, jobShare), worker),
            _ => new AnnealingOperator(Annealers.For(shop, worker, jobShare), shop, worker),
        };

    public static IMemeticOperator OnPaths(PathOrders orders, Worker worker, TabuRules rules) =>
        orders.HasTails ? new MinMaxOperator(orders, worker, rules) : new SumOperator(orders, worker, rules);
}
