namespace Punctual.Formats;

/// <summary>
/// The orders, joined to their routes. In the one-table form, an order's values may stand on any of its rows.
/// </summary>
internal sealed class OrderBook
{
    private const decimal LargestQuantity = 1e9m;

    private readonly Routes routes;
    private readonly Workplaces machines;
    private readonly Reading reading;

    // Rows that are orders of their own may share a name.
    private readonly Dictionary<string, List<string>> ids = [];
    private readonly Dictionary<string, List<string>> predecessors = [];

    public OrderBook(Table[] tables, Routes routes, Workplaces machines, Reading reading)
    {
        Tables = tables;
        this.routes = routes;
        this.machines = machines;
        this.reading = reading;
        foreach (Table table in tables.Where(table => !table.Has(routes.OrderKey)))
        {
            string name = routes.OrderKey.Name;
            table.Fault(
                table.Heading,
                routes.OrderKey,
                $"the routings are by {name}, and the orders have no column for '{name}'"
            );
        }

        (string Id, TableRow[] Rows)[] orders =
        [
            .. tables.SelectMany(Keyed).GroupBy(entry => Header.Fold(entry.Name)).SelectMany(Separate),
        ];
        if (orders.Length == 0)
            reading.Add(tables[0].FaultAt(tables[0].Heading, -1, "there are no orders under the heading"));
        Orders = [.. orders.Select(order => Read(order.Id, order.Rows))];
        Orders = Orders.ConvertAll(order =>
            predecessors.TryGetValue(order.Id, out List<string>? names)
                ? order with
                {
                    After = [.. names.Distinct()],
                }
                : order
        );
        QuestionVersions();
        if (reading.NewOrder is { } wanted && !reading.HasFaults)
            Orders.Add(Added(wanted));
        Priorities = new(Orders, reading);
    }

    public Table[] Tables { get; }

    /// <summary>As the tables give them, without steps.</summary>
    public List<OrderEntry> Orders { get; }

    public Priorities Priorities { get; }

    public Routes Routes => routes;

    public bool Has(Field field) => Array.Exists(Tables, table => table.Has(field));

    public bool HasOrder(string name) => ids.ContainsKey(Header.Fold(name));

    private static IEnumerable<(TableRow Row, string Name)> Keyed(Table table) =>
        table.Role == Role.Operations
            ? table.Keyed(Field.Order).Select(entry => (new TableRow(table, entry.Row), entry.Key))
            : table
                .Rows.Where(row => table.Require(row, Field.Order))
                .Select(row => (new TableRow(table, row), table.CellOf(row, Field.Order).Trimmed));

    // Systems that need a date write 9999-12-31 for none.
    private static Moment? Real(Moment? moment) => moment?.Date?.Local.Year >= 2999 ? null : moment;

    // The value that the order's rows agree on.
    private static T? One<T>(string id, TableRow[] rows, Field field, Func<Table, Row, Field, T?> read)
    {
        T? value = default;
        TableRow? source = null;
        Cell known = default;
        foreach (TableRow row in rows)
        {
            Cell cell = row.Table.CellOf(row.Row, field);
            if (
                cell.IsBlank
                || (row.Table == source?.Table && cell == known)
                || read(row.Table, row.Row, field) is not { } own
            )
            {
                continue;
            }

            if (source is not { } first)
            {
                value = own;
                source = row;
                known = cell;
            }
            else if (own is string text ? Header.Fold(text) != Header.Fold((value as string)!) : !own.Equals(value))
            {
                string other = $"order '{id}' has '{known.Trimmed}' here in {first.PlaceFor(row)}";
                row.Fault(field, $"{other}; the value is the whole order's, so its rows must agree");
            }
        }

        return value;
    }

