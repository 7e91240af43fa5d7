namespace Punctual.Formats;

/// <summary>
/// Where no column gives the steps, a route's rows may follow each other, or be a choice of machines.
/// </summary>
internal sealed class UnnumberedRows(
    Table[] tables,
    TableRow[][] routes,
    Field key,
    Workplaces machines,
    Reading reading
)
{
    // Textbooks number all machines alike, whatever they do.
    private static readonly string[] GeneralStems = ["", "M", "MC", "MACHINE", "R", "RESOURCE", "WC", "STATION"];

    // How the names of machines for different kinds of work begin.
    private static readonly string[] Processes =
    [
        .. "saw cut laser shear punch press bend brake drill mill lathe turn grind sand polish deburr weld".Split(' '),
        .. "wash paint spray booth coat oven furnace dry mix fill print slit sew assembl inspect test pack".Split(' '),
    ];

    private readonly Table table = tables[0];

    /// <summary>Whether a numbered name says nothing of what the machine does.</summary>
    public static bool IsGeneral(string name) => GeneralStems.Contains(NameList.Stem(name));

    /// <summary>Null if a column gives the steps.</summary>
    public RowsAre? Settle()
    {
        if (table.Mapping.Rows is not null || Array.Exists(tables, one => one.Has(Field.Step)))
            return table.Mapping.Rows;
        TableRow[][] several = Array.FindAll(routes, rows => rows.Length > 1);
        if (several.Length == 0)
            return RowsAre.Steps;
        if (table.Mapping.IsVersion1 || table.Mapping.Columns.GetValueOrDefault(Field.Step, "") is null)
            return Noted(RowsAre.Steps);

        string[][] names = Array.ConvertAll(several, rows => Array.ConvertAll(rows, MachineOf));
        string[][] kinds = [.. names.DistinctBy(route => string.Join('\n', route))];
        bool isByMachine = IsByMachine(several);
        if (isByMachine && Array.TrueForAll(kinds, route => !Returns(route) && AreAlike(route)))
            return Noted(RowsAre.Alternatives);

        // An order's own rows are its operations, unless its machines are numbered as one set.
        bool areNumbered = Array.TrueForAll(kinds, NameList.ShareStem);
        bool maySelect = (key != Field.Order || areNumbered) && !Array.Exists(kinds, Differ) && KeepOneOrder(kinds);
        string[]? odd = Array.Find(kinds, HasLikeNeighbours) ?? (isByMachine || maySelect ? kinds[0] : null);
        if (odd is null)
            return Noted(RowsAre.Steps);

        Answer steps = Answer.Option("If they follow each other", table.Role, "rows", "steps");
        Answer choice = Answer.Option("If any one will do", table.Role, "rows", "alternatives");
        string doubt = $"no column gives the steps, so {Reading.List(odd, 4)} could be steps or alternatives";
        reading.Ask(
            several[Array.IndexOf(names, odd)][0].FaultAt(key, $"{doubt}; a column 'Step' can mix the two"),
            areNumbered || Array.TrueForAll(kinds, AreAlike) ? [choice, steps] : [steps, choice]
        );
        return RowsAre.Steps;
    }

    private static string MachineOf(TableRow row) => row.Optional(Field.Machine) ?? row.Optional(Field.Centre) ?? "";

    private static bool Returns(string[] route) => route.Distinct().Count() < route.Length;

    private static string? ProcessOf(string name) =>
        Header
            .Of(name)
            .Terms.Select(word => Array.Find(Processes, start => word.StartsWith(start, StringComparison.Ordinal)))
            .LastOrDefault(process => process is not null);

    // Routes that visit two machines in opposite orders are no lists of machines.
    private static bool KeepOneOrder(string[][] routes)
    {
        HashSet<(string First, string Second)> pairs = [.. routes.SelectMany(route => route.Zip(route.Skip(1)))];
        return !pairs.Any(pair => pairs.Contains((pair.Second, pair.First)));
    }

    // "Oven 1" and "Oven 2", "Big press" and "Small press", or machines of one work centre.
    private bool AreAlike(string[] names) =>
        machines.ShareCentre(names)
        || (NameList.ShareStem(names) && !IsGeneral(names[0]))
        || names.Select(ProcessOf).Distinct().ToArray() is [not null];

    private bool HasLikeNeighbours(string[] route) =>
        route.Zip(route.Skip(1)).Any(pair => pair.First != pair.Second && AreAlike([pair.First, pair.Second]));

    // Whether something shows that a route's machines do different work.
    private bool Differ(string[] route) =>
        Returns(route)
        || !table.Has(Field.Machine)
        || route.Select(ProcessOf).OfType<string>().Distinct().Count() > 1
        || (route.All(machines.HasCentre) && !machines.ShareCentre(route));

    // Each machine's rows stand together, and some route's do not.
    private bool IsByMachine(TableRow[][] several)
    {
        string[] column = [.. tables.SelectMany(one => one.Rows.Select(row => MachineOf(new(one, row))))];
        int runs = column.Where((name, k) => k == 0 || column[k - 1] != name).Count();
        bool IsScattered(TableRow[] rows) => rows[^1].Row.Number - rows[0].Row.Number >= rows.Length;
        return runs == column.Distinct().Count() && runs < column.Length && Array.Exists(several, IsScattered);
    }

    private RowsAre Noted(RowsAre rows)
    {
        string meaning =
            rows == RowsAre.Steps
                ? "steps, in the order of the rows"
                : "alternatives, since the table lists like machines with all that each can make";
        reading.Note(
            $"{table.Title}: no column gives the steps, so a route's rows are {meaning}; "
                + "\"rows\" in a mapping sets that"
        );
        return rows;
    }
}
