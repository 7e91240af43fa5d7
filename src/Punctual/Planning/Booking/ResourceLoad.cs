namespace Punctual.Planning.Booking;

/// <summary>How much of one resource is booked at each time.</summary>
internal sealed class ResourceLoad(Resource resource)
{
    private readonly Capacities capacities = new(resource);

    // Each load holds from its time until the next.
    private readonly List<long> times = [long.MinValue];
    private readonly List<long> loads = [0];

    public bool IsKept => resource.IsKept;

    /// <summary>Nothing is booked from then on.</summary>
    public long LastChange => times[^1];

    public void Clear()
    {
        times.RemoveRange(1, times.Count - 1);
        loads.RemoveRange(1, loads.Count - 1);
    }

    /// <summary>A negative amount takes a booking back.</summary>
    public void Add(Period span, long amount)
    {
        int first = Split(span.Start);
        int last = Split(span.End);
        for (int k = first; k < last; k++)
            loads[k] += amount;
        while (loads is [.., 0, 0])
        {
            times.RemoveAt(times.Count - 1);
            loads.RemoveAt(loads.Count - 1);
        }
    }

    /// <summary>When the first shortage for a further amount is over, or null if the span has none.</summary>
    /// <param name="span">When it is wanted.</param>
    /// <param name="amount">How much is wanted.</param>
    /// <param name="overrunFrom">From then on, it yields to other work but not to a dip in capacity alone.</param>
    public long? Shortage(Period span, long amount, long overrunFrom)
    {
        for (int k = SegmentOf(span.Start); k < times.Count && times[k] < span.End; k++)
        {
            long next = k + 1 < times.Count ? times[k + 1] : long.MaxValue;
            long from = Math.Max(span.Start, times[k]);
            long to = Math.Min(next, loads[k] == 0 ? Math.Min(span.End, overrunFrom) : span.End);
            if (from < to && capacities.FirstShortage(loads[k] + amount, from, to) is { } tick)
                return capacities.NextEnough(loads[k] + amount, tick, next);
        }

        return null;
    }

    private int SegmentOf(long tick)
    {
        int found = times.BinarySearch(tick);
        return found >= 0 ? found : ~found - 1;
    }

    private int Split(long tick)
    {
        int k = SegmentOf(tick);
        if (times[k] == tick)
            return k;
        times.Insert(k + 1, tick);
        loads.Insert(k + 1, loads[k]);
        return k + 1;
    }
}
