using Punctual.Construction;
using Punctual.Moves;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Planning;

/// <summary>
/// What a tick less of an operation would save. Every limit on an operation's start is an arc whose length includes
/// its duration, so the flow into it is that saving, or more where several paths are tight at once. The operations
/// with most flow are therefore shortened in turn, and timed again.
/// </summary>
internal sealed class MarginalPrices
{
    private readonly Problem problem;
    private readonly ShopCompiler compiler;
    private readonly Shop shop;
    private readonly Draft times;
    private readonly Dictionary<(string, int), ScheduledOperation> rows;

    public MarginalPrices(Problem problem, Schedule schedule)
    {
        UnsupportedFields.Refuse(problem, "pricing a bottleneck");
        this.problem = problem;
        compiler = new(problem);
        rows = schedule.Operations.ToDictionary(row => (row.Job, row.Index));
        shop = compiler.Shop;
        times = WarmStart.AsPlanned(shop, compiler.Match(schedule));
    }

    public Bottleneck[]? Bottlenecks(CancellationToken cancellation)
    {
        // An operation's earliest end becomes an arc from a node at time 0, so that it can be shortened too.
        var held = new ScheduleNetwork(shop, times);
        int origin = held.Events.Length;
        TimedEvent[] events = [.. held.Events.Select(WithoutEarliestStart), new(0, 0, ConvexCost.Zero)];
        IEnumerable<Arc> releases = shop.Operations.Select(v => new Arc(origin, v, held.Events[v].Earliest));
        ILookup<int, Arc> arcs = held.Arcs.Concat(releases).ToLookup(arc => arc.Head);
        var network = new TimingNetwork(events) { Halted = cancellation };
        var ids = new int[origin][];
        foreach (int node in held.Order)
        {
            ids[node] = [.. arcs[node].Select(arc => Add(network, arc))];
            if (cancellation.IsCancellationRequested)
                return null;
        }

        var found = new List<Bottleneck>();
        foreach (int[] order in times.MachineOrders(shop))
        {
            int best = Shop.None;
            long most = 0;
            var flows = order.Where(v => !shop.IsPinned(v)).Select(v => (v, Flow: ids[v].Sum(network.Flow)));
            foreach (
                (int v, long flow) in flows.OrderByDescending(entry => entry.Flow).Take(Tuning.Planning.MostTrials)
            )
            {
                if (cancellation.IsCancellationRequested)
                    return null;
                if (flow > most && Saving(network, [.. arcs[v]], ids[v]) is var saving && saving > most)
                {
                    best = v;
                    most = saving;
                }
            }

            if (best != Shop.None)
            {
                found.Add(
                    new(
                        rows[(compiler.JobOf(best).Id, compiler.IndexOf(best))],
                        Pricing.Trim(most * problem.Magnitudes.CostUnit)
                    )
                );
            }
        }

        return [.. found.OrderByDescending(bottleneck => bottleneck.Saving)];
    }

    // The arcs hold in a valid schedule, so only a cancellation can keep the network from settling.
    private static int Add(TimingNetwork network, Arc arc)
    {
        int id = network.AddArc(arc.Tail, arc.Head, arc.Length);
        network.Settle();
        network.Commit();
        return id;
    }

    private static long Saving(TimingNetwork network, Arc[] arcs, int[] ids)
    {
        TimingNetwork.Checkpoint before = network.Save();
        long cost = network.Cost;
        Array.ForEach(arcs, arc => network.AddArc(arc.Tail, arc.Head, arc.Length - 1));
        Array.ForEach(ids, network.RemoveArc);
        long saving = cost - network.Cost;
        network.Undo(before);
        return saving;
    }

    // An operation stays in its part of its curve.
    private TimedEvent WithoutEarliestStart(TimedEvent timed, int node)
    {
        if (node >= shop.Count || times.Modes[node] == Shop.Rejected)
            return timed;
        Curve? curve = shop.Steps[node].Curve;
        return timed with { Earliest = curve?.Parts[curve.IndexFrom(times.Ends[node])].Low ?? 0 };
    }
}
