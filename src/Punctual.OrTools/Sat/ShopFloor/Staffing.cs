namespace Punctual.OrTools.ShopFloor;

/// <summary>For each need, candidates that keep the same hours.</summary>
/// <param name="Candidates">By need.</param>
/// <param name="Shifts">One resource for each different set of breaks among the candidates.</param>
internal sealed record Crew(string[][] Candidates, string[] Shifts);

/// <summary>
/// The ways to meet needs. Only a choice between different hours changes when work ends, so only those are multiplied
/// out; among resources of the same hours, each need chooses by itself.
/// </summary>
internal sealed class Staffing
{
    // By resource with breaks: the first resource that has the same.
    private readonly Dictionary<string, string> shiftOf;

    // By batch machine and family: the shifts of all that may share a batch.
    private readonly Dictionary<(string Machine, string? Family), SortedSet<string>> batchShifts = [];

    public Staffing(Problem problem)
    {
        shiftOf = problem
            .Resources.Where(resource => resource.Breaks.Count > 0)
            .GroupBy(resource => resource.Breaks, resource => resource.Id)
            .SelectMany(same => same.Select(id => KeyValuePair.Create(id, same.First())))
            .ToDictionary();
        HashSet<string> ovens =
        [
            .. problem.Machines.Where(machine => machine.BatchCapacity is not null).Select(machine => machine.Id),
        ];
        foreach (Operation operation in problem.Jobs.SelectMany(job => job.Operations))
        {
            foreach (
                Alternative way in operation.Alternatives.Where(way => way.Duration > 0 && ovens.Contains(way.Machine))
            )
            {
                batchShifts.TryAdd((way.Machine, operation.Family), new(StringComparer.Ordinal));
                batchShifts[(way.Machine, operation.Family)]
                    .UnionWith(Shifts(operation.NeedsOf(way).SelectMany(need => need.AnyOf)));
            }
        }
    }

    public IEnumerable<Crew> Crews(IReadOnlyList<Need> needs)
    {
        IEnumerable<string[][]> choices =
        [
            [],
        ];
        foreach (Need need in needs)
            choices = choices.SelectMany(chosen => Groups(need).Select(group => (string[][])[.. chosen, group]));
        return choices.Select(chosen => new Crew(chosen, Shifts(chosen.Select(group => group[0]))));
    }

    /// <summary>The sets of shifts that work with this crew may pause over: in a batch, those of others too.</summary>
    public IEnumerable<string[]> Pauses(Operation operation, Alternative way, Crew crew)
    {
        IEnumerable<string[]> sets = [crew.Shifts];
        foreach (string shift in OtherShifts(operation, way).Except(crew.Shifts))
            sets = sets.SelectMany(set => (string[][])[set, [.. set.Append(shift).Order(StringComparer.Ordinal)]]);
        return sets;
    }

    public double CountCrews(IReadOnlyList<Need> needs) =>
        needs.Aggregate(1.0, (count, need) => count * Groups(need).Count());

    public double CountModes(Operation operation, Alternative way) =>
        CountCrews(operation.NeedsOf(way)) * Math.Pow(2, OtherShifts(operation, way).Count);

    private SortedSet<string> OtherShifts(Operation operation, Alternative way) =>
        way.Duration > 0 && batchShifts.TryGetValue((way.Machine, operation.Family), out SortedSet<string>? all)
            ? all
            : [];

    private IEnumerable<string[]> Groups(Need need) =>
        need.AnyOf.Distinct().GroupBy(shiftOf.GetValueOrDefault).Select(group => group.ToArray());

    private string[] Shifts(IEnumerable<string> ids) =>
        [.. ids.Select(shiftOf.GetValueOrDefault).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
}
