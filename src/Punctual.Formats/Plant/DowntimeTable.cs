namespace Punctual.Formats;

/// <summary>Machines stand still from one moment to another, and for so many seconds more.</summary>
internal sealed record Stop(Table Table, Row Row, string[] Machines, Moment From, Moment To, decimal Seconds);

/// <summary>A stop is two moments, a moment and a length, a date and two times of day, or a whole day.</summary>
internal static class DowntimeTable
{
    public static IEnumerable<Stop> Read(Table table, Workplaces machines)
    {
        foreach (Row row in table.Rows)
        {
            bool isWhole = table.Require(row, Field.Machine, Field.Centre) & table.Require(row, Field.From, Field.Date);
            if (isWhole && Read(table, row, machines.Named(table, row) ?? []) is { } stop)
                yield return stop;
        }
    }

    private static Stop? Read(Table table, Row row, string[] machines)
    {
        WrittenDate? day = table.Moment(row, Field.Date)?.Date;
        TimeSpan? TimeOnDay(Field field) =>
            day is null || table.CellOf(row, field).IsBlank ? null : Table.TimeOfDay(table.CellOf(row, field));
        Moment? At(Field field) =>
            TimeOnDay(field) is { } time
                ? new(new(day!.Value.Local.Date + time) { IsExact = field == Field.To })
                : table.Moment(row, field);

        Moment? from = At(Field.From) ?? (day is null ? null : new(day));
        Moment? to = At(Field.To);
        decimal? length = table.Seconds(row, Field.Duration);
        if (from is not { } start)
            return null;
        if (TimeOnDay(Field.To) is not null && to?.Date is { } close && close.Local <= start.Date?.Local)
            to = new(close with { Local = close.Local.AddDays(1) });
        if (to is { } end)
            return new(table, row, machines, start, end, 0);
        if (length is { } seconds)
        {
            Moment exact = start.Date is { } date ? new(date with { IsExact = true }) : start;
            return new(table, row, machines, start, exact, seconds);
        }

        if (start.Date is { HasTime: false } && table.CellOf(row, Field.To).IsBlank)
            return new(table, row, machines, start, start, 0);
        table.Require(row, Field.To, Field.Duration);
        return null;
    }
}
