using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// An order on each machine together with its optimal timing: the state of a local search. Every change takes a
/// limit on the cost, and when it returns false the caller must <see cref="Undo"/>. Nothing allocates after loading.
/// </summary>
internal sealed class TimedOrders
{
    private const int None = Shop.None;

    private readonly TimingNetwork network;
    private readonly Slab<long> duration;

    // One for each operation, and then one for each machine, whose Next is its first operation.
    private readonly Slab<Place> places;
    private readonly Arc[] peakArcs;
    private readonly int[] makespanArc;
    private Slab<(int Operation, Place Place)> trail = new(16);
    private int trailCount;
    private long workTaken;

    public TimedOrders(Shop shop)
    {
        Shop = shop;
        network = new(ShopNetwork.Events(shop));
        duration = new(shop.Duration);
        places = new(shop.Count + shop.MachineCount);
        peakArcs = [.. ShopNetwork.PeakArcs(shop)];
        makespanArc = new int[shop.Count];
        Array.Fill(makespanArc, None);
    }

    public Shop Shop { get; }

    /// <inheritdoc cref="TimingNetwork.Cost"/>
    public long Cost => network.Cost;

    /// <summary>The ticks of work done since the last call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TakeWork()
    {
        long work = network.Work - workTaken;
        workTaken = network.Work;
        return work;
    }

    public int First(int machine) => places[Shop.Count + machine].Next;

    public int Previous(int v) => places[v].Previous;

    public int Next(int v) => places[v].Next;

    public long End(int v) => network.Time(v);

    public long Start(int v) => network.Time(v) - duration[v];

    /// <summary>The flow from <paramref name="v"/> to its successor on the machine; 0 if either is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FlowAfter(int v) => v == None || places[v].Next == None ? 0 : network.Flow(places[v].ArcToNext);

    public long ReleaseFlow(int v) => network.ReleaseFlow(v);

    public long MakespanFlow(int v) => makespanArc[v] == None ? 0 : network.Flow(makespanArc[v]);

    /// <summary>Times a <see cref="Sequence"/> from scratch. Returns false if it cannot meet the deadlines, or if the budget ends first.</summary>
    public bool Load(int[] sequence, Worker? worker = null)
    {
        network.Clear();
        network.Halted = worker?.Halted ?? default;
        places.Span.Fill(new(None, None, None));
        var last = new int[Shop.MachineCount];
        Array.Fill(last, None);

        // One operation at a time, so that few constraints are violated at once.
        foreach (int v in sequence)
        {
            int machine = Shop.Machine[v];
            if (Shop.JobPrevious[v] != None)
                network.AddArc(v - 1, v, duration[v]);
            if (machine != None)
            {
                Chain(last[machine], v, AddArc(last[machine], v));
                last[machine] = v;
            }

            if (!network.Settle() || worker?.Spend(TakeWork() + 10) == false)
                return false;
            Commit();
        }

        foreach (Arc arc in peakArcs)
        {
            int id = network.AddArc(arc.Tail, arc.Head, arc.Length);
            if (!network.Settle() || worker?.Spend(TakeWork()) == false)
                return false;
            if (Shop.Peaks[arc.Head - Shop.Count].IsMakespan)
                makespanArc[arc.Tail] = id;
        }

        Commit();
        return true;
    }

    /// <summary>Times a schedule's orders from scratch.</summary>
    public bool Load(Solution solution, Worker? worker = null) => Load(Sequence.ByKey(solution.Ends), worker);

    /// <summary>
    /// Exchanges two runs that follow each other on a machine: first..cut, and from the successor of cut to last.
    /// A swap of neighbours and the insertion of one operation elsewhere are both of this form.
    /// </summary>
    public bool Exchange(int first, int cut, int last, long limit)
    {
        int before = Previous(first),
            second = Next(cut),
            after = Next(last);

        // These two arcs already hold. With them in place, cutting the line frees as little as possible.
        int entry = AddArc(before, second),
            exit = AddArc(cut, after);
        network.RemoveArc(places[cut].ArcToNext);
        int turn = AddArc(last, first);
        if (!network.Settle(limit))
            return false;

        // The old ways in and out now span a whole run, so they are slack.
        RemoveArcAfter(before);
        RemoveArcAfter(last);
        Chain(before, second, entry);
        Chain(last, first, turn);
        Chain(cut, after, exit);
        return true;
    }

    /// <summary>Takes an operation off its machine. It stays in its route, and the cost becomes a lower bound for any place.</summary>
    public void Lift(int v)
    {
        int before = Previous(v),
            after = Next(v);
        int bridge = AddArc(before, after);
        RemoveArcAfter(before);
        RemoveArcAfter(v);
        Chain(before, after, bridge);
        Edit(v) = new(None, None, None);
        if (before == None)
            Edit(Shop.Count + Shop.Machine[v]).Next = after;
    }

    /// <summary>Puts a lifted operation between two neighbours on its machine, either of which may be missing.</summary>
    public bool Insert(int v, int before, int after, long limit)
    {
        int entry = AddArc(before, v),
            exit = AddArc(v, after);
        if (!network.Settle(limit))
            return false;

        RemoveArcAfter(before);
        Chain(before, v, entry);
        Chain(v, after, exit);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Checkpoint Save() => new(network.Save(), trailCount);

    public void Undo(in Checkpoint checkpoint)
    {
        network.Undo(checkpoint.Network);
        while (trailCount > checkpoint.Places)
        {
            trailCount--;
            places[trail[trailCount].Operation] = trail[trailCount].Place;
        }
    }

    /// <inheritdoc cref="TimingNetwork.Commit"/>
    public void Commit()
    {
        network.Commit();
        trailCount = 0;
    }

    public void CopyEnds(Span<long> ends)
    {
        for (int v = 0; v < ends.Length; v++)
            ends[v] = network.Time(v);
    }

    public Solution ToSolution() => new(Cost, ShopNetwork.Ends(Shop, network));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddArc(int before, int after) =>
        (before | after) < 0 ? None : network.AddArc(before, after, duration[after]);

    private void RemoveArcAfter(int v)
    {
        if (v != None && places[v].Next != None)
            network.RemoveArc(places[v].ArcToNext);
    }

    private void Chain(int before, int after, int arc)
    {
        if (before != None)
        {
            ref Place place = ref Edit(before);
            (place.Next, place.ArcToNext) = (after, arc);
        }
        else if (after != None)
        {
            Edit(Shop.Count + Shop.Machine[after]).Next = after;
        }

        if (after != None)
            Edit(after).Previous = before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Place Edit(int v)
    {
        Slab<(int, Place)>.Reserve(ref trail, trailCount + 1);
        trail[trailCount++] = (v, places[v]);
        return ref places[v];
    }

    public readonly record struct Checkpoint(TimingNetwork.Checkpoint Network, int Places);

    private record struct Place(int Previous, int Next, int ArcToNext);
}
