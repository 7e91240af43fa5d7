using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// Where a machine's order in a window meets the rest of the shop: the end of the work before it, or the tail of the
/// work after it.
/// </summary>
/// <param name="Time">That end or tail.</param>
/// <param name="Family">Of the nearest operation beyond the border.</param>
/// <param name="Deadline">The latest start of the work after it.</param>
internal readonly record struct Border(long Time, int Family, long Deadline = Shop.NoDeadline);

/// <summary>
/// Modes and machine orders with their heads and tails, for a shop whose whole cost is one max term and whose only
/// rules are alternatives, setup times, downtime and precedence between jobs. As in <see cref="ScheduleGraph"/>, each
/// machine's order starts with a head. It ends with a foot. Downtime makes a tail depend on when it runs, so tails are
/// measured back from the <see cref="LongestPath"/>.
/// </summary>
internal sealed class FlexiblePaths
{
    private readonly UncheckedArray<Node> nodes;
    private readonly UncheckedArray<int> order;
    private readonly SetupTable[] setups;
    private readonly bool hasSetups;
    private readonly Period[][] downtime;
    private readonly bool hasDowntime;
    private readonly bool hasLinks;

    // The operations and feet with a deadline, and the tails that they have without it.
    private readonly (int Node, long Deadline, long Tail)[] deadlines;
    private long origin;

    /// <param name="shop">A shop that the search table allows.</param>
    /// <param name="borders">By machine, if the shop is a window of a larger one.</param>
    public FlexiblePaths(Shop shop, (Border Entry, Border Exit)[]? borders = null)
    {
        Shop = shop;
        Modes = shop.Modes;
        None = shop.Count;
        FirstFoot = shop.Count + 1 + shop.MachineCount;
        setups = shop.Setups;
        hasSetups = shop.Has(ShopRules.Setups);
        nodes = new(FirstFoot + shop.MachineCount);
        order = new(shop.Count + 2);
        long[] ownTails = shop.MaxTerms[0].Tails(shop);
        for (int v = 0; v < shop.Count; v++)
        {
            nodes[v].JobPrevious = shop.JobPrevious[v] == Shop.None ? None : shop.JobPrevious[v];
            nodes[v].JobNext = shop.JobNext[v] == Shop.None ? None : shop.JobNext[v];
            nodes[v].Release = Math.Max(0, shop.Steps[v].Release);
            nodes[v].OwnTail = ownTails[v];
        }

        nodes[None].Tail = MaxTerm.NoTail;
        for (int m = 0; m < shop.MachineCount; m++)
        {
            (Border entry, Border exit) = borders?[m] ?? (new(0, setups[m].Initial), new(MaxTerm.NoTail, 0));
            nodes[Head(m)] = new()
            {
                Machine = m,
                End = entry.Time,
                Family = entry.Family,
            };
            nodes[FirstFoot + m] = new()
            {
                Machine = m,
                Tail = exit.Time,
                OwnTail = exit.Time,
                Family = exit.Family,
            };
        }

        downtime = Array.ConvertAll(shop.Machines, machine => machine.Downtime);
        hasDowntime = shop.Has(ShopRules.Downtime);
        hasLinks = shop.Has(ShopRules.Precedence);
        Links = shop.Links;
        IEnumerable<(int Node, long Deadline, long Tail)> limits =
        [
            .. shop.Operations.Select(v => (v, shop.Steps[v].Deadline, ownTails[v])),
            .. (borders ?? []).Select((border, m) => (FirstFoot + m, border.Exit.Deadline, border.Exit.Time)),
        ];
        deadlines = [.. limits.Where(limit => limit.Deadline < shop.Horizon)];
        PathEnds = [.. shop.MaxTerms[0].Operations.Union(deadlines.Select(limit => limit.Node).Where(v => v < None))];
    }

    public Shop Shop { get; }

    public Mode[][] Modes { get; }

    public Precedences Links { get; }

    /// <summary>
    /// Stands for a missing neighbour. It ends at 0 and has no tail. Heads have higher numbers, and feet the highest.
    /// </summary>
    public int None { get; }

    public int FirstFoot { get; }

    /// <summary>The operations at which a longest path may end.</summary>
    public int[] PathEnds { get; }

    /// <summary>
    /// How far below the longest path the tails are measured from. With 1, an operation that downtime holds up has the
    /// tail that would fit it in before.
    /// </summary>
    public long Margin { get; init; }

    /// <summary>
    /// The longest path: the max term's level, or the aim plus the most that a deadline is missed by.
    /// </summary>
    public long LongestPath { get; private set; }

    public ref readonly Node this[int v] => ref nodes[v];

