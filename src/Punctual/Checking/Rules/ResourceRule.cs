namespace Punctual.Checking;

/// <summary>In no tick is more of a resource held than there is.</summary>
internal sealed class ResourceRule(Inspection inspection, Resource resource)
{
    private const int MostChanges = 20_000_000;
    private const int MostNames = 5;

    private readonly Capacities capacities = new(resource);

    public static void Check(Inspection inspection, PlacedJob[] jobs)
    {
        if (inspection.Problem.Resources.Count == 0)
            return;
        foreach (Placement placed in jobs.SelectMany(job => job.Placements))
        {
            if (placed.TakesTime && !inspection.IsBatchMachine(placed.Row.Machine))
                Hold(inspection, placed, placed.Hours);
        }

        ILookup<string, Holding> holdings = inspection.Holdings.ToLookup(holding => holding.Resource);
        foreach (Resource resource in inspection.Problem.Resources)
            new ResourceRule(inspection, resource).Check([.. holdings[resource.Id].Where(held => held.Amount > 0)]);
    }

    /// <summary>Records what an operation holds, if it works in these hours.</summary>
    public static void Hold(Inspection inspection, Placement placed, WorkingTime hours)
    {
        foreach ((Need need, string id) in placed.Needs.Zip(placed.Row.Resources))
            inspection.Holdings.Add(new(placed, IsSetup: false, id, need.Amount, new(placed.Start, placed.End), hours));
    }

    /// <summary>The first few names, and a count of the rest.</summary>
    public static string Some(IReadOnlyCollection<object> names) =>
        string.Join(", ", names.Take(MostNames))
        + (names.Count > MostNames ? FormattableString.Invariant($" and {names.Count - MostNames} more") : "");

    // An overload is reported where it begins, and again only when other work has joined it.
    private void Check(Holding[] holdings)
    {
        List<(long Time, int Change, int Holding)> changes = Changes(holdings);
        var present = new SortedSet<int>();
        var reported = new HashSet<int>();
        long load = 0;
        for (int k = 0; k + 1 < changes.Count; k++)
        {
            (long time, int change, int holding) = changes[k];
            load += change;
            if (change > 0)
                present.Add(holding);
            else
                present.Remove(holding);

            long until = changes[k + 1].Time;
            if (
                until == time
                || capacities.FirstShortage(load, time, until) is not { } tick
                || reported.IsSupersetOf(present)
            )
            {
                continue;
            }

            reported.UnionWith(present);
            Report(tick, load, [.. present.Select(number => holdings[number])]);
        }
    }

    private List<(long Time, int Change, int Holding)> Changes(Holding[] holdings)
    {
        var changes = new List<(long Time, int Change, int Holding)>();
        foreach ((int number, Holding holding) in holdings.Index())
        {
            (long start, long end) = holding.Span;
            IEnumerable<Period> spans = resource.IsKept ? [holding.Span] : holding.Hours.OpenSpans(start, end);
            foreach (Period span in spans.Where(span => span.End > span.Start))
            {
                if (changes.Count > MostChanges)
                    throw new OverflowException($"the work that needs {resource.Id} pauses too often to check");
                changes.Add((span.Start, holding.Amount, number));
                changes.Add((span.End, -holding.Amount, number));
            }
        }

        changes.Sort();
        return changes;
    }

    private void Report(long tick, long load, Holding[] holders)
    {
        int capacity = resource
            .Periods.Where(period => Periods.Occurrences(period.Start, period.End, period.Every, tick, tick + 1).Any())
            .Select(period => period.Capacity)
            .FirstOrDefault(resource.Capacity);
        inspection.Add(
            ViolationKind.Capacity,
            holders.MaxBy(holder => holder.Span.Start)!.Owner,
            $"{resource.Id} has a capacity of {capacity} at {tick:start}, but a load of {load}: {Some(holders)}"
        );
    }
}
