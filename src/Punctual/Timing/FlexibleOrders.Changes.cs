using System.Diagnostics;
using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Timing;

// A change lists the arcs that go and come, and Apply makes it. New arcs that already hold come first, and old arcs
// that the new ones imply go last, so that as little as possible slides away only to be pushed back.
internal sealed partial class FlexibleOrders
{
    private const int MostArcs = 8;

    private readonly int[] goingFirst = new int[MostArcs];
    private readonly int[] goingLast = new int[MostArcs];
    private readonly (int Tail, int Head, long Length, bool IsRoute)[] coming = new (int, int, long, bool)[MostArcs];
    private int firstCount;
    private int lastCount;
    private int comingCount;

    /// <summary>The setup between two nodes of one machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Changeover Setup(int before, int after) =>
        ref Extras.Setups[places[before].Machine][places[before].Family, places[after].Family];

    /// <inheritdoc cref="TimedOrders.Exchange"/>
    public bool Exchange(int first, int cut, int last, long limit)
    {
        int before = Previous(first),
            second = Next(cut),
            after = Next(last);
        long turn = Length(last, first);
        Unlink(first, isImplied: Length(before, first) <= Length(before, second) + turn);
        Unlink(second, isImplied: false);
        Unlink(after, isImplied: after != None && Length(last, after) <= turn + Length(cut, after));
        Link(before, second);
        Link(last, first);
        Link(cut, after);
        return Apply(limit);
    }

    /// <summary>Takes an operation off its machine. That can fail only where setups break the triangle inequality.</summary>
    public bool Lift(int v)
    {
        if (Machine(v) != None)
        {
            (int before, int after) = (Previous(v), Next(v));
            Unlink(v, isImplied: false);
            Unlink(after, isImplied: false);
            Link(before, after);
        }

        fixedCost -= Extras.Modes[v][ModeOf(v)].Cost;
        long duration = Duration(v);
        Edit(v) = Place.Outside(Lifted, Shop.Duration[v], places[v].RouteArc);
        Reroute(v, duration);
        return Apply(TimingNetwork.NoLimit) && Confine(v, Loose(v), TimingNetwork.NoLimit);
    }

    /// <summary>Gives a lifted operation a mode, a clipped stretch and, if the mode has a machine, the place after a node.</summary>
    public bool Insert(int v, int mode, in Stretch stretch, int before, long limit)
    {
        Debug.Assert(ModeOf(v) == Lifted);
        if (!Confine(v, stretch, TimingNetwork.NoLimit))
            return false;
        Enter(v, mode, before);
        return Apply(limit);
    }

    /// <summary>Moves an operation to another clipped stretch.</summary>
    public bool Confine(int v, in Stretch stretch, long limit)
    {
        if (stretch.IsEmpty)
            return false;
        if (stretch == stretches[v])
            return true;
        Define(v, stretch);
        return Settle(limit);
    }

    /// <summary>Leaves out a job whose operations are all lifted, and for which no admitted job waits.</summary>
    public void Reject(int job)
    {
        jobArcs.Remove(job);
        for (int v = Shop.JobStart[job]; v < Shop.JobStart[job + 1]; v++)
        {
            if (places[v].RouteArc != None)
                network.RemoveArc(places[v].RouteArc);
            Edit(v) = Place.Outside(Extras.Rejected, 0, None);
        }

        for (int v = Shop.JobStart[job]; v < Shop.JobStart[job + 1]; v++)
            Define(v, Nowhere);
        fixedCost += Extras.Rejection[job];
    }

    /// <summary>Takes in a rejected job, with its operations lifted. Those that it waits for must be admitted.</summary>
    public bool Admit(int job, long limit)
    {
        (int first, int stop) = (Shop.JobStart[job], Shop.JobStart[job + 1]);
        for (int v = first; v < stop; v++)
            Define(v, Loose(v));
        for (int v = first; v < stop; v++)
            Edit(v) = Place.Outside(
                Lifted,
                Shop.Duration[v],
                v == first ? None : network.AddArc(v - 1, v, Shop.Duration[v])
            );
        jobArcs.Add(job);
        fixedCost -= Extras.Rejection[job];
        return Settle(limit);
    }

    private Stretch Loose(int v) => new(Shop.EarliestEnd[v], Shop.LatestEnd[v], Shop.Cost[v]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Length(int before, int after) => Setup(before, after).Time + places[after].Duration;

    private bool Settle(long limit) =>
        network.Settle(limit == TimingNetwork.NoLimit ? limit : limit - fixedCost - jobArcs.Correction);

    private void Enter(int v, int number, int before)
    {
        Mode mode = Extras.Modes[v][number];
        long duration = Duration(v);
        Edit(v) = Place.Outside(number, mode.Duration, places[v].RouteArc) with
        {
            Machine = mode.Machine,
            Family = mode.Family,
        };
        fixedCost += mode.Cost;
        Reroute(v, duration);
        if (mode.Machine == None)
            return;
        int after = Next(before);
        Unlink(after, isImplied: after != None && Length(before, after) <= Length(before, v) + Length(v, after));
        Link(before, v);
        Link(v, after);
    }

    // Fits the arc along the route to the operation's duration.
    private void Reroute(int v, long oldDuration)
    {
        int arc = places[v].RouteArc;
        if (Shop.JobPrevious[v] == None || (arc != None && oldDuration == Duration(v)))
            return;
        Drop(arc, isImplied: oldDuration < Duration(v));
        coming[comingCount++] = (v - 1, v, Duration(v), true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int v, bool isImplied)
    {
        if (v == None)
            return;
        fixedCost -= Setup(Previous(v), v).Cost;
        Drop(places[v].LineArc, isImplied);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Drop(int arc, bool isImplied)
    {
        if (arc != None && isImplied)
            goingLast[lastCount++] = arc;
        else if (arc != None)
            goingFirst[firstCount++] = arc;
    }

    // From a head, an arc is needed only for a setup.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int before, int after)
    {
        Edit(before).Next = after;
        if (after == None)
            return;
        ref Place place = ref Edit(after);
        (place.Previous, place.LineArc) = (before, None);
        Changeover setup = Setup(before, after);
        fixedCost += setup.Cost;
        if (!IsHead(before) || setup.Time > 0)
            coming[comingCount++] = (before, after, setup.Time + place.Duration, false);
    }

    private bool Apply(long limit)
    {
        (int waiting, int arrivals, int early, int late) = (0, comingCount, firstCount, lastCount);
        comingCount = firstCount = lastCount = 0;
        for (int i = 0; i < arrivals; i++)
        {
            if (End(coming[i].Tail) + coming[i].Length <= End(coming[i].Head))
                Add(coming[i]);
            else
                coming[waiting++] = coming[i];
        }

        for (int i = 0; i < early; i++)
            network.RemoveArc(goingFirst[i]);
        for (int i = 0; i < waiting; i++)
            Add(coming[i]);
        if (!Settle(limit))
            return false;
        for (int i = 0; i < late; i++)
            network.RemoveArc(goingLast[i]);
        return true;
    }

    // The head's place is on the trail already.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in (int Tail, int Head, long Length, bool IsRoute) arc)
    {
        int id = network.AddArc(arc.Tail, arc.Head, arc.Length);
        if (arc.IsRoute)
            places[arc.Head].RouteArc = id;
        else
            places[arc.Head].LineArc = id;
    }
}
