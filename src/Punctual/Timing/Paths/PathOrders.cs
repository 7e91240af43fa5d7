using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// Of a run on one machine: if forward, the first operation goes behind the last; if not, the last goes before the
/// first.
/// </summary>
internal readonly record struct Shift(int First, int Last, bool Forward);

/// <summary>
/// Machine orders and their timing where nothing gains by waiting, so that each end is a longest path. A topological
/// order is kept with them. A shift repairs it between the two operations, and then the ends are recomputed from there
/// on. When the cost is one max term, the tails are kept too, from there back. No move allocates.
/// </summary>
internal sealed partial class PathOrders : ICurrentSchedule
{
    public const int MostShifts = 3;

    // Each array has one more entry, for None.
    private readonly UncheckedArray<Node> nodes;
    private readonly UncheckedArray<long> ends;
    private readonly UncheckedArray<long> savedEnds;
    private readonly UncheckedArray<long> tails;
    private readonly UncheckedArray<int> order;
    private readonly UncheckedArray<byte> marks;
    private readonly UncheckedArray<int> staying;
    private readonly UncheckedArray<int> moving;
    private readonly Shift[] inverses = new Shift[MostShifts];
    private readonly int[] priced;
    private long visits;
    private int staleCount;
    private long[]? remembered;

    public PathOrders(Shop shop)
    {
        Shop = shop;
        None = shop.Count;
        HasRules = !shop.IsPlain || shop.HasDeadlines;
        HasTails = shop.IsMinMax && !HasRules;
        Costs = HasRules ? shop.Soft.Costs : shop.Cost;
        Modes = shop.FirstModes;
        hasLinks = shop.Has(ShopRules.Precedence);
        hasSetupCosts = Array.Exists(shop.Setups, table => table.HasCosts);
        placements = new(HasRules ? shop.Count : 0);
        int size = shop.Count + 1;
        nodes = new(size);
        ends = new(size);
        savedEnds = new(size);
        tails = new(size);
        order = new(size);
        marks = new(size);
        staying = new(size);
        moving = new(size);
        priced = [.. shop.Operations.Where(v => !Costs[v].IsFlat)];
        long[] ownTails = HasTails ? shop.MaxTerms[0].Tails(shop) : new long[shop.Count];
        for (int v = 0; v < shop.Count; v++)
        {
            nodes[v] = new()
            {
                JobPrevious = shop.JobPrevious[v] == Shop.None ? None : shop.JobPrevious[v],
                JobNext = shop.JobNext[v] == Shop.None ? None : shop.JobNext[v],
                Duration = shop.Duration[v],
                EarliestEnd = shop.EarliestEnd[v],
                OwnTail = ownTails[v],
            };
        }

        ends[None] = -1;
        tails[None] = MaxTerm.NoTail;
        SetModes(Modes);
    }

    public Shop Shop { get; }

    /// <summary>Stands for a missing neighbour. It ends before 0 and has no tail.</summary>
    public int None { get; }

    public bool HasTails { get; }

    /// <summary>By operation. They only guide where there are curves or deadlines.</summary>
    public ConvexCost[] Costs { get; }

    public long Cost { get; private set; }

    /// <summary>The cost that the last <see cref="Try"/> found, whether it kept the shifts or not.</summary>
    public long TriedCost { get; private set; }

    public ReadOnlySpan<long> Ends => ends.Span[..None];

    /// <summary>Every operation after all that it waits for.</summary>
    public ReadOnlySpan<int> Order => order.Span[..None];

    /// <summary>The operations whose own end has a price.</summary>
    public ReadOnlySpan<int> Priced => priced;

    public int Previous(int v) => nodes[v].Previous;

    public int Next(int v) => nodes[v].Next;

    public int JobPrevious(int v) => nodes[v].JobPrevious;

    public int JobNext(int v) => nodes[v].JobNext;

    public long Duration(int v) => nodes[v].Duration;

    public long End(int v) => ends[v];

    public long Start(int v) => ends[v] - nodes[v].Duration;

    /// <summary>How far the max term lies above the operation's start, at least.</summary>
    public long Tail(int v) => tails[v];

    /// <summary>Counts the work of a move.</summary>
    public void Charge(long work) => visits += work << 2;

    public long TakeWork()
    {
        long work = visits >> 2;
        visits &= 3;
        return work + 1;
    }

    /// <summary>
    /// The start of <see cref="Order"/>, with every operation whose tails may have changed since the last call.
    /// </summary>
    public ReadOnlySpan<int> TakeStale()
    {
        int count = staleCount;
        staleCount = 0;
        return Order[..count];
    }

