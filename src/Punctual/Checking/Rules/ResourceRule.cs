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
        IReadOnlyList<Need> needs = placed.Needs;
        var span = new Period(placed.Start, placed.End);
        for (int k = 0; k < Math.Min(needs.Count, placed.Row.Resources.Count); k++)
            inspection.Holdings.Add(new(placed, IsSetup: false, placed.Row.Resources[k], needs[k].Amount, span, hours));
    }

    /// <summary>The first few names, and a count of the rest.</summary>
    public static string Some(IReadOnlyCollection<object> names) =>
        string.Join(", ", names.Take(MostNames))
        + (names.Count > MostNames ? FormattableString.Invariant($" and {names.Count - MostNames} more") : "");

    // An overload is reported where it begins, and again only when other work has joined it.
    private void Check(Holding[] holdings)
    {
        List<(long Time, int Change, int Holding)> changes = Changes(holdings);
        var present = new HashSet<int>();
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
            Report(tick, load, [.. present.Order().Select(number => holdings[number])]);
        }
    }

    private List<(long Time, int Change, int Holding)> Changes(Holding[] holdings)
    {
        var changes = new List<(long Time, int Change, int Holding)>();
        void Add(Period span, int number)
        {
            if (changes.Count > MostChanges)
                throw new OverflowException($"the work that needs {resource.Id} pauses too often to check");
            if (span.End <= span.Start)
                return;
            changes.Add((span.Start, holdings[number].Amount, number));
            changes.Add((span.End, -holdings[number].Amount, number));
        }

        foreach ((int number, Holding holding) in holdings.Index())
        {
            (long start, long end) = holding.Span;
            if (resource.IsKept || holding.Hours.NextClosed(start, end) >= end)
            {
                Add(holding.Span, number);
                continue;
            }

            foreach (Period span in holding.Hours.OpenSpans(start, end))
                Add(span, number);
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
