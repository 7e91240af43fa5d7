using System.Globalization;
using System.Text.Json;

namespace Punctual.Formats;

/// <summary>What ticks stand for: the keys <c>calendar</c> and <c>ticksPerUnit</c>.</summary>
internal static class CalendarJson
{
    private static readonly string[] Keys =
    [
        "start",
        "tickSeconds",
        "timeZone",
        "clockChangesUntil",
        "shifts",
        "holidays",
    ];
    private static readonly string[] ShiftKeys = ["day", "date", "from", "to", "nextDay"];
    private static readonly string[] MomentPatterns =
    [
        "yyyy-MM-dd'T'HH:mm:ss",
        "yyyy-MM-dd'T'HH:mm",
        "yyyy-MM-dd HH:mm:ss",
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-dd",
    ];

    public static int ReadScale(JsonFields root) =>
        root.Whole("ticksPerUnit") switch
        {
            null or 1 => 1,
            _ when root.Has("calendar") => throw root.Fault(
                "ticksPerUnit",
                "with a calendar, its 'tickSeconds' gives the length of a tick"
            ),
            >= 1 and <= 1_000_000 and var ticks => (int)ticks,
            _ => throw root.Fault("ticksPerUnit", "'ticksPerUnit' must be from 1 to 1,000,000"),
        };

    public static PlantCalendar? Read(JsonFields root)
    {
        if (root.Object("calendar", Keys) is not { } fields)
            return null;
        return new(Moment(fields, "start", fields.Text("start") ?? throw fields.Missing("start")))
        {
            TickSeconds = (fields.Whole("tickSeconds") ?? 60) is >= 1 and <= 86_400 and var seconds
                ? (int)seconds
                : throw fields.Fault("tickSeconds", "'tickSeconds' must be from 1 to 86,400"),
            TimeZone = fields.Text("timeZone") is not { } name
                ? null
                : Zone.Find(name)?.Id ?? throw fields.Fault("timeZone", Zone.Unknown(name)),
            ClockChangesUntil = fields.Text("clockChangesUntil") is { } last
                ? Date(fields, "clockChangesUntil", last)
                : null,
            Shifts = [.. fields.List("shifts", ShiftKeys).Select(ReadShift)],
            Holidays = [.. fields.Texts("holidays").Select((text, k) => Date(fields, $"holidays[{k}]", text))],
        };
    }

    public static void Write(Utf8JsonWriter writer, PlantCalendar? calendar, int? ticksPerUnit)
    {
        if (calendar is null)
        {
            writer.WriteIfAny("ticksPerUnit", ticksPerUnit);
            return;
        }

        writer.WriteStartObject("calendar");
        writer.WriteString("start", calendar.Start.ToString(MomentPatterns[0], CultureInfo.InvariantCulture));
        writer.WriteNumber("tickSeconds", calendar.TickSeconds);
        writer.WriteIfAny("timeZone", calendar.TimeZone);
        writer.WriteIfAny("clockChangesUntil", calendar.ClockChangesUntil is { } last ? Text(last) : null);
        writer.WriteUnlessEmpty("shifts", calendar.Shifts, static (writer, shift) =>
        {
            writer.WriteString(
                shift.Date is null ? "day" : "date",
                shift.Date is { } date ? Text(date) : shift.Day.ToString().ToLowerInvariant()
            );
            writer.WriteString("from", Text(shift.From));
            writer.WriteString("to", Text(shift.To));
            if (shift.IsNextDay)
                writer.WriteBoolean("nextDay", true);
        });
        writer.WriteUnlessEmpty("holidays", [.. calendar.Holidays.Select(Text)]);
        writer.WriteEndObject();
    }

    private static string Text(DateOnly date) => date.ToString(MomentPatterns[^1], CultureInfo.InvariantCulture);

    private static string Text(TimeOnly time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    private static DateTime Moment(JsonFields fields, string key, string text) =>
        DateTime.TryParseExact(
            text,
            MomentPatterns,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime moment
        ) && moment.Year is >= 1000 and <= 9000
            ? moment
            : throw fields.Fault(
                key,
                $"expected a date such as 2027-03-22 or 2027-03-22T07:00, with no offset, but found '{text}'"
            );

    private static DateOnly Date(JsonFields fields, string key, string text) =>
        Moment(fields, key, text) is { TimeOfDay.Ticks: 0 } midnight
            ? DateOnly.FromDateTime(midnight)
            : throw fields.Fault(key, $"expected a date with no time, but found '{text}'");

    private static WorkShift ReadShift(JsonFields fields)
    {
        TimeOnly Time(string key) =>
            DateText.TimeOfDay(fields.Text(key) ?? throw fields.Missing(key)) is { } time
                ? TimeOnly.MinValue.Add(time)
                : throw fields.Fault(key, $"expected a time of day such as 07:30, but found '{fields.Text(key)}'");
        WorkShift shift = (fields.Text("day"), fields.Text("date")) switch
        {
            (null, { } date) => new(Date(fields, "date", date), Time("from"), Time("to")),
            ({ } day, null) => new(
                DayNames.DaysOfWeek(day) is [var one]
                    ? one
                    : throw fields.Fault("day", $"expected one day such as monday, but found '{day}'"),
                Time("from"),
                Time("to")
            ),
            _ => throw fields.Fault("day", "a shift needs either 'day' or 'date'"),
        };
        return shift with { IsNextDay = fields.Flag("nextDay") };
    }
}
