using System.Diagnostics;
using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// Times a graph whose durations and setups depend on when they run. A forward pass gives each node its earliest end.
/// A backward pass then ends each node when that is cheapest for itself, between its earliest end and what its
/// successors leave. So no job is later than it must be, and within that all work waits as long as it pays. Where
/// tardiness outweighs the earliness that it could save, that is the best timing.
/// <para>
/// Each pass visits only what a change reaches, in order of time. A node that keeps coming back lies on a cycle.
/// </para>
/// </summary>
internal sealed partial class PassTiming : GraphTiming
{
    private const int None = Shop.None;
    private const int WorkPerVisit = 4;

    private readonly Shop shop;
    private readonly TimedEvent[] events;
    private readonly UndoArray<Node> nodes;
    private readonly UndoArray<Times> times;

    // The rules' arcs, by their lags. Machine arcs are kept in the nodes, and their id is ~(head + 1).
    private readonly ArcSet arcs;
    private readonly NodeQueue forward;
    private readonly NodeQueue backward;
    private readonly UncheckedList<int> backwardSeeds = new();

    // Nothing waits beyond this unless it must.
    private readonly long far;
    private long cost;
    private long work;
    private int missedDeadlines;
    private int loaded;
    private int mostVisits;

    /// <param name="shop">The shop. Its operations are the first nodes.</param>
    /// <param name="events">By node.</param>
    /// <param name="slots">
    /// How many arcs there can be. Those into a node from its machine have the node's number.
    /// </param>
    public PassTiming(Shop shop, TimedEvent[] events, int slots)
        : base(slots)
    {
        this.shop = shop;
        this.events = events;
        nodes = new(events.Length);
        times = new(events.Length);
        arcs = new(events.Length);
        forward = new(events.Length);
        backward = new(events.Length);
        isInGroup = new(events.Length);
        IEnumerable<Calendar> calendars = shop.Modes.SelectMany(modes => modes, (_, mode) => mode.Hours);
        far = calendars
            .Where(hours => !hours.IsAlwaysOpen)
            .Aggregate(shop.Horizon, (least, hours) => Math.Min(least, hours.Reach));
    }

    public override long Cost => cost;

    public override long Work => work;

    public override bool HoldsStretches => false;

    public override long End(int node) => times[node].End;

    public override long Start(int node, long duration) => times[node].Start;

    /// <summary>Under the orders as they were last settled.</summary>
    public long EarliestEnd(int node) => times[node].EarliestEnd;

    /// <summary>The last run of an operation in its present mode that ends by this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period Latest(int v, long limit)
    {
        ref readonly Node node = ref nodes[v];
        return node.IsFree
            ? node.Mode.Hours.Latest(limit, node.Mode.Duration, node.Mode.Pauses)
            : LatestInStretches(v, node, limit);
    }

    public override bool Apply(long limit)
    {
        foreach ((int id, _) in Going.Span)
            Remove(id);
        foreach (ref var change in Coming.Span)
            Ids.Edit(change.Slot) = change.Slot < events.Length ? AddOnMachine(change.Arc) : Add(change.Arc);
        Coming.Count = Going.Count = 0;
        return limit == TimingNetwork.NoLimit || Settle(limit);
    }

    public override bool Define(int node, in Mode mode, in Stretch stretch, long limit)
    {
        var availability = new Availability(shop, node, mode);
        ref Node defined = ref nodes.Edit(node);
        defined.Mode = mode;
        defined.IsFree = availability.IsWhole;
        defined.Lanes = null;
        SetLimits(node, ref defined);
        defined.Entry = shop.HandoverTo(node);
        defined.Exit = shop.Steps[node].Handover;
        defined.NoteTies();

        defined.Cost = events[node].Cost;
        defined.Curve = shop.Steps[node].Curve;
        defined.Target = defined.Curve is null ? Target(availability, defined.Cost) : long.MinValue;

        // A graph is loaded in topological order, which stands in for the times until there are any.
        if (times[node].End == 0)
            times.Edit(node).End = ++loaded;
        TouchWithRoute(node);
        return limit == TimingNetwork.NoLimit || Settle(limit);
    }

    public override bool Loosen(int node, in Stretch stretch) => true;

    public override void Leave(int node)
    {
        nodes.Edit(node) = Node.Of(new(0, long.MaxValue, ConvexCost.Zero));
        Touch(node, node);
    }

