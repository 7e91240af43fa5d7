using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>
/// Refuses a column that has no meaning yet, where its heading or its values show that it changes the plan.
/// </summary>
internal sealed class UnusedColumns(OrderBook book, Routes routes, Workplaces machines, Reading reading)
{
    private const int ValuesSampled = 200;

    // Words in a heading, what they speak of, and the field that might hold it.
    private static readonly (string Words, string Topic, Field? Field)[] Signals =
    [
        ("version variant revision rev", "a version of the route", Field.Version),
        ("basis", "what the time is for", Field.TimeBasis),
        ("efficiency oee utilisation utilization performance factor", "an efficiency", Field.Efficiency),
        ("yield", "a yield", Field.Yield),
        ("scrap waste rejects reject defect loss", "scrap", Field.Scrap),
        ("speed uph pph throughput", "a speed", Field.Speed),
        ("cavities cycle cycles", "pieces per cycle", Field.PiecesPerCycle),
        ("priority", "a priority", Field.Priority),
        ("predecessor predecessors prerequisite prerequisites precedence", "what must end first", Field.After),
        ("successor successors parent", "what must wait", Field.Before),
        ("lotsize batchsize lotquantity lotqty", "a lot size", Field.MaxLot),
        ("eligible eligibility", "allowed machines", Field.Allowed),
        ("validfrom validto validuntil", "when the row holds", null),
    ];

    // These would be honoured in another table.
    private static readonly Field[] Misplaced =
    [
        .. Role.Factors,
        Field.Speed,
        Field.Due,
        Field.Deadline,
        Field.Earliness,
        Field.Tardiness,
        Field.Quantity,
        Field.MaxLot,
        Field.Needs,
    ];

    private static readonly string[] Ended =
    [
        .. "cancelled canceled closed complete completed done finished shipped delivered deleted obsolete".Split(' '),
        .. "inactive blocked hold retired storniert erledigt gesperrt".Split(' '),
    ];

    private static readonly string[] Sums = ["total", "actual", "planned", "labour", "labor", "lead", "cost", "old"];

    // In the one-table form, other times may be the order's.
    private static readonly string[] Phases =
    [
        .. "setup changeover preparation prep load loading unload unloading teardown cleanup cleaning".Split(' '),
        .. "inspection queue wait move transport transfer".Split(' '),
    ];

    private static readonly string[] Records =
    [
        "created",
        "entered",
        "ordered",
        "order",
        "actual",
        "start",
        "modified",
        "updated",
    ];

    public void Check(List<Table> tables)
    {
        foreach (
            Table table in tables.Where(table =>
                table.Role.HoldsOrders || table.Role.HoldsSteps || table.Role == Role.Machines
            )
        )
        {
            foreach ((int index, string heading) in Of(table, tables))
            {
                string[] values = table.Values(index);
                bool IsDecided(Field field) =>
                    table.Mapping.Columns.GetValueOrDefault(field, "") is not ""
                    && Headings.Rank(field, table.Headers[index]) >= 0;
                if (
                    values.Length == 0
                    || table.Role.Fields.Any(IsDecided)
                    || Suspect(new(table, index, values)) is not { } doubt
                )
                {
                    continue;
                }

                reading.Ask(
                    table.FaultAt(table.Heading, index, $"this column {doubt.Reason}"),
                    [.. doubt.Answers, Answer.IgnoreColumn(table.Role, heading)]
                );
            }
        }
    }

    /// <summary>One sheet may have two roles, and a column needs a meaning in only one.</summary>
    public static IEnumerable<(int Index, string Text)> Of(Table table, List<Table> tables)
    {
        Table[] others =
        [
            .. tables.Where(other =>
                other != table && other.Sheet.File == table.Sheet.File && other.Sheet.Name == table.Sheet.Name
            ),
        ];
        bool IsUsedIn(Table other, string text) =>
            other.Headers.Any(header => header.Text == text) && !other.Unused.Any(cell => cell.Text == text);
        return table.Unused.Where(cell => !Array.Exists(others, other => IsUsedIn(other, cell.Text)));
    }

    private static Doubt As(Suspected column, string reason, Field? field) =>
        field is not null && column.Table.Role.Fields.Contains(field) && !column.Table.Has(field)
            ? new(reason, Answer.Column("If it does", column.Table.Role, field, column.Header.Text))
            : new($"{reason}; a mapping can reshape the table to use it");

