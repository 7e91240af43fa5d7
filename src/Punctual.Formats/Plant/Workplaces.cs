using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>
/// The machines and their work centres: those of the tables of machines, or else all that the routings name.
/// </summary>
internal sealed class Workplaces
{
    private const int MostInCentre = 1000;

    private readonly Reading reading;
    private readonly OrderedDictionary<string, string> machines = [];
    private readonly Dictionary<string, List<string>> centres = [];
    private readonly Dictionary<string, decimal> efficiencies = [];
    private readonly Dictionary<(string, bool), string[]?> found = [];
    private readonly Dictionary<string, TableRow> firstRows = [];
    private readonly List<(string Machine, TableRow Row)> listed = [];

    public Workplaces(Table[] tables, Table[] routings, Reading reading)
    {
        this.reading = reading;
        Tables = tables;
        Array.ForEach(tables, Read);

        // A cell such as "Mill 1, Mill 2" is a list if other cells have its parts, so those come first.
        TableRow[] steps = [.. routings.SelectMany(table => table.Rows.Select(row => new TableRow(table, row)))];
        HashSet<string> lists =
        [
            .. steps
                .Select(NameIn)
                .OfType<string>()
                .Distinct()
                .Where(name => Splits(name).Any(parts => parts.Length > 1)),
        ];
        foreach (TableRow row in steps.OrderBy(row => lists.Contains(NameIn(row) ?? "")))
            ReadStep(row);
        found.Clear();
        foreach ((string name, TableRow row) in firstRows)
            QuestionList(name, row);
    }

    public Table[] Tables { get; }

    public IEnumerable<string> Machines => machines.Values;

    /// <summary>The places of outside work.</summary>
    public HashSet<string> Unlimited { get; } = [];

    public Dictionary<string, string> InitialFamilies { get; } = [];

    /// <summary>Each machine's row in a table of machines.</summary>
    public Dictionary<string, TableRow> Rows { get; } = [];

    public bool HasEfficiencies => efficiencies.Count > 0;

    private string? Lists => reading.Settings.Choice(TableSettings.MachineListsKey);

    public decimal EfficiencyOf(string machine) => efficiencies.GetValueOrDefault(machine, 1);

    /// <summary>The machines whose rows in a table of machines have a value, each with that row.</summary>
    public IEnumerable<(string Machine, TableRow Row)> RowsWith(Field field) =>
        listed.Where(entry => entry.Row.Optional(field) is not null);

    /// <summary>The machines that a row names, or null if it names none. An unknown name is reported.</summary>
    public string[]? Named(Table table, Row row)
    {
        Field field = table.CellOf(row, Field.Machine).IsBlank ? Field.Centre : Field.Machine;
        if (table.Text(row, field) is not { } name)
            return null;
        if (Find(name, field == Field.Centre) is { } known)
        {
            if (known is [var only] && only != name && Header.Fold(only) == Header.Fold(name))
                reading.Note($"'{name}' and '{only}' are taken as one machine");
            return known;
        }

        if (table.Role.AddsUp && IsAll(name))
            return [.. Machines];
        table.Fault(row, field, Unknown(name));
        return [];
    }

    /// <summary>The machines in a cell of allowed or preferred ones. An unknown name is reported.</summary>
    public string[] Listed(TableRow row, Field field)
    {
        string text = row.Optional(field)!;
        string[]? known = Find(text, isCentre: false)
            ?? NameList.Splits(text).Select(parts => All(parts, false)).FirstOrDefault(all => all is not null);
        if (known is not null || IsAll(text))
            return known ?? [.. Machines];

        // Without a table of machines, a list may name one that none of today's routes needs.
        string[] parts = NameList.Split(text);
        string[] unknown = Array.FindAll(parts, part => One(part, false) is null);
        if (Tables.Length == 0 && unknown.Length < parts.Length)
        {
            reading.Note($"{row.Table.Title}: {row.Table.HeadingOf(field)} names '{unknown[0]}', which is in no route");
        }
        else
        {
            reading.Ask(
                row.FaultAt(field, Unknown(text)),
                Answer.IgnoreColumn(row.Table.Role, row.Table.Columns[field].Header.Text)
            );
        }

        return [.. parts.SelectMany(part => One(part, false) ?? [])];
    }

