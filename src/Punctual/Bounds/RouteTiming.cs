using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// The best ends of each job of a plain shop as if it had the machines to itself, and there were no max terms. Less the
/// work before it, an end never falls along the route, so this is isotonic regression (Garey, Tarjan and Wilfong 1988).
/// </summary>
internal static class RouteTiming
{
    private const long Wall = long.MaxValue / 2;

    public static long[] BestEnds(Shop shop)
    {
        long[] ends = new long[shop.Count];

        // The least cost so far never rises with the time allowed. These are the steps in its slope, the last first.
        var corners = new PriorityQueue<long, long>();
        for (int job = 0; job < shop.JobCount; job++)
        {
            corners.Clear();
            long work = 0;
            for (int v = shop.JobStart[job]; v <= shop.LastOf(job); v++)
            {
                work += shop.Duration[v];
                ends[v] = work + Add(corners, shop.Cost[v], shop.EarliestEnd[v], shop.LatestEnd[v], work);
            }

            for (int v = shop.LastOf(job); v > shop.JobStart[job]; v--)
                ends[v - 1] = Math.Min(ends[v - 1], ends[v] - shop.Duration[v]);
        }

        return ends;
    }

    // Adds one end's cost, and returns the first of the times that are then cheapest.
    private static long Add(PriorityQueue<long, long> corners, ConvexCost cost, long low, long high, long work)
    {
        corners.Enqueue(Wall, work - low);
        for (int k = 0; k < cost.Breakpoints.Length; k++)
            corners.Enqueue(cost.Slopes[k + 1] - cost.Slopes[k], work - cost.Breakpoints[k]);

        // The last slope is taken back until it falls, and the time is within the limit.
        long slope = cost.Slopes[^1];
        long time = high - work;
        while (corners.TryPeek(out long step, out long key) && (-key > time || slope >= 0))
        {
            corners.Dequeue();
            time = Math.Min(time, -key);
            slope -= step;
        }

        corners.Enqueue(-slope, -time);
        return time;
    }
}
