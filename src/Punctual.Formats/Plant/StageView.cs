namespace Punctual.Formats;

/// <summary>A title, and rows of text of which the first is the heading.</summary>
internal sealed record Section(string Title, string[][] Rows)
{
    /// <summary>How many more rows there are.</summary>
    public int Omitted { get; init; }
}

/// <summary>The stages of a reading of tables, for people to check.</summary>
/// <param name="trace">What the reading kept.</param>
/// <param name="most">The rows to show of each table.</param>
internal sealed class StageView(ReadingTrace trace, int most)
{
    private Reading Reading => trace.Reading!;

    public IEnumerable<Section> Cells() =>
        trace.Sheets.Select(sheet =>
        {
            int width = sheet.Rows.Take(most).Select(row => row.Cells.Length).DefaultIfEmpty().Max();
            int[] columns = [.. Enumerable.Range(0, width)];
            return Cut(Reading.TitleOf(sheet), ["", .. columns.Select(Sheet.Letter)], sheet.Rows, row =>
                [$"{row.Number}", .. columns.Select(k => row[k].Trimmed)]
            );
        });

    public IEnumerable<Section> Reshaped() =>
        trace.Reshaped.Select(step =>
            Cut(step.Title, [.. step.Frame.Headings], [.. Enumerable.Range(0, step.Frame.Count)], row =>
                [.. step.Frame.Columns.Select(column => column.Entries[row].Text)]
            )
        );

    /// <summary>
    /// Each table with only the columns that have a meaning, under the names that a mapping has for those.
    /// </summary>
    public IEnumerable<Section> Roles()
    {
        foreach (Table table in trace.Tables)
        {
            if (table.Role == Role.Setups && table.Missing is not [] && SetupMatrix.In(table, Reading) is not null)
            {
                yield return new($"{table.Role.Name}: {table.Title}, a matrix", []);
                continue;
            }

            KeyValuePair<Field, Column>[] columns = [.. table.Columns.OrderBy(entry => entry.Value.Index)];
            string[] unused = [.. UnusedColumns.Of(table, trace.Tables).Select(cell => cell.Text)];
            string title =
                $"{table.Role.Name}: {table.Title}{(unused.Length > 0 ? $"; unused: {Reading.List(unused, 20)}" : "")}";
            Section section = Cut(title, [.. columns.Select(entry => entry.Key.Name)], table.Rows, row =>
                [.. columns.Select(entry => row[entry.Value.Index].Trimmed)]
            );
            string[] headings = [.. columns.Select(entry => $"'{entry.Value.Header.Text}'")];
            yield return section with
            {
                Rows = [section.Rows[0], headings, .. section.Rows[1..]],
            };
        }
    }

    public IEnumerable<Section> Problem(Problem problem)
    {
        var units = new PlanUnits(problem);
        string Rate(decimal perTick) =>
            PlanUnits.Text(Math.Round(perTick * units.TicksPerUnit, units.Clock is null ? 6 : 2));
        string[] Describe(Job job) =>
            [
                job.Id,
                job.Product ?? "",
                job.Quantity is { } quantity ? PlanUnits.Text(quantity) : "",
                $"{job.Operations.Count}",
                units.Span(job.Operations.Sum(step => step.Alternatives.Min(way => way.Duration))),
                units.Start(job.Release),
                job.Due is { } due ? units.End(due) : "",
                Rate(job.Earliness),
                Rate(job.Tardiness),
                string.Join(", ", job.After),
            ];
        string[] heading =
        [
            "Order",
            "Product",
            "Quantity",
            "Steps",
            "Work",
            "Release",
            "Due",
            "Early",
            "Late",
            "After",
        ];
        yield return Cut($"orders, with rates per {units.UnitName}", heading, problem.Jobs, Describe);

        (Machine Machine, Setup Setup)[] setups =
        [
            .. problem.Machines.SelectMany(machine => machine.Setups.Select(setup => (machine, setup))),
        ];
        if (setups.Length > 0)
        {
            yield return Cut("changeovers", ["Machine", "From", "To", "Time", "Cost"], setups, pair =>
                [
                    pair.Machine.Id,
                    pair.Setup.From ?? "",
                    pair.Setup.To ?? "",
                    units.Span(pair.Setup.Time),
                    PlanUnits.Text(pair.Setup.Cost),
                ]
            );
        }

        foreach (Section section in ShopFloor(problem, units))
            yield return section;

        Fate[] fates = [Fate.Read, Fate.Merged, Fate.Filtered, Fate.Unused];
        string[] Counts(SheetAccount account) =>
            [Reading.TitleOf(account.Sheet), .. fates.Select(fate => $"{account.Rows[fate].Count()}")];
        yield return new(
            "rows",
            [
                ["Sheet", .. fates.Select(fate => $"{fate}")],
                .. trace.Accounts.Select(Counts),
            ]
        );
    }

