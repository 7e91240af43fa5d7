using static Punctual.Solving.Conflicts.Phrases;

namespace Punctual.Solving.Conflicts;

/// <summary>
/// Finds a span of time in which more work must be done than a pool can do. A pool is the machines that an operation
/// may choose from, or the resources that can meet a need.
/// </summary>
internal sealed class Overloads(Problem problem, StepWindows windows)
{
    // Only the busiest pools and some starts of spans are tried, to keep this a small part of any run.
    private const int MostPools = 200;
    private const int MostSums = 20_000;

    public IEnumerable<Obstacle> Find()
    {
        Dictionary<string, Machine> machines = problem
            .Machines.Where(machine => machine.BatchCapacity is null)
            .ToDictionary(machine => machine.Id);
        Dictionary<string, Resource> resources = problem.Resources.ToDictionary(resource => resource.Id);
        List<Demand> onMachines = [];
        List<Demand> onResources = [];
        foreach (StepWindow window in windows.All.Where(window => window.End != StepWindow.Open))
        {
            IReadOnlyList<Alternative> ways = window.Step.Alternatives;
            long work = ways.Min(way => way.Duration);
            if (work == 0)
                continue;
            if (ways.All(way => machines.ContainsKey(way.Machine)))
                onMachines.Add(new(window, Pool(ways.Select(way => way.Machine)), work));
            foreach (Need need in ways is [var only] ? window.Step.NeedsOf(only) : window.Step.Needs)
                onResources.Add(new(window, Pool(need.AnyOf), (Int128)work * need.Amount));
        }

        IEnumerable<BreakPeriod> Closed(Machine machine) =>
            machine.Breaks.Concat(machine.Downtime.Select(stop => new BreakPeriod(stop.Start, stop.End)));
        return Find(onMachines, id => new(1, new(Closed(machines[id]))))
            .Concat(Find(onResources, id => new(FirstFit.MostOf(resources[id]), new(resources[id].Breaks))));
    }

    private static IReadOnlyList<string> Pool(IEnumerable<string> ids) =>
        Lists.Frozen(ids.Distinct().Order(StringComparer.Ordinal));

    private IEnumerable<Obstacle> Find(List<Demand> demands, Func<string, Supply> supplyOf)
    {
        IGrouping<IReadOnlyList<string>, Demand>[] pools =
        [
            .. demands.GroupBy(demand => demand.Pool).OrderByDescending(pool => pool.Count()).Take(MostPools),
        ];
        var supplies = pools.SelectMany(pool => pool.Key).Distinct().ToDictionary(id => id, supplyOf);
        foreach (IReadOnlyList<string> pool in pools.Select(pool => pool.Key))
        {
            HashSet<string> members = [.. pool];
            Demand[] within =
            [
                .. pools
                    .Where(other => members.IsSupersetOf(other.Key))
                    .SelectMany(other => other)
                    .OrderBy(demand => demand.Window.End),
            ];
            int starts = Math.Max(1, MostSums / pools.Length / within.Length);
            if (Worst(within, [.. pool.Select(id => supplies[id])], starts) is { } span)
                yield return Say(pool, within, span);
        }
    }

    private static Span? Worst(Demand[] demands, Supply[] supplies, int mostStarts)
    {
        Int128 Until(long time) =>
            supplies.Aggregate(Int128.Zero, (sum, one) => sum + ((Int128)one.Units * one.Hours.Between(0, time)));
        Int128[] until = Array.ConvertAll(demands, demand => Until(demand.Window.End));
        long[] starts = [.. demands.Select(demand => demand.Window.Start).Distinct().Order()];
        int stride = (starts.Length + mostStarts - 1) / mostStarts;
        Span? worst = null;
        for (int s = 0; s < starts.Length; s += stride)
        {
            Int128 gone = Until(starts[s]);
            Int128 work = 0;
            for (int k = 0; k < demands.Length; k++)
            {
                if (demands[k].Window.Start < starts[s])
                    continue;
                work += demands[k].Work;
                Int128 room = Int128.Max(0, until[k] - gone);
                if (work - room > (worst is null ? 0 : worst.Work - worst.Room))
                    worst = new(starts[s], demands[k].Window.End, work, room);
            }
        }

        return worst;
    }

    private Obstacle Say(IReadOnlyList<string> pool, Demand[] demands, Span span)
    {
        int[] jobs =
        [
            .. demands
                .Select(demand => demand.Window)
                .Where(window => window.Start >= span.Start && window.End <= span.End)
                .Select(window => window.Job)
                .Distinct()
                .Order(),
        ];
        long work = long.CreateSaturating(span.Work);
        long room = long.CreateSaturating(span.Room);
        FormattableString orders = Some(jobs.Select(j => problem.Jobs[j].Id));
        FormattableString when = $"From {span.Start:start} to {span.End:end}";
        return new(jobs, $"{when}, {Some(pool)} can do {room:span} of work, but must do {work:span} for {orders}");
    }

    private readonly record struct Demand(StepWindow Window, IReadOnlyList<string> Pool, Int128 Work);

    private sealed record Supply(int Units, WorkingTime Hours);

    private sealed record Span(long Start, long End, Int128 Work, Int128 Room);
}
