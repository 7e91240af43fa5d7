using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>Looks for orders that meet all deadlines, in a shop whose only cost is the time past them.</summary>
internal static class DeadlineRepair
{
    /// <summary>Runs until some thread has a schedule, or about this much work is done.</summary>
    public static void Run(Worker worker, long ticks)
    {
        if (worker.Shop.Extras is { } extras)
            BySum(worker.Shop, extras, worker, worker.For(ticks));
        else
            ByLargest(worker.Shop, worker, ticks);
    }

    private static void BySum(Shop shop, Extras extras, Worker worker, Stint stint)
    {
        ConvexCost Past(int v) =>
            shop.Steps[v].Deadline < shop.Horizon ? ConvexCost.Around(shop.Steps[v].Deadline, 0, 1) : ConvexCost.Zero;
        Shop soft = shop.With(
            v => shop.Steps[v] with { Deadline = Shop.NoDeadline, Cost = Past(v) },
            [],
            extras with
            {
                Modes = Array.ConvertAll(extras.Modes, modes =>
                    Array.ConvertAll(modes, mode => mode with { Cost = 0 })
                ),
                Curves =
                [
                    .. extras.Curves.Select(
                        (curve, v) =>
                            curve is null
                                ? null
                                : new Curve([.. curve.Parts.ToArray().Select(part => part with { Cost = Past(v) })])
                    ),
                ],
                Setups = Array.ConvertAll(extras.Setups, table => table.WithoutCosts()),
                Rejection = Array.ConvertAll(extras.Rejection, price => price == Extras.Required ? price : 0),
            }
        );

        for (long ticks = 2000L * shop.Count; worker.Best is null && !stint.IsOver; ticks += ticks / 2)
        {
            Draft start = worker.Attempt?.Times ?? new Dispatcher(shop).Draft(new(Rule.Slack), worker.Random);
            Findings found = worker.Solve(
                soft,
                Findings.Nothing with
                {
                    Bound = 0,
                },
                Math.Min(ticks, stint.Ticks),
                inner =>
                {
                    if (new FlexibleAnnealer(soft, inner) is var annealer && annealer.Load(start))
                        annealer.Run(worker.Random.Chance(0.5) ? Cooling.Warm : Cooling.Full, inner.Until(1));
                }
            );
            if (found.Best is { } best)
                worker.Offer(best.Draft.Realise(shop));
        }
    }

    private static void ByLargest(Shop shop, Worker worker, long ticks)
    {
        int[] bound = [.. Enumerable.Range(0, shop.Count).Where(v => shop.Steps[v].Deadline < shop.Horizon)];
        Shop soft = shop.With(
            v => shop.Steps[v] with { Deadline = Shop.NoDeadline, Cost = ConvexCost.Zero },
            [new(1, bound, Array.ConvertAll(bound, v => shop.Steps[v].Deadline))]
        );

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
