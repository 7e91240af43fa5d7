using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>Guesses how sheets that are no table of routings can be reshaped into one.</summary>
/// <param name="sheets">Those that may hold routes.</param>
/// <param name="role">Routings, or the one-table form if no other sheet holds the orders.</param>
/// <param name="keys">The orders' columns of names and products.</param>
internal sealed class ShapeGuesses(SheetProfile[] sheets, Role role, ColumnProfile[] keys)
{
    private const int MostJoins = 3;

    private static readonly Field[] Keys = [Field.Product, Field.Order, Field.Version];
    private static readonly Field[] Places = [Field.Machine, Field.Centre, Field.Allowed];

    /// <summary>Empty if no shape fits.</summary>
    public Answer[] Find() =>
        SheetForEachRoute()
        ?? sheets.Select(NumberedColumns).FirstOrDefault(guess => guess is not null)
        ?? sheets.Select(Lists).FirstOrDefault(guess => guess is not null)
        ?? sheets
            .SelectMany(first => sheets.Select(second => TwoMatrices(first, second)))
            .FirstOrDefault(guess => guess is not null)
        ?? sheets
            .OrderByDescending(sheet => sheet.Has(Role.Lengths))
            .Select(Joined)
            .FirstOrDefault(guess => guess is not null)
        ?? sheets.Select(ColumnForEachMachine).FirstOrDefault(guess => guess is not null)
        ?? [];

    /// <summary>
    /// A list of machines and a list of times in each row, or one list of pairs such as "Saw:20; Drill:25".
    /// </summary>
    public Answer[]? Lists(SheetProfile sheet)
    {
        string[] Items(Cell cell) =>
            NameList.Splits(cell.Trimmed).FirstOrDefault(items => items.Length > 1) ?? [cell.Trimmed];
        bool IsNumber(string text) => SheetLayout.IsNumber(new(text));
        ColumnProfile[] lists = Array.FindAll(sheet.Columns, column =>
            !column.IsNumbers && !column.IsDates && column.Cells.Take(100).Any(cell => Items(cell).Length > 1)
        );
        string? position = sheet.Has(Field.Step) ? null : "Step";
        foreach (
            ColumnProfile times in lists.Where(column => column.Mostly(cell => Items(cell).All(IsNumber))).Reverse()
        )
        {
            bool IsBeside(ColumnProfile column) =>
                column != times
                && column
                    .Cells.Zip(times.Cells)
                    .Take(100)
                    .All(pair => Items(pair.First).Length == Items(pair.Second).Length);
            if (Array.Find(lists, IsBeside) is not { } machines)
                continue;
            JsonObject split = With(
                new() { ["split"] = Answer.Names([machines.Heading, times.Heading]) },
                "position",
                position
            );
            return
            [
                .. Reshaped(sheet, "each row lists machines, and their times", split),
                Answer.Column("the list of names", role, Field.Machine, machines.Heading),
                Answer.Column(
                    "the list of numbers",
                    role,
                    times.Is(Field.PerUnit) ? Field.PerUnit : Field.Duration,
                    times.Heading
                ),
            ];
        }

        bool IsPairs(Cell cell) =>
            NameList
                .Split(cell.Trimmed)
                .All(item => item.Split(':') is [var name, var time] && !IsNumber(name) && IsNumber(time.Trim()));
        if (Array.Find(sheet.Columns, column => column.Mostly(IsPairs)) is not { } pairs)
            return null;
        return Reshaped(
            sheet,
            "each row lists pairs of a machine and its time",
            With(new() { ["split"] = pairs.Heading }, "position", position),
            new()
            {
                ["split"] = pairs.Heading,
                ["by"] = ":",
                ["into"] = Answer.Names(["Machine", Timed(pairs.Heading)]),
            }
        );
    }

