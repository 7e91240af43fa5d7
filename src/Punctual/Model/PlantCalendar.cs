namespace Punctual;

/// <summary>
/// Hours of work that belong to one day. If <see cref="To"/> is not after <see cref="From"/>, they pass midnight.
/// </summary>
public sealed record WorkShift
{
    /// <summary>A shift in every week.</summary>
    public WorkShift(DayOfWeek day, TimeOnly from, TimeOnly to)
    {
        Day = day;
        From = from;
        To = to;
    }

    /// <summary>A shift on one date. A date with shifts of its own has none of the weekly ones.</summary>
    public WorkShift(DateOnly date, TimeOnly from, TimeOnly to)
        : this(date.DayOfWeek, from, to) => Date = date;

    /// <summary>The day of the week that it belongs to.</summary>
    public DayOfWeek Day { get; }

    /// <summary>Its one date, or null if it comes every week.</summary>
    public DateOnly? Date { get; }

    /// <summary>When it begins, on the plant's clocks.</summary>
    public TimeOnly From { get; }

    /// <summary>When it ends.</summary>
    public TimeOnly To { get; }

    /// <summary>Whether it begins after its day's midnight, as the rest of a night shift does after a break.</summary>
    public bool IsNextDay { get; init; }
}

/// <summary>
/// What dates a problem's ticks stand for. With shifts or holidays, ticks count working time only. Without, they count
/// clock time, and closed hours are the breaks of machines.
/// </summary>
/// <param name="Start">The moment of tick 0, on the plant's clocks.</param>
public sealed record PlantCalendar(DateTime Start)
{
    /// <summary>The length of a tick, from 1 to 86,400. By default, a minute.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is outside that range.</exception>
    public int TickSeconds
    {
        get;
        init =>
            field = value is >= 1 and <= 86_400 ? value : throw new ArgumentOutOfRangeException(nameof(TickSeconds));
    } = 60;

    /// <summary>An IANA name such as <c>Europe/Berlin</c>. Without one, the clocks never change.</summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// From this date on the clocks change no more, so that breaks which repeat keep their times of day.
    /// </summary>
    public DateOnly? ClockChangesUntil { get; init; }

    /// <summary>Without weekly shifts, the plant works round the clock.</summary>
    public IReadOnlyList<WorkShift> Shifts
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<WorkShift>(null);

    /// <summary>No weekly shift begins on these dates.</summary>
    public IReadOnlyList<DateOnly> Holidays
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<DateOnly>(null);
}
