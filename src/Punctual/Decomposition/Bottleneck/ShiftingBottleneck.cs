using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// Adams, Balas and Zawack's procedure (Vaessens, Aarts and Lenstra, section 6). It orders one machine at a time, the
/// one whose own problem comes out worst, and then revises each of those that have an order.
/// </summary>
internal sealed class ShiftingBottleneck(Shop shop, Worker worker, bool delayed = true, int cycles = 3)
{
    private readonly PartialOrders partial = new(shop, worker, delayed);
    private long visits;

    /// <summary>The machines that need an order.</summary>
    public int[] Machines { get; } =
    [.. Enumerable.Range(0, shop.MachineCount).Where(m => shop.OnMachine[m].Length > 1)];

    /// <summary>
    /// Partial enumeration: tries every way that strays from the bottleneck by this much in all, where taking the
    /// k-th worst machine counts k − 1. With 0 it is the plain procedure. Returns whether there was any such way.
    /// </summary>
    public bool Enumerate(int discrepancies)
    {
        visits = 0;
        Extend(new int[]?[shop.MachineCount], discrepancies);
        return visits > 0;
    }

    /// <summary>Orders the machines in the given order, revising only for the last few. Returns the cost.</summary>
    public long InOrder(ReadOnlySpan<int> machines, int revisedFrom)
    {
        var machineOrders = new int[]?[shop.MachineCount];
        for (int i = 0; i < machines.Length; i++)
        {
            if (!worker.Spend(0))
                return SearchState.NoSchedule;
            partial.Time(machineOrders);
            machineOrders[machines[i]] = partial.Solve(machines[i]).Operations;
            if (machines.Length - i <= revisedFrom)
                Revise(machineOrders, 1);
        }

        return Finish(machineOrders);
    }

    private void Extend(int[]?[] machineOrders, int discrepancies)
    {
        MachineOrder[] open = Rank(machineOrders);
        if (open.Length == 0 && discrepancies == 0 && !worker.IsStopped)
        {
            visits++;
            Revise(machineOrders, int.MaxValue);
            Finish(machineOrders);
            Loosen(machineOrders);
        }

        // The machines after this one can use up only so many discrepancies.
        int later = (open.Length - 1) * (open.Length - 2) / 2;
        for (
            int k = Math.Max(0, discrepancies - later);
            k <= Math.Min(discrepancies, open.Length - 1) && worker.Spend(0);
            k++
        )
        {
            int[]?[] child = [.. machineOrders];
            child[open[k].Machine] = open[k].Operations;
            Revise(child, cycles);
            Extend(child, discrepancies - k);
        }
    }

    // The machines without an order, worst first.
    private MachineOrder[] Rank(int[]?[] machineOrders)
    {
        partial.Time(machineOrders);
        return
        [
            .. Machines
                .Where(m => machineOrders[m] is null && !worker.IsStopped)
                .Select(partial.Solve)
                .OrderByDescending(solved => solved.Level),
        ];
    }

    // Solves each ordered machine again, in cycles, while that lowers the level.
    private void Revise(int[]?[] machineOrders, int most)
    {
        partial.Time(machineOrders);
        long level = partial.Level;
        for (long before = long.MaxValue; most > 0 && level < before; most--)
        {
            before = level;
            foreach (int machine in Machines.Where(m => machineOrders[m] is not null && !worker.IsStopped))
            {
                int[]? old = machineOrders[machine];
                machineOrders[machine] = null;
                partial.Time(machineOrders);
                machineOrders[machine] = partial.Solve(machine).Operations;
                partial.Time(machineOrders);
                (machineOrders[machine], level) =
                    partial.Level <= level ? (machineOrders[machine], partial.Level) : (old, level);
            }
        }
    }

    // Takes the orders off a few machines that are not critical, and orders them again.
    private void Loosen(int[]?[] machineOrders)
    {
        partial.Time(machineOrders);
        int[] slack = [.. Machines.Where(m => !partial.IsCritical(m)).Take((int)Math.Sqrt(Machines.Length))];
        Array.ForEach(slack, m => machineOrders[m] = null);
        while (Rank(machineOrders) is [var worst, ..])
            machineOrders[worst.Machine] = worst.Operations;
        if (slack.Length == 0 || worker.IsStopped)
            return;
        Revise(machineOrders, int.MaxValue);
        Finish(machineOrders);
    }

    private long Finish(int[]?[] machineOrders)
    {
        partial.Time(machineOrders);
        long[] ends = partial.Ends();
        worker.Offer(ends);
        return shop.Price(ends);
    }
}
