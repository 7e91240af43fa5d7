namespace Punctual;

/// <summary>
/// The ticks outside any set of breaks, with no horizon. Time is cut into segments at the edges of the one-off breaks
/// and where a repeating break first comes; within a segment, one <see cref="BreakPattern"/> holds. Ticks before 0
/// count as open. It is safe to share between threads.
/// </summary>
/// <remarks>
/// A query throws <see cref="OverflowException"/> if it spans millions of breaks whose cycles have no common
/// multiple of a workable size.
/// </remarks>
internal sealed class WorkingTime
{
    private static readonly Lazy<BreakPattern> Closed = new(() => BreakPattern.Of([new(0, 1, 1)]));

    private readonly long[] starts;
    private readonly Lazy<BreakPattern>[] patterns;

    public WorkingTime(IEnumerable<BreakPeriod> breaks)
    {
        BreakPeriod[] all = [.. breaks.Where(gap => gap.End > gap.Start).Distinct()];
        BreakPeriod[] repeating = [.. all.Where(gap => gap.Every is not null).OrderBy(InForceFrom)];
        List<Period> oneOff = Periods.Merged(
            all.Where(gap => gap.Every is null).Select(gap => new Period(Math.Max(0, gap.Start), gap.End))
        );
        IEnumerable<long> edges = oneOff.SelectMany(gap => (long[])[gap.Start, gap.End]);
        starts = [.. edges.Concat(repeating.Select(InForceFrom)).Append(0).Distinct().Order()];
        patterns = new Lazy<BreakPattern>[starts.Length];
        IsAlwaysOpen = repeating.Length + oneOff.Count == 0;

        Lazy<BreakPattern>? pattern = null;
        int inForce = 0;
        int over = 0;
        for (int k = 0; k < starts.Length; k++)
        {
            int count = inForce;
            while (count < repeating.Length && InForceFrom(repeating[count]) <= starts[k])
                count++;
            if (pattern is null || count > inForce)
                pattern = new(() => BreakPattern.Of(repeating[..count]));
            inForce = count;
            while (over < oneOff.Count && oneOff[over].End <= starts[k])
                over++;
            patterns[k] = over < oneOff.Count && oneOff[over].Start <= starts[k] ? Closed : pattern;
        }
    }

    public static WorkingTime Always { get; } = new([]);

    public bool IsAlwaysOpen { get; }

    /// <summary>The cycle in which the hours repeat in the end, and its open ticks. Null if it is too long.</summary>
    public (long Length, long Open)? Cycle => patterns[^1].Value.Cycle;

    public bool IsOpen(long tick) => tick == long.MaxValue || Between(tick, tick + 1) == 1;

    /// <summary>The first open tick from this one on, or null if there is none.</summary>
    public long? NextOpen(long tick) => End(tick, 1) - 1;

    /// <summary>The first closed tick from this one on, or <paramref name="limit"/> if none comes before it.</summary>
    public long NextClosed(long tick, long limit)
    {
        tick = Math.Max(0, tick);
        for (int k = SegmentOf(tick); tick < limit; k++)
        {
            long until = Math.Min(limit, SegmentEnd(k));
            tick = patterns[k].Value.NextClosed(tick, until);
            if (tick < until)
                return tick;
        }

        return limit;
    }

    /// <summary>When work that may begin at <paramref name="start"/> ends, or null if it never does.</summary>
    public long? End(long start, long work)
    {
        if (work == 0 || IsAlwaysOpen || (start < 0 && start + work <= 0))
            return start <= long.MaxValue - work ? start + work : null;
        work += Math.Min(0, start);
        start = Math.Max(0, start);
        for (int k = SegmentOf(start); k < starts.Length; k++)
        {
            if (patterns[k].Value.End(start, work, SegmentEnd(k)) is { } end)
                return end;
            work -= patterns[k].Value.Between(start, SegmentEnd(k));
            start = SegmentEnd(k);
        }

        return null;
    }

    /// <summary>The latest start of work that ends by <paramref name="end"/>. It may lie before 0.</summary>
    public long LatestStart(long end, long work)
    {
        long early = checked(end - work);
        long late = early;
        for (long stride = 1; Between(early, end) < work; stride = checked(2 * stride))
        {
            late = early - 1;
            early = checked(early - stride);
        }

        while (early < late)
        {
            long middle = late - ((late - early) / 2);
            if (Between(middle, end) >= work)
                early = middle;
            else
                late = middle - 1;
        }

        return early;
    }

    /// <summary>The number of open ticks from one time up to another; 0 if that one is not later.</summary>
    public long Between(long from, long to)
    {
        if (to <= from)
            return 0;
        long open = checked(Math.Min(0, to) - Math.Min(0, from));
        from = Math.Max(0, from);
        for (int k = SegmentOf(from); from < to; k++)
        {
            long until = Math.Min(to, SegmentEnd(k));
            open = checked(open + patterns[k].Value.Between(from, until));
            from = until;
        }

        return open;
    }

    /// <summary>The open stretches from one time up to another, in order and each as long as it can be.</summary>
    public IEnumerable<Period> OpenSpans(long from, long to)
    {
        while (from < to && NextOpen(from) is { } start && start < to)
        {
            from = NextClosed(start, to);
            yield return new(start, from);
        }
    }

    /// <summary>The closed stretches from one time up to another, in order and each as long as it can be.</summary>
    public IEnumerable<Period> ClosedSpans(long from, long to) => Periods.Outside(OpenSpans(from, to), from, to);

    // From the end of the occurrence before its first, a break cannot be told from one that has always repeated.
    private static long InForceFrom(BreakPeriod gap) => Math.Max(0, Math.Min(gap.Start, gap.End - gap.Every!.Value));

    private int SegmentOf(long tick) => Periods.LastAtOrBefore(starts, tick);

    private long SegmentEnd(int k) => k + 1 < starts.Length ? starts[k + 1] : long.MaxValue;
}
