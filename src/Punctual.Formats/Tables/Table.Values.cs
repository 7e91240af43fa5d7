namespace Punctual.Formats;

/// <summary>A date, or else so many seconds of working time from the plan's start.</summary>
internal readonly record struct Moment(WrittenDate? Date, decimal Seconds = 0);

/// <summary>Money for so many seconds.</summary>
internal readonly record struct Rate(decimal Amount, decimal Seconds);

// Numbers, lengths and dates. Where a text could be two values, the other cells of its column settle it, and then
// those of the other columns and tables. If they do not, the cell is a fault that names the option.
internal sealed partial class Table
{
    private const decimal Largest = 1e15m;

    private readonly HashSet<Field> unitless = [];
    private readonly Dictionary<Field, char?> marks = [];
    private readonly Dictionary<Field, DateStyle?> styles = [];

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
            return Number(row, field, text, "a length of time") * reading.Seconds(UnitOf(row, field));
        if (
            NumberText.Clocked(text) is { } seconds
            && (text.Count(letter => letter == ':') == 2 || columns[field].Header.Unit is null or >= TimeUnit.Hour)
        )
            return seconds;
        return NumberText.WithUnits(text) is { } parts
            ? parts.Aggregate((decimal?)0, (sum, part) =>
                sum + (Number(row, field, part.Number, "a length of time") * reading.Seconds(part.Unit))
            )
            : Number(row, field, text, "a length of time, such as 90, 1.5 h or 1:30:00")
                * reading.Seconds(UnitOf(row, field));
    }

    public Rate? Rate(Row row, Field field) =>
        Number(row, field) is { } amount
            ? new(
                amount,
                reading.Seconds(columns[field].Header.Unit ?? (reading.IsDated ? TimeUnit.Hour : reading.Unit))
            )
            : null;

    public Moment? Moment(Row row, Field field)
    {
        if (Optional(row, field) is not { } text)
            return null;
        (decimal? byPoint, decimal? byComma) = NumberText.Readings(text);
        decimal? number = byPoint is >= DateText.FirstSerial and < DateText.LastSerial ? byPoint : byComma ?? byPoint;
        bool mayBeDate =
            reading.IsDated && reading.Settings.Dates != DateStyle.Numbers && columns[field].Header.Unit is null;
        if (number is null || (mayBeDate && text.Length == 8 && DateText.Readings(text).Length > 0))
            return Date(row, field, text) is { } date ? new(WithTimeOfDay(row, field, date)) : null;
        if (mayBeDate && number is >= DateText.FirstSerial and < DateText.LastSerial)
            return new(WithTimeOfDay(row, field, new(DateText.FromSerial(number.Value))));
        if (mayBeDate)
            return Bad<Moment>(
                row,
                field,
                $"expected a date, but found '{text}'; if it is working time from the plan's start, say so with --dates numbers"
            );
        return Number(row, field, text, "a time", signed: true) is { } time
            ? new(null, time * reading.Seconds(UnitOf(row, field)))
            : null;
    }

    /// <summary>A text of the cell as a date.</summary>
    public WrittenDate? Date(Row row, Field field, string text)
    {
        (DateStyle? Style, WrittenDate Date)[] readings = CellOf(row, field).Value is DateTime date
            ? [(null, new(date.Year < 9000 ? date : new(9000, 1, 1)))]
            : DateText.Readings(text);
        if (readings.Length == 0)
            return Bad<WrittenDate>(
                row,
                field,
                $"expected a date such as 2027-03-24 or 2027-03-24 12:00, but found '{text}'"
            );
        if (readings[0].Style is null)
            return readings[0].Date;
        if (!styles.TryGetValue(field, out DateStyle? style))
            styles[field] = style = reading.Settings.Dates is <= DateStyle.Ymd and var given
                ? given
                : Settle(field, Content.Moment, Styles, found =>
                    $"dates as {found.ToString().ToLowerInvariant()}; --dates sets that"
                );

        WrittenDate[] dates =
        [
            .. readings.Where(one => style is null || one.Style == style).Select(one => one.Date).Distinct(),
        ];
        return dates.Length == 1
            ? dates[0]
            : Bad<WrittenDate>(
                row,
                field,
                dates.Length == 0
                    ? $"'{text}' is no date in the order {style.ToString()!.ToLowerInvariant()} of the others"
                    : $"'{text}' could be {string.Join(" or ", dates.Select(one => FormattableString.Invariant($"{one.Local:d MMMM yyyy}")))}; say which with {string.Join(" or ", readings.Select(one => $"--dates {one.Style.ToString()!.ToLowerInvariant()}"))}"
            );
    }

    /// <summary>Up to 24:00. A number is Excel's fraction of a day, or whole hours. Null if it is neither.</summary>
    public static TimeSpan? TimeOfDay(Cell cell) =>
        cell.Value is TimeSpan span ? (span >= TimeSpan.Zero && span.TotalDays <= 1 ? span : null)
        : NumberText.Readings(cell.Trimmed) is var (byPoint, byComma) && (byPoint ?? byComma) is { } number
            ? number switch
            {
                >= 0 and < 1 => DateText.FromDays(number),
                > 1 and <= 24 when decimal.IsInteger(number) => TimeSpan.FromHours((int)number),
                _ => cell.Trimmed is { Length: 4 } digits && digits.All(char.IsAsciiDigit)
                    ? DateText.TimeOfDay(digits.Insert(2, ":"))
                    : null,
            }
        : DateText.TimeOfDay(cell.Trimmed);

    // What a cell allows, if it rules anything out.
    private static DateStyle[]? Styles(string text) =>
        DateText
            .Range(text)
            .SelectMany(DateText.Readings)
            .Select(one => one.Style)
            .OfType<DateStyle>()
            .Distinct()
            .ToArray()
            is { Length: > 0 } some
            ? some
            : null;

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
            reading.Add(
                sheet.Fault(
                    $"'{row[column.Companion].Trimmed}' is no unit of time; use s, min, h or day",
                    row,
                    column.Companion,
                    heading[column.Companion].Trimmed
                )
            );
        if (
            (own ?? column.Header.Unit) is null
            && reading.Settings.Unit is null
            && (reading.IsDated || reading.NamedUnit is not null)
            && unitless.Add(field)
        )
            reading.Note(
                $"{sheet.Title}: {HeadingOf(field)} names no unit, and is read as {Reading.Name(reading.Unit)}s; --unit sets that"
            );
        return own ?? column.Header.Unit ?? reading.Unit;
    }

    private WrittenDate WithTimeOfDay(Row row, Field field, WrittenDate date)
    {
        int column = columns[field].Companion;
        if (!row[column].IsBlank && (TimeOfDay(row[column]) is null || date.HasTime))
            reading.Add(
                sheet.Fault(
                    $"expected a time of day for a date that has none, but found '{row[column].Trimmed}'",
                    row,
                    column,
                    heading[column].Trimmed
                )
            );
        return row[column].IsBlank ? date : date with { Local = date.Local + (TimeOfDay(row[column]) ?? default) };
    }

    private decimal? Number(Row row, Field field, string text, string what, bool signed = false)
    {
        (decimal? byPoint, decimal? byComma) = CellOf(row, field).Value is decimal value
            ? (value, value)
            : NumberText.Readings(text);
        if (
            byPoint != byComma
            && (reading.Settings.DecimalMark is not null || (byPoint is not null && byComma is not null))
        )
        {
            // Where commas part the cells, or the cell is text among a workbook's numbers, a point is a decimal point.
            if (!marks.TryGetValue(field, out char? mark))
                marks[field] = mark = reading.Settings.DecimalMark
                    ?? Settle(field, Content.Number, Marks, found =>
                        $"'{found}' as the decimal mark; --decimal sets that"
                    );
            if ((mark ??= sheet.Delimiter == ',' && text.Contains('.', StringComparison.Ordinal) ? '.' : null) is null)
                return Bad<decimal>(
                    row,
                    field,
                    $"'{text}' could be {PlanUnits.Text(byPoint!.Value)} or {PlanUnits.Text(byComma!.Value)}; say which with --decimal point or --decimal comma"
                );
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
            return null;
        reading.Note($"{sheet.Title}: {HeadingOf(field)} is read like the other columns, with {describe(shared)}");
        return shared;
    }
}
