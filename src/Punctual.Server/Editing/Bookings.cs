namespace Punctual.Server;

/// <summary>What is held of one resource, by the work that is placed so far.</summary>
internal sealed class Bookings(Resource resource)
{
    private readonly int leastCapacity = resource
        .Periods.Select(period => period.Capacity)
        .Append(resource.Capacity)
        .Min();

    // By their ends. Work is placed roughly in the order of time, so only the tail is ever looked at.
    private readonly List<Booking> held = [];

    /// <summary>From the first to the last booking that the plan does not have.</summary>
    public Period? Disturbed { get; private set; }

    public void Add(Period span, WorkingTime hours, int amount, bool isNew)
    {
        if (isNew)
            Disturbed = Disturbed is { } old ? new(Math.Min(old.Start, span.Start), Math.Max(old.End, span.End)) : span;
        int place = held.Count;
        while (place > 0 && held[place - 1].Span.End > span.End)
            place--;
        held.Insert(place, new(span, resource.IsKept ? WorkingTime.Always : hours, amount));
    }

    /// <summary>
    /// Null if the work fits. Otherwise, the time at which the first shortage that it meets may be over.
    /// </summary>
    public long? Shortage(Period span, WorkingTime hours, int amount)
    {
        List<Booking> others = [];
        long most = amount;
        for (int k = held.Count - 1; k >= 0 && held[k].Span.End > span.Start; k--)
        {
            if (held[k].Span.Start >= span.End)
                continue;
            others.Add(held[k]);
            most += held[k].Amount;
        }

        if (most <= leastCapacity)
            return null;
        foreach ((long from, long to) in (resource.IsKept ? WorkingTime.Always : hours).OpenSpans(span.Start, span.End))
        {
            for (long tick = from; tick < to; tick = NextChange(others, tick, to))
            {
                if (
                    amount + others.Where(other => other.Holds(tick)).Sum(other => (long)other.Amount)
                    > CapacityAt(tick)
                )
                {
                    return NextChange(others, tick, to);
                }
            }
        }

        return null;
    }

    private int CapacityAt(long tick) =>
        resource
            .Periods.Where(period => Periods.Occurrences(period.Start, period.End, period.Every, tick, tick + 1).Any())
            .Select(period => period.Capacity)
            .FirstOrDefault(resource.Capacity);

    // Of the load or the capacity, after a tick and up to a limit.
    private long NextChange(List<Booking> others, long tick, long limit)
    {
        foreach (Booking other in others.Where(other => other.Span.End > tick))
        {
            long change = other.Holds(tick)
                ? other.Hours.NextClosed(tick, other.Span.End)
                : other.Hours.NextOpen(Math.Max(tick + 1, other.Span.Start)) ?? limit;
            limit = Math.Min(limit, change);
        }

        foreach (CapacityPeriod period in resource.Periods)
        {
            foreach (
                (long start, long end) in Periods
                    .Occurrences(period.Start, period.End, period.Every, tick, limit)
                    .Take(1)
            )
            {
                limit = Math.Min(limit, start > tick ? start : end);
            }
        }

        return limit;
    }

    private readonly record struct Booking(Period Span, WorkingTime Hours, int Amount)
    {
        public bool Holds(long tick) => Span.Start <= tick && tick < Span.End && Hours.IsOpen(tick);
    }
}
