using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Punctual.Collections;
using Punctual.Moves;
using static Punctual.Exact.Literal;

namespace Punctual.Exact;

/// <summary>
/// Pushes bounds along routes and decided orders, and decides an order when the opposite one no longer fits.
/// Each view has two bit masks over the operations of its machine: those that it pushes, and those whose order with
/// it is open. One vector comparison then serves sixteen of them.
/// </summary>
internal sealed class DisjunctivePropagator
{
    private readonly Variables variables;
    private readonly Trail trail;
    private readonly UncheckedArray<Row> rows;
    private readonly UncheckedArray<int> durations;
    private readonly UncheckedArray<(int View, int Length)> fixedArcs;

    // By row and block; and by row and lane, the view of the order under which the row pushes the lane.
    private readonly UncheckedArray<ushort> pushes;
    private readonly UncheckedArray<ushort> open;
    private readonly UncheckedArray<int> orders;

    // By view of an order, from TimeViews on: the views of the operation that goes first, and of the other.
    private readonly UncheckedArray<(int Before, int After)> ends;

    public DisjunctivePropagator(Variables variables, Trail trail)
    {
        this.variables = variables;
        this.trail = trail;
        rows = new(variables.TimeViews);
        durations = new(variables.TimeViews);
        ends = new(variables.ViewCount - variables.TimeViews);
        fixedArcs = new(LayOutFixedArcs());
        int blocks = LayOutMachines();
        pushes = new(blocks);
        open = new(blocks);
        orders = new(blocks * Lanes);
        for (int pair = 0; pair < variables.Pairs.Length; pair++)
        {
            (int a, int b) = variables.Pairs[pair];
            Describe(variables.ViewOfPair(pair), variables.View[a], variables.View[b]);
            Describe(variables.ViewOfPair(pair) ^ Lanes, variables.View[b], variables.View[a]);
        }
    }

    /// <summary>The view of the order that puts operation <paramref name="a"/> before <paramref name="b"/>.</summary>
    public int Order(int a, int b) => orders[Lane(variables.View[a], variables.View[b])];

    /// <summary>
    /// Whether the search has put <paramref name="a"/> before <paramref name="b"/>, or was given it so.
    /// </summary>
    public bool Pushes(int a, int b) =>
        Lane(variables.View[a], variables.View[b]) is var lane && (pushes[lane / Lanes] >> (lane % Lanes) & 1) != 0;

    public bool IsOpen(int a, int b) =>
        Lane(variables.View[a], variables.View[b]) is var lane && (open[lane / Lanes] >> (lane % Lanes) & 1) != 0;

    /// <summary>Leaves no order open, and none decided.</summary>
    public void Clear()
    {
        pushes.Span.Clear();
        open.Span.Clear();
    }

    /// <summary>Puts one operation before another for good, with no variable.</summary>
    public void Fix(int a, int b) => Mark(variables.View[a], variables.View[b], decided: true);

    /// <summary>Opens an order, or opens it again when its decision is taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(int order) =>
        Mark(ends[order - variables.TimeViews].Before, ends[order - variables.TimeViews].After, decided: false);

    /// <summary>Takes in a decided order. Returns false on a conflict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Decide(int order)
    {
        (int before, int after) = ends[order - variables.TimeViews];
        Mark(before, after, decided: true);
        return Push(before, after, durations[after], Holds(order))
            && Push(after ^ Lanes, before ^ Lanes, durations[after], Holds(order));
    }

