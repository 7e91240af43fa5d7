namespace Punctual.Formats;

/// <summary>Shifts by weekday or by date, and holidays.</summary>
internal sealed class CalendarTables
{
    private const int LongestRange = 3660;

    private static readonly string[] Closed =
    [
        "closed",
        "off",
        "holiday",
        "free",
        "no",
        "geschlossen",
        "frei",
        "feiertag",
        "ferme",
        "cerrado",
    ];

    private readonly Reading reading;
    private readonly List<WorkShift> shifts = [];
    private readonly SortedSet<DateOnly> holidays = [];

    public CalendarTables(Table[] tables, Reading reading)
    {
        this.reading = reading;
        WrittenOffsets.SettleZone(reading);
        bool hasWeekdays = false;
        foreach (Table table in tables)
        {
            // A row without days goes on from the one above, as under a merged cell.
            Row? above = null;
            foreach (Row row in table.Rows)
            {
                above = table.CellOf(row, Field.Date).IsBlank && table.CellOf(row, Field.Days).IsBlank ? above : row;
                hasWeekdays |= Read(table, row, above ?? row);
            }
        }

        if (hasWeekdays && shifts.Count == 0)
            reading.Add(tables[0].Sheet.Fault("the plant is never open"));
        if (shifts.Count > 0 && shifts.TrueForAll(shift => shift.Date is not null))
            RepeatLastWeek();
        if (shifts.FindAll(shift => shift.Date is null) is { Count: > 0 } weekly)
        {
            var monday = new DateTime(2001, 1, 1);
            long week = new PlantClock(new(monday) { Shifts = weekly, TickSeconds = 1 }).TickAt(monday.AddDays(7));
            reading.WorkingSeconds = (Math.Round((decimal)week / weekly.DistinctBy(shift => shift.Day).Count()), week);
        }
    }

    public PlantCalendar From(DateTime start) =>
        new(start)
        {
            TimeZone = reading.Settings.TimeZone,
            Shifts = [.. shifts.Distinct()],
            Holidays = [.. holidays],
        };

    private static TimeOnly Clock(TimeSpan time) => TimeOnly.FromTimeSpan(time.Days == 1 ? default : time);

    private static DateOnly[] Between(Table table, Row row, Field field, WrittenDate? first, WrittenDate? last)
    {
        if (first is null || last is null)
            return [];
        int count = 1 + (last.Value.Local.Date - first.Value.Local.Date).Days;
        if (count is < 1 or > LongestRange)
            table.Fault(
                row,
                field,
                count < 1 ? "the range ends before it starts" : "the range is longer than ten years"
            );
        return count is < 1 or > LongestRange
            ? []
            : [.. Enumerable.Range(0, count).Select(DateOnly.FromDateTime(first.Value.Local).AddDays)];
    }

    // Null if the plant is closed, or a cell is bad.
    private static (TimeOnly From, TimeOnly To)? Hours(Table table, Row row)
    {
        bool IsClosed(Field field) => table.Optional(row, field) is not { } text || Closed.Contains(Header.Plain(text));
        if (IsClosed(Field.From) && IsClosed(Field.To))
            return null;
        Cell[] cells =
            table.CellOf(row, Field.To).IsBlank
            && table.CellOf(row, Field.From).Trimmed.Split(['-', '–'], StringSplitOptions.TrimEntries)
                is [var open, var close]
                ? [new(open), new(close)]
                : [table.CellOf(row, Field.From), table.CellOf(row, Field.To)];
        TimeSpan?[] times =
        [
            Table.TimeOfDay(cells[0]),
            cells[1].Trimmed is "1" && IsFraction(cells[0]) ? TimeSpan.FromDays(1) : Table.TimeOfDay(cells[1]),
        ];
        foreach (int k in Enumerable.Range(0, 2).Where(k => times[k] is null))
            table.Fault(
                row,
                k == 0 ? Field.From : Field.To,
                $"expected a time of day such as 07:30, or 'closed', but found '{cells[k].Trimmed}'"
            );
        if (times is not [{ } from, { } to])
            return null;
        if (from == to)
            table.Fault(
                row,
                Field.To,
                "the shift ends when it starts; write 00:00 to 24:00 for a whole day, or 'closed'"
            );
        return (Clock(from), Clock(to));

        static bool IsFraction(Cell cell) =>
            NumberText.Readings(cell.Trimmed) is var (byPoint, byComma) && (byPoint < 1 || byComma < 1);
    }

