using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>The routes of each product, or of each order, and the choice among their versions.</summary>
internal sealed class Routes
{
    private readonly Reading reading;
    private readonly Dictionary<string, (string Name, Route[] Versions)> routes = [];

    public Routes(Table[] tables, Table[] orders, Workplaces machines, NeedReader needs, Reading reading)
    {
        this.reading = reading;
        Tables = tables;
        Key = KeyOf(tables[0], orders[0]);
        OrderKey = OrderKeyOf(tables[0], orders[0]);
        foreach (Table table in tables.Where(table => !table.Has(Key)))
            table.Fault(table.Heading, Key, $"{tables[0].Title} is by '{Key.Name}', and this has no such column");

        TableRow[][] groups =
        [
            .. tables
                .Where(table => table.Has(Key))
                .SelectMany(table => table.Keyed(Key).Select(entry => (Row: new TableRow(table, entry.Row), entry.Key)))
                .GroupBy(entry => Header.Fold(entry.Key), entry => entry.Row)
                .Select(rows => rows.ToArray()),
        ];
        (string? Version, TableRow[] Rows)[][] versions = Array.ConvertAll(groups, Versions);
        TableRow[][] all = [.. versions.SelectMany(some => some.Select(version => version.Rows))];
        bool hasQuantities = Array.Exists(orders, table => table.Has(Field.Quantity));
        Links = new(tables, all, reading);
        var reader = new RouteReader(tables, Key != Field.Order && hasQuantities, machines, needs, Links, reading);
        RowsAre? rowsAre = new UnnumberedRows(tables, all, Key, machines, reading).Settle();
        foreach ((TableRow[] rows, (string? Version, TableRow[] Rows)[] some) in groups.Zip(versions))
        {
            string name = rows[0].Table.CellOf(rows[0].Row, Key).Trimmed;
            Route Read((string? Version, TableRow[] Rows) one) =>
                new(one.Version, one.Rows, reader.Steps(one.Rows, rowsAre));
            routes[Header.Fold(name)] = (name, Array.ConvertAll(some, Read));
        }

        Links.LinkOrders(
            routes
                .Values.Where(_ => Key == Field.Order)
                .ToDictionary(entry => entry.Name, entry => Default(entry.Versions) ?? entry.Versions[0])
        );
        reader.Describe(orders);
    }

    public Table[] Tables { get; }

    /// <summary>The column of the routings that joins them to the orders.</summary>
    public Field Key { get; }

    /// <summary>The column of the orders that does.</summary>
    public Field OrderKey { get; }

    public StepLinks Links { get; }

    public IEnumerable<Route> All => routes.Values.SelectMany(entry => entry.Versions);

    /// <summary>Whether an order's version decides its route.</summary>
    public bool HasVersions => OrderKey == Field.Version || Array.Exists(Tables, table => table.Has(Field.Version));

    public bool Has(string name) => routes.ContainsKey(Header.Fold(name));

    /// <summary>The route of an order that names no version. Null if there is none, or there are several.</summary>
    public Route? Usual(string name) =>
        routes.TryGetValue(Header.Fold(name), out var found) ? Default(found.Versions) : null;

    public string WhyNone(string name) =>
        Has(name)
            ? $"'{name}' has several versions, and no column 'Default' picks one"
            : $"there is no routing for '{name}'"
                + Spelling.Hint(name, routes.Values.Select(entry => entry.Name).Take(2000));

