using Punctual.Exact;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>A machine's best order, given the others, and the level of the max term that it leads to.</summary>
internal readonly record struct MachineOrder(int Machine, int[] Operations, long Level);

/// <summary>
/// Longest paths in a shop of one max term, when only some machines have an order; and the one-machine problems that
/// they pose.
/// </summary>
internal sealed class PartialOrders(Shop shop, Worker worker, bool delayed)
{
    private readonly long[] ownTails = FiniteTails(shop);
    private readonly long[] heads = new long[shop.Count];
    private readonly long[] tails = new long[shop.Count];
    private readonly long[] distance = new long[shop.Count];
    private readonly int[] next = new int[shop.Count];
    private readonly int[] waiting = new int[shop.Count];
    private readonly int[] order = new int[shop.Count];
    private readonly int[] place = new int[shop.Count];

    /// <summary>The max term's level under the last orders that were timed.</summary>
    public long Level { get; private set; }

    /// <summary>Times the orders, of which null is a machine that has none.</summary>
    public void Time(int[]?[] machineOrders)
    {
        Array.Fill(next, Shop.None);
        for (int v = 0; v < shop.Count; v++)
        {
            heads[v] = shop.EarliestEnd[v] - shop.Duration[v];
            waiting[v] = shop.JobPrevious[v] == Shop.None ? 0 : 1;
        }
        foreach (int[]? machineOrder in machineOrders)
        {
            for (int i = 1; i < machineOrder?.Length; i++)
            {
                next[machineOrder[i - 1]] = machineOrder[i];
                waiting[machineOrder[i]] += 1;
            }
        }

        int count = 0;
        for (int job = 0; job < shop.JobCount; job++)
        {
            if (waiting[shop.JobStart[job]] == 0)
                order[count++] = shop.JobStart[job];
        }

        for (int k = 0; k < count; k++)
        {
            place[order[k]] = k;
            Release(order[k], shop.JobNext[order[k]], ref count);
            Release(order[k], next[order[k]], ref count);
        }

        Level = long.MinValue;
        for (int k = count - 1; k >= 0; k--)
        {
            int v = order[k];
            tails[v] = Math.Max(ownTails[v], Math.Max(Through(shop.JobNext[v]), Through(next[v])));
            Level = Math.Max(Level, heads[v] + shop.Duration[v] + tails[v]);
        }

        worker.Spend(2L * shop.Count);
    }

    public long[] Ends() => [.. heads.Select((head, v) => head + shop.Duration[v])];

    public bool IsCritical(int machine) =>
        Array.Exists(shop.OnMachine[machine], v => heads[v] + shop.Duration[v] + tails[v] == Level);

    /// <summary>The best order of a machine that had none when the orders were timed.</summary>
    public MachineOrder Solve(int machine)
    {
        int[] machineOrder = shop.OnMachine[machine];
        var delays = new long[machineOrder.Length, machineOrder.Length];
        for (int i = 0; i < machineOrder.Length; i++)
        {
            PathsFrom(machineOrder[i]);
            for (int j = 0; j < machineOrder.Length; j++)
            {
                delays[i, j] =
                    distance[machineOrder[j]] < 0 ? OneMachine.Free
                    : delayed ? distance[machineOrder[j]]
                    : 0;
            }
        }

        var problem = new OneMachine(Array.ConvertAll(machineOrder, v => shop.Duration[v]), delays, worker.Spend);
        problem.Solve(
            Array.ConvertAll(machineOrder, v => heads[v]),
            Array.ConvertAll(machineOrder, v => tails[v]),
            Tuning.Bottleneck.MostNodes
        );
        return new(machine, Array.ConvertAll(problem.Order, i => machineOrder[i]), Math.Max(Level, problem.Level));
    }

    // A job that is no part of the max term gets a tail so short that it never counts.
    private static long[] FiniteTails(Shop shop) =>
        Array.ConvertAll(shop.MaxTerms[0].Tails(shop), tail =>
            tail == MaxTerm.NoTail ? shop.MaxTerms[0].Level(shop.EarliestEnd) - shop.Horizon : tail
        );

    private long Through(int v) => v == Shop.None ? long.MinValue : shop.Duration[v] + tails[v];

    private void Release(int from, int to, ref int count)
    {
        if (to == Shop.None)
            return;
        heads[to] = Math.Max(heads[to], heads[from] + shop.Duration[from]);
        if (--waiting[to] == 0)
            order[count++] = to;
    }

    // From the source's end to each start; negative where there is no path.
    private void PathsFrom(int source)
    {
        Array.Fill(distance, MaxTerm.NoTail);
        for (int k = place[source]; k < shop.Count; k++)
        {
            int v = order[k];
            long end = v == source ? 0 : distance[v] + shop.Duration[v];
            if (shop.JobNext[v] != Shop.None)
                distance[v + 1] = Math.Max(distance[v + 1], end);
            if (next[v] != Shop.None)
                distance[next[v]] = Math.Max(distance[next[v]], end);
        }

        worker.Spend((shop.Count - place[source]) / 3);
    }
}
