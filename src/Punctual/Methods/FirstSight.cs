using Punctual.Bounds;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// Each job timed as if it had the shop to itself: a bound, and the answer if no machine is shared. Then each machine
/// alone.
/// </summary>
internal static class FirstSight
{
    public static SearchState Of(Shop shop)
    {
        if (!shop.IsPlain)
        {
            long bound = Of(Relaxations.Plain(shop)).Bound;
            return SearchState.Nothing with
            {
                Bound = shop.Has(ShopRules.Floor) ? Math.Max(bound, ResourceBound.Of(shop)) : bound,
            };
        }
        if (!shop.RoutesFit || OneMachineBound.MissesDeadline(shop))
            return SearchState.Nothing with { Bound = SearchState.NoSchedule };

        long[] ends =
            !shop.HasEarliness ? shop.EarliestEnd
            : shop.MaxTerms.Length == 0 ? RouteTiming.BestEnds(shop)
            : ShopNetwork.Ends(shop, ShopNetwork.WithoutMachines(shop));
        var alone = new Solution(shop.Price(ends), ends, shop.FirstModes);
        long apart = OneMachineBound.OfMaxTerms(shop) + Enumerable.Range(0, shop.Count).Sum(shop.LeastCost);
        return new(shop.Movable.Length == 0 ? alone : null, Math.Max(alone.Cost, apart), null);
    }
}
