using System.Diagnostics;
using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>A time to be chosen from <paramref name="Earliest"/> to <paramref name="Latest"/>, and its cost.</summary>
internal readonly record struct TimedEvent(long Earliest, long Latest, ConvexCost Cost);

/// <summary>
/// Chooses one time per node to minimise a sum of convex piecewise-linear costs under arcs
/// time(head) ≥ time(tail) + length, and keeps that optimum while arcs come and go. It is a network simplex on the
/// dual min-cost flow (Avci and Storer, section 3).
/// <para>
/// The basis is a forest of tight arcs. Each node is priced by one linear piece of its cost. Its <i>pull</i> is the
/// sum of those slopes over its subtree: what the subtree would save by moving one tick earlier. Whatever ties the
/// node to its parent must resist that pull. An arc from the parent resists any positive pull and an arc to the
/// parent any negative one; the size of the pull is the arc's flow. A root is tied to the ground by one end of its
/// piece, which resists up to the step in slope there, or without limit at a hard bound. A root that nothing pulls
/// may float.
/// </para>
/// <para>
/// Pulls always lie within what their ties resist, so <see cref="Cost"/> is always a lower bound. It is the optimum
/// when no arc and no end of a piece is violated. Removing an arc takes primal pivots, and adding one dual pivots.
/// A pivot costs the depth of two nodes plus the size of one subtree. Bland's rule takes over when pivots stall.
/// </para>
/// <para>
/// No flow exceeds the sum of all rates, and no time lies more than a few horizons out, so
/// <see cref="Magnitudes.MaxCostUnits"/> rules out overflow. One thread at a time may use a network.
/// </para>
/// </summary>
internal sealed partial class TimingNetwork
{
    public const long NoLimit = long.MaxValue;

    private const int Ground = -1;
    private const long Unbounded = 1L << 61;

    // A root's tie. As in a link's id, an odd number holds the node from the left.
    private const int AtLow = -1;
    private const int AtHigh = -2;
    private const int Floating = -4;

    private readonly TimedEvent[] events;
    private readonly UncheckedArray<Node> nodes;
    private readonly UncheckedArray<Piece> pieces;
    private readonly ArcSet arcs;
    private readonly Node[] unconstrained;
    private readonly long unconstrainedCost;

    // Scratch: the subtree being moved, and the visit in which each node was last seen.
    private readonly UncheckedArray<int> subtree;
    private readonly UncheckedArray<long> seenIn;
    private long visit;

    // The trail holds each node as it was before its first change in the current epoch.
    private UncheckedArray<(int Index, Node Node)> trail;
    private int trailCount;
    private int epoch;

    /// <param name="events">By node.</param>
    /// <param name="mostPieces">By node: how many pieces a cost given to <see cref="Redefine"/> may have.</param>
    public TimingNetwork(TimedEvent[] events, Func<int, int>? mostPieces = null)
    {
        this.events = events;
        nodes = new(events.Length);
        arcs = new(events.Length);
        subtree = new(events.Length + 1);
        seenIn = new(events.Length);
        trail = new(events.Length + 1);
        sparePieces = new int[events.Length + 1];
        sparePieces[0] = events.Sum(timed => timed.Cost.Slopes.Length);
        for (int v = 0; v < events.Length; v++)
            sparePieces[v + 1] = sparePieces[v] + (mostPieces?.Invoke(v) ?? 0);
        pieces = new(sparePieces[^1]);
        for (int v = 0, first = 0; v < events.Length; first += events[v++].Cost.Slopes.Length)
        {
            Debug.Assert(events[v].Earliest <= events[v].Latest);
            Rest(ref nodes[v], first + Cut(events[v], pieces.Span[first..]));
            unconstrainedCost += events[v].Cost.At(nodes[v].Time);
        }

        unconstrained = nodes.Span.ToArray();
        Clear();
    }

    /// <summary>The optimum after a successful <see cref="Settle"/>; otherwise a lower bound on it.</summary>
    public long Cost { get; private set; }

    /// <summary>Nodes visited so far: a repeatable measure of time.</summary>
    public long Work { get; private set; }

    /// <summary>How many pivots in a row may gain nothing before Bland's rule takes over.</summary>
    public int Patience { get; init; } = 1000;

    public int NodeCount => events.Length;

    public long Time(int node) => nodes[node].Time;

    /// <summary>What one tick less of the arc's length would save, at the margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Flow(int arc)
    {
        ref readonly Arc ends = ref arcs[arc];
        ref Node head = ref nodes[ends.Head];
        ref Node tail = ref nodes[ends.Tail];
        return (head.Tie == (2 * arc) + 1 ? head.Pull : 0) - (tail.Tie == 2 * arc ? tail.Pull : 0);
    }

