using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

// Giving a node other bounds and another cost. Its pieces then lie in a place of their own, whose changes go on a
// trail.
internal sealed partial class TimingNetwork
{
    // By node, and one more: where that place starts.
    private readonly int[] sparePieces;
    private UncheckedArray<(int Index, Piece Piece)> pieceTrail = new(16);
    private int pieceTrailCount;
    private UncheckedArray<Arc> detached = new(16);

    /// <summary>
    /// Redefines a node of a settled network. Its arcs keep their ids. Unless it has none, call <see cref="Settle"/>
    /// next.
    /// </summary>
    /// <param name="v">The node.</param>
    /// <param name="old">The cost that it has now.</param>
    /// <param name="timed">Its new bounds and cost.</param>
    public void Redefine(int v, ConvexCost old, in TimedEvent timed)
    {
        int count = arcs.Adjacencies[v].Count;
        UncheckedArray<Arc>.Reserve(ref detached, count);
        for (int i = 0; i < count; i++)
        {
            int id = arcs.Links[arcs.Adjacencies[v].Start].Arc;
            detached[i] = arcs[id];
            RemoveArc(id);
        }

        int first = sparePieces[v];
        int room = sparePieces[v + 1] - sparePieces[v];
        UncheckedArray<(int, Piece)>.Reserve(ref pieceTrail, pieceTrailCount + room);
        for (int i = first; i < first + room; i++)
            pieceTrail[pieceTrailCount++] = (i, pieces[i]);
        ref Node node = ref Edit(v);
        Cost -= old.At(node.Time);
        Rest(ref node, first + Cut(timed, pieces.Span.Slice(first, room)));
        Cost += timed.Cost.At(node.Time);
        Work += 4;

        // The last id to be freed is the first to be given out.
        while (count-- > 0)
            AddArc(detached[count].Tail, detached[count].Head, detached[count].Length);
    }

    // Lists an event's pieces between its bounds, and returns the one at whose end it is cheapest.
    private static int Cut(in TimedEvent timed, Span<Piece> pieces)
    {
        (long low, long latest, ConvexCost cost) = timed;
        long below = Unbounded;
        int count = 0;
        int cheapest = 0;
        foreach (long breakpoint in cost.Breakpoints)
        {
            if (breakpoint <= low || breakpoint >= latest)
                continue;
            long slope = cost.SlopeAfter(low);
            long above = cost.SlopeAfter(breakpoint) - slope;
            pieces[count++] = new(low, breakpoint, slope, below, above);
            low = breakpoint;
            below = above;
            cheapest = slope < 0 ? count : cheapest;
        }

        pieces[count] = new(low, latest, cost.SlopeAfter(low), below, Unbounded);
        return cheapest;
    }

    // Puts a node without arcs at the cheaper end of a piece.
    private void Rest(ref Node node, int piece)
    {
        EnterPiece(ref node, piece);
        long slope = pieces[piece].Slope;
        node.Time = slope >= 0 ? node.Low : node.High;
        Tie(ref node, Ground, slope >= 0 ? AtLow : AtHigh, slope);
    }
}