    private IEnumerable<(string Id, TableRow[] Rows)> Separate(IGrouping<string, (TableRow Row, string Name)> same)
    {
        TableRow[] rows = [.. same.Select(entry => entry.Row)];
        string id = same.First().Name;
        Table table = rows[^1].Table;
        ids[same.Key] = [id];
        if (table.Role == Role.Orders && rows.Length > 1 && table.Mapping.Repeats == Repeats.Separate)
        {
            ids[same.Key] = [.. rows.Select((_, k) => k == 0 ? id : $"{id} ({k + 1})")];
            return ids[same.Key].Zip(rows.Chunk(1));
        }

        if (table.Role == Role.Orders && rows.Length > 1 && table.Mapping.Repeats is null)
        {
            reading.AskOnce(
                (table, nameof(Separate)),
                rows[1].FaultAt(Field.Order, $"order '{id}' is in {rows[0].PlaceFor(rows[1])} too"),
                Answer.Option("If each row is an order of its own", table.Role, "repeats", "separate"),
                Answer.Option("If they are one", table.Role, "repeats", "merge")
            );
            return [(id, rows[..1])];
        }

        if (same.FirstOrDefault(entry => entry.Name != id).Name is { } spelling)
            reading.Note($"'{spelling}' and '{id}' are taken as one order");
        return [(id, rows)];
    }

    private OrderEntry Read(string id, TableRow[] rows)
    {
        bool isFlat = rows[0].Table.Role == Role.Operations;
        string? Name(Field field) => One(id, rows, field, static (table, row, field) => table.Optional(row, field));
        decimal? Number(Field field) => One(id, rows, field, static (table, row, field) => table.Number(row, field));
        Moment? Moment(Field field) => One(id, rows, field, static (table, row, field) => table.Moment(row, field));
        Rate? Rate(Field field) => One(id, rows, field, static (table, row, field) => table.Rate(row, field));
        var order = new OrderEntry(id, rows[0])
        {
            Rows = rows,
            Product = One(id, rows, Field.Product, static (table, row, field) => table.Text(row, field)),
            Family = isFlat ? null : Name(Field.Family),
            Quantity = Number(Field.Quantity),
            MaxLot = isFlat
                ? null
                : One(id, rows, Field.MaxLot, static (table, row, _) => Lots.Largest(new(table, row))),
            Release = Moment(Field.Release),
            Due = Real(Moment(Field.Due)),
            Deadline = Real(Moment(Field.Deadline)),
            Earliness = Rate(Field.Earliness),
            Tardiness = Rate(Field.Tardiness),
            Buffer = One(id, rows, Field.Buffer, static (table, row, field) => table.Seconds(row, field)),
            Priority = Name(Field.Priority),
            LateFee = Number(Field.LateFee),
            RejectionCost = Number(Field.RejectionCost),
            Allowed = Machines(rows, Field.Allowed),
            Preferred = Machines(rows, Field.Preferred),
        };
        if (order.Quantity > LargestQuantity)
            order.Source.Fault(Field.Quantity, "the quantity is above the limit of a billion");
        foreach (
            Field field in new[] { Field.After, Field.Before }.Where(field => !routes.Links.Takes(rows[0].Table, field))
        )
        {
            Link(id, rows[0], field, Name(field));
        }

        foreach (TableRow row in isFlat ? [] : rows)
            row.Account(row == rows[0] ? Fate.Read : Fate.Merged);
        return order with { Route = RouteOf(order, isFlat ? null : Name(Field.Version)) };
    }

