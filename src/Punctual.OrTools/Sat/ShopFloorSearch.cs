using Punctual.OrTools.ShopFloor;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// Runs the model of the shop-floor rules from the best schedule so far, and hands the worker what it finds.
/// </summary>
internal static class ShopFloorSearch
{
    public static void Run(Worker worker, int threads, long work)
    {
        ShopCompiler compiler = worker.Source!;
        double seconds = Math.Min(worker.SecondsLeft, worker.IsRepeatable ? 1e6 : work / Budget.WorkPerSecond);
        var options = new ShopSatOptions
        {
            Hint = worker.Best is { } best ? new(compiler.Rows(best.Draft)) : null,
            TimeLimit = TimeSpan.FromSeconds(Math.Clamp(seconds, 0, 1e6)),
            WorkLimit = worker.IsRepeatable ? work / CpSatSearch.WorkPerDeterministicSecond : null,
            Threads = threads,
            Seed = worker.Random.Below(int.MaxValue),
            OnSchedule = schedule =>
            {
                worker.Offer(compiler.AsPlanned(schedule));
                worker.Publish();
            },
            OnBound = bound =>
            {
                if (compiler.Units(bound) <= worker.BestCost)
                    worker.Prove(compiler.Units(bound));
                worker.Publish();
            },
            OnWarning = worker.Warn,
        };
        if (work < long.MaxValue)
            worker.Prepay(work);
        if (
            ShopSat.Solve(compiler.Problem, options, worker.Halted).Status == ScheduleStatus.Infeasible
            && worker.Best is null
        )
        {
            worker.Prove(SearchState.NoSchedule);
        }
    }
}