    /// <summary>When an operation would end if its machine were free from this time on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndAfter(int v, long free) =>
        Later(Later(free, ends[nodes[v].JobPrevious]) + nodes[v].Duration, nodes[v].EarliestEnd);

    public void Load(ReadOnlySpan<int> sequence)
    {
        // The last operation on each machine so far.
        var last = new int[Shop.MachineCount];
        Array.Fill(last, None);
        for (int place = 0; place < sequence.Length; place++)
        {
            int v = order[place] = sequence[place];
            int machine = HasRules ? placements[v].Machine : Shop.Machine[v];
            nodes[v].Place = place;
            Link(v, machine == Shop.None ? None : last[machine], None);
            if (machine != Shop.None)
                last[machine] = v;
        }

        Retime();
    }

    public void Load(Solution solution)
    {
        SetModes(solution.Modes);
        Load(hasLinks ? solution.Draft.Order(Shop) : Sequence.ByKey(solution.Ends));
        visits += 30L * None;
    }

    public void CopyFrom(PathOrders other)
    {
        other.nodes.Span.CopyTo(nodes.Span);
        other.ends.Span.CopyTo(ends.Span);
        other.tails.Span.CopyTo(tails.Span);
        other.order.Span.CopyTo(order.Span);
        Cost = other.Cost;
        staleCount = None;
        visits += None / 2;
    }

    public Solution ToSolution() => new(Cost, Ends.ToArray(), Shop.FirstModes);

    public bool Load(Draft draft, Worker? worker)
    {
        Load(draft.Order(Shop));
        return worker?.Spend(8L * None) != false;
    }

    public void Commit() { }

    public void Remember() => Ends.CopyTo(remembered ??= new long[None]);

    public Solution Recall() => new Draft([.. remembered!], Shop.FirstModes).Priced(Shop);

    /// <summary>
    /// Makes the shifts if the cost is then at most <paramref name="limit"/>. If the first would make a cycle, none
    /// is made. A later one that would, or that the earlier ones have overtaken, is left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(ReadOnlySpan<Shift> shifts, long limit)
    {
        int low = None;
        int high = 0;
        int made = 0;
        TriedCost = TimingNetwork.NoLimit;
        foreach (Shift shift in shifts)
        {
            int from = nodes[shift.First].Place;
            int to = nodes[shift.Last].Place;
            inverses[made] = shift.Forward
                ? new(Next(shift.First), shift.First, false)
                : new(shift.Last, Previous(shift.Last), true);
            if (from < to && Reorder(shift))
            {
                low = Math.Min(low, from);
                high = Math.Max(high, to);
                made += 1;
            }
            else if (made == 0)
            {
                return false;
            }
        }

        staleCount = Math.Max(staleCount, high + 1);
        if (limit != TimingNetwork.NoLimit)
            ends.Span.CopyTo(savedEnds.Span);
        if ((TriedCost = HasRules ? UpdateEndsUnderRules(low) : UpdateEnds(low)) <= limit)
        {
            Cost = TriedCost;
            if (HasRules)
                UpdateSpans(low);
            UpdateTails(high);
            return true;
        }

        while (made > 0)
            Reorder(inverses[--made]);
        savedEnds.Span.CopyTo(ends.Span);
        return false;
    }

    /// <summary>
    /// Makes a shift unless it would make a cycle, and leaves the times stale until <see cref="Retime"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Reorder(Shift shift) =>
        hasLinks
            ? shift.Forward
                ? Reorder(shift.First, shift.Last, forward: true, withLinks: true)
                : Reorder(shift.Last, shift.First, forward: false, withLinks: true)
            : shift.Forward
                ? Reorder(shift.First, shift.Last, forward: true, withLinks: false)
                : Reorder(shift.Last, shift.First, forward: false, withLinks: false);

    public void Retime()
    {
        Cost = HasRules ? UpdateEndsUnderRules(0) : UpdateEnds(0);
        if (HasRules)
            UpdateSpans(0);
        staleCount = None;
        UpdateTails(None - 1);
    }

    /// <summary>
    /// With tails: whether they prove that the shift makes no cycle. Both its operations must be critical.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSafe(Shift shift)
    {
        int neighbour = shift.Forward ? JobNext(shift.First) : JobPrevious(shift.Last);
        return shift.Forward
            ? neighbour != shift.Last && tails[neighbour] - Duration(neighbour) < tails[shift.Last]
            : neighbour != shift.First && Start(neighbour) < ends[shift.First];
    }

