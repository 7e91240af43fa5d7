using System.Globalization;

namespace Punctual.Server;

/// <summary>
/// Times in requests and in stored changes: a date on the plant's clocks, or a number if it has none.
/// </summary>
internal static class Moments
{
    private const decimal Largest = 1e12m;

    /// <summary>The first tick at or after a time. A date alone is the start of that day.</summary>
    public static long Tick(Problem problem, string text, string what)
    {
        if (problem.Calendar is not { } calendar)
            return (long)Math.Ceiling(Number(text, what) * problem.TicksPerUnit);
        var clock = new PlantClock(calendar);
        return (long)Math.Ceiling(clock.TicksAt(clock.InstantOf(Date(text, what).Local)));
    }

    /// <summary>The last tick at or before a time. A date alone is the end of that day.</summary>
    public static long EndTick(Problem problem, string text, string what)
    {
        if (problem.Calendar is not { } calendar)
            return (long)Math.Floor(Number(text, what) * problem.TicksPerUnit);
        var clock = new PlantClock(calendar);
        WrittenDate date = Date(text, what);
        long instant = IsWholeDay(date)
            ? clock.EndOfDay(DateOnly.FromDateTime(date.Local))
            : clock.InstantOf(date.Local);
        return (long)Math.Floor(clock.TicksAt(instant));
    }

    /// <summary>
    /// As a table must hold it to mean the same. There, an end at 00:00 would be the end of that day.
    /// </summary>
    public static object Cell(Problem problem, string text, bool isEnd)
    {
        if (problem.Calendar is null)
            return Number(text, "a time");
        WrittenDate date = Date(text, "a time");
        return IsWholeDay(date) ? Day(date.Local)
            : isEnd && date.Local.TimeOfDay == default ? $"{Day(date.Local.AddDays(-1))} 24:00"
            : Text(date.Local);
    }

    public static WrittenDate Date(string text, string what) =>
        DateText.Only(text, DateStyle.Ymd) is { Offset: null } date
            ? date
            : throw RefusalException.Bad($"{what} must be a local time such as 2027-03-23 10:00; not '{text}'");

    public static string Text(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string StartText(Problem problem, long tick) =>
        problem.Calendar is { } calendar
            ? Text(WholeMinute(new PlantClock(calendar).StartOf(tick)))
            : Units(problem, tick);

    public static string EndText(Problem problem, long tick) =>
        problem.Calendar is { } calendar
            ? Text(WholeMinute(new PlantClock(calendar).EndOf(tick)))
            : Units(problem, tick);

    /// <summary>On the plant's clocks, or on this machine's if it names no time zone. Null without dates.</summary>
    public static string? WallClock(Problem problem) =>
        problem.Calendar is not { } calendar ? null
        : new PlantClock(calendar) is { Zone: not null } clock
            ? Text(clock.Local(clock.InstantOf(DateTime.UtcNow, TimeSpan.Zero)))
        : Text(DateTime.Now);

    private static DateTime WholeMinute(DateTime time) => time.AddSeconds((60 - time.Second) % 60);

    private static string Units(Problem problem, long tick) => PlanUnits.Text(new PlanUnits(problem).Length(tick));

    private static string Day(DateTime time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static bool IsWholeDay(WrittenDate date) => !date.HasTime && date.Shown == TimeShown.None;

    private static decimal Number(string text, string what) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number)
        && number < Largest
            ? number
            : throw RefusalException.Bad($"{what} must be a time such as 120, as the plant has no dates; not '{text}'");
}
