namespace Punctual.Solving.Conflicts;

/// <summary>The earliest that one way to run an operation can start and end, or why it never can.</summary>
internal readonly record struct Fit(long Start, long End, FormattableString? Never = null);

/// <summary>
/// Places work in an empty shop. Of resources it heeds only those that leave no choice, and of a batch only this
/// member, so no schedule has the work earlier.
/// </summary>
internal sealed class FirstFit(Problem problem)
{
    // After this many gaps in all, a fit is only a bound. It keeps the walk a small part of any run.
    private const long MostGaps = 200_000;

    private readonly WorkingTimes times = new(problem);
    private readonly Dictionary<string, Stops> machines = problem.Machines.ToDictionary(
        machine => machine.Id,
        machine => new Stops(machine)
    );
    private readonly Dictionary<string, int> capacities = problem.Resources.ToDictionary(
        resource => resource.Id,
        MostOf
    );
    private readonly long lastIrregular = problem
        .Resources.SelectMany(resource => resource.Breaks)
        .Concat(problem.Machines.SelectMany(machine => machine.Breaks))
        .Select(gap => gap.End)
        .Concat(problem.Machines.SelectMany(machine => machine.Downtime).Select(stop => stop.End))
        .Append(0)
        .Max();
    private long gaps;

    /// <summary>The most that there is of a resource at any time.</summary>
    public static int MostOf(Resource resource) =>
        resource.Periods.Select(period => period.Capacity).Append(resource.Capacity).Max();

    public Fit Of(Operation step, Alternative way, long ready)
    {
        if (way.Duration == 0)
            return new(ready, ready);
        Stops? stops = machines.GetValueOrDefault(way.Machine);
        if (stops?.Machine.BatchCapacity is { } room && step.Size > room)
            return Never($"its size is {Pricing.Trim(step.Size)}, and {way.Machine} holds {Pricing.Trim(room)}");

        IReadOnlyList<Need> needs = step.NeedsOf(way);
        if (needs.Count > 0 && Unmet(needs) is { } unmet)
            return Never(unmet);
        string[] held = needs.Count == 0 ? [] : [.. Certain(needs).Select(need => need.AnyOf[0]).Distinct()];
        return InHours(step, way, held, stops, ready);
    }

    private static Fit Never(FormattableString cause) => new(0, 0, cause);

    private static IEnumerable<Need> Certain(IEnumerable<Need> needs) => needs.Where(need => need.AnyOf.Count == 1);

    private FormattableString? Unmet(IReadOnlyList<Need> needs)
    {
        foreach (Need need in needs)
        {
            long amount =
                need.AnyOf.Count > 1
                    ? need.Amount
                    : Certain(needs).Where(other => other.AnyOf[0] == need.AnyOf[0]).Sum(other => (long)other.Amount);
            int most = need.AnyOf.Max(id => capacities[id]);
            if (amount > most)
                return $"it needs {amount} of {string.Join(" or ", need.AnyOf)}, whose capacity is at most {most}";
        }

        return null;
    }

    private Fit InHours(Operation step, Alternative way, string[] held, Stops? stops, long ready)
    {
        WorkingTime hours = times.Of(way.Machine, held);
        string Who() => string.Join(" with ", way.HasMachine ? held.Prepend(way.Machine) : held);

        // Two cycles past the last irregular stop, no new kind of gap can come.
        long? last = step.IsPausable ? null : Math.Max(ready, lastIrregular) + (2 * hours.Cycle?.Length);
        long longest = 0;
        long from = ready;
        while (!(from > last))
        {
            if (hours.End(from, way.Duration) is not { } end)
                return Never($"it takes {way.Duration:span}, and {Who()} never works that long from {ready:start} on");
            long start = hours.IsAlwaysOpen ? from : hours.NextOpen(from)!.Value;
            long pause = step.IsPausable ? end : hours.NextClosed(start, end);
            Period? stop = stops?.FirstWithin(start, pause);
            if ((stop is null && pause == end) || ++gaps > MostGaps)
                return new(start, end);
            longest = Math.Max(longest, (stop?.Start ?? pause) - start);
            from = stop?.End ?? pause;
        }

        return Never($"it takes {way.Duration:span} without a pause, and {Who()} works at most {longest:span} at once");
    }

    private sealed class Stops
    {
        private readonly List<Period> downtime;
        private readonly long[] ends;

        public Stops(Machine machine)
        {
            Machine = machine;
            downtime = Periods.Merged(machine.Downtime);
            ends = [.. downtime.Select(stop => stop.End)];
        }

        public Machine Machine { get; }

        public Period? FirstWithin(long start, long end)
        {
            int k = Periods.LastAtOrBefore(ends, start) + 1;
            return k < ends.Length && downtime[k].Start < end ? downtime[k] : null;
        }
    }
}
