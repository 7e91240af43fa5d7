namespace Punctual.Formats;

/// <summary>
/// Which steps wait for which: each for the one before it, unless the rows name predecessors or successors.
/// </summary>
internal sealed class StepLinks
{
    private static readonly Field[] Fields = [Field.After, Field.Before];

    private readonly HashSet<(Table Table, Field Field)> columns = [];

    // Names that are no steps of their own route.
    private readonly List<(TableRow Row, Field Field, RouteStep Step, string Name)> strangers = [];

    public StepLinks(Table[] tables, TableRow[][] routes, Reading reading)
    {
        foreach (Table table in tables)
        {
            foreach (Field field in Fields.Where(table.Has))
            {
                if (table.Role == Role.Operations && !NamesSteps(table, field, routes))
                    continue;
                columns.Add((table, field));
                reading.Note($"{table.Title}: {table.HeadingOf(field)} names steps");
            }
        }
    }

    public static decimal? NumberOf(string? label) =>
        label is not null && NumberText.Readings(label) is var (byPoint, byComma) ? byPoint ?? byComma : null;

    /// <summary>What the spellings of a label have in common, such as 0010 and 10.</summary>
    public static string Spelling(string label) =>
        NumberOf(label) is { } number ? PlanUnits.Text(number) : Header.Fold(label);

    /// <summary>
    /// Cuts steps, each before those that wait for it, where a route forks or merges.
    /// </summary>
    public static List<List<RouteStep>> Chains(List<RouteStep> steps)
    {
        if (
            Enumerable
                .Range(1, Math.Max(0, steps.Count - 1))
                .All(k => steps[k - 1].Next is [var next] && next == steps[k])
        )
        {
            return [steps];
        }

        ILookup<RouteStep, RouteStep> before = Predecessors(steps);
        List<List<RouteStep>> chains = [];
        Dictionary<RouteStep, List<RouteStep>> chainOf = [];
        foreach (RouteStep step in steps)
        {
            if (before[step].ToArray() is [{ Next.Count: 1 } only])
                chainOf[step] = chainOf[only];
            else
                chains.Add(chainOf[step] = []);
            chainOf[step].Add(step);
        }

        return chains;
    }

    /// <summary>Whether a column links steps, and not orders.</summary>
    public bool Takes(Table table, Field field) => columns.Contains((table, field));

    public bool AreNamedIn(IEnumerable<TableRow> rows) =>
        columns.Count > 0 && rows.Any(row => Array.Exists(Fields, field => Cell(row, field) is not null));

    /// <summary>Sets each step's successors, and returns the steps with each before those.</summary>
    public List<RouteStep> Link(List<RouteStep> steps)
    {
        if (AreNamedIn(steps.SelectMany(step => step.Rows)))
            LinkByName(steps);
        if (steps.Exists(step => step.Next.Count > 0))
            return Sorted(steps);
        for (int k = 1; k < steps.Count; k++)
            steps[k - 1].Next.Add(steps[k]);
        return steps;
    }

    /// <summary>Once all routes are read: a step may wait for another order, or for the step that ends one.</summary>
    /// <param name="orders">The routes by their orders' names. Empty if routes are by product.</param>
    public void LinkOrders(Dictionary<string, Route> orders)
    {
        if (strangers.Count == 0)
            return;
        Dictionary<RouteStep, string> owners = orders
            .SelectMany(order => order.Value.Steps.Select(step => KeyValuePair.Create(step, order.Key)))
            .ToDictionary();
        ILookup<string, RouteStep> byLabel = owners.Keys.ToLookup(step => Spelling(step.Label ?? ""));
        ILookup<string, string> byName = orders.Keys.ToLookup(Header.Fold);
        string? OrderEndedBy(RouteStep? step) =>
            step is not null
            && owners.TryGetValue(step, out string? order)
            && orders[order].Steps.FindAll(one => one.Next.Count == 0) is [var last]
            && last == step
                ? order
                : null;
        foreach ((TableRow row, Field field, RouteStep step, string name) in strangers)
        {
            RouteStep? other = byLabel[Spelling(name)].Take(2).ToArray() is [var only] ? only : null;
            RouteStep? waiting = field == Field.After ? step : other;
            string? awaited =
                field == Field.Before
                    ? OrderEndedBy(step)
                    : OrderEndedBy(other) ?? byName[Header.Fold(name)].FirstOrDefault();
            if (waiting is not null && awaited is not null)
            {
                waiting.AfterOrders = [.. waiting.AfterOrders.Union([awaited])];
            }
            else if (other is null)
            {
                row.Fault(field, $"the route has no step '{name}'");
            }
            else
            {
                row.Fault(
                    field,
                    $"'{name}' is a step of '{owners[other]}'; a step can wait only for another order's end"
                );
            }
        }
    }

