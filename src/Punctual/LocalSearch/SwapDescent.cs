using Punctual.Construction;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Which improving swap a descent takes: the best, or the first in one of four orders (Avci and Storer, section 5).
/// </summary>
internal enum Pick
{
    MinBound,
    MaxCost,
    MaxFlow,
    Random,
    Best,
}

/// <summary>Swaps neighbours on machines while that lowers the cost.</summary>
internal sealed class SwapDescent(ScheduleGraph orders, Neighbourhood neighbourhood, Pick pick, Rng random)
{
    private readonly Urgency urgency = new(orders.Shop);
    private readonly int[] swaps = new int[orders.Shop.Count];
    private readonly double[] ranks = new double[orders.Shop.Count];

    /// <summary>Takes one improving swap. Returns false at a local optimum, or when the budget ends.</summary>
    public bool Step(Worker? worker = null)
    {
        int count = 0;
        foreach (int a in orders.Shop.Movable)
        {
            if (neighbourhood.Contains(orders, a))
            {
                swaps[count] = a;
                ranks[count++] = Rank(a);
            }
        }

        ranks.AsSpan(0, count).Sort(swaps.AsSpan(0, count));
        worker?.Spend(orders.Shop.Count + (8 * count));
        int chosen = Shop.None;
        long cheapest = orders.Cost;
        for (int i = 0; i < count && (pick == Pick.Best || chosen == Shop.None); i++)
        {
            if (orders.PriceSwap(swaps[i], cheapest - 1) is var cost && cost < cheapest)
            {
                chosen = swaps[i];
                cheapest = cost;
            }
            if (worker?.Spend(orders.TakeWork()) == false)
                return false;
        }

        if (chosen == Shop.None || !orders.Swap(chosen, cheapest))
            return false;
        orders.Commit();
        return true;
    }

    // Lowest first.
    private double Rank(int a) =>
        pick switch
        {
            Pick.MaxCost => -(Target(a) - (Target(orders.Next(a)) - orders.Shop.Duration[orders.Next(a)]))
                * orders.FlowAfter(a),
            Pick.MaxFlow => -orders.FlowAfter(a),
            Pick.Random => random.Unit(),
            _ => SwapBound.Delta(orders, a),
        };

    private double Target(int v) => urgency.Due[v] - urgency.Ahead[v];
}