    public int Head(int machine) => None + 1 + machine;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int machine, int from, int to) => hasSetups ? setups[machine][from, to].Time : 0;

    /// <summary>The end of work that is ready at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Finish(int machine, long ready, long duration) =>
        duration + (hasDowntime && machine != Shop.None ? Stops.FirstStart(downtime[machine], ready, duration) : ready);

    /// <summary>The tail of work whose end has this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Lead(int machine, long tail, long duration) =>
        hasDowntime && machine != Shop.None
            ? origin - Stops.LastStart(downtime[machine], origin - tail - duration, duration)
            : tail + duration;

    /// <summary>The earliest start that the job allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Ready(int v) => Math.Max(nodes[v].Release, nodes[nodes[v].JobPrevious].End);

    /// <summary>How far the max term lies above the operation's end by its job, at least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long JobTail(int v) =>
        Math.Max(Math.Max(nodes[v].OwnTail, nodes[nodes[v].JobNext].Tail), hasLinks ? LinkTail(v) : long.MinValue);

    /// <summary>An operation of another job that this one waits for until this time, or <see cref="None"/>.</summary>
    public int LinkEndingAt(int v, long time)
    {
        foreach (int before in Links.Before[v])
        {
            if (nodes[before].End == time)
                return before;
        }

        return None;
    }

    /// <summary>Whether heads and tails prove that putting an operation after a node makes no cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayFollow(int v, int node)
    {
        for (int i = 0; hasLinks && i < Links.After[v].Count; i++)
        {
            if (!NoPath(Links.After[v][i], node))
                return false;
        }

        return NoPath(nodes[v].JobNext, node);
    }

    /// <summary>The same for putting it before the node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayPrecede(int v, int node)
    {
        for (int i = 0; hasLinks && i < Links.Before[v].Count; i++)
        {
            if (!NoPath(node, Links.Before[v][i]))
                return false;
        }

        return NoPath(node, nodes[v].JobPrevious);
    }

    /// <summary>The level of the paths that leave a machine by its foot.</summary>
    public long LevelAt(int foot) => Reached(foot) + nodes[foot].Tail;

    /// <summary>The max term's level, or <see cref="long.MaxValue"/> if a deadline is missed.</summary>
    public long Level()
    {
        if (deadlines.Length == 0)
            return LongestPath;
        long level = long.MinValue;
        MaxTerm maxTerm = Shop.MaxTerms[0];
        foreach ((int v, long deadline, _) in deadlines)
        {
            if (Reached(v) > deadline)
                return long.MaxValue;
        }

        for (int i = 0; i < maxTerm.Operations.Length; i++)
            level = Math.Max(level, nodes[maxTerm.Operations[i]].End - maxTerm.Offsets[i]);
        for (int foot = FirstFoot; foot < FirstFoot + Shop.MachineCount; foot++)
            level = Math.Max(level, Reached(foot) + nodes[foot].OwnTail);
        return level;
    }

    /// <summary>
    /// Gives deadlines such tails that the longest path is within the aim only if the level is, and they are all met.
    /// Until then they have none.
    /// </summary>
    public void AimAt(long aim)
    {
        foreach ((int v, long deadline, long tail) in deadlines)
            (v < None ? ref nodes[v].OwnTail : ref nodes[v].Tail) = Math.Max(tail, aim - deadline);
        if (deadlines.Length > 0)
            Retime();
    }

    /// <summary>
    /// By node: the latest start at which the orders meet all deadlines, or <see cref="Shop.NoDeadline"/>.
    /// </summary>
    public long[] LatestStarts()
    {
        var starts = new long[FirstFoot + Shop.MachineCount];
        Array.Fill(starts, Shop.NoDeadline);
        for (int i = None - 1; i >= 0 && deadlines.Length > 0; i--)
        {
            ref Node node = ref nodes[order[i]];
            long end = Math.Min(
                Shop.Steps[order[i]].Deadline,
                Math.Min(starts[node.JobNext], starts[node.Next] - nodes[node.Next].Setup)
            );
            foreach (int after in Links.After[order[i]])
                end = Math.Min(end, starts[after]);
            if (end < Shop.Horizon)
            {
                starts[order[i]] = Stops.LastStart(
                    node.Machine == Shop.None ? [] : downtime[node.Machine],
                    end - node.Duration,
                    node.Duration
                );
            }
        }

        return starts;
    }

    public void Load(Draft draft)
    {
        int[] last = [.. Enumerable.Range(0, Shop.MachineCount).Select(Head)];
        Array.ForEach(last, head => Link(head, FirstFoot + nodes[head].Machine));
        foreach (int v in draft.Order(Shop))
        {
            int mode = draft.Modes[v];
            int machine = Modes[v][mode].Machine;
            Enter(v, mode, machine == Shop.None ? None : last[machine]);
            if (machine != Shop.None)
                last[machine] = v;
        }

        Retime();
    }

    /// <summary>Puts an operation in a mode after a node of that mode's machine. That must make no cycle.</summary>
    public void Move(int v, int mode, int before)
    {
        Link(nodes[v].Previous, nodes[v].Next);
        Enter(v, mode, before);
        Retime();
    }

    public void CopyTo(long[] ends, int[] modes)
    {
        for (int v = 0; v < None; v++)
        {
            ends[v] = nodes[v].End;
            modes[v] = nodes[v].Mode;
        }
    }

    // Either may be missing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NoPath(int from, int to) =>
        from >= None
        || to >= None
        || (
            from != to
            && (nodes[to].Start < nodes[from].End || nodes[from].Tail - nodes[from].Duration < nodes[to].Tail)
        );

    private long LinkTail(int v)
    {
        long tail = long.MinValue;
        foreach (int after in Links.After[v])
            tail = Math.Max(tail, nodes[after].Tail);
        return tail;
    }

    // Releases the operations of other jobs that waited only for this one, and returns the new length of the order.
    private int ReleaseLinked(int v, int count)
    {
        foreach (int after in Links.After[v])
        {
            nodes[after].Release = Math.Max(nodes[after].Release, nodes[v].End);
            if (--nodes[after].Waiting == 0)
                order[count++] = after;
        }

        return count;
    }

    private long Reached(int v) => v < None ? nodes[v].End : nodes[nodes[v].Previous].End + nodes[v].Setup;

    private void Enter(int v, int number, int before)
    {
        ref Node node = ref nodes[v];
        (node.Machine, node.Duration, _, node.Family) = Modes[v][node.Mode = number];
        if (before == None)
        {
            node.Previous = None;
            node.Next = None;
            return;
        }

        Link(v, nodes[before].Next);
        Link(before, v);
    }

    private void Link(int before, int after)
    {
        nodes[before].Next = after;
        nodes[after].Previous = before;
        nodes[after].Setup = Setup(nodes[before].Machine, nodes[before].Family, nodes[after].Family);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime()
    {
        UncheckedArray<Node> nodes = this.nodes;
        UncheckedArray<int> order = this.order;
        int none = None;
        int count = 0;
        for (int v = 0; v < none; v++)
        {
            ref Node node = ref nodes[v];
            node.Waiting = (node.JobPrevious < none ? 1 : 0) + (node.Previous < none ? 1 : 0);
            if (hasLinks)
            {
                node.Waiting += Links.Before[v].Count;
                node.Release = Math.Max(0, Shop.Steps[v].Release);
            }
            order[count] = v;
            count += node.Waiting == 0 ? 1 : 0;
        }

        nodes[none].Waiting = 0;
        long longestPath = long.MinValue;
        for (int i = 0; i < none; i++)
        {
            ref Node node = ref nodes[order[i]];
            node.End = Finish(
                node.Machine,
                Math.Max(Math.Max(node.Release, nodes[node.JobPrevious].End), nodes[node.Previous].End + node.Setup),
                node.Duration
            );
            longestPath = Math.Max(longestPath, node.End + node.OwnTail);
            order[count] = node.JobNext;
            count += --nodes[node.JobNext].Waiting == 0 ? 1 : 0;
            order[count] = node.Next;
            count += --nodes[node.Next].Waiting == 0 ? 1 : 0;
            if (hasLinks)
                count = ReleaseLinked(order[i], count);
        }

        for (int foot = FirstFoot; foot < FirstFoot + Shop.MachineCount; foot++)
        {
            longestPath = Math.Max(longestPath, LevelAt(foot));
            nodes[foot].Waiting = 0;
        }
        LongestPath = longestPath;
        origin = longestPath - Margin;
        for (int i = none - 1; i >= 0; i--)
        {
            ref Node node = ref nodes[order[i]];
            node.Tail = Lead(
                node.Machine,
                Math.Max(JobTail(order[i]), nodes[node.Next].Setup + nodes[node.Next].Tail),
                node.Duration
            );
        }
    }

    public struct Node
    {
        public long End;

        /// <summary>How far the max term lies above its start, at least.</summary>
        public long Tail;
        public long Duration;

        /// <summary>From the node before it.</summary>
        public long Setup;
        public long Release;
        public long OwnTail;
        public int JobPrevious;
        public int JobNext;
        public int Previous;
        public int Next;
        public int Mode;
        public int Machine;
        public int Family;
        public int Waiting;

        public readonly long Start => End - Duration;
    }
}
