using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// An operation runs in one of its modes. It can take another, or trade machines with a second operation.
/// </summary>
internal sealed class AlternativeRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        int[] operations = [.. graph.Shop.Operations.Where(v => graph.Shop.Modes[v].Length > 1)];
        return [new(new Reassignment(graph, random, operations), WeightFor(operations, graph.Shop))];
    }

    private sealed class Reassignment(ScheduleGraph graph, Rng random, int[] operations) : GraphMove(graph, random)
    {
        private readonly Placer placer = new(graph, random);
        private int v;

        protected override bool Draw(long limit)
        {
            v = Pick(operations);
            return Graph.IsAdmitted(v) && Graph.MateOf(v) == v;
        }

        protected override bool Apply(long limit)
        {
            Mode[] modes = Shop.Modes[v];
            int mode = (Graph.ModeOf(v) + Random.Between(1, modes.Length - 1)) % modes.Length;
            long middle = Graph.Middle(v);
            int machine = Graph.Machine(v);
            int vacated = Graph.Previous(v);
            if (!Graph.Lift(v))
                return false;
            int gap = placer.Stray(Graph.GapAt(modes[mode].Machine, middle), Tuning.Moves.ReassignFurther);
            bool trades =
                gap != None && machine != None && machine != modes[mode].Machine && Random.Chance(Tuning.Moves.Trade);
            int other =
                !trades ? None
                : Graph.IsHead(gap) || Random.Chance(0.5) ? Graph.Next(gap)
                : gap;
            int otherMode = other == None || Graph.MateOf(other) != other ? None : ModeOn(other, machine);
            if (otherMode == None)
                return placer.Put(v, mode, gap, limit);
            gap = Graph.Previous(other);
            return Graph.Lift(other) && placer.Put(v, mode, gap, limit) && placer.Put(other, otherMode, vacated, limit);
        }

        private int ModeOn(int operation, int machine)
        {
            int mode = Shop.Modes[operation].Length - 1;
            while (mode != None && Shop.Modes[operation][mode].Machine != machine)
                mode--;
            return mode;
        }
    }
}