    // What else decides its route and its changeovers, it has from the last order of its product.
    private OrderEntry Added(NewOrder order)
    {
        FileException Refusal(string reason) => new(reading.Path, null, $"the new order '{order.Id}': {reason}");
        if (string.IsNullOrWhiteSpace(order.Id) || HasOrder(order.Id))
            throw Refusal("it needs a name that no other order has");
        if (order.Quantity is <= 0 or > LargestQuantity)
            throw Refusal("the quantity must be above 0, and at most a billion");

        OrderEntry? like = Orders.FindLast(other => Header.Fold(other.Product ?? "") == Header.Fold(order.Product));
        if (routes.Key == Field.Order && (like is null || like.Quantity != order.Quantity))
            throw Refusal("the routings are by order; add it to the tables, or repeat another order with --like");
        Route route = like?.Route ?? routes.Usual(order.Product) ?? throw Refusal(routes.WhyNone(order.Product));
        route.Use();
        if (order.Quantity is null && Has(Field.Quantity))
            throw Refusal("it needs a quantity");
        if (like is not null)
            reading.Note($"'{order.Id}' is made like '{like.Id}'");
        return new(order.Id, like?.Source ?? new(Tables[0], new(Tables[0].Heading.Number, [])))
        {
            Route = route,
            Product = like?.Product ?? order.Product,
            Quantity = order.Quantity,
            Family = like?.Family,
            MaxLot = like?.MaxLot,
        };
    }

    // In the one-table form a list is the order's if its rows give only that one; otherwise each is its step's.
    private HashSet<string>? Machines(TableRow[] rows, Field field)
    {
        if (!rows[0].Table.Has(field) && rows.Length == 1)
            return null;
        TableRow[] lists =
        [
            .. rows.Where(row => row.Optional(field) is not null).DistinctBy(row => row.Optional(field)),
        ];
        if (
            rows[0].Table.Role == Role.Operations
            && (lists is not [var only] || machines.IsMark(only.Optional(field)!))
        )
        {
            return null;
        }

        return lists.Length == 0 ? null : [.. lists.SelectMany(row => machines.Listed(row, field))];
    }

    private Route? RouteOf(OrderEntry order, string? version)
    {
        (Table table, Row row) = order.Source;
        string? name =
            routes.OrderKey == Field.Order ? table.CellOf(row, Field.Order).Trimmed
            : routes.OrderKey == Field.Version ? version
            : order.Product;
        if (name is null && table.Has(routes.OrderKey) && table.Require(row, routes.OrderKey))
            table.Fault(row, routes.OrderKey, "this names no route");
        if (name is null || routes.Of(order.Source, name, version) is not { } route)
            return null;
        route.Use();
        if (
            order.Quantity is null
            && table.Optional(row, Field.Quantity) is null
            && route.Steps.Exists(step => step.Ways.Exists(way => way.NeedsQuantity))
        )
        {
            table.Fault(row, Field.Quantity, "the route has a time per unit, so the order needs a quantity");
        }

        return route;
    }

    private void Link(string id, TableRow row, Field field, string? text)
    {
        if (text is null || (text == "0" && !HasOrder(text)))
            return;
        string[] names = NameList.Splits(text).Prepend([text]).FirstOrDefault(some => some.All(HasOrder))
            ?? NameList.Split(text);
        foreach (string name in names.Where(name => !HasOrder(name)))
            row.Fault(field, $"there is no order '{name}'; if it is finished, take it out here too");
        foreach (string other in names.Where(HasOrder).SelectMany(name => ids[Header.Fold(name)]))
        {
            string later = field == Field.After ? id : other;
            predecessors.TryAdd(later, []);
            predecessors[later].Add(field == Field.After ? other : id);
        }
    }

    // Orders that name different versions of one product, where the routings know of none.
    private void QuestionVersions()
    {
        if (!Has(Field.Version) || routes.HasVersions || routes.Key == Field.Order)
            return;
        foreach (var same in Orders.GroupBy(order => order.Product))
        {
            TableRow[] rows =
            [
                .. same.Select(order => order.Source)
                    .Where(row => row.Optional(Field.Version) is not null)
                    .DistinctBy(row => row.Optional(Field.Version)),
            ];
            if (rows is not [_, var second, ..])
                continue;
            reading.Ask(
                second.FaultAt(
                    Field.Version,
                    $"orders name several versions of '{same.Key}', and the routings have no column for 'version'"
                ),
                Answer.IgnoreColumn(second.Table.Role, second.Table.Columns[Field.Version].Header.Text)
            );
            return;
        }
    }
}
