using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>
/// Dell'Amico and Trubian's list scheduling from both ends in turn. Each step places the operation that would give
/// the shortest path through itself and the work still open on its machine. It takes O(n²).
/// </summary>
internal sealed class Bidirectional
{
    private readonly Shop shop;

    // By side, from the start or from the end: how far from that side each operation can end, and each machine is
    // taken.
    private readonly double[][] reach;
    private readonly double[][] taken;

    // By side and job: its next operation.
    private readonly int[][] next;
    private readonly double[] lastTail;

    // By machine: the two longest ways to the far side among its open operations.
    private readonly (double Longest, double Second)[] rivals;

    public Bidirectional(Shop shop)
    {
        this.shop = shop;
        reach = [new double[shop.Count], new double[shop.Count]];
        taken = [new double[shop.MachineCount], new double[shop.MachineCount]];
        next = [shop.JobStart[..^1], [.. shop.JobStart.Skip(1).Select(start => start - 1)]];
        double[] due = new Urgency(shop).Due;
        double latest = next[1].Max(v => due[v]);
        lastTail = [.. next[1].Select(v => latest - due[v])];
        rivals = new (double, double)[shop.MachineCount];
    }

    /// <summary>Builds a <see cref="Sequence"/>, once. Each step picks at random among so many of the best.</summary>
    public int[] Build(Worker worker, int choices)
    {
        var sequence = new int[shop.Count];
        var best = new (double Length, int Job)[choices];
        for (int step = 0; step < shop.Count; step++)
        {
            int side = step % 2;
            int found = 0;
            UpdateReach(side);
            for (int job = 0; job < shop.JobCount; job++)
            {
                if (next[0][job] > next[1][job])
                    continue;
                (double Length, int Job) entry = (Estimate(side, job), job);
                for (int k = 0; k < found; k++)
                    (best[k], entry) = entry.Length < best[k].Length ? (entry, best[k]) : (best[k], entry);
                if (found < choices)
                    best[found++] = entry;
            }

            int chosen = best[worker.Random.Below(found)].Job;
            int v = next[side][chosen];
            sequence[side == 0 ? step / 2 : shop.Count - 1 - (step / 2)] = v;
            next[side][chosen] += side == 0 ? 1 : -1;
            if (shop.Machine[v] != Shop.None)
                taken[side][shop.Machine[v]] = reach[side][v];
            worker.Spend(shop.Count - step);
        }

        return sequence;
    }

    private double Estimate(int side, int job)
    {
        int v = next[side][job];
        double beyond = Behind(1 - side, v);
        double own = reach[1 - side][v];
        if (shop.Machine[v] is var machine and not Shop.None)
        {
            beyond = Math.Max(
                beyond,
                rivals[machine].Longest == own ? rivals[machine].Second : rivals[machine].Longest
            );
        }

        return reach[side][v] + beyond;
    }

    // How far the operation's job keeps it from that side.
    private double Behind(int side, int v) =>
        side == 0
            ? Math.Max(shop.Steps[v].Release, shop.JobPrevious[v] == Shop.None ? 0 : reach[0][shop.JobPrevious[v]])
        : shop.JobNext[v] == Shop.None ? lastTail[shop.Job[v]]
        : reach[1][shop.JobNext[v]];

    private void UpdateReach(int side)
    {
        Array.Clear(rivals);
        for (int job = 0; job < shop.JobCount; job++)
        {
            for (int i = 0; i <= next[1][job] - next[0][job]; i++)
            {
                Reach(0, next[0][job] + i, isRival: side == 1);
                Reach(1, next[1][job] - i, isRival: side == 0);
            }
        }
    }

    private void Reach(int side, int v, bool isRival)
    {
        int machine = shop.Machine[v];
        double length = reach[side][v] =
            shop.Duration[v] + Math.Max(Behind(side, v), machine == Shop.None ? 0 : taken[side][machine]);
        if (isRival && machine != Shop.None)
        {
            rivals[machine] = (
                Math.Max(length, rivals[machine].Longest),
                Math.Max(Math.Min(length, rivals[machine].Longest), rivals[machine].Second)
            );
        }
    }
}
