namespace Punctual.Formats;

/// <summary>One machine for a step. Times are seconds.</summary>
internal readonly record struct Way(string Machine, decimal Fixed, decimal PerUnit, decimal Cost);

/// <summary>A step of a route, from one row or several.</summary>
internal sealed class RouteStep(string? label)
{
    public string? Label => label;

    public List<Way> Ways { get; } = [];

    public string? Family { get; set; }

    public decimal? Wait { get; set; }
}

/// <summary>The steps of each product, or of each order.</summary>
internal sealed class Routes
{
    private readonly Table table;
    private readonly Workplaces machines;
    private readonly Dictionary<string, (string Name, List<RouteStep> Steps)> routes = [];
    private readonly bool runsPerUnit;

    public Routes(Table table, Table orders, Workplaces machines, Reading reading)
    {
        (this.table, this.machines) = (table, machines);
        Key =
            table.Has(Field.Order)
            && (
                table == orders
                || !table.Has(Field.Product)
                || !orders.Has(Field.Product)
                || table.Columns[Field.Order].Header.Key != "id"
            )
                ? Field.Order
                : Field.Product;
        runsPerUnit = Key == Field.Product && orders.Has(Field.Quantity);
        foreach (var rows in table.Keyed(Key).GroupBy(entry => Header.Fold(entry.Key)))
            routes[rows.Key] = (rows.First().Key, Steps([.. rows.Select(entry => entry.Row)]));

        string[] terms =
        [
            .. Role
                .Lengths.Where(table.Has)
                .Select(field =>
                    table.HeadingOf(field)
                    + (field == Field.PerUnit || (field == Field.RunTime && runsPerUnit) ? " times the quantity" : "")
                ),
        ];
        if (terms.Length > 1 || orders.Has(Field.Quantity))
            reading.Note(
                $"an operation takes {string.Join(" plus ", terms)}{(terms[^1].EndsWith('\'') && orders.Has(Field.Quantity) ? ", whatever the quantity" : "")}"
            );
    }

    /// <summary>The column that joins orders to routes.</summary>
    public Field Key { get; }

    public IEnumerable<string> Names => routes.Values.Select(route => route.Name);

    public List<RouteStep>? Of(string name) => routes.GetValueOrDefault(Header.Fold(name)).Steps;

    // Numbers give the order of the steps. Names follow the rows, and only neighbours of one name are one step.
    private List<RouteStep> Steps(Row[] rows)
    {
        string?[] labels = Array.ConvertAll(rows, row =>
            table.Has(Field.Step) && table.Require(row, Field.Step) ? table.Text(row, Field.Step) : null
        );
        decimal?[] numbers = Array.ConvertAll(labels, label =>
            label is not null && NumberText.Readings(label) is var (byPoint, byComma) ? byPoint ?? byComma : null
        );
        bool isNumbered = !numbers.Contains(null);
        if (
            !isNumbered
            && Array.FindIndex(labels, label => label is not null && !label.Any(char.IsLetter)) >= 0
            && Array.FindIndex(numbers, number => number is null) is var odd
            && labels[odd] is { } word
        )
            table.Fault(rows[odd], Field.Step, $"'{word}' is no number, and the route's other steps are");

        (List<RouteStep> steps, string? last, Dictionary<string, int> uses) = ([], null, []);
        foreach (int k in Enumerable.Range(0, rows.Length).OrderBy(k => isNumbered ? numbers[k] : 0))
        {
            string? label = isNumbered ? PlanUnits.Text(numbers[k]!.Value) : labels[k],
                key = label is null ? null : Header.Fold(label);
            if (key is null || key != last)
                steps.Add(
                    new(
                        key is not null && (uses[key] = uses.GetValueOrDefault(key) + 1) > 1
                            ? $"{label} ({uses[key]})"
                            : label
                    )
                );
            last = key;
            Add(steps[^1], rows[k]);
        }

        return steps;
    }

    private void Add(RouteStep step, Row row)
    {
        table.Require(row, Role.Lengths);
        decimal? whole = table.Seconds(row, Field.Duration),
            each = table.Seconds(row, Field.PerUnit),
            run = table.Seconds(row, Field.RunTime);
        if (whole is not null && (each ?? run) is not null)
            table.Fault(
                row,
                Field.Duration,
                $"this may or may not include {table.HeadingOf(each is null ? Field.RunTime : Field.PerUnit)}; empty one of them, or set it to null in a mapping"
            );
        var way = new Way(
            "",
            (whole ?? 0) + (table.Seconds(row, Field.Fixed) ?? 0) + (runsPerUnit ? 0 : run ?? 0),
            (each ?? 0) + (runsPerUnit ? run ?? 0 : 0),
            table.Number(row, Field.Cost) ?? 0
        );
        if (table.Require(row, Field.Machine, Field.Centre))
            step.Ways.AddRange([
                .. (machines.Named(table, row) ?? [])
                    .Select(machine => way with { Machine = machine })
                    .Except(step.Ways),
            ]);

        (string? family, decimal? wait) = (table.Optional(row, Field.Family), table.Seconds(row, Field.Wait));
        if (family is not null && Header.Fold(step.Family ??= family) != Header.Fold(family))
            table.Fault(row, Field.Family, $"another row of this step has the family '{step.Family}'");
        if (wait is not null && (step.Wait ??= wait) != wait)
            table.Fault(row, Field.Wait, "another row of this step has another wait");
    }
}
