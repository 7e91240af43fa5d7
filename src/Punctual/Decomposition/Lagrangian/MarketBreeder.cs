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

    /// <summary>In a smaller shop, annealing from any start finds as much.</summary>
    public static bool Suits(Shop shop) => shop is { HasEarliness: true, Count: > 100 } && Negotiation.Suits(shop);

    /// <summary>Whether the budget holds many negotiations.</summary>
    public static bool HasRoom(Shop shop, Worker worker) =>
        (double)worker.TicksLeft * worker.Threads > 50.0 * Negotiation.TicksPerMode * shop.Count;

    public Solution? Refine(Solution start, long ticks) => inner.Refine(start, ticks);

    public Solution? FromScratch(long ticks)
    {
        Draft aims = new Negotiation(shop, worker.Best!, 0.5 * excess * Math.Pow(0.15, worker.Random.Unit()), parts: 1)
        {
            FirstWidth = 0.5,
        }.Run(worker, 0, until: 1);
        var search = new RecipeSearch(shop, worker, aims);
        search.Run(worker.For(Negotiation.TicksPerMode * shop.Count / 10));
        return search.Best is { } start ? inner.Refine(start, ticks) : inner.FromScratch(ticks);
    }

    public Solution? FromParents(Solution mother, Solution father, long ticks) =>
        inner.FromParents(mother, father, ticks);
}
