using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>Looks for orders that meet all deadlines, by tabu search on a shop whose only cost is the largest time past one.</summary>
internal static class DeadlineRepair
{
    /// <summary>Runs until some thread has a schedule, or about this much work is done.</summary>
    public static void Run(Worker worker, long ticks)
    {
        Shop shop = worker.Shop;
        int[] bound = [.. Enumerable.Range(0, shop.Count).Where(v => shop.Steps[v].Deadline < shop.Horizon)];
        Shop soft = shop.With(
            v => shop.Steps[v] with { Deadline = Shop.NoDeadline, Cost = ConvexCost.Zero },
            [new(1, bound, Array.ConvertAll(bound, v => shop.Steps[v].Deadline))]);

        var orders = new PathOrders(soft);
        var search = new TabuSearch(orders, TabuRules.Best(soft), worker);
        var dispatcher = new Dispatcher(soft);
        Stint stint = worker.For(ticks);
        for (long patience = 100; worker.Best is null && !stint.IsOver; patience += patience / 4)
        {
            orders.Load(Sequence.ByKey(dispatcher.Run(new(Rule.Slack, Noise: 1), worker.Random)));
            worker.Spend(shop.Count * Dispatcher.TicksPerOperation);
            search.Run(patience, ticks, enough: 0);
        }
    }
}
