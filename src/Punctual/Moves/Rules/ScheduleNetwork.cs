using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A valid schedule as a timing network, with its orders, modes, stretches and shifts held.</summary>
internal sealed class ScheduleNetwork
{
    private readonly Shop shop;
    private readonly Draft schedule;

    public ScheduleNetwork(Shop shop, Draft schedule)
    {
        this.shop = shop;
        this.schedule = schedule;
        Times = [.. schedule.Ends, .. shop.MaxTerms.Select(maxTerm => maxTerm.Level(schedule.Ends, schedule.Modes))];
        long horizon = Math.Max(shop.Horizon, schedule.Ends.DefaultIfEmpty().Max());
        Events =
        [
            .. shop.Operations.Select(v => Event(v, horizon)),
            .. GraphRules
                .Nodes(shop)
                .Index()
                .Skip(shop.Count)
                .Select(node =>
                    node.Item with
                    {
                        Earliest = Times[node.Index] - horizon,
                        Latest = Times[node.Index] + horizon,
                    }
                ),
        ];
        Order = [.. schedule.Order(shop), .. Enumerable.Range(shop.Count, Events.Length - shop.Count)];
        Arcs =
        [
            .. GraphRules.Arcs(shop).Where(arc => IsAdmitted(arc.Tail) && IsAdmitted(arc.Head)).Select(BetweenEnds),
        ];
        foreach ((int before, int v, Changeover setup) in schedule.Changeovers(shop))
        {
            AddSetup(before, v, setup.Time);
        }
    }

    /// <summary>By node.</summary>
    public TimedEvent[] Events { get; }

    /// <summary>By node: its time in the schedule.</summary>
    public long[] Times { get; }

    /// <summary>All nodes, each after those that it waits for.</summary>
    public int[] Order { get; }

    public List<Arc> Arcs { get; }

    /// <summary>
    /// The best timing, reached from the times that the schedule has. If the budget ends first, the result has what
    /// was gained by then.
    /// </summary>
    public Solution Retime(Worker worker)
    {
        var network = new TimingNetwork(Events);
        worker.Spend(40L * shop.Count);
        network.Adopt(Times, Arcs, Order, worker.Spend);
        return new Draft(ShopNetwork.Ends(shop, network), schedule.Modes).Priced(shop);
    }

    private bool IsAdmitted(int node) => node >= shop.Count || schedule.Modes[node] != Shop.Rejected;

    private long Span(int node) =>
        node < shop.Count ? Times[node] - shop.ModeOf(node, schedule.Modes).StartOf(Times[node]) : 0;

    // With both neighbours held to their shifts, the closed time between them is constant. A setup that must keep out
    // of downtime stays where it can be now.
    private void AddSetup(int before, int v, long time)
    {
        MachineRules machine = shop.Machines[shop.ModeOf(v, schedule.Modes).Machine];
        long free = before == Shop.None ? 0 : Times[before];
        long start = Times[v] - Span(v);
        bool meetsDowntime =
            machine.SetupsAvoidDowntime
            && time > 0
            && Stops.IndexFrom(machine.Downtime, free) != Stops.IndexFrom(machine.Downtime, start);
        if (before == Shop.None || meetsDowntime)
        {
            Events[v] = Events[v] with
            {
                Earliest = Math.Max(Events[v].Earliest, machine.SetupEnd(free, time) + Span(v)),
            };
        }

        if (before == Shop.None)
            return;
        if (meetsDowntime)
            Events[before] = Events[before] with { Latest = free };
        Arcs.Add(BetweenEnds(new(before, v, time + start - free - machine.Hours.Between(free, start))));
    }

    private Arc BetweenEnds(GraphArc arc) => new(arc.Tail, arc.Head, arc.Length(Span(arc.Later)));

    private TimedEvent Event(int v, long horizon)
    {
        long end = schedule.Ends[v];
        if (!IsAdmitted(v))
            return new(end, end, ConvexCost.Zero);
        Stretch stretch = new Availability(shop, v, shop.ModeOf(v, schedule.Modes))
            .Around(end)
            .Within(Math.Max(0, shop.Steps[v].Release) + Span(v), Math.Min(horizon, shop.Steps[v].Deadline));
        return new(stretch.Low, stretch.High, stretch.Cost);
    }
}