    // "Due" beside "Due date", each filled in other rows, as after stacking two exports.
    private static Doubt? SecondHalf(Suspected column)
    {
        Table table = column.Table;
        foreach (
            (Field field, Column own) in table.Columns.Where(entry => Headings.Rank(entry.Key, column.Header) >= 0)
        )
        {
            if (!table.Rows.Exists(row => row[own.Index].IsBlank && !Table.IsNothing(row[column.Index].Trimmed)))
                continue;
            var compute = new JsonObject
            {
                [own.Header.Text] = $"coalesce([{own.Header.Text}], [{column.Header.Text}])",
            };
            Answer answer = Answer.Reshape("If it fills the gaps", table.Role, new() { ["compute"] = compute });
            return new(
                $"has values where {table.HeadingOf(field)} has none",
                own.Header.Unit == column.Header.Unit ? [answer] : []
            );
        }

        return null;
    }

    private static Doubt? Status(Suspected column)
    {
        bool isSwitch = column.Header.Key is "active" or "enabled" or "valid" or "available" or "include";
        bool IsOff(string value) =>
            isSwitch
                ? NameList.YesOrNo(value) == false
                : Header.Words(Header.Plain(value)) is [.., var word] && Ended.Contains(word);
        if (!isSwitch && !column.Header.Terms.Any(term => term is "status" or "state"))
            return null;
        if (column.Values.Where(IsOff).Take(10).ToArray() is not [_, ..] off)
            return null;
        string values = string.Join(", ", off.Select(value => $"'{value.Replace("'", "''")}'"));
        var filter = new JsonObject { ["filter"] = $"not in([{column.Header.Text}], {values})" };
        return new(
            $"marks rows as {Reading.List(off)}",
            Answer.Reshape("To leave those out", column.Table.Role, filter)
        );
    }

    private static Doubt? Time(Suspected column)
    {
        Table table = column.Table;
        if (
            table.Role.HoldsSteps
            && column.Values.All(value => value.Any(char.IsLetter) && Basis.Of(value) is not null)
            && column.Values.Select(Basis.Of).Any(basis => basis!.Kind == BasisKind.PerLot || basis.Pieces > 1)
        )
        {
            return As(column, "seems to say what the time is for", Field.TimeBasis);
        }

        bool isTime = column.Header.Unit is not null || column.Header.Terms is [_, .., "time" or "duration" or "shift"];
        bool isOfStep =
            table.Role == Role.Routings || (table.Role == Role.Operations && column.Header.Terms.Any(Phases.Contains));

        if (
            !isOfStep
            || !isTime
            || !column.IsNumbers
            || column.IsAll(0)
            || column.Header.Terms.Any(Sums.Contains)
            || column.Header.Text.Any(IsCurrency)
        )
        {
            return null;
        }

        bool isWait = column.Header.Terms.Any(term => term is "queue" or "wait" or "move" or "transport" or "transfer");
        return As(
            column,
            "seems to give a time of the step",
            isWait ? Field.Wait
                : column.Header.IsPerPiece ? Field.PerUnit
                : Field.Fixed
        );
    }

    // Without due dates the plan has another aim, so the only dates of the orders deserve a question.
    private static Doubt? Dates(Suspected column)
    {
        Table table = column.Table;
        bool isRecord = column.Header.Terms.Any(Records.Contains);
        bool isOpen =
            !table.Has(Field.Due) && !table.Has(Field.Deadline) && !table.Mapping.Columns.ContainsKey(Field.Due);
        return table.Role.HoldsOrders && isOpen && !isRecord && ColumnProfile.Of(table, column.Index).IsDates
            ? As(column, "holds dates, and may give the due dates", Field.Due)
            : null;
    }

    // The route's rows stand in a block for each value, and each block begins with the same step.
    private static bool StartsAgain(Route route, Suspected column)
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

    private static bool IsCurrency(char letter) =>
        char.GetUnicodeCategory(letter) == System.Globalization.UnicodeCategory.CurrencySymbol;

    private Doubt? Suspect(Suspected column) =>
        SecondHalf(column)
        ?? Status(column)
        ?? OtherMachines(column)
        ?? Choice(column)
        ?? Time(column)
        ?? Signal(column)
        ?? Dates(column)
        ?? OtherOrders(column);

    private Doubt? Signal(Suspected column)
    {
        Table table = column.Table;
        Header header = column.Header;
        bool isConstant = column.Values.Length == 1 && table.Rows.TrueForAll(row => !row[column.Index].IsBlank);
        if (
            table.Role == Role.Machines
            && Headings.Rank(Field.Speed, header) >= 0
            && routes.Tables[0].Has(Field.Machine)
            && table.Has(Field.Machine)
        )
        {
            var on = new JsonObject
            {
                [routes.Tables[0].Columns[Field.Machine].Header.Text] = table.Columns[Field.Machine].Header.Text,
            };
            var lookup = new JsonObject
            {
                ["lookup"] = table.Sheet.Name,
                ["on"] = on,
                ["take"] = header.Text,
            };
            return header.Unit is null
                ? As(column, "seems to make a machine faster or slower", Field.Efficiency)
                : new("gives a speed", Answer.Reshape("If the steps run at it", routes.Tables[0].Role, lookup));
        }

        if (
            table.Role.HoldsOrders
            && header is { Whole: "weight" }
            && !isConstant
            && !table.Has(Field.Tardiness)
            && !table.Has(Field.Priority)
        )
        {
            return As(column, "may give the cost of being late", Field.Tardiness);
        }

        if (column.IsAll(0) || column.IsAll(1) || (column.IsAll(100) && !header.Whole.Contains("size")))
            return null;
        if (table.Role == Role.Machines && header is { Key: "capacity", Measure: null, Unit: null })
            return As(column, "may count machines that work side by side", Field.Count);
        if (
            table.Role == Role.Machines
            && (header.Whole is "availablefrom" or "hoursperday" or "hoursperweek" or "shiftsperday")
        )
        {
            return new("says when machines work, which only a calendar and downtime can");
        }

        foreach ((string words, string topic, Field? field) in Signals)
        {
            bool needsVariety = field is null || field == Field.Version || field == Field.Priority;
            bool isNumber = field?.Content != Content.Number || column.IsNumbers;
            bool isMoot =
                !isNumber || (needsVariety && isConstant) || (field == Field.Version && !VariesWithinRoute(column));
            if (!isMoot && words.Split(' ').Any(word => header.Terms.Contains(word) || header.Key == word))
                return As(column, $"seems to give {topic}", field);
        }

        bool IsElsewhere(Field field) =>
            !table.Role.Fields.Contains(field)
            && Headings.Rank(field, header) >= 0
            && !(routes.Key == Field.Order && book.Has(field) && field == Field.Quantity)
            && (table.Role != Role.Machines || Role.Factors.Contains(field))
            && !(field == Field.Quantity && header.Key is "units" or "unit");
        return Array.Find(Misplaced, IsElsewhere) is { } misplaced
            ? As(column, $"seems to give '{misplaced.Name}', which is not read among the {table.Role.Name}", null)
            : null;
    }

    private bool VariesWithinRoute(Suspected column) =>
        column.Table.Role.HoldsSteps
            ? routes.All.Any(route =>
                route
                    .Rows.Where(row => row.Table == column.Table)
                    .DistinctBy(row => row.Row[column.Index].Trimmed)
                    .Skip(1)
                    .Any()
            )
            : routes.All.Any(route => route.Version is not null);

    // It tells a product's rows apart, and the orders pick among its values, or the steps start again with each.
    private Doubt? Choice(Suspected column)
    {
        Table table = column.Table;
        if (!table.Role.HoldsSteps || table.Has(Field.Version) || !VariesWithinRoute(column))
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
            ? As(column, "seems to tell whole routes apart", Field.Version)
            : null;
    }

    private Doubt? OtherMachines(Suspected column)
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
            return As(column, "names machines to avoid, and only allowed ones are read", null);
        if (table.Role == Role.Orders)
            return As(column, "seems to name the order's machines", Field.Allowed);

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

    private Doubt? OtherOrders(Suspected column)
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
            : As(column, "names other orders, and may say which must end first", Field.After);
    }

    private sealed record Suspected(Table Table, int Index, string[] Values)
    {
        public Header Header => Table.Headers[Index];

        public bool IsNumbers => Array.TrueForAll(Values, value => SheetLayout.IsNumber(new(value)));

        public bool IsAll(decimal number) =>
            Array.TrueForAll(Values, value => StepLinks.NumberOf(value.TrimEnd('%')) == number);
    }
}
