using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// The makespan and the maximum lateness are each a priced node, which comes after all its operations.
/// </summary>
internal sealed class MaxTermRule : GraphRule
{
    public override IEnumerable<TimedEvent> Nodes(Shop shop) =>
        shop.MaxTerms.Select(maxTerm => new TimedEvent(
            maxTerm.LeastLevel(shop),
            maxTerm.Level(shop.LatestEnd),
            ConvexCost.Linear(0, maxTerm.Weight)
        ));

    public override IEnumerable<GraphArc> Arcs(Shop shop, int firstNode) =>
        shop.MaxTerms.SelectMany(
            (maxTerm, p) => maxTerm.Operations.Select((v, i) => new GraphArc(v, firstNode + p, -maxTerm.Offsets[i]))
        );
}
