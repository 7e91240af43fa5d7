namespace Punctual.Formats;

/// <summary>
/// Makes a problem of a planner's tables, in stages: cells, reshaped tables, roles, problem. See docs/mapping.md.
/// </summary>
internal sealed class TableReader
{
    public const string Format = "tables";

    private const int LettersSampled = 1 << 13;

    private readonly List<Sheet> sheets;
    private readonly Reading reading;
    private readonly TableFinder finder;
    private readonly Dictionary<Table, SetupMatrix> matrices = [];
    private List<Table> tables = [];

    private TableReader(List<Sheet> cells, Reading reading)
    {
        this.reading = reading;
        reading.Trace?.Reading = reading;
        reading.Trace?.Sheets.AddRange(cells);
        sheets = Tidied(cells, reading);
        finder = new(sheets, reading);
    }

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
        try
        {
            return Read(sheets, reading, options.History);
        }
        catch (FileException refusal) when (mapping is null && reading.DoubtsShape)
        {
            if (Drafter.Advice(sheets, path, options) is not { } advice)
                throw;
            throw new FileException([.. refusal.Faults], advice);
        }
    }

    /// <summary>Without drafting a mapping if it fails.</summary>
    public static Problem Read(List<Sheet> sheets, Reading reading, DateTime? history = null)
    {
        var reader = new TableReader(sheets, reading);
        reader.FindRoles();
        return reader.Build(history);
    }

    /// <summary>The sheets that have rows, with any row of units in their headings.</summary>
    public static List<Sheet> Tidied(List<Sheet> sheets, Reading reading)
    {
        List<Sheet> filled = sheets.FindAll(sheet => sheet.Rows.Exists(row => row.Filled > 0));
        return filled.Count == 0
            ? throw new FileException(reading.Path, null, "the file is empty")
            : filled.ConvertAll(sheet =>
                Role.Named(sheet.Name) == Role.Settings ? sheet : SheetLayout.WithUnitsInHeading(sheet, reading)
            );
    }

    private Table[] All(Role role) => [.. tables.Where(table => table.Role == role)];

    private void FindRoles()
    {
        if (reading.Mapping is { Guesses: > 0 } draft)
        {
            string cure = $"check each, and take its '{Mapping.GuessMark}' out";
            reading.Note($"{draft.File} still marks {Reading.Counted(draft.Guesses, "line")} as guessed; {cure}");
        }

        Array.ForEach(finder.FindSettings(), ReadSettings);
        tables =
        [
            .. finder.Find(),
            .. reading.Additions.Select(more => Headings.Bind(more.Sheet, more.Role, null, reading)),
        ];
        reading.Trace?.Tables.AddRange(tables);
        bool hasOrders = tables.Exists(table => table.Role.HoldsOrders);
        if (!hasOrders || !tables.Exists(table => table.Role.HoldsSteps))
        {
            string names = Reading.List(sheets.Select(sheet => sheet.Name), 40);
            reading.Add(
                new(reading.Path, null, $"no table holds the {(hasOrders ? "routings" : "orders")}; there are {names}")
            );
        }
        else if (
            All(Role.Operations) is [_, ..]
            && tables.Exists(table => table.Role == Role.Orders || table.Role == Role.Routings)
        )
        {
            reading.Add(
                new(
                    reading.Path,
                    null,
                    "'operations' holds orders and routings in one; a mapping cannot name those too"
                )
            );
        }

        foreach (Table table in tables.Where(table => table.Role != Role.Settings))
        {
            if (table.Role == Role.Setups && table.Missing is not [] && SetupMatrix.In(table, reading) is { } matrix)
                matrices[table] = matrix;
            else
                Headings.Adopt(table, null, reading);
            if (table.Frame is null)
                reading.Ledger.Open(table.Sheet, (matrices.GetValueOrDefault(table)?.Heading ?? table.Heading).Number);
        }

        reading.DoubtsShape = reading.HasFaults;
        string init = $"'punctual init {Mapping.UsualName} --for {reading.Path}'";
        reading.Check(
            reading.Mapping is null
                ? $"to name the sheets and columns, run {init}, edit that file, and pass it with --mapping"
                : null
        );
    }

    private Problem Build(DateTime? history)
    {
        Table[] orders = [.. tables.Where(table => table.Role.HoldsOrders)];
        Table[] routings = [.. tables.Where(table => table.Role.HoldsSteps)];
        TimeConvention.Settle(routings, reading);

        var machines = new Workplaces(All(Role.Machines), routings, reading);
        var crews = new Crews(All(Role.Resources));
        crews.QuestionMachines(machines, reading);
        var needs = new NeedReader(crews, reading);
        CalendarTables calendar = reading.Calendars = new(All(Role.Calendar), machines, crews, reading);
        var routes = new Routes(routings, orders, machines, needs, reading);
        var book = new OrderBook(orders, routes, machines, reading);
        reading.DoubtsShape |= !routes.All.Any(route => route.IsUsed);
        var attributes = new Attributes(book, routes, reading);
        var setups = new Changeovers(attributes, machines, reading);
        Array.ForEach(All(Role.Setups), table => setups.Add(table, matrices.GetValueOrDefault(table)));
        Stop[] stops = [.. All(Role.Downtime).SelectMany(table => DowntimeTable.Read(table, machines))];
        var stores = new Stores(All(Role.Materials), All(Role.BillOfMaterials), book, reading);
        var floor = new ShopFloor(machines, needs, stores, reading);
        QuestionUnused(new(machines, routes, book, attributes, setups, needs));
        reading.Check();

        List<OrderEntry> jobs = new Lots(floor.Batches, reading).Jobs(book.Orders);
        reading.Trace?.Jobs.AddRange(jobs);
        Problem problem = new PlantBuilder(book, jobs, machines, setups, stops, floor, reading).Build(
            calendar,
            history
        );
        new FloorOrigin(reading, jobs, [.. finder.Progress]).Attach(problem);
        NoteUnused();
        NoteRows();
        return problem;
    }

    private void ReadSettings(Table table)
    {
        Headings.Adopt(table, null, reading);
        reading.Check();
        reading.Ledger.Open(table.Frame?.Sheets[0] ?? table.Sheet, table.Heading.Number);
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

    private void QuestionUnused(PlantTables shop)
    {
        new UnusedColumns(shop, reading).Check(tables);
        var unused = new UnusedSheets(shop, tables, new(sheets, reading), reading);
        finder.Unused.ForEach(unused.Check);
    }

    private void NoteUnused()
    {
        foreach (Table table in tables.Where(table => !matrices.ContainsKey(table) && table.Role != Role.Settings))
        {
            if (UnusedColumns.Of(table, tables).Select(cell => cell.Text).ToArray() is [_, ..] unused)
                reading.Note($"{table.Title}: columns left unused: {Reading.List(unused, 20)}");
        }

        string Name(Sheet sheet) =>
            sheet.Delimiter is null && sheet.File == reading.Path ? $"'{sheet.Name}'" : reading.TitleOf(sheet);
        if (
            sheets.Except(finder.Progress).Where(sheet => !reading.Ledger.IsOpen(sheet)).Select(Name).ToArray()
            is [_, ..] others
        )
        {
            reading.Note($"tables left unused: {Reading.Shortened(others, 20)}");
        }
    }

    private void NoteRows()
    {
        foreach (
            Table table in tables.Where(table =>
                table.Role == Role.Calendar || table.Role == Role.Downtime || table.Role == Role.Settings
            )
        )
        {
            table.Rows.ForEach(row => table.Account(row, Fate.Read));
        }

        reading.Trace?.Accounts.AddRange(sheets.Select(reading.Ledger.Of));
        SheetAccount[] accounts = [.. sheets.Where(reading.Ledger.IsOpen).Select(reading.Ledger.Of)];
        foreach (SheetAccount account in accounts.Where(account => !account.IsAllRead))
            reading.Note($"{reading.TitleOf(account.Sheet)}: of its rows, {account}");
        string Counted(SheetAccount account) => $"{reading.TitleOf(account.Sheet)} ({account.Rows[Fate.Read].Count()})";
        if (accounts.Where(account => account.IsAllRead).Select(Counted).ToArray() is [_, ..] whole)
            reading.Note($"every row is read in {Reading.Shortened(whole, 20)}");
    }
}
