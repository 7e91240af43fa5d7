using Punctual.Construction;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Decomposition;

/// <summary>One thread's way from the schedules of a <see cref="Sketch"/> to those of its shop.</summary>
internal sealed class SketchRepair
{
    private readonly Shop shop;
    private readonly Worker worker;
    private readonly Timetable table;
    private readonly ListLoader list;
    private readonly ScheduleGraph? graph;
    private long nextRepair;

    public SketchRepair(Worker worker)
    {
        this.worker = worker;
        shop = worker.Shop;
        table = new(shop, worker.Random);
        list = new(table, new(table, worker.Random));
        graph = shop.Has(ShopRules.VaryingLags) && SearchKind.GraphAnnealing.Supports(shop) ? shop.NewGraph() : null;
    }

    /// <summary>
    /// Repairs a schedule that promises a gain, while repairs keep within their share of the work. Returns whether it
    /// did.
    /// </summary>
    public bool Consider(Sketch sketch, Solution solution)
    {
        if (solution.Cost >= worker.BestCost || worker.Work < nextRepair)
            return false;
        long before = worker.Work;
        Repair(sketch, solution);
        nextRepair = before + (long)((worker.Work - before) / Tuning.Sketches.RepairShare);
        return true;
    }

    /// <summary>Work keeps its times as far as it can. What a rule holds up takes the next gap.</summary>
    public void Repair(Sketch sketch, Solution solution)
    {
        Draft wishes = sketch.Wishes(solution);
        long[] keys = [.. shop.Operations.Select(v => wishes.Ends[v] - shop.Duration[v])];
        bool isLoaded = list.Load(keys, wishes);
        worker.Prepay(table.TakeWork() + (Dispatcher.WorkPerOperation * shop.Count));
        if (!isLoaded)
            return;
        Draft times = table.ToDraft();
        worker.Offer(times);
        if (times.Overrun(shop) > 0)
            return;
        if (graph?.Load(times) == true)
            worker.Offer(graph.ToSolution());
        worker.Prepay(graph?.TakeWork() ?? 0);
        if (ShopProperties.ApartInTime(shop) is null && shop.HasEarliness)
            worker.Offer(new ScheduleNetwork(shop, times).Retime(worker));
    }
}
