namespace Punctual.Formats;

/// <summary>The hours of one calendar: a week that repeats without end, and the dates that differ from it.</summary>
/// <param name="week">By <see cref="DayOfWeek"/>. Null for round the clock.</param>
/// <param name="dates">By <see cref="DateOnly.DayNumber"/>.</param>
internal sealed class Timetable(DaySpan[][]? week, Dictionary<int, DaySpan[]> dates)
{
    private const int Week = 7 * DaySpan.Day;

    private static readonly int[] FromMonday = [1, 2, 3, 4, 5, 6, 0];

    public IEnumerable<int> Dates => dates.Keys;

    /// <summary>Where each shift stands in the tables. A problem lists its shifts in that order.</summary>
    public Dictionary<(int Day, DaySpan Span), int> Places { get; } = [];

    public bool HasWeek => week is not null;

    /// <summary>The seconds of work in a usual week.</summary>
    public long WeekLength { get; } = week is null ? Week : Worked(week, FromMonday);

    /// <summary>
    /// The seconds of work in an average working day from Monday to Friday. A shift at the weekend changes nothing,
    /// unless only weekends are worked.
    /// </summary>
    public decimal DayLength
    {
        get
        {
            int[] worked = Array.FindAll(FromMonday, day => On(day).Length > 0);
            int[] days = worked.Any(day => day is >= 1 and <= 5)
                ? Array.FindAll(worked, day => day is >= 1 and <= 5)
                : worked;
            return week is null
                ? DaySpan.Day
                : Math.Max(1, Math.Round((decimal)Worked(week, days) / Math.Max(1, days.Length)));
        }
    }

    public bool WorksAllWeek => WeekLength == Week;

    /// <summary>Whether it never closes, not even on a holiday.</summary>
    public bool IsNonstop => WorksAllWeek && dates.All(date => date.Value.SequenceEqual(Usual(date.Key)));

    public bool HasSeconds =>
        (week ?? []).Concat(dates.Values).Any(day => day.Any(span => span.From % 60 != 0 || span.To % 60 != 0));

    /// <summary>The hours in which any of them works.</summary>
    public static Timetable Union(Timetable[] all)
    {
        DaySpan[] On(int day) => [.. all.SelectMany(one => one.On(day)).Distinct()];
        DaySpan[][]? week = all.All(one => one.HasWeek) ? [.. Enumerable.Range(0, 7).Select(On)] : null;
        return new(week, all.SelectMany(one => one.Dates).Distinct().ToDictionary(date => date, On));
    }

    /// <summary>The hours of a weekday or of a date.</summary>
    public DaySpan[] On(int day) => dates.GetValueOrDefault(day) ?? Usual(day);

    /// <summary>The same calendar, with ticks that count these hours.</summary>
    public PlantCalendar Counted(PlantCalendar calendar)
    {
        int[] days = [.. week is null ? [] : FromMonday, .. dates.Keys.Order()];
        IEnumerable<WorkShift> shifts = days.SelectMany(day => On(day).Select(span => (Day: day, Span: span)))
            .OrderBy(shift => Places.GetValueOrDefault(shift, int.MaxValue))
            .Select(shift =>
                shift.Day < 7 ? shift.Span.On((DayOfWeek)shift.Day) : shift.Span.On(DateOnly.FromDayNumber(shift.Day))
            );
        return calendar with
        {
            Shifts = [.. shifts],
            Holidays = [.. days.Where(day => day >= 7 && On(day).Length == 0).Select(DateOnly.FromDayNumber)],
        };
    }

    // Shifts may overlap, also from Sunday night into Monday.
    private static long Worked(DaySpan[][] week, int[] days)
    {
        IEnumerable<DaySpan> spans = days.SelectMany(day => week[day].Select(span => span.Later(day)));
        List<Period> merged = Periods.Merged(
            spans.SelectMany(span => (Period[])[new(span.From, span.To), new(span.From - Week, span.To - Week)])
        );
        return merged.Sum(span => Math.Max(0, Math.Min(Week, span.End) - Math.Max(0, span.Start)));
    }

    private DaySpan[] Usual(int day) =>
        week?[day < 7 ? day : (int)DateOnly.FromDayNumber(day).DayOfWeek] ?? [DaySpan.WholeDay];
}