    /// <summary>How each duration of an order was worked out, for each of its lots and branches.</summary>
    public IEnumerable<Section> Route(string order, Problem problem)
    {
        var units = new PlanUnits(problem);
        foreach ((OrderEntry entry, Job job) in trace.Jobs.Zip(problem.Jobs))
        {
            if (Header.Fold(entry.Order) != Header.Fold(order) && Header.Fold(entry.Id) != Header.Fold(order))
                continue;
            List<string[]> rows =
            [
                ["Step", "Machine", "Pieces", "Worked out", "Planned", "From", "Also"],
            ];
            foreach ((int index, OrderStep step) in entry.Steps.Index())
            {
                foreach ((Way way, Alternative planned) in step.Ways.Zip(job.Operations[index].Alternatives))
                {
                    string pieces = entry.Quantity is null
                        ? ""
                        : Number(step.Quantity)
                            + (step.Route.Yield < 1 ? $" at {Percent(step.Route.Yield.Value)} yield" : "");
                    string place = way.Source.Table.PlaceOf(way.Source.Row);
                    string cost = step.Preferred?.Contains(way.Machine) == false ? " (not preferred)" : "";
                    rows.Add([
                        job.LabelOf(index),
                        way.Machine + cost,
                        pieces,
                        Sum(step, way),
                        units.Span(planned.Duration),
                        place,
                        string.Join("; ", Rules(job.Operations[index], planned, problem, units)),
                    ]);
                }
            }

            if (rows.Skip(1).All(row => row[^1].Length == 0))
                rows = rows.ConvertAll(row => row[..^1]);
            string?[] facts =
            [
                entry.Product,
                entry.Route!.Version is { } version ? $"version {version}" : null,
                entry.Quantity is { } quantity ? $"quantity {Number(quantity)}" : null,
                entry.After is [] ? null : $"after {string.Join(", ", entry.After)}",
                job.Operations[^1].Makes is [var made] ? $"makes {Number(made.Amount)} {made.Material}" : null,
                entry.Source.Table.PlaceOf(entry.Source.Row),
            ];
            yield return new($"{entry.Id}: {string.Join(", ", facts.OfType<string>())}", [.. rows]);
        }
    }

    private static string Number(decimal number) => PlanUnits.Text(Math.Round(number, 4));

    private static string Percent(decimal share) => $"{Number(100 * share)}%";

    private static IEnumerable<string> Rules(Operation step, Alternative way, Problem problem, PlanUnits units)
    {
        if (step.NeedsOf(way) is [_, ..] needs)
            yield return $"needs {NeedReader.Text(needs)}";
        foreach (MaterialAmount use in step.Uses)
            yield return $"uses {Number(use.Amount)} {use.Material}";
        if (problem.Machines.FirstOrDefault(machine => machine.Id == way.Machine)?.BatchCapacity is { } capacity)
            yield return $"fills {Number(step.Size)} of {Number(capacity)}";
        if (step.After.Count > 0)
            yield return $"after {string.Join(", ", step.After)}";
        if (step.Transfer is { } share)
            yield return $"moves on at {Percent(share)}";
        if (step.MaxWait is { } longest)
            yield return $"waits at most {units.Span(longest)}";
    }

    private IEnumerable<Section> ShopFloor(Problem problem, PlanUnits units)
    {
        string[] OfResource(Resource resource) =>
            [
                resource.Id,
                resource.IsKept ? "tool" : "person",
                string.Join(
                    " or ",
                    resource.Periods.Select(period => period.Capacity).Prepend(resource.Capacity).Distinct()
                ),
                string.Join(
                    ", ",
                    problem.Machines.Where(machine => machine.SetupNeeds.Any(need => need.AnyOf.Contains(resource.Id)))
                ),
            ];
        if (problem.Resources.Count > 0)
            yield return Cut("resources", ["Resource", "Kind", "At once", "Sets up"], problem.Resources, OfResource);

        Operation[] steps = [.. problem.Jobs.SelectMany(job => job.Operations)];
        ILookup<string, decimal> made = steps
            .SelectMany(step => step.Makes)
            .ToLookup(line => line.Material, line => line.Amount);
        ILookup<string, decimal> used = steps
            .SelectMany(step => step.Uses)
            .ToLookup(line => line.Material, line => line.Amount);
        string[] OfMaterial(Material material) =>
            [
                material.Id,
                Number(material.Stock),
                Number(made[material.Id].Sum()),
                Number(used[material.Id].Sum()),
                Reading.Shortened(
                    material.Arrivals.Select(lot => $"{Number(lot.Amount)} at {units.Start(lot.Time)}"),
                    3
                ),
            ];
        if (problem.Materials.Count > 0)
        {
            yield return Cut(
                "materials",
                ["Material", "Stock", "Made", "Used", "Deliveries"],
                problem.Materials,
                OfMaterial
            );
        }
    }

    // In the unit that its column names, or else in the tables' own.
    private string Length(decimal seconds, TimeUnit? named = null)
    {
        TimeUnit unit = named ?? Reading.Unit;
        string[] symbols = ["s", "min", "h", "d", "wk"];
        bool isBare = named is null && Reading.NamedUnit is null && !Reading.IsDated;
        return Number(seconds / Reading.Seconds(unit)) + (isBare ? "" : $" {symbols[(int)unit]}");
    }

    private string Sum(OrderStep step, Way way)
    {
        string Term(TimeTerm term)
        {
            string quantity = Number(step.Quantity);
            string length = Length(term.Seconds, way.Source.Table.Columns.GetValueOrDefault(term.Field)?.Header.Unit);
            if (term.Pieces is not { } pieces)
                return length;
            return term.Field == Field.Speed ? $"{quantity} at {Number(pieces)} in {length}"
                : term.IsWhole ? $"{Number(Math.Ceiling(step.Quantity / pieces))} cycles of {Number(pieces)} × {length}"
                : pieces == 1 ? $"{quantity} × {length}"
                : $"{quantity} ÷ {Number(pieces)} × {length}";
        }

        string sum = string.Join(" + ", way.Terms.Select(Term));
        if (way.Efficiency != 1)
            sum = $"{(way.Terms.Length > 1 ? $"({sum})" : sum)} ÷ {Percent(way.Efficiency)} efficiency";
        string total = Length(step.Seconds(way));
        return sum == total ? sum : $"{sum} = {total}";
    }

    private Section Cut<T>(string title, string[] heading, IReadOnlyList<T> items, Func<T, string[]> describe) =>
        new(title, [heading, .. items.Take(most).Select(describe)]) { Omitted = Math.Max(0, items.Count - most) };
}
