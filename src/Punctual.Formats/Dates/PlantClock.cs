namespace Punctual.Formats;

/// <summary>
/// Converts between a calendar's ticks and the dates on the plant's clocks, up to 400 years from its start. It is safe
/// to share between threads.
/// </summary>
public sealed class PlantClock
{
    internal const int MostDays = 400 * 365;

    private const int Day = 86_400;

    private readonly PlantCalendar calendar;
    private readonly ILookup<DayOfWeek, WorkShift> weekly;
    private readonly ILookup<DateOnly, WorkShift> dated;
    private readonly HashSet<DateOnly> holidays;
    private readonly long origin;
    private Hours hours;

    /// <summary>Creates the clock of a calendar.</summary>
    /// <exception cref="ArgumentException">
    /// The time zone is unknown, or the start does not lie in the years 1000 to 9000.
    /// </exception>
    public PlantClock(PlantCalendar calendar)
    {
        ArgumentNullException.ThrowIfNull(calendar);
        if (calendar.Start.Year is < 1000 or > 9000)
            throw new ArgumentException("the calendar must start in the years 1000 to 9000");
        this.calendar = calendar;
        holidays = [.. calendar.Holidays];
        Zone = calendar.TimeZone is { } name
            ? Zone.Find(name)?.Until(calendar.ClockChangesUntil) ?? throw new ArgumentException(Zone.Unknown(name))
            : null;
        weekly = calendar.Shifts.Where(shift => shift.Date is null).ToLookup(shift => shift.Day);
        dated = calendar.Shifts.Where(shift => shift.Date is not null).ToLookup(shift => shift.Date!.Value);
        origin = InstantOf(calendar.Start);
        hours = Lay(64);
    }

    internal Zone? Zone { get; }

    /// <summary>The instant of the calendar's start.</summary>
    internal long Origin => origin;

    /// <summary>Whether ticks count clock time.</summary>
    internal bool CountsClock => calendar is { Shifts.Count: 0, Holidays.Count: 0 };

    /// <summary>When work that starts at this tick starts. At a closing time, that is the next opening.</summary>
    /// <exception cref="OverflowException">The tick is more than 400 years away.</exception>
    public DateTime StartOf(long tick) => Local(Instant(tick, isEnd: false));

    /// <summary>When work that ends at this tick ends. At an opening time, that is the last closing.</summary>
    /// <exception cref="OverflowException">The tick is more than 400 years away.</exception>
    public DateTime EndOf(long tick) => Local(Instant(tick, isEnd: true));

    /// <summary>The whole ticks from the calendar's start to a moment. Before the start they are negative.</summary>
    /// <exception cref="OverflowException">The moment is more than 400 years away.</exception>
    public long TickAt(DateTime moment) => (long)Math.Floor(TicksAt(InstantOf(moment)));

    // An instant is a number of seconds since the year 1, in UTC if there is a zone.
    internal long InstantOf(DateTime local, TimeSpan? offset = null) =>
        Zone?.InstantOf(local, offset) ?? local.Ticks / TimeSpan.TicksPerSecond;

    internal DateTime Local(long instant) => new((instant + (Zone?.OffsetAt(instant) ?? 0)) * TimeSpan.TicksPerSecond);

    internal TimeSpan? OffsetAt(long instant) => Zone is null ? null : TimeSpan.FromSeconds(Zone.OffsetAt(instant));

    /// <summary>The end of the last shift that begins on a date, or else its midnight.</summary>
    internal long EndOfDay(DateOnly date) =>
        Shifts(date).Select(shift => shift.Close).DefaultIfEmpty(InstantOf(date.AddDays(1).ToDateTime(default))).Max();

    internal decimal TicksAt(long instant)
    {
        Hours known = Cover(hours => hours.Reaches(instant - origin));
        return (decimal)(known.WorkUpTo(instant) - known.WorkUpTo(origin)) / calendar.TickSeconds;
    }

    internal long Instant(long tick, bool isEnd)
    {
        long work = checked(tick * calendar.TickSeconds);
        Hours known = Cover(hours =>
            hours.WorkUpTo(origin - ((hours.Days - 3L) * Day)) < hours.WorkUpTo(origin) + work
            && hours.WorkUpTo(origin) + work < hours.WorkUpTo(origin + ((hours.Days - 3L) * Day))
        );
        work += known.WorkUpTo(origin);
        int k = Array.BinarySearch(known.Before, work);
        k =
            k < 0 ? ~k - 1
            : isEnd && tick != 0 ? k - 1
            : k;
        return known.Opens[k] + work - known.Before[k];
    }

    /// <summary>The spans of work from one tick to another, as instants.</summary>
    internal IEnumerable<(long Open, long Close)> OpenHours(long fromTick, long toTick) =>
        OpenBetween(Instant(fromTick, isEnd: false), Instant(toTick, isEnd: true));

    /// <summary>The spans of work from one instant to another.</summary>
    internal IEnumerable<(long Open, long Close)> OpenBetween(long first, long last)
    {
        Hours known = Cover(hours => hours.Reaches(first - origin) && hours.Reaches(last - origin));
        return known
            .Opens.Select(
                (open, k) =>
                    (Open: Math.Max(first, open), Close: Math.Min(last, open + known.Before[k + 1] - known.Before[k]))
            )
            .Where(span => span.Open < span.Close);
    }

    private IEnumerable<(long Open, long Close)> Shifts(DateOnly date)
    {
        IEnumerable<WorkShift> shifts =
            dated.Contains(date) ? dated[date]
            : holidays.Contains(date) ? []
            : weekly.Count > 0 ? weekly[date.DayOfWeek]
            : [new(date, default, default)];
        foreach (WorkShift shift in shifts)
        {
            DateOnly first = date.AddDays(shift.IsNextDay ? 1 : 0);
            DateOnly last = first.AddDays(shift.To > shift.From ? 0 : 1);
            yield return (InstantOf(first.ToDateTime(shift.From)), InstantOf(last.ToDateTime(shift.To)));
        }
    }

    private Hours Cover(Predicate<Hours> isEnough)
    {
        Hours known = hours;
        while (!isEnough(known))
        {
            hours = known =
                known.Days < MostDays
                    ? Lay(Math.Min(MostDays, 4 * known.Days))
                    : throw new OverflowException("a time lies more than 400 years from the plan's start");
        }

        return known;
    }

    private Hours Lay(int days)
    {
        DateOnly start = DateOnly.FromDateTime(calendar.Start);
        IEnumerable<(long Open, long Close)> shifts = Enumerable
            .Range(-days, 2 * days)
            .Select(start.AddDays)
            .SelectMany(Shifts);
        List<Period> spans = Periods.Merged(shifts.Select(shift => new Period(shift.Open, shift.Close)));
        var before = new long[spans.Count + 1];
        for (int k = 0; k < spans.Count; k++)
            before[k + 1] = before[k] + spans[k].End - spans[k].Start;
        return new(days, [.. spans.Select(span => span.Start)], before);
    }

    // The spans of work within so many days of the start: when each opens, and the seconds of work before each and
    // after the last.
    private sealed record Hours(int Days, long[] Opens, long[] Before)
    {
        public bool Reaches(long secondsFromStart) => Math.Abs(secondsFromStart) < (Days - 3L) * Day;

        public long WorkUpTo(long instant) =>
            (Array.BinarySearch(Opens, instant) is var k && k >= 0 ? k : ~k - 1) is var span and >= 0
                ? Math.Min(Before[span + 1], Before[span] + instant - Opens[span])
                : 0;
    }
}
