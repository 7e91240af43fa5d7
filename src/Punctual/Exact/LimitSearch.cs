using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Asks a <see cref="ClauseSolver"/> for a schedule within a limit well below the best cost. A tight limit propagates
/// far more than the best cost would, so the answer comes sooner: a much better schedule, or a higher bound. A rising
/// search sets the limit a step above the bound and sees it through. A falling one sets it a leap below the best cost,
/// and tries a shorter leap when its patience ends.
/// </summary>
internal sealed class LimitSearch(Shop shop, Worker worker, bool rising)
{
    private const long WorkPerLook = 200_000;

    private readonly ClauseSolver solver = new(shop, edgeFinding: true);
    private readonly long floor = worker.Bound;
    private bool isOpen;
    private double patience = Tuning.Limits.FirstPatience;
    private double leap = Tuning.Limits.LongestLeap;
    private long giveUpAt;

    public void Run(long work)
    {
        BudgetSlice slice = worker.For(work);
        while (!slice.IsOver)
        {
            solver.Guide = worker.Best?.Ends ?? shop.LatestEnd;
            if (!isOpen || solver.Limit < worker.Bound)
            {
                solver.Open(Target(), worker.Random);
                isOpen = true;
                giveUpAt = (long)patience;
            }

            solver.Tighten(worker.BestCost - 1);
            if (solver.SearchAndReport(worker, WorkPerLook) == Verdict.Found)
            {
                solver.Tighten(rising ? solver.Limit : Target());
                giveUpAt = solver.Conflicts + (long)patience;
            }
            else if (!rising && solver.Conflicts > giveUpAt)
            {
                isOpen = false;
                patience = Tuning.Limits.PatienceGrowth * patience;
                leap = leap < Tuning.Limits.ShortestLeap ? Tuning.Limits.LongestLeap : leap / 2;
            }
        }
    }

    private long Target() =>
        worker.Best is null ? ClauseSolver.NoLimit
        : rising
            ? Math.Min(
                worker.BestCost - 1,
                worker.Bound
                    + (long)(Tuning.Limits.Step * (worker.Bound - floor))
                    + ((worker.BestCost - floor) / Tuning.Limits.MostSteps)
            )
        : worker.BestCost - 1 - (long)(leap * Math.Max(0, worker.BestCost - 1 - worker.Bound));
}
