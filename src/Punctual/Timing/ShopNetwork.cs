using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>A shop as a timing network: node v is the end of operation v, and one more node follows for each peak.</summary>
internal static class ShopNetwork
{
    public static TimedEvent[] Events(Shop shop) =>
        [
            .. Enumerable
                .Range(0, shop.Count)
                .Select(v => new TimedEvent(shop.EarliestEnd[v], shop.LatestEnd[v], shop.Cost[v])),
            .. shop.Peaks.Select(peak => new TimedEvent(
                peak.Level(shop.EarliestEnd),
                peak.Level(shop.LatestEnd),
                ConvexCost.Linear(0, peak.Weight)
            )),
        ];

    /// <summary>The arcs that hold in every schedule: along routes, and into peaks.</summary>
    public static IEnumerable<Arc> FixedArcs(Shop shop)
    {
        for (int v = 0; v < shop.Count; v++)
        {
            if (shop.JobNext[v] != Shop.None)
                yield return new(v, v + 1, shop.Duration[v + 1]);
        }

        foreach (Arc arc in PeakArcs(shop))
            yield return arc;
    }

    public static IEnumerable<Arc> PeakArcs(Shop shop) =>
        shop.Peaks.SelectMany(
            (peak, p) => peak.Operations.Select((v, i) => new Arc(v, shop.Count + p, -peak.Offsets[i]))
        );

    /// <summary>The shop with unlimited machines, settled. Its cost is a lower bound.</summary>
    public static TimingNetwork WithoutMachines(Shop shop)
    {
        var network = new TimingNetwork(Events(shop));
        foreach (Arc arc in FixedArcs(shop))
        {
            network.AddArc(arc.Tail, arc.Head, arc.Length);
            network.Settle();
        }

        network.Commit();
        return network;
    }

    public static long[] Ends(Shop shop, TimingNetwork network)
    {
        var ends = new long[shop.Count];
        for (int v = 0; v < ends.Length; v++)
            ends[v] = network.Time(v);
        return ends;
    }
}
