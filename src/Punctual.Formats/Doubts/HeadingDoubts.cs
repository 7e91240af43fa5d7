using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>What an unused column's heading says against leaving it unread.</summary>
internal sealed class HeadingDoubts(OrderBook book, Routes routes)
{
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

    private static readonly string[] Records = "created entered ordered order actual start modified updated".Split(' ');

    public Doubt? Find(UnusedColumn column) =>
        SecondHalf(column) ?? Status(column) ?? Time(column) ?? Signal(column) ?? Dates(column);

    // "Due" beside "Due date", each filled in other rows, as after stacking two exports.
    private static Doubt? SecondHalf(UnusedColumn column)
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

    private static Doubt? Status(UnusedColumn column)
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

    private static Doubt? Time(UnusedColumn column)
    {
        Table table = column.Table;
        if (
            table.Role.HoldsSteps
            && column.Values.All(value => value.Any(char.IsLetter) && Basis.Of(value) is not null)
            && column.Values.Select(Basis.Of).Any(basis => basis!.Kind == BasisKind.PerLot || basis.Pieces > 1)
        )
        {
            return column.As("seems to say what the time is for", Field.TimeBasis);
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
        return column.As(
            "seems to give a time of the step",
            isWait ? Field.Wait
                : column.Header.IsPerPiece ? Field.PerUnit
                : Field.Fixed
        );
    }

    // Without due dates the plan has another aim, so the only dates of the orders deserve a question.
    private static Doubt? Dates(UnusedColumn column)
    {
        Table table = column.Table;
        bool isRecord = column.Header.Terms.Any(Records.Contains);
        bool isOpen =
            !table.Has(Field.Due) && !table.Has(Field.Deadline) && !table.Mapping.Columns.ContainsKey(Field.Due);
        return table.Role.HoldsOrders && isOpen && !isRecord && ColumnProfile.Of(table, column.Index).IsDates
            ? column.As("holds dates, and may give the due dates", Field.Due)
            : null;
    }

    private static bool IsCurrency(char letter) =>
        char.GetUnicodeCategory(letter) == System.Globalization.UnicodeCategory.CurrencySymbol;

    private Doubt? Signal(UnusedColumn column)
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
                ? column.As("seems to make a machine faster or slower", Field.Efficiency)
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
            return column.As("may give the cost of being late", Field.Tardiness);
        }

        if (column.IsAll(0) || column.IsAll(1) || (column.IsAll(100) && !header.Whole.Contains("size")))
            return null;
        if (table.Role == Role.Machines && header is { Key: "capacity", Measure: null, Unit: null })
            return column.As("may count machines that work side by side", Field.Count);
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
                !isNumber || (needsVariety && isConstant) || (field == Field.Version && !column.VariesWithin(routes));
            if (!isMoot && words.Split(' ').Any(word => header.Terms.Contains(word) || header.Key == word))
                return column.As($"seems to give {topic}", field);
        }

        // Routings by order often repeat the order's values.
        bool RepeatsOrder(Field field) =>
            routes.Key == Field.Order && book.Has(field) && table.Role.HoldsSteps && !column.VariesWithin(routes);
        bool IsElsewhere(Field field) =>
            !table.Role.Fields.Contains(field)
            && Headings.Rank(field, header) >= 0
            && !RepeatsOrder(field)
            && (table.Role != Role.Machines || Role.Factors.Contains(field))
            && !(field == Field.Quantity && header.Key is "units" or "unit");
        return Array.Find(Misplaced, IsElsewhere) is { } misplaced
            ? column.As($"seems to give '{misplaced.Name}', which is not read among the {table.Role.Name}", null)
            : null;
    }
}