    /// <summary>One holds the machines of each step, and the other the times, by step or by machine.</summary>
    public Answer[]? TwoMatrices(SheetProfile machines, SheetProfile times)
    {
        ColumnProfile[] names = [.. machines.Columns.Except(Sides(machines))];
        ColumnProfile[] numbers = [.. times.Columns.Except(Sides(times))];
        bool isSaid = Header
            .Of(machines.Sheet.Name)
            .Terms.Any(word => word is "machine" or "machines" or "sequence" or "route");
        if (
            machines == times
            || Math.Min(names.Length, numbers.Length) < 2
            || !machines.Columns[0].IsUnique
            || !times.Columns[0].Covers(machines.Columns[0])
            || Array.Exists(numbers, column => column.IsNames)
            || !(isSaid || names.All(column => !column.IsNumbers))
        )
        {
            return null;
        }

        HashSet<string> named = [.. names.SelectMany(column => column.Values)];
        bool isByMachine =
            names[0].IsNames
            && numbers.Any(column => named.Contains(StepLinks.Spelling(Header.Parted(column.Heading).Name)));
        if (
            !NameList.ShareStem(names.Select(column => column.Heading))
            && !isByMachine
            && names[0].Heading != numbers[0].Heading
        )
        {
            return null;
        }

        if (!isByMachine && names.Length != numbers.Length)
            return null;

        string second = isByMachine ? "Machine" : "Step";
        JsonObject timeRows = With(
            Unpivot(times, Timed(times.Columns[0].Heading, times.Sheet.Name)),
            isByMachine ? "names" : "position",
            second
        );
        var join = new JsonObject
        {
            ["join"] = new JsonObject { ["sheet"] = times.Name, ["reshape"] = new JsonArray(timeRows) },
            ["on"] = On([(machines.Columns[0].Heading, times.Columns[0].Heading), (second, second)]),
        };
        string why = $"'{machines.Name}' is a matrix of machines, and '{times.Name}' of their times";
        return Reshaped(machines, why, With(Unpivot(machines, "Machine"), "position", "Step"), join);
    }

    /// <summary>The keys of a join, in their shortest form.</summary>
    public static JsonNode On(IEnumerable<(string Own, string Other)> pairs) =>
        pairs.All(pair => pair.Own == pair.Other)
            ? Answer.Names(pairs.Select(pair => pair.Own))
            : new JsonObject(
                pairs.DistinctBy(pair => pair.Own).Select(pair => KeyValuePair.Create(pair.Own, (JsonNode?)pair.Other))
            );

    private static JsonObject With(JsonObject step, string key, string? value)
    {
        if (value is not null)
            step[key] = value;
        return step;
    }

    // The heading of the times, with the unit that a label names.
    private static string Timed(params string[] labels)
    {
        if (labels.Select(Header.Of).FirstOrDefault(header => header.Unit is not null) is not { } named)
            return "Duration";
        string unit = Reading.Name(named.Unit!.Value);
        string measure = named.Measure ?? "pcs";
        string count = named.Basis is { Pieces: > 1 } basis ? $"{PlanUnits.Text(basis.Pieces)} " : "";
        return named.IsSpeed ? $"Speed ({measure}/{unit})"
            : named.IsPerPiece ? $"Time ({unit}/{count}{measure})"
            : $"Duration ({unit})";
    }

    // The first column, and those with a usual heading that is not numbered.
    private static ColumnProfile[] Sides(SheetProfile sheet) =>
        [
            .. sheet.Columns.Where(
                (column, k) =>
                    k == 0
                    || SheetLayout.IsTotal(Header.Parted(column.Heading).Name)
                    || (column.Is(Role.Operations.Fields) && !IsMachineSpeed(column))
            ),
        ];

    // "Line 1 (kg/h)".
    private static bool IsMachineSpeed(ColumnProfile column) =>
        column.Header.IsSpeed && !Field.Speed.Usual.Contains(column.Header.Key);

    private static JsonObject Unpivot(SheetProfile sheet, string values) =>
        new() { ["unpivot"] = values, ["keep"] = Answer.Names(Sides(sheet).Select(column => column.Heading)) };

