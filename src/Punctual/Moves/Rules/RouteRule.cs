using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// A job's steps run in their order. A maximum wait ties two of them, and transfer lots let them overlap. A job can be
/// lifted and put back as a whole.
/// </summary>
internal sealed class RouteRule : GraphRule
{
    public override IEnumerable<GraphArc> Arcs(Shop shop, int firstNode) =>
        shop
            .Operations.Where(v => shop.JobNext[v] != Shop.None)
            .Select(v => new GraphArc(v, shop.JobNext[v], Lag(shop.Steps[v].Handover)))
            .Concat(Ties(shop));

    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random) =>
        graph.Timing.HoldsStretches ? [new(new JobReinsertion(graph, random), 1, IsLarge: true)] : [];

    // The passes find the ties themselves.
    private static IEnumerable<GraphArc> Ties(Shop shop) =>
        shop.Has(ShopRules.MaxWaits) && !shop.Has(~ShopRules.Flows)
            ? shop
                .Operations.Where(v => shop.Steps[v].Handover is { IsTied: true })
                .Select(v => new GraphArc(v + 1, v, -shop.Steps[v].Handover!.MaxWait) { IsBackward = true })
            : [];

    // With transfer lots the lag depends on the hours, and the timing works it out from the handover.
    private static long Lag(Handover? handover) =>
        handover is null ? 0
        : handover.Overlaps ? -Handover.AnyWait
        : handover.MinWait;
}
