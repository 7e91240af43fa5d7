namespace Punctual.Formats;

/// <summary>The machines and their work centres: those of a table of machines, or else all that the routings name.</summary>
internal sealed class Workplaces
{
    private const int MostInCentre = 1000;

    private static readonly char[] Separators = [',', ';', '|', '/'];

    private readonly OrderedDictionary<string, string> machines = [];
    private readonly Dictionary<string, List<string>> centres = [];
    private readonly Dictionary<(string, bool), string[]?> found = [];

    public Workplaces(Table? table, Table routings, Reading reading)
    {
        foreach (Row row in table?.Rows.Where(row => table.Require(row, Field.Machine, Field.Centre)) ?? [])
        {
            string[] added = Add(table!, row, Field.Count);
            if (table!.Optional(row, Field.InitialFamily) is { } family)
                Array.ForEach(added, machine => InitialFamilies[machine] = family);
        }

        // A cell such as "Mill 1, Mill 2" is a list if other cells have its parts.
        foreach (
            Row row in routings.Rows.OrderBy(row =>
                routings.CellOf(row, Field.Machine).Text.AsSpan().ContainsAny(Separators)
            )
        )
        {
            string? name = routings.Text(row, Field.Machine) ?? routings.Text(row, Field.Centre);
            if (name is not null && table is null && Find(name, isCentre: false) is null)
            {
                found.Remove((name, false));
                Add(routings, row, Field.MachineCount);
                if (name.AsSpan().ContainsAny(Separators))
                    reading.Note($"'{name}' is taken as one machine; for a choice of machines, give each a row");
            }
            else if (
                name is not null
                && routings.Number(row, Field.MachineCount) is { } count
                && Find(name, isCentre: true) is { } members
                && members.Length != count
            )
            {
                routings.Fault(
                    row,
                    Field.MachineCount,
                    $"'{name}' has {Reading.Counted(members.Length, "machine")} elsewhere; an operation runs on one of them"
                );
            }
        }

        found.Clear();
    }

    public IEnumerable<string> Machines => machines.Values;

    public Dictionary<string, string> InitialFamilies { get; } = [];

    /// <summary>The machines that a row names, or null if it names none. An unknown name is reported.</summary>
    public string[]? Named(Table table, Row row)
    {
        Field field = table.CellOf(row, Field.Machine).IsBlank ? Field.Centre : Field.Machine;
        if (table.Text(row, field) is not { } name)
            return null;
        if (Find(name, field == Field.Centre) is { } known)
            return known;
        if (table.Role.AddsUp && Header.Plain(name) is "all" or "*" or "any")
            return [.. Machines];
        table.Fault(row, field, $"there is no machine or work centre '{name}'{Spelling.Hint(name, Machines)}");
        return [];
    }

    /// <summary>Null if the name is unknown. Where a machine and a centre share it, the column decides.</summary>
    public string[]? Find(string name, bool isCentre)
    {
        string[]? One(string part) =>
            centres.TryGetValue(Header.Fold(part), out List<string>? members)
            && (isCentre || !machines.ContainsKey(Header.Fold(part)))
                ? [.. members]
            : machines.TryGetValue(Header.Fold(part), out string? machine) ? [machine]
            : null;
        if (!found.TryGetValue((name, isCentre), out string[]? known))
            found[(name, isCentre)] = known = One(name)
                ?? (
                    Array.ConvertAll(name.Split(Separators), One) is var parts && !parts.Contains(null)
                        ? [.. parts.SelectMany(part => part!).Distinct()]
                        : null
                );
        return known;
    }

    private string[] Add(Table table, Row row, Field counted)
    {
        (string? machine, string? centre, decimal count) = (
            table.Text(row, Field.Machine),
            table.Optional(row, Field.Centre),
            table.Number(row, counted) ?? 1
        );
        if (count is < 1 or > MostInCentre || !decimal.IsInteger(count))
            table.Fault(row, counted, $"the number of machines must be a whole number from 1 to {MostInCentre}");
        if ((machine ?? centre) is not { } name)
            return [];

        string[] names = count is <= 1 or > MostInCentre
            ? [name]
            : [.. Enumerable.Range(1, (int)count).Select(k => $"{name} {k}")];
        names = Array.ConvertAll(names, one =>
            machines.TryAdd(Header.Fold(one), one) ? one : machines[Header.Fold(one)]
        );
        foreach (string key in new[] { centre, names.Length > 1 ? name : null }.OfType<string>().Select(Header.Fold))
            centres[key] = [.. (centres.GetValueOrDefault(key) ?? []).Union(names)];
        return names;
    }
}
