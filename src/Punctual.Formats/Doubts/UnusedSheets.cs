using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>Refuses a sheet that has no role, where its columns and values show that it changes the plan.</summary>
internal sealed class UnusedSheets(PlantTables shop, List<Table> tables, Reshaper names, Reading reading)
{
    private static readonly Field[] OfProducts =
    [
        Field.Allowed,
        Field.Preferred,
        Field.MaxLot,
        Field.Version,
        Field.Family,
    ];

    private static readonly Field[] OfOrders =
    [
        .. OfProducts,
        Field.Quantity,
        Field.Release,
        Field.Due,
        Field.Deadline,
        Field.Earliness,
        Field.Tardiness,
        Field.Priority,
        Field.After,
        Field.Before,
    ];

    private static readonly Field[] OfSteps =
    [
        .. Role.Lengths,
        .. Role.Factors,
        Field.Wait,
        Field.Family,
        Field.After,
        Field.Before,
        Field.Needs,
        Field.MaxWait,
        Field.Transfer,
    ];

    public void Check(Sheet sheet)
    {
        if ((MoreRows(sheet) ?? MoreChangeovers(sheet) ?? MachineMatrix(sheet) ?? MoreColumns(sheet)) is { } doubt)
        {
            reading.Ask(
                sheet.Fault($"this table is not read, and {doubt.Reason}"),
                [.. doubt.Answers, Answer.IgnoreSheet(names.NameOf(sheet))]
            );
        }
    }

    private static bool Overlaps(Table table, Field field, Table other, int column) =>
        table.Has(field)
        && table
            .Values(table.Columns[field].Index)
            .Select(Header.Fold)
            .Intersect(other.Values(column).Select(Header.Fold))
            .Any();

    // The same orders with other values may be other orders, as where each export numbers its own from 1.
    private static bool Contradicts(Table table, Table known)
    {
        Field[] shared = [.. known.Columns.Keys.Where(table.Has)];
        IEnumerable<string> Texts(Table one) =>
            one.Rows.Select(row =>
                string.Join('\n', shared.Select(field => Header.Fold(one.CellOf(row, field).Trimmed)))
            );
        return Texts(table).Except(Texts(known)).Any();
    }

    // It says nothing and reports nothing.
    private Table Bind(Sheet sheet, Role role, TableMapping? mapping = null) =>
        Headings.Bind(sheet, role, mapping, new(reading.Path, new()));

    // Version 1 chose among several tables by naming one, and any version says that there is none by null.
    private bool IsClosed(Role role) =>
        reading.Mapping?.Tables.GetValueOrDefault(role) is [{ Source.Sheets: { } sheets } mapping, ..]
        && (mapping.IsVersion1 || sheets.Length == 0);

    private Doubt Adding(Sheet sheet, Role role)
    {
        Table[] own = [.. tables.Where(table => table.Role == role)];
        string[] all =
        [
            .. own.Select(table => table.Frame?.Sheets[0] ?? table.Sheet).Append(sheet).Select(names.NameOf).Distinct(),
        ];
        return new($"seems to hold more {role.Name}", Answer.Option("If it does", role, "sheet", Answer.Names(all)));
    }

    private Doubt? MoreRows(Sheet sheet)
    {
        bool IsLike(Table known)
        {
            Table table = Bind(sheet, known.Role, known.Mapping);
            if (table.Rows.Count == 0 || table.Missing is not [])
            {
                return Role.Named(string.Concat(sheet.Name.Where(char.IsLetter))) == known.Role
                    && sheet.Rows.Count > 1
                    && known.Role != Role.Machines;
            }

            bool HasAsWell(Field field) => !known.Has(field) || table.Has(field);
            if (known.Role == Role.Orders)
            {
                bool isSameColumn =
                    table.Columns[Field.Order].Header.Key != "id" || known.Columns[Field.Order].Header.Key == "id";
                bool isLikeOrders =
                    HasAsWell(shop.Routes.OrderKey)
                    && (table.Has(Field.Due) || (table.Has(Field.Product) && HasAsWell(Field.Quantity)));
                bool hasOthers = !table.Values(table.Columns[Field.Order].Index).All(shop.Book.HasOrder);
                return isSameColumn && isLikeOrders && (hasOthers || Contradicts(table, known));
            }

            if (known.Role == Role.Resources)
            {
                return table.Has(Field.Skills)
                    || table.Rows.Exists(row => Crews.IsTool(table.CellOf(row, Field.Kind).Trimmed) is not null);
            }

            return known.Role.HoldsSteps
                || Role.ShopFloor.Contains(known.Role)
                || (known.Role == Role.Downtime && table.Has(Field.To) && table.Columns.Count == table.Heading.Filled);
        }

        return
            tables
                .DistinctBy(table => table.Role)
                .FirstOrDefault(known => known.Role != Role.Setups && !IsClosed(known.Role) && IsLike(known))
                is { } found
            ? Adding(sheet, found.Role)
            : null;
    }

    private Doubt? MoreChangeovers(Sheet sheet)
    {
        Table table = Bind(sheet, Role.Setups);
        HashSet<string>? values = table.Missing is []
            ? [.. table.Values(table.Columns[Field.ToFamily].Index).Select(Header.Fold)]
            : SetupMatrix.In(table, reading)?.Names;
        return values is not null && !IsClosed(Role.Setups) && shop.Attributes.Knows(values)
            ? Adding(sheet, Role.Setups)
            : null;
    }

