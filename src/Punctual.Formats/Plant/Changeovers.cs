namespace Punctual.Formats;

/// <summary>A changeover as a table gives it. Without machines, it holds on all.</summary>
internal sealed record SetupEntry(
    Table Table,
    Row Row,
    Field Field,
    string[]? Machines,
    string From,
    string To,
    decimal? Seconds,
    decimal? Cost
);

/// <summary>The changeovers of each machine. An entry for every machine, or from or to any family, gives way to a more exact one.</summary>
internal sealed class Changeovers(OrderBook book, Workplaces machines, Reading reading)
{
    private const string Any = "*";

    private readonly Dictionary<(string? Machine, string From, string To), (decimal? Seconds, decimal? Cost)> entries =
    [];
    private readonly Dictionary<string, string> listed = [];
    private readonly Dictionary<string, string> spellings = [];
    private readonly Dictionary<string, string> families = [];
    private bool hasAny;

    public IEnumerable<decimal> Times => entries.Values.Select(entry => entry.Seconds ?? 0);

    public void Add(Table table, SetupMatrix? matrix)
    {
        IEnumerable<SetupEntry> Rows()
        {
            string[]? own = null;
            foreach (
                (Row row, string from) in table
                    .Keyed(Field.FromFamily)
                    .Where(entry =>
                        table.Require(entry.Row, Field.ToFamily) & table.Require(entry.Row, Field.SetupTime, Field.Cost)
                    )
            )
            {
                if (machines.Named(table, row) is { } named)
                    own = named;
                else if (own is not null)
                    reading.Note(
                        $"{table.Sheet.Title}: a row with no machine belongs to the one above it; write 'all' for every machine"
                    );
                yield return new(
                    table,
                    row,
                    Field.ToFamily,
                    own,
                    from,
                    table.CellOf(row, Field.ToFamily).Trimmed,
                    table.Seconds(row, Field.SetupTime),
                    table.Number(row, Field.Cost)
                );
            }
        }

        int count = machines.Machines.Count();
        foreach (SetupEntry entry in matrix?.Read(machines) ?? Rows())
        {
            foreach (
                string? machine in entry.Machines is null || entry.Machines.Length == count
                    ? [null]
                    : (string?[])entry.Machines
            )
            {
                var key = (machine, Key(entry.From), Key(entry.To));
                (decimal? seconds, decimal? cost) = entries.GetValueOrDefault(key);
                if (
                    (seconds ?? entry.Seconds) != (entry.Seconds ?? seconds)
                    || (cost ?? entry.Cost) != (entry.Cost ?? cost)
                )
                    entry.Table.Fault(
                        entry.Row,
                        entry.Field,
                        $"the changeover from '{entry.From}' to '{entry.To}' is given twice, with different values"
                    );
                entries[key] = (seconds ?? entry.Seconds, cost ?? entry.Cost);
            }
        }
    }

    /// <summary>The step's own, or its order's, or else its product if the changeovers name that or "any".</summary>
    public string? FamilyOf(OrderEntry order, RouteStep step) =>
        (
            step.Family
            ?? order.Family
            ?? Array.Find([order.Product, order.Id], name =>
                name is not null && (hasAny || (listed.Count > 0 && listed.ContainsKey(Header.Fold(name))))
            )
        )
            is { } name
            ? Spelt(name)
            : null;

    /// <summary>The one spelling that the problem uses.</summary>
    public string Spelt(string family)
    {
        if (!spellings.TryGetValue(family, out string? spelt))
            spellings[family] = spelt = families.TryAdd(Header.Fold(family), family)
                ? family
                : families[Header.Fold(family)];
        return spelt;
    }

    /// <summary>By machine, between the families that can run on it.</summary>
    public ILookup<string, (string From, string To, decimal Seconds, decimal Cost)> ByMachine()
    {
        (string Machine, string Family)[] used =
            entries.Count == 0
                ? []
                :
                [
                    .. book
                        .Orders.SelectMany(order =>
                            order.Steps.SelectMany(step =>
                                FamilyOf(order, step) is { } family
                                    ? step.Ways.Select(way => (way.Machine, family))
                                    : []
                            )
                        )
                        .Concat(machines.InitialFamilies.Select(entry => (entry.Key, Spelt(entry.Value))))
                        .Distinct(),
                ];
        if (
            listed.Where(name => !families.ContainsKey(name.Key)).Select(name => name.Value).ToArray() is
            { Length: > 0 } idle
        )
            reading.Note($"the changeovers name families that no order has: {Reading.List(idle)}");
        if (
            used.CountBy(pair => pair.Machine).Sum(count => (long)count.Value * count.Value)
            > ProblemValidator.MaxSetupCells
        )
            throw new FileException(
                reading.Path,
                null,
                FormattableString.Invariant(
                    $"the machines have more than {ProblemValidator.MaxSetupCells:N0} pairs of families in all"
                )
            );
        return (
            from machine in used.GroupBy(
                pair => pair.Machine,
                pair => (Name: pair.Family, Key: Header.Fold(pair.Family))
            )
            from first in machine
            from second in machine
            let entry = Find(machine.Key, first.Key, second.Key)
            where entry != default
            select (machine.Key, Setup: (first.Name, second.Name, entry.Seconds, entry.Cost))
        ).ToLookup(pair => pair.Key, pair => pair.Setup);
    }

    private string Key(string family)
    {
        string key = Header.Fold(family) is var folded and not ("ANY" or "ALL") ? folded : Any;
        hasAny |= key == Any;
        if (key != Any)
            listed.TryAdd(key, family);
        return key;
    }

    // "Any" is any other.
    private (decimal Seconds, decimal Cost) Find(string machine, string from, string to)
    {
        (decimal? seconds, decimal? cost) = (null, null);
        foreach (string? where in (ReadOnlySpan<string?>)[machine, null])
        {
            foreach (
                (string first, string second) in from == to
                    ? [(from, to)]
                    : (ReadOnlySpan<(string, string)>)[(from, to), (from, Any), (Any, to), (Any, Any)]
            )
            {
                if (entries.TryGetValue((where, first, second), out var entry))
                    (seconds, cost) = (seconds ?? entry.Seconds, cost ?? entry.Cost);
            }
        }

        return (seconds ?? 0, cost ?? 0);
    }
}
