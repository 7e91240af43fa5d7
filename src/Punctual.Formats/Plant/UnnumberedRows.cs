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

    private readonly Table table = tables[0];

    /// <summary>Null if a column gives the steps.</summary>
    public RowsAre? Settle()
    {
        if (table.Mapping.Rows is not null || Array.Exists(tables, one => one.Has(Field.Step)))
            return table.Mapping.Rows;
        TableRow[][] several = Array.FindAll(routes, rows => rows.Length > 1);
        if (several.Length == 0)
            return RowsAre.Steps;

        string[][] names = Array.ConvertAll(several, rows => Array.ConvertAll(rows, MachineOf));
        bool isSaid = table.Mapping.IsVersion1 || table.Mapping.Columns.GetValueOrDefault(Field.Step, "") is null;
        bool hasReturns = Array.Exists(names, route => route.Distinct().Count() < route.Length);
        bool areAllAlike = Array.TrueForAll(names, route => AreAlike(route, evenGeneral: true));
        bool isByMachine = IsByMachine(several);
        if (
            !isSaid
            && !hasReturns
            && isByMachine
            && Array.TrueForAll(names, route => AreAlike(route, evenGeneral: false))
        )
        {
            Say("alternatives for one step, since the table lists like machines with all that each can make", "steps");
            return RowsAre.Alternatives;
        }

        int odd = Array.FindIndex(names, route =>
            route
                .Zip(route.Skip(1))
                .Any(pair => pair.First != pair.Second && AreAlike([pair.First, pair.Second], evenGeneral: false))
        );
        bool isDoubtful =
            odd >= 0 || isByMachine || (areAllAlike && !hasReturns && key != Field.Order && KeepOneOrder(names));
        if (isSaid || !isDoubtful)
        {
            Say("steps, in the order of the rows", "alternatives");
            return RowsAre.Steps;
        }

        Answer steps = Answer.Option("If they follow each other", table.Role, "rows", "steps");
        Answer choice = Answer.Option("If any one will do", table.Role, "rows", "alternatives");
        odd = Math.Max(0, odd);
        string doubt = $"no column gives the steps, so {Reading.List(names[odd], 4)} could be steps or alternatives";
        reading.Ask(
            several[odd][0].FaultAt(key, $"{doubt}; a column 'Step' can mix the two"),
            areAllAlike ? [choice, steps] : [steps, choice]
        );
        return RowsAre.Steps;
    }

    /// <summary>Whether a numbered name says nothing of what the machine does.</summary>
    public static bool IsGeneral(string name) => GeneralStems.Contains(NameList.Stem(name));

    private static string MachineOf(TableRow row) => row.Optional(Field.Machine) ?? row.Optional(Field.Centre) ?? "";

    // Routes that visit two machines in opposite orders are no lists of machines.
    private static bool KeepOneOrder(string[][] routes)
    {
        HashSet<(string First, string Second)> pairs = [.. routes.SelectMany(route => route.Zip(route.Skip(1)))];
        return !pairs.Any(pair => pairs.Contains((pair.Second, pair.First)));
    }

    private bool AreAlike(string[] names, bool evenGeneral) =>
        machines.ShareCentre(names) || (NameList.ShareStem(names) && (evenGeneral || !IsGeneral(names[0])));

    // Each machine's rows stand together, and some route's do not.
    private bool IsByMachine(TableRow[][] several)
    {
        string[] column = [.. tables.SelectMany(one => one.Rows.Select(row => MachineOf(new(one, row))))];
        int runs = column.Where((name, k) => k == 0 || column[k - 1] != name).Count();
        bool IsScattered(TableRow[] rows) => rows[^1].Row.Number - rows[0].Row.Number >= rows.Length;
        return runs == column.Distinct().Count() && runs < column.Length && Array.Exists(several, IsScattered);
    }

    private void Say(string meaning, string other) =>
        reading.Note(
            $"{table.Title}: no column gives the steps, so a route's rows are {meaning}; "
                + $"\"rows\": \"{other}\" in a mapping changes that"
        );
}
