using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Downtime, forbidden ends and costs that are not convex cut an operation's ends into convex stretches, and the
/// timing keeps it to one. It can go to the next one, in its place in the order or in another nearby.
/// </summary>
internal sealed class StretchRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        Shop shop = graph.Shop;
        if (graph.Timing is not FlowTiming timing || !shop.Has(ShopRules.Downtime | ShopRules.Curves))
            return [];
        int[] operations =
        [
            .. shop.Operations.Where(v => shop.Modes[v].Any(mode => !new Availability(shop, v, mode).IsWhole)),
        ];
        return [new(new StretchChange(graph, timing, random, operations), WeightFor(operations, shop))];
    }

    private sealed class StretchChange(ScheduleGraph graph, FlowTiming timing, Rng random, int[] operations)
        : GraphMove(graph, random)
    {
        private readonly Placer placer = new(graph, random);
        private int v;

        protected override bool Draw(long limit)
        {
            v = operations[Random.Below(operations.Length)];
            return Graph.IsAdmitted(v);
        }

        protected override bool Apply(long limit)
        {
            int number = Graph.ModeOf(v);
            long middle = Graph.Middle(v);
            Mode mode = Shop.Modes[v][number];
            if (Random.Chance(0.5))
                return Graph.Confine(v, placer.Beside(v, mode, timing.StretchOf(v)), limit);
            return Graph.Lift(v)
                && placer.Put(
                    v,
                    number,
                    placer.Stray(Graph.GapAt(mode.Machine, middle), Tuning.Moves.RivalFurther),
                    limit
                );
        }
    }
}
