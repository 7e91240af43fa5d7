using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

// Transfer lots, maximum waits and batches. The last two hold a node back by one that is not before it, so the nodes
// that they tie are timed as a group: from scratch, until nothing in it changes.
internal sealed partial class PassTiming
{
    private readonly UncheckedList<(int Node, Times Old)> group = new();
    private readonly UncheckedArray<bool> isInGroup;

    public ref readonly Mode ModeOf(int node) => ref nodes[node].Mode;

    /// <summary>The next member of a node's batch, or the node itself if it is alone.</summary>
    public int MateOf(int node) => nodes[node].Mate == None ? node : nodes[node].Mate;

    /// <summary>Members of a batch form a ring, and must all be defined with the batch's mode.</summary>
    public void SetMate(int node, int mate)
    {
        ref Node edited = ref nodes.Edit(node);
        edited.Mate = mate == node ? None : mate;
        edited.NoteTies();
        Touch(node, node);
    }

    /// <summary>Makes a node a setup, which runs as late as it can.</summary>
    public void DefineSetup(int node, in Mode mode)
    {
        ref Node defined = ref nodes.Edit(node);
        defined.Mode = mode;
        defined.IsFree = mode.Machine == None;
        defined.Lanes = null;
        defined.Deadline = shop.Horizon;
        defined.Target = far;
        Touch(node, node);
    }

    /// <summary>The node keeps clear of the dips in its lanes, until it is defined again.</summary>
    public void MindDips(int node, ResourceLanes lanes)
    {
        if (!lanes.HasDips(node))
            return;
        ref Node edited = ref nodes.Edit(node);
        edited.Lanes = lanes;
        edited.IsFree = false;
    }

    /// <summary>The time from which an operation's materials are there.</summary>
    public void SetInStock(int v, long time)
    {
        if (nodes[v].InStock == time)
            return;
        ref Node edited = ref nodes.Edit(v);
        edited.InStock = time;
        SetLimits(v, ref edited);
        Touch(v, v);
    }

    /// <summary>Operations that are thawed keep within this time, until the graph is loaded again.</summary>
    public Period Span { get; set; }

    public bool IsFrozen(int v) => nodes[v].IsFrozen;

    /// <summary>A frozen operation keeps its times, so no change reaches past it. No move may lift it.</summary>
    public void SetFrozen(int v, bool isFrozen)
    {
        if (nodes[v].IsFrozen == isFrozen || nodes[v].Deadline == long.MaxValue)
            return;
        ref Node edited = ref nodes.Edit(v);
        edited.IsFrozen = isFrozen;
        SetLimits(v, ref edited);
        Touch(v, v);
    }

    /// <summary>About where a node that has just been defined will run, so that the passes visit it in turn.</summary>
    public void Expect(int node, Period run)
    {
        ref Times edited = ref times.Edit(node);
        edited.Start = run.Start;
        edited.End = run.End;
    }

    /// <summary>
    /// Moves everything as early as it can go at no cost. After that only the times may be read, and no change made.
    /// </summary>
    public bool Advance()
    {
        for (int v = 0; v < events.Length; v++)
        {
            ref Node node = ref nodes.Edit(v);
            long end = times[v].End;
            if (v < shop.Count && node.Deadline < long.MaxValue)
            {
                Stretch part = new Availability(shop, v, node.Mode).PartFrom(end);
                long least = part.Cost.EarliestWithin(part.Cost.At(end), end, part.Low);
                node.Release = Math.Max(node.Release, least <= 0 ? 0 : node.Mode.StartOf(least - 1) + 1);
            }

            // A setup stays next to its operation.
            node.Target = v < shop.Count ? 0 : node.Target;
            Touch(v, v);
        }

        return Settle(TimingNetwork.NoLimit);
    }

    private void SetLimits(int v, ref Node node)
    {
        node.Release = Math.Max(
            Math.Max(node.InStock, shop.Steps[v].Release),
            node.IsFrozen ? times[v].Start : Span.Start
        );
        node.Deadline = node.IsFrozen ? times[v].End : Math.Min(Span.End, events[v].Latest);
    }

    // A transfer lot takes a share of the node's work, so its neighbours on the route depend on its mode.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TouchWithRoute(int v)
    {
        Touch(v, v);
        if (nodes[v].Entry is not null)
            Touch(v - 1, v);
        if (nodes[v].Exit is not null)
            Touch(v, v + 1);
    }

