using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Materials are releases and arcs, by <see cref="Allotments"/>. A user or a maker can give up its allotment. It then
/// takes its turn by the date that it would have without one.
/// </summary>
internal sealed class MaterialRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        Shop shop = graph.Shop;
        int[] operations = shop.Has(ShopRules.Materials)
            ? [.. shop.Operations.Where(v => shop.Steps[v].Stock is not null)]
            : [];
        return [new(new Reallotment(graph, random, operations), (double)operations.Length / shop.Count)];
    }

    private sealed class Reallotment(ScheduleGraph graph, Rng random, int[] operations) : GraphMove(graph, random)
    {
        private int v;

        protected override bool Draw(long limit)
        {
            v = Pick(operations);
            return Graph.IsAdmitted(v);
        }

        protected override bool Apply(long limit)
        {
            Graph.Floor!.Free(v);
            return Graph.Settle(limit);
        }
    }
}
