using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The part of a <see cref="ScheduleGraph"/> that follows from its times: who does each operation and setup, and whose
/// material it gets. Work that a change moves gives these up. The graph is timed without them, which bounds the cost
/// from below, and the work then takes what is free at its new time.
/// <para>A setup that needs someone is a node between the two operations on its machine.</para>
/// </summary>
internal sealed class FloorArcs
{
    private const int None = Shop.None;

    private readonly ScheduleGraph graph;
    private readonly Shop shop;
    private readonly PassTiming timing;
    private readonly Allotments allotments;
    private readonly Rng random = new(0);
    private readonly int firstSetup;

    // Two for each operation: into its setup, and out of it.
    private readonly int firstSlot;

    // What has to be looked at before the graph is settled.
    private readonly UncheckedList<int> newNeighbours = new();
    private readonly UncheckedList<int> unseated = new();
    private readonly UncheckedList<int> materials = new();

    /// <param name="graph">The graph.</param>
    /// <param name="nodeCount">Its nodes without the heads. Any setup nodes are the last of them.</param>
    /// <param name="firstSlot">The first of the <see cref="SlotCount"/> slots that are this one's to use.</param>
    public FloorArcs(ScheduleGraph graph, int nodeCount, int firstSlot)
    {
        this.graph = graph;
        this.firstSlot = firstSlot;
        shop = graph.Shop;
        timing = (PassTiming)graph.Timing;
        firstSetup = nodeCount - shop.Count;
        allotments = new(shop, timing, firstSlot + (2 * shop.Count));
        Lanes = new(shop, timing, nodeCount, firstSlot + (2 * shop.Count) + Allotments.MostArcs(shop), random);
        SeatCount = nodeCount * (int)shop.MostUnits;
    }

    public ResourceLanes Lanes { get; }

    public int SeatCount { get; }

    public long Work => Lanes.Work + allotments.Work;

    public static int SlotCount(Shop shop, int nodeCount) =>
        (2 * shop.Count) + Allotments.MostArcs(shop) + (nodeCount * (int)shop.MostUnits);

    public Checkpoint Save() => new(Lanes.ChangeCount, allotments.ChangeCount);

    public void Undo(in Checkpoint checkpoint)
    {
        Lanes.Rewind(checkpoint.Lanes);
        allotments.Rewind(checkpoint.Allotments);
        newNeighbours.Count = unseated.Count = materials.Count = 0;
    }

    public void Commit()
    {
        Lanes.Commit();
        allotments.Commit();
    }

    public void Clear()
    {
        Lanes.Clear();
        allotments.Clear();
        newNeighbours.Count = unseated.Count = materials.Count = 0;
    }

    /// <summary>The node of the setup before an operation, if that needs someone now.</summary>
    public int SetupOf(int v) => SetupTime(v) > 0 ? firstSetup + v : None;

    /// <summary>The operation that a node is, or sets up.</summary>
    public int OperationOf(int node) => node < shop.Count ? node : node - firstSetup;

    /// <summary>An operation has another before it on its machine.</summary>
    public void NoteNeighbour(int v, int machine)
    {
        if (shop.Machines[machine].SetupNeeds.Length > 0)
            newNeighbours.Add(v);
    }

    /// <summary>
    /// An operation gives up its people, tools and materials, and takes new ones if it is not lifted.
    /// </summary>
    public void Free(int v)
    {
        Unseat(v);
        if (shop.Steps[v].Stock is not { } moves)
            return;
        allotments.Free(v, moves);
        if (graph.ModeOf(v) != ScheduleGraph.Lifted)
            NoteStock(v);
    }

    /// <summary>What an operation uses and makes has to be allotted again.</summary>
    public void NoteStock(int v)
    {
        if (shop.Steps[v].Stock is not { } moves)
            return;
        foreach (Lot lot in moves.Uses)
            AddOnce(materials, lot.Material);
        foreach (Lot lot in moves.Makes)
            AddOnce(materials, lot.Material);
    }

    /// <summary>An operation or a setup gives up its people and tools.</summary>
    public void Unseat(int node)
    {
        if (Lanes.IsSeated(node))
        {
            Lanes.Leave(node);
            Define(node);
        }

        if (NeedsOf(node).Length > 0)
            AddOnce(unseated, node);
    }

    /// <summary>Gives a node the hours of what it holds, and every member of a batch the batch's mode.</summary>
    public void Define(int node)
    {
        if (node >= shop.Count)
        {
            DefineSetup(node - firstSetup);
            return;
        }

        if (graph.ModeOf(node) < 0)
        {
            timing.Define(node, timing.ModeOf(node), default, TimingNetwork.NoLimit);
            return;
        }

        Mode mode = shop.Modes[node][graph.ModeOf(node)];
        Calendar hours = Lanes.HoursOf(node, mode.Hours);
        for (int v = timing.MateOf(node); v != node; v = timing.MateOf(v))
        {
            ref readonly Mode own = ref shop.Modes[v][graph.ModeOf(v)];
            mode = mode with { Duration = Math.Max(mode.Duration, own.Duration), Pauses = mode.Pauses && own.Pauses };
            hours = Lanes.HoursOf(v, hours);
        }

        int member = node;
        do
        {
            timing.Define(member, mode with { Hours = hours }, default, TimingNetwork.NoLimit);
            timing.MindDips(member, Lanes);
        } while ((member = timing.MateOf(member)) != node);
    }

