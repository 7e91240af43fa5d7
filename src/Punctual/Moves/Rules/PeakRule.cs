using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>The makespan and the maximum lateness are each a priced node, which comes after all its operations.</summary>
internal sealed class PeakRule : GraphRule
{
    public override IEnumerable<TimedEvent> Nodes(Shop shop) =>
        shop.Peaks.Select(peak => new TimedEvent(
            peak.LeastLevel(shop),
            peak.Level(shop.LatestEnd),
            ConvexCost.Linear(0, peak.Weight)
        ));

    public override IEnumerable<GraphArc> Arcs(Shop shop, int firstNode) =>
        shop.Peaks.SelectMany(
            (peak, p) => peak.Operations.Select((v, i) => new GraphArc(v, firstNode + p, -peak.Offsets[i]))
        );
}
