using System.Diagnostics;
using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Timing;

// Removing arcs: the primal simplex. The subtree that the arc held slides the way it pulls until something else holds
// it.
internal sealed partial class TimingNetwork
{
    /// <summary>Removes an arc from a settled network, and leaves it settled. The cost can only fall.</summary>
    public void RemoveArc(int arc)
    {
        Debug.Assert(suspectCount == 0, "Arcs can be removed only from a settled network.");
        (int tail, int head, _) = arcs[arc];
        arcs.Remove(arc);

        // The arc stays in the forest, known only to the node that it ties, until its flow has gone elsewhere.
        int stalled = 0;
        while (true)
        {
            bool held = nodes[head].Tie == (2 * arc) + 1;
            if (!held && nodes[tail].Tie != 2 * arc)
                return;

            int top = held ? head : tail;
            if (nodes[top].Pull == 0)
            {
                Tie(ref Edit(top), Ground, Floating, 0);
                return;
            }

            stalled = GiveWay(top, earlier: held, stalled);
        }
    }

    // One primal pivot. Takes and returns how many in a row have gained nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GiveWay(int top, bool earlier, int stalled)
    {
        bool bland = stalled >= Patience;
        int size = ListSubtree(top);
        long distance = FindBlocker(size, earlier, bland, out Entering blocker);
        Slide(size, earlier ? -distance : distance);
        Pivot(blocker, FindCycle(blocker, bland), violation: 0);
        return distance == 0 ? stalled + 1 : 0;
    }

    // Children are found through a node's own links, so the forest needs no child lists.
    private int ListSubtree(int top)
    {
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<int> subtree = this.subtree;
        UncheckedArray<Link> links = arcs.Links;
        long now = ++visit;
        int size = 1;
        subtree[0] = top;
        for (int i = 0; i < size; i++)
        {
            int v = subtree[i];
            seenIn[v] = now;
            ArcSet.Adjacency adjacency = arcs.Adjacencies[v];
            for (int k = adjacency.Start, end = k + adjacency.Count; k < end; k++)
            {
                subtree[size] = links[k].Other;
                size += nodes[links[k].Other].Tie == (links[k].Id ^ 1) ? 1 : 0;
            }
        }

        Work += 3 * size;
        return size;
    }

    // How far the listed subtree can slide, and the arc or end of a piece that stops it.
    private long FindBlocker(int size, bool earlier, bool bland, out Entering blocker)
    {
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<long> seenIn = this.seenIn;
        UncheckedArray<Link> links = arcs.Links;
        long nearest = long.MaxValue;
        long now = visit;
        int constraint = 0;
        int side = earlier ? 1 : 0;
        for (int i = 0; i < size && (nearest > 0 || bland); i++)
        {
            int v = subtree[i];
            ref Node node = ref nodes[v];
            long room = earlier ? node.Time - node.Low : node.High - node.Time;
            if (room <= nearest && (room < nearest || (bland && ~v < constraint)))
            {
                nearest = room;
                constraint = ~v;
            }

            ArcSet.Adjacency adjacency = arcs.Adjacencies[v];
            for (int k = adjacency.Start, end = k + adjacency.Count; k < end; k++)
            {
                // A link on the other side, or within the subtree, gets more room than any that blocks.
                ref Link link = ref links[k];
                long harmless = ((link.Id ^ side) & 1) | (seenIn[link.Other] == now ? 1 : 0);
                room = (harmless * Unbounded) - link.Violation(node.Time, nodes[link.Other].Time);
                if (room <= nearest && (room < nearest || (bland && link.Arc < constraint)))
                {
                    nearest = room;
                    constraint = link.Arc;
                }
            }
        }

        blocker = constraint >= 0 ? EnteringArc(constraint) : EnteringBound(~constraint, earlier);
        return nearest;
    }

    private void Slide(int size, long distance)
    {
        if (distance == 0)
            return;
        Cost += distance * nodes[subtree[0]].Pull;
        for (int i = 0; i < size; i++)
            Edit(subtree[i]).Time += distance;
    }
}