    // Orders or products down the side, and machines along the top.
    private Doubt? MachineMatrix(Sheet sheet)
    {
        Frame frame = Frame.Of(sheet, null, new(reading.Path, new()));
        FrameColumn[] marks = Array.FindAll(frame.Columns, column =>
            shop.Machines.Find(Header.Parted(column.Heading).Name, false) is not null
        );
        Table orders = shop.Book.Tables[0];
        if (marks.Length < 2 || marks[0] == frame.Columns[0])
            return null;
        HashSet<string> keys = [.. frame.Columns[0].Entries.Select(entry => Header.Fold(entry.Text))];
        Field? key = Array.Find([Field.Order, Field.Product], field =>
            orders.Has(field) && keys.Overlaps(orders.Values(orders.Columns[field].Index).Select(Header.Fold))
        );
        if (key is null)
            return null;
        if (!marks.SelectMany(column => column.Entries).All(entry => NameList.YesOrNo(entry.Text) is not null))
        {
            return new(
                $"has a value for each {key.Name} and machine; a mapping can unpivot it and join it to the routings"
            );
        }

        var unpivot = new JsonObject
        {
            ["unpivot"] = new JsonObject { ["Mark"] = Answer.Names(marks.Select(column => column.Heading)) },
            ["names"] = "Allowed machines",
        };
        var lookup = new JsonObject
        {
            ["lookup"] = new JsonObject
            {
                ["sheet"] = names.NameOf(sheet),
                ["reshape"] = new JsonArray(unpivot, new JsonObject { ["filter"] = "[Mark]" }),
            },
            ["on"] = new JsonObject { [orders.Columns[key].Header.Text] = frame.Columns[0].Heading },
            ["take"] = "Allowed machines",
            ["several"] = "list",
        };
        return new("seems to mark allowed machines", Answer.Reshape("If it does", orders.Role, lookup));
    }

    // More about orders, products, steps or machines that the other tables have.
    private Doubt? MoreColumns(Sheet sheet)
    {
        Table orders = shop.Book.Tables[0];
        Table routings = shop.Routes.Tables[0];
        Field route = shop.Routes.Key;
        return Lookup(sheet, routings, [route, Field.Step, Field.Machine], OfSteps)
            ?? Lookup(sheet, routings, [route, Field.Step], [.. OfSteps, Field.Allowed])
            ?? Lookup(sheet, orders, [Field.Order], OfOrders)
            ?? Lookup(sheet, routings, [route, Field.Machine], OfSteps)
            ?? Lookup(sheet, orders, [Field.Product], OfProducts)
            ?? Lookup(sheet, routings, [route], [.. Role.Lengths, .. Role.Factors])
            ?? Lookup(sheet, routings, [Field.Machine], [Field.Efficiency, Field.Speed, Field.Fixed]);
    }

    private Doubt? Lookup(Sheet sheet, Table target, Field[] keys, Field[] fields)
    {
        Table side = Bind(sheet, new("side", [], [], [.. keys, .. fields]));
        int KeyIn(Field key) =>
            side.Columns.GetValueOrDefault(key)?.Index
            ?? Header.Find(side.Headers, target.Columns[key].Header.Text).FirstOrDefault(-1);
        if (!keys.All(key => target.Has(key) && KeyIn(key) >= 0 && Overlaps(target, key, side, KeyIn(key))))
            return null;
        bool Matters(Field field) =>
            side.Has(field)
            && !target.Has(field)
            && (field != Field.Version || shop.Routes.HasVersions)
            && (field != Field.Family || !shop.Changeovers.IsEmpty)
            && (field != Field.Quantity || shop.Book.Tables[0].Role == Role.Orders)
            && side.Values(side.Columns[field].Index).Length > 0;
        Field[] found = Array.FindAll(fields, Matters);
        string[] taken =
        [
            .. found.Select(field => side.Columns[field].Header.Text),
            .. side
                .Unused.Where(cell =>
                    side.Values(cell.Index).Select(Header.Fold).Any(shop.Changeovers.Strangers.Contains)
                )
                .Select(cell => cell.Text),
        ];
        if (taken.Length == 0)
            return null;

        var on = new JsonObject(
            keys.DistinctBy(key => target.Columns[key].Index)
                .Select(key =>
                    KeyValuePair.Create(target.Columns[key].Header.Text, (JsonNode?)side.Headers[KeyIn(key)].Text)
                )
        );
        var lookup = new JsonObject
        {
            ["lookup"] = names.NameOf(sheet),
            ["on"] = on.All(pair => pair.Key == (string?)pair.Value) ? Answer.Names(on.Select(pair => pair.Key)) : on,
            ["take"] = Answer.Names(taken),
            ["unmatched"] = "keep",
        };
        if (found.Intersect([Field.Allowed, Field.Preferred, Field.After, Field.Before]).Any())
            lookup["several"] = "list";
        Answer answer = Answer.Reshape("If it does", target.Role, lookup);
        return new($"seems to give {Reading.List(taken)} for the {target.Role.Name}", answer);
    }
}
