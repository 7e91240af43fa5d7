namespace Punctual.Formats;

/// <summary>A date, or else so many seconds from the plan's start.</summary>
internal readonly record struct Moment(WrittenDate? Date, decimal Seconds = 0);

// Dates and times of day.
internal sealed partial class Table
{
    private readonly Dictionary<Field, DateStyle?> styles = [];
    private bool? hasTimesOfDay;

    /// <summary>Up to 24:00. A number is Excel's fraction of a day, or whole hours. Null if it is neither.</summary>
    public static TimeSpan? TimeOfDay(Cell cell)
    {
        if (cell.Value is TimeSpan span)
            return span >= TimeSpan.Zero && span.TotalDays <= 1 ? span : null;
        string text = cell.Trimmed;
        (decimal? byPoint, decimal? byComma) = NumberText.Readings(text);
        return (byPoint ?? byComma) switch
        {
            null => DateText.TimeOfDay(text) ?? OnDayZero(text),
            >= 0 and < 1 and var days => DateText.FromDays(days),
            > 1 and <= 24 and var hours when decimal.IsInteger(hours) => TimeSpan.FromHours((int)hours),
            _ => text.Length == 4 && text.All(char.IsAsciiDigit) ? DateText.TimeOfDay(text.Insert(2, ":")) : null,
        };
    }

    /// <summary>Null if the cell is empty or bad, or holds what some systems write for no date.</summary>
    public Moment? Moment(Row row, Field field)
    {
        if (Optional(row, field) is not { } text)
            return null;
        DateStyle? style = reading.Settings.Dates;
        bool isSpan = field == Field.From || field == Field.To || field == Field.Date || field == Field.Arrival;
        if (reading.IsDated && !isSpan && DateText.IsNoDate(text))
            return NoDate(field, text);

        (decimal? byPoint, decimal? byComma) = Readings(CellOf(row, field), text);
        decimal? number = byPoint is >= DateText.FirstSerial and < DateText.LastSerial ? byPoint : byComma ?? byPoint;
        bool mayBeDate = reading.IsDated && style != DateStyle.Numbers && columns[field].Header.Unit is null;
        if (number is not null && !mayBeDate)
        {
            return Number(row, field, text, "a time", signed: true) is { } time
                ? new(null, time * reading.Seconds(UnitOf(row, field)))
                : null;
        }

        bool isDigits = text.Length >= 6 && text.All(char.IsAsciiDigit) && DateText.Readings(text, style).Length > 0;
        WrittenDate? date = number is { } serial && !isDigits ? Serial(row, field, serial) : Date(row, field, text);
        if (date is not { } written)
            return null;
        if (written.IsPlaceholder && !isSpan && reading.Settings.Start is not { IsPlaceholder: true })
            return NoDate(field, text);
        return new(SettleMidnight(field, WithTimeOfDay(row, field, written)));
    }

    /// <summary>A text of the cell as a date, on the plant's clocks.</summary>
    public WrittenDate? Date(Row row, Field field, string text)
    {
        if (CellOf(row, field).Value is DateTime saved)
        {
            bool showsTime = text.Contains(':', StringComparison.Ordinal);
            return new(saved.Year < 9000 ? saved : new(9000, 1, 1)) { Shown = showsTime ? TimeShown.Seconds : default };
        }

        (DateStyle? Style, WrittenDate Date)[] readings = DateText.Readings(text, reading.Settings.Dates);
        if (readings.Length == 0)
        {
            return Bad<WrittenDate>(
                row,
                field,
                $"expected a date such as 2027-03-24 or 2027-03-24 12:00, but found '{text}'"
            );
        }

        DateStyle? style = readings[0].Style is null ? null : StyleOf(field);
        WrittenDate[] dates =
        [
            .. readings.Where(one => style is null || one.Style == style).Select(one => one.Date).Distinct(),
        ];
        if (dates is [var only])
            return only.Offset is null ? only : OnPlantClocks(only, field);
        if (dates.Length == 0)
        {
            string source = reading.Settings.Dates == style ? "that --dates gives" : "of the others";
            return Bad<WrittenDate>(row, field, $"'{text}' is no date in the order {NameOf(style)} {source}");
        }

        string meanings = string.Join(
            " or ",
            dates.Select(one => FormattableString.Invariant($"{one.Local:d MMMM yyyy}"))
        );
        string options = string.Join(" or ", readings.Select(one => $"--dates {NameOf(one.Style)}"));
        return Bad<WrittenDate>(row, field, $"'{text}' could be {meanings}; say which with {options}");
    }

    private static string NameOf(DateStyle? style) => $"{style}".ToLowerInvariant();

