namespace Punctual.Shops;

/// <summary>Numbers a problem's machines, and the families on each of them.</summary>
internal sealed class MachineCompiler
{
    private readonly CostCompiler costs;
    private readonly FloorCompiler floor;
    private readonly Dictionary<string, int> numbers;
    private readonly Dictionary<ValueTuple<string?>, int>[] families;

    public MachineCompiler(Problem problem, CostCompiler costs, FloorCompiler floor)
    {
        this.costs = costs;
        this.floor = floor;
        numbers = problem
            .Machines.Index()
            .ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal);
        families =
        [
            .. problem.Machines.Select(machine =>
                Paid(machine)
                    .SelectMany(setup => (string?[])[setup.From, setup.To])
                    .Distinct()
                    .Index()
                    .ToDictionary(entry => ValueTuple.Create(entry.Item), entry => entry.Index + 1)
            ),
        ];
        Rules =
        [
            .. problem.Machines.Select(
                (machine, m) =>
                    new MachineRules(Table(machine, m), Merge(machine.Downtime))
                    {
                        Hours = floor.Hours(machine.Id, []),
                        SetupNeeds = machine.Setups.Any(setup => setup.Time > 0)
                            ? floor.Demands(machine.SetupNeeds)
                            : [],
                        BatchCapacity = machine.BatchCapacity is { } capacity ? FloorCompiler.Whole(capacity) : null,
                        SetupsAvoidDowntime = machine.SetupsAvoidDowntime,
                    }
            ),
        ];
    }

    public MachineRules[] Rules { get; }

    public Mode[] Modes(IReadOnlyList<Alternative> ways, Operation operation)
    {
        decimal least = ways[0].Cost;
        for (int i = 1; i < ways.Count; i++)
            least = Math.Min(least, ways[i].Cost);
        Mode Of(Alternative way)
        {
            var mode = new Mode(Shop.None, way.Duration, costs.Units(way.Cost - least));
            if (way.Duration == 0)
                return mode;
            if (way.HasMachine)
            {
                int machine = numbers[way.Machine];
                mode = mode with
                {
                    Machine = machine,
                    Family = Family(machine, operation.Family),
                    Hours = Rules[machine].Hours,
                };
            }

            if (operation.NeedsOf(way) is [_, ..] needs)
                mode = mode with { Needs = floor.Demands(needs), Hours = floor.Hours(way.Machine, needs) };
            return mode with { Pauses = operation.IsPausable };
        }

        var modes = new Mode[ways.Count];
        for (int i = 0; i < modes.Length; i++)
            modes[i] = Of(ways[i]);
        return modes;
    }

    private static IEnumerable<Setup> Paid(Machine machine) =>
        machine.Setups.Where(setup => setup.Time > 0 || setup.Cost > 0);

    /// <summary>In order, and apart.</summary>
    public static Period[] Merge(IEnumerable<Period> periods)
    {
        var merged = new List<Period>();
        foreach (Period period in periods.Where(period => period.End > 0).OrderBy(period => period.Start))
        {
            if (merged.Count > 0 && period.Start <= merged[^1].End)
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, period.End) };
            else
                merged.Add(period);
        }

        return [.. merged];
    }

    private int Family(int machine, string? name) => families[machine].GetValueOrDefault(new(name));

    private SetupTable Table(Machine machine, int m)
    {
        int count = families[m].Count + 1;
        var cells = new Changeover[count * count];
        foreach (Setup setup in Paid(machine))
            cells[(Family(m, setup.From) * count) + Family(m, setup.To)] = new(setup.Time, costs.Units(setup.Cost));
        return count == 1 ? SetupTable.Free : new(count, Family(m, machine.InitialFamily), cells);
    }
}
