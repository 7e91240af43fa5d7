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
    private const double Step = 0.3;
    private const double LongestLeap = 0.5;
    private const double ShortestLeap = 0.02;
    private const long TicksPerLook = 200_000;

    private readonly Prover prover = new(shop, edgeFinding: true);
    private readonly long floor = worker.Bound;
    private bool isOpen;
    private double patience = 2000;
    private double leap = LongestLeap;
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
                (isOpen, patience, leap) = (false, 1.2 * patience, leap < ShortestLeap ? LongestLeap : leap / 2);
            }
        }
    }

    private long Target() =>
        worker.Best is null ? Prover.NoLimit
        : rising
            ? Math.Min(
                worker.BestCost - 1,
                worker.Bound + (long)(Step * (worker.Bound - floor)) + ((worker.BestCost - floor) / 200)
            )
        : worker.BestCost - 1 - (long)(leap * Math.Max(0, worker.BestCost - 1 - worker.Bound));
}
