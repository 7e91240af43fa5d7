using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Planning;

/// <summary>
/// A valid schedule as arcs between starts and ends. It holds the order on each machine, the shift of each start and
/// end, the batches, who hands a resource to whom, and where each material comes from. So every timing that keeps the
/// arcs is a valid schedule too.
/// </summary>
internal sealed partial class HeldOrder
{
    private const int Origin = 0;

    private readonly Problem problem;
    private readonly Occupancy shop;
    private readonly long horizon;
    private readonly List<Node> nodes = [];
    private readonly Dictionary<string, Job> jobs;

    // By the first member of a load: the node of its start, or of its setup's. The next node is the end.
    private readonly Dictionary<Work, (int Node, int Span)> starts = [];
    private readonly Dictionary<Work, int> setups = [];

    public HeldOrder(Problem problem, CheckReport report, Occupancy shop, Supplies supplies)
    {
        this.problem = problem;
        this.shop = shop;
        jobs = problem.Jobs.ToDictionary(job => job.Id);
        horizon = shop.All.Select(work => work.Row.End).Append(problem.Magnitudes.Horizon).Max();
        nodes.Add(new(0, 0, 0));
        foreach (Work work in shop.All.Where(work => shop.Load(work)[0] == work))
        {
            int span = Arcs.Count;
            starts[work] = (AddActivity(new(work.Row.Start, work.Row.End), work.Hours), span);
        }

        foreach (Work work in shop.All)
            AddRoute(work);
        foreach (Work[][] line in shop.Lines)
            AddMachine(line);
        foreach (Resource resource in problem.Resources)
            AddResource(resource);
        foreach (Material material in problem.Materials)
            AddMaterial(supplies.Movements[material.Id]);
        AddCosts(report);
    }

    public List<Arc> Arcs { get; } = [];

    public TimedEvent[] Events() => [.. nodes.Select(node => new TimedEvent(node.Earliest, node.Latest, node.Cost))];

    /// <summary>The place of the arc from the work's start to its end. The next one is its reverse.</summary>
    public int SpanOf(Work work) => starts[shop.Load(work)[0]].Span;

    public long TimeOfArc(int arc) => Math.Max(nodes[Arcs[arc].Tail].Time, nodes[Arcs[arc].Head].Time);

    public decimal Money(long units) => Pricing.Trim(units * problem.Magnitudes.CostUnit);

    private int Start(Work work) => starts[shop.Load(work)[0]].Node;

    private int End(Work work) => Start(work) + 1;

    private Work LastOf(string job) => shop.Find(job, jobs[job].Operations.Count - 1)!;

    private void Link(int tail, int head, long length = 0)
    {
        if (tail != head)
            Arcs.Add(new(tail, head, length));
    }

    private void Limit(int node, long earliest, long? latest)
    {
        nodes[node].Earliest = Math.Max(nodes[node].Earliest, earliest);
        nodes[node].Latest = Math.Min(nodes[node].Latest, latest ?? long.MaxValue);
    }

    // Keeps the tick at this offset from a node within the shift that it is in.
    private void HoldShift(int node, long offset, WorkingTime hours)
    {
        long tick = nodes[node].Time + offset;
        if (hours.IsAlwaysOpen)
            return;
        long open = 0;
        for (long stride = 1L << 56; stride > 0; stride /= 2)
        {
            bool isOpen = open + stride <= tick && hours.NextClosed(tick - open - stride, tick) == tick;
            open += isOpen ? stride : 0;
        }

        Limit(node, tick - open - offset, hours.NextClosed(tick, horizon + 1) - 1 - offset);
    }

    private int AddActivity(Period span, WorkingTime hours)
    {
        int start = nodes.Count;
        nodes.Add(new(span.Start, 0, horizon));
        nodes.Add(new(span.End, 0, horizon));
        Arcs.Add(new(start, start + 1, span.End - span.Start));
        Arcs.Add(new(start + 1, start, span.Start - span.End));
        if (span.End == span.Start)
            return start;
        HoldShift(start, 0, hours);
        HoldShift(start + 1, -1, hours);
        return start;
    }

    private void AddRoute(Work work)
    {
        Job job = work.Job;
        ScheduledOperation row = work.Row;
        Operation step = work.Step;
        Limit(Start(work), row.Index == 0 ? Math.Max(job.Release, step.Release) : step.Release, null);
        Limit(End(work), 0, step.Deadline);
        foreach (string id in row.Index == 0 ? job.After.Concat(step.After) : step.After)
            Link(End(LastOf(id)), Start(work), LastOf(id).Step.MinWait);
        if (shop.Find(job.Id, row.Index + 1) is not { } next)
            return;
        if (step.MaxWait is { } most)
            Link(Start(next), End(work), -most);
        if (step.Transfer is not { } share)
        {
            Link(End(work), Start(next), step.MinWait);
            return;
        }

        long firstDone = work.Ready - step.MinWait;
        long lastBegins = next.Hours.LatestStart(next.Row.End, next.Lot(share));
        HoldShift(Start(work), firstDone - 1 - row.Start, work.Hours);
        HoldShift(End(next), lastBegins - next.Row.End, next.Hours);
        Link(Start(work), Start(next), work.Ready - row.Start);
        Link(End(work), End(next), step.MinWait + next.Row.End - lastBegins);
    }