    /// <summary>Times the graph, gives out what is wanted at those times, and times it again.</summary>
    public bool Settle(long limit)
    {
        foreach (int v in newNeighbours.Span)
            RenewSetup(v);
        newNeighbours.Count = 0;
        if (!timing.Settle(limit))
            return false;
        if (unseated.Count + materials.Count == 0)
            return true;
        foreach (int material in materials.Span)
        {
            if (!allotments.Allot(material, graph))
                return false;
        }

        random.Shuffle(unseated.Span);
        foreach (int node in unseated.Span)
        {
            if (NeedsOf(node) is not [_, ..] needs)
                continue;
            if (!Lanes.Enter(node, needs))
                return false;
            Define(node);
        }

        unseated.Count = materials.Count = 0;
        return timing.Settle(limit);
    }

    /// <summary>Chains the resources and allots the materials as in a schedule whose orders the graph has.</summary>
    public bool Adopt(Draft draft)
    {
        Staffing staffing = draft.Staffing!;
        var nodes = new List<(long Start, long End, int Node)>();
        foreach (int v in shop.Operations.Where(graph.IsAdmitted))
        {
            timing.Expect(v, new(staffing.Starts[v], draft.Ends[v]));
            if (NeedsOf(v).Length > 0)
                nodes.Add((staffing.Starts[v], draft.Ends[v], v));
            if (SetupOf(v) is not (var setup and not None))
                continue;
            RenewSetup(v);
            Calendar hours = shop.HoursWith(timing.ModeOf(setup).Hours, [.. HoldingsOf(setup, staffing)]);
            Period run =
                staffing.SetupStarts[v] == Staffing.NoSetup
                    ? hours.Latest(staffing.Starts[v], SetupTime(v))
                    : hours.Earliest(staffing.SetupStarts[v], SetupTime(v));
            timing.Expect(setup, run);
            nodes.Add((run.Start, run.End, setup));
            unseated.Count = 0;
        }

        nodes.Sort();
        int[] order = [.. nodes.Select(entry => entry.Node)];
        if (staffing.Lanes is { } known)
            Lanes.Adopt(order, known, staffing.Dips!);
        else if (!Lanes.Colour(order, node => HoldingsOf(node, staffing)))
            return false;
        Array.ForEach(order, Define);

        newNeighbours.Count = unseated.Count = materials.Count = 0;
        return Enumerable.Range(0, shop.Arrivals.Length).All(material => allotments.Allot(material, graph));
    }

    /// <summary>Writes down a settled graph in which nothing is lifted.</summary>
    public void Write(Staffing staffing)
    {
        Lanes.Write(staffing);
        for (int v = 0; v < shop.Count; v++)
        {
            staffing.Starts[v] = graph.Start(v);
            Lanes.Read(v, NeedsOf(v), staffing.Of(v));
            int setup = SetupOf(v);
            staffing.SetupStarts[v] = setup == None ? Staffing.NoSetup : timing.Start(setup, 0);
            if (setup != None)
                Lanes.Read(setup, NeedsOf(setup), staffing.OfSetup(v));
        }
    }

    private static void AddOnce(UncheckedList<int> list, int item)
    {
        if (!list.Span.Contains(item))
            list.Add(item);
    }

    // A resource for each unit that a node holds. Where slices have been merged, a setup may be new, and have nobody.
    private IEnumerable<int> HoldingsOf(int node, Staffing staffing)
    {
        foreach ((int k, Demand need) in NeedsOf(node).Index())
        {
            int resource = (node < shop.Count ? staffing.Of(node) : staffing.OfSetup(OperationOf(node)))[k];
            for (int unit = 0; unit < need.Amount; unit++)
                yield return need.Resources.Contains(resource) ? resource : need.Resources[0];
        }
    }

    private Demand[] NeedsOf(int node) =>
        node < shop.Count
            ? graph.ModeOf(node) < 0
                ? []
                : shop.Modes[node][graph.ModeOf(node)].Needs
            : SetupTime(node - firstSetup) > 0
                ? shop.Machines[graph.Machine(node - firstSetup)].SetupNeeds
                : [];

    // Only of a setup that needs someone.
    private long SetupTime(int v) =>
        graph.Machine(v) is var machine and not None && shop.Machines[machine].SetupNeeds.Length > 0
            ? graph.Setup(graph.Previous(v), v).Time
            : 0;

    private void RenewSetup(int v)
    {
        int node = firstSetup + v;
        int slot = firstSlot + (2 * v);
        timing.Drop(slot, isImplied: false);
        timing.Drop(slot + 1, isImplied: false);
        timing.Apply(TimingNetwork.NoLimit);
        Lanes.Leave(node);
        DefineSetup(v);
        if (SetupTime(v) == 0)
            return;
        timing.Expect(node, new(graph.Start(v) - 1, graph.Start(v)));
        if (!graph.IsHead(graph.Previous(v)))
            timing.Add(slot, new(graph.Previous(v), node, 0), 0);
        timing.Add(slot + 1, new(node, v, 0), 0);
        timing.Apply(TimingNetwork.NoLimit);
        AddOnce(unseated, node);
    }

    private void DefineSetup(int v)
    {
        int node = firstSetup + v;
        if (SetupTime(v) is var time && time == 0)
        {
            timing.DefineSetup(node, new(None, 0));
            return;
        }

        MachineRules rules = shop.Machines[graph.Machine(v)];
        int machine = rules.SetupStops.Length > 0 ? graph.Machine(v) : None;
        timing.DefineSetup(node, new(machine, time) { Hours = Lanes.HoursOf(node, rules.Hours) });
        timing.MindDips(node, Lanes);
    }

    public readonly record struct Checkpoint(int Lanes, (int, int) Allotments);
}
