namespace Punctual.Shops;

/// <summary>
/// A sequence lists all operations so that every route runs forwards. It stands for the machine orders that it
/// contains, which therefore have no cycle. Sequences are how schedules pass between methods.
/// </summary>
internal static class Sequence
{
    /// <summary>The sequence of rising keys. Keys must not fall along a route; ties go by operation number.</summary>
    public static int[] ByKey<TKey>(TKey[] keys)
        where TKey : IComparable<TKey> => [.. Enumerable.Range(0, keys.Length).OrderBy(v => keys[v])];

    /// <summary>The ends when everything starts as soon as its release, route and machine order allow. Deadlines are not looked at.</summary>
    public static long[] EarliestEnds(Shop shop, int[] sequence)
    {
        var ends = new long[shop.Count];
        var free = new long[shop.MachineCount];
        foreach (int v in sequence)
        {
            long end = shop.EarliestEnd[v];
            if (shop.JobPrevious[v] != Shop.None)
                end = Math.Max(end, ends[v - 1] + shop.Duration[v]);
            if (shop.Machine[v] != Shop.None)
                free[shop.Machine[v]] = end = Math.Max(end, free[shop.Machine[v]] + shop.Duration[v]);
            ends[v] = end;
        }

        return ends;
    }

    /// <summary>Each operation's place on its machine, in the schedule with these ends.</summary>
    public static int[] Ranks(Shop shop, long[] ends)
    {
        var ranks = new int[shop.Count];
        foreach (int[] line in shop.OnMachine)
        {
            int[] sorted = [.. line];
            Array.Sort(Array.ConvertAll(line, v => ends[v]), sorted);
            for (int i = 0; i < sorted.Length; i++)
                ranks[sorted[i]] = i;
        }

        return ranks;
    }

    /// <summary>Each machine's operations in order.</summary>
    public static int[][] Lines(Shop shop, int[] sequence)
    {
        int[][] lines = [.. shop.OnMachine.Select(line => new int[line.Length])];
        var filled = new int[shop.MachineCount];
        foreach (int v in sequence)
        {
            if (shop.Machine[v] is var m and not Shop.None)
                lines[m][filled[m]++] = v;
        }

        return lines;
    }
}
