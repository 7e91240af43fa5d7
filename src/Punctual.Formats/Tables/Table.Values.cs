namespace Punctual.Formats;

/// <summary>Money for so many seconds.</summary>
internal readonly record struct Rate(decimal Amount, decimal Seconds);

// Numbers, lengths and rates. Where a text could be two values, the other cells of its column settle it, and then
// those of the other columns and tables. If they do not, the cell is a fault that names the option.
internal sealed partial class Table
{
    private const decimal Largest = 1e15m;

    private readonly HashSet<Field> unitless = [];
    private readonly Dictionary<Field, char?> marks = [];

    /// <summary>Null if the cell is empty or bad.</summary>
    public decimal? Number(Row row, Field field) =>
        Optional(row, field) is { } text ? Number(row, field, text, "a number") : null;

    /// <summary>A length of time.</summary>
    public decimal? Seconds(Row row, Field field)
    {
        if (Optional(row, field) is not { } text)
            return null;
        if (CellOf(row, field).Value is TimeSpan { Ticks: >= 0 } span)
            return (decimal)span.TotalSeconds;
        if (char.IsAsciiDigit(text[^1]) && !text.Contains(':', StringComparison.Ordinal))
            return Number(row, field, text, "a length of time") * SecondsIn(row, field, UnitOf(row, field));
        if (
            NumberText.Clocked(text) is { } seconds
            && (text.Count(letter => letter == ':') == 2 || columns[field].Header.Unit is null or >= TimeUnit.Hour)
        )
        {
            return seconds;
        }

        return NumberText.WithUnits(text) is { } parts
            ? parts.Aggregate((decimal?)0, (sum, part) =>
                sum + (Number(row, field, part.Number, "a length of time") * SecondsIn(row, field, part.Unit))
            )
            : Number(row, field, text, "a length of time, such as 90, 1.5 h or 1:30:00")
                * SecondsIn(row, field, UnitOf(row, field));
    }

    /// <summary>The seconds in a unit of a cell. Those of a day depend on the row's machine.</summary>
    public decimal SecondsIn(Row row, Field field, TimeUnit unit) =>
        reading is { IsDated: true, Calendars: { } calendars }
            ? calendars.Days.Seconds(this, row, field, unit)
            : reading.Seconds(unit);

    public Rate? Rate(Row row, Field field) =>
        Number(row, field) is { } amount
            ? new(
                amount,
                SecondsIn(row, field, columns[field].Header.Unit ?? (reading.IsDated ? TimeUnit.Hour : reading.Unit))
            )
            : null;

    // A workbook's number is what it holds, however it is shown.
    private static (decimal? ByPoint, decimal? ByComma) Readings(Cell cell, string text) =>
        cell.Value is decimal value ? (value, value) : NumberText.Readings(text);

    private static char[]? Marks(string text) =>
        NumberText.Readings(text) switch
        {
            (not null, null) => ['.'],
            (null, not null) => [','],
            _ => null,
        };

    private T? Bad<T>(Row row, Field field, string reason)
        where T : struct
    {
        Fault(row, field, reason);
        return null;
    }

    private TimeUnit UnitOf(Row row, Field field)
    {
        Column column = columns[field];
        TimeUnit? own = row[column.Companion].IsBlank ? null : Header.UnitOf(row[column.Companion].Trimmed);
        if (own is null && !row[column.Companion].IsBlank && field.Content == Content.Length)
        {
            reading.Add(
                sheet.Fault(
                    $"'{row[column.Companion].Trimmed}' is no unit of time; use s, min, h or day",
                    row,
                    column.Companion,
                    heading[column.Companion].Trimmed
                )
            );
        }

        if (
            (own ?? column.Header.Unit) is null
            && reading.Settings.Unit is null
            && (reading.IsDated || reading.NamedUnit is not null)
            && unitless.Add(field)
        )
        {
            string unit = Reading.Name(reading.Unit);
            reading.Note($"{Title}: {HeadingOf(field)} names no unit, and is read as {unit}s; --unit sets that");
        }

        return own ?? column.Header.Unit ?? reading.Unit;
    }

    private decimal? Number(Row row, Field field, string text, string what, bool signed = false)
    {
        (decimal? byPoint, decimal? byComma) = Readings(CellOf(row, field), text);
        if (
            byPoint != byComma
            && (reading.Settings.DecimalMark is not null || (byPoint is not null && byComma is not null))
        )
        {
            // Where commas part the cells, or the cell is text among a workbook's numbers, a point is a decimal point.
            if (!marks.TryGetValue(field, out char? mark))
            {
                marks[field] = mark = reading.Settings.DecimalMark
                    ?? Settle(field, Content.Number, Marks, found =>
                        $"'{found}' as the decimal mark; --decimal sets that"
                    );
            }

            if ((mark ??= sheet.Delimiter == ',' && text.Contains('.', StringComparison.Ordinal) ? '.' : null) is null)
            {
                string meanings = $"{PlanUnits.Text(byPoint!.Value)} or {PlanUnits.Text(byComma!.Value)}";
                string advice = "say which with --decimal point or --decimal comma";
                return Bad<decimal>(row, field, $"'{text}' could be {meanings}; {advice}");
            }

            byPoint = byComma = mark == '.' ? byPoint : byComma;
        }

        return (byPoint ?? byComma) switch
        {
            null => Bad<decimal>(row, field, $"expected {what}, but found '{text}'"),
            > Largest or < -Largest => Bad<decimal>(row, field, $"{text} is too large"),
            < 0 when !signed => Bad<decimal>(row, field, $"{text} is negative"),
            var number => number,
        };
    }

    // The one choice that the column's cells all allow, or else the one that all cells of its kind allow.
    private T? Settle<T>(Field field, Content kind, Func<string, T[]?> allowed, Func<T, string> describe)
        where T : struct
    {
        T[]? Common(IEnumerable<(Table Table, Field Field)> sources) =>
            sources
                .SelectMany(source => source.Table.Rows.Select(row => source.Table.CellOf(row, source.Field)))
                .Where(cell => cell.Value is null && !cell.IsBlank)
                .Select(cell => allowed(cell.Trimmed))
                .OfType<T[]>()
                .Aggregate((T[]?)null, (common, some) => common is null ? some : [.. common.Intersect(some)]);

        T[]? own = Common([(this, field)]);
        if (own is [var only])
            return only;
        bool IsAlike(Field other) =>
            kind == Content.Moment
                ? other.Content == Content.Moment || other == Field.Days
                : other.Content is Content.Number or Content.Length or Content.Rate;
        if (
            own is []
            || Common(
                reading.Tables.SelectMany(table => table.Columns.Keys.Where(IsAlike).Select(other => (table, other)))
            )
                is not [var shared]
        )
        {
            return null;
        }

        reading.Note($"{Title}: {HeadingOf(field)} is read like the other columns, with {describe(shared)}");
        return shared;
    }
}
