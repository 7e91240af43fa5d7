namespace Punctual;

/// <summary>Sets of ticks, as lists of periods.</summary>
internal static class Periods
{
    /// <summary>The same ticks as periods that are in order, not empty, and do not touch.</summary>
    public static List<Period> Merged(IEnumerable<Period> periods)
    {
        var merged = new List<Period>();
        foreach (Period next in periods.Where(period => period.End > period.Start).OrderBy(period => period.Start))
        {
            if (merged.Count > 0 && next.Start <= merged[^1].End)
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, next.End) };
            else
                merged.Add(next);
        }

        return merged;
    }

    /// <summary>The ticks from one time up to another that lie in none of some periods, which come in order.</summary>
    public static IEnumerable<Period> Outside(IEnumerable<Period> periods, long from, long to)
    {
        foreach ((long start, long end) in periods.TakeWhile(period => period.Start < to))
        {
            if (start > from)
                yield return new(from, start);
            from = Math.Max(from, end);
        }

        if (from < to)
            yield return new(from, to);
    }

    /// <summary>
    /// The occurrences of a period, which may repeat, that overlap the time from one tick to another.
    /// </summary>
    public static IEnumerable<Period> Occurrences(long start, long end, long? every, long from, long to)
    {
        Int128 shift = every is { } cycle && end <= from ? ((((Int128)from - end) / cycle) + 1) * cycle : 0;
        while (start + shift < to && end + shift > from && end > start)
        {
            yield return new((long)(start + shift), long.CreateSaturating(end + shift));
            if (every is null)
                break;
            shift += every.Value;
        }
    }

    /// <summary>The place of the last of some rising numbers that is not above a value, or -1.</summary>
    public static int LastAtOrBefore(long[] rising, long value)
    {
        int found = Array.BinarySearch(rising, value);
        return found >= 0 ? found : ~found - 1;
    }
}
