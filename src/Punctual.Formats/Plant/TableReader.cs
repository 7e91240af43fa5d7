namespace Punctual.Formats;

/// <summary>Makes a problem of a planner's tables. See docs/planning.md.</summary>
internal static class TableReader
{
    public const string Format = "tables";

    private const int LettersSampled = 1 << 13;

    /// <summary>Whether a text of no known extension starts like the one-table form.</summary>
    public static bool Fits(string text, string file) =>
        text.AsSpan(0, Math.Min(text.Length, LettersSampled)) is var sample
        && sample.ContainsAny(",;\t|")
        && Sheet.OfSample(sample.ToString(), file) is { Rows.Count: > 0 } sheet
        && Headings.Bind(sheet, Role.Operations, null, new(file, new())).Missing is [];

    public static Problem Read(List<Sheet> sheets, string path, ReadOptions options, Mapping? mapping)
    {
        Instances.RequireSingle(path, options.Instance);
        var reading = new Reading(path, options, mapping);
        List<Table> tables = Find(sheets, mapping, reading);
        Table[] All(Role role) => [.. tables.Where(table => table.Role == role)];
        Table? orders = tables.Find(table => table.Role == Role.Orders || table.Role == Role.Operations);
        Table? routings = tables.Find(table => table.Role == Role.Routings || table.Role == Role.Operations);
        string advice =
            $"to name the sheets and columns, run 'punctual init {Mapping.UsualName} --for {path}', edit that file, and pass it with --mapping";
        if (orders is null || routings is null)
            reading.Add(
                new(
                    path,
                    null,
                    $"no table holds the {(orders is null ? "orders" : "routings")}; there are {Reading.List(sheets.Select(sheet => sheet.Name), 40)}"
                )
            );

        SetupMatrix?[] matrices = Array.ConvertAll(All(Role.Setups), table =>
            table.Missing is [] ? null : SetupMatrix.In(table, reading)
        );
        foreach (Table table in tables.Where(table => !matrices.Any(matrix => matrix?.Sheet == table.Sheet)))
            Headings.Adopt(table, mapping?.Tables.GetValueOrDefault(table.Role), reading);
        reading.Check(advice);
        Array.ForEach(All(Role.Settings), table => ReadSettings(table, reading));
        SettleTime(routings!, reading);

        var calendar = new CalendarTables(All(Role.Calendar), reading);
        var machines = new Workplaces(All(Role.Machines).FirstOrDefault(), routings!, reading);
        var routes = new Routes(routings!, orders!, machines, reading);
        var book = new OrderBook(orders!, routes, reading);
        if (book.Orders.Sum(order => order.Steps.Sum(step => (long)step.Ways.Count)) > ProblemValidator.MaxOperations)
            throw new FileException(path, null, ProblemValidator.TooManyOperations);
        var setups = new Changeovers(book, machines, reading);
        foreach ((Table table, SetupMatrix? matrix) in All(Role.Setups).Zip(matrices))
            setups.Add(table, matrix);
        Stop[] stops = [.. All(Role.Downtime).SelectMany(table => DowntimeTable.Read(table, machines))];
        reading.Check();

        Problem problem = new PlantBuilder(book, machines, setups, stops, reading).Build(calendar, options.History);
        NoteUnused(sheets, tables, reading);
        return problem;
    }

    /// <summary>The text of a mapping file for these sheets.</summary>
    public static string DraftMapping(string path, ReadOptions options)
    {
        (List<Sheet> sheets, Reading reading) = (Sheets.Read(path, options), new(path, options));
        return Mapping.Draft(sheets, Find(sheets, null, reading), reading);
    }

    private static List<Table> Find(List<Sheet> sheets, Mapping? mapping, Reading reading)
    {
        sheets.RemoveAll(sheet => sheet.Rows.Count == 0);
        return sheets.Count == 0
            ? throw new FileException(reading.Path, null, "the file is empty")
            : new TableFinder(sheets, mapping, reading).Find();
    }