    /// <summary>Whether a cell says yes or no, and names no machine.</summary>
    public bool IsMark(string text) => NameList.YesOrNo(text) is not null && Find(text, isCentre: false) is null;

    /// <summary>Null if the name is unknown. Where a machine and a centre share it, the column decides.</summary>
    public string[]? Find(string name, bool isCentre)
    {
        if (!found.TryGetValue((name, isCentre), out string[]? known))
        {
            known = One(name, isCentre)
                ?? Splits(name).Select(parts => All(parts, isCentre)).FirstOrDefault(all => all is not null);
            found[(name, isCentre)] = known;
        }

        return known;
    }

    /// <summary>Whether these machines all belong to one work centre.</summary>
    public bool ShareCentre(string[] names) =>
        centres.Values.Any(members =>
            members.Count > 1 && names.All(name => members.Contains(machines.GetValueOrDefault(Header.Fold(name), "")))
        );

    /// <summary>Whether a machine belongs to a work centre.</summary>
    public bool HasCentre(string name) =>
        machines.TryGetValue(Header.Fold(name), out string? machine)
        && centres.Values.Any(members => members.Contains(machine));

    private static bool IsAll(string name) => Header.Plain(name) is "all" or "*" or "any";

    private static string? NameIn(TableRow row) =>
        row.Table.Text(row.Row, Field.Machine) ?? row.Table.Text(row.Row, Field.Centre);

    // Commas and slashes part a choice. Arrows, plus signs and spaces may mean more, and need the setting.
    private IEnumerable<string[]> Splits(string name) =>
        Lists == "choice" ? NameList.Splits(name)
        : Lists == "name" || NameList.HasArrow(name) ? []
        : NameList.Splits(name).Take(2);

    private string Unknown(string name)
    {
        string odd = NameList.Split(name).FirstOrDefault(part => One(part, false) is null, name);
        return $"there is no machine or work centre '{odd}'{Spelling.Hint(odd, Machines)}";
    }

    private string[]? One(string name, bool isCentre)
    {
        string key = Header.Fold(name);
        if (centres.TryGetValue(key, out List<string>? members) && (isCentre || !machines.ContainsKey(key)))
            return [.. members];
        return machines.TryGetValue(key, out string? machine) ? [machine] : null;
    }

    private string[]? All(string[] names, bool isCentre)
    {
        string[]?[] parts = Array.ConvertAll(names, name => One(name, isCentre));
        return parts.Length == 0 || parts.Contains(null) ? null : [.. parts.SelectMany(part => part!).Distinct()];
    }

    // The items, if a name looks like a list of machines.
    private string[]? ItemsIn(string name) =>
        NameList
            .Splits(name)
            .Where(
                (parts, way) =>
                    parts.Length > 1 && (way == 0 || NameList.ShareStem(parts) || All(parts, false) is not null)
            )
            .FirstOrDefault();

    private void QuestionList(string name, TableRow row)
    {
        Field field = row.IsBlank(Field.Machine) ? Field.Centre : Field.Machine;
        if (Lists is not null)
            return;
        if (ItemsIn(name) is null)
        {
            if (name.Contains('/'))
                reading.Note($"'{name}' is taken as one machine; for a choice of machines, give each a row");
            return;
        }

        Answer[] answers =
        [
            Answer.Setting("If any of them will do", TableSettings.MachineListsKey, "choice"),
            Answer.Setting("If it is one machine", TableSettings.MachineListsKey, "name"),
        ];
        if (row.Table.Role.HoldsSteps && !row.Table.Has(Field.Step))
        {
            var split = new JsonObject { ["split"] = row.Table.Columns[field].Header.Text, ["position"] = "Step" };
            Answer steps = Answer.Reshape("If they are steps", row.Table.Role, split);
            answers = NameList.HasArrow(name) ? [steps, .. answers] : [.. answers, steps];
        }

        reading.DoubtsShape = true;
        reading.AskOnce(
            (row.Table, nameof(QuestionList)),
            row.FaultAt(field, $"'{name}' looks like a list of machines"),
            answers
        );
    }

