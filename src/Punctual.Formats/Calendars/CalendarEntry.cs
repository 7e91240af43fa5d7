namespace Punctual.Formats;

/// <summary>What a row of a calendar does to a day.</summary>
internal enum Effect
{
    /// <summary>These are hours of the day.</summary>
    Works,

    /// <summary>These hours come on top of the usual ones.</summary>
    Overtime,

    /// <summary>The day is worked, at hours that the row does not give.</summary>
    WorksAsUsual,

    /// <summary>These hours are not worked.</summary>
    ClosedHours,

    ClosedDay,
}

/// <summary>What one row says of one day.</summary>
/// <param name="Source">The row.</param>
/// <param name="Day">A <see cref="DayOfWeek"/>, or a <see cref="DateOnly.DayNumber"/>.</param>
/// <param name="Effect">What it does.</param>
/// <param name="Span">The hours that it does that to.</param>
/// <param name="Width">How many days the row names. The fewer, the more specific it is.</param>
internal sealed record CalendarEntry(TableRow Source, int Day, Effect Effect, DaySpan Span, int Width)
{
    public bool IsDated => Day >= 7;

    /// <summary>The row for all is 0, that of a calendar 1, and that of a machine 2.</summary>
    public int Level { get; init; }

    public int Weekday => IsDated ? (int)DateOnly.FromDayNumber(Day).DayOfWeek : Day;

    public string DayName =>
        IsDated ? FormattableString.Invariant($"{DateOnly.FromDayNumber(Day):yyyy-MM-dd}") : $"{(DayOfWeek)Day}";

    /// <summary>A day so many after another, of the week or of the calendar.</summary>
    public static int After(int day, int days) => day >= 7 ? day + days : (day + days + 7) % 7;
}

/// <summary>A row of a calendar.</summary>
/// <param name="Source">Its own cells.</param>
/// <param name="Owner">The row whose cells name its calendars and machines: itself, or one above it.</param>
/// <param name="Entries">What it says.</param>
internal sealed record CalendarRow(TableRow Source, TableRow Owner, CalendarEntry[] Entries);
