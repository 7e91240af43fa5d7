namespace Punctual.Formats;

/// <summary>Settles whether the tables' times are dates or numbers, and in which unit a bare number is.</summary>
internal static class TimeConvention
{
    public static void Settle(Table[] routings, Reading reading)
    {
        Written[] moments = [.. reading.Tables.Where(table => table.Role != Role.Calendar).SelectMany(MomentsIn)];
        TableSettings settings = reading.Settings;
        bool mayBeDates = moments.Length > 0 && settings.Dates != DateStyle.Numbers;
        reading.IsDated =
            settings.Start is not null
            || settings.TimeZone is not null
            || settings.Dates == DateStyle.Excel
            || (
                settings.Dates <= DateStyle.Ymd
                && moments.Any(cell => DateText.Only(cell.Text, settings.Dates) is not null)
            )
            || reading.Tables.Exists(table => table.Role == Role.Calendar)
            || Array.Exists(moments, cell => cell.Number is null && cell.IsDate)
            || (mayBeDates && Array.TrueForAll(moments, cell => cell.Number >= 20_000_101 && cell.IsDate));
        if (
            !reading.IsDated
            && mayBeDates
            && moments[0] is { Header.Unit: null } first
            && Array.TrueForAll(moments, cell => cell.Number is >= DateText.Year2010 and < DateText.Year2050)
        )
        {
            string date = $"Excel's number for {DateText.FromSerial(first.Number!.Value):yyyy-MM-dd}";
            first.Source.Fault(
                first.Field,
                $"{first.Text} could be a time or {date}; say which with --dates numbers or --dates excel"
            );
        }

        // Once any column names a unit, a bare number is worth a note.
        bool isAnyNamed =
            Array.Exists(moments, cell => cell.Header.Unit is not null)
            || Array.Exists(routings, table => table.Has(Field.Speed));
        reading.NamedUnit = settings.Unit
            ?? routings.SelectMany(UnitsIn).FirstOrDefault(unit => unit is not null)
            ?? (isAnyNamed ? TimeUnit.Minute : null);
    }

    private static IEnumerable<TimeUnit?> UnitsIn(Table table) =>
        Role
            .Lengths.Where(field => table.Has(field) && field != Field.Speed)
            .Select(field => table.Columns[field])
            .Select(column =>
                column.Header.Unit
                ?? table.Rows.Select(row => Header.UnitOf(row[column.Companion].Trimmed)).FirstOrDefault()
            );

    private static IEnumerable<Written> MomentsIn(Table table)
    {
        foreach (Field field in table.Columns.Keys.Where(field => field.Content == Content.Moment))
        {
            foreach (Row row in table.Rows.DistinctBy(row => table.CellOf(row, field).Text))
            {
                if (table.Optional(row, field) is not { } text)
                    continue;
                (decimal? byPoint, decimal? byComma) = NumberText.Readings(text);
                bool isSerial = byPoint is >= DateText.FirstSerial and < DateText.LastSerial;
                yield return new(new(table, row), field, text, isSerial ? byPoint : byComma ?? byPoint);
            }
        }
    }

    private sealed record Written(TableRow Source, Field Field, string Text, decimal? Number)
    {
        public Header Header => Source.Table.Columns[Field].Header;

        public bool IsDate => DateText.Readings(Text).Length > 0;
    }
}