    private void Read(Table table)
    {
        var shares = new Shares(table, reading);
        foreach (Row row in table.Rows.Where(row => table.Require(row, Field.Machine, Field.Centre)))
        {
            decimal? efficiency = shares.Read(row, Field.Efficiency);
            string? family = table.Optional(row, Field.InitialFamily);
            foreach (string machine in Add(new(table, row), Field.Count))
            {
                listed.Add((machine, new(table, row)));
                table.Account(row, Rows.TryAdd(machine, new(table, row)) ? Fate.Read : Fate.Merged);
                if (
                    family is not null
                    && !InitialFamilies.TryAdd(machine, family)
                    && Header.Fold(InitialFamilies[machine]) != Header.Fold(family)
                )
                {
                    table.Fault(
                        row,
                        Field.InitialFamily,
                        $"another row gives '{machine}' the family '{InitialFamilies[machine]}'"
                    );
                }

                if (efficiency is { } own && !efficiencies.TryAdd(machine, own) && efficiencies[machine] != own)
                    table.Fault(row, Field.Efficiency, $"another row gives '{machine}' another efficiency");
            }
        }
    }

    private void ReadStep(TableRow step)
    {
        if (NameIn(step) is not { } name)
            return;
        if (Tables.Length == 0 && Find(name, isCentre: false) is null)
        {
            found.Remove((name, false));
            Add(step, Field.MachineCount);
        }
        else if (OutsideWork.IsUnlimited(step.Table.CellOf(step.Row, Field.MachineCount)))
        {
            Unlimited.UnionWith(Find(name, isCentre: true) ?? []);
        }
        else if (
            step.Table.Number(step.Row, Field.MachineCount) is { } count
            && Find(name, isCentre: true) is { } members
            && members.Length != count
        )
        {
            string elsewhere = $"'{name}' has {Reading.Counted(members.Length, "machine")} elsewhere";
            step.Fault(Field.MachineCount, $"{elsewhere}; an operation runs on one of them");
        }
    }

    private string[] Add(TableRow source, Field counted)
    {
        (Table table, Row row) = source;
        string? centre = table.Optional(row, Field.Centre);
        bool isUnlimited = OutsideWork.IsUnlimited(table.CellOf(row, counted));
        decimal count = isUnlimited ? 1 : table.Number(row, counted) ?? 1;
        if (count is < 1 or > MostInCentre || !decimal.IsInteger(count))
            table.Fault(row, counted, $"the number of machines must be a whole number from 1 to {MostInCentre}");
        if ((table.Text(row, Field.Machine) ?? centre) is not { } name)
            return [];

        firstRows.TryAdd(name, source);
        string[] names = (Lists == "choice" ? ItemsIn(name) : null)
            ?? (
                count is <= 1 or > MostInCentre
                    ? [name]
                    : [.. Enumerable.Range(1, (int)count).Select(k => $"{name} {k}")]
            );
        names = Array.ConvertAll(names, one =>
            machines.TryAdd(Header.Fold(one), one) ? one : machines[Header.Fold(one)]
        );
        Unlimited.UnionWith(isUnlimited ? names : []);
        foreach (string key in new[] { centre, names.Length > 1 ? name : null }.OfType<string>().Select(Header.Fold))
            centres[key] = [.. (centres.GetValueOrDefault(key) ?? []).Union(names)];
        return names;
    }
}
