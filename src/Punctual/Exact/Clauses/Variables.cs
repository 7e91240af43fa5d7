using Punctual.Moves;
using Punctual.Shops;
using Punctual.Timing;
using static Punctual.Exact.Literal;

namespace Punctual.Exact;

/// <summary>
/// Numbers a shop's variables: the end of each operation, machine by machine; the level of each max term; and for each
/// two operations of a machine, their order. Times are 32-bit, counted from an origin.
/// </summary>
internal sealed class Variables
{
    private const long LongestSpan = Tuning.Clauses.LongestSpan;

    public Variables(Shop shop)
    {
        Shop = shop;
        Events = GraphRules.Nodes(shop);
        long start = shop.FirstStart;
        Origin = [.. Events.Select((timed, node) => node < shop.Count ? start : timed.Earliest)];
        View = new int[Events.Length];
        int next = 0;
        foreach (
            int[] machineOrder in shop.OnMachine.Append([
                .. Enumerable
                    .Range(0, Events.Length)
                    .Where(node => node >= shop.Count || shop.Machine[node] == Shop.None),
            ])
        )
        {
            foreach (int node in machineOrder)
                View[node] = ViewOf(next++);
            next = WholeBlocks(next);
        }

        FirstPair = next;
        TimeViews = 2 * next;
        Pairs = [.. shop.Pairs];
        ViewCount = 2 * WholeBlocks(next + Pairs.Length);
        Node = [.. Enumerable.Repeat(Shop.None, TimeViews)];
        for (int node = 0; node < View.Length; node++)
            Node[View[node]] = Node[View[node] ^ Lanes] = node;
    }

    public Shop Shop { get; }

    /// <summary>By node of <see cref="ShopNetwork"/>.</summary>
    public TimedEvent[] Events { get; }

    /// <summary>By node: the time that its variable calls 0.</summary>
    public long[] Origin { get; }

    /// <summary>By node.</summary>
    public int[] View { get; }

    /// <summary>By view of a time; <see cref="Shop.None"/> for padding.</summary>
    public int[] Node { get; }

    /// <summary>A pair's variable is 1 when its first operation goes first.</summary>
    public (int First, int Second)[] Pairs { get; }

    /// <summary>Views below this are times, and the others are orders.</summary>
    public int TimeViews { get; }

    public int ViewCount { get; }

    private int FirstPair { get; }

    public int ViewOfPair(int pair) => ViewOf(FirstPair + pair);

    public int PairOf(int view) => VariableOf(view) - FirstPair;

    /// <summary>A time as a value of the node's variable. One far out of range is brought nearer.</summary>
    public int Value(int node, long time) => (int)Math.Clamp(time - Origin[node], -2 * LongestSpan, 2 * LongestSpan);

    public Trail NewTrail()
    {
        var trail = new Trail(ViewCount);
        for (int node = 0; node < Events.Length; node++)
            trail.Define(View[node], Value(node, Events[node].Earliest), Value(node, Events[node].Latest));
        for (int pair = 0; pair < Pairs.Length; pair++)
            trail.Define(ViewOfPair(pair), 0, 1);
        return trail;
    }

    private static int WholeBlocks(int count) => (count + Lanes - 1) / Lanes * Lanes;
}