    // Databases that have no type for a time of day put it on their first date.
    private static TimeSpan? OnDayZero(string text) =>
        DateText.Readings(text) is [(_, { Local.Year: <= 1904 or 1970, Shown: not TimeShown.None } date), ..]
            ? date.Local.TimeOfDay
            : null;

    // What a cell allows, if it rules anything out.
    private static DateStyle[]? Styles(string text)
    {
        var readings = DateText.Range(text).SelectMany(part => DateText.Readings(part));
        DateStyle[] some = [.. readings.Select(one => one.Style).OfType<DateStyle>().Distinct()];
        return some.Length > 0 ? some : null;
    }

    private DateStyle? StyleOf(Field field)
    {
        if (reading.Settings.Dates is <= DateStyle.Ymd and var given)
            return given;
        if (!styles.TryGetValue(field, out DateStyle? style))
        {
            styles[field] = style = Settle(field, Content.Moment, Styles, found =>
                $"dates as {NameOf(found)}; --dates sets that"
            );
        }

        return style;
    }

    // An order's 00:00 may be a whole day in any offset. The edge of a shift or a stop is a moment.
    private WrittenDate OnPlantClocks(WrittenDate date, Field field) =>
        (field == Field.From || field == Field.To ? date with { IsExact = true } : date).In(
            Zone.Find(reading.Settings.TimeZone)
        );

    private WrittenDate? Serial(Row row, Field field, decimal number)
    {
        const int LastOfExcel = 2_958_465;
        bool isUsual = number is >= DateText.FirstSerial and < DateText.LastSerial or LastOfExcel;
        if (isUsual || (reading.Settings.Dates == DateStyle.Excel && number is >= 0 and <= LastOfExcel))
        {
            DateTime date = DateText.FromSerial(Math.Min(number, LastOfExcel - 1000));
            return new(date) { IsExact = field == Field.To && role == Role.Downtime && HasTimesOfDay() };
        }

        string advice = "if it is working time from the plan's start, say so with --dates numbers";
        return Bad<WrittenDate>(row, field, $"expected a date, but found '{CellOf(row, field).Trimmed}'; {advice}");
    }

    private Moment? NoDate(Field field, string text)
    {
        reading.Note($"{Title}: '{text}' under {HeadingOf(field)} is read as no date");
        return null;
    }

    private WrittenDate WithTimeOfDay(Row row, Field field, WrittenDate date)
    {
        int column = columns[field].Companion;
        if (row[column].IsBlank)
            return date;
        if (TimeOfDay(row[column]) is { } time && !date.HasTime)
        {
            bool hasSeconds = row[column].Trimmed.AsSpan().Count(':') == 2;
            TimeShown shown = hasSeconds ? TimeShown.Seconds : TimeShown.Minutes;
            return date with { Local = date.Local + time, IsExact = time.Days == 1, Shown = shown };
        }

        string reason = $"expected a time of day for a date that has none, but found '{row[column].Trimmed}'";
        reading.Add(sheet.Fault(reason, row, column, heading[column].Trimmed));
        return date;
    }

    // At an end, 00:00 is that moment or the whole day: programs write it for a date that has no time. A hard end is
    // taken at its word where somebody typed it, or where the table's other times show that its times are meant.
    private WrittenDate SettleMidnight(Field field, WrittenDate date)
    {
        bool isEnd = field == Field.Due || field == Field.Deadline || field == Field.To;
        var settled = new WrittenDate(date.Local, date.Offset)
        {
            IsExact = date.IsExact && date.Local == date.Local.Date,
        };
        bool isPlan = role.Name == Role.Plan.Name;
        if (date.HasTime || date.Shown == TimeShown.None || !isEnd || role == Role.Calendar || isPlan)
            return settled;
        if (field == Field.To && (date.Shown == TimeShown.Minutes || HasTimesOfDay()))
            return settled with { IsExact = true };

        bool isExact = field == Field.Deadline && date.Shown == TimeShown.Minutes;
        string meaning = isExact
            ? "the start of that day; for its end, leave the time out"
            : "the end of that day; for midnight, write 24:00 on the day before";
        reading.Note($"{Title}: 00:00 under {HeadingOf(field)} is read as {meaning}");
        return settled with { IsExact = isExact };
    }

    private bool HasTimesOfDay()
    {
        bool HasTime(Row row, Field field)
        {
            if (!columns.TryGetValue(field, out Column? column))
                return false;
            string text = row[column.Index].Trimmed;
            return DateText.Readings(text, reading.Settings.Dates).Any(one => one.Date.HasTime)
                || (NumberText.Readings(text) is var (byPoint, byComma) && (byPoint ?? byComma) % 1 > 0)
                || TimeOfDay(row[column.Companion])?.Ticks > 0;
        }

        return hasTimesOfDay ??= Rows.Exists(row => HasTime(row, Field.From) || HasTime(row, Field.To));
    }
}
