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
        var lines = new int[]?[shop.MachineCount];
        for (int i = 0; i < machines.Length; i++)
        {
            if (!worker.Spend(0))
                return Findings.NoSchedule;
            partial.Time(lines);
            lines[machines[i]] = partial.Solve(machines[i]).Line;
            if (machines.Length - i <= revisedFrom)
                Revise(lines, 1);
        }

        return Finish(lines);
    }

    private void Extend(int[]?[] lines, int discrepancies)
    {
        MachineOrder[] open = Rank(lines);
        if (open.Length == 0 && discrepancies == 0 && !worker.IsStopped)
        {
            visits++;
            Revise(lines, int.MaxValue);
            Finish(lines);
            Loosen(lines);
        }

        // The machines after this one can use up only so many discrepancies.
        int later = (open.Length - 1) * (open.Length - 2) / 2;
        for (
            int k = Math.Max(0, discrepancies - later);
            k <= Math.Min(discrepancies, open.Length - 1) && worker.Spend(0);
            k++
        )
        {
            int[]?[] child = [.. lines];
            child[open[k].Machine] = open[k].Line;
            Revise(child, cycles);
            Extend(child, discrepancies - k);
        }
    }

    // The machines without an order, worst first.
    private MachineOrder[] Rank(int[]?[] lines)
    {
        partial.Time(lines);
        return
        [
            .. Machines
                .Where(m => lines[m] is null && !worker.IsStopped)
                .Select(partial.Solve)
                .OrderByDescending(solved => solved.Level),
        ];
    }

    // Solves each ordered machine again, in cycles, while that lowers the level.
    private void Revise(int[]?[] lines, int most)
    {
        partial.Time(lines);
        long level = partial.Level;
        for (long before = long.MaxValue; most > 0 && level < before; most--)
        {
            before = level;
            foreach (int machine in Machines.Where(m => lines[m] is not null && !worker.IsStopped))
            {
                (int[]? old, lines[machine]) = (lines[machine], null);
                partial.Time(lines);
                lines[machine] = partial.Solve(machine).Line;
                partial.Time(lines);
                (lines[machine], level) = partial.Level <= level ? (lines[machine], partial.Level) : (old, level);
            }
        }
    }

    // Takes the orders off a few machines that are not critical, and orders them again.
    private void Loosen(int[]?[] lines)
    {
        partial.Time(lines);
        int[] slack = [.. Machines.Where(m => !partial.IsCritical(m)).Take((int)Math.Sqrt(Machines.Length))];
        Array.ForEach(slack, m => lines[m] = null);
        while (Rank(lines) is [var worst, ..])
            lines[worst.Machine] = worst.Line;
        if (slack.Length == 0 || worker.IsStopped)
            return;
        Revise(lines, int.MaxValue);
        Finish(lines);
    }

    private long Finish(int[]?[] lines)
    {
        partial.Time(lines);
        long[] ends = partial.Ends();
        worker.Offer(ends);
        return shop.Price(ends);
    }
}
