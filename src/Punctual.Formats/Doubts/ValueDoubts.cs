using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>What an unused column's values say against leaving it unread, whatever its language.</summary>
internal sealed class ValueDoubts(OrderBook book, Routes routes, Workplaces machines)
{
    private const int ValuesSampled = 200;

    public Doubt? Find(UnusedColumn column) => OtherMachines(column) ?? Choice(column) ?? OtherOrders(column);

    public Doubt? OfChangeovers(UnusedColumn column)
    {
        if (Headings.Rank(Field.FromFamily, column.Header) >= 0)
            return new("gives a second From; a mapping can list the sheet once for each pair of columns");
        bool areMachines = column.Values.All(value =>
            value.Any(char.IsLetter) && machines.Find(value, isCentre: true) is not null
        );
        return areMachines && !column.Table.Has(Field.Machine) && !column.Table.Has(Field.Centre)
            ? column.As("seems to say on which machines the changeovers hold", Field.Machine)
            : null;
    }

    // The route's rows stand in a block for each value, and each block begins with the same step.
    private static bool StartsAgain(Route route, UnusedColumn column)
    {
        TableRow[] rows = [.. route.Rows.Where(row => row.Table == column.Table)];
        string ValueOf(TableRow row) => row.Row[column.Index].Trimmed;
        string?[][] blocks =
        [
            .. rows.GroupBy(ValueOf, row => row.Optional(Field.Step)).Select(steps => steps.Distinct().ToArray()),
        ];
        int changes = rows.Zip(rows.Skip(1)).Count(pair => ValueOf(pair.First) != ValueOf(pair.Second));
        return blocks is [[not null, ..], _, ..]
            && changes == blocks.Length - 1
            && Array.TrueForAll(blocks, steps => steps[0] == blocks[0][0])
            && Array.Exists(blocks, steps => steps.Length > 1);
    }

    // It tells a product's rows apart, and the orders pick among its values, or the steps start again with each.
    private Doubt? Choice(UnusedColumn column)
    {
        Table table = column.Table;
        if (!table.Role.HoldsSteps || table.Has(Field.Version) || !column.VariesWithin(routes))
            return null;
        Table orders = book.Tables[0];
        bool Picks(Header header, string[] values) =>
            values.Length > 0
            && !values.Except(column.Values).Any()
            && (!column.IsNumbers || column.Header.Whole.StartsWith(header.Whole, StringComparison.Ordinal));
        foreach ((int index, string heading) in routes.Key == Field.Order ? [] : orders.Unused)
        {
            if (!Picks(orders.Headers[index], orders.Values(index)))
                continue;
            JsonObject Entry(string name) => new() { ["columns"] = new JsonObject { [Field.Version.Name] = name } };
            var both = new JsonObject
            {
                [orders.Role.Name] = Entry(heading),
                [table.Role.Name] = Entry(column.Header.Text),
            };
            return new(
                $"has the values of '{heading}' among the orders, and seems to pick a route",
                Answer.Setting("If it does", "tables", both)
            );
        }

        return routes.All.Any(route => StartsAgain(route, column))
            ? column.As("seems to tell whole routes apart", Field.Version)
            : null;
    }

    private Doubt? OtherMachines(UnusedColumn column)
    {
        Table table = column.Table;
        string[] sample = [.. column.Values.Take(ValuesSampled)];
        bool isNamed = column.Header.Terms.Any(term => Field.Machine.Usual.Contains(term) || term is "line" or "lines");
        bool isOther = column.Header.Terms.Any(term =>
            term is "alt" or "alternate" or "alternative" or "backup" or "secondary" or "second" or "2"
        );
        bool areMachines =
            sample.All(value => machines.Find(value, isCentre: false) is not null)
            && (isNamed || sample.Any(value => value.Any(char.IsLetter)));
        if (table.Role == Role.Machines || !(areMachines || (isNamed && isOther)))
            return null;
        if (column.Header.Terms.Any(term => term is "forbidden" or "excluded" or "not" or "blocked"))
            return column.As("names machines to avoid, and only allowed ones are read", null);
        if (table.Role == Role.Orders)
            return column.As("seems to name the order's machines", Field.Allowed);

        // A step that is named after its machine says nothing new.
        Column own = table.Columns.GetValueOrDefault(Field.Machine) ?? table.Columns[Field.Centre];
        bool Repeats(Row row) =>
            Table.IsNothing(row[column.Index].Trimmed)
            || (
                machines.Find(row[column.Index].Trimmed, true) is { } named
                && (machines.Find(row[own.Index].Trimmed, false) ?? []).All(named.Contains)
            );
        if (table.Rows.TrueForAll(Repeats))
            return null;

        // The next column may be their time.
        Field? time = Array.Find([Field.Duration, Field.PerUnit, Field.RunTime], table.Has);
        int next = column.Index + 1;
        if (
            time is not null
            && table.Has(Field.Step)
            && table.Unused.Any(cell => cell.Index == next)
            && ColumnProfile.Of(table, next).IsNumbers
        )
        {
            JsonNode Pair(Column first, int second) => Answer.Names([first.Header.Text, table.Headers[second].Text]);
            Column times = table.Columns[time];
            var pairs = new JsonObject
            {
                [own.Header.Text] = Pair(own, column.Index),
                [times.Header.Text] = Pair(times, next),
            };
            string condition = $"If they are alternatives, and take {Reading.List([table.Headers[next].Text])}";
            table.Spent.Add(next);
            return new("names more machines", Answer.Reshape(condition, table.Role, new() { ["unpivot"] = pairs }));
        }

        var compute = new JsonObject { [own.Header.Text] = $"[{own.Header.Text}] & ';' & [{column.Header.Text}]" };
        Answer answer = Answer.Reshape(
            "If they are alternatives with the same time",
            table.Role,
            new() { ["compute"] = compute }
        );
        answer.Patch[TableSettings.MachineListsKey] = "choice";
        return new("names more machines", answer);
    }

    private Doubt? OtherOrders(UnusedColumn column)
    {
        Table table = column.Table;
        if (
            !table.Role.HoldsOrders
            || !column
                .Values.Take(ValuesSampled)
                .All(value => value.Any(char.IsLetter) && NameList.Split(value).All(book.HasOrder))
        )
        {
            return null;
        }

        bool NamesItself(Row row) =>
            Header.Fold(row[column.Index].Trimmed) == Header.Fold(table.CellOf(row, Field.Order).Trimmed);
        return table.Rows.Exists(NamesItself)
            ? null
            : column.As("names other orders, and may say which must end first", Field.After);
    }
}