    private static (string Own, string Other)[] Shared(IEnumerable<ColumnProfile> own, SheetProfile other)
    {
        bool AreOne(ColumnProfile first, ColumnProfile second) =>
            (
                first.Header.Whole == second.Header.Whole
                || Array.Exists([Field.Product, Field.Order, Field.Step, Field.Machine], field =>
                    first.Is(field) && second.Is(field)
                )
            )
            && !first.Is([.. Role.Lengths, Field.Cost])
            && second.Covers(first);
        (string, string)[] Pairs(Func<ColumnProfile, ColumnProfile, bool> match) =>
            [
                .. own.SelectMany(first =>
                    other
                        .Columns.Where(second => match(first, second))
                        .Take(1)
                        .Select(second => (first.Heading, second.Heading))
                ),
            ];
        return Pairs(AreOne) is [_, ..] named ? named : Pairs((first, second) => first.IsNames && second.Covers(first));
    }

    private Answer[] Reshaped(SheetProfile sheet, string why, params JsonObject[] steps) =>
        [Answer.Entry(why, role, new JsonObject { ["sheet"] = sheet.Name, ["reshape"] = new JsonArray(steps) })];

    private Answer[]? SheetForEachRoute()
    {
        SheetProfile[] routes = Array.FindAll(sheets, sheet =>
            sheet.Has(Places) && sheet.Has(Role.Lengths) && !sheet.Has(Keys)
        );
        foreach (ColumnProfile key in routes.Length == 0 ? [] : keys.Reverse())
        {
            // The sheets may be named like "route_Hinge".
            string first = routes[0].Sheet.Name;
            foreach (string pattern in Enumerable.Range(0, first.Length).Select(k => $"{first[..k]}*"))
            {
                string?[] names = Array.ConvertAll(routes, sheet => Wildcard.Capture(pattern, sheet.Sheet.Name));
                if (
                    names.Contains(null)
                    || 2 * key.Values.Intersect(names.Select(name => StepLinks.Spelling(name!))).Count()
                        <= key.Values.Count
                )
                {
                    continue;
                }

                var entry = new JsonObject
                {
                    ["sheet"] = pattern == "*" ? Answer.Names(routes.Select(sheet => sheet.Name)) : pattern,
                    ["sheetColumn"] = key.Is(Field.Order) ? "Order" : "Product",
                };
                return [Answer.Entry($"each sheet is the route of one '{key.Heading}'", role, entry)];
            }
        }

        return null;
    }

    // Machine 1, Time 1, Machine 2, Time 2.
    private Answer[]? NumberedColumns(SheetProfile sheet)
    {
        string PatternOf(ColumnProfile column)
        {
            string name = Header.Of(Header.Parted(column.Heading).Bracket).Unit is null
                ? column.Heading
                : Header.Parted(column.Heading).Name;
            int first = name.AsSpan().IndexOfAnyInRange('0', '9');
            return first < 0 ? "" : $"{name[..first]}*{name[(name.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)..]}";
        }

        ColumnProfile[][] groups =
        [
            .. sheet
                .Columns.GroupBy(PatternOf)
                .Where(same => same.Key.Length > 1 && same.Count() > 1)
                .Select(same => same.ToArray()),
        ];
        if (groups.Length < 2 || Array.Exists(groups, group => group.Length != groups[0].Length))
            return null;
        var values = new JsonObject();
        foreach (ColumnProfile[] group in groups)
        {
            string pattern = PatternOf(group[0]);
            string[] words =
            [
                .. Header
                    .Of(pattern)
                    .Terms.Where((word, k) => k > 0 || word is not ("op" or "step" or "operation" or "stage")),
            ];
            var bare = new ColumnProfile(Header.Of(string.Join(' ', words)), []);
            string guess = group[0].IsNumbers ? "Duration" : "Machine";
            string heading = bare.Is(Role.Routings.Fields)
                ? $"{char.ToUpperInvariant(bare.Heading[0])}{bare.Heading[1..]}"
                : guess;
            values[values.ContainsKey(heading) ? pattern.Replace("*", "").Trim() : heading] = pattern;
        }

        JsonObject step = With(new() { ["unpivot"] = values }, "position", sheet.Has(Field.Step) ? null : "Step");
        return Reshaped(
            sheet,
            $"each number in the headings is {(sheet.Has(Field.Step) ? "an alternative" : "a step")}",
            step
        );
    }

