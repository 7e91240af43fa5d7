using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// Bounds from each machine alone, with interruptions allowed. Jackson's rule solves that exactly in O(n log n).
/// </summary>
internal static class OneMachineBound
{
    /// <summary>Whether some machine cannot do its work between the releases and the deadlines.</summary>
    public static bool MissesDeadline(Shop shop) =>
        shop.HasDeadlines && Level(shop, [.. shop.LatestEnd.Select(latest => -latest)]) > 0;

    /// <summary>A bound on the cost of the max terms alone.</summary>
    public static long OfMaxTerms(Shop shop) =>
        shop.MaxTerms.Sum(maxTerm =>
            maxTerm.Weight * Math.Max(maxTerm.Level(shop.EarliestEnd), Level(shop, maxTerm.Tails(shop)))
        );

    /// <summary>The least that the largest end + tail can be, for operations in order of their heads.</summary>
    public static long Preemptive(
        ReadOnlySpan<(long Head, long Length, long Tail)> tasks,
        PriorityQueue<long, long> waiting
    )
    {
        long level = MaxTerm.NoTail;
        long now = long.MinValue;
        int next = 0;
        while (next < tasks.Length || waiting.Count > 0)
        {
            now = waiting.Count == 0 ? Math.Max(now, tasks[next].Head) : now;
            while (next < tasks.Length && tasks[next].Head <= now)
            {
                waiting.Enqueue(tasks[next].Length, -tasks[next].Tail);
                next++;
            }

            waiting.TryDequeue(out long left, out long minusTail);
            long run = next < tasks.Length ? Math.Min(left, tasks[next].Head - now) : left;
            now += run;
            if (run < left)
                waiting.Enqueue(left - run, minusTail);
            else
                level = Math.Max(level, now - minusTail);
        }

        return level;
    }

    private static long Level(Shop shop, long[] tails)
    {
        var waiting = new PriorityQueue<long, long>();
        long level = MaxTerm.NoTail;
        foreach (int[] machineOrder in shop.OnMachine)
        {
            (long Head, long, long)[] tasks = Array.ConvertAll(machineOrder, v =>
                (shop.EarliestEnd[v] - shop.Duration[v], shop.Duration[v], tails[v])
            );
            Array.Sort(Array.ConvertAll(tasks, task => task.Head), tasks);
            level = Math.Max(level, Preemptive(tasks, waiting));
        }

        return level;
    }
}
