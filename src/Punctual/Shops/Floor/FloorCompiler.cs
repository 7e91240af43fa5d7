namespace Punctual.Shops;

/// <summary>Numbers a problem's resources, materials and batch families.</summary>
internal sealed class FloorCompiler(Problem problem, CalendarCompiler calendars)
{
    private const decimal Millionths = 1_000_000m;

    private readonly Dictionary<string, int> resources = Numbers(problem.Resources.Select(resource => resource.Id));
    private readonly Dictionary<string, int> materials = Numbers(problem.Materials.Select(material => material.Id));
    private readonly Dictionary<ValueTuple<string?>, int> families = [];

    public ResourceRules[] Resources => [.. problem.Resources.Select(Rules)];

    /// <summary>By material: what comes in, in order of time, with the stock at time 0.</summary>
    public Level[][] Arrivals =>
        [
            .. problem.Materials.Select(material =>
                material
                    .Arrivals.Prepend(new(0, material.Stock))
                    .GroupBy(arrival => Math.Max(0, arrival.Time))
                    .Select(same => new Level(same.Key, same.Sum(arrival => Whole(arrival.Amount))))
                    .OrderBy(level => level.From)
                    .ToArray()
            ),
        ];

    public static long Whole(decimal amount) => (long)(amount * Millionths);

    public int NumberOf(string resource) => resources[resource];

    public Demand[] Demands(IReadOnlyList<Need> needs) =>
        needs.Count == 0
            ? []
            : [.. needs.Select(need => new Demand([.. need.AnyOf.Distinct().Select(NumberOf)], need.Amount))];

    /// <summary>The hours of a machine together with the resources that these needs leave no choice about.</summary>
    public Calendar Hours(string machine, IReadOnlyList<Need> needs) =>
        calendars.Of(machine, needs.Where(need => need.AnyOf.Count == 1).Select(need => need.AnyOf[0]));

    public StockMoves? Stock(Operation operation)
    {
        if (operation.Uses.Count + operation.Makes.Count == 0)
            return null;
        var moves = new StockMoves(Lots(operation.Uses), Lots(operation.Makes));
        return moves is { Uses: [], Makes: [] } ? null : moves;
    }

    public BatchPart Part(Operation operation)
    {
        families.TryAdd(new(operation.Family), families.Count);
        return new(Whole(operation.Size), families[new(operation.Family)]);
    }

    private static Dictionary<string, int> Numbers(IEnumerable<string> ids) =>
        ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index, StringComparer.Ordinal);

    private Lot[] Lots(IReadOnlyList<MaterialAmount> lines) =>
        [
            .. lines
                .GroupBy(line => materials[line.Material])
                .Select(same => new Lot(same.Key, same.Sum(line => Whole(line.Amount))))
                .Where(lot => lot.Amount > 0),
        ];

    private ResourceRules Rules(Resource resource) =>
        new(calendars.Of(Machine.None, resource.Id), resource.IsKept, Levels(resource))
        {
            Units = resource.Periods.Select(period => period.Capacity).Append(resource.Capacity).Max(),
        };

    // Periods that repeat are listed as far as the calendars' tables reach.
    private Level[] Levels(Resource resource)
    {
        CapacityPeriod[] repeating = [.. resource.Periods.Where(period => period.Every is not null)];
        long reach = Stretch.Never;
        if (repeating.Length > 0)
        {
            double perTick = repeating.Sum(period => 1.0 / period.Every!.Value);
            double needed =
                calendars.Reach + ((double)Tuning.Timetables.SpareCycles * repeating.Max(p => p.Every!.Value));
            long steady = resource.Periods.Max(period => period.End);
            reach = (long)Math.Min(Math.Min(steady + needed, Tuning.Passes.MostShifts / perTick), Handover.AnyWait);
        }

        var levels = new List<Level> { new(0, resource.Capacity) };
        void Set(long from, long amount)
        {
            if (levels[^1].From >= from)
                levels.RemoveAt(levels.Count - 1);
            if (levels.Count == 0 || levels[^1].Amount != amount)
                levels.Add(new(from, amount));
        }

        IEnumerable<(Period Span, int Capacity)> listed = resource.Periods.SelectMany(
            period => Periods.Occurrences(period.Start, period.End, period.Every, 0, reach),
            (period, span) => (span, period.Capacity)
        );
        foreach ((Period span, int capacity) in listed.OrderBy(entry => entry.Span.Start))
        {
            Set(Math.Max(0, span.Start), capacity);
            Set(Math.Min(reach, span.End), resource.Capacity);
        }

        if (repeating.Length > 0)
        {
            IEnumerable<CapacityPeriod> later = resource.Periods.Where(p => p.Every is not null || p.End > reach);
            Set(reach, later.Select(period => period.Capacity).Append(resource.Capacity).Min());
        }

        return [.. levels];
    }
}
