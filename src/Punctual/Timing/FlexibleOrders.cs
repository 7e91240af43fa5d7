using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The state of a local search on a shop with <see cref="Extras"/>: which jobs are admitted, each operation's mode and
/// stretch, an order on each machine, and the optimal timing of all that. As in <see cref="TimedOrders"/>, a change
/// takes a limit on the cost, and when it returns false the caller must <see cref="Undo"/>.
/// <para>
/// Each machine's order starts with a head: a node at time 0 of the initial family. A place is named by the node
/// before it. A lifted operation is on no machine, and has its least duration and the floor of its cost.
/// </para>
/// </summary>
internal sealed partial class FlexibleOrders
{
    public const int Lifted = -2;

    private const int None = Shop.None;

    private static readonly Stretch Nowhere = new(0, 0, ConvexCost.Zero);

    private readonly TimingNetwork network;
    private readonly int firstHead;
    private readonly Slab<Place> places;
    private readonly Stretch[] stretches;
    private readonly JobArcs jobArcs;
    private Slab<(int Node, Place Place)> trail = new(16);
    private (int Node, Stretch Stretch)[] stretchTrail = new (int, Stretch)[16];
    private int trailCount;
    private int stretchCount;
    private long workTaken;

    // What modes, setups and rejections cost.
    private long fixedCost;

    public FlexibleOrders(Shop shop)
    {
        (Shop, Extras, firstHead) = (shop, Extras.Of(shop), shop.Count + shop.Peaks.Length);
        TimedEvent nowhere = new(0, 0, ConvexCost.Zero);
        network = new(
            [
                .. Enumerable.Repeat(nowhere, shop.Count),
                .. JobArcs.PeakEvents(shop),
                .. Enumerable.Repeat(nowhere, shop.MachineCount),
            ],
            v =>
                v >= shop.Count
                    ? 0
                    : 1 + Math.Max(shop.Cost[v].Breakpoints.Length, Extras.Curves[v]?.MostBreakpoints ?? 0)
        );
        (places, stretches, jobArcs) = (
            new(firstHead + shop.MachineCount),
            new Stretch[shop.Count],
            new(shop, Extras, network)
        );
    }

    public Shop Shop { get; }

    public Extras Extras { get; }

    /// <summary>Exact once nothing is lifted.</summary>
    public long Cost => network.Cost + fixedCost + jobArcs.Correction;

    public long TakeWork()
    {
        long work = network.Work - workTaken;
        workTaken = network.Work;
        return work;
    }

    public int Head(int machine) => firstHead + machine;

    public bool IsHead(int node) => node >= firstHead;

    public int Previous(int node) => places[node].Previous;

    public int Next(int node) => places[node].Next;

    /// <summary>The number of its mode, <see cref="Lifted"/> or <see cref="Extras.Rejected"/>.</summary>
    public int ModeOf(int v) => places[v].Mode;

    /// <summary><see cref="Shop.None"/> unless the node is in a machine's order.</summary>
    public int Machine(int node) => places[node].Machine;

    public int Family(int node) => places[node].Family;

    public long Duration(int node) => places[node].Duration;

    public long End(int node) => network.Time(node);

    public long Start(int node) => network.Time(node) - places[node].Duration;

    public Stretch StretchOf(int v) => stretches[v];

    public long FlowAfter(int node) =>
        node == None || Next(node) == None || places[Next(node)].LineArc == None
            ? 0
            : network.Flow(places[Next(node)].LineArc);

    /// <summary>The ends that the route's releases and deadlines leave an operation in a mode.</summary>
    public Stretch Clip(int v, in Mode mode, in Stretch stretch) =>
        stretch.Within(
            Shop.JobPrevious[v] == None || Shop.Steps[v].Release > 0
                ? Math.Max(Shop.EarliestEnd[v], Math.Max(0, Shop.Steps[v].Release) + mode.Duration)
                : Shop.EarliestEnd[v],
            Shop.LatestEnd[v]
        );

