namespace Punctual.Formats;

/// <summary>
/// Turns a timetable into breaks on a problem's ticks. A break that repeats does so without end, so the usual week can
/// repeat only from the last overtime and the last change of the clocks. Each of its breaks reaches back as far as it
/// holds, and what is closed besides is listed once.
/// </summary>
internal sealed class BreakList(PlantCalendar calendar, PlantClock axis)
{
    // Dates farther out than this are no part of any plan.
    private const int MostDays = 30 * 366;

    // A night shift reaches this far past its date.
    private const int DaysOfSpill = 3;

    private readonly Dictionary<Timetable, IReadOnlyList<BreakPeriod>> known = [];

    public IReadOnlyList<BreakPeriod> Of(Timetable hours) =>
        known.TryGetValue(hours, out var breaks) ? breaks : known[hours] = Lists.Frozen(Find(hours));

    /// <summary>The open ticks of several timetables, up to three weeks past the tick from which all repeat.</summary>
    public (List<Period>[] Open, long First, long Week) Together(Timetable[] all)
    {
        long settled = all.Max(Settled);
        (long first, long week) = Cycle(settled);
        return (Array.ConvertAll(all, hours => Open(hours, settled)), first, week);
    }

    private static bool Covers(List<Period> periods, Period span)
    {
        int k = periods.BinarySearch(span, Comparer<Period>.Create((a, b) => a.Start.CompareTo(b.Start)));
        k = k < 0 ? ~k - 1 : k;
        return k >= 0 && periods[k].End >= span.End;
    }

    private static Period Later(Period span, long ticks) => new(span.Start + ticks, span.End + ticks);

    /// <summary>A span that repeats, from the first time that it lies within some periods.</summary>
    public static BreakPeriod ReachingBack(List<Period> closed, Period span, long every)
    {
        while (Covers(closed, Later(span, -every)))
            span = Later(span, -every);
        return new(span.Start, span.End, every);
    }

    private (long First, long Week) Cycle(long settled) =>
        (
            (long)Math.Ceiling(axis.TicksAt(settled)),
            (long)Math.Round(axis.TicksAt(settled + (7 * DaySpan.Day)) - axis.TicksAt(settled))
        );

    private List<Period> Open(Timetable hours, long settled) =>
        Periods.Merged(
            new PlantClock(hours.Counted(calendar))
                .OpenBetween(axis.Origin, settled + (22 * DaySpan.Day))
                .Select(span => new Period(
                    (long)Math.Ceiling(axis.TicksAt(span.Open)),
                    (long)Math.Floor(axis.TicksAt(span.Close))
                ))
        );

    private BreakPeriod[] Find(Timetable hours)
    {
        long settled = Settled(hours);
        (long first, long week) = Cycle(settled);
        return Repeating([.. Periods.Outside(Open(hours, settled), 0, first + (3 * week))], first, week);
    }

    /// <summary>Closed spans as breaks. From <paramref name="first"/> on, three weeks of them are alike.</summary>
    public static BreakPeriod[] Repeating(List<Period> closed, long first, long week)
    {
        long limit = first + (3 * week);

        // A night that is closed on every day of the week is one break, and not five.
        long day = week / 7;
        bool IsDaily(Period span) =>
            week % 7 == 0
            && span.End - span.Start < day
            && Enumerable.Range(1, 6).All(k => Covers(closed, Later(span, k * day)));
        BreakPeriod[] repeating =
        [
            .. closed
                .Where(span => span.Start > first && span.Start <= first + week)
                .Select(span => ReachingBack(closed, span, IsDaily(span) ? day : week))
                .Distinct(),
        ];
        List<Period> covered = Periods.Merged(
            repeating.SelectMany(gap => Periods.Occurrences(gap.Start, gap.End, gap.Every, 0, limit))
        );
        IEnumerable<BreakPeriod> once = closed
            .Where(span => span.Start <= first && !Covers(covered, span))
            .Select(span => new BreakPeriod(span.Start, span.End));
        return [.. repeating.OrderBy(gap => gap.Start), .. once];
    }

    // An instant from which every week is like the next.
    private long Settled(Timetable hours)
    {
        int start = DateOnly.FromDateTime(calendar.Start).DayNumber;
        IEnumerable<DateOnly> counted = calendar
            .Shifts.Select(shift => shift.Date)
            .OfType<DateOnly>()
            .Concat(calendar.Holidays);
        int last = hours
            .Dates.Concat(counted.Select(date => date.DayNumber))
            .Where(date => date < start + MostDays)
            .Append(start)
            .Max();
        long settled = axis.InstantOf(DateOnly.FromDayNumber(last).ToDateTime(default));
        if (calendar.ClockChangesUntil is { } until && axis.Zone is { } zone)
        {
            long end = Math.Max(axis.Origin, axis.InstantOf(until.ToDateTime(default)));
            settled = zone.Changes(axis.Origin, end).Append(settled).Max();
        }

        return settled + (DaysOfSpill * DaySpan.Day);
    }
}
