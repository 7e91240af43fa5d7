namespace Punctual;

/// <summary>
/// The working time of a problem's machines, alone or with resources. One thread at a time may use it.
/// </summary>
internal sealed class WorkingTimes(Problem problem)
{
    private readonly Dictionary<string, int> machines = WithBreaks(
        problem.Machines.Select(machine => (machine.Id, machine.Breaks))
    );
    private readonly Dictionary<string, int> resources = WithBreaks(
        problem.Resources.Select(resource => (resource.Id, resource.Breaks))
    );
    private readonly Dictionary<(int Machine, string Resources), WorkingTime> known = [];
    private readonly Dictionary<(int Machine, int Resource), WorkingTime> pairs = [];

    /// <summary>The ticks in which a machine and all these resources work. An unknown id has no breaks.</summary>
    public WorkingTime Of(string machine, params IEnumerable<string> held)
    {
        int number = machines.GetValueOrDefault(machine, -1);
        if (held is not IReadOnlyList<string> { Count: <= 1 } few)
            return Shared(number, held);

        // Nearly all work holds one resource or none, and a check asks for every row.
        (int, int) pair = (number, few.Count == 0 ? -1 : resources.GetValueOrDefault(few[0], -1));
        return pairs.TryGetValue(pair, out WorkingTime? time) ? time : pairs[pair] = Shared(number, held);
    }

    private WorkingTime Shared(int number, IEnumerable<string> held)
    {
        int[] others =
            resources.Count == 0
                ? []
                : [.. held.Where(resources.ContainsKey).Select(id => resources[id]).Distinct().Order()];
        if (number < 0 && others.Length == 0)
            return WorkingTime.Always;

        (int, string) key = (number, others.Length == 0 ? "" : string.Join(' ', others));
        if (!known.TryGetValue(key, out WorkingTime? time))
        {
            IEnumerable<BreakPeriod> own = number < 0 ? [] : problem.Machines[number].Breaks;
            known[key] = time = new(own.Concat(others.SelectMany(r => problem.Resources[r].Breaks)));
        }

        return time;
    }

    // Owners with the same breaks share the number of the first of them, and so one table.
    private static Dictionary<string, int> WithBreaks(
        IEnumerable<(string Id, IReadOnlyList<BreakPeriod> Breaks)> owners
    )
    {
        var first = new Dictionary<IReadOnlyList<BreakPeriod>, int>();
        var numbers = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach ((int number, (string id, IReadOnlyList<BreakPeriod> breaks)) in owners.Index())
        {
            if (breaks.Count == 0)
                continue;
            first.TryAdd(breaks, number);
            numbers[id] = first[breaks];
        }

        return numbers;
    }
}
