namespace Punctual;

/// <summary>Hours of work that begin on one day. If <see cref="To"/> is not after <see cref="From"/>, they end on the next.</summary>
public sealed record WorkShift
{
    /// <summary>A shift in every week.</summary>
    public WorkShift(DayOfWeek day, TimeOnly from, TimeOnly to) => (Day, From, To) = (day, from, to);

    /// <summary>A shift on one date. A date with shifts of its own has none of the weekly ones.</summary>
    public WorkShift(DateOnly date, TimeOnly from, TimeOnly to) =>
        (Date, Day, From, To) = (date, date.DayOfWeek, from, to);

    /// <summary>The day of the week on which it begins.</summary>
    public DayOfWeek Day { get; }

    /// <summary>Its one date, or null if it comes every week.</summary>
    public DateOnly? Date { get; }

    /// <summary>When it begins, on the plant's clocks.</summary>
    public TimeOnly From { get; }

    /// <summary>When it ends.</summary>
    public TimeOnly To { get; }
}

/// <summary>What dates a problem's ticks stand for. Ticks count working time only, so work pauses while the plant is closed.</summary>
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
