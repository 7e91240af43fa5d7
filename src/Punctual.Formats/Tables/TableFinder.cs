namespace Punctual.Formats;

/// <summary>Gives sheets their roles: by the mapping, then by their names, and then by their columns.</summary>
internal sealed class TableFinder(List<Sheet> sheets, Mapping? mapping, Reading reading)
{
    private readonly List<Sheet> free = [.. sheets];
    private readonly List<Table> tables = [];

    public static bool IsPlan(string file) => Sheets.HasTableExtension(file) && Sheets.Read(file, new()).Exists(IsPlan);

    /// <summary>The tables, whether or not they have the columns that they need.</summary>
    public List<Table> Find()
    {
        foreach ((Role role, TableMapping given) in mapping?.Tables ?? [])
        {
            foreach (string name in given.Sheets ?? [])
            {
                if (
                    sheets.Find(sheet =>
                        Header.Fold(name) == Header.Fold(sheet.Name)
                        || (sheet.Delimiter is not null && Header.Fold(name) == Header.Fold(sheet.Title))
                    ) is
                    { } sheet
                )
                    Take(Bind(sheet, role));
                else
                    reading.Add(
                        new(
                            mapping!.File,
                            $"tables.{role.Name}.sheet",
                            $"there is no sheet '{name}' with anything in it; there are {Reading.List(sheets.Select(sheet => sheet.Name), 40)}"
                        )
                    );
            }
        }

        // A plan that was saved beside the tables is not one of them, nor is the rest of its workbook.
        HashSet<string> plans = [.. free.Where(IsPlan).Select(sheet => sheet.File)];
        free.RemoveAll(sheet => plans.Contains(sheet.File) && sheets.Exists(other => !plans.Contains(other.File)));
        foreach (
            var named in free.ToLookup(sheet => Role.Named(sheet.Name))
                .Where(group => group.Key is not null)
                .OrderBy(group => group.Key == Role.Orders)
        )
            ByName(named.Key!, [.. named]);
        foreach (Role role in Role.All.Where(role => role != Role.Settings))
            ByColumns(role);
        if (!tables.Exists(table => table.Role == Role.Orders || table.Role == Role.Operations) && sheets.Count == 1)
        {
            tables.Clear();
            Take(Bind(sheets[0], Role.Operations));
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

    private TableMapping? Of(Role role) => mapping?.Tables.GetValueOrDefault(role);

    private Table Bind(Sheet sheet, Role role) => Headings.Bind(sheet, role, Of(role), reading);

    private bool Has(Role role) => tables.Exists(table => table.Role == role);

    private bool IsOpen(Role role) =>
        Of(role)?.Sheets is null
        && (role.AddsUp || !Has(role))
        && !(Has(Role.Operations) && (role == Role.Orders || role == Role.Routings))
        && !(role == Role.Operations && (Has(Role.Orders) || Has(Role.Routings)));

    private void Take(Table table)
    {
        tables.Add(table);
        free.Remove(table.Sheet);
    }

    private void ByName(Role role, Sheet[] named)
    {
        Table Best(Sheet sheet) =>
            (role == Role.Orders || (role == Role.Routings && sheets.Count == 1))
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

    // Without its name, a sheet must have more than the least that the role needs.
    private void ByColumns(Role role)
    {
        bool Fits(Table table) =>
            table.Missing is []
            && (
                role == Role.Orders ? table.Has(Field.Product) || table.Has(Field.Due)
                : role == Role.Machines ? table.Columns.Count > 1
                : role == Role.Calendar ? table.Has(Field.From) && table.Has(Field.To) && table.Columns.Count > 2
                : role == Role.Downtime
                    ? table.Has(Field.From)
                        && table.Has(Field.To)
                        && Bind(table.Sheet, Role.Plan).Columns.Count == 3
                        && Bind(table.Sheet, Role.Setups).Missing is not []
                : true
            );
        if (IsOpen(role) && !Has(role))
            Choose([.. free.Select(sheet => Bind(sheet, role)).Where(Fits)]);
    }

    private void Choose(Table[] found)
    {
        if (found.Length > 1 && !found[0].Role.AddsUp)
            reading.Add(
                new(
                    reading.Path,
                    null,
                    $"{string.Join(" and ", found.Select(table => table.Sheet.Title))} could each be the {found[0].Role.Name}; a mapping can name one"
                )
            );
        Array.ForEach(found, Take);
    }
}
