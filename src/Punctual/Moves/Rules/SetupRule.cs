using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// A setup is the lag and the cost of an arc in a machine's order. Whole runs of one family can move.
/// </summary>
internal sealed class SetupRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random)
    {
        Shop shop = graph.Shop;
        bool HasSetups(Mode mode) => mode.Machine != Shop.None && !shop.Setups[mode.Machine].IsFree;
        int[] operations = shop.Has(ShopRules.Setups)
            ? [.. shop.Operations.Where(v => shop.Modes[v].Any(HasSetups))]
            : [];
        double weight = Tuning.Moves.FamilyWeight * operations.Length / shop.Count;
        return [new(new RunExchange(graph, random, operations) { ByFamily = true }, weight)];
    }
}
