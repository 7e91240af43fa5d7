namespace Punctual.Formats;

/// <summary>Gives sheets their roles: by the mapping, then by their names, and then by their columns.</summary>
internal sealed class TableFinder
{
    private readonly List<Sheet> sheets;
    private readonly Reading reading;
    private readonly Reshaper reshaper;
    private readonly List<Sheet> free;
    private readonly List<Table> tables = [];

    public TableFinder(List<Sheet> sheets, Reading reading)
    {
        this.sheets = sheets;
        this.reading = reading;
        reshaper = new(sheets, reading);
        free = [.. sheets];
        if (reading.Mapping?.Ignored is { } ignored)
            free.RemoveAll(ignored.Texts.SelectMany(reshaper.Matching).Contains);
    }

    /// <summary>The sheets that have no role, were not reshaped, and are not ignored.</summary>
    public List<Sheet> Unused => free;

    /// <summary>The sheets with reports from the floor.</summary>
    public List<Sheet> Progress { get; } = [];

    public static bool IsPlan(string file) => Sheets.HasTableExtension(file) && Sheets.Read(file, new()).Exists(IsPlan);

    /// <summary>The settings come first, since they say how the other tables write numbers and dates.</summary>
    public Table[] FindSettings()
    {
        ByMapping(Role.Settings);
        ByName(Role.Settings, [.. free.Where(sheet => Role.Named(sheet.Name) == Role.Settings)]);
        return [.. tables];
    }

    /// <summary>All the tables, whether or not they have the columns that they need.</summary>
    public List<Table> Find()
    {
        Role[] roles = Array.FindAll(Role.All, role => role != Role.Settings);
        Array.ForEach(roles, ByMapping);
        free.RemoveAll(reading.Ledger.IsOpen);

        // A plan that was saved beside the tables is not one of them, nor is the rest of its workbook.
        HashSet<string> plans = [.. free.Where(IsPlan).Select(sheet => sheet.File)];
        free.RemoveAll(sheet => plans.Contains(sheet.File) && sheets.Exists(other => !plans.Contains(other.File)));
        free.RemoveAll(IsProgress);
        Array.ForEach(Role.ShopFloor, ByNameAndColumns);

        ILookup<Role?, Sheet> named = free.ToLookup(sheet => Role.Named(sheet.Name));
        foreach (Role role in roles.Where(named.Contains).OrderBy(role => role == Role.Orders))
            ByName(role, [.. named[role]]);
        Array.ForEach([.. roles.Except(Role.ShopFloor)], ByColumns);
        if (!tables.Exists(table => table.Role.HoldsOrders) && sheets is [var only])
        {
            // The only table holds the orders too.
            Table? routings = tables.Find(table => table.Role == Role.Routings);
            tables.Clear();
            Take(
                routings?.Frame is { } frame
                    ? Headings.Bind(frame, Role.Operations, routings.Mapping, reading)
                    : Headings.Bind(only, Role.Operations, Of(Role.Operations) ?? routings?.Mapping, reading)
            );
        }

        return tables;
    }

    // Or one of the tables that we write of a plan.
    private static bool IsPlan(Sheet sheet) =>
        sheet.Rows.Count > 0
        && (
            (
                Headings.Bind(sheet, Role.Plan, null, new(sheet.File, new())) is { Missing: [] } plan
                && (plan.Has(Field.Pinned) || plan.Has(Field.Index))
            )
            || Array.ConvertAll(sheet.Rows[0].Cells, cell => cell.Text)
                is ["Order", .., "Cost", "Reason"]
                    or ["Machine", "Start", "End", .., "Remark"]
        );

    // "Resources" may be the machines, and "Bill of materials" is no list of materials.
    private static bool IsNamedAs(Sheet sheet, Role role) =>
        role == Role.Resources
            ? role.IsNamedIn(sheet.Name) || Role.Named(sheet.Name) == Role.Machines
            : role.IsNamedIn(sheet.Name) && (role != Role.Materials || !Role.BillOfMaterials.IsNamedIn(sheet.Name));

    // Without its name, a sheet must have more than the least that the role needs.
    private bool Fits(Table table)
    {
        bool hasSpan = table.Has(Field.From) && table.Has(Field.To);
        if (table.Missing is not [])
            return false;
        if (table.Role == Role.Orders)
            return table.Has(Field.Product) || table.Has(Field.Due);
        if (table.Role == Role.Machines)
            return table.Columns.Count > 1;
        if (table.Role == Role.Calendar)
            return hasSpan && table.Columns.Count > 2;
        return table.Role != Role.Downtime
            || (
                hasSpan
                && Bind(table.Sheet, Role.Plan).Columns.Count == 3
                && Bind(table.Sheet, Role.Setups).Missing is not []
            );
    }

    // Its name and its columns must both say so.
    private bool IsProgress(Sheet sheet)
    {
        if (sheets.Count == 1 || !Role.Progress.IsNamedIn(sheet.Name))
            return false;
        if (Bind(sheet, Role.Progress) is not { Missing: [] } table || sheet.Rows[^1] == table.Heading)
            return false;
        Progress.Add(sheet);
        if (!reading.AllowsProgress)
        {
            FileException doubt = sheet.Fault("reports from the floor are read only for a replan");
            reading.Ask(doubt, Answer.IgnoreSheet(reshaper.NameOf(sheet)));
        }

        return true;
    }

    private void ByNameAndColumns(Role role)
    {
        if (sheets.Count == 1 || !IsOpen(role))
            return;
        foreach (Table table in free.FindAll(sheet => IsNamedAs(sheet, role)).Select(sheet => Bind(sheet, role)))
        {
            if (table.Missing is [] && (role != Role.Resources || HoldsPeopleOrTools(table)))
                Take(table);
        }
    }

