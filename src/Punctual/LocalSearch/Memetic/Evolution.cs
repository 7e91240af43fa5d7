using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// One thread's part in a memetic search. Runs of local search from dispatched schedules fill the pool. After that,
/// each run starts from a cross of two members.
/// </summary>
internal sealed class Evolution(IMemeticOperator operators, ElitePool pool, Worker worker)
{
    private readonly double budget = (double)worker.WorkLeft * worker.Threads;
    private long opening;
    private long seen = SearchState.NoSchedule;

    private long Length => (long)Math.Max(budget / operators.Runs, operators.ShortestRun);

    /// <summary>Makes one run. There must be a best schedule.</summary>
    public void Step()
    {
        // Short runs from the best schedule come first, so that a good one is there early however long the search is.
        // A shop too large for a pool stays with them.
        if (
            opening == 0
            || opening < Tuning.Memetic.LastOpening * Length
            || budget < (double)Tuning.Memetic.FewestRunsForPool * Length
        )
        {
            opening = Math.Min(
                Math.Max(Tuning.Memetic.OpeningGrowth * opening, operators.ShortestRun / 2),
                1 + (long)(budget / worker.Threads / 2)
            );
            operators.Refine(worker.Best!, opening);
            seen = worker.BestCost;
            return;
        }

        (Solution Mother, Solution Father)? parents = pool.Parents(worker);
        if (parents is not null && worker.BestCost < seen)
        {
            // What the other searches found joins the pool.
            seen = worker.BestCost;
            pool.Add(worker.Best!, worker);
        }

        if (
            (
                parents is var (mother, father)
                    ? operators.FromParents(mother, father, Length)
                    : operators.FromScratch(Length)
            ) is
            { } child
        )
        {
            pool.Add(child, worker);
        }
    }
}