    /// <summary>
    /// With tails: the cost of the longest path through the shifted run, taking all other times as they are (Balas and
    /// Vazacopoulos 1998). The run must hold a critical operation. For a swap it is a lower bound, and exact unless it
    /// is below the present cost (Taillard 1994).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Estimate(Shift shift)
    {
        (int first, int last, bool forward) = shift;
        long end = ends[Previous(first)];
        long level = MaxTerm.NoTail;
        if (!forward)
            Append(last, ref end, ref level);
        for (
            int v = forward ? Next(first) : first, stop = forward ? Next(last) : last;
            v != stop;
            v = Next(v), visits += 2
        )
        {
            Append(v, ref end, ref level);
        }

        if (forward)
            Append(first, ref end, ref level);

        visits += 6;
        level = Math.Max(level, end + tails[Next(last)]);
        return Shop.MaxTerms[0].Weight * level;
    }

    // Branch-free: which of two times is later is close to a coin toss.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Later(long a, long b) => a - ((a - b) & ((a - b) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int v, ref long end, ref long level)
    {
        end = EndAfter(v, end);
        level = Later(level, end + Later(nodes[v].OwnTail, tails[nodes[v].JobNext]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int v, int before, int after)
    {
        nodes[v].Previous = before;
        nodes[v].Next = after;
        nodes[before].Next = v;
        nodes[after].Previous = v;
    }

    // Between the two in the topological order, what depends on the mover goes along with it. If the target does, that
    // is a cycle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Reorder(int mover, int target, bool forward, bool withLinks)
    {
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<int> order = this.order;
        UncheckedArray<byte> marks = this.marks;
        UncheckedArray<int> staying = this.staying;
        UncheckedArray<int> moving = this.moving;
        int before = nodes[mover].Previous;
        int after = nodes[mover].Next;
        nodes[before].Next = after;
        nodes[after].Previous = before;

        int step = forward ? 1 : -1;
        int from = nodes[mover].Place;
        int stop = nodes[target].Place + step;
        int stay = 0;
        int move = 1;
        moving[0] = mover;
        marks[mover] = 1;
        for (int place = from + step; place != stop; place += step)
        {
            int v = staying[stay] = moving[move] = order[place];
            ref Node node = ref nodes[v];
            int mark = forward
                ? marks[node.JobPrevious] | marks[node.Previous]
                : marks[node.JobNext] | marks[node.Next];
            if (withLinks && placements[v].IsLinked)
                mark |= MarkOfLinks(v, forward);
            marks[v] = (byte)mark;
            stay = stay + 1 - mark;
            move += mark;
        }

        bool isCycle = marks[target] != 0;
        for (int i = 0; i < move; i++)
            marks[moving[i]] = 0;
        visits += 12 + stay + move;
        if (isCycle)
        {
            Link(mover, before, after);
            return false;
        }

        for (int i = 0; i < stay; i++, from += step)
            nodes[order[from] = staying[i]].Place = from;
        for (int i = 0; i < move; i++, from += step)
            nodes[order[from] = moving[i]].Place = from;
        Link(mover, forward ? target : nodes[target].Previous, forward ? nodes[target].Next : target);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long UpdateEnds(int from)
    {
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<int> order = this.order;
        UncheckedArray<long> ends = this.ends;
        int count = None;
        for (int place = from; place < count; place++)
        {
            int v = order[place];
            ref Node node = ref nodes[v];
            ends[v] = Later(
                Later(ends[node.JobPrevious] + node.Duration, node.EarliestEnd),
                ends[node.Previous] + node.Duration
            );
        }

        long cost = 0;
        foreach (int v in priced)
            cost += Shop.Cost[v].At(ends[v]);
        foreach (MaxTerm maxTerm in Shop.MaxTerms)
            cost += maxTerm.Weight * maxTerm.Level(ends.Span);
        visits += count - from + (2 * Shop.JobCount) + priced.Length;
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateTails(int from)
    {
        if (!HasTails)
            return;
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<int> order = this.order;
        UncheckedArray<long> tails = this.tails;
        for (int place = from; place >= 0; place--)
        {
            int v = order[place];
            ref Node node = ref nodes[v];
            tails[v] = node.Duration + Later(Later(node.OwnTail, tails[node.JobNext]), tails[node.Next]);
        }

        visits += from;
    }

    private struct Node
    {
        public long Duration;
        public long EarliestEnd;

        // How far the max term lies above its end by its own route.
        public long OwnTail;
        public int JobPrevious;
        public int JobNext;
        public int Previous;
        public int Next;

        // In the topological order.
        public int Place;
    }
}
