namespace Punctual.Formats;

/// <summary>Machines stand still from one moment to another, and for so many seconds of working time more.</summary>
internal sealed record Stop(Table Table, Row Row, string[] Machines, Moment From, Moment To, decimal Seconds);

/// <summary>A stop is two moments, a moment and a length, a date and two times of day, or a whole day.</summary>
internal static class DowntimeTable
{
    public static IEnumerable<Stop> Read(Table table, Workplaces machines)
    {
        foreach (
            Row row in table.Rows.Where(row =>
                table.Require(row, Field.Machine, Field.Centre) & table.Require(row, Field.From, Field.Date)
            )
        )
        {
            WrittenDate? day = table.Moment(row, Field.Date)?.Date;
            Moment? At(Field field) =>
                day is { } date
                && !table.CellOf(row, field).IsBlank
                && Table.TimeOfDay(table.CellOf(row, field)) is { } time
                    ? new(new(date.Local.Date + time) { IsExact = field == Field.To })
                    : table.Moment(row, field);
            (string[] named, Moment? from, Moment? to, decimal? length) = (
                machines.Named(table, row) ?? [],
                At(Field.From) ?? (day is null ? null : new(day)),
                At(Field.To),
                table.Seconds(row, Field.Duration)
            );
            if (from is not { } start)
                continue;
            if (
                day is not null
                && to?.Date is { } close
                && close.Local <= start.Date?.Local
                && Table.TimeOfDay(table.CellOf(row, Field.To)) is not null
            )
                to = new(close with { Local = close.Local.AddDays(1) });

            if (to is { } end)
                yield return new(table, row, named, start, end, 0);
            else if (length is not null)
                yield return new(
                    table,
                    row,
                    named,
                    start,
                    start with
                    {
                        Date = start.Date is { } date ? date with { IsExact = true } : null,
                    },
                    length.Value
                );
            else if (start.Date is { HasTime: false } && table.CellOf(row, Field.To).IsBlank)
                yield return new(table, row, named, start, start, 0);
            else
                table.Require(row, Field.To, Field.Duration);
        }
    }
}
