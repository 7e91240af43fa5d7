using System.Runtime.CompilerServices;
using Punctual.Bounds;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>Where a machine's order in a window meets the rest of the shop: the end of the work before it, or the tail of the work after it.</summary>
internal readonly record struct Border(long Time, int Family);

/// <summary>
/// Modes and machine orders with their heads and tails, for a shop whose whole cost is one peak and whose only extras
/// are alternatives and setup times. As in <see cref="FlexibleOrders"/>, each machine's order starts with a head.
/// It ends with a foot.
/// </summary>
internal sealed class FlexiblePaths
{
    private readonly Slab<Node> nodes;
    private readonly Slab<int> order;
    private readonly SetupTable[] setups;
    private readonly bool hasSetups;

    /// <param name="shop">A shop that <see cref="Suits"/>, or would with extras.</param>
    /// <param name="borders">By machine, if the shop is a window of a larger one.</param>
    public FlexiblePaths(Shop shop, (Border Entry, Border Exit)[]? borders = null)
    {
        Extras extras = Extras.Of(shop);
        (Shop, Modes, None, FirstFoot, setups, hasSetups) = (shop, extras.Modes, shop.Count, shop.Count + 1 + shop.MachineCount, extras.Setups, extras.HasSetups);
        (nodes, order) = (new(FirstFoot + shop.MachineCount), new(shop.Count + 2));
        long[] ownTails = OneMachineBound.Tails(shop, shop.Peaks[0]);
        for (int v = 0; v < shop.Count; v++)
        {
            (nodes[v].JobPrevious, nodes[v].JobNext) = (shop.JobPrevious[v] == Shop.None ? None : v - 1, shop.JobNext[v] == Shop.None ? None : v + 1);
            (nodes[v].Release, nodes[v].OwnTail) = (Math.Max(0, shop.Steps[v].Release), ownTails[v]);
        }

        nodes[None].Tail = OneMachineBound.NoTail;
        for (int m = 0; m < shop.MachineCount; m++)
        {
            (Border entry, Border exit) = borders?[m] ?? (new(0, setups[m].Initial), new(OneMachineBound.NoTail, 0));
            nodes[Head(m)] = new() { Machine = m, End = entry.Time, Family = entry.Family };
            nodes[FirstFoot + m] = new() { Machine = m, Tail = exit.Time, Family = exit.Family };
        }
    }

    public Shop Shop { get; }

    public Mode[][] Modes { get; }

    /// <summary>Stands for a missing neighbour. It ends at 0 and has no tail. Heads have higher numbers, and feet the highest.</summary>
    public int None { get; }

    public int FirstFoot { get; }

    /// <summary>The peak's level.</summary>
    public long Level { get; private set; }

    public ref readonly Node this[int v] => ref nodes[v];

    public static bool Suits(Shop shop) =>
        shop is { IsOnePeak: true, HasDeadlines: false, Extras: { HasCurves: false, HasDowntime: false, HasRejection: false, HasPrecedence: false } extras }
        && !Array.Exists(extras.Setups, table => table.HasCosts) && Array.TrueForAll(extras.Modes, modes => Array.TrueForAll(modes, mode => mode.Cost == 0 && (modes.Length == 1 || mode.Machine != Shop.None)));

    public int Head(int machine) => None + 1 + machine;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int machine, int from, int to) => hasSetups ? setups[machine][from, to].Time : 0;

    /// <summary>The earliest start that the job allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Ready(int v) => Math.Max(nodes[v].Release, nodes[nodes[v].JobPrevious].End);

    /// <summary>How far the peak lies above the operation's end by its job, at least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long JobTail(int v) => Math.Max(nodes[v].OwnTail, nodes[nodes[v].JobNext].Tail);

    /// <summary>The level of the paths that leave a machine by its foot.</summary>
    public long LevelAt(int foot) => nodes[nodes[foot].Previous].End + nodes[foot].Setup + nodes[foot].Tail;

    public void Load(Draft draft)
    {
        int[] last = [.. Enumerable.Range(0, Shop.MachineCount).Select(Head)];
        Array.ForEach(last, head => Link(head, FirstFoot + nodes[head].Machine));
        foreach (int v in draft.Order(Shop))
        {
            int mode = draft.Modes?[v] ?? 0, machine = Modes[v][mode].Machine;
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
            (ends[v], modes[v]) = (nodes[v].End, nodes[v].Mode);
    }

    private void Enter(int v, int number, int before)
    {
        ref Node node = ref nodes[v];
        (node.Machine, node.Duration, _, node.Family) = Modes[v][node.Mode = number];
        if (before == None)
        {
            (node.Previous, node.Next) = (None, None);
            return;
        }

        Link(v, nodes[before].Next);
        Link(before, v);
    }

    private void Link(int before, int after)
    {
        nodes[before].Next = after;
        (nodes[after].Previous, nodes[after].Setup) = (before, Setup(nodes[before].Machine, nodes[before].Family, nodes[after].Family));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime()
    {
        (Slab<Node> nodes, Slab<int> order, int none, int count) = (this.nodes, this.order, None, 0);
        for (int v = 0; v < none; v++)
        {
            ref Node node = ref nodes[v];
            order[count] = v;
            count += (node.Waiting = (node.JobPrevious < none ? 1 : 0) + (node.Previous < none ? 1 : 0)) == 0 ? 1 : 0;
        }

        nodes[none].Waiting = 0;
        for (int i = 0; i < none; i++)
        {
            ref Node node = ref nodes[order[i]];
            node.End = Math.Max(Math.Max(node.Release, nodes[node.JobPrevious].End), nodes[node.Previous].End + node.Setup) + node.Duration;
            order[count] = node.JobNext;
            count += --nodes[node.JobNext].Waiting == 0 ? 1 : 0;
            order[count] = node.Next;
            count += --nodes[node.Next].Waiting == 0 ? 1 : 0;
        }

        long level = long.MinValue;
        for (int i = none - 1; i >= 0; i--)
        {
            ref Node node = ref nodes[order[i]];
            node.Tail = node.Duration + Math.Max(Math.Max(node.OwnTail, nodes[node.JobNext].Tail), nodes[node.Next].Setup + nodes[node.Next].Tail);
            level = Math.Max(level, node.End + node.OwnTail);
        }

        for (int foot = FirstFoot; foot < FirstFoot + Shop.MachineCount; foot++)
            (level, nodes[foot].Waiting) = (Math.Max(level, LevelAt(foot)), 0);
        Level = level;
    }

    public struct Node
    {
        public long End;

        /// <summary>How far the peak lies above its start, at least.</summary>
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
