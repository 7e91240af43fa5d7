using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Timing;

// The pivot that both simplex methods share. A constraint enters the forest and closes a cycle, through the ground
// if its ends are in different trees. Flow on it presses its tail earlier and its head later, so pulls rise on the
// way up from the tail and fall on the way up from the head. The first tie that can resist no more leaves.
internal sealed partial class TimingNetwork
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entering EnteringArc(int arc) => new(arcs[arc].Tail, arcs[arc].Head, 2 * arc, Unbounded);

    // The low end of a piece acts as an arc from the ground, and the high end as an arc to it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entering EnteringBound(int v, bool low) =>
        low
            ? new(Ground, v, AtHigh, pieces[nodes[v].Piece].StepBelow)
            : new(v, Ground, AtHigh, pieces[nodes[v].Piece].StepAbove);

    private Cycle FindCycle(in Entering entering, bool bland)
    {
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<long> seenIn = this.seenIn;
        long now = ++visit;
        long flow = entering.Capacity;
        int leaving = Ground;
        int steps = 4;
        if (entering.Head != Ground)
        {
            for (int v = entering.Tail; v != Ground; v = nodes[v].Parent, steps++)
                seenIn[v] = now;
        }

        int join = entering.Head;
        while (join != Ground && seenIn[join] != now)
        {
            long room = nodes[join].Pull - nodes[join].MinPull;
            if (room < flow)
            {
                flow = room;
                leaving = join;
            }
            join = nodes[join].Parent;
            steps++;
        }

        int aboveHead = leaving;
        for (int v = entering.Tail; v != join; v = nodes[v].Parent)
        {
            long room = nodes[v].MaxPull - nodes[v].Pull;
            if (room < flow)
            {
                flow = room;
                leaving = v;
            }
        }

        Work += steps;
        var cycle = new Cycle(flow, join, leaving, AboveHead: leaving == aboveHead);
        return bland ? WithLowestLeaving(entering, cycle) : cycle;
    }

    // Bland's rule: of the ties that are spent together, the lowest numbered leaves.
    private Cycle WithLowestLeaving(in Entering entering, Cycle cycle)
    {
        int lowest = int.MaxValue;
        foreach (bool aboveHead in (ReadOnlySpan<bool>)[true, false])
        {
            for (int v = aboveHead ? entering.Head : entering.Tail; v != cycle.Join; v = nodes[v].Parent)
            {
                ref Node node = ref nodes[v];
                int constraint = node.Tie >= 0 ? node.Tie >> 1 : ~v;
                if (
                    (aboveHead ? node.Pull - node.MinPull : node.MaxPull - node.Pull) == cycle.Flow
                    && constraint < lowest
                )
                {
                    lowest = constraint;
                    cycle = cycle with { Leaving = v, AboveHead = aboveHead };
                }
            }
        }

        return cycle;
    }

    private void Pivot(in Entering entering, in Cycle cycle, long violation)
    {
        if (cycle.Flow != 0)
        {
            for (int v = entering.Tail; v != cycle.Join; v = nodes[v].Parent)
                Edit(v).Pull += cycle.Flow;
            for (int v = entering.Head; v != cycle.Join; v = nodes[v].Parent)
                Edit(v).Pull -= cycle.Flow;
        }

        if (cycle.Leaving == Ground)
        {
            // The entering end of a piece gave way itself: the node goes on to the next piece, and the forest stays.
            ref Node node = ref Edit(Math.Max(entering.Tail, entering.Head));
            EnterPiece(ref node, node.Piece + (entering.Tail == Ground ? -1 : 1));
            return;
        }

        // A root that leaves under load has been pushed over its breakpoint.
        ref Node leaving = ref Edit(cycle.Leaving);
        if (leaving.Pull != 0)
            EnterPiece(ref leaving, leaving.Piece + (cycle.AboveHead ? 1 : -1));

        if (violation != 0)
            Shift(cycle.Leaving, cycle.AboveHead ? violation : -violation);

        if (cycle.AboveHead)
            Rehang(entering.Head, entering.Tail, entering.TailTie ^ 1, cycle.Flow, cycle.Leaving);
        else
            Rehang(entering.Tail, entering.Head, entering.TailTie, -cycle.Flow, cycle.Leaving);
    }

    // Hangs the cut-off subtree from its node v, by reversing the path from v up to its old top.
    private void Rehang(int v, int parent, int tie, long pull, int top)
    {
        while (true)
        {
            ref Node node = ref Edit(v);
            int above = node.Parent;
            int oldTie = node.Tie;
            long oldPull = node.Pull;
            Tie(ref node, parent, tie, pull);
            if (v == top)
                return;
            parent = v;
            v = above;
            tie = oldTie ^ 1;
            pull = -oldPull;
        }
    }

    // TailTie is the tie that the tail would get; the head's is TailTie ^ 1, as AtLow is AtHigh ^ 1.
    private readonly record struct Entering(int Tail, int Head, int TailTie, long Capacity);

    // Flow is how much the cycle takes, Join where its two paths meet, and Leaving the node whose tie is spent.
    private readonly record struct Cycle(long Flow, int Join, int Leaving, bool AboveHead);
}
