using System.Diagnostics;

namespace Punctual.Timing;

// Starting from given times. One pass makes a forest of their tight arcs, and props up each tree that nothing else
// would hold. The props then go as removed arcs do, so the work lies only where the times are not yet the best.
internal sealed partial class TimingNetwork
{
    private const int Propped = -3;

    /// <summary>
    /// Takes a new network from valid times to the optimum. If <paramref name="spend"/> ends that early, the times are
    /// still valid and cost no more, but the network is of no further use.
    /// </summary>
    /// <param name="times">By node.</param>
    /// <param name="constraints">The arcs.</param>
    /// <param name="order">All nodes. A node hangs only on those before it.</param>
    /// <param name="spend">Is told of work done, and returns whether to go on.</param>
    public void Adopt(long[] times, IEnumerable<Arc> constraints, int[] order, Func<long, bool> spend)
    {
        Cost = 0;
        for (int v = 0, first = 0; v < events.Length; first += events[v++].Cost.Slopes.Length)
        {
            Debug.Assert(times[v] >= events[v].Earliest && times[v] <= events[v].Latest);
            int piece = first;
            while (times[v] >= pieces[piece].High && pieces[piece].StepAbove != Unbounded)
                piece++;
            EnterPiece(ref nodes[v], piece);
            nodes[v].Time = times[v];
            nodes[v].Pull = pieces[piece].Slope;
            Cost += events[v].Cost.At(times[v]);
        }

        foreach (Arc arc in constraints)
        {
            AddArc(arc.Tail, arc.Head, arc.Length);
            arcs.Commit();
        }

        Debug.Assert(suspectCount == 0);
        bool[] isHung = new bool[events.Length];
        for (int i = order.Length - 1; i >= 0; i--)
            Hang(order[i], isHung);
        long told = Work - (10L * events.Length);
        foreach (int v in order)
        {
            for (int stalled = 0; nodes[v].Tie == Propped; Commit())
            {
                if (!spend(Work - told))
                    return;
                told = Work;
                if (nodes[v].Pull == 0)
                    Tie(ref nodes[v], Ground, Floating, 0);
                else
                    stalled = GiveWay(v, earlier: nodes[v].Pull > 0, stalled);
            }
        }
    }

    // The node's pull already includes its children's.
    private void Hang(int v, bool[] isHung)
    {
        isHung[v] = true;
        ref Node node = ref nodes[v];
        if (node.Time == node.Low && node.Pull > pieces[node.Piece].StepBelow)
        {
            node.Pull -= pieces[node.Piece].StepBelow;
            EnterPiece(ref node, node.Piece - 1);
        }

        if (node.Pull == 0 || node.Time == (node.Pull > 0 ? node.Low : node.High))
        {
            Tie(
                ref node,
                Ground,
                node.Pull == 0 ? Floating
                    : node.Pull > 0 ? AtLow
                    : AtHigh,
                node.Pull
            );
            return;
        }

        ArcSet.Adjacency adjacency = arcs.Adjacencies[v];
        for (int k = adjacency.Start; k < adjacency.Start + adjacency.Count && node.Pull > 0; k++)
        {
            ref Link link = ref arcs.Links[k];
            if ((link.Id & 1) == 0 || isHung[link.Other] || link.Violation(node.Time, nodes[link.Other].Time) != 0)
                continue;
            Tie(ref node, link.Other, link.Id, node.Pull);
            nodes[link.Other].Pull += node.Pull;
            return;
        }

        node.Parent = Ground;
        node.Tie = Propped;
        node.MinPull = node.Pull > 0 ? 0 : -Unbounded;
        node.MaxPull = node.Pull > 0 ? Unbounded : 0;
    }
}
