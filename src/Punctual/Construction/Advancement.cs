using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Construction;

/// <summary>A plan is safer if only the work that gains by it waits.</summary>
internal static class Advancement
{
    /// <summary>
    /// A staffed schedule with everything as early as it can be at no cost, where the graph takes it.
    /// </summary>
    public static Solution Of(Shop shop, Solution schedule)
    {
        if (!shop.Has(~ShopRules.Flows) || !SearchKind.GraphAnnealing.Supports(shop))
            return schedule;

        // There was no time to load a graph of this size before, and there is none now.
        if (schedule.Staffing?.Lanes is null && SearchKind.SliceAnnealing.Supports(shop))
            return schedule;
        ScheduleGraph graph = shop.NewGraph();
        return graph.Load(schedule.Draft) && graph.Advanced() is { } advanced && advanced.Cost <= schedule.Cost
            ? advanced
            : schedule;
    }
}