    private static void ReadSettings(Table table, Reading reading)
    {
        string Key(string text) =>
            TableSettings
                .All.Select(setting => setting.Key)
                .FirstOrDefault(key => Header.Of(key).Whole == Header.Of(text).Whole, text);
        var rows = table
            .Rows.Where(row => table.Text(row, Field.Value) is not null && table.Require(row, Field.Setting))
            .ToLookup(row => Key(table.CellOf(row, Field.Setting).Trimmed));
        foreach (var twice in rows.Where(same => same.Count() > 1))
            table.Fault(twice.Last(), Field.Setting, "this setting is given twice");
        reading.Settings.Add(
            rows.ToDictionary(same => same.Key, same => table.CellOf(same.First(), Field.Value).Trimmed),
            (key, fault) => table.Fault(rows[key].First(), Field.Value, fault)
        );
        reading.Check();
    }

    // Whether times are dates or numbers, and in which unit a bare number is.
    private static void SettleTime(Table routings, Reading reading)
    {
        var moments = (
            from table in reading.Tables
            where table.Role != Role.Calendar
            from entry in table.Columns
            where entry.Key.Content == Content.Moment
            from row in table.Rows
            let text = table.Optional(row, entry.Key)
            where text is not null
            let readings = NumberText.Readings(text)
            select (
                Table: table,
                Row: row,
                Field: entry.Key,
                Text: text,
                Number: readings.ByPoint is >= DateText.FirstSerial and < DateText.LastSerial
                    ? readings.ByPoint
                    : readings.ByComma ?? readings.ByPoint
            )
        ).ToArray();

        TableSettings settings = reading.Settings;
        reading.IsDated =
            settings.Start is not null
            || settings.TimeZone is not null
            || settings.Dates == DateStyle.Excel
            || (
                settings.Dates <= DateStyle.Ymd
                && moments.Any(cell => DateText.Only(cell.Text, settings.Dates) is not null)
            )
            || reading.Tables.Exists(table => table.Role == Role.Calendar)
            || Array.Exists(moments, cell => cell.Number is null && DateText.Readings(cell.Text).Length > 0)
            || (
                moments.Length > 0
                && settings.Dates != DateStyle.Numbers
                && Array.TrueForAll(moments, cell =>
                    cell.Number >= 20_000_101 && DateText.Readings(cell.Text).Length > 0
                )
            );
        if (
            !reading.IsDated
            && settings.Dates != DateStyle.Numbers
            && moments is [var first, ..]
            && first.Table.Columns[first.Field].Header.Unit is null
            && Array.TrueForAll(moments, cell => cell.Number is >= DateText.Year2010 and < DateText.Year2050)
        )
        {
            first.Table.Fault(
                first.Row,
                first.Field,
                $"{first.Text} could be a time or Excel's number for {DateText.FromSerial(first.Number!.Value):yyyy-MM-dd}; say which with --dates numbers or --dates excel"
            );
        }

        Column[] lengths = [.. Role.Lengths.Where(routings.Has).Select(field => routings.Columns[field])];
        reading.NamedUnit = settings.Unit
            ?? lengths
                .Select(column =>
                    column.Header.Unit
                    ?? routings.Rows.Select(row => Header.UnitOf(row[column.Companion].Trimmed)).FirstOrDefault()
                )
                .FirstOrDefault(unit => unit is not null);
    }

    private static void NoteUnused(List<Sheet> sheets, List<Table> tables, Reading reading)
    {
        foreach (
            Table table in tables.Where(table =>
                reading.Tables.Contains(table) && table.Role != Role.Settings && table.Unused.Any()
            )
        )
            reading.Note(
                $"{table.Sheet.Title}: columns left unused: {Reading.List(table.Unused.Select(cell => cell.Text), 20)}"
            );
        if (
            sheets
                .Except(tables.Select(table => table.Sheet))
                .Select(sheet => sheet.Delimiter is null ? sheet.Name : sheet.Title)
                .ToArray() is
            { Length: > 0 } others
        )
            reading.Note($"tables left unused: {Reading.List(others, 20)}");
    }
}
