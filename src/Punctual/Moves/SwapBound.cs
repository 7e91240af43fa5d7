using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>Which swaps of neighbours on a machine a descent looks at (Avci and Storer, section 4).</summary>
internal enum Neighbourhood
{
    /// <summary>All.</summary>
    N0,

    /// <summary>Those whose arc carries flow.</summary>
    N1,

    /// <summary>Those of N1 whose bound is not positive.</summary>
    N2,

    /// <summary>Those of N1 whose bound is negative. It still holds every swap that improves.</summary>
    N3,
}

/// <summary>
/// Avci and Storer's Δ (Theorem 4): a lower bound on the change in cost when an operation swaps with its successor.
/// It is the change in the dual objective when the flows through the pair are rerouted and all others stay.
/// </summary>
internal static class SwapBound
{
    /// <summary>Valid where it is not negative, and where the arc after <paramref name="a"/> carries flow.</summary>
    public static long Delta(ScheduleGraph orders, int a)
    {
        Shop shop = orders.Shop;
        TimingNetwork network = ((FlowTiming)orders.Timing).Network;
        int b = orders.Next(a);
        long pa = shop.Duration[a];
        long pb = shop.Duration[b];
        long delay = shop.EarliestEnd[b] - (shop.EarliestEnd[a] - pa);
        long entering = Math.Max(pb * orders.FlowAfter(orders.Previous(a)), delay * network.ReleaseFlow(a));
        long toMakespan = shop.MaxTerms is [{ IsMakespan: true }, ..] ? network.FlowBetween(b, shop.Count) : 0;
        long leaving = pa * Math.Max(orders.FlowAfter(b), toMakespan);
        return entering + leaving - ((pa + pb) * orders.FlowAfter(a));
    }

    /// <summary>The flow from a node to its successor on the machine; 0 if it has none.</summary>
    public static long FlowAfter(this ScheduleGraph orders, int node) =>
        new GraphFlows(orders, (FlowTiming)orders.Timing).FlowAfter(node);

    public static bool Contains(this Neighbourhood neighbourhood, ScheduleGraph orders, int a) =>
        orders.Next(a) != Shop.None
        && neighbourhood switch
        {
            Neighbourhood.N0 => true,
            Neighbourhood.N1 => orders.FlowAfter(a) > 0,
            Neighbourhood.N2 => orders.FlowAfter(a) > 0 && Delta(orders, a) <= 0,
            _ => orders.FlowAfter(a) > 0 && Delta(orders, a) < 0,
        };

    /// <summary>Swaps <paramref name="a"/> with its successor, as <see cref="ScheduleGraph.Exchange"/> does.</summary>
    public static bool Swap(this ScheduleGraph orders, int a, long limit) =>
        orders.Exchange(a, a, orders.Next(a), limit);

    /// <summary>
    /// The cost after a swap, or <see cref="TimingNetwork.NoLimit"/> if it is above the limit or has no timing. Changes
    /// nothing.
    /// </summary>
    public static long PriceSwap(this ScheduleGraph orders, int a, long limit)
    {
        ScheduleGraph.Checkpoint before = orders.Save();
        long cost = orders.Swap(a, limit) ? orders.Cost : TimingNetwork.NoLimit;
        orders.Undo(before);
        return cost;
    }
}