    /// <summary>The flow on the arcs from one node to another.</summary>
    public long FlowBetween(int tail, int head) =>
        (nodes[head].Parent == tail && nodes[head].Pull > 0 ? nodes[head].Pull : 0)
        - (nodes[tail].Parent == head && nodes[tail].Pull < 0 ? nodes[tail].Pull : 0);

    /// <summary>What a tick less of the node's earliest time would save, at the margin.</summary>
    public long ReleaseFlow(int node) =>
        nodes[node].Tie == AtLow && nodes[node].MaxPull == Unbounded ? nodes[node].Pull : 0;

    /// <summary>
    /// The arc that ties the node to its parent, if it carries flow; otherwise -1. Only such arcs support
    /// <see cref="Cost"/>.
    /// </summary>
    public int LoadedArc(int node) => nodes[node].Tie >= 0 && nodes[node].Pull != 0 ? nodes[node].Tie >> 1 : -1;

    /// <summary>Drops all arcs, redefinitions and checkpoints, which leaves each node at its cheapest time.</summary>
    public void Clear()
    {
        unconstrained.CopyTo(nodes.Span);
        arcs.Clear();
        Cost = unconstrainedCost;
        suspectCount = 0;
        Work += events.Length;
        Commit();
    }

    /// <summary>Marks a settled state to come back to. Checkpoints nest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Checkpoint Save()
    {
        Debug.Assert(suspectCount == 0, "Only a settled network can be saved.");
        NextEpoch();
        return new(trailCount, arcs.ChangeCount, pieceTrailCount, Cost);
    }

    /// <summary>Returns to a checkpoint, which stays usable, in time proportional to what changed since.</summary>
    public void Undo(in Checkpoint checkpoint)
    {
        for (int i = trailCount - 1; i >= checkpoint.Nodes; i--)
            nodes[trail[i].Index] = trail[i].Node;
        trailCount = checkpoint.Nodes;
        while (pieceTrailCount > checkpoint.Pieces)
        {
            pieces[pieceTrail[pieceTrailCount - 1].Index] = pieceTrail[pieceTrailCount - 1].Piece;
            pieceTrailCount--;
        }
        arcs.Rewind(checkpoint.Arcs);
        Cost = checkpoint.Cost;
        suspectCount = 0;
        NextEpoch();
    }

    /// <summary>Gives up all checkpoints, so that the trail does not grow.</summary>
    public void Commit()
    {
        trailCount = pieceTrailCount = 0;
        arcs.Commit();
        NextEpoch();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NextEpoch()
    {
        UncheckedArray<(int, Node)>.Reserve(ref trail, trailCount + events.Length + 1);
        if (++epoch == int.MaxValue)
            RestartEpochs();
    }

    private void RestartEpochs()
    {
        foreach (ref Node node in nodes.Span)
            node.SavedIn = 0;
        foreach (ref (int Index, Node Node) entry in trail.Span)
            entry.Node.SavedIn = 0;
        epoch = 1;
    }

    // The way to change a node. The copy is always written, and kept only if it is the first: a branch here
    // mispredicts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Node Edit(int v)
    {
        ref Node node = ref nodes[v];
        ref (int Index, Node Node) entry = ref trail[trailCount];
        entry.Index = v;
        entry.Node = node;
        trailCount += node.SavedIn != epoch ? 1 : 0;
        node.SavedIn = epoch;
        return ref node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnterPiece(ref Node node, int piece)
    {
        node.Piece = piece;
        node.Low = pieces[piece].Low;
        node.High = pieces[piece].High;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tie(ref Node node, int parent, int tie, long pull)
    {
        node.Parent = parent;
        node.Tie = tie;
        node.Pull = pull;
        if (tie >= 0)
        {
            node.MaxPull = (tie & 1) * Unbounded;
            node.MinPull = node.MaxPull - Unbounded;
        }
        else
        {
            node.MaxPull = tie == AtLow ? pieces[node.Piece].StepBelow : 0;
            node.MinPull = tie == AtHigh ? -pieces[node.Piece].StepAbove : 0;
        }
    }

    public readonly record struct Checkpoint(int Nodes, int Arcs, int Pieces, long Cost);

    private readonly record struct Piece(long Low, long High, long Slope, long StepBelow, long StepAbove);

    // One cache line.
    private struct Node
    {
        public long Time;

        // The ends of its piece.
        public long Low;
        public long High;

        // Its pull, and what its tie resists.
        public long Pull;
        public long MinPull;
        public long MaxPull;

        public int Parent;

        // Its link to the parent, or for a root AtLow, AtHigh or Floating.
        public int Tie;
        public int Piece;
        public int SavedIn;
    }
}
