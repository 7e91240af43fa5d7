using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Timing;

// Adding arcs: the dual simplex. Each pivot makes one violated constraint tight and raises the cost.
internal sealed partial class TimingNetwork
{
    private const long LongSettle = 1_000_000;

    // Every violated constraint is listed, with some that no longer are: an arc by its id, a node's piece by ~node.
    private UncheckedArray<int> suspects = new(16);
    private int suspectCount;

    /// <summary>Makes a <see cref="Settle"/> that has run for many milliseconds give up.</summary>
    public CancellationToken Halted { get; set; }

    /// <summary>
    /// Adds an arc and returns its id. Unless it already holds, call <see cref="Settle"/> before anything but adding
    /// more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddArc(int tail, int head, long length)
    {
        int arc = arcs.Add(new(tail, head, length));
        if (nodes[tail].Time + length > nodes[head].Time)
        {
            UncheckedArray<int>.Reserve(ref suspects, suspectCount + 1);
            suspects[suspectCount++] = arc;
        }

        return arc;
    }

    /// <summary>
    /// Restores the optimum. Returns false as soon as it is known to lie above <paramref name="limit"/>, or not to
    /// exist because of a cycle or a hard bound. The caller must then <see cref="Undo"/> or <see cref="Clear"/>.
    /// After a refusal <see cref="Cost"/> is still a lower bound, or <see cref="NoLimit"/> when there is no timing.
    /// </summary>
    public bool Settle(long limit = NoLimit)
    {
        long longAfter = Work + LongSettle;
        int stalled = 0;
        while (suspectCount > 0)
        {
            if (Work > longAfter && Halted.IsCancellationRequested)
                return false;

            bool bland = stalled >= Patience;
            long violation = FindViolated(bland, out int constraint);
            if (violation == 0)
                break;

            Entering entering =
                constraint >= 0
                    ? EnteringArc(constraint)
                    : EnteringBound(~constraint, nodes[~constraint].Time < nodes[~constraint].Low);
            Cycle cycle = FindCycle(entering, bland);
            if (cycle.Flow >= Unbounded / 2)
            {
                Cost = NoLimit;
                return false;
            }

            Cost += cycle.Flow * violation;
            if (Cost > limit)
                return false;

            stalled = cycle.Flow == 0 ? stalled + 1 : 0;
            Pivot(entering, cycle, violation);
        }

        return Cost <= limit;
    }

    // Picks the most violated constraint, or under Bland's rule the lowest numbered, and drops those that hold.
    private long FindViolated(bool bland, out int constraint)
    {
        // Moving a subtree lists its violated constraints again, even those already listed.
        if (suspectCount > arcs.IdLimit + events.Length)
            DropRepeatedSuspects();

        long worst = 0;
        int chosen = int.MaxValue;
        int kept = 0;
        for (int i = 0; i < suspectCount; i++)
        {
            int suspect = suspects[i];
            long violation = Violation(suspect);
            suspects[kept] = suspect;
            kept += violation > 0 ? 1 : 0;
            if (bland ? violation > 0 && suspect < chosen : violation > worst)
            {
                worst = violation;
                chosen = suspect;
            }
        }

        Work += suspectCount;
        suspectCount = kept;
        constraint = chosen;
        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Violation(int constraint)
    {
        if (constraint < 0)
        {
            ref Node node = ref nodes[~constraint];
            return Math.Max(node.Low - node.Time, node.Time - node.High);
        }

        ref readonly Arc arc = ref arcs[constraint];
        return nodes[arc.Tail].Time + arc.Length - nodes[arc.Head].Time;
    }

    private void DropRepeatedSuspects()
    {
        suspects.Span[..suspectCount].Sort();
        int kept = 1;
        for (int i = 1; i < suspectCount; i++)
        {
            if (suspects[i] != suspects[kept - 1])
                suspects[kept++] = suspects[i];
        }

        suspectCount = kept;
    }

    // Moves a subtree and lists what that may violate. Both lists are written always and kept on a condition,
    // because branches on these conditions mispredict.
    private void Shift(int top, long distance)
    {
        UncheckedArray<int>.Reserve(ref this.suspects, suspectCount + (2 * arcs.IdLimit) + events.Length + 1);
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<int> subtree = this.subtree;
        UncheckedArray<int> suspects = this.suspects;
        UncheckedArray<Link> links = arcs.Links;
        int size = 1;
        int listed = suspectCount;
        subtree[0] = top;
        for (int i = 0; i < size; i++)
        {
            int v = subtree[i];
            ref Node node = ref Edit(v);
            long time = node.Time += distance;
            suspects[listed] = ~v;
            listed += (time < node.Low) | (time > node.High) ? 1 : 0;

            ArcSet.Adjacency adjacency = arcs.Adjacencies[v];
            for (int k = adjacency.Start, end = k + adjacency.Count; k < end; k++)
            {
                ref Link link = ref links[k];
                ref Node other = ref nodes[link.Other];
                int child = other.Tie == (link.Id ^ 1) ? 1 : 0;
                subtree[size] = link.Other;
                size += child;
                suspects[listed] = link.Arc;
                listed += (link.Violation(time, other.Time) > 0 ? 1 : 0) & ~child;
            }
        }

        suspectCount = listed;
        Work += 2 * size;
    }
}
