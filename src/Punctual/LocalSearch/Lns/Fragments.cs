using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Which operations a large neighbourhood releases. The first five are Danna and Perron's (section 4.1).
/// </summary>
internal enum Fragment
{
    Random,

    /// <summary>Whole machines.</summary>
    Resource,

    /// <summary>A stretch of its own on each of some machines.</summary>
    TimeWindow,

    ConsecutivePairs,

    /// <summary>
    /// Two jobs that cost something, and what lies around them on the side to which they want to move.
    /// </summary>
    CostStructured,

    /// <summary>One stretch of time on all machines.</summary>
    Period,

    /// <summary>Whole jobs that meet on machines.</summary>
    Jobs,
}

/// <summary>Picks about a given number of operations of a schedule.</summary>
internal sealed class Fragments(Shop shop, Rng random)
{
    private readonly int[] rank = new int[shop.Count];
    private readonly int[] machines =
    [
        .. Enumerable.Range(0, shop.MachineCount).Where(m => shop.OnMachine[m].Length > 1),
    ];
    private long[] ends = [];
    private int[] costlyJobs = [];
    private int count;

    public int[] ByEnd { get; private set; } = [];

    public int[][] MachineOrders { get; private set; } = [];

    public bool[] Released { get; } = new bool[shop.Count];

    /// <summary>Whether the last pick left no order fixed.</summary>
    public bool IsEverything => count >= shop.Movable.Length;

    public void LookAt(Solution solution)
    {
        ends = solution.Ends;
        MachineOrders = Sequence.MachineOrders(shop, ByEnd = Sequence.ByKey(ends));
        foreach (int[] machineOrder in MachineOrders)
        {
            for (int i = 0; i < machineOrder.Length; i++)
                rank[machineOrder[i]] = i;
        }

        costlyJobs = [.. Enumerable.Range(0, shop.JobCount).Where(job => Pressure(job) != 0)];
    }

    public void Pick(Fragment kind, int size)
    {
        Array.Clear(Released);
        count = 0;
        size = Math.Min(size, shop.Movable.Length);
        random.Shuffle(machines.AsSpan());
        if (kind == Fragment.CostStructured)
            AroundCostlyJobs(radius: size / Tuning.Lns.OperationsPerRadius);
        else if (kind == Fragment.Period)
            Period(size);
        else if (kind == Fragment.Jobs)
            Jobs(size);
        else if (kind is Fragment.Resource or Fragment.TimeWindow)
            Stretches(size, whole: kind == Fragment.Resource);
        else
            Scattered(size, following: kind == Fragment.ConsecutivePairs ? 1 : 0);
    }

    // The sum of the slopes that the job's operations would gain from: positive if it is late, negative if early.
    private long Pressure(int job)
    {
        long pressure = 0;
        for (int v = shop.JobStart[job]; v < shop.JobStart[job + 1]; v++)
        {
            pressure +=
                Math.Max(0, shop.Cost[v].SlopeAfter(ends[v] - 1)) + Math.Min(0, shop.Cost[v].SlopeAfter(ends[v]));
        }

        return pressure;
    }

    private int AnyOperation() => shop.Movable[random.Below(shop.Movable.Length)];

    private int CostlyJob() =>
        costlyJobs.Length > 0 ? costlyJobs[random.Below(costlyJobs.Length)] : shop.Job[AnyOperation()];

    private void Scattered(int size, int following)
    {
        while (count < size)
            Around(AnyOperation(), 0, following);
    }

    private void Stretches(int size, bool whole)
    {
        for (int i = 0; i < machines.Length && count < size; i++)
        {
            int[] machineOrder = MachineOrders[machines[i]];
            (int a, int b) = whole
                ? (0, machineOrder.Length - 1)
                : (random.Below(machineOrder.Length), random.Below(machineOrder.Length));
            Around(machineOrder[Math.Min(a, b)], 0, Math.Min(Math.Abs(a - b), 2 * size));
        }
    }

    private void AroundCostlyJobs(int radius)
    {
        int first = CostlyJob();
        int second = CostlyJob();
        while (second == first && costlyJobs.Length > 1)
            second = CostlyJob();
        foreach (int job in (ReadOnlySpan<int>)[first, second])
        {
            int lean = Pressure(job) < 0 ? 1 : -1;
            for (int v = shop.JobStart[job]; v < shop.JobStart[job + 1]; v++)
                Around(v, Math.Min(0, lean - radius), Math.Max(0, lean + radius));
        }
    }

    private void Period(int size)
    {
        int first = Math.Clamp(random.Between(-size / 2, shop.Count - (size / 2)), 0, shop.Count - size);
        for (int i = 0; i < shop.Count && count < size; i++)
            Around(ByEnd[(first + i) % shop.Count], 0, 0);
    }

    private void Jobs(int size)
    {
        int job = CostlyJob();
        while (count < size)
        {
            for (int v = shop.JobStart[job]; v < shop.JobStart[job + 1]; v++)
                Around(v, 0, 0);
            int meeting = random.Between(shop.JobStart[job], shop.JobStart[job + 1] - 1);
            int[] machineOrder = shop.Machine[meeting] == Shop.None ? [] : MachineOrders[shop.Machine[meeting]];
            int place = rank[meeting] + random.Between(-Tuning.Lns.MeetingReach, Tuning.Lns.MeetingReach);
            job = shop.Job[
                place >= 0 && place < machineOrder.Length && random.Chance(Tuning.Lns.MeetingShare)
                    ? machineOrder[place]
                    : AnyOperation()
            ];
        }
    }

    // Releases the operations from so many places to so many places behind this one on its machine.
    private void Around(int v, int from, int to)
    {
        if (shop.Machine[v] == Shop.None || MachineOrders[shop.Machine[v]] is not { Length: > 1 } machineOrder)
            return;
        for (int i = Math.Max(0, rank[v] + from); i <= Math.Min(machineOrder.Length - 1, rank[v] + to); i++)
        {
            count += Released[machineOrder[i]] ? 0 : 1;
            Released[machineOrder[i]] = true;
        }
    }
}
