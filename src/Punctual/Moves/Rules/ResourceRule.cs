using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// People and tools are handed on along <see cref="ResourceLanes"/>, and each setup that needs someone is a node. A few
/// neighbours in the lanes can give up their seats, and take new ones at the times that they then prefer.
/// </summary>
internal sealed class ResourceRule : GraphRule
{
    /// <summary>The setup of each operation. These must be the last of the rules' nodes.</summary>
    public override IEnumerable<TimedEvent> Nodes(Shop shop) =>
        shop.Has(ShopRules.Floor) && shop.Machines.Any(machine => machine.SetupNeeds.Length > 0)
            ? Enumerable.Repeat(new TimedEvent(0, shop.Horizon, ConvexCost.Zero), shop.Count)
            : [];

    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        Shop shop = graph.Shop;
        if (!shop.Has(ShopRules.Resources))
            return [];
        bool NeedsSomeone(Mode mode) =>
            mode.Needs.Length > 0 || (mode.Machine != Shop.None && shop.Machines[mode.Machine].SetupNeeds.Length > 0);
        int[] operations = [.. shop.Operations.Where(v => shop.Modes[v].Any(NeedsSomeone))];
        return [new(new Reseating(graph, random, operations), Tuning.Passes.SeatWeight * WeightFor(operations, shop))];
    }

    private sealed class Reseating(ScheduleGraph graph, Rng random, int[] operations) : GraphMove(graph, random)
    {
        private readonly FloorArcs floor = graph.Floor!;
        private int node;

        protected override bool Draw(long limit)
        {
            int v = Pick(operations);
            int setup = floor.SetupOf(v);
            node = setup != None && (!floor.Lanes.IsSeated(v) || Random.Chance(0.5)) ? setup : v;
            return floor.Lanes.IsSeated(node);
        }

        protected override bool Apply(long limit)
        {
            while (node != None)
            {
                int next = Random.Chance(0.5) ? floor.Lanes.Neighbour(node) : None;
                floor.Unseat(node);
                node = next;
            }

            return Graph.Settle(limit);
        }
    }
}
