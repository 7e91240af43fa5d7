using Punctual.Bounds;
using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// What <c>auto</c> takes from prices on capacity: a bound and a start. The last thread proves the bound, and the
/// others build starts meanwhile. The threads share one of these. There must be a best schedule.
/// </summary>
internal sealed class CapacityPricing(Shop shop)
{
    // Neither relaxation sees these.
    private const ShopRules Unpriced = ShopRules.Setups | ShopRules.Precedence;

    private readonly Lazy<PricedWays> ways = new(() => new(shop));
    private bool? starts;
    private bool hasBound;
    private int arrivals;

    /// <summary>Does nothing on other threads than the last, or a second time.</summary>
    public void Prove(Worker worker)
    {
        if (!worker.IsLast || hasBound || !worker.Spend(0))
            return;
        hasBound = true;
        if (!SearchKind.CapacityPrices.Supports(shop))
            return;
        using var running = worker.Running(SearchKind.CapacityPrices);
        Solution known = worker.Best!;
        long work = (long)(Tuning.Prices.Share * worker.WorkLeft);
        double until = worker.Fraction + Tuning.Prices.MostShare;
        BudgetSlice brief = worker.For((long)(Tuning.Auto.BoundShare * worker.WorkLeft));
        if (!shop.Has(~Unpriced) && TickPrices.Fits(shop, known))
            new TickPrices(Relaxations.Plain(shop), known).Run(worker, brief);
        else if (work >= Tuning.Prices.FewestRounds * Subgradient.WorkPerRound(shop))
            new LagrangianBound(shop, ways.Value, known).Run(worker, work, until);
    }

    /// <summary>Returns when all threads have done their part, or one of them has kept the rest waiting long.</summary>
    /// <param name="worker">This thread.</param>
    /// <param name="isWanted">The first thread to come says so for all.</param>
    public void Start(Worker worker, bool isWanted)
    {
        using (worker.Turn())
            starts ??= isWanted && SearchKind.PricedStart.Supports(shop);
        if (starts == false)
            return;
        double patience = worker.Fraction + Tuning.PricedStart.Patience;
        try
        {
            bool hasRoom =
                Tuning.PricedStart.Share * worker.WorkLeft
                >= Tuning.PricedStart.FewestRounds * Subgradient.WorkPerRound(shop);
            if (hasRoom && (!worker.IsLast || worker.Threads == 1))
            {
                double usable = Tuning.PricedStart.Usable(worker.Index);
                BudgetSlice slice = worker.Until(worker.Fraction + Tuning.PricedStart.Share);
                new PricedStart(shop, ways.Value, worker).Run(worker.Best!, usable, slice);
            }

            Prove(worker);

            // Waiting also exchanges findings: this hands in the start, and the last wait fetches the others'.
            worker.Wait();
        }
        finally
        {
            using Lock.Scope turn = worker.Turn();
            arrivals++;
        }

        while (!HaveAllArrived(worker) && worker.Wait() && worker.Fraction < patience)
            continue;
        worker.Wait();
    }

    private bool HaveAllArrived(Worker worker)
    {
        using Lock.Scope turn = worker.Turn();
        return arrivals == worker.Threads;
    }
}