    private static ILookup<RouteStep, RouteStep> Predecessors(List<RouteStep> steps) =>
        steps.SelectMany(step => step.Next.Select(next => (step, next))).ToLookup(link => link.next, link => link.step);

    // In the one-table form the column may name orders. It names steps if it can only be so.
    private static bool NamesSteps(Table table, Field field, TableRow[][] routes)
    {
        HashSet<string> orders = [.. table.Values(table.Columns[Field.Order].Index).Select(Spelling)];
        HashSet<string> labels =
        [
            .. table.Values(table.Columns.GetValueOrDefault(Field.Step)?.Index ?? -1).Select(Spelling),
        ];
        bool Does(TableRow[] rows)
        {
            string[] cells =
            [
                .. rows.Where(row => row.Table == table).Select(row => row.Optional(field)).OfType<string>().Distinct(),
            ];
            string[] others = Array.FindAll(cells, cell => !NameList.Split(cell).Select(Spelling).All(orders.Contains));
            IEnumerable<string> Names(string[] some) =>
                some.SelectMany(cell => NameList.Splits(cell).Last().Append(cell)).Select(Spelling);

            return Names(cells.Length > 1 ? cells : others).Any(labels.Contains);
        }

        return Array.Exists(routes, Does);
    }

    private static List<RouteStep> Sorted(List<RouteStep> steps)
    {
        ILookup<RouteStep, RouteStep> before = Predecessors(steps);
        Dictionary<RouteStep, int> waiting = steps.ToDictionary(step => step, step => before[step].Count());
        List<RouteStep> sorted = steps.FindAll(step => waiting[step] == 0);
        for (int k = 0; k < sorted.Count; k++)
            sorted.AddRange([.. sorted[k].Next.Where(next => --waiting[next] == 0)]);
        if (sorted.Count == steps.Count)
            return sorted;
        RouteStep[] stuck = [.. steps.Except(sorted)];
        TableRow row = stuck[0].Rows[0];
        string labels = Reading.List(stuck.Select(step => step.Label ?? ""));
        row.Fault(
            row.Table.Has(Field.After) ? Field.After : Field.Before,
            $"some of the steps {labels} wait for each other"
        );
        return [];
    }

    private string? Cell(TableRow row, Field field) => Takes(row.Table, field) ? row.Optional(field) : null;

    private void LinkByName(List<RouteStep> steps)
    {
        ILookup<string, RouteStep> byLabel = steps.ToLookup(step => Spelling(step.Label ?? ""));
        foreach (RouteStep step in steps)
        {
            foreach (TableRow row in step.Rows)
            {
                foreach (
                    RouteStep first in Named(step, row, Field.After, byLabel).Where(first => !first.Next.Contains(step))
                )
                {
                    first.Next.Add(step);
                }

                step.Next.AddRange([.. Named(step, row, Field.Before, byLabel).Except(step.Next)]);
            }
        }
    }

    private RouteStep[] Named(RouteStep step, TableRow row, Field field, ILookup<string, RouteStep> byLabel)
    {
        bool IsKnown(string name) => byLabel.Contains(Spelling(name));

        // Systems that need a number write 0 for none.
        if (Cell(row, field) is not { } text || (text is "0" or "-1" && !IsKnown(text)))
            return [];
        string[] names = NameList.Splits(text).Prepend([text]).FirstOrDefault(some => some.All(IsKnown))
            ?? NameList.Split(text);
        strangers.AddRange(names.Where(name => !IsKnown(name)).Select(name => (row, field, step, name)));
        return [.. names.SelectMany(name => byLabel[Spelling(name)])];
    }
}