    private long EarliestInStretches(int v, in Node node, long ready)
    {
        long leastEnd = node.Mate == None ? 0 : times[node.Mate].EarliestEnd;
        if (node.Entry is { Overlaps: true } entry)
        {
            ref readonly Mode before = ref nodes[v - 1].Mode;
            long end = times[v - 1].EarliestEnd;
            var run = new Period(Math.Max(0, before.StartOf(end)), end);
            ready = Math.Max(ready, entry.NextStart(run, before.Hours, entry.LotOf(before.Duration)));
            leastEnd = Math.Max(leastEnd, entry.NextEnd(end, node.Mode.Hours, entry.LotOf(node.Mode.Duration)));
        }

        if (node.Exit is { IsTied: true } exit)
            leastEnd = Math.Max(leastEnd, nodes[v + 1].Mode.StartOf(times[v + 1].EarliestEnd) - exit.MaxWait);
        var availability = new Availability(shop, v, node.Mode);
        while (Math.Max(ready, leastEnd) <= shop.Horizon)
        {
            Period run = availability.Earliest(ready, leastEnd);
            if (run.End > shop.Horizon || node.Lanes?.DipIn(v, node.Mode.Hours, run) is not { } dip)
                return run.End;
            ready = dip.End;
        }

        return shop.Horizon + 1;
    }

    private Period LatestInStretches(int v, in Node node, long limit)
    {
        var availability = new Availability(shop, v, node.Mode);
        while (true)
        {
            Period run = availability.Latest(limit);
            if (run.Start < 0 || node.Lanes?.DipIn(v, node.Mode.Hours, run) is not { } dip)
                return run;
            limit = dip.Start;
        }
    }

    private long LimitByTies(int v, in Node node)
    {
        ref readonly Mode mode = ref node.Mode;
        long limit = node.Mate == None ? long.MaxValue : times[node.Mate].End;
        if (node.Exit is { Overlaps: true } exit)
        {
            ref readonly Mode next = ref nodes[v + 1].Mode;
            var run = new Period(times[v + 1].Start, times[v + 1].End);
            long rest = mode.Duration - exit.LotOf(mode.Duration);
            limit = Math.Min(limit, exit.LastEnd(run, next.Hours, exit.LotOf(next.Duration), mode.Hours, rest));
        }

        if (node.Entry is not { IsTied: true } entry)
            return limit;
        long lastStart = Math.Min(shop.Horizon, times[v - 1].End + entry.MaxWait);
        return Math.Min(
            limit,
            mode.Pauses ? mode.Hours.Earliest(lastStart + 1, mode.Duration).End - 1 : lastStart + mode.Duration
        );
    }

    private bool SetEarliestOfGroup(int seed, ref long rise)
    {
        Collect(seed);
        foreach ((int v, _) in group.Span)
            times.Span[v].EarliestEnd = 0;
        bool changes = true;
        for (int round = 0; changes && round < Tuning.Passes.MostRounds; round++)
        {
            changes = false;
            foreach ((int v, _) in group.Span)
            {
                long end = Earliest(v, nodes[v]);
                changes |= end != times[v].EarliestEnd;
                times.Span[v].EarliestEnd = end;
            }

            work += WorkPerVisit * group.Count;
        }

        bool isSound = !changes;
        foreach ((int v, Times old) in group.Span)
        {
            long end = times[v].EarliestEnd;
            times.Span[v] = old;
            isSound = isSound && SetEarliest(v, nodes[v], end, ref rise);
        }

        Disband();
        return isSound;
    }

    // Each member starts from the end that it likes best, and they give way to each other from there.
    private bool SetTimesOfGroup(int seed)
    {
        Collect(seed);
        foreach ((int v, Times old) in group.Span)
        {
            ref readonly Node node = ref nodes[v];
            long wish = Math.Min(node.Deadline, node.Curve is null ? node.Target : far);
            (times.Span[v].Start, times.Span[v].End) = Latest(v, Math.Max(old.EarliestEnd, wish));
        }

        bool changes = true;
        for (int round = 0; changes && round < Tuning.Passes.MostRounds; round++)
        {
            changes = false;
            for (int i = group.Count - 1; i >= 0; i--)
            {
                int v = group[i].Node;
                ref Times present = ref times.Span[v];
                Period run = Cheapest(v, nodes[v], present.End, out present.Cost);
                changes |= run.End != present.End;
                (present.Start, present.End) = run;
            }

            work += WorkPerVisit * group.Count;
        }

        foreach ((int v, Times old) in group.Span)
        {
            Times found = times[v];
            times.Span[v] = old;
            SetTimes(v, nodes[v], new(found.Start, found.End), found.Cost);
        }

        Disband();
        return !changes && backward.CountVisit(seed) <= Tuning.Passes.MostRounds;
    }

    private void Collect(int seed)
    {
        while (nodes[seed].Entry is { IsTied: true })
            seed--;
        Enlist(seed);
        for (int i = 0; i < group.Count; i++)
        {
            int v = group[i].Node;
            ref readonly Node node = ref nodes[v];
            if (node.Mate != None)
                Enlist(node.Mate);
            if (node.Entry is { IsTied: true })
                Enlist(v - 1);
            if (node.Exit is { IsTied: true })
                Enlist(v + 1);
        }
    }

    private void Enlist(int v)
    {
        if (!isInGroup[v])
            group.Add((v, times[v]));
        isInGroup[v] = true;
    }

    private void Disband()
    {
        foreach ((int v, _) in group.Span)
            isInGroup[v] = false;
        group.Count = 0;
    }
}
