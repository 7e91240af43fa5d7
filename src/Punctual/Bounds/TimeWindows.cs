using System.Numerics;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// Where each operation can lie if a shop's one max term stays at a level. Routes and Vilím's detectable precedences
/// narrow the windows. It keeps nothing per pair of operations, so it takes a shop of any size.
/// </summary>
internal sealed class TimeWindows
{
    private const long Never = long.MinValue / 4;

    private readonly Shop shop;
    private readonly long[] tails;

    // The earliest starts; and the same with time running backwards, which are minus the latest ends.
    private readonly long[][] heads;
    private readonly Queue<int> stale = new();
    private readonly bool[] isStale;

    // Scratch for one machine. The tree holds the work and the earliest end of a set, with leaves in order of their
    // heads.
    private readonly (long Work, long End)[] tree;
    private readonly long[] keys;
    private readonly long[] raised;
    private readonly int[] byHead;
    private readonly int[] byEnd;
    private readonly int[] byLatestStart;

    public TimeWindows(Shop shop)
    {
        this.shop = shop;
        tails = shop.MaxTerms[0].Tails(shop);
        heads = [new long[shop.Count], new long[shop.Count]];
        isStale = new bool[shop.MachineCount];
        int most = shop.OnMachine.Max(machineOrder => machineOrder.Length);
        tree = new (long, long)[4 * most];
        keys = new long[most];
        raised = new long[most];
        byHead = new int[most];
        byEnd = new int[most];
        byLatestStart = new int[most];
    }

    public long EarliestStart(int v) => heads[0][v];

    public long LatestEnd(int v) => -heads[1][v];

    /// <summary>
    /// Narrows the windows until nothing changes or the slice is over. Returns false if that proves the level too low.
    /// </summary>
    public bool Narrow(long level, Worker worker, BudgetSlice slice)
    {
        stale.Clear();
        Array.Clear(isStale);
        for (int v = 0; v < shop.Count; v++)
        {
            heads[0][v] = shop.EarliestEnd[v] - shop.Duration[v];
            heads[1][v] = -Math.Min(shop.LatestEnd[v], level - tails[v]);
            Touch(v);
        }

        while (!slice.IsOver && stale.TryDequeue(out int machine))
        {
            isStale[machine] = false;
            worker.Spend(20L * shop.OnMachine[machine].Length);
            if (!Sweep(shop.OnMachine[machine], 0) || !Sweep(shop.OnMachine[machine], 1))
                return false;
        }

        return true;
    }

    private void Touch(int v)
    {
        if (shop.Machine[v] == Shop.None || isStale[shop.Machine[v]])
            return;
        isStale[shop.Machine[v]] = true;
        stale.Enqueue(shop.Machine[v]);
    }

    // An operation that cannot end before another must start comes after it, and after all such operations together.
    private bool Sweep(int[] machineOrder, int side)
    {
        long[] head = heads[side];
        long[] back = heads[1 - side];
        long[] length = shop.Duration;
        int count = machineOrder.Length;
        for (int i = 0; i < count; i++)
        {
            byHead[i] = machineOrder[i];
            keys[i] = head[machineOrder[i]];
        }
        keys.AsSpan(0, count).Sort(byHead.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            byEnd[i] = i;
            keys[i] = head[byHead[i]] + length[byHead[i]];
        }
        keys.AsSpan(0, count).Sort(byEnd.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            byLatestStart[i] = i;
            keys[i] = -back[byHead[i]] - length[byHead[i]];
        }
        keys.AsSpan(0, count).Sort(byLatestStart.AsSpan(0, count));

        int leaves = (int)uint.Max(1, BitOperations.RoundUpToPowerOf2((uint)count));
        Array.Fill(tree, (0, Never), 0, 2 * leaves);
        for (int k = 0, next = 0; k < count; k++)
        {
            int i = byEnd[k];
            int v = byHead[i];
            while (next < count && keys[next] < head[v] + length[v])
            {
                Set(
                    leaves + byLatestStart[next],
                    (
                        length[byHead[byLatestStart[next]]],
                        head[byHead[byLatestStart[next]]] + length[byHead[byLatestStart[next]]]
                    )
                );
                next++;
            }
            raised[i] = EndWithout(leaves + i);
        }

        for (int i = 0; i < count; i++)
        {
            for (
                (int v, long time) = (byHead[i], raised[i]);
                v != Shop.None && time > head[v];
                (v, time) = (side == 0 ? shop.JobNext[v] : shop.JobPrevious[v], time + length[v])
            )
            {
                if ((head[v] = time) + length[v] > -back[v])
                    return false;
                Touch(v);
            }
        }

        return true;
    }

    private static (long Work, long End) Join((long Work, long End) left, (long Work, long End) right) =>
        (left.Work + right.Work, Math.Max(right.End, left.End + right.Work));

    private void Set(int node, (long Work, long End) leaf)
    {
        tree[node] = leaf;
        while ((node /= 2) > 0)
            tree[node] = Join(tree[2 * node], tree[(2 * node) + 1]);
    }

    private long EndWithout(int node)
    {
        (long Work, long End) rest = (0, Never);
        while (node > 1)
        {
            rest = node % 2 == 0 ? Join(rest, tree[node + 1]) : Join(tree[node - 1], rest);
            node /= 2;
        }
        return rest.End;
    }
}
