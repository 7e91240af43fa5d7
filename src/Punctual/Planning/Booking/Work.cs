namespace Punctual.Planning.Booking;

/// <summary>An amount of a resource that some work holds.</summary>
internal readonly record struct Claim(ResourceLoad Load, long Amount);

/// <summary>
/// An operation, a batch or a setup with its machine and crew chosen, and the times at which it fits.
/// </summary>
/// <param name="Hours">When its machine and its crew all work.</param>
/// <param name="Duration">The ticks of work that are planned.</param>
internal sealed record Work(WorkingTime Hours, long Duration)
{
    // Bookings and downtime end, but breaks and periods repeat. After so many of those in a row, it fits nowhere.
    private const int MostMisfits = 400;

    /// <summary>At most one for each resource.</summary>
    public Claim[] Claims { get; init; } = [];

    /// <summary>What it must not overlap, in order and merged.</summary>
    public Period[] Downtime { get; init; } = [];

    /// <summary>The hours that must have no break while it runs, or null if it may pause.</summary>
    public WorkingTime? Unbroken { get; init; }

    public Period[] ForbiddenEnds { get; init; } = [];

    /// <summary>The first start from which so much work ends at this time or later.</summary>
    public long StartToEndFrom(long end, long work) => work == 0 ? end : Hours.LatestStart(end - 1, work) + 1;

    /// <summary>The first span in which it fits beside what is booked, or null if none starts by the latest.</summary>
    /// <param name="start">The earliest start.</param>
    /// <param name="latest">The latest start.</param>
    /// <param name="overrun">
    /// Ticks of work beyond the plan. Nobody knows of them when it starts, so they need no room in the calendar.
    /// </param>
    public Period? Earliest(long start, long latest = ProblemValidator.MaxTime, long overrun = 0)
    {
        int misfits = 0;
        while (misfits < MostMisfits && start <= latest)
        {
            if ((Duration == 0 ? start : Hours.NextOpen(start)) is not { } open || open > latest)
                return null;
            if (Hours.End(open, Duration) is not { } planned)
                return null;

            var span = new Period(open, Extend(planned, overrun));
            long? next = Break(open, planned);
            bool isMisfit = next is not null;
            next ??= FirstStop(open, planned)?.End ?? Forbidden(span.End, overrun);
            if (next is null)
            {
                if ((next = Shortage(span, planned)) is null)
                    return span;
                isMisfit = Array.TrueForAll(Claims, claim => claim.Load.LastChange <= open);
            }

            misfits = isMisfit ? misfits + 1 : 0;
            start = Math.Max(open + 1, next.Value);
        }

        return null;
    }

    /// <summary>
    /// The end after more work. That pauses over breaks and downtime, unless it must not: then it runs on in overtime.
    /// </summary>
    public long Extend(long end, long overrun)
    {
        if (overrun == 0 || Unbroken is not null)
            return end + overrun;
        long Finish() => Hours.End(end, overrun) ?? (end + overrun);
        while (FirstStop(end, Finish()) is { } stop)
        {
            overrun -= Hours.Between(end, stop.Start);
            end = stop.End;
            if (overrun <= 0)
                return stop.Start;
        }

        return Finish();
    }

    /// <summary>Books its resources, or with a sign of −1 takes that back.</summary>
    public void Book(Period span, int sign = 1)
    {
        foreach ((ResourceLoad load, long amount) in Claims)
        {
            foreach (Period held in Held(load, span))
                load.Add(held, sign * amount);
        }
    }

    private IEnumerable<Period> Held(ResourceLoad load, Period span) =>
        load.IsKept || Hours.IsAlwaysOpen ? [span] : Hours.OpenSpans(span.Start, span.End);

    // Each of the next three gives the first start that could avoid what is in the way, or null if nothing is.
    private long? Break(long start, long end) =>
        Unbroken?.NextClosed(start, end) is { } closed && closed < end ? closed + 1 : null;

    private long? Shortage(Period span, long plannedEnd)
    {
        foreach ((ResourceLoad load, long amount) in Claims)
        {
            foreach (Period held in Held(load, span))
            {
                if (load.Shortage(held, amount, plannedEnd) is { } over)
                    return over;
            }
        }

        return null;
    }

    private long? Forbidden(long end, long overrun)
    {
        foreach ((long from, long to) in ForbiddenEnds)
        {
            if (end >= from && end < to)
                return StartToEndFrom(to, Duration + overrun);
        }

        return null;
    }

    private Period? FirstStop(long start, long end)
    {
        int low = 0;
        int high = Downtime.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Downtime[middle].End > start)
                high = middle;
            else
                low = middle + 1;
        }

        return low < Downtime.Length && Downtime[low].Start < end ? Downtime[low] : null;
    }
}
