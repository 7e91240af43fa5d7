namespace Punctual.Formats;

/// <summary>A person, a tool, or several that are alike. Its rows add up, each in its own hours.</summary>
internal sealed class Crew(string name)
{
    public string Name => name;

    public bool IsTool { get; set; }

    public List<(TableRow Row, int Count)> Rows { get; } = [];

    /// <summary>Folded.</summary>
    public HashSet<string> Skills { get; } = [];

    public int Count => Rows.Sum(row => row.Count);
}

/// <summary>The people and tools of the tables of resources.</summary>
internal sealed class Crews
{
    private const int MostInRow = 1_000_000;

    private readonly OrderedDictionary<string, Crew> crews = [];
    private readonly Dictionary<string, string> skills = [];

    public Crews(Table[] tables)
    {
        foreach (Table table in tables)
        {
            foreach (Row row in table.Rows.Where(row => table.Require(row, Field.Resource)))
                Add(new(table, row));
        }
    }

    public IEnumerable<Crew> All => crews.Values;

    /// <summary>The names of the resources and of the skills.</summary>
    public IEnumerable<string> Names => All.Select(crew => crew.Name).Concat(skills.Values);

    public Crew this[string name] => crews[Header.Fold(name)];

    /// <summary>False for a person, and null for a kind that is neither.</summary>
    public static bool? IsTool(string kind) =>
        Header.Plain(kind) switch
        {
            "tool" or "tools" or "tooling" or "fixture" or "jig" or "mould" or "mold" or "die" or "werkzeug" => true,
            "person" or "people" or "labour" or "labor" or "operator" or "worker" or "employee" or "staff" => false,
            _ => null,
        };

    /// <summary>The resource of this name, and all that have a skill of this name.</summary>
    public Crew[] Find(string name)
    {
        string key = Header.Fold(name);
        return [.. crews.Where(crew => crew.Key == key || crew.Value.Skills.Contains(key)).Select(crew => crew.Value)];
    }

    /// <summary>Where no table lists the machines, resources that the steps run on may be them.</summary>
    public void QuestionMachines(Workplaces machines, Reading reading)
    {
        bool IsMachine(Crew crew) => machines.Find(crew.Name, isCentre: false) is not null;
        if (machines.Tables.Length > 0 || All.FirstOrDefault(IsMachine) is not { Rows: [var (row, _), ..] } both)
            return;
        string sheet = (row.Table.Frame?.Sheets[0] ?? row.Table.Sheet).Name;
        reading.Ask(
            row.FaultAt(Field.Resource, $"'{both.Name}' is a person or a tool here, and a machine in the routings"),
            Answer.Option("If this table lists the machines", Role.Machines, "sheet", sheet)
        );
    }

    // Without a kind, a column 'Tool' or a sheet 'Tools' says it.
    private static bool KindOf(TableRow row)
    {
        if (row.Optional(Field.Kind) is not { } kind)
            return IsTool(row.Table.Columns[Field.Resource].Header.Text) ?? IsTool(row.Table.Sheet.Name) ?? false;
        if (IsTool(kind) is null)
            row.Fault(Field.Kind, $"expected person or tool, but found '{kind}'; a mapping can translate or filter it");
        return IsTool(kind) ?? false;
    }

    private static int CountOf(TableRow row)
    {
        decimal count = row.Table.Number(row.Row, Field.Headcount) ?? 1;
        if (count <= MostInRow && decimal.IsInteger(count))
            return (int)count;
        row.Fault(Field.Headcount, "the count must be a whole number from 0 to a million");
        return 1;
    }

    private void Add(TableRow row)
    {
        string name = row.Table.Text(row.Row, Field.Resource) ?? "";
        bool isNew = crews.TryAdd(Header.Fold(name), new(name) { IsTool = KindOf(row) });
        Crew crew = this[name];
        if (!isNew && row.Optional(Field.Kind) is not null && KindOf(row) != crew.IsTool)
            row.Fault(Field.Kind, $"another row makes '{crew.Name}' a {(crew.IsTool ? "tool" : "person")}");

        string[] own = NameList.Split(row.Optional(Field.Skills) ?? "");
        if (!isNew && own.Length > 0 && !crew.Skills.SetEquals(own.Select(Header.Fold)))
        {
            string cure = "list all of one person's skills in one cell, and give different people different names";
            row.Fault(Field.Skills, $"rows of '{crew.Name}' add up, and another has other skills; {cure}");
        }

        foreach (string skill in own)
        {
            skills.TryAdd(Header.Fold(skill), skill);
            crew.Skills.Add(Header.Fold(skill));
        }

        int count = CountOf(row);
        if (count > MostInRow - crew.Count)
            row.Fault(Field.Headcount, $"the rows of '{crew.Name}' add up to more than a million");
        else
            crew.Rows.Add((row, count));
        row.Account(Fate.Read);
    }
}
