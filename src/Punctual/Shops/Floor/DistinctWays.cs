namespace Punctual.Shops;

/// <summary>
/// Of alternatives that a schedule's row cannot tell apart, the checker counts the cheapest, then the shortest. So only
/// that one becomes a mode.
/// </summary>
internal sealed class DistinctWays(Problem problem)
{
    private readonly HashSet<string> ovens =
    [
        .. problem.Machines.Where(machine => machine.BatchCapacity is not null).Select(machine => machine.Id),
    ];

    public bool HasOvens => ovens.Count > 0;

    public bool IsBatched(Alternative way) => HasOvens && way.Duration > 0 && ovens.Contains(way.Machine);

    public IReadOnlyList<Alternative> Of(Operation operation)
    {
        IReadOnlyList<Alternative> ways = operation.Alternatives;
        if (AreOnDifferentMachines(ways))
            return ways;
        Alternative[] apart = [.. ways.GroupBy(Look).SelectMany(alike => alike.Skip(1).Any() ? Apart(alike) : alike)];
        return
        [
            .. apart.SelectMany(way => way.Duration == 0 && ovens.Contains(way.Machine) ? Unhidden(way, apart) : [way]),
        ];
    }

    private static bool AreOnDifferentMachines(IReadOnlyList<Alternative> ways)
    {
        const int MostToPair = 8;
        if (ways.Count > MostToPair)
            return ways.DistinctBy(way => way.Machine).Count() == ways.Count;
        for (int i = 1; i < ways.Count; i++)
        {
            for (int k = 0; k < i; k++)
            {
                if (ways[i].Machine == ways[k].Machine)
                    return false;
            }
        }

        return true;
    }

    // In an oven a row of no length counts as a cheaper way that takes time, if it has that way's resources.
    private static IEnumerable<Alternative> Unhidden(Alternative way, Alternative[] all)
    {
        bool Hides(Alternative other, Need[] needs) =>
            other.Machine == way.Machine
            && other.Duration > 0
            && other.Cost < way.Cost
            && other.Needs.Count == needs.Length
            && other.Needs.Zip(needs).All(pair => pair.First.AnyOf.Contains(pair.Second.AnyOf[0]));
        return Choices(way.Needs)
            .Where(needs => !all.Any(other => Hides(other, needs)))
            .Select(needs => way with { Needs = needs });
    }

    private static IEnumerable<Alternative> Apart(IEnumerable<Alternative> alike) =>
        alike
            .SelectMany(way => Choices(way.Needs), (way, needs) => way with { Needs = needs })
            .GroupBy(way => string.Join('\n', way.Needs.Select(need => need.AnyOf[0])))
            .Select(same => same.MinBy(way => (way.Cost, way.Duration, Amounts(way)))!);

    private static string Amounts(Alternative way) => string.Concat(way.Needs.Select(need => $"{need.Amount:D10}"));

    private static IEnumerable<Need[]> Choices(IEnumerable<Need> needs) =>
        needs.Aggregate<Need, IEnumerable<Need[]>>(
            [
                [],
            ],
            (heads, need) =>
                heads.SelectMany(_ => need.AnyOf, (head, id) => (Need[])[.. head, new(id) { Amount = need.Amount }])
        );

    // A batch hides how long its members take.
    private (string, long, int) Look(Alternative way) =>
        (way.Machine, IsBatched(way) ? -1 : way.Duration, way.Needs.Count);
}