    // Returns whether the row is about days of the week.
    private bool Read(Table table, Row row, Row days)
    {
        if (
            table.CellOf(row, Field.From) is var from
            && Table.TimeOfDay(from) is null
            && DateText.Readings(from.Trimmed).Length > 0
        )
        {
            ReadSpan(table, row);
            return false;
        }

        // "Holiday" may head the dates or their names.
        Field field =
            table.CellOf(days, Field.Date).IsBlank
            || (DateText.Readings(table.CellOf(days, Field.Days).Trimmed).Length > 0)
                ? Field.Days
                : Field.Date;
        string? text = table.Text(days, field);
        if (text is null && (table.Has(Field.Days) || table.Has(Field.Date)))
            return table.Require(row, Field.Days, Field.Date);
        if (text is null)
            reading.Note($"{table.Sheet.Title} names no days, so its shifts run from Monday to Friday");

        (TimeOnly From, TimeOnly To)? hours = Hours(table, row);
        if (DayNames.DaysOfWeek(text ?? "Mon-Fri") is { } weekdays)
        {
            shifts.AddRange(hours is var (open, close) ? weekdays.Select(day => new WorkShift(day, open, close)) : []);
            return true;
        }

        WrittenDate? Day(string part) =>
            NumberText.Readings(part).ByPoint is >= DateText.FirstSerial and < DateText.LastSerial and var serial
                ? new(DateText.FromSerial(serial))
                : table.Date(days, field, part);
        if (!text!.Any(char.IsAsciiDigit))
            table.Fault(days, field, $"expected days such as Mon-Fri, or a date, but found '{text}'");
        else
            Add(Between(table, days, field, Day(DateText.Range(text!)[0]), Day(DateText.Range(text!)[^1])), hours);
        return false;
    }

    // Two dates are a range of holidays, and two moments a shift.
    private void ReadSpan(Table table, Row row)
    {
        WrittenDate? from = table.Moment(row, Field.From)?.Date,
            to = table.CellOf(row, Field.To).IsBlank ? from : table.Moment(row, Field.To)?.Date;
        bool isHolidays = Header.Words(Header.Plain(table.Sheet.Name)).Any(word => word is "holidays" or "feiertage");
        if (from is not { } open || to is not { } close)
            return;
        if (!open.HasTime && !close.HasTime && isHolidays)
            Add(Between(table, row, Field.To, from, to), null);
        else if (
            !isHolidays
            && close.Local > open.Local
            && (close.Local - open.Local).TotalDays <= 1
            && (open.HasTime || close.HasTime)
        )
            Add(
                [DateOnly.FromDateTime(open.Local)],
                (TimeOnly.FromDateTime(open.Local), TimeOnly.FromDateTime(close.Local))
            );
        else
            table.Fault(
                row,
                Field.To,
                "this is neither a shift of up to 24 hours nor whole days in a table named Holidays"
            );
    }

    private void Add(DateOnly[] dates, (TimeOnly From, TimeOnly To)? hours)
    {
        if (hours is var (from, to))
            shifts.AddRange(dates.Select(date => new WorkShift(date, from, to)));
        else
            holidays.UnionWith(dates);
    }

    private void RepeatLastWeek()
    {
        HashSet<DateOnly> dates = [.. shifts.Select(shift => shift.Date!.Value)];
        (DateOnly first, DateOnly last) = (dates.Min(), dates.Max());
        holidays.UnionWith(
            Enumerable
                .Range(0, last.DayNumber - first.DayNumber)
                .Select(first.AddDays)
                .Where(date => !dates.Contains(date))
        );
        shifts.AddRange([
            .. shifts
                .Where(shift => shift.Date > last.AddDays(-7))
                .Select(shift => new WorkShift(shift.Day, shift.From, shift.To)),
        ]);
        reading.Note(
            $"the calendar runs from {first:yyyy-MM-dd} to {last:yyyy-MM-dd}; outside it, its last week repeats"
        );
    }
}
