using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Asks a <see cref="Prover"/> for a schedule within a limit well below the best cost. A tight limit propagates far
/// more than the best cost would, so the answer comes sooner: a much better schedule, or a higher bound.
/// A rising search sets the limit a step above the bound and sees it through. A falling one sets it a leap below
/// the best cost, and tries a shorter leap when its patience ends.
/// </summary>
internal sealed class LimitSearch(Shop shop, Worker worker, bool rising)
{
    private const long TicksPerLook = 200_000;

    private readonly Prover prover = new(shop, edgeFinding: true);
    private readonly long floor = worker.Bound;
    private bool isOpen;
    private double patience = Tuning.Limits.FirstPatience;
    private double leap = Tuning.Limits.LongestLeap;
    private long giveUpAt;

    public void Run(long ticks)
    {
        for (Stint stint = worker.For(ticks); !stint.IsOver; )
        {
            prover.Guide = worker.Best?.Ends ?? shop.LatestEnd;
            if (!isOpen || prover.Limit < worker.Bound)
            {
                prover.Open(Target(), worker.Random);
                (isOpen, giveUpAt) = (true, (long)patience);
            }

            prover.Tighten(worker.BestCost - 1);
            if (prover.SearchAndReport(worker, TicksPerLook) == Verdict.Found)
            {
                prover.Tighten(rising ? prover.Limit : Target());
                giveUpAt = prover.Conflicts + (long)patience;
            }
            else if (!rising && prover.Conflicts > giveUpAt)
            {
                (isOpen, patience, leap) = (
                    false,
                    Tuning.Limits.PatienceGrowth * patience,
                    leap < Tuning.Limits.ShortestLeap ? Tuning.Limits.LongestLeap : leap / 2
                );
            }
        }
    }

    private long Target() =>
        worker.Best is null ? Prover.NoLimit
        : rising
            ? Math.Min(
                worker.BestCost - 1,
                worker.Bound
                    + (long)(Tuning.Limits.Step * (worker.Bound - floor))
                    + ((worker.BestCost - floor) / Tuning.Limits.MostSteps)
            )
        : worker.BestCost - 1 - (long)(leap * Math.Max(0, worker.BestCost - 1 - worker.Bound));
}
