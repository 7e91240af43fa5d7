using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The state of every general search: which jobs are admitted, each operation's mode, an order on each machine, and
/// the timing of all that. A change takes a limit on the cost, and when it returns false the caller must
/// <see cref="Undo"/>. Nothing allocates after loading.
/// <para>
/// The nodes are the operations, then those that the rules bring, and then a head for each machine: a node at time 0
/// of the initial family, with which its order starts. A gap in an order is named by the node before it. A rule's arc
/// is there while the jobs at its ends are admitted, and a rule's node costs nothing while it has no arcs.
/// </para>
/// </summary>
internal sealed partial class ScheduleGraph : ICurrentSchedule
{
    /// <summary>The mode of an operation that is admitted, but on no machine for the moment.</summary>
    public const int Lifted = -2;
    public const long NoLimit = TimingNetwork.NoLimit;
    private const int None = Shop.None;

    private readonly TimedEvent[] events;
    private readonly int firstHead;
    private readonly bool hasSetups;
    private readonly UndoArray<Place> places;

    // The arc into a node from the one before it on the machine has the node's slot. The rules' arcs follow.
    private readonly GraphArc[] ruleArcs;
    private readonly Groups arcsInto;
    private readonly Groups arcsOfJob;

    // By machine: a node near the last change there, from which to look for a gap.
    private readonly int[] fingers;
    private readonly Draft remembered;
    private long rememberedCost;
    private long workTaken;

    private long fixedCost;

    /// <param name="shop">The shop.</param>
    /// <param name="nodes">The operations and the rules' nodes.</param>
    /// <param name="arcs">The rules' arcs. The tail or the head of each is an operation.</param>
    public ScheduleGraph(Shop shop, TimedEvent[] nodes, GraphArc[] arcs)
    {
        Shop = shop;
        firstHead = nodes.Length;
        ruleArcs = arcs;
        hasSetups = shop.Has(ShopRules.Setups);
        events = [.. nodes, .. shop.Machines.Select(_ => new TimedEvent(0, 0, ConvexCost.Zero))];
        places = new(events.Length);
        arcsInto = new(firstHead, [.. arcs.Select((arc, k) => (arc.Later, k))]);
        arcsOfJob = new(
            shop.JobCount,
            [.. arcs.Select((arc, k) => (shop.Job[arc.Head < shop.Count ? arc.Head : arc.Tail], k))]
        );
        fingers = new int[shop.MachineCount];
        int slots = events.Length + arcs.Length;
        bool hasFloor = shop.Has(ShopRules.Floor) && shop.Has(~ShopRules.Flows);
        Timing = shop.Has(~ShopRules.Flows)
            ? new PassTiming(shop, events, slots + (hasFloor ? FloorArcs.SlotCount(shop, firstHead) : 0))
            : new FlowTiming(shop, events, slots);
        Floor = hasFloor ? new(this, firstHead, slots) : null;
        remembered = NewDraft();
    }

    public Shop Shop { get; }

    public GraphTiming Timing { get; }

    /// <summary>
    /// If it has any, moves begin at these operations. Changes that follow each other are then near in memory.
    /// </summary>
    public UncheckedList<int> Focus { get; } = new();

    /// <summary>Exact while nothing is lifted.</summary>
    public long Cost => Timing.Cost + fixedCost;

    /// <summary>What modes, setups and rejections cost.</summary>
    public long FixedCost => fixedCost;

    public int Head(int machine) => firstHead + machine;

    public bool IsHead(int node) => node >= firstHead;

    public int Previous(int node) => places[node].Previous;

    public int Next(int node) => places[node].Next;

    /// <summary>The operation next to a node on its machine, or <see cref="Shop.None"/>.</summary>
    public int Neighbour(int node, bool earlier) =>
        !earlier ? Next(node)
        : IsHead(Previous(node)) ? None
        : Previous(node);

    /// <summary>The number of its mode, <see cref="Lifted"/> or <see cref="Shop.Rejected"/>.</summary>
    public int ModeOf(int v) => places[v].Mode;

    public bool IsAdmitted(int v) => places[v].Mode != Shop.Rejected;

    /// <summary><see cref="Shop.None"/> unless the node is in a machine's order.</summary>
    public int Machine(int node) => places[node].Machine;

    public int Family(int node) => places[node].Family;

    public long Duration(int node) => places[node].Duration;

    public long End(int node) => Timing.End(node);

    public long Start(int node) => Timing.Start(node, Duration(node));

    /// <summary>Twice the time of the node's middle.</summary>
    public long Middle(int node) => Start(node) + End(node);

    /// <summary>The setup between two nodes of one machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Changeover Setup(int before, int after) =>
        hasSetups ? Shop.Setups[Machine(before)][Family(before), Family(after)] : default;

    /// <summary>
    /// The gap on a machine that holds a <see cref="Middle"/>, or <see cref="Shop.None"/> for no machine.
    /// </summary>
    public int GapAt(int machine, long middle)
    {
        if (machine == None)
            return None;
        int gap = Machine(fingers[machine]) == machine ? fingers[machine] : Head(machine);
        while (!IsHead(gap) && Middle(gap) >= middle)
            gap = Previous(gap);
        while (Next(gap) is var next and not None && Middle(next) < middle)
            gap = next;
        return fingers[machine] = gap;
    }

