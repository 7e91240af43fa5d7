namespace Punctual.Planning;

/// <summary>A time in which something that an operation needs is short.</summary>
/// <param name="Subject">The id of the resource or the material.</param>
/// <param name="End">When there is enough again.</param>
/// <param name="Jobs">Those that hold the resource, nearest first, or that make the material at that end.</param>
internal sealed record Shortage(string Subject, long End, IEnumerable<string> Jobs);

/// <summary>How much of each resource and material a valid schedule leaves over time.</summary>
internal sealed class Supplies(Problem problem, Occupancy shop)
{
    private readonly Dictionary<string, Profile> resources = [];
    private readonly Dictionary<string, Profile> materials = [];
    private readonly Dictionary<string, Tenure[]> holders = [];

    /// <summary>By material, in the order of time: what comes and goes. A delivery has no work.</summary>
    public ILookup<string, (long Time, decimal Amount, Work? Work)> Movements => field ??= FindMovements();

    /// <summary>A resource's capacity as changes from nothing, from 0 until a time.</summary>
    public static IEnumerable<(long Time, decimal Amount)> Capacity(Resource resource, long until) =>
        resource
            .Periods.SelectMany(
                period => Periods.Occurrences(period.Start, period.End, period.Every, 0, until),
                (period, span) => (Span: span, More: (decimal)period.Capacity - resource.Capacity)
            )
            .SelectMany(entry => new[] { (Math.Max(0, entry.Span.Start), entry.More), (entry.Span.End, -entry.More) })
            .Prepend((0, resource.Capacity));

    /// <summary>The latest shortage of any of these resources from one time up to another.</summary>
    public Shortage? OfCrew(IEnumerable<(Need Need, string Id)> crew, long from, long to, WorkingTime hours) =>
        crew.GroupBy(held => held.Id, held => (decimal)held.Need.Amount)
            .Select(same =>
                Free(same.Key).LastBelow(same.Sum(), from, to, hours) is { } end
                    ? new Shortage(same.Key, end, Holders(same.Key, from, end))
                    : null
            )
            .MaxBy(shortage => shortage?.End ?? -1);

    /// <summary>The latest time at which the work would have taken what others use, or what is not there yet.</summary>
    public Shortage? OfMaterial(Work work, long from) =>
        work
            .Step.Uses.GroupBy(line => line.Material, line => line.Amount)
            .Select(same =>
                Stock(same.Key).LastBelow(same.Sum(), from, work.Row.Start, WorkingTime.Always) is { } end
                    ? new Shortage(same.Key, end, Movers(same.Key, end, sign: 1))
                    : null
            )
            .MaxBy(shortage => shortage?.End ?? -1);

    /// <summary>A material that would run out if the work ended a tick later, and who takes it then.</summary>
    public Shortage? OfProduct(Work work)
    {
        long end = work.Row.End;
        return work
            .Step.Makes.Where(line => Stock(line.Material).LastBelow(line.Amount, end, end + 1, WorkingTime.Always) > 0)
            .Select(line => new Shortage(line.Material, end, Movers(line.Material, end, sign: -1)))
            .FirstOrDefault();
    }

    private IEnumerable<string> Movers(string material, long time, int sign) =>
        Movements[material]
            .Where(move => move.Time == time && Math.Sign(move.Amount) == sign)
            .Select(move => move.Work?.Job.Id)
            .OfType<string>();

    private IEnumerable<string> Holders(string resource, long from, long to)
    {
        if (!holders.TryGetValue(resource, out Tenure[]? latestFirst))
            holders[resource] = latestFirst = [.. shop.Tenures[resource].OrderByDescending(tenure => tenure.End)];
        return latestFirst
            .TakeWhile(tenure => tenure.End > from)
            .Where(tenure => tenure.Start < to)
            .Select(tenure => tenure.Owner.Job.Id);
    }

    private Profile Free(string id)
    {
        if (resources.TryGetValue(id, out Profile? known))
            return known;
        IEnumerable<Tenure> tenures = shop.Tenures[id];
        long until = shop.All.Max(work => work.Row.End) + 1;
        return resources[id] = new([
            .. Capacity(shop.Resources[id], until),
            .. tenures.Select(tenure => (tenure.Start, (decimal)-tenure.Amount)),
            .. tenures.Select(tenure => (tenure.End, (decimal)tenure.Amount)),
        ]);
    }

    private Profile Stock(string id) =>
        materials.GetValueOrDefault(id)
        ?? (materials[id] = new(Movements[id].Select(move => (move.Time, move.Amount))));

    private ILookup<string, (long, decimal, Work?)> FindMovements()
    {
        List<(string Material, long Time, decimal Amount, Work? Work)> all = [];
        foreach (Material material in problem.Materials)
        {
            all.Add((material.Id, 0, material.Stock, null));
            all.AddRange(
                material.Arrivals.Select(lot => (material.Id, Math.Max(0, lot.Time), lot.Amount, (Work?)null))
            );
        }

        foreach (Work work in problem.Materials.Count == 0 ? [] : shop.All)
        {
            all.AddRange(
                work.Step.Makes.Select(line => (line.Material, Math.Max(0, work.Row.End), line.Amount, (Work?)work))
            );
            all.AddRange(
                work.Step.Uses.Select(line =>
                    (line.Material, Math.Max(0, (work.Past?.Row ?? work.Row).Start), -line.Amount, (Work?)work)
                )
            );
        }

        return all.OrderBy(move => (move.Time, move.Amount < 0))
            .ToLookup(move => move.Material, move => (move.Time, move.Amount, move.Work));
    }

    // A level that changes in steps. The first is at time 0.
    private sealed class Profile
    {
        private readonly long[] times;
        private readonly decimal[] levels;

        public Profile(IEnumerable<(long Time, decimal Amount)> changes)
        {
            IGrouping<long, decimal>[] steps =
            [
                .. changes.GroupBy(change => change.Time, change => change.Amount).OrderBy(step => step.Key),
            ];
            times = Array.ConvertAll(steps, step => step.Key);
            decimal level = 0;
            levels = Array.ConvertAll(steps, step => level += step.Sum());
        }

        // The end of the last step with too little that has an open tick between the two times.
        public long? LastBelow(decimal amount, long from, long to, WorkingTime hours)
        {
            for (int k = Periods.LastAtOrBefore(times, to - 1); k >= 0 && to > from; k--)
            {
                if (levels[k] < amount && hours.Between(Math.Max(from, times[k]), to) > 0)
                    return to;
                to = times[k];
            }

            return null;
        }
    }
}
