namespace Punctual.Formats;

/// <summary>An order as its rows give it.</summary>
internal sealed record OrderEntry(string Id, Row Row)
{
    public List<RouteStep> Steps { get; init; } = [];

    public string? Product { get; init; }

    public string? Family { get; init; }

    public decimal? Quantity { get; init; }

    public Moment? Release { get; init; }

    public Moment? Due { get; init; }

    public Moment? Deadline { get; init; }

    public Rate? Earliness { get; init; }

    public Rate? Tardiness { get; init; }

    public decimal? LateFee { get; init; }

    public decimal? RejectionCost { get; init; }

    public string[] After { get; init; } = [];

    public decimal Seconds(Way way) => way.Fixed + (way.PerUnit * (Quantity ?? 0));
}

/// <summary>The orders, joined to their routes. In the one-table form, an order's values stand on any of its rows, or on all alike.</summary>
internal sealed class OrderBook
{
    private const decimal LargestQuantity = 1e9m;

    private readonly Routes routes;
    private readonly Dictionary<string, string> ids;

    public OrderBook(Table table, Routes routes, Reading reading)
    {
        (Table, this.routes) = (table, routes);
        IEnumerable<(Row Row, string Key)> keyed =
            table.Role == Role.Operations
                ? table.Keyed(Field.Order)
                : table
                    .Rows.Where(row => table.Require(row, Field.Order))
                    .Select(row => (row, table.CellOf(row, Field.Order).Trimmed));
        var groups = keyed.GroupBy(entry => Header.Fold(entry.Key)).ToArray();
        ids = groups.ToDictionary(rows => rows.Key, rows => rows.First().Key);
        if (routes.Key == Field.Product && !table.Has(Field.Product))
            reading.Add(
                table.Sheet.Fault(
                    "the routings are by product, and the orders have no column for 'product'",
                    table.Heading
                )
            );
        if (groups.Length == 0)
            reading.Add(table.Sheet.Fault("there are no orders under the heading", table.Heading));

        foreach (var rows in groups)
        {
            if (table.Role == Role.Orders && rows.Skip(1).Select(entry => entry.Row).FirstOrDefault() is { } again)
                table.Fault(
                    again,
                    Field.Order,
                    $"order '{ids[rows.Key]}' is in row {rows.First().Row.Number} too; each needs a name of its own"
                );
            else if (rows.FirstOrDefault(entry => entry.Key != ids[rows.Key]).Key is { } spelling)
                reading.Note($"'{spelling}' and '{ids[rows.Key]}' are taken as one order");
            Orders.Add(
                Read(
                    ids[rows.Key],
                    [.. rows.Take(table.Role == Role.Orders ? 1 : int.MaxValue).Select(entry => entry.Row)]
                )
            );
        }
    }

    public Table Table { get; }

    public List<OrderEntry> Orders { get; } = [];

    private OrderEntry Read(string id, Row[] rows)
    {
        T? One<T>(Field field, Func<Row, Field, T?> read)
        {
            (T? value, Row? source) = (default, null);
            foreach (Row row in Table.Has(field) ? rows : [])
            {
                if (
                    (source is not null && Table.CellOf(row, field) == Table.CellOf(source, field))
                    || read(row, field) is not { } own
                )
                    continue;
                if (source is null)
                    (value, source) = (own, row);
                else if (own is string text ? Header.Fold(text) != Header.Fold((value as string)!) : !own.Equals(value))
                    Table.Fault(
                        row,
                        field,
                        $"order '{id}' has '{Table.CellOf(source, field).Trimmed}' here in row {source.Number}; the value is the whole order's, so its rows must agree"
                    );
            }

            return value;
        }

        var order = new OrderEntry(id, rows[0])
        {
            Product = One(Field.Product, Table.Text),
            Family = Table.Role == Role.Orders ? One(Field.Family, Table.Optional) : null,
            Quantity = One(Field.Quantity, Table.Number),
            Release = One(Field.Release, Table.Moment),
            Due = Real(One(Field.Due, Table.Moment)),
            Deadline = Real(One(Field.Deadline, Table.Moment)),
            Earliness = One(Field.Earliness, Table.Rate),
            Tardiness = One(Field.Tardiness, Table.Rate),
            LateFee = One(Field.LateFee, Table.Number),
            RejectionCost = One(Field.RejectionCost, Table.Number),
            After = Predecessors(rows[0], One(Field.After, Table.Optional)),
        };
        if (order.Quantity > LargestQuantity)
            Table.Fault(order.Row, Field.Quantity, "the quantity is above the limit of a billion");
        return order with { Steps = Route(order) };
    }

    // Systems that need a date write 9999-12-31 for none.
    private static Moment? Real(Moment? moment) => moment?.Date?.Local.Year >= 2999 ? null : moment;

    private List<RouteStep> Route(OrderEntry order)
    {
        string? name = routes.Key == Field.Order ? order.Id : order.Product;
        if (name is null && Table.Has(Field.Product))
            Table.Require(order.Row, Field.Product);
        List<RouteStep>? steps = name is null ? [] : routes.Of(name);
        if (steps is null)
            Table.Fault(
                order.Row,
                routes.Key,
                $"there is no routing for '{name}'{Spelling.Hint(name!, routes.Names.Take(2000))}"
            );
        if (
            order.Quantity is null
            && steps?.Exists(step => step.Ways.Exists(way => way.PerUnit > 0)) == true
            && Table.Optional(order.Row, Field.Quantity) is null
        )
            Table.Fault(order.Row, Field.Quantity, "the route has a time per unit, so the order needs a quantity");
        return steps ?? [];
    }

    private string[] Predecessors(Row row, string? text)
    {
        string[] names =
            text is null ? []
            : ids.ContainsKey(Header.Fold(text)) ? [text]
            : text.Split([',', ';', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        foreach (string name in names.Where(name => !ids.ContainsKey(Header.Fold(name))))
            Table.Fault(row, Field.After, $"there is no order '{name}'; if it is finished, take it out here too");
        return [.. names.Select(name => ids.GetValueOrDefault(Header.Fold(name))).OfType<string>().Distinct()];
    }
}
