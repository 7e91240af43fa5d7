using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>Looks for orders that meet all deadlines, in a shop whose only cost is the time past them.</summary>
internal static class DeadlineRepair
{
    /// <summary>
    /// Sees to it that there is a schedule which meets the deadlines. Returns false if the budget ends first.
    /// </summary>
    public static bool FindSchedule(
        Worker worker,
        ScheduleGraph? graph = null,
        DispatchSettings[]? dispatches = null,
        bool alone = false
    )
    {
        Starts.Dispatch(worker, graph, dispatches, alone: alone);
        while (worker.Best is null && worker.Spend(1))
            Run(worker, worker.Shop.Has(ShopRules.Floor) ? Tuning.Auto.LongestTurn : long.MaxValue);
        return worker.Best is not null && !worker.IsStopped;
    }

    /// <summary>Loads such a schedule.</summary>
    public static bool LoadSchedule(Worker worker, ScheduleGraph graph, DispatchSettings[]? dispatches = null) =>
        FindSchedule(worker, graph, dispatches) && graph.Load(worker.Best!.Draft, worker);

    /// <summary>Runs until some thread has a schedule, or about this much work is done.</summary>
    public static void Run(Worker worker, long work)
    {
        using var running = worker.Running(SearchKind.DeadlineRepair);
        if (worker.Shop.IsPlain)
            ByLargest(worker.Shop, worker, work);
        else if (worker.Shop.Has(ShopRules.Floor))
            TimetableRepair.Run(worker, work);
        else
            BySum(worker.Shop, worker, worker.For(work));
    }

    private static Step Soften(Shop shop, Step step)
    {
        ConvexCost past = step.Deadline < shop.Horizon ? ConvexCost.Around(step.Deadline, 0, 1) : ConvexCost.Zero;
        return step with
        {
            Deadline = Shop.NoDeadline,
            Cost = past,
            Modes = Array.ConvertAll(step.Modes, mode => mode with { Cost = 0 }),
            Curve = step.Curve is null
                ? null
                : new([.. step.Curve.Parts.ToArray().Select(part => part with { Cost = past })]),
        };
    }

    private static void BySum(Shop shop, Worker worker, BudgetSlice slice)
    {
        Shop soft = shop.With(
            v => Soften(shop, shop.Steps[v]),
            [],
            shop.Machines.Select(machine => machine with { Setups = machine.Setups.WithoutCosts() }),
            job => shop.IsRequired(job) ? Shop.Required : 0
        );
        for (
            long work = Tuning.Repair.FirstRunPerOperation * shop.Count;
            worker.Best is null && !slice.IsOver;
            work += work / 2
        )
        {
            Draft start = worker.Attempt?.Times ?? new Dispatcher(shop).Draft(new(PriorityRule.Slack), worker.Random);
            void Anneal(Worker inner)
            {
                if (Annealers.OnGraph(soft, inner) is var annealer && annealer.Load(start))
                    annealer.Run(worker.Random.Chance(0.5) ? Cooling.Warm : Cooling.Full, inner.Until(1));
            }

            if (
                worker.Solve(soft, SearchState.Nothing with { Bound = 0 }, Math.Min(work, slice.Work), Anneal).Best is
                { } best
            )
            {
                worker.Offer(best.Draft.Realise(shop));
            }
        }
    }

    private static void ByLargest(Shop shop, Worker worker, long work)
    {
        int[] bound = [.. shop.Operations.Where(v => shop.Steps[v].Deadline < shop.Horizon)];
        Shop soft = shop.With(
            v => shop.Steps[v] with { Deadline = Shop.NoDeadline, Cost = ConvexCost.Zero },
            [new(1, bound, Array.ConvertAll(bound, v => shop.Steps[v].Deadline))]
        );
        var orders = new PathOrders(soft);
        var search = new TabuSearch(orders, TabuRules.Best(soft), worker);
        var dispatcher = new Dispatcher(soft);
        BudgetSlice slice = worker.For(work);
        for (
            long patience = Tuning.Repair.FirstPatience;
            worker.Best is null && !slice.IsOver;
            patience += patience / 4
        )
        {
            orders.Load(
                Sequence.ByKey(dispatcher.Run(new(PriorityRule.Slack, Noise: Tuning.Repair.Noise), worker.Random))
            );
            worker.Spend(shop.Count * Dispatcher.WorkPerOperation);
            search.Run(new(patience, work, GoodEnough: 0));
        }
    }
}
