using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Planning;

/// <summary>
/// Brings operations back to their earlier rows at no cost, by a descent of <see cref="Homecoming"/>. Unlike
/// <see cref="PutBack"/>, it finds other places for the work that is in the way.
/// </summary>
internal static class HomeSearch
{
    /// <summary>Returns the rows, which are yet to be checked, and the ticks of work that it took.</summary>
    /// <param name="problem">With no past.</param>
    /// <param name="schedule">A valid schedule of it.</param>
    /// <param name="earlier">The earlier rows that would fit an empty shop.</param>
    /// <param name="progress">From the work done: the share of the limit that is used.</param>
    public static (ScheduledOperation[] Rows, long Work) Run(
        Problem problem,
        ScheduledOperation[] schedule,
        IEnumerable<ScheduledOperation> earlier,
        Func<long, double> progress
    )
    {
        var compiler = new ShopCompiler(problem);
        Shop shop = compiler.Shop;
        if (shop.Count == 0 || Array.Exists(schedule, row => row.End > shop.Horizon))
            return (schedule, 0);
        var random = new Rng(0);
        var table = new Timetable(shop, random);
        table.Load(compiler.AsPlanned(new(schedule)), null);
        var move = new Homecoming(table, Homes(compiler, earlier), random);
        long work = 0;
        long stalled = 0;
        while (move.Away > 0)
        {
            double used = Math.Max(progress(work), (double)stalled / (Tuning.Steadying.TriesPerOperation * move.Away));
            if (used >= 1)
                break;
            int away = move.Away;
            move.MayWander = used < Tuning.Steadying.WanderingShare && random.Chance(Tuning.Steadying.Wander);
            if (move.Try(table.Cost))
                table.Commit();
            stalled = move.Away < away ? 0 : stalled + 1;
            work += table.TakeWork();
        }

        return ([.. compiler.Rows(table.ToDraft())], work);
    }

    private static Draft Homes(ShopCompiler compiler, IEnumerable<ScheduledOperation> earlier)
    {
        HashSet<string> known = [.. compiler.Problem.Resources.Select(resource => resource.Id)];
        var rows = new Schedule(
            earlier
                .Where(row => row.End >= 0 && row.End <= compiler.Shop.Horizon && row.Resources.All(known.Contains))
                .Select(row => row with { SetupStart = null, SetupResources = [] })
        );
        (long End, int Mode)?[] planned = compiler.Match(rows);
        return new(
            Array.ConvertAll(planned, row => row?.End ?? 0),
            Array.ConvertAll(planned, row => row?.Mode ?? ScheduleRows.NoMode)
        )
        {
            Staffing = compiler.AsPlanned(rows).Staffing,
        };
    }
}
