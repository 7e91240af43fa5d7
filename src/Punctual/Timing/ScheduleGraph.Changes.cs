using System.Diagnostics;
using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Timing;

// The changes that moves are made of. Setups need not obey the triangle inequality, so each change tests which of the
// old arcs the new ones imply.
internal sealed partial class ScheduleGraph
{
    /// <summary>
    /// Exchanges two runs that follow each other on a machine: first..cut, and from the successor of cut to last.
    /// A swap of neighbours and the insertion of one operation elsewhere are both of this form.
    /// </summary>
    public bool Exchange(int first, int cut, int last, long limit)
    {
        if (Floor is not null)
            FreeRun(first, last);
        int before = Previous(first);
        int second = Next(cut);
        int after = Next(last);
        long turn = Length(last, first);
        Unlink(first, isImplied: Length(before, first) <= Length(before, second) + turn);
        Unlink(second, isImplied: false);
        Unlink(after, isImplied: after != None && Length(last, after) <= turn + Length(cut, after));
        Link(before, second);
        Link(last, first);
        Link(cut, after);
        return Apply(limit);
    }

    /// <summary>
    /// Takes an operation off its machine. It stays in its route with its least duration and the floor of its cost.
    /// That can fail only if it is frozen, or where setups break the triangle inequality.
    /// </summary>
    public bool Lift(int v)
    {
        if (Floor is not null && Passes.IsFrozen(v))
            return false;
        if (MateOf(v) != v)
            LeaveBatch(v);
        if (Machine(v) != None)
        {
            Floor?.NoteNeighbour(v, Machine(v));
            int before = Previous(v);
            int after = Next(v);
            fingers[Machine(v)] = before;
            Unlink(v, isImplied: false);
            Unlink(after, isImplied: false);
            Link(before, after);
        }

        fixedCost -= Shop.Modes[v][ModeOf(v)].Cost;
        Become(v, Place.Outside(Lifted, Shop.Duration[v]));
        bool isTimed = Apply(NoLimit);
        Floor?.Free(v);
        return isTimed && Timing.Loosen(v, Whole(v));
    }

    /// <summary>
    /// Gives a lifted operation a mode, a clipped stretch and, if the mode has a machine, a gap there.
    /// </summary>
    public bool Insert(int v, int mode, in Stretch stretch, int gap, long limit)
    {
        Debug.Assert(ModeOf(v) == Lifted);
        if (stretch.IsEmpty || !Timing.Define(v, Shop.Modes[v][mode], stretch, NoLimit))
            return false;
        Enter(v, mode, gap);
        Floor?.Free(v);
        return Apply(limit);
    }

    /// <summary>Moves an operation to another clipped stretch.</summary>
    public bool Confine(int v, in Stretch stretch, long limit) =>
        !stretch.IsEmpty && Timing.Define(v, Shop.Modes[v][ModeOf(v)], stretch, ForTiming(limit));

    /// <summary>Leaves out a job whose operations are all lifted, and for which no admitted job waits.</summary>
    public bool Reject(int job, long limit)
    {
        foreach (int k in arcsOfJob[job])
        {
            Timing.Drop(SlotOf(k), isImplied: false);
            CountArcs(ruleArcs[k].Head, -1);
        }

        if (!Apply(NoLimit))
            return false;
        for (int v = Shop.JobStart[job]; v <= Shop.LastOf(job); v++)
            Leave(v);
        return Apply(limit);
    }

    /// <summary>
    /// Takes in a rejected job, with its operations lifted. Those that it waits for must be admitted.
    /// </summary>
    public bool Admit(int job)
    {
        for (int v = Shop.JobStart[job]; v <= Shop.LastOf(job); v++)
        {
            Timing.Define(v, Shop.Modes[v][0], Whole(v), NoLimit);
            places.Edit(v) = Place.Outside(Lifted, Shop.Duration[v]);
        }

        foreach (int k in arcsOfJob[job])
            Connect(k);
        fixedCost -= Shop.Rejection[job];
        return Apply(NoLimit);
    }

    /// <summary>
    /// A change with no limit may leave the times as they were. This brings them up to date, as is needed before a
    /// checkpoint.
    /// </summary>
    public bool Settle(long limit) => Floor?.Settle(ForTiming(limit)) ?? Timing.Settle(ForTiming(limit));

    private int SlotOf(int ruleArc) => events.Length + ruleArc;

    private Stretch Whole(int v) => new(Shop.EarliestEnd[v], Shop.LatestEnd[v], Shop.Cost[v]);

    private long IdleCost(int node) => events[node].Cost.At(events[node].Earliest);

    private long ForTiming(long limit) => limit == NoLimit ? limit : limit - fixedCost;

    private bool Apply(long limit) =>
        Floor is null ? Timing.Apply(ForTiming(limit)) : Timing.Apply(NoLimit) && (limit == NoLimit || Settle(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Length(int before, int after) => Setup(before, after).Time + Duration(after);

    // For an operation without arcs, whose job is rejected.
    private void Leave(int v)
    {
        Timing.Leave(v);
        places.Edit(v) = Place.Outside(Shop.Rejected, 0);
        Floor?.NoteStock(v);
        fixedCost += Shop.JobPrevious[v] == None ? Shop.Rejection[Shop.Job[v]] : 0;
    }

    private void Connect(int ruleArc)
    {
        GraphArc arc = ruleArcs[ruleArc];
        Timing.Add(SlotOf(ruleArc), arc, Duration(arc.Later));
        CountArcs(arc.Head, 1);
    }

    private void CountArcs(int node, int change)
    {
        if (node < Shop.Count)
            return;
        fixedCost += IsAdmitted(node) ? 0 : IdleCost(node);
        places.Edit(node).Mode += change;
        fixedCost -= IsAdmitted(node) ? 0 : IdleCost(node);
    }

    private void Enter(int v, int number, int before)
    {
        ref readonly Mode mode = ref Shop.Modes[v][number];
        Become(v, new(mode.Duration, number, mode.Machine, mode.Family, None, None));
        fixedCost += mode.Cost;
        if (mode.Machine == None)
            return;
        int after = Next(before);
        Unlink(after, isImplied: after != None && Length(before, after) <= Length(before, v) + Length(v, after));
        Link(before, v);
        Link(v, after);
    }

    // The rules' arcs into an operation follow its duration.
    private void Become(int v, in Place place)
    {
        long old = Duration(v);
        places.Edit(v) = place;
        if (place.Duration == old)
            return;
        foreach (int k in arcsInto[v])
        {
            Timing.Drop(SlotOf(k), isImplied: ruleArcs[k].Length(old) < ruleArcs[k].Length(place.Duration));
            Connect(k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int v, bool isImplied)
    {
        if (v == None)
            return;
        fixedCost -= Setup(Previous(v), v).Cost;
        Timing.Drop(v, isImplied);
    }

    // From a head, an arc is needed only for a setup.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int before, int after)
    {
        places.Edit(before).Next = after;
        if (after == None)
            return;
        places.Edit(after).Previous = before;
        Floor?.NoteNeighbour(after, Machine(after));
        Changeover setup = Setup(before, after);
        fixedCost += setup.Cost;
        if (!IsHead(before) || setup.Time > 0)
            Timing.Add(after, new(before, after, setup.Time), Duration(after));
    }
}