    /// <summary>Null, with a fault, if there is no route or several.</summary>
    /// <param name="order">Its first row.</param>
    /// <param name="name">What it has under <see cref="OrderKey"/>.</param>
    /// <param name="version">The version that it names.</param>
    public Route? Of(TableRow order, string name, string? version)
    {
        if (!routes.TryGetValue(Header.Fold(name), out (string Name, Route[] Versions) found))
        {
            order.Fault(OrderKey, WhyNone(name));
            return null;
        }

        Route[] versions = found.Versions;
        string Known() => Reading.List(versions.Select(route => route.Version ?? ""));
        if (versions is [{ Version: null } plain])
            return plain;
        if (version is not null && OrderKey != Field.Version)
        {
            Route? named = Array.Find(versions, route =>
                StepLinks.Spelling(route.Version ?? "") == StepLinks.Spelling(version)
            );
            if (named is null)
                order.Fault(Field.Version, $"'{name}' has no version '{version}'; it has {Known()}");
            return named;
        }

        if (Default(versions) is { } usual)
            return usual;
        TableRow first = versions[0].Rows[0];
        string heading = first.Table.Columns.GetValueOrDefault(Field.Version)?.Header.Text ?? "";
        string filter = $"[{heading}] = '{versions[0].Version?.Replace("'", "''")}'";
        reading.Ask(
            order.FaultAt(
                OrderKey,
                $"'{name}' has the versions {Known()}, and neither the order nor a column 'Default' picks one"
            ),
            Answer.Reshape("To keep one version", first.Table.Role, new JsonObject { ["filter"] = filter }),
            Answer.IgnoreColumn(first.Table.Role, heading) with
            {
                Condition = "If the rows are one route",
            }
        );
        return null;
    }

    private static Field KeyOf(Table routings, Table orders)
    {
        bool areBothByProduct = routings != orders && routings.Has(Field.Product) && orders.Has(Field.Product);
        if (routings.Has(Field.Order) && !(areBothByProduct && routings.Columns[Field.Order].Header.Key == "id"))
            return Field.Order;
        return routings.Has(Field.Product) ? Field.Product : Field.Version;
    }

    private static Route? Default(Route[] versions)
    {
        bool IsMarked(TableRow row) => NameList.YesOrNo(row.Optional(Field.IsDefault) ?? "") == true;
        Route[] marked = Array.FindAll(versions, route => Array.Exists(route.Rows, IsMarked));
        return versions.Length == 1 ? versions[0]
            : marked.Length > 0 ? (marked is [var only] ? only : null)
            : Array.Find(versions, route => route.Version is null);
    }

    // Routings may have a name of their own, which the orders give beside their product.
    private Field OrderKeyOf(Table routings, Table orders)
    {
        bool isNamedInOrders =
            orders.Has(Field.Version)
            && (
                Key == Field.Version || orders.Columns[Field.Version].Header.Whole == routings.Columns[Key].Header.Whole
            );
        return Key == Field.Order ? Key
            : isNamedInOrders ? Field.Version
            : Field.Product;
    }

    private (string? Version, TableRow[] Rows)[] Versions(TableRow[] rows)
    {
        if (Key == Field.Version || !Array.Exists(rows, row => row.Table.Has(Field.Version)))
            return [(null, rows)];

        // Under a merged cell, the version goes on as the product does.
        var names = new string?[rows.Length];
        for (int k = 0; k < rows.Length; k++)
            names[k] = rows[k].Optional(Field.Version) ?? (k > 0 && rows[k].IsBlank(Key) ? names[k - 1] : null);
        (string? Version, TableRow[] Rows)[] versions =
        [
            .. rows.Zip(names)
                .GroupBy(entry => StepLinks.Spelling(entry.Second ?? ""))
                .Select(same => (same.First().Second, same.Select(entry => entry.First).ToArray())),
        ];
        if (versions.Length == 1 || Array.Find(versions, version => version.Version is null).Rows is not { } unnamed)
            return versions;

        // Rows without a version are a route of their own only if they start where the others do.
        string? Start(TableRow[] some) => some[0].Optional(Field.Step);
        bool isOwn = Start(unnamed) is not null && versions.Count(version => Start(version.Rows) == Start(unnamed)) > 1;
        if (isOwn)
            return versions;
        if (versions.Length > 2)
        {
            string heading = unnamed[0].Table.Columns.GetValueOrDefault(Field.Version)?.Header.Text ?? "";
            reading.Ask(
                unnamed[0].FaultAt(Field.Version, "the row names no version, and its route has several"),
                Answer.Reshape(
                    "If it has that above it",
                    unnamed[0].Table.Role,
                    new JsonObject { ["fillDown"] = heading }
                )
            );
        }

        return [(names.First(name => name is not null), rows)];
    }
}
