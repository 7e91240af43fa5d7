namespace Punctual.Formats;

/// <summary>Reads the rows of one calendar table: weekdays, dates or two moments, with hours or closed.</summary>
internal sealed class CalendarRows(Table table, Reading reading)
{
    private const int LongestRange = 3660;

    private readonly ShiftCells shifts = new(table);

    public List<CalendarRow> Read()
    {
        var rows = new List<CalendarRow>();
        Row? above = null;
        foreach (Row row in table.Rows)
        {
            // A row without days goes on from the one above, as under a merged cell.
            bool isSpan = IsMoment(table.CellOf(row, Field.From));
            if (above is null || isSpan || !AreBlank(row, Field.Date, Field.Days))
                above = row;
            Row owner = AreBlank(row, Field.Calendar, Field.Machine, Field.Centre) ? above : row;
            rows.Add(new(new(table, row), new(table, owner), [.. isSpan ? OfMoments(row) : OfDays(row, above)]));
        }

        return rows;
    }

    private static int DayOf(WrittenDate date) => DateOnly.FromDateTime(date.Local).DayNumber;

    private bool IsMoment(Cell cell) =>
        Table.TimeOfDay(cell) is null
        && (
            DateText.Readings(cell.Trimmed, reading.Settings.Dates).Length > 0
            || NumberText.Readings(cell.Trimmed).ByPoint is >= DateText.FirstSerial and < DateText.LastSerial
        );

    private bool AreBlank(Row row, params Field[] fields) => fields.All(field => table.CellOf(row, field).IsBlank);

    private IEnumerable<CalendarEntry> Entries(Row row, int[] days, Effect effect, DaySpan[] spans)
    {
        var source = new TableRow(table, row);
        return days.SelectMany(day =>
            spans
                .DefaultIfEmpty(DaySpan.WholeDay)
                .Select(span => new CalendarEntry(source, day, effect, span, days.Length))
        );
    }

    private IEnumerable<CalendarEntry> OfDays(Row row, Row named)
    {
        int[] days = Days(row, named);
        if (shifts.Hours(row) is not { } spans)
            return [];
        Effect effect = shifts.EffectOf(row, hasHours: spans.Length > 0);
        return Entries(row, days, effect, spans);
    }

    private int[] Days(Row row, Row named)
    {
        if (!table.Has(Field.Days) && !table.Has(Field.Date))
        {
            reading.Note($"{table.Title} names no days, so its shifts run from Monday to Friday");
            return [1, 2, 3, 4, 5];
        }

        // "Holiday" may head the dates or their names.
        string days = table.CellOf(named, Field.Days).Trimmed;
        Field field = AreBlank(named, Field.Date) || DateText.Readings(days).Length > 0 ? Field.Days : Field.Date;
        if (table.Text(named, field) is not { } text)
        {
            table.Require(row, Field.Days, Field.Date);
            return [];
        }

        if (DayNames.DaysOfWeek(text) is { } weekdays)
            return Array.ConvertAll(weekdays, day => (int)day);
        if (!text.Any(char.IsAsciiDigit))
        {
            table.Fault(named, field, $"expected days such as Mon-Fri, or a date, but found '{text}'");
            return [];
        }

        WrittenDate? Day(string part) =>
            NumberText.Readings(part).ByPoint is >= DateText.FirstSerial and < DateText.LastSerial and var serial
                ? new(DateText.FromSerial(serial))
                : table.Date(named, field, part);
        string[] ends = DateText.Range(text);
        return OnWeekdays(named, Between(named, field, Day(ends[0]), Day(ends[^1])));
    }

    // Weekdays beside a range of dates pick from it.
    private int[] OnWeekdays(Row row, int[] dates) =>
        dates.Length > 1 && DayNames.DaysOfWeek(table.CellOf(row, Field.Days).Trimmed) is { } weekdays
            ? Array.FindAll(dates, date => weekdays.Contains(DateOnly.FromDayNumber(date).DayOfWeek))
            : dates;

    private int[] Between(Row row, Field field, WrittenDate? first, WrittenDate? last)
    {
        if (first is not { } from || last is not { } to)
            return [];
        int count = 1 + DayOf(to) - DayOf(from);
        if (count is >= 1 and <= LongestRange)
            return [.. Enumerable.Range(DayOf(from), count)];
        table.Fault(row, field, count < 1 ? "the range ends before it starts" : "the range is longer than ten years");
        return [];
    }

    // Two dates are a range of whole days, and two moments a shift or a closure.
    private IEnumerable<CalendarEntry> OfMoments(Row row)
    {
        WrittenDate? from = table.Moment(row, Field.From)?.Date;
        WrittenDate? to = AreBlank(row, Field.To) ? from : table.Moment(row, Field.To)?.Date;
        if (from is not { } open || to is not { } close)
            return [];
        Effect effect =
            ShiftCells.IsHolidayTable(table) && !table.Has(Field.Worked)
                ? Effect.ClosedHours
                : shifts.EffectOf(row, true);
        if (!open.HasTime && !close.HasTime && effect == Effect.ClosedHours)
            return Entries(row, Between(row, Field.To, open, close), Effect.ClosedDay, []);
        TimeSpan length = close.Local - open.Local;
        if (
            length > TimeSpan.Zero
            && length.TotalDays <= 1
            && (open.HasTime || close.HasTime || table.Has(Field.Worked))
        )
        {
            DaySpan whole = DaySpan.Between(open.Local.TimeOfDay, close.Local.TimeOfDay);
            return Entries(row, [DayOf(open)], effect, shifts.WithoutBreaks(row, whole));
        }

        if (length > TimeSpan.Zero && effect == Effect.ClosedHours)
            return Closure(row, open, close);
        table.Fault(
            row,
            Field.To,
            "this is neither a shift of up to 24 hours nor whole days in a table named Holidays"
        );
        return [];
    }

    private IEnumerable<CalendarEntry> Closure(Row row, WrittenDate from, WrittenDate to)
    {
        int[] days = Between(row, Field.To, from, to);
        foreach (int day in days)
        {
            int start = day == days[0] ? (int)from.Local.TimeOfDay.TotalSeconds : 0;
            int end = day == days[^1] && to.HasTime ? (int)to.Local.TimeOfDay.TotalSeconds : DaySpan.Day;
            if (end > start)
                yield return new(new(table, row), day, Effect.ClosedHours, new(start, end), days.Length);
        }
    }
}
