using Punctual.Collections;
using Punctual.Moves;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Exact;

/// <summary>
/// The optimal timing of the orders decided so far. Bounds alone miss the cost of an early job that presses on a late
/// one; this finds it. An order becomes an arc only when the timing breaks it, and the arcs with flow are the reason.
/// </summary>
internal sealed class TimingBound
{
    private readonly Shop shop;
    private readonly Trail trail;
    private readonly DisjunctivePropagator precedences;
    private readonly TimingNetwork network;
    private readonly TimingNetwork.Checkpoint empty;
    private readonly UncheckedList<(int Level, TimingNetwork.Checkpoint State)> saved = new();

    private readonly int[][] machineOrders;
    private UncheckedArray<int> orderOfArc = new(64);
    private long scanned;

    public TimingBound(Shop shop, Trail trail, DisjunctivePropagator precedences)
    {
        this.shop = shop;
        this.trail = trail;
        this.precedences = precedences;
        network = ShopNetwork.WithoutMachines(shop);
        empty = network.Save();
        machineOrders =
        [
            .. shop
                .OnMachine.Where(machineOrder => machineOrder.Length > 1)
                .Select(machineOrder => machineOrder.ToArray()),
        ];
    }

    public long Cost => network.Cost;

    public long Work => network.Work + scanned;

    /// <summary>
    /// After <see cref="Update"/> within its limit: the two operations of open order that overlap most, earlier one
    /// first.
    /// </summary>
    public (int First, int Second)? Overlap { get; private set; }

    public long[] Ends() => ShopNetwork.Ends(shop, network);

    public void BackTo(int level)
    {
        int count = saved.Count;
        while (saved.Count > 0 && saved[saved.Count - 1].Level > level)
            saved.Count--;
        if (saved.Count < count)
            network.Undo(level < 0 ? empty : saved[saved.Count].State);
    }

    /// <summary>
    /// Times the decided orders, which must have no cycle and meet the deadlines. Returns false once the cost is above
    /// the limit.
    /// </summary>
    public bool Update(long limit)
    {
        if (saved.Count == 0 || saved[saved.Count - 1].Level < trail.Level)
            saved.Add((trail.Level, network.Save()));

        bool added = true;
        while (added && network.Cost <= limit)
        {
            added = false;
            Overlap = null;
            long widest = 0;
            foreach (int[] machineOrder in machineOrders)
            {
                added |= AddBrokenOrders(machineOrder, ref widest);
                network.Settle();
            }
        }

        return network.Cost <= limit;
    }

    /// <summary>Lists the orders that hold the cost up.</summary>
    public void Explain(UncheckedList<Literal> reason)
    {
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (network.LoadedArc(node) is var arc and >= 0 && arc < orderOfArc.Length && orderOfArc[arc] != 0)
                reason.Add(Literal.Holds(orderOfArc[arc]));
        }
    }

    // For each operation, an arc from the one before it that ends latest, if that is after its start.
    private bool AddBrokenOrders(int[] machineOrder, ref long widest)
    {
        bool added = false;
        foreach (int b in machineOrder)
        {
            int blocker = Shop.None;
            long start = network.Time(b) - shop.Duration[b];
            foreach (int a in machineOrder)
            {
                long end = network.Time(a);
                if (end <= start || a == b)
                    continue;
                if (precedences.Pushes(a, b))
                {
                    blocker = blocker == Shop.None || end > network.Time(blocker) ? a : blocker;
                }
                else if (
                    end <= network.Time(b)
                    && Math.Min(end - start, shop.Duration[a]) is var overlap
                    && overlap > widest
                    && precedences.IsOpen(a, b)
                )
                {
                    widest = overlap;
                    Overlap = (a, b);
                }
            }

            if (blocker == Shop.None)
                continue;
            int arc = network.AddArc(blocker, b, shop.Duration[b]);
            int order = precedences.Order(blocker, b);
            UncheckedArray<int>.Reserve(ref orderOfArc, arc + 1);
            orderOfArc[arc] = trail.IsTrue(Literal.Holds(order)) ? order : 0;
            added = true;
        }

        scanned += machineOrder.Length * machineOrder.Length / 4;
        return added;
    }
}
