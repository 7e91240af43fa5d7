using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// The Lagrangian relaxation of machines and resources. What the jobs pay when each takes its cheapest times alone,
/// less the price of all capacity, is a lower bound for any prices. Setups, materials and maximum waits are left out,
/// and max terms are bounded apart. <see cref="Subgradient"/> finds the prices, and one pass on a fine grid proves
/// their bound in whole numbers.
/// </summary>
internal sealed class LagrangianBound
{
    private const double WorkPerVisit = 1.2;

    private readonly Shop shop;
    private readonly PricedWays ways;
    private readonly Subgradient subgradient;
    private readonly CostScale scale;

    /// <param name="shop">The shop.</param>
    /// <param name="ways">Its work.</param>
    /// <param name="known">A schedule.</param>
    public LagrangianBound(Shop shop, PricedWays ways, Solution known)
    {
        this.shop = shop;
        this.ways = ways;
        subgradient = new(shop, ways, known, [.. ways.OwnClocks.Select(_ => 1.0)]);
        scale = new(Tuning.Prices.Ceiling * (known.Cost - (double)ways.LeastTotal), ways.LongestRoute + 1);
    }

    /// <summary>Does about this much work, and ends by about this share of the budget.</summary>
    public void Run(Worker worker, long work, double until)
    {
        long proofWork = (long)(Tuning.Prices.ProofShare * work);
        BudgetSlice slice = new(
            worker,
            work - proofWork,
            until - (Tuning.Prices.ProofShare * (until - worker.Fraction))
        );
        Multipliers prices = subgradient.Run(worker, slice, Tuning.Prices.Stride, Tuning.Prices.MostRounds);
        if (worker.Spend(0))
            worker.Prove(ways.LeastTotal + OfMaxTerms() + Prove(worker, prices, proofWork));
    }

    private long OfMaxTerms() =>
        shop.MaxTerms.Length == 0
            ? 0
            : OneMachineBound.OfMaxTerms(Relaxations.Plain(shop)) + Relaxations.OfOptionalMaxTerms(shop);

    // A job that is not reached in time counts with its least cost.
    private long Prove(Worker worker, Multipliers prices, long work)
    {
        long[] cutOffs = CutOffs();
        PriceGrid grid = FinestGrid(prices.Clocks[0].Width, cutOffs, work);
        Int128 total = -grid.SetPrices(prices, scale.Factor);
        var pricer = new JobPricer(shop, ways, grid, scale);
        for (int job = 0; job < shop.JobCount; job++)
        {
            long before = pricer.Visits;
            if (cutOffs[job] > 0)
                total += Math.Min(scale.Of(cutOffs[job]), pricer.Solve(job, cutOffs[job]));
            if (!worker.Spend((long)(WorkPerVisit * (pricer.Visits - before))))
                break;
        }

        return scale.Units(total);
    }

    // By job: the most that it counts with. That spares looking at times at which its own cost is higher.
    private long[] CutOffs()
    {
        double least = 1 + (scale.Ceiling / Tuning.Prices.Ceiling * Tuning.Prices.LeastCutOff / shop.JobCount);
        long Of(int job) =>
            (long)Math.Min(scale.Ceiling, least + (Tuning.Prices.CutOff * Math.Max(0, subgradient.Costs[job])));
        return [.. shop.Jobs.Select(job => Math.Min(Of(job), ways.ExtraForRejecting(job)))];
    }

    private PriceGrid FinestGrid(long width, long[] cutOffs, long work)
    {
        Period span = subgradient.Span;
        long rows = Math.Max(ways.Meters.Count + ways.Clocks.Count, ways.LongestRoute);
        int finest = (int)
            Math.Ceiling(Math.Log2(1 + ((span.End - span.Start) / Math.Max(1, Tuning.Prices.MostCells / rows))));
        var coarse = new PriceGrid(shop, ways, span, Math.Max(finest, (int)long.Log2(width)));
        var sizer = new JobPricer(shop, ways, coarse, scale);
        double visits = shop.Jobs.Where(job => cutOffs[job] > 0).Sum(job => sizer.Size(job, cutOffs[job]));
        visits += (double)coarse.Cells * rows;
        int finer = (int)Math.Clamp(Math.Round(Math.Log2(work / WorkPerVisit / visits)), 0, coarse.Bits - finest);
        return finer == 0 ? coarse : new(shop, ways, span, coarse.Bits - finer);
    }
}
