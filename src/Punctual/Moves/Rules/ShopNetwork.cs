using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A plain shop without its machines, as a timing network.</summary>
internal static class ShopNetwork
{
    /// <summary>The arcs that hold in every schedule, between ends.</summary>
    public static IEnumerable<Arc> FixedArcs(Shop shop) =>
        GraphRules
            .Arcs(shop)
            .Select(arc => new Arc(
                arc.Tail,
                arc.Head,
                arc.Length(arc.Later < shop.Count ? shop.Duration[arc.Later] : 0)
            ));

    /// <summary>The shop with unlimited machines, settled. Its cost is a lower bound.</summary>
    public static TimingNetwork WithoutMachines(Shop shop)
    {
        var network = new TimingNetwork(GraphRules.Nodes(shop));
        foreach (Arc arc in FixedArcs(shop))
        {
            network.AddArc(arc.Tail, arc.Head, arc.Length);
            network.Settle();
        }

        network.Commit();
        return network;
    }

    public static long[] Ends(Shop shop, TimingNetwork network) => [.. shop.Operations.Select(network.Time)];
}