    private void AddMachine(Work[][] line)
    {
        Machine machine = shop.Machines[line[0][0].Row.Machine];
        WorkingTime hours = shop.Hours.Of(machine.Id);
        List<Period> stops = Periods.Merged(machine.Downtime);
        long[] reopenings = [.. stops.Select(stop => stop.End)];
        void AvoidDowntime(int start)
        {
            int k = Periods.LastAtOrBefore(reopenings, nodes[start].Time);
            Limit(start, k < 0 ? 0 : stops[k].End, null);
            Limit(start + 1, 0, k + 1 < stops.Count ? Math.Max(stops[k + 1].Start, nodes[start + 1].Time) : null);
        }

        int free = Origin;
        foreach (Work work in line.Select(load => load[0]))
        {
            AvoidDowntime(Start(work));
            ScheduledSetup? setup = shop.Setup(work);
            if (setup is not null && (machine.SetupNeeds.Count > 0 || (machine.SetupsAvoidDowntime && stops.Count > 0)))
            {
                long first = shop.HoursOf(setup).NextOpen(setup.Start)!.Value;
                int start = setups[work] = AddActivity(new(first, setup.End), shop.HoursOf(setup));
                if (machine.SetupsAvoidDowntime)
                    AvoidDowntime(start);
                Link(free, start);
                Link(start + 1, Start(work));
            }
            else
            {
                // With both neighbours held to their shifts, the closed time between them is constant.
                long from = nodes[free].Time;
                long closed = work.Row.Start - from - hours.Between(from, work.Row.Start);
                Link(free, Start(work), (setup?.Setup.Time ?? 0) + closed);
            }

            free = End(work);
        }
    }

    // Each unit goes on from whoever has had it free the longest. The edges of pauses and periods cannot move.
    private void AddResource(Resource resource)
    {
        List<Handover> moves = [];
        foreach (Tenure tenure in shop.Tenures[resource.Id])
        {
            int start = tenure.IsSetup ? setups[shop.Load(tenure.Owner)[0]] : Start(tenure.Owner);
            moves.Add(new(tenure.Start, -tenure.Amount, nodes[start].Time >= tenure.Start ? start : Origin));
            moves.Add(new(tenure.End, tenure.Amount, nodes[start + 1].Time == tenure.End ? start + 1 : Origin));
        }

        long last = moves.Select(move => move.Time).DefaultIfEmpty().Max();
        long until = last + resource.Periods.Select(period => period.Every ?? horizon).Append(0).Max() + 1;
        moves.AddRange(Supplies.Capacity(resource, until).Select(move => new Handover(move.Time, move.Amount, Origin)));
        Allot(moves);
    }

    private void AddMaterial(IEnumerable<(long Time, decimal Amount, Work? Work)> movements) =>
        Allot(
            movements.Select(move => new Handover(
                move.Time,
                move.Amount,
                move.Work is null ? Origin
                    : move.Amount < 0 ? Start(move.Work)
                    : End(move.Work)
            ))
        );

    private void Allot(IEnumerable<Handover> moves)
    {
        var free = new Queue<Handover>();
        decimal taken = 0;
        foreach (Handover move in moves.OrderBy(move => (move.Time, move.Amount < 0)))
        {
            if (move.Amount > 0)
                free.Enqueue(move);
            decimal wanted = -move.Amount;
            while (wanted > 0 && free.TryPeek(out Handover source))
            {
                if (source.Node == Origin && move.Node != Origin)
                    Limit(move.Node, Math.Min(source.Time, nodes[move.Node].Time), null);
                else if (source.Node != Origin && move.Node == Origin)
                    Limit(source.Node, 0, move.Time);
                else
                    Link(source.Node, move.Node);
                decimal part = Math.Min(wanted, source.Amount - taken);
                wanted -= part;
                taken += part;
                if (taken == source.Amount)
                    taken -= free.Dequeue().Amount;
            }
        }
    }

    // An amount that comes, or goes if it is negative: with a node, or at a fixed time.
    private readonly record struct Handover(long Time, decimal Amount, int Node);

    private sealed class Node(long time, long earliest, long latest)
    {
        public long Time => time;

        public long Earliest { get; set; } = earliest;

        public long Latest { get; set; } = latest;

        public ConvexCost Cost { get; set; } = ConvexCost.Zero;
    }
}