    /// <summary>The ends that the route's releases and deadlines leave an operation in a mode.</summary>
    public Stretch Clip(int v, in Mode mode, in Stretch stretch) =>
        stretch.Within(
            Math.Max(Shop.EarliestEnd[v], Math.Max(0, Shop.Steps[v].Release) + mode.Duration),
            Shop.LatestEnd[v]
        );

    /// <summary>Counts the work of a move.</summary>
    public void Charge(long work) => workTaken -= work;

    public long TakeWork()
    {
        long work = Timing.Work + (Floor?.Work ?? 0) - workTaken;
        workTaken += work;
        return work;
    }

    /// <summary>Times the orders of a plain shop's <see cref="Sequence"/> from scratch.</summary>
    public bool Load(int[] sequence, Worker? worker = null) => Load(Draft.Of(Shop, sequence), worker);

    public bool Load(Draft draft, Worker? worker = null)
    {
        if (Floor is not null)
            return LoadStaffed(draft, worker);
        // Under maximum waits few orders have a timing, so the draft must bring one.
        int[] order = draft.Order(Shop);
        (long[] ends, int[] modes) = Shop.Has(ShopRules.MaxWaits)
            ? draft
            : (draft with { Sequence = order }).Realise(Shop);
        if (worker?.Spend(100 + (5L * Shop.Count)) == false || Shop.Overrun(ends, modes) > 0)
            return false;
        Clear(worker?.Halted ?? default);

        // One operation at a time, so that few constraints are violated at once.
        int[] last = [.. Shop.Machines.Select((_, machine) => Head(machine))];
        foreach (int v in order)
        {
            if (modes[v] == Shop.Rejected)
            {
                Leave(v);
                continue;
            }

            Mode mode = Shop.ModeOf(v, modes);
            Timing.Define(v, mode, Clip(v, mode, new Availability(Shop, v, mode).From(ends[v])), NoLimit);
            places.Edit(v) = Place.Outside(Lifted, mode.Duration);
            foreach (int k in arcsInto[v])
                Connect(k);
            Enter(v, modes[v], mode.Machine == None ? None : last[mode.Machine]);
            if (mode.Machine != None)
                last[mode.Machine] = v;
            if (!Proceed(worker))
                return false;
        }

        for (int k = 0; k < ruleArcs.Length; k++)
        {
            if (ruleArcs[k].Head < Shop.Count || !IsAdmitted(ruleArcs[k].Tail))
                continue;
            Connect(k);
            if (!Proceed(worker))
                return false;
        }

        return Settle(NoLimit) && Proceed(worker);
    }

    /// <summary>Marks a state to come back to. Checkpoints nest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Checkpoint Save() => new(Timing.Save(), places.ChangeCount, fixedCost, Floor?.Save() ?? default);

    /// <summary>Returns to a checkpoint, which stays usable, in time proportional to what changed since.</summary>
    public void Undo(in Checkpoint checkpoint)
    {
        Timing.Undo(checkpoint.Timing);
        places.Rewind(checkpoint.Places);
        fixedCost = checkpoint.FixedCost;
        Floor?.Undo(checkpoint.Floor);
    }

    public void Commit()
    {
        Timing.Commit();
        places.Commit();
        Floor?.Commit();
    }

    public void Remember()
    {
        rememberedCost = Cost;
        Write(remembered);
    }

    public Solution Recall() => Finish(rememberedCost, remembered.Copy());

    public Solution ToSolution() => Finish(Cost, Write(NewDraft()));

    private Draft NewDraft() =>
        new(new long[Shop.Count], new int[Shop.Count])
        {
            Staffing = Floor is null ? null : new(Shop) { Lanes = new int[Floor.SeatCount] },
        };

    private Draft Write(Draft draft)
    {
        for (int v = 0; v < Shop.Count; v++)
        {
            draft.Ends[v] = End(v);
            draft.Modes[v] = ModeOf(v);
        }

        Floor?.Write(draft.Staffing!);
        return draft;
    }

    // Two passes leave everything as late as it may be, but a plan is safer if only what gains by it waits. With staff
    // that takes a pass over the graph, which is left to the end of the search.
    private Solution Finish(long cost, Draft times) =>
        Timing is PassTiming && Floor is null
            ? times.Advanced(Shop).Priced(Shop)
            : new(cost, times.Ends, times.Modes) { Staffing = times.Staffing };

    private void Clear(CancellationToken halted)
    {
        Timing.Clear(halted);
        Floor?.Clear();
        places.Span.Fill(Place.Outside(Shop.Rejected, 0));
        for (int m = 0; m < Shop.MachineCount; m++)
            places.Span[Head(m)] = places[Head(m)] with { Machine = m, Family = Shop.Setups[m].Initial };
        fixedCost = -Enumerable.Range(Shop.Count, firstHead - Shop.Count).Sum(IdleCost);
    }

    private bool Proceed(Worker? worker)
    {
        if (!Apply(NoLimit) || worker?.Spend(TakeWork() + 10) == false)
            return false;
        Commit();
        return true;
    }

    public readonly record struct Checkpoint(
        TimingCheckpoint Timing,
        int Places,
        long FixedCost,
        FloorArcs.Checkpoint Floor
    );

    // For a rule's node, Mode counts its arcs up from Shop.Rejected.
    private record struct Place(long Duration, int Mode, int Machine, int Family, int Previous, int Next)
    {
        public static Place Outside(int mode, long duration) => new(duration, mode, None, 0, None, None);
    }
}