    // Where nothing has needs, only a column 'Kind' or 'Skills' tells people from machines.
    private bool HoldsPeopleOrTools(Table table)
    {
        bool isNamed = Role.Resources.IsNamedIn(table.Sheet.Name);
        Table asMachines = Bind(table.Sheet, Role.Machines);
        int names = table.Columns[Field.Resource].Index;
        if (!isNamed && asMachines.Columns.GetValueOrDefault(Field.Machine) is { } machine && machine.Index != names)
            return false;
        bool IsKind(Row row) => Crews.IsTool(table.CellOf(row, Field.Kind).Trimmed) is not null;
        bool hasKinds = isNamed || table.Rows.Count == 0 || table.Rows.Exists(IsKind);
        if (table.Has(Field.Skills) || (hasKinds && table.Columns.GetValueOrDefault(Field.Kind)?.Header.Key == "kind"))
            return true;
        bool isBesideMachines =
            Header.Of(table.Sheet.Name).Whole == "resources"
            && sheets.Exists(sheet => Header.Of(sheet.Name).Whole == "machines");
        return (hasKinds || isBesideMachines) && HasNeeds();
    }

    private bool HasNeeds() =>
        tables
            .Concat(free.SelectMany(sheet => new[] { Bind(sheet, Role.Routings), Bind(sheet, Role.Machines) }))
            .Any(table => table.Missing is [] && (table.Has(Field.Needs) || table.Has(Field.SetupNeeds)));

    private TableMapping? Of(Role role) => reading.Mapping?.Tables.GetValueOrDefault(role)?.FirstOrDefault();

    private Table Bind(Sheet sheet, Role role) => Headings.Bind(sheet, role, Of(role), reading);

    private bool Has(Role role) => tables.Exists(table => table.Role == role);

    private bool IsOpen(Role role) =>
        Of(role)?.Source is null or { Sheets: null, IsPlain: true }
        && (role.AddsUp || !Has(role))
        && !(Has(Role.Operations) && (role == Role.Orders || role == Role.Routings))
        && !(role == Role.Operations && (Has(Role.Orders) || Has(Role.Routings)));

    private void Take(Table table)
    {
        tables.Add(table);
        free.Remove(table.Sheet);
    }

    private void ByMapping(Role role)
    {
        foreach (TableMapping mapping in reading.Mapping?.Tables.GetValueOrDefault(role) ?? [])
        {
            TableSource source = mapping.Source!;
            if (source is { IsPlain: true, Sheets: not null })
                reshaper.SheetsOf(source).ForEach(sheet => Take(Headings.Bind(sheet, role, mapping, reading)));
            if (source.IsPlain)
                continue;
            Frame frame = reshaper.Make(source, source.Sheets is null ? [Usual(role, source)] : null);
            Take(Headings.Bind(frame, role, mapping, reading));
        }
    }

    // The sheet to reshape, where the mapping names none.
    private Sheet Usual(Role role, TableSource source)
    {
        bool IsNamed(Sheet sheet) =>
            Role.Named(sheet.Name) is { } named
            && (named == role || (role == Role.Operations && (named == Role.Orders || named == Role.Routings)));
        List<Sheet> found =
            sheets.Count == 1
                ? sheets
                : free.FindAll(Role.ShopFloor.Contains(role) ? sheet => IsNamedAs(sheet, role) : IsNamed);
        if (found.Count > 1)
            found = found.FindAll(sheet => role.Usual.Contains(Header.Of(sheet.Name).Whole));
        if (found.Count == 0 && !Role.ShopFloor.Contains(role))
            found = free.FindAll(sheet => Fits(Bind(sheet, role)));
        return found is [var only] ? only : throw source.Node.Fault("'sheet' is missing");
    }

    private void ByName(Role role, Sheet[] named)
    {
        Table Best(Sheet sheet) =>
            (role == Role.Orders || (role == Role.Routings && sheets.Count == 1 && Of(role) is null))
            && IsOpen(Role.Operations)
            && Bind(sheet, Role.Operations) is var flat
            && (flat.Missing is [] || sheets.Count == 1)
                ? flat
                : Bind(sheet, role);
        Table[] found =
        [
            .. named.Select(Best).Where(table => IsOpen(table.Role) && (role != Role.Settings || table.Missing is [])),
        ];
        Table[] whole = Array.FindAll(found, table => table.Missing is []);
        Table[] exact = Array.FindAll(found, table => role.Usual.Contains(Header.Of(table.Sheet.Name).Whole));
        Choose(
            role.AddsUp ? found
            : exact.Intersect(whole).ToArray() is [var only] ? [only]
            : whole.Length > 0 ? whole
            : exact.Length > 0 ? exact[..1]
            : [.. found.Take(1)]
        );
    }

    private void ByColumns(Role role)
    {
        if (IsOpen(role) && !Has(role))
            Choose([.. free.Select(sheet => Bind(sheet, role)).Where(Fits)]);
    }

    private void Choose(Table[] found)
    {
        if (found is [{ Role: { AddsUp: false } role }, _, ..])
        {
            string titles = Reading.Shortened(found.Select(table => table.Title));
            string[] names = Array.ConvertAll(found, table => reshaper.NameOf(table.Sheet));
            reading.Ask(
                new(reading.Path, null, $"{titles} could each be the {role.Name}"),
                Answer.Option("If they add up", role, "sheet", Answer.Names(names)),
                Answer.IgnoreSheet(names[^1]) with
                {
                    Condition = "To leave one out",
                }
            );
        }

        Array.ForEach(found, Take);
    }
}
