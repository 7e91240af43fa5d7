using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>
/// How long a day or a week is in a cell. For work it is a working day of the row's machine. For a wait or a rate it is
/// a day of the time that ticks count. A cell or a heading that asks for the other kind of day is refused.
/// </summary>
internal sealed partial class DayLengths(MachineHours hours, Timetable counted, Workplaces machines, Reading reading)
{
    public decimal Seconds(Table table, Row row, Field field, TimeUnit unit)
    {
        if (
            table.Role == Role.Downtime
            || field == Field.Wait
            || field == Field.MaxWait
            || field == Field.Buffer
            || field.Content == Content.Rate
        )
        {
            CheckCounted(table, row, field);
            return reading.Seconds(unit);
        }

        if (unit < TimeUnit.Day)
            return reading.Seconds(unit);
        string[] named = machines.Named(table, row) is [_, ..] some ? some : [.. machines.Machines];
        decimal Length(string machine) =>
            unit == TimeUnit.Day ? hours.Of(machine).DayLength : hours.Of(machine).WeekLength;
        if (named is not [var first, ..])
            return reading.Seconds(unit);

        string name = Reading.Name(unit);
        if (Array.Find(named, machine => Length(machine) != Length(first)) is { } other)
        {
            string lengths =
                $"{CalendarTables.Hours(Length(first))} on '{first}' "
                + $"and {CalendarTables.Hours(Length(other))} on '{other}'";
            table.Fault(row, field, $"a {name} has {lengths}; write hours, or give each machine a row");
        }

        bool? isWorking = SaysWorking(table, row, field);
        if (isWorking == false && Array.Find(named, machine => !hours.Of(machine).WorksAllWeek) is { } closing)
            table.Fault(row, field, $"for clock time, give '{closing}' a calendar that works round the clock");
        if (
            isWorking == true
            && hours.AreNamed
            && Array.Find(named, machine => hours.Of(machine).WorksAllWeek) is { } open
        )
        {
            table.Fault(row, field, $"'{open}' works round the clock; give it a calendar of its working days");
        }

        string place = hours.AreNamed ? $"on {Reading.List(named)}, " : "";
        reading.Note($"{place}a {name} counts as {CalendarTables.Hours(Length(first))} of working time");
        return Length(first);
    }

    // Null if neither the cell, its unit nor its heading says.
    private static bool? SaysWorking(Table table, Row row, Field field)
    {
        Column column = table.Columns[field];
        foreach (
            string text in (ReadOnlySpan<string>)
                [row[column.Index].Text, row[column.Companion].Text, column.Header.Text]
        )
        {
            if (Qualifier().Match(text) is { Success: true } match)
                return match.Groups["working"].Success;
        }

        return null;
    }

    [GeneratedRegex(
        @"(?<!\p{L})(?:(?<working>work(?:ing)?|business|arbeits|werk)|calendar|clock|kalender)"
            + @"[\s_-]*(?:day|week|hour|tag|stunde)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Qualifier();

    private void CheckCounted(Table table, Row row, Field field)
    {
        bool? isWorking = SaysWorking(table, row, field);
        string setting = TableSettings.Flag(CalendarTables.CostsCountKey);
        if (isWorking == false && !counted.WorksAllWeek)
        {
            table.Fault(
                table.Heading,
                field,
                $"this is in clock time, and waits and rates count working time; {setting} clock changes that"
            );
        }
        else if (isWorking == true && counted.WorksAllWeek && (hours.AreNamed || !hours.Plant.WorksAllWeek))
        {
            string cure =
                field == Field.Wait ? "make it a step at an unlimited place with a calendar" : $"{setting} sets that";
            table.Fault(table.Heading, field, $"this is in working time, and waits and rates count clock time; {cure}");
        }
    }
}
