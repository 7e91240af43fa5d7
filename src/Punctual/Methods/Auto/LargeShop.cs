using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// How <c>auto</c> goes about a shop that is too large to anneal whole for long: a good outline first, and then
/// <see cref="WindowSearch"/>. The threads share one of these, and the first to ask makes each choice for all.
/// </summary>
internal sealed class LargeShop(Shop shop)
{
    private readonly WindowSearch windows = new(shop);
    private readonly bool isSingleMachine = SearchKind.SingleMachineAnnealing.Supports(shop);
    private LagrangianHeuristic? heuristic;
    private Outline? outline;
    private bool mends;

    private enum Outline
    {
        /// <summary>The best of a search on the whole shop.</summary>
        Pool,

        /// <summary>
        /// An earlier plan as it is, or a dispatched one where the Lagrangian heuristic does not apply.
        /// </summary>
        Given,

        Lagrangian,
    }

    /// <summary>Where a pool is worth filling, it gets this share of the budget.</summary>
    public double PoolShare => isSingleMachine ? Tuning.Windows.PoolShareOnOneMachine : Tuning.Windows.PoolShare;

    /// <summary>Returns whether the caller is to run a pool first. There must be a best schedule.</summary>
    /// <param name="worker">This thread.</param>
    /// <param name="earlier">
    /// The cost of the schedule that the search was given, or <see cref="SearchState.NoSchedule"/>.
    /// </param>
    /// <param name="excess">What the fitted rule's schedule costs above the bound.</param>
    /// <param name="hasLongQueues">
    /// Whether that rule met long queues. Jobs must then move further than the Lagrangian heuristic takes them.
    /// </param>
    public bool Choose(Worker worker, long earlier, double excess, bool hasLongQueues)
    {
        using Lock.Scope turn = worker.Turn();
        bool isShort = shop.Count <= Tuning.Windows.Few * Tuning.Windows.Size(shop);
        double given = earlier - (double)worker.Bound;
        outline ??=
            (isShort && LagrangianOperator.HasRoom(shop, worker)) || (hasLongQueues && isSingleMachine) ? Outline.Pool
            : given < Tuning.Windows.GoodEarlierPlan * excess
            || hasLongQueues
            || !SearchKind.LagrangianHeuristic.Supports(shop)
                ? Outline.Given
            : Outline.Lagrangian;
        mends = isShort && outline != Outline.Pool && earlier != SearchState.NoSchedule;
        heuristic ??=
            outline == Outline.Lagrangian
                ? new(shop, worker.Best!, worker.BestCost - (double)worker.Bound, worker.Threads)
                : null;
        return outline == Outline.Pool;
    }

    /// <summary>Uses the rest of the budget.</summary>
    public void Run(Worker worker, CapacityPricing pricing)
    {
        if (
            heuristic?.Run(worker, worker.Index, worker.Fraction + Tuning.Lagrangian.Share) is { } aims
            && worker.Spend(0)
        )
        {
            new DispatchTuner(shop, worker, aims).Run(worker.Until(worker.Fraction + Tuning.Lagrangian.FollowingShare));
        }

        pricing.Prove(worker);
        if (mends)
            Mend(worker);
        windows.Run(
            worker,
            hot: outline == Outline.Lagrangian && !mends
                ? Tuning.Windows.HeatFromRoughStart
                : Tuning.Windows.HeatFromGoodStart
        );
    }

    // When a plan is made anew, new work pushes on all that follows it, which no window would see.
    private void Mend(Worker worker)
    {
        using var running = worker.Running(SearchKind.GraphAnnealing);
        Annealer annealer = Annealers.OnGraph(shop, worker, Tuning.Windows.JobShare);
        double from = worker.Fraction;
        for (int run = 1; run <= Tuning.Windows.MendingRuns && annealer.Load(worker.Best!.Draft); run++)
        {
            annealer.Run(
                new(Tuning.Windows.MendingHot, Tuning.Windows.MendingCold),
                worker.Until(from + (Tuning.Windows.MendingShare * run / Tuning.Windows.MendingRuns))
            );
        }
    }
}
