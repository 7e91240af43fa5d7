using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>Fills a pool from runs of the Lagrangian heuristic with random penalties, each on one thread.</summary>
internal sealed class LagrangianOperator(IMemeticOperator inner, Shop shop, Worker worker, double excess)
    : IMemeticOperator
{
    public double Runs => inner.Runs / 2;

    public long ShortestRun => inner.ShortestRun;

    /// <summary>Whether the budget holds many runs of the heuristic.</summary>
    public static bool HasRoom(Shop shop, Worker worker) =>
        (double)worker.WorkLeft * worker.Threads
        > Tuning.Lagrangian.RunsForPool * LagrangianHeuristic.WorkPerMode * shop.Count;

    public Solution? Refine(Solution start, long work) => inner.Refine(start, work);

    public Solution? FromScratch(long work)
    {
        double penalty =
            Tuning.Lagrangian.MostPenaltyInPool * Math.Pow(Tuning.Lagrangian.PenaltyRange, worker.Random.Unit());
        var heuristic = new LagrangianHeuristic(shop, worker.Best!, penalty * excess, parts: 1)
        {
            FirstWidth = Tuning.Lagrangian.WidthInPool,
        };
        Draft aims = heuristic.Run(worker, 0, until: 1);
        var search = new DispatchTuner(shop, worker, aims);
        search.Run(worker.For(LagrangianHeuristic.WorkPerMode * shop.Count / Tuning.Lagrangian.RunsPerFitting));
        return search.Best is { } start ? inner.Refine(start, work) : inner.FromScratch(work);
    }

    public Solution? FromParents(Solution mother, Solution father, long work) =>
        inner.FromParents(mother, father, work);
}