    /// <summary>Takes in a time's new bound. Returns false on a conflict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate(int view)
    {
        UncheckedArray<int> bounds = trail.Bounds;
        Row row = rows[view];
        for (int k = row.FirstArc; k < row.ArcEnd; k++)
        {
            if (!Push(view, fixedArcs[k].View, fixedArcs[k].Length, Always))
                return false;
        }

        bool negative = IsNegative(view);
        for (int block = row.FirstBlock, mates = row.FirstMate; block < row.BlockEnd; block++, mates += 2 * Lanes)
        {
            Vector512<int> reach =
                Vector512.Create(bounds[view])
                + (negative ? Vector512.Create(durations[view]) : Vector512.LoadUnsafe(ref durations[mates]));
            uint pushed =
                pushes[block]
                & (uint)
                    Vector512.GreaterThan(reach, Vector512.LoadUnsafe(ref bounds[mates])).ExtractMostSignificantBits();
            uint barred =
                open[block]
                & (uint)
                    Vector512
                        .GreaterThan(reach, -Vector512.LoadUnsafe(ref bounds[mates ^ Lanes]))
                        .ExtractMostSignificantBits();
            while (pushed != 0)
            {
                int lane = BitOperations.TrailingZeroCount(pushed);
                Literal order = Holds(orders[(block * Lanes) + lane]);
                if (
                    !Push(
                        view,
                        mates + lane,
                        durations[negative ? view : mates + lane],
                        trail.IsTrue(order) ? order : Always
                    )
                )
                {
                    return false;
                }

                pushed &= pushed - 1;
            }

            while (barred != 0)
            {
                int lane = BitOperations.TrailingZeroCount(barred);
                int limit = (mates ^ Lanes) + lane;
                Literal far = new(view, 1 - bounds[limit] - durations[negative ? view : mates + lane]);
                if (
                    !trail.Raise(
                        Holds(orders[(block * Lanes) + lane] ^ Lanes),
                        Cause.Pair,
                        far,
                        new(limit, bounds[limit])
                    )
                )
                {
                    return false;
                }

                barred &= barred - 1;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Push(int from, int to, int length, Literal order) =>
        trail.Raise(new(to, trail.Bounds[from] + length), Cause.Arc, new(from, -length), order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Lane(int view, int mate) =>
        (rows[view].FirstBlock * Lanes) + ((mate - rows[view].FirstMate) >> 1 & -Lanes) + (mate & (Lanes - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int before, int after, bool decided)
    {
        // A negative view's blocks follow those of its variable.
        int forward = Lane(before, after);
        int backward = Lane(after, before);
        int blocks = rows[before].BlockEnd - rows[before].FirstBlock;
        int f = forward >> 4;
        int b = backward >> 4;
        int forwardBit = 1 << (forward & (Lanes - 1));
        int backwardBit = 1 << (backward & (Lanes - 1));
        Set(ref pushes[f], forwardBit, decided);
        Set(ref pushes[b + blocks], backwardBit, decided);
        Set(ref open[f], forwardBit, !decided);
        Set(ref open[f + blocks], forwardBit, !decided);
        Set(ref open[b], backwardBit, !decided);
        Set(ref open[b + blocks], backwardBit, !decided);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Set(ref ushort mask, int bit, bool on) => mask = (ushort)(on ? mask | bit : mask & ~bit);
    }

    private void Describe(int order, int before, int after)
    {
        ends[order - variables.TimeViews] = (before, after);
        orders[Lane(before, after)] = orders[Lane(after ^ Lanes, before ^ Lanes)] = order;
    }

    private int LayOutMachines()
    {
        int blocks = 0;
        foreach (int[] machineOrder in variables.Shop.OnMachine)
        {
            foreach (int v in machineOrder)
            {
                foreach (int side in (ReadOnlySpan<int>)[0, Lanes])
                {
                    ref Row row = ref rows[variables.View[v] + side];
                    row.FirstMate = variables.View[machineOrder[0]] + side;
                    row.FirstBlock = blocks;
                    row.BlockEnd = blocks += (machineOrder.Length + Lanes - 1) / Lanes;
                    durations[variables.View[v] + side] = (int)variables.Shop.Duration[v];
                }
            }
        }

        return blocks;
    }

    private (int, int)[] LayOutFixedArcs()
    {
        var byView = ShopNetwork
            .FixedArcs(variables.Shop)
            .Select(arc =>
                (
                    Tail: variables.View[arc.Tail],
                    Head: variables.View[arc.Head],
                    Length: variables.Value(arc.Head, variables.Origin[arc.Tail] + arc.Length)
                )
            )
            .SelectMany(arc =>
                ((int From, int To, int Length)[])
                    [(arc.Tail, arc.Head, arc.Length), (arc.Head ^ Lanes, arc.Tail ^ Lanes, arc.Length)]
            )
            .ToLookup(arc => arc.From, arc => (arc.To, arc.Length));
        var arcs = new List<(int, int)>();
        for (int view = 0; view < variables.TimeViews; view++)
        {
            rows[view].FirstArc = arcs.Count;
            arcs.AddRange(byView[view]);
            rows[view].ArcEnd = arcs.Count;
        }

        return [.. arcs];
    }

    // FirstMate is the view, of the same sign, of the machine's first operation.
    private record struct Row(int FirstArc, int ArcEnd, int FirstBlock, int BlockEnd, int FirstMate);
}
