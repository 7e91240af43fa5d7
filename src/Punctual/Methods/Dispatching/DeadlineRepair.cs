using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>Looks for orders that meet all deadlines, by annealing a shop whose only cost is the time past them.</summary>
internal static class DeadlineRepair
{
    /// <summary>Runs until some thread has a schedule, or about this much work is done.</summary>
    public static void Run(Worker worker, long ticks)
    {
        Shop shop = worker.Shop;
        Shop soft = shop.With(v => shop.Steps[v] with { Deadline = Shop.NoDeadline, Cost = Overrun(shop, v) }, []);
        var orders = new TimedOrders(soft);
        var dispatcher = new Dispatcher(soft);
        long least = long.MaxValue;
        var annealer = new Annealer(orders, worker)
        {
            ToBeat = () => worker.Best is null ? least : long.MinValue,
            Found = solution =>
            {
                least = solution.Cost;
                worker.Offer(Sequence.EarliestEnds(shop, Sequence.ByKey(solution.Ends)));
            },
        };

        long begun = worker.Ticks;
        for (long length = 2000L * shop.Count; worker.Best is null && worker.Ticks - begun < ticks; length += length / 2)
        {
            if (!orders.Load(Sequence.ByKey(dispatcher.Run(new(Rule.Slack, Noise: 1), worker.Random)), worker) || !worker.Spend(orders.TakeWork()))
                return;
            annealer.Run(Cooling.Full, Math.Min(length, ticks));
        }
    }

    private static ConvexCost Overrun(Shop shop, int v) =>
        shop.Steps[v].Deadline < shop.Horizon ? ConvexCost.Around(shop.Steps[v].Deadline, 0, 1) : ConvexCost.Zero;
}