    /// <summary>Times a draft from scratch. Returns false if it cannot meet the deadlines, or if the budget ends first.</summary>
    public bool Load(Draft draft, Worker? worker = null)
    {
        (long[] ends, int[]? modes) = draft.Realise(Shop);
        if (Shop.Overrun(ends, modes) > 0 || worker?.Spend(20L * Shop.Count) == false)
            return false;

        Clear(worker?.Halted ?? default);
        int[] last = [.. Enumerable.Range(0, Shop.MachineCount).Select(Head)];
        foreach (int v in new Draft(ends, modes).Order(Shop).Where(v => modes?[v] != Extras.Rejected))
        {
            Mode mode = Extras.Modes[v][modes?[v] ?? 0];
            Define(v, Clip(v, mode, new Stretches(Shop, Extras, v, mode).From(ends[v])));
            Enter(v, modes?[v] ?? 0, mode.Machine == None ? None : last[mode.Machine]);
            if (mode.Machine != None)
                last[mode.Machine] = v;
            if (!Apply(TimingNetwork.NoLimit) || worker?.Spend(TakeWork() + 10) == false)
                return false;
            Commit();
        }

        for (int job = 0; job < Shop.JobCount; job++)
        {
            if (ModeOf(Shop.JobStart[job]) == Extras.Rejected)
                fixedCost += Extras.Rejection[job];
            else
                jobArcs.Add(job);
            if (!network.Settle() || worker?.Spend(TakeWork()) == false)
                return false;
            Commit();
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Checkpoint Save() => new(network.Save(), trailCount, stretchCount, jobArcs.Save(), fixedCost);

    public void Undo(in Checkpoint checkpoint)
    {
        network.Undo(checkpoint.Network);
        jobArcs.Undo(checkpoint.JobArcs);
        for (; trailCount > checkpoint.Places; trailCount--)
            places[trail[trailCount - 1].Node] = trail[trailCount - 1].Place;
        for (; stretchCount > checkpoint.Stretches; stretchCount--)
            stretches[stretchTrail[stretchCount - 1].Node] = stretchTrail[stretchCount - 1].Stretch;
        fixedCost = checkpoint.FixedCost;
    }

    /// <inheritdoc cref="TimingNetwork.Commit"/>
    public void Commit()
    {
        network.Commit();
        jobArcs.Commit();
        trailCount = stretchCount = 0;
    }

    public void CopyTo(long[] ends, int[] modes)
    {
        for (int v = 0; v < ends.Length; v++)
            (ends[v], modes[v]) = (End(v), ModeOf(v));
    }

    public Solution ToSolution()
    {
        (long[] ends, int[] modes) = (new long[Shop.Count], new int[Shop.Count]);
        CopyTo(ends, modes);
        return new(Cost, ends, Shop.Extras is null ? null : modes);
    }

    private void Clear(CancellationToken halted)
    {
        network.Clear();
        network.Halted = halted;
        jobArcs.Clear();
        Array.Fill(stretches, Nowhere);
        places.Span.Fill(Place.Outside(Extras.Rejected, 0, None));
        for (int m = 0; m < Shop.MachineCount; m++)
            places[Head(m)] = places[Head(m)] with { Machine = m, Family = Extras.Setups[m].Initial };
        fixedCost = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Place Edit(int node)
    {
        Slab<(int, Place)>.Reserve(ref trail, trailCount + 1);
        trail[trailCount++] = (node, places[node]);
        return ref places[node];
    }

    private void Define(int v, in Stretch stretch)
    {
        if (stretchCount == stretchTrail.Length)
            Array.Resize(ref stretchTrail, 2 * stretchCount);
        stretchTrail[stretchCount++] = (v, stretches[v]);
        network.Redefine(v, stretches[v].Cost, new(stretch.Low, stretch.High, stretch.Cost));
        stretches[v] = stretch;
    }

    public readonly record struct Checkpoint(
        TimingNetwork.Checkpoint Network,
        int Places,
        int Stretches,
        int JobArcs,
        long FixedCost
    );

    // LineArc comes from the node before it on the machine, and RouteArc from the operation before it in the job.
    private record struct Place(
        long Duration,
        int Mode,
        int Machine,
        int Family,
        int Previous,
        int Next,
        int LineArc,
        int RouteArc
    )
    {
        public static Place Outside(int mode, long duration, int routeArc) =>
            new(duration, mode, None, 0, None, None, None, routeArc);
    }
}
