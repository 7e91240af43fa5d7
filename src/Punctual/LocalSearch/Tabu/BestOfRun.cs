using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// The best schedule of one run on longest-path orders. Noting one copies it, and only handing it in allocates.
/// </summary>
internal sealed class BestOfRun(PathOrders orders, Worker worker)
{
    private readonly long[] ends = new long[orders.Shop.Count];
    private int steps;

    public long Cost { get; private set; } = SearchState.NoSchedule;

    /// <summary>Begins a run from the orders as they are.</summary>
    public void Reset()
    {
        Cost = SearchState.NoSchedule;
        Note();
    }

    /// <summary>Returns whether the orders are the run's best so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Note()
    {
        if (++steps % Tuning.Tabu.StepsPerOffer == 0 && Cost < worker.BestCost && orders.Shop == worker.Shop)
            HandIn();
        if (orders.Cost >= Cost)
            return false;
        Cost = orders.Cost;
        orders.Ends.CopyTo(ends);
        return true;
    }

    /// <summary>
    /// The worker prices the ends itself, so the orders may be of a shop with other costs and deadlines.
    /// </summary>
    public Solution HandIn()
    {
        var best = new Solution(Cost, [.. ends], orders.Modes);
        worker.Offer(best.Draft);
        return best;
    }
}