    // The routes' names stand in one sheet, and other sheets add their machines or their times.
    private Answer[]? Joined(SheetProfile first)
    {
        List<ColumnProfile> columns = [.. first.Columns];
        List<JsonObject> steps = [];
        bool Lacks(Field[] group) => !columns.Exists(column => column.Is(group));
        bool Adds(SheetProfile sheet) =>
            Array.Exists([Places, Role.Lengths], group => Lacks(group) && sheet.Has(group));
        while (steps.Count < MostJoins && !Lacks(Keys) && (Lacks(Places) || Lacks(Role.Lengths)))
        {
            SheetProfile? next = sheets
                .Where(Adds)
                .MaxBy(sheet => (Shared(columns, sheet).Length, sheet.Count == first.Count));
            if (next is null)
                return null;
            (string Own, string Other)[] shared = Shared(columns, next);
            bool IsStepShared(ColumnProfile column) =>
                column.Is(Field.Step) && shared.Any(pair => pair.Other == column.Heading);
            if (shared.Length == 0 && (next.Count != first.Count || steps.Count > 0))
                return null;

            // Without the step among the keys, every step would get every machine.
            if (shared.Length > 0 && !Lacks([Field.Step]) && next.Has(Field.Step) && !next.Columns.Any(IsStepShared))
                return null;
            steps.Add(
                shared.Length > 0
                    ? new() { ["join"] = next.Name, ["on"] = On(shared) }
                    : new() { ["join"] = next.Name, ["by"] = "position" }
            );
            columns.AddRange(next.Columns.Where(column => !shared.Any(pair => pair.Other == column.Heading)));
        }

        return steps.Count == 0
            ? null
            : Reshaped(first, "the steps' machines and times stand in several tables", [.. steps]);
    }

    private Answer[]? ColumnForEachMachine(SheetProfile sheet)
    {
        ColumnProfile[] times =
        [
            .. sheet.Columns.Except(Sides(sheet)).Where(column => !column.IsNames && !column.IsDates),
        ];
        string[] names = Array.ConvertAll(times, column => Header.Parted(column.Heading).Name);
        bool hasTime = Sides(sheet).Skip(1).Any(column => column.Is(Role.Lengths) && !column.Is(Field.Fixed));
        if (times.Length < 2 || hasTime || !(sheet.Columns[0].IsUnique || sheet.Has(Field.Step)))
            return null;
        var step = new JsonObject
        {
            ["unpivot"] = IsMachineSpeed(times[0]) ? "Speed" : Timed(sheet.Columns[0].Heading, sheet.Sheet.Name),
            ["keep"] = Answer.Names(sheet.Columns.Except(times).Select(column => column.Heading)),
        };
        if (Array.Find(keys, key => key.Values.Overlaps(names.Select(StepLinks.Spelling))) is { } across)
        {
            Answer[] turned = Reshaped(
                sheet,
                $"each column is the route of one '{across.Heading}'",
                With(step, "names", across.Is(Field.Order) ? "Order" : "Product")
            );
            return sheet.Has(Places)
                ? turned
                : [.. turned, Answer.Column("the first column", role, Field.Machine, sheet.Columns[0].Heading)];
        }

        if (
            sheet.Has(Places)
            || (keys.Length > 0 && !keys.Any(key => sheet.Columns.Except(times).Any(column => column.Covers(key))))
        )
        {
            return null;
        }

        step["names"] = "Machine";
        if (sheet.Has(Field.Step))
            return Reshaped(sheet, "each column is a machine that can do the step", step);
        bool areAlike = NameList.ShareStem(names) && !UnnumberedRows.IsGeneral(names[0]);
        string why = areAlike
            ? "these are like machines; write \"steps\" if an order visits each in turn"
            : "an order visits each in turn; write \"alternatives\" if any one will do";
        return
        [
            .. Reshaped(sheet, "each column is a machine", step),
            Answer.Option(why, role, "rows", areAlike ? "alternatives" : "steps"),
        ];
    }
}
