using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>Makes the steps of a route from its rows.</summary>
internal sealed class RouteReader(
    Table[] tables,
    bool runsPerUnit,
    Workplaces machines,
    NeedReader needs,
    StepLinks links,
    Reading reading
)
{
    private readonly bool hasLists = Array.Exists(tables, table =>
        table.Has(Field.Allowed) || table.Has(Field.Preferred)
    );
    private readonly Dictionary<Table, StepTimes> times = tables.ToDictionary(
        table => table,
        table => new StepTimes(table, runsPerUnit, reading)
    );
    private readonly Dictionary<Table, Shares> shares = tables.ToDictionary(
        table => table,
        table => new Shares(table, reading)
    );

    /// <summary>
    /// Numbers give the order of the steps. Names follow the rows, and neighbours of one name are one step.
    /// </summary>
    /// <param name="rows">One route's.</param>
    /// <param name="rowsAre">Null if the column of steps says.</param>
    public List<RouteStep> Steps(TableRow[] rows, RowsAre? rowsAre)
    {
        List<RouteStep> steps = [];
        Dictionary<string, int> uses = [];
        string? last = null;
        foreach ((TableRow row, string? label) in InOrder(rows))
        {
            string? key = label is null ? null : Header.Fold(label);
            bool isAlternative = rowsAre is null ? key is not null && key == last : rowsAre == RowsAre.Alternatives;
            if (steps.Count == 0 || !isAlternative || IsSeparate(steps[^1], row))
            {
                int use = key is null ? 1 : uses[key] = uses.GetValueOrDefault(key) + 1;
                steps.Add(new(use > 1 ? $"{label} ({use})" : label));
            }

            last = key;
            Add(steps[^1], row);
        }

        if (hasLists)
        {
            QuestionWiderLists(steps);
            steps.ForEach(Narrow);
        }

        steps.ForEach(QuestionZero);
        return links.Link(steps);
    }

    /// <summary>Says how durations are worked out, and checks that the orders count what the times do.</summary>
    public void Describe(Table[] orders)
    {
        bool hasQuantities = Array.Exists(orders, table => table.Has(Field.Quantity));
        foreach ((Table table, StepTimes time) in times)
        {
            string rule = time.Rule;
            bool isFlat = hasQuantities && !rule.Contains("the quantity") && !table.Has(Field.TimeBasis);
            if (hasQuantities || Role.Lengths.Count(table.Has) > 1)
                reading.Note($"an operation takes {rule}{(isFlat ? ", whatever the quantity" : "")}");
            if (table.Has(Field.Efficiency) || machines.HasEfficiencies)
                reading.Note("an operation's whole time is divided by the efficiency; changeovers are not");
            if (table.Has(Field.Yield) || table.Has(Field.Scrap))
                reading.Note("an order's quantity is good pieces, so each step starts enough to cover the scrap");
            foreach ((string measure, Field field) in time.Measures)
                Array.ForEach(orders, order => CheckMeasure(order, measure, table.HeadingOf(field)));
        }
    }

    private static string PlaceOf(TableRow row) =>
        Header.Fold(
            $"{row.Table.CellOf(row.Row, Field.Machine).Trimmed}|{row.Table.CellOf(row.Row, Field.Centre).Trimmed}"
        );

    private static TableRow? Twin(RouteStep step, TableRow row)
    {
        string? place = step.Rows.Count == 0 ? null : PlaceOf(row);
        return step.Rows.FindIndex(other => PlaceOf(other) == place) is >= 0 and var k ? step.Rows[k] : null;
    }

    private static bool IsSeparate(RouteStep step, TableRow row) =>
        row.Table.Mapping.Repeats == Repeats.Separate && Twin(step, row) is not null;

    // A value of the whole step may stand on any of its rows.
    private static decimal? Agreed(decimal? known, decimal? value, TableRow row, Field field, string what)
    {
        if (value is not null && (known ?? value) != value)
            row.Fault(field, $"another row of this step has another {what}");
        return known ?? value;
    }

    private void CheckMeasure(Table orders, string measure, string source)
    {
        Header? quantity = orders.Columns.GetValueOrDefault(Field.Quantity)?.Header;
        if (quantity?.Measure == measure || orders.Mapping.Columns.GetValueOrDefault(Field.Quantity) is { Length: > 0 })
            return;
        Header? other = orders
            .Unused.Select(cell => orders.Headers[cell.Index])
            .FirstOrDefault(header => header.Measure == measure && header.Key is not ("width" or "thickness"));
        if (other is null && quantity?.Measure is null)
        {
            reading.Note($"{source} counts {measure}, so the orders' quantities are read as {measure}");
            return;
        }

        Answer Whole(Header header) =>
            Answer.Column($"If '{header.Text}' is the order's {measure}", orders.Role, Field.Quantity, header.Text);
        reading.Ask(
            orders.FaultAt(
                orders.Heading,
                Field.Quantity,
                $"{source} counts {measure}, and the quantity may not; a mapping can compute it"
            ),
            [.. new[] { other, quantity }.OfType<Header>().Select(Whole)]
        );
    }

    private IEnumerable<(TableRow Row, string? Label)> InOrder(TableRow[] rows)
    {
        string? Label(TableRow row) =>
            row.Table.Has(Field.Step) && row.Table.Require(row.Row, Field.Step)
                ? row.Table.Text(row.Row, Field.Step)
                : null;
        string?[] labels = Array.ConvertAll(rows, Label);
        decimal?[] numbers = Array.ConvertAll(labels, StepLinks.NumberOf);
        if (!numbers.Contains(null))
        {
            return rows.Zip(numbers)
                .OrderBy(step => step.Second)
                .Select(step => (step.First, (string?)PlanUnits.Text(step.Second!.Value)));
        }

        if (labels.Contains(null))
            return rows.Zip(labels);

        // Op10, Op20.
        numbers = Array.ConvertAll(labels, label =>
            StepLinks.NumberOf(label![(label.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1)..])
        );
        if (!numbers.Contains(null) && NameList.ShareStem(labels!))
            return rows.Zip(labels).Zip(numbers).OrderBy(step => step.Second).Select(step => step.First);
        if (links.AreNamedIn(rows))
            return rows.Zip(labels).GroupBy(step => Header.Fold(step.Second!)).SelectMany(same => same);

        int odd = Array.FindIndex(labels, label => StepLinks.NumberOf(label) is null);
        if (Array.Exists(labels, label => !label!.Any(char.IsLetter)))
            rows[odd].Fault(Field.Step, $"'{labels[odd]}' is no number, and the route's other steps are");
        return rows.Zip(labels);
    }

    private void Add(RouteStep step, TableRow source)
    {
        (Table table, Row row) = source;
        TimeTerm[] terms = times[table].Read(row);
        decimal efficiency = shares[table].Read(row, Field.Efficiency) ?? 1;
        decimal cost = table.Number(row, Field.Cost) ?? 0;
        string[] named = table.Require(row, Field.Machine, Field.Centre) ? machines.Named(table, row) ?? [] : [];
        Need[] needed = needs.Read(source, Field.Needs);
        Way[] ways = Array.ConvertAll(named, machine => new Way(
            machine,
            source,
            terms,
            efficiency * machines.EfficiencyOf(machine),
            cost
        )
        {
            Needs = needed,
        });
        bool IsKnown(Way way) =>
            step.Ways.Exists(other =>
                other.Machine == way.Machine
                && other.Cost == cost
                && other.TakesAsLongAs(way)
                && NeedReader.AreAlike(other.Needs, needed)
            );
        Way[] added = Array.FindAll(ways, way => !IsKnown(way));
        if (
            ways.Length > 0
            && Twin(step, source) is { } twin
            && step.Ways.Exists(way => way.Source == twin && way.Cost == cost)
        )
        {
            bool needsOthers = step.Ways.Exists(way => way.Source == twin && !NeedReader.AreAlike(way.Needs, needed));
            if (needsOthers)
                QuestionNeeds(source, twin);
            else
                QuestionRepeat(source, twin, isAlike: added.Length == 0);
        }

        if (added.Length > 0 || ways.Length == 0 || Twin(step, source) is null || links.AreNamedIn([source]))
            step.Rows.Add(source);
        step.Ways.AddRange(added);

        string? family = table.Optional(row, Field.Family);
        if (family is not null && Header.Fold(step.Family ??= family) != Header.Fold(family))
            table.Fault(row, Field.Family, $"another row of this step has the family '{step.Family}'");
        step.Wait = Agreed(step.Wait, table.Seconds(row, Field.Wait), source, Field.Wait, "wait");
        step.MaxWait = Agreed(step.MaxWait, table.Seconds(row, Field.MaxWait), source, Field.MaxWait, "longest wait");

        // Systems that need a number write 0 for none.
        decimal? transfer = table.Number(row, Field.Transfer) is > 0 and var pieces ? pieces : null;
        step.Transfer = Agreed(step.Transfer, transfer, source, Field.Transfer, "transfer quantity");
        step.Yield = Agreed(step.Yield, shares[table].Read(row, Field.Yield), source, Field.Yield, "yield");
        step.Yield = Agreed(
            step.Yield,
            1 - shares[table].Read(row, Field.Scrap),
            source,
            Field.Scrap,
            "yield, or scrap"
        );
        step.MaxLot = Agreed(step.MaxLot, Lots.Largest(source), source, Field.MaxLot, "largest lot");
    }

    // Exports have a row for each thing that a step needs, and also one for each worker who could do it.
    private void QuestionNeeds(TableRow row, TableRow twin)
    {
        if (row.Table.Mapping.Repeats == Repeats.Merge)
            return;
        string doubt = $"this has the step and the machine of {twin.PlaceFor(row)}, with other needs";
        reading.AskOnce(
            (row.Table, nameof(QuestionNeeds)),
            row.FaultAt(Field.Needs, $"{doubt}; if it needs both, list them in one cell"),
            Answer.Option("If either will do", row.Table.Role, "repeats", "merge")
        );
    }

    // The same step on the same machine again, at the same cost.
    private void QuestionRepeat(TableRow row, TableRow twin, bool isAlike)
    {
        Table table = row.Table;
        string? differing = table
            .Unused.Where(cell => twin.Table == table && row.Row[cell.Index].Trimmed != twin.Row[cell.Index].Trimmed)
            .Select(cell => cell.Text)
            .FirstOrDefault();
        if (table.Mapping.Repeats == Repeats.Merge)
            return;
        if ((isAlike && differing is null) || table.Mapping.IsVersion1)
        {
            string cure = "if each is a step of its own, give the table \"repeats\": \"separate\" in a mapping";
            reading.Note($"{table.Title}: rows that repeat a step and its machine are one operation; {cure}");
            return;
        }

        string difference = isAlike ? $"and differs only in '{differing}'" : "with another time";
        Answer[] answers =
        [
            Answer.Option("If each is a step of its own", table.Role, "repeats", "separate"),
            Answer.Option(isAlike ? "If it counts once" : "If either will do", table.Role, "repeats", "merge"),
            .. differing is null || table.Has(Field.Version)
                ? (Answer[])[]
                : [Answer.Column("If they belong to two routes", table.Role, Field.Version, differing)],
        ];
        reading.AskOnce(
            (table, nameof(QuestionRepeat)),
            row.FaultAt(Field.Step, $"this has the step and the machine of {twin.PlaceFor(row)}, {difference}"),
            answers
        );
    }

    // Beside a step's usual machine, a list with other machines may be all those that can do it.
    private void QuestionWiderLists(List<RouteStep> steps)
    {
        bool IsInRoute(string name) =>
            machines.Find(name, isCentre: false) is { } named
            && steps.Exists(step => step.Ways.Exists(way => named.Contains(way.Machine)));
        foreach (TableRow row in steps.SelectMany(step => step.Rows).Where(row => !row.IsBlank(Field.Machine)))
        {
            Table table = row.Table;
            if (row.Optional(Field.Allowed) is not { } text || table.Mapping.Columns.ContainsKey(Field.Allowed))
                continue;
            if (machines.IsMark(text) || IsInRoute(text) && NameList.Split(text).All(IsInRoute))
                continue;
            string heading = table.Columns[Field.Allowed].Header.Text;
            Answer wider = Answer.Column("If the step can run on any of them", table.Role, Field.Machine, heading);
            wider.Patch["tables"]![table.Role.Name]!["ignore"] = table.Columns[Field.Machine].Header.Text;
            wider.Patch[TableSettings.MachineListsKey] = "choice";
            reading.AskOnce(
                (table, nameof(QuestionWiderLists)),
                row.FaultAt(Field.Allowed, "this allows machines that the route does not name"),
                wider,
                Answer.Column("If it only limits the route's", table.Role, Field.Allowed, heading)
            );
        }
    }

    // In the one-table form, lists of machines may be the whole order's, and the order book applies those.
    private void Narrow(RouteStep step)
    {
        HashSet<string> preferred = [.. step.Rows.SelectMany(row => Marked(step, row, Field.Preferred))];
        step.Preferred = preferred.Count > 0 ? preferred : null;

        TableRow[] limits = [.. step.Rows.Where(row => row.Optional(Field.Allowed) is not null)];
        if (limits.Length == 0)
            return;
        HashSet<string> allowed = [.. limits.SelectMany(row => Marked(step, row, Field.Allowed))];
        bool IsAllowed(Way way) => allowed.Contains(way.Machine);
        if (step.Ways.Exists(IsAllowed))
            step.Ways.RemoveAll(way => !IsAllowed(way));
        else if (limits[0].Table.Role == Role.Routings || allowed.Count == 0)
            limits[0].Fault(Field.Allowed, "this allows none of the step's machines");
    }

    // The machines that a cell lists or, if it says yes, those of its row.
    private IEnumerable<string> Marked(RouteStep step, TableRow row, Field field) =>
        row.Optional(field) is not { } text ? []
        : !machines.IsMark(text) ? machines.Listed(row, field)
        : step.Ways.Where(way => way.Source == row && NameList.YesOrNo(text) == true).Select(way => way.Machine);

    // In a matrix of times, 0 often marks a machine that cannot do the step. As a time it would always win.
    private void QuestionZero(RouteStep step)
    {
        if (
            step.Ways.Count < 2
            || step.Ways.Find(way => way is { Cost: 0, Terms: [_, ..] } && way.Terms.All(term => term.Seconds == 0))
                is not { } free
        )
        {
            return;
        }

        Table table = free.Source.Table;
        if (table.Mapping.IsVersion1 || step.Ways.TrueForAll(way => way.Terms.All(term => term.Seconds == 0)))
            return;
        Field field = free.Terms[^1].Field;
        reading.AskOnce(
            (table, nameof(QuestionZero)),
            free.Source.FaultAt(
                field,
                $"the step takes no time on '{free.Machine}', so its other machines would never be used"
            ),
            Answer.Reshape(
                "If 0 means that it cannot run there",
                table.Role,
                new JsonObject { ["filter"] = $"[{table.Columns[field].Header.Text}] <> 0" }
            )
        );
    }
}
