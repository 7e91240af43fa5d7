using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// The moves within critical blocks. The numbered ones are as in Vaessens, Aarts and Lenstra, section 5.
/// </summary>
internal enum BlockNeighbourhood
{
    /// <summary>
    /// An operation to either end of its block, or one from an end to any place within: the N7 of Zhang and others
    /// (2007).
    /// </summary>
    Insertions,

    /// <summary>Swaps of neighbours.</summary>
    N1,

    /// <summary>Swaps at the ends of a block.</summary>
    N1a,

    /// <summary>And not at the very start or end of the schedule.</summary>
    N1b,

    /// <summary>Any order of three that reverses two neighbours.</summary>
    N2,

    /// <summary>The same at the ends of a block.</summary>
    N2a,

    /// <summary>An operation as far towards an end of its block as it can go.</summary>
    N3,

    N2aAndN3,

    /// <summary>A swap at an end, with the swaps on other machines that make room for it.</summary>
    N5,

    /// <summary>The same, looking only one step back along the route.</summary>
    N5a,
}

/// <summary>What follows a move's first shift.</summary>
internal enum Sequel : byte
{
    None,

    /// <summary>The two operations that were passed swap too.</summary>
    Mirror,

    /// <summary>Neighbours along both routes swap with theirs.</summary>
    MakeRoom,
}

internal readonly record struct BlockMove(Shift Shift, Sequel Sequel = Sequel.None);