    public override bool Settle(long limit)
    {
        // A move that adds far more tardiness than the limit allows is not saved by less earliness.
        long slack =
            limit == TimingNetwork.NoLimit
                ? limit
                : limit - cost + (Tuning.Passes.JobsOfSlack * Math.Abs(cost) / shop.JobCount);
        mostVisits = limit == TimingNetwork.NoLimit ? Tuning.Passes.MostVisitsWithoutLimit : Tuning.Passes.MostVisits;
        return PassForward(slack) && missedDeadlines == 0 && PassBackward() && cost <= limit;
    }

    public override TimingCheckpoint Save()
    {
        Debug.Assert(forward.IsEmpty && backwardSeeds.Count == 0, "Only a settled timing can be saved.");
        return new(new(times.ChangeCount, arcs.ChangeCount, 0, cost), Ids.ChangeCount, nodes.ChangeCount);
    }

    public override void Undo(in TimingCheckpoint checkpoint)
    {
        times.Rewind(checkpoint.Network.Nodes);
        arcs.Rewind(checkpoint.Network.Arcs);
        Ids.Rewind(checkpoint.Ids);
        nodes.Rewind(checkpoint.Definitions);
        cost = checkpoint.Network.Cost;
        DropPending();
    }

    public override void Commit()
    {
        times.Commit();
        arcs.Commit();
        Ids.Commit();
        nodes.Commit();
    }

    public override void Clear(CancellationToken halted)
    {
        DropPending();
        arcs.Clear();
        Span = new(0, Shop.NoDeadline);
        Ids.Span.Fill(NoArc);
        times.Span.Clear();
        cost = 0;
        loaded = 0;
        for (int node = 0; node < events.Length; node++)
            nodes.Span[node] = Node.Of(events[node]);
        for (int node = shop.Count; node < events.Length; node++)
        {
            times.Span[node].End = events[node].Latest == 0 ? 0 : shop.Count + 1;
            Touch(node, node);
        }
    }

    private void DropPending()
    {
        forward.Clear();
        backward.Clear();
        backwardSeeds.Count = missedDeadlines = 0;
    }

    // The last of the cheapest ends. If that is in closed time, the first end after it may cost less than the last
    // before.
    private long Target(in Availability availability, ConvexCost convex)
    {
        long target = Math.Min(far, convex.LastCheapest(0, far));
        if (target <= 0 || target == far || !convex.HasEarliness)
            return target;
        long before = availability.Latest(target).End;
        long after =
            before == target
                ? target
                : availability.Earliest(Math.Max(0, availability.Latest(target).Start), target).End;
        return convex.At(after) < convex.At(before) ? after : target;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int tail, int head)
    {
        forward.Add(head, times[head].End);
        backwardSeeds.Add(tail);
    }

    private int Add(in GraphArc arc)
    {
        Touch(arc.Tail, arc.Head);
        return arcs.Add(new(arc.Tail, arc.Head, arc.Lag));
    }

    private int AddOnMachine(in GraphArc arc)
    {
        Touch(arc.Tail, arc.Head);
        nodes.Edit(arc.Tail).Next = arc.Head;
        ref Node head = ref nodes.Edit(arc.Head);
        head.Previous = arc.Tail;
        head.Setup = arc.Lag;
        return ~(arc.Head + 1);
    }

    private void Remove(int id)
    {
        if (id >= 0)
        {
            Touch(arcs[id].Tail, arcs[id].Head);
            arcs.Remove(id);
            return;
        }

        int head = ~id - 1;
        Touch(nodes[head].Previous, head);
        nodes.Edit(nodes[head].Previous).Next = None;
        nodes.Edit(head).Previous = None;
    }

    // Returns false on a cycle, or once the costs that no waiting can lower have risen by more than the slack.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PassForward(long slack)
    {
        long rise = 0;
        while (forward.TryTake(out int v))
        {
            work += WorkPerVisit;
            ref readonly Node node = ref nodes[v];
            bool isSound = node.IsTied
                ? SetEarliestOfGroup(v, ref rise)
                : SetEarliest(v, node, Earliest(v, node), ref rise);
            if (!isSound || rise > slack)
                return false;
        }

        forward.Clear();
        return true;
    }

