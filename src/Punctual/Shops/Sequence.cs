using System.Numerics;

namespace Punctual.Shops;

/// <summary>
/// A sequence lists all operations so that every route runs forwards. It stands for the machine orders that it
/// contains, which therefore have no cycle. Sequences are how schedules pass between methods.
/// </summary>
internal static class Sequence
{
    /// <summary>The sequence of rising keys. Keys must not fall along a route; ties go by operation number.</summary>
    public static int[] ByKey<TKey>(TKey[] keys)
        where TKey : IComparable<TKey>
    {
        TKey[] sorted = [.. keys];
        int[] sequence = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(sorted, sequence);
        for (int from = 0, to = 1; from < sorted.Length; from = to++)
        {
            while (to < sorted.Length && sorted[to].CompareTo(sorted[from]) == 0)
                to++;
            if (to - from > 1)
                Array.Sort(sequence, from, to - from);
        }

        return sequence;
    }

    /// <summary>
    /// The sequence of rising keys, once each is raised to those of the operations that it waits for.
    /// </summary>
    public static int[] Following<TKey>(Shop shop, TKey[] keys)
        where TKey : INumber<TKey>
    {
        TKey[] raised = [.. keys];
        for (int v = 0; v < raised.Length; v++)
            raised[v] = Latest(shop, raised, v, raised[v]);
        return ByKey(raised);
    }

    /// <summary>
    /// The latest of a time and those of the operations that <paramref name="v"/> waits for, in its job or in others.
    /// </summary>
    public static T Latest<T>(Shop shop, T[] times, int v, T time)
        where T : INumber<T>
    {
        foreach (int before in shop.Precedences.Before[v])
            time = T.Max(time, times[before]);
        return time;
    }

    /// <summary>
    /// The ends when everything starts as soon as its release, route and machine order allow. Deadlines are not looked
    /// at.
    /// </summary>
    public static long[] EarliestEnds(Shop shop, int[] sequence)
    {
        var ends = new long[shop.Count];
        var free = new long[shop.MachineCount];
        foreach (int v in sequence)
        {
            long end = shop.EarliestEnd[v];
            if (shop.JobPrevious[v] != Shop.None)
                end = Math.Max(end, ends[shop.JobPrevious[v]] + shop.Duration[v]);
            if (shop.Machine[v] != Shop.None)
                free[shop.Machine[v]] = end = Math.Max(end, free[shop.Machine[v]] + shop.Duration[v]);
            ends[v] = end;
        }

        return ends;
    }

    /// <summary>
    /// Each operation's place on its machine. Another mode counts as half a machine's order away, and a rejection as
    /// that far before its start.
    /// </summary>
    public static int[] Ranks(Shop shop, Solution solution)
    {
        int half = 1 + (shop.Count / Math.Max(1, shop.MachineCount) / 2);
        int[] ranks = Array.ConvertAll(solution.Modes, mode => mode * half);
        foreach (int[] order in solution.Draft.MachineOrders(shop))
        {
            for (int place = 0; place < order.Length; place++)
                ranks[order[place]] += place;
        }

        return ranks;
    }

    /// <summary>Each machine's operations in order.</summary>
    public static int[][] MachineOrders(Shop shop, int[] sequence)
    {
        int[][] machineOrders = [.. shop.OnMachine.Select(machineOrder => new int[machineOrder.Length])];
        var filled = new int[shop.MachineCount];
        foreach (int v in sequence)
        {
            if (shop.Machine[v] is var m and not Shop.None)
                machineOrders[m][filled[m]++] = v;
        }

        return machineOrders;
    }
}
