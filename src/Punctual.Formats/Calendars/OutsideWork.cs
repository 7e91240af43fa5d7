namespace Punctual.Formats;

/// <summary>
/// Work at a place that takes any number of orders at once. It takes no machine. Where that place is ever closed, each
/// operation gets a machine of its own with those hours, as an operation without one never pauses.
/// </summary>
/// <param name="machines">They tell which places are unlimited.</param>
/// <param name="closing">Those of them that have closed hours or downtime.</param>
internal sealed class OutsideWork(Workplaces machines, HashSet<string> closing)
{
    private readonly HashSet<string> taken = [.. machines.Machines];
    private readonly List<(string Name, string Place)> added = [];

    public static bool IsUnlimited(Cell count) =>
        Header.Plain(count.Trimmed)
            is "unlimited"
                or "infinite"
                or "inf"
                or "∞"
                or "unbegrenzt"
                or "illimite"
                or "ilimitado";

    /// <summary>The place of each machine that was given out. Such a machine is named after its one job.</summary>
    public static Dictionary<string, string> PlacesIn(Problem problem)
    {
        var users = problem
            .Jobs.SelectMany(job =>
                job.Operations.SelectMany(step => step.Alternatives).Select(way => (way.Machine, Job: job.Id))
            )
            .Where(use => use.Machine.EndsWith(')'))
            .Distinct()
            .GroupBy(use => use.Machine, use => use.Job);
        Dictionary<string, string> places = [];
        foreach (IGrouping<string, string> jobs in users.Where(jobs => jobs.Count() == 1))
        {
            string mark = $" ({jobs.First()}";
            int at = jobs.Key.LastIndexOf(mark, StringComparison.Ordinal);
            if (at > 0 && jobs.Key[(at + mark.Length)..] is ")" or [',', ' ', ..])
                places[jobs.Key] = jobs.Key[..at];
        }

        return places;
    }

    /// <summary>The machine of an alternative that the tables put at this place.</summary>
    public string MachineFor(string place, string job)
    {
        if (!machines.Unlimited.Contains(place))
            return place;
        if (!closing.Contains(place))
            return Machine.None;
        string name = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(use => use == 1 ? $"{place} ({job})" : $"{place} ({job}, {use})")
            .First(taken.Add);
        added.Add((name, place));
        return name;
    }

    /// <summary>The machines without the unlimited places, and with those that were given out.</summary>
    public Machine[] Replace(Machine[] all)
    {
        Dictionary<string, Machine> places = all.ToDictionary(machine => machine.Id);
        Machine Own((string Name, string Place) one) =>
            new(one.Name) { Breaks = places[one.Place].Breaks, Downtime = places[one.Place].Downtime };
        return [.. all.Where(machine => !machines.Unlimited.Contains(machine.Id)), .. added.Select(Own)];
    }
}
