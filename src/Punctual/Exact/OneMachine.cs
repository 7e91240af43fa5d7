using Punctual.Bounds;

namespace Punctual.Exact;

/// <summary>
/// Orders one machine to minimise the largest end + tail, with heads and delayed precedences, by branch and bound.
/// Each node builds Schrage's schedule and follows its critical path. Where Carlier's argument holds, it branches on
/// one operation going before or after a whole set. Where a delay spoils it, it branches on one pair of that path
/// (after Balas, Lenstra and Vazacopoulos 1995). A node takes O(n²).
/// </summary>
internal sealed class OneMachine
{
    /// <summary>In the matrix of delays: the two may go in either order.</summary>
    public const long Free = -1;

    private readonly long[] lengths;
    private readonly long[,] delays;
    private readonly Func<long, bool> spend;
    private readonly int count;
    private readonly PriorityQueue<long, long> queue = new();
    private long nodesLeft;

    /// <param name="lengths">The durations, all positive.</param>
    /// <param name="delays">
    /// From the end of one operation to the start of another that must follow it, or <see cref="Free"/>. There is no
    /// cycle.
    /// </param>
    /// <param name="spend">Told of work; returns false to end the search.</param>
    public OneMachine(long[] lengths, long[,] delays, Func<long, bool> spend)
    {
        this.lengths = lengths;
        this.delays = delays;
        this.spend = spend;
        count = lengths.Length;
    }

    public long Level { get; private set; } = long.MaxValue;

    public int[] Order { get; private set; } = [];

    /// <summary>Finds the best order, or the best within this many nodes.</summary>
    public void Solve(long[] heads, long[] tails, long nodes = long.MaxValue)
    {
        nodesLeft = nodes;
        Search([.. heads], [.. tails]);
    }

    private void Search(long[] heads, long[] tails)
    {
        if ((--nodesLeft < 0 || !spend(20 + (count * (12L + count) / 2))) && Order.Length > 0)
            return;
        if (!Tighten(heads, tails))
            return;

        (long Head, long, long)[] tasks = new (long, long, long)[count];
        for (int i = 0; i < count; i++)
            tasks[i] = (heads[i], lengths[i], tails[i]);
        Array.Sort((long[])[.. heads], tasks);
        long bound = OneMachineBound.Preemptive(tasks, queue);
        if (bound >= Level)
            return;

        (int[] order, long[] starts) = Schrage(heads, tails);
        int last = 0;
        for (int k = 1; k < count; k++)
            last = Height(order[k]) >= Height(order[last]) ? k : last;
        if (Height(order[last]) < Level)
        {
            Level = Height(order[last]);
            Order = order;
        }
        if (bound < Level && !BranchOnSet(order, starts, last, heads, tails))
            BranchOnPair(order, starts, last, heads, tails);

        long Height(int i) => starts[i] + lengths[i] + tails[i];
    }

    // Passes heads forwards and tails backwards along the precedences. Returns false if they form a cycle.
    private bool Tighten(long[] heads, long[] tails)
    {
        int[] waiting = Predecessors();
        int[] sorted = new int[count];
        int done = 0;
        for (int i = 0; i < count; i++)
        {
            if (waiting[i] == 0)
                sorted[done++] = i;
        }

        for (int k = 0; k < done; k++)
        {
            for (int i = sorted[k], j = 0; j < count; j++)
            {
                if (delays[i, j] == Free)
                    continue;
                heads[j] = Math.Max(heads[j], heads[i] + lengths[i] + delays[i, j]);
                if (--waiting[j] == 0)
                    sorted[done++] = j;
            }
        }

        for (int k = done - 1; k >= 0; k--)
        {
            for (int i = sorted[k], j = 0; j < count; j++)
                tails[i] = delays[i, j] == Free ? tails[i] : Math.Max(tails[i], delays[i, j] + lengths[j] + tails[j]);
        }

        return done == count;
    }

    private int[] Predecessors()
    {
        var waiting = new int[count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
                waiting[j] += delays[i, j] == Free ? 0 : 1;
        }

        return waiting;
    }

    // Of the operations that can start soonest, the one with the longest tail.
    private (int[] Order, long[] Starts) Schrage(long[] heads, long[] tails)
    {
        int[] order = new int[count];
        long[] starts = [.. heads];
        int[] waiting = Predecessors();
        long now = long.MinValue;
        for (int k = 0; k < count; k++)
        {
            int chosen = -1;
            for (int i = 0; i < count; i++)
            {
                if (
                    waiting[i] == 0
                    && (
                        chosen < 0
                        || (Math.Max(now, starts[i]), -tails[i]).CompareTo(
                            (Math.Max(now, starts[chosen]), -tails[chosen])
                        ) < 0
                    )
                )
                {
                    chosen = i;
                }
            }

            order[k] = chosen;
            waiting[chosen] = -1;
            starts[chosen] = Math.Max(now, starts[chosen]);
            now = starts[chosen] + lengths[chosen];
            for (int j = 0; j < count; j++)
            {
                if (delays[chosen, j] != Free)
                {
                    starts[j] = Math.Max(starts[j], now + delays[chosen, j]);
                    waiting[j] -= 1;
                }
            }
        }

        return (order, starts);
    }

    // The set is the end of the critical block, back to an operation with a shorter tail. That one cannot go within the
    // set.
    private bool BranchOnSet(int[] order, long[] starts, int last, long[] heads, long[] tails)
    {
        long head = long.MaxValue;
        long work = 0;
        long tail = tails[order[last]];
        int k = last;
        while (tails[order[k]] >= tail)
        {
            head = Math.Min(head, heads[order[k]]);
            work += lengths[order[k]];
            if (k == 0 || starts[order[k - 1]] + lengths[order[k - 1]] < starts[order[k]])
                return false;
            k--;
        }

        int odd = order[k];
        if (head + work + lengths[odd] + tail < Level || heads[odd] >= head + work)
            return false;

        int[] set = order[(k + 1)..(last + 1)];
        Branch([.. set.Select(i => (i, odd))], Raised(heads, odd, head + work), [.. tails]);
        Branch([.. set.Select(i => (odd, i))], [.. heads], Raised(tails, odd, work + tail));
        return true;
    }

    // Some neighbours on the critical path must change places. If all are bound to each other, nothing here is better.
    private void BranchOnPair(int[] order, long[] starts, int last, long[] heads, long[] tails)
    {
        int k = last;
        while (starts[order[k]] > heads[order[k]])
        {
            int after = order[k];
            int held = Array.FindLastIndex(order, k - 1, i =>
                delays[i, after] != Free && starts[i] + lengths[i] + delays[i, after] == starts[after]
            );
            if (held < 0)
            {
                Branch([(after, order[k - 1])], [.. heads], [.. tails]);
                Branch([(order[k - 1], after)], [.. heads], [.. tails]);
                return;
            }

            k = held;
        }
    }

    private static long[] Raised(long[] times, int i, long time)
    {
        long[] raised = [.. times];
        raised[i] = Math.Max(raised[i], time);
        return raised;
    }

    private void Branch((int Before, int After)[] pairs, long[] heads, long[] tails)
    {
        pairs = Array.FindAll(pairs, pair => delays[pair.Before, pair.After] == Free);
        foreach ((int before, int after) in pairs)
            delays[before, after] = 0;
        Search(heads, tails);
        foreach ((int before, int after) in pairs)
            delays[before, after] = Free;
    }
}
