namespace Punctual.Formats;

/// <summary>Converts between a calendar's ticks and the dates on the plant's clocks, up to 400 years from its start. It is safe to share between threads.</summary>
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
    /// <exception cref="ArgumentException">The time zone is unknown, or the start does not lie in the years 1000 to 9000.</exception>
    public PlantClock(PlantCalendar calendar)
    {
        ArgumentNullException.ThrowIfNull(calendar);
        if (calendar.Start.Year is < 1000 or > 9000)
            throw new ArgumentException("the calendar must start in the years 1000 to 9000");
        (this.calendar, holidays) = (calendar, [.. calendar.Holidays]);
        Zone = calendar.TimeZone is { } name
            ? Zone.Find(name) ?? throw new ArgumentException(Zone.Unknown(name))
            : null;
        weekly = calendar.Shifts.Where(shift => shift.Date is null).ToLookup(shift => shift.Day);
        dated = calendar.Shifts.Where(shift => shift.Date is not null).ToLookup(shift => shift.Date!.Value);
        origin = InstantOf(calendar.Start);
        hours = Lay(64);
    }

    internal Zone? Zone { get; }

    /// <summary>When work that starts at this tick starts. At a closing time, that is the next opening.</summary>
    /// <exception cref="OverflowException">The tick is more than 400 years away.</exception>
    public DateTime StartOf(long tick) => Local(Instant(tick, isEnd: false));

    /// <summary>When work that ends at this tick ends. At an opening time, that is the last closing.</summary>
    /// <exception cref="OverflowException">The tick is more than 400 years away.</exception>
    public DateTime EndOf(long tick) => Local(Instant(tick, isEnd: true));

    /// <summary>The whole ticks of working time from the calendar's start to a moment. Before the start they are negative.</summary>
    /// <exception cref="OverflowException">The moment is more than 400 years away.</exception>
    public long TickAt(DateTime moment) => (long)Math.Floor(TicksAt(InstantOf(moment)));

    // An instant is a number of seconds since the year 1, in UTC if there is a zone.
    internal long InstantOf(DateTime local, TimeSpan? offset = null) =>
        Zone is not null && offset is null
            ? Zone.InstantOf(local)
            : (local.Ticks / TimeSpan.TicksPerSecond) - (Zone is null ? 0 : (long)offset!.Value.TotalSeconds);

    internal DateTime Local(long instant) => new((instant + (Zone?.OffsetAt(instant) ?? 0)) * TimeSpan.TicksPerSecond);

    internal TimeSpan? OffsetAt(long instant) => Zone is null ? null : TimeSpan.FromSeconds(Zone.OffsetAt(instant));

    /// <summary>The end of the last shift that begins on a date, or else its midnight.</summary>
    internal long EndOfDay(DateOnly date) =>
        Shifts(date).Select(shift => shift.Close).DefaultIfEmpty(InstantOf(date.AddDays(1).ToDateTime(default))).Max();

    internal decimal TicksAt(long instant)
    {
        Hours known = Cover(hours => Math.Abs(instant - origin) < (hours.Days - 3L) * Day);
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
    internal IEnumerable<(long Open, long Close)> OpenHours(long fromTick, long toTick)
    {
        (long first, long last) = (Instant(fromTick, isEnd: false), Instant(toTick, isEnd: true));
        Hours known = hours;
        return known
            .Opens.Select(
                (open, k) =>
                    (Open: Math.Max(first, open), Close: Math.Min(last, open + known.Before[k + 1] - known.Before[k]))
            )
            .Where(span => span.Open < span.Close);
    }

    private IEnumerable<(long Open, long Close)> Shifts(DateOnly date) =>
        from shift in dated.Contains(date) ? dated[date]
        : holidays.Contains(date) ? []
        : weekly.Count > 0 ? weekly[date.DayOfWeek]
        : [new(date, default, default)]
        select (
            InstantOf(date.ToDateTime(shift.From)),
            InstantOf(date.AddDays(shift.To > shift.From ? 0 : 1).ToDateTime(shift.To))
        );

    private Hours Cover(Predicate<Hours> isEnough)
    {
        Hours known = hours;
        while (!isEnough(known))
            hours = known =
                known.Days < MostDays
                    ? Lay(Math.Min(MostDays, 4 * known.Days))
                    : throw new OverflowException("a time lies more than 400 years from the plan's start");
        return known;
    }

    private Hours Lay(int days)
    {
        (List<long> opens, List<long> before, long closed) = ([], [0], long.MinValue);
        DateOnly start = DateOnly.FromDateTime(calendar.Start);
        foreach (
            (long open, long close) in Enumerable
                .Range(-days, 2 * days)
                .SelectMany(day => Shifts(start.AddDays(day)).Order())
        )
        {
            if (close <= Math.Max(open, closed))
                continue;
            if (open > closed)
            {
                opens.Add(closed = open);
                before.Add(before[^1]);
            }

            (before[^1], closed) = (before[^1] + close - closed, close);
        }

        return new(days, [.. opens], [.. before]);
    }

    // The spans of work within so many days of the start: when each opens, and the seconds of work before it and after the last.
    private sealed record Hours(int Days, long[] Opens, long[] Before)
    {
        public long WorkUpTo(long instant) =>
            (Array.BinarySearch(Opens, instant) is var k && k >= 0 ? k : ~k - 1) is var span and >= 0
                ? Math.Min(Before[span + 1], Before[span] + instant - Opens[span])
                : 0;
    }
}
