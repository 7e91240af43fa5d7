using Punctual.Bounds;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Beck and Refalo's HLS (section 3). With every priced operation fixed at its optimal time, an operation is critical
/// when its earliest and latest times meet. A move swaps two critical neighbours that touch. The best move is taken,
/// and reversing it is tabu for a random number of moves, unless that gives a new best schedule.
/// </summary>
internal sealed class HybridTabuSearch(ScheduleGraph orders, Worker worker, int shortestTenure, int longestTenure)
{
    private const long NoLimit = TimingNetwork.NoLimit;

    private readonly Shop shop = orders.Shop;
    private readonly bool[] priced = Relaxations.Priced(orders.Shop);
    private readonly bool[] heldBack = new bool[orders.Shop.Count];
    private readonly bool[] heldUp = new bool[orders.Shop.Count];
    private readonly long[] ends = new long[orders.Shop.Count];
    private readonly int[] byEnd = Sequence.ByKey(orders.ToSolution().Ends);

    // Oldest first: First may not swap with Second, its successor, before the given move.
    private readonly List<(int First, int Second, long Until)> tabu = new(longestTenure + 1);
    private long moves;

    /// <summary>Makes one move. Returns false when there is none, or the budget ends.</summary>
    public bool Step()
    {
        FindCritical();
        int chosen = Shop.None;
        long cheapest = NoLimit - 1;
        int ties = 0;
        foreach (int a in shop.Movable)
        {
            if (!IsMove(a))
                continue;
            long cost = orders.PriceSwap(a, IsTabu(a) ? Math.Min(cheapest, worker.BestCost - 1) : cheapest);
            ties = cost < cheapest ? 1 : ties + (cost == cheapest ? 1 : 0);
            if (cost <= cheapest && worker.Random.Below(ties) == 0)
            {
                chosen = a;
                cheapest = cost;
            }
            if (!worker.Spend(orders.TakeWork()))
                return false;
        }

        if (chosen == Shop.None && (chosen = Age()) == Shop.None)
            return false;

        tabu.Add((orders.Next(chosen), chosen, ++moves + worker.Random.Between(shortestTenure, longestTenure)));
        for (int i = tabu.Count - 1; i >= 0; i--)
        {
            if (tabu[i].Until <= moves)
                tabu.RemoveAt(i);
        }

        if (!orders.Swap(chosen, NoLimit))
            return false;
        orders.Commit();
        return worker.Spend(8 * shop.Count);
    }

    // Drops the oldest entries until one of them is a move that can be made.
    private int Age()
    {
        while (tabu.Count > 0)
        {
            (int a, int b, _) = tabu[0];
            tabu.RemoveAt(0);
            if (orders.Next(a) == b && IsMove(a) && orders.PriceSwap(a, NoLimit - 1) < NoLimit)
                return a;
        }

        return Shop.None;
    }

    private bool IsTabu(int a)
    {
        foreach ((int first, int second, _) in tabu)
        {
            if (first == a && second == orders.Next(a))
                return true;
        }

        return false;
    }

    private bool IsMove(int a) =>
        orders.Next(a) is var b && Touch(a, b) && heldBack[a] && heldUp[a] && heldBack[b] && heldUp[b];

    // An operation's times meet when one chain of touching operations keeps it from moving earlier, and one from moving
    // later.
    private void FindCritical()
    {
        for (int i = 0; i < byEnd.Length; i++)
            ends[i] = orders.End(byEnd[i]);

        // An insertion sort: a move disturbs the order little. Ties go by number, which keeps routes in order.
        for (int i = 1; i < byEnd.Length; i++)
        {
            for (int k = i; k > 0 && (ends[k], byEnd[k]).CompareTo((ends[k - 1], byEnd[k - 1])) < 0; k--)
                (ends[k], ends[k - 1], byEnd[k], byEnd[k - 1]) = (ends[k - 1], ends[k], byEnd[k - 1], byEnd[k]);
        }

        foreach (int v in byEnd)
        {
            heldBack[v] =
                priced[v]
                || orders.End(v) == shop.EarliestEnd[v]
                || IsHeldBack(shop.JobPrevious[v], v)
                || IsHeldBack(orders.Neighbour(v, earlier: true), v);
        }

        for (int i = byEnd.Length - 1; i >= 0; i--)
        {
            int v = byEnd[i];
            heldUp[v] =
                priced[v]
                || orders.End(v) == shop.LatestEnd[v]
                || IsHeldUp(v, shop.JobNext[v])
                || IsHeldUp(v, orders.Next(v));
        }
    }

    private bool IsHeldBack(int before, int v) => Touch(before, v) && heldBack[before];

    private bool IsHeldUp(int v, int after) => Touch(v, after) && heldUp[after];

    private bool Touch(int before, int after) =>
        before != Shop.None && after != Shop.None && orders.End(before) == orders.Start(after);
}