/// <summary>
/// Lists, prices and makes the moves of one neighbourhood on longest-path orders. As a <see cref="Move"/>, it tries one
/// of them at random.
/// </summary>
internal sealed class BlockMoves(
    PathOrders orders,
    BlockNeighbourhood neighbourhood,
    Rng random,
    LatenessTails? tails = null
) : Move
{
    private readonly CriticalBlocks critical = new(orders, random);
    private readonly Shift[] shifts = new Shift[PathOrders.MostShifts];
    private UncheckedArray<BlockMove> moves = new(64);
    private bool isListed;

    /// <summary>Whether <see cref="Estimate"/> takes time in the length of a move, and not of the shop.</summary>
    public bool Estimates => orders.HasTails || tails is not null;

    public int Count { get; private set; }

    public BlockMove this[int index] => moves[index];

    public override void Reset() => isListed = false;

    public override bool Try(long limit) => Draw(out BlockMove move) && Try(move, limit);

    public override long SampleRise() =>
        Draw(out BlockMove move) && Price(move) is var cost and < TimingNetwork.NoLimit ? cost - orders.Cost : 0;

    /// <summary>A random move from the orders as they are now. Returns false if there is none.</summary>
    public bool Draw(out BlockMove move)
    {
        if (!isListed)
            List();
        move = moves[random.Below(Count)];
        return Count > 0;
    }

    /// <summary>
    /// Lists the moves from the orders as they are now. With tails for a sum, they come from one critical path unless
    /// all are asked for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void List(bool allPaths = false)
    {
        orders.Charge(critical.Find(onePath: tails is not null && !allPaths) + (tails?.Update() ?? 0));
        Count = 0;
        isListed = true;
        foreach (Block block in critical.Blocks)
        {
            ReadOnlySpan<int> run = critical.Operations.Slice(block.Start, block.Length);
            UncheckedArray<BlockMove>.Reserve(ref moves, Count + (8 * run.Length));
            if (neighbourhood == BlockNeighbourhood.Insertions)
                ListInsertions(run, block);
            if (neighbourhood is BlockNeighbourhood.N3 or BlockNeighbourhood.N2aAndN3)
                ListFarthest(run);
            if (neighbourhood is not (BlockNeighbourhood.Insertions or BlockNeighbourhood.N3))
                ListSwaps(run, block);
        }

        orders.Charge(Count * (tails?.WorkPerEstimate ?? 1));
    }

    /// <summary>About what the cost would be: an estimate where there are tails, and otherwise exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Estimate(BlockMove move) =>
        move.Sequel != Sequel.None ? Price(move)
        : orders.HasTails ? orders.Estimate(move.Shift)
        : tails?.Estimate(move.Shift) ?? Price(move);

    /// <summary>The exact cost, or <see cref="TimingNetwork.NoLimit"/> for a cycle.</summary>
    public long Price(BlockMove move)
    {
        orders.Try(Expand(move), long.MinValue);
        return orders.TriedCost;
    }

    /// <summary>
    /// Makes the move if the cost is then at most <paramref name="limit"/>. Most that fail are seen to from the
    /// estimate or the flows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(BlockMove move, long limit)
    {
        orders.Charge(3);
        bool isHopeless =
            move.Sequel == Sequel.None
            && (
                orders.HasTails
                    ? orders.Estimate(move.Shift) > limit
                    : critical.LeastRise(move.Shift) > limit - orders.Cost
            );
        bool isMade = !isHopeless && orders.Try(Expand(move), limit);
        isListed &= !isMade;
        return isMade;
    }

    /// <summary>Makes the move unless it would make a cycle.</summary>
    public bool Make(BlockMove move)
    {
        isListed = false;
        return orders.Try(Expand(move), TimingNetwork.NoLimit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListInsertions(ReadOnlySpan<int> run, Block block)
    {
        // Changing the start of the schedule's first block gains nothing unless its end changes too; and likewise for
        // the last.
        int last = run.Length - 1;
        for (int i = Math.Max(1, block.Shared); i < (block.Opens ? 0 : Math.Min(last, Tuning.Moves.LongestShift)); i++)
            AddBothWays(run, 0, i);
        for (int i = Math.Max(0, last - Tuning.Moves.LongestShift); i < (block.Closes && !block.Opens ? 1 : last); i++)
            AddBothWays(run, i, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddBothWays(ReadOnlySpan<int> run, int i, int k)
    {
        Add(new(run[i], run[k], Forward: true));
        if (k > i + 1)
            Add(new(run[i], run[k], Forward: false));
    }

    private void ListFarthest(ReadOnlySpan<int> run)
    {
        for (int i = 0; i < run.Length; i++)
        {
            int to = Math.Min(run.Length - 1, i + Tuning.Moves.LongestShift);
            int from = Math.Max(0, i - Tuning.Moves.LongestShift);
            while (to > i && !Add(new(run[i], run[to], Forward: true)))
                to--;
            while (from < i && !Add(new(run[from], run[i], Forward: false)))
                from++;
        }
    }

    private void ListSwaps(ReadOnlySpan<int> run, Block block)
    {
        bool anywhere = neighbourhood is BlockNeighbourhood.N1 or BlockNeighbourhood.N2;
        bool strict = neighbourhood == BlockNeighbourhood.N1b;
        for (int i = Math.Max(0, block.Shared - 1); i + 1 < run.Length; i++)
        {
            if (
                !anywhere
                && !(i == 0 && !(strict && block.Opens))
                && !(i + 2 == run.Length && !(strict && block.Closes))
            )
            {
                continue;
            }

            Shift swap = new(run[i], run[i + 1], Forward: true);
            if (
                !Add(
                    swap,
                    neighbourhood is BlockNeighbourhood.N5 or BlockNeighbourhood.N5a ? Sequel.MakeRoom : Sequel.None
                )
            )
            {
                continue;
            }

            if (neighbourhood is BlockNeighbourhood.N2 or BlockNeighbourhood.N2a or BlockNeighbourhood.N2aAndN3)
                ListTriples(run, i);
        }
    }

    private void ListTriples(ReadOnlySpan<int> run, int i)
    {
        if (i > 0 && Add(new(run[i - 1], run[i + 1], Forward: false)))
            Add(new(run[i - 1], run[i + 1], Forward: false), Sequel.Mirror);
        if (i + 2 < run.Length && Add(new(run[i], run[i + 2], Forward: true)))
            Add(new(run[i], run[i + 2], Forward: true), Sequel.Mirror);
    }

    // Without tails a forward shift is listed unchecked, and a cycle shows when it is tried.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(Shift shift, Sequel sequel = Sequel.None)
    {
        bool safe = shift.Forward && !orders.HasTails ? tails?.IsSafe(shift) ?? true : orders.IsSafe(shift);
        moves[Count] = new(shift, sequel);
        Count += safe ? 1 : 0;
        return safe;
    }

    private ReadOnlySpan<Shift> Expand(BlockMove move)
    {
        (int first, int last, bool forward) = shifts[0] = move.Shift;
        int count = 1;
        if (move.Sequel == Sequel.Mirror)
            shifts[count++] = forward ? new(orders.Next(first), last, true) : new(first, orders.Next(first), true);
        if (move.Sequel == Sequel.MakeRoom)
        {
            if (Delayed(last, orders.Start(first)) is var early && early != orders.None)
                shifts[count++] = new(orders.Previous(early), early, true);
            if (
                orders.JobNext(first) is var late
                && late != orders.None
                && orders.Start(late) < orders.End(last)
                && Touches(orders.Next(late))
            )
            {
                shifts[count++] = new(late, orders.Next(late), true);
            }
        }

        return shifts.AsSpan(0, count);
    }

    // The earlier operation of the job that keeps v from starting at that time, if its machine is what holds it.
    private int Delayed(int v, long start)
    {
        for (v = orders.JobPrevious(v); v != orders.None && orders.End(v) > start; v = orders.JobPrevious(v))
        {
            if (Touches(v))
                return v;
            if (neighbourhood == BlockNeighbourhood.N5a)
                break;
            start = orders.Start(v) - 1;
        }

        return orders.None;
    }

    private bool Touches(int v) => v != orders.None && orders.End(orders.Previous(v)) == orders.Start(v);
}
