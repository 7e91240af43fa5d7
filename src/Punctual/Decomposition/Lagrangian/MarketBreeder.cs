using Punctual.Construction;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>Fills a pool from negotiations with random tolls, each on one thread.</summary>
internal sealed class MarketBreeder(IBreeder inner, Shop shop, Worker worker, double excess) : IBreeder
{
    public double Runs => inner.Runs / 2;

    public long ShortestRun => inner.ShortestRun;

    /// <summary>Whether the budget holds many negotiations.</summary>
    public static bool HasRoom(Shop shop, Worker worker) =>
        (double)worker.TicksLeft * worker.Threads
        > Tuning.Lagrangian.RunsForPool * Negotiation.TicksPerMode * shop.Count;

    public Solution? Refine(Solution start, long ticks) => inner.Refine(start, ticks);

    public Solution? FromScratch(long ticks)
    {
        double penalty =
            Tuning.Lagrangian.MostPenaltyInPool * Math.Pow(Tuning.Lagrangian.PenaltyRange, worker.Random.Unit());
        var heuristic = new Negotiation(shop, worker.Best!, penalty * excess, parts: 1)
        {
            FirstWidth = Tuning.Lagrangian.WidthInPool,
        };
        Draft aims = heuristic.Run(worker, 0, until: 1);
        var search = new RecipeSearch(shop, worker, aims);
        search.Run(worker.For(Negotiation.TicksPerMode * shop.Count / Tuning.Lagrangian.RunsPerFitting));
        return search.Best is { } start ? inner.Refine(start, ticks) : inner.FromScratch(ticks);
    }

    public Solution? FromParents(Solution mother, Solution father, long ticks) =>
        inner.FromParents(mother, father, ticks);
}
