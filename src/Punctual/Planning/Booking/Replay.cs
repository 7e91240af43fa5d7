using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>Work that is about to run in a replay.</summary>
/// <param name="Turn">The operation or batch, or the one that the setup is for.</param>
/// <param name="IsSetup">Whether it is the setup.</param>
/// <param name="Ticks">The planned work that is still ahead.</param>
internal readonly record struct Upcoming(Turn Turn, bool IsSetup, long Ticks);

/// <summary>
/// Runs a valid plan with longer work. Machines, crews, batches, allotments and each machine's order stay. Nothing
/// starts before its planned time, and work that was planned earlier has the first call on people and tools. So with
/// no overrun the plan comes back as it is. Deadlines and maximum waits may be missed.
/// </summary>
internal sealed class Replay
{
    private readonly Bookings bookings;
    private readonly long now;
    private readonly UnfinishedWork unfinished;
    private readonly Dictionary<string, PlacedJob> jobs;
    private readonly Dictionary<Placement, Node> nodes = [];

    // By planned start. The work of no length at one tick shares a group, as it may feed itself in any order.
    private readonly Node[][] groups;

    public Replay(Problem problem, Schedule plan, CheckReport report, long now)
    {
        this.now = Math.Max(now, (plan.Past ?? problem.Past)?.Now ?? 0);
        unfinished = new(problem, plan, report);
        bookings = new(unfinished.Problem, unfinished.Plan, unfinished.Setups);
        jobs = bookings.Jobs.ToDictionary(job => job.Job.Id);
        Jobs =
            unfinished.Problem == problem
                ? bookings.Jobs
                : new PastRule(Remainder.Of(problem, (plan.Past ?? problem.Past)!)).Match(
                    new(problem, TimeWords.Ticks),
                    plan
                );
        List<Node> all = [];
        Dictionary<string, Node> lastOn = [];
        foreach (Turn turn in bookings.Turns)
        {
            var node = new Node(turn, isSetup: false, turn.Work, turn.Span);
            Array.ForEach(turn.Members, member => nodes[member] = node);
            all.Add(node);
            if (!turn.HoldsMachine)
                continue;

            Node first = node;
            if (turn.Setup is { } setup)
            {
                all.Add(first = new(turn, isSetup: true, setup.Work, setup.Span));
                node.Awaited.Add((first, 0));
            }

            if (lastOn.TryGetValue(turn.Machine, out Node? previous))
                first.Awaited.Add((previous, 0));
            lastOn[turn.Machine] = node;
        }

        LinkJobs();
        foreach ((Placement user, _, Placement? maker) in Allotment.In(unfinished.Problem, [.. nodes.Keys]))
        {
            if (maker is not null)
                nodes[user].Awaited.Add((nodes[maker], 0));
        }

        groups =
        [
            .. all.GroupBy(node => (node.Planned.Start, TakesTime: node.Work.Duration > 0))
                .OrderBy(same => same.Key)
                .Select(same => same.OrderBy(node => !HasStarted(node)).ToArray()),
        ];
    }

    /// <summary>As planned, in the problem's order.</summary>
    public PlacedJob[] Jobs { get; }

    /// <summary>Where the last run put an operation.</summary>
    public Period SpanOf(Placement planned) =>
        NodeOf(planned) switch
        {
            null => new(planned.Start, planned.End),
            var node when HasStarted(node) => new(planned.Start, node.Span.End),
            var node => node.Span,
        };

    /// <summary>Where the last run put the setup before an operation, if it has one that takes time.</summary>
    public Period? SetupOf(Placement planned) =>
        NodeOf(planned)?.Awaited is [({ IsSetup: true } setup, _), ..] ? setup.Span : null;

    /// <param name="overrun">The further ticks that some work takes.</param>
    public void Run(Func<Upcoming, long> overrun)
    {
        bookings.ClearLoads();
        foreach (Node[] group in groups)
        {
            if (group[0].Work.Duration == 0)
            {
                Settle(group);
                continue;
            }

            foreach (Node node in group)
            {
                long ahead =
                    node.Planned.Start >= now ? node.Work.Duration : node.Work.Hours.Between(now, node.Planned.End);
                node.Overrun = ahead == 0 ? 0 : overrun(new(node.Turn, node.IsSetup, ahead));
                node.Span = Place(node);
                node.Work.Book(node.Span);
            }
        }
    }

    private Node? NodeOf(Placement planned) =>
        nodes.GetValueOrDefault(planned)
        ?? (unfinished.PlaceOf(planned.Row) is { } index ? nodes[jobs[planned.Job.Id].Route[index]!] : null);

    private bool HasStarted(Node node) =>
        node.Planned.Start < now || (!node.IsSetup && unfinished.IsRunning(node.Turn.Members[0].Row));

    private void LinkJobs()
    {
        foreach (Placement placed in nodes.Keys)
        {
            int index = placed.Row.Index;
            if (index > 0 && jobs[placed.Job.Id].Route[index - 1] is { } previous)
                nodes[placed].Previous.Add((previous.Operation, nodes[previous]));
            foreach (string id in placed.Operation.After.Concat(index == 0 ? placed.Job.After : []))
            {
                if (jobs[id].Route[^1] is { } last)
                    nodes[placed].Awaited.Add((nodes[last], last.Operation.MinWait));
            }
        }
    }

    private void Settle(Node[] instant)
    {
        foreach (Node node in instant)
            node.Span = node.Planned;
        bool hasMoved = true;
        while (hasMoved)
        {
            hasMoved = false;
            foreach (Node node in instant)
            {
                Period span = Place(node);
                hasMoved |= span != node.Span;
                node.Span = span;
            }
        }
    }

    private Period Place(Node node)
    {
        Work work = node.Work;
        if (HasStarted(node))
            return node.Planned with { End = work.Extend(node.Planned.End, node.Overrun) };

        // The plan has allowed for all that runs as planned.
        long start = node.Planned.Start;
        foreach ((Node other, long wait) in node.Awaited)
            start = other.Span == other.Planned ? start : Math.Max(start, other.Span.End + wait);
        foreach ((Operation operation, Node other) in node.Previous)
        {
            if (other.Span == other.Planned)
                continue;
            var handover = new Handover(operation, other.Work.Hours, other.Span, other.Work.Duration + other.Overrun);
            start = Math.Max(start, handover.EarliestStart(work, work.Duration + node.Overrun));
        }

        // Work that has lost the last gap that would take it is done in overtime.
        return work.Earliest(start, overrun: node.Overrun) ?? new(start, start + work.Duration + node.Overrun);
    }

    private sealed class Node(Turn turn, bool isSetup, Work work, Period planned)
    {
        public Turn Turn => turn;

        public bool IsSetup => isSetup;

        public Work Work => work;

        public Period Planned => planned;

        /// <summary>What must end so many ticks before it starts. Its own setup comes first.</summary>
        public List<(Node Node, long Wait)> Awaited { get; } = [];

        /// <summary>The operation before each member in its job.</summary>
        public List<(Operation Operation, Node Node)> Previous { get; } = [];

        public long Overrun { get; set; }

        public Period Span { get; set; }
    }
}
