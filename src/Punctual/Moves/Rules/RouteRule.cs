using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A job's steps run in their order. A job can be lifted and put back as a whole.</summary>
internal sealed class RouteRule : GraphRule
{
    public override IEnumerable<GraphArc> Arcs(Shop shop, int firstNode) =>
        shop.Operations.Where(v => shop.JobNext[v] != Shop.None).Select(v => new GraphArc(v, shop.JobNext[v], 0));

    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random) =>
        graph.Timing.HoldsStretches ? [new(new JobReinsertion(graph, random), 1, IsLarge: true)] : [];
}
