using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// The members of a batch are tied to the one that stands in the oven's order. An operation can join a batch nearby,
/// trade places with one of its members, or start a batch of its own.
/// </summary>
internal sealed class BatchRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        Shop shop = graph.Shop;
        int[] operations = shop.Has(ShopRules.Batches)
            ? [.. shop.Operations.Where(v => shop.Steps[v].Batch is not null)]
            : [];
        return [new(new Rebatching(graph, random, operations), WeightFor(operations, shop))];
    }

    private sealed class Rebatching(ScheduleGraph graph, Rng random, int[] operations) : GraphMove(graph, random)
    {
        private readonly Placer placer = new(graph, random);
        private int v;
        private int mode;

        protected override bool Draw(long limit)
        {
            v = Pick(operations);
            mode = Random.Below(Shop.Modes[v].Length);
            return Graph.IsAdmitted(v) && Shop.IsOven(Shop.Modes[v][mode].Machine);
        }

        protected override bool Apply(long limit)
        {
            int machine = Shop.Modes[v][mode].Machine;
            int oldMachine = Shop.Modes[v][Graph.ModeOf(v)].Machine;
            int mate = Graph.MateOf(v);
            long middle = Graph.Middle(v);
            if (!Graph.Lift(v))
                return false;
            int gap = placer.Stray(Graph.GapAt(machine, middle + Random.Below(2)), Tuning.Passes.BatchFurther);
            int leader = Graph.IsHead(gap) || Random.Chance(0.5) ? Graph.Next(gap) : gap;
            if (
                leader == None
                || Random.Chance(Tuning.Passes.NewBatch)
                || Shop.Steps[leader].Batch!.Family != Shop.Steps[v].Batch!.Family
            )
            {
                return placer.Put(v, mode, gap, limit);
            }
            if (Graph.MayJoin(v, leader) && Random.Chance(0.5))
                return Graph.Join(v, mode, leader, limit);

            int other = leader;
            while (Random.Chance(0.5))
                other = Graph.MateOf(other);
            int otherMode = Shop.Modes[other].Length - 1;
            while (otherMode != None && Shop.Modes[other][otherMode].Machine != oldMachine)
                otherMode--;
            if (otherMode == None || !Shop.IsOven(oldMachine) || other == mate)
                return Graph.MayJoin(v, leader) && Graph.Join(v, mode, leader, limit);
            int rest = Graph.MateOf(other);
            gap = Graph.Previous(leader);
            return Graph.Lift(other)
                && Put(v, mode, rest == other ? None : rest, gap, ScheduleGraph.NoLimit)
                && Put(other, otherMode, mate == v ? None : mate, Graph.GapAt(oldMachine, middle), limit);
        }

        // Into the batch of a member if there is one, and otherwise into a gap.
        private bool Put(int operation, int number, int member, int gap, long limit) =>
            member == None
                ? placer.Put(operation, number, gap, limit)
                : Graph.MayJoin(operation, Graph.LeaderOf(member))
                    && Graph.Join(operation, number, Graph.LeaderOf(member), limit);
    }
}
