using Punctual.Construction;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Looks for a first schedule of a shop with people, ovens, materials or maximum waits. It books jobs again and again
/// around those that miss a deadline or have no place, until none does.
/// </summary>
internal static class TimetableRepair
{
    public static void Run(Worker worker, long work)
    {
        Shop shop = worker.Shop;
        var table = new Timetable(shop, worker.Random) { IsLenient = true };
        var loader = new RouteLoader(table, worker.Random);
        if (worker.Attempt is { } attempt && worker.Random.Chance(0.5))
            table.Load(attempt.Times, worker);
        else
            LoadByDeadlines(table, loader, worker.Random);

        var move = new Rebooking(table, worker.Random);
        double heat = Tuning.Timetables.RepairHeat * loader.Rates.MeanSpan;
        BudgetSlice slice = worker.For(Math.Max(work, Tuning.Annealing.RunPerOperation * shop.Count));
        while (table.Overrun > 0 && worker.Best is null && !slice.IsOver)
        {
            if (move.Try(table.Overrun + (long)(heat * (1 - slice.Progress) * worker.Random.Exponential())))
                table.Commit();
            worker.Spend(table.TakeWork() + 1);
        }

        if (table.Missing == 0)
            worker.Offer(table.ToDraft());
    }

    // Jobs that may be rejected are, unless they might make what others need.
    private static void LoadByDeadlines(Timetable table, RouteLoader loader, Rng random)
    {
        Shop shop = table.Shop;
        var wishes = new Draft(new long[shop.Count], new int[shop.Count]);
        long[] keys = new long[shop.Count];
        foreach (int job in shop.Jobs)
        {
            bool supplies = shop.Route(job).Any(v => shop.Steps[v].Stock?.Makes.Length > 0) && random.Chance(0.5);
            long shift = (long)(loader.Rates.MeanSpan * random.Exponential());
            foreach (int v in shop.Route(job))
            {
                wishes.Modes[v] = shop.IsRequired(job) || supplies ? ScheduleRows.NoMode : Shop.Rejected;
                keys[v] = shop.LatestEnd[v] - shop.Duration[v] + shift;
            }
        }

        if (!new ListLoader(table, loader).Load(keys, wishes) && !table.Close())
            table.Clear();
        table.Commit();
    }
}