    // Returns false on a cycle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SetEarliest(int v, in Node node, long end, ref long rise)
    {
        long old = times[v].EarliestEnd;
        bool isMissed = node.IsMissedBy(end);
        if (end == old && isMissed == times[v].IsMissed)
            return true;
        if (forward.CountVisit(v) > mostVisits)
            return false;
        ref Times edited = ref times.Edit(v);
        missedDeadlines += (isMissed ? 1 : 0) - (edited.IsMissed ? 1 : 0);
        edited.EarliestEnd = end;
        edited.IsMissed = isMissed;
        if (isMissed && node.IsFrozen)
            return false;
        if (Math.Max(end, old) > node.Target || node.IsTied)
        {
            backwardSeeds.Add(v);
            rise += node.Curve is null
                ? node.Cost.At(Math.Max(end, node.Target)) - node.Cost.At(Math.Max(old, node.Target))
                : 0;
        }

        if (node.Next != None)
            forward.Add(node.Next, times[node.Next].End);
        foreach (ref Link link in arcs.LinksOf(v))
        {
            if (!link.IsAtHead && !(node.IsTied && isInGroup[link.Other]))
                forward.Add(link.Other, times[link.Other].End);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Earliest(int v, in Node node)
    {
        long ready = node.Release;
        foreach (ref Link link in arcs.LinksOf(v))
        {
            if (link.IsAtHead)
                ready = Math.Max(ready, times[link.Other].EarliestEnd + link.Length);
        }

        if (node.Previous != None)
        {
            ready = Math.Max(
                ready,
                shop.Machines[node.Mode.Machine].SetupEnd(times[node.Previous].EarliestEnd, node.Setup)
            );
        }

        if (!node.IsFree || node.IsTied || node.Entry is not null)
            return EarliestInStretches(v, node, ready);
        return v >= shop.Count && node.Mode.Duration == 0
            ? ready
            : Math.Min(shop.Horizon + 1, node.Mode.Hours.Earliest(ready, node.Mode.Duration, node.Mode.Pauses).End);
    }

    // The earliest ends are final, so they give a topological order, but for ties. Returns false if those do not
    // settle.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PassBackward()
    {
        foreach (int v in backwardSeeds.Span)
            backward.Add(v, -times[v].EarliestEnd);
        backwardSeeds.Count = 0;
        while (backward.TryTake(out int v))
        {
            work += WorkPerVisit;
            ref readonly Node node = ref nodes[v];
            if (!node.IsTied)
                SetTimes(v, node, Cheapest(v, node, node.Deadline, out long price), price);
            else if (!SetTimesOfGroup(v))
                return false;
        }

        backward.Clear();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTimes(int v, in Node node, Period run, long price)
    {
        ref readonly Times old = ref times[v];
        if (run.End == old.End && run.Start == old.Start && price == old.Cost)
            return;
        bool movesStart = run.Start != old.Start;
        cost += price - old.Cost;
        ref Times edited = ref times.Edit(v);
        edited.Start = run.Start;
        edited.End = run.End;
        edited.Cost = price;
        if (!movesStart)
            return;
        if (node.Previous != None)
            backward.Add(node.Previous, -times[node.Previous].EarliestEnd);
        foreach (ref Link link in arcs.LinksOf(v))
        {
            if (link.IsAtHead && !(node.IsTied && isInGroup[link.Other]))
                backward.Add(link.Other, -times[link.Other].EarliestEnd);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Period Cheapest(int v, in Node node, long limit, out long price)
    {
        if (node.IsTied || node.Exit is not null)
            limit = Math.Min(limit, LimitByTies(v, node));
        foreach (ref Link link in arcs.LinksOf(v))
        {
            if (!link.IsAtHead)
                limit = Math.Min(limit, times[link.Other].Start - link.Length);
        }

        if (node.Next != None && v < shop.Count)
        {
            limit = Math.Min(
                limit,
                shop.Machines[node.Mode.Machine].SetupStart(times[node.Next].Start, nodes[node.Next].Setup)
            );
        }

        long earliest = times[v].EarliestEnd;
        if (node.Curve is not null)
            return CheapestOnCurve(v, node.Curve, earliest, Math.Min(limit, far), out price);
        Period run = Latest(v, Math.Max(earliest, Math.Min(limit, node.Target)));
        price = node.Cost.At(run.End);
        return run;
    }

    private Period CheapestOnCurve(int v, Curve curve, long earliest, long limit, out long price)
    {
        Period best = Latest(v, earliest);
        price = curve.At(earliest);
        for (int k = curve.IndexFrom(earliest); k < curve.Parts.Length && curve.Parts[k].Low <= limit; k++)
        {
            Stretch part = curve.Parts[k].Within(earliest, limit);
            Period run = Latest(
                v,
                Math.Max(part.Low, Math.Min(part.High, part.Cost.LastCheapest(part.Low, part.High)))
            );
            if (run.End >= earliest && curve.At(run.End) <= price)
            {
                best = run;
                price = curve.At(run.End);
            }
        }

        return best;
    }
}
