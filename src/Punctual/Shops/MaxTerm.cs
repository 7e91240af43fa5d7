namespace Punctual.Shops;

/// <summary>
/// A cost of weight × the largest (end − offset) over some operations: makespan, or maximum lateness.
/// </summary>
internal sealed record MaxTerm(long Weight, int[] Operations, long[] Offsets)
{
    /// <summary>The tail of an operation that does not count.</summary>
    public const long NoTail = long.MinValue / 2;

    /// <summary>Whether the level is at least every end in the shop.</summary>
    public bool IsMakespan { get; init; }

    public long Level(ReadOnlySpan<long> ends)
    {
        long level = long.MinValue;
        for (int i = 0; i < Operations.Length; i++)
            level = Math.Max(level, ends[Operations[i]] - Offsets[i]);
        return level;
    }

    /// <summary>Over the admitted operations; 0 if there are none.</summary>
    public long Level(ReadOnlySpan<long> ends, int[] modes)
    {
        long level = long.MinValue;
        for (int i = 0; i < Operations.Length; i++)
            level = modes[Operations[i]] == Shop.Rejected ? level : Math.Max(level, ends[Operations[i]] - Offsets[i]);
        return level == long.MinValue ? 0 : level;
    }

    /// <summary>The least that the level can be while one of its jobs is admitted.</summary>
    public long LeastLevel(Shop shop)
    {
        long[] levels = [.. Operations.Select((v, i) => shop.EarliestEnd[v] - Offsets[i])];
        return levels.Where((_, i) => shop.IsRequired(shop.Job[Operations[i]])).Append(levels.Min()).Max();
    }

    /// <summary>How far the level lies above each operation's end, at least.</summary>
    public long[] Tails(Shop shop)
    {
        var tails = new long[shop.Count];
        Array.Fill(tails, NoTail);
        for (int i = 0; i < Operations.Length; i++)
            tails[Operations[i]] = -Offsets[i];
        for (int v = shop.Count - 1; v >= 0; v--)
        {
            int next = shop.JobNext[v];
            if (next != Shop.None && tails[next] != NoTail)
                tails[v] = Math.Max(tails[v], tails[next] + shop.Duration[next]);
        }

        return tails;
    }
}
