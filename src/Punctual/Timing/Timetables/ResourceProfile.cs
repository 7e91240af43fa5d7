using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>How much of a resource or a material is free at each time from 0 on, as a step function.</summary>
internal sealed class ResourceProfile
{
    /// <summary>As the end of a shortage: there is none.</summary>
    public const long NoEnd = -1;

    /// <summary>As the start of a shortage: there is none.</summary>
    public const long NoStart = long.MaxValue;

    // Neighbours differ in their amounts.
    private readonly UncheckedList<Level> levels = new();

    public void Reset(ReadOnlySpan<Level> initial)
    {
        levels.Count = 0;
        foreach (Level level in initial)
        {
            if (levels.Count == 0 || levels[levels.Count - 1].Amount != level.Amount)
                levels.Add(level);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long from, long to, long amount)
    {
        int first = Split(IndexAt(from), from);
        int end = first;
        while (end + 1 < levels.Count && levels[end + 1].From <= to)
            end++;
        end = to >= Stretch.Never ? levels.Count : Split(end, to);
        for (int i = first; i < end; i++)
            levels[i] = levels[i] with { Amount = levels[i].Amount + amount };
        Merge(end);
        Merge(first);
    }

    /// <summary>When the last shortage that reaches into a period is over. It may be never.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long EndOfShortage(long from, long to, long amount)
    {
        int i = IndexAt(to - 1);
        while (levels[i].Amount >= amount)
        {
            if (levels[i--].From <= from)
                return NoEnd;
        }

        while (i < levels.Count && levels[i].Amount < amount)
            i++;
        return i == levels.Count ? Stretch.Never : levels[i].From;
    }

    /// <summary>When the first shortage that reaches into a period begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long StartOfShortage(long from, long to, long amount)
    {
        int i = IndexAt(from);
        while (levels[i].Amount >= amount)
        {
            if (++i == levels.Count || levels[i].From >= to)
                return NoStart;
        }

        while (i > 0 && levels[i - 1].Amount < amount)
            i--;
        return levels[i].From;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexAt(long time)
    {
        int low = 0;
        for (int length = levels.Count; length > 1; length -= length >> 1)
            low += (length >> 1) & -(levels[low + (length >> 1)].From <= time ? 1 : 0);
        return low;
    }

    // Returns the index of the level that begins at this time, which the given level holds.
    private int Split(int i, long time)
    {
        if (levels[i].From == time)
            return i;
        levels.Insert(i + 1, new(time, levels[i].Amount));
        return i + 1;
    }

    private void Merge(int i)
    {
        if (i > 0 && i < levels.Count && levels[i].Amount == levels[i - 1].Amount)
            levels.RemoveAt(i);
    }
}
