using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The best timing of a sequence with convex costs, in O(n log n). Measured as the idle time so far, the ends must
/// not fall, and a heap holds the steps in slope of the least cost up to each job (Garey, Tarjan and Wilfong 1988).
/// </summary>
internal sealed class ConvexTiming(SingleMachine machine)
{
    private const long Wall = 1L << 61;

    // The step in slope, by minus its idle time.
    private readonly PriorityQueue<long, long> steps = new();
    private readonly long[] busy = new long[machine.Count];

    /// <summary>The sequence must have a timing.</summary>
    public void Time(ReadOnlySpan<int> sequence, Span<long> ends)
    {
        Shop shop = machine.Shop;
        steps.Clear();
        steps.Enqueue(Wall, 0);
        long work = 0;
        long lowest = 0;
        int family = machine.Setups.Initial;
        for (int k = 0; k < sequence.Length; k++)
        {
            int job = sequence[k];
            busy[k] = work += machine.Setups[family, family = machine.Family[job]].Time + shop.Duration[job];
            if (shop.EarliestEnd[job] - work > lowest)
                steps.Enqueue(Wall, -(lowest = shop.EarliestEnd[job] - work));

            ConvexCost cost = shop.Cost[job];
            for (int i = 0; i < cost.Breakpoints.Length; i++)
            {
                if (cost.Breakpoints[i] - work > lowest)
                    steps.Enqueue(cost.Slopes[i + 1] - cost.Slopes[i], work - cost.Breakpoints[i]);
            }

            ends[k] = Flatten(
                cost.Slopes[^1] + (k == sequence.Length - 1 ? machine.MakespanWeight : 0),
                shop.LatestEnd[job] - work
            );
        }

        for ((int k, long idle) = (sequence.Length - 1, long.MaxValue); k >= 0; k--)
            ends[k] = busy[k] + (idle = Math.Min(idle, ends[k]));
    }

    // Takes the running minimum of a function with this last slope that ends at the highest idle time, and returns
    // where it is least.
    private long Flatten(long slope, long highest)
    {
        while (
            steps.TryPeek(out long step, out long minusIdle) && step < Wall && (-minusIdle > highest || slope >= step)
        )
        {
            steps.Dequeue();
            slope -= step;
        }
        if (slope < 0)
        {
            steps.Enqueue(-slope, -highest);
            return highest;
        }

        steps.TryPeek(out long last, out long at);
        if (last < Wall)
            steps.DequeueEnqueue(last - slope, at);
        return -at;
    }
}
