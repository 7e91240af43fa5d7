using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A machine runs one operation at a time. The graph keeps its order, and neighbours in it can swap.</summary>
internal sealed class MachineRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        Shop shop = graph.Shop;
        int[] operations = [.. shop.Operations.Where(v => shop.Modes[v].Any(mode => mode.Machine != Shop.None))];
        return [new(new RunExchange(graph, random, operations), Math.Min(1, operations.Length))];
    }
}
