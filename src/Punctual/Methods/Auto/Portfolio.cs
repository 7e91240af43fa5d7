using Punctual.Bounds;
using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.Exact;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>One thread of <c>auto</c>: finds a first schedule, proves the quick bounds, and then takes the turns that the <see cref="Ledger"/> gives.</summary>
internal sealed class Portfolio(
    Shop shop,
    Line? line,
    Worker worker,
    ElitePool pool,
    Ledger ledger,
    SolverExtension[] extensions
)
{
    // Shares of this thread's budget.
    private const double BoundShare = 0.03;
    private const double ExtensionShare = 0.04;
    private const double ExtensionFrom = 0.3;
    private const double CountingShare = 0.2;
    private const double SqueezeShare = 0.3;

    // Loading and presolving take about this much, so a shorter turn of an extension is of no use.
    private const long ShortestExtensionTurn = 15_000_000;
    private const long LongestTurn = 2_000_000;

    // In a larger shop that is cut into windows, exact searches take long turns and gain nothing.
    private const int MostToProve = 600;

    // On longest paths the local search is so strong that a rising bound is seldom the way to a better schedule.
    private const double WorthOfProofOnPaths = 0.05;

    private readonly bool isOnPaths = PathOrders.Misfit(shop) is null || FlexiblePaths.Suits(shop);
    private readonly Dictionary<Arm, Action> arms = [];
    private readonly long budget = worker.TicksLeft;
    private readonly bool canProve = Variables.Misfit(shop) is null;
    private LimitSearch? rising;
    private LimitSearch? falling;
    private AdaptiveLns? lns;

    // The last thread looks after the bounds, and the first after the extensions.
    private bool IsProver => worker.Index == worker.Threads - 1;

    private long Turn => Math.Clamp(budget / 200, 1000, LongestTurn);

    private LimitSearch Rising => rising ??= new(shop, worker, rising: true);

    public void Run(LargeShop? large)
    {
        long earlier = worker.BestCost;
        bool isFitted =
            large is not null || (line is null && MarketBreeder.Suits(shop) && MarketBreeder.HasRoom(shop, worker));
        RecipeSearch? rule = isFitted ? new(shop, worker) : null;
        double excess = rule?.Run(worker.Until(RecipeSearch.Share)) - (double)worker.Bound ?? 0;
        if (large is null || (worker.Best is null && worker.Spend(0)))
            Starts.Dispatch(worker);
        if (!MeetDeadlines())
            return;

        if (large?.Choose(worker, earlier, excess, rule!.HasLongQueues) != false)
        {
            IBreeder breeder = Breeders.For(
                shop,
                line,
                worker,
                isFitted ? Sweeps.JobShare : FlowAnnealer.UsualJobShare
            );
            Search(
                isFitted && line is null && Negotiation.Suits(shop)
                    ? new MarketBreeder(breeder, shop, worker, excess)
                    : breeder,
                large?.PoolShare ?? 1
            );
        }

        if (worker.Spend(0))
            large?.Run(worker);
    }

    private void Search(IBreeder breeder, double until)
    {
        Action improve = PeakWindows.Suits(shop)
            ? new PeakWindows(shop, worker, PeakWindows.Size(shop)).Step
            : new Evolution(breeder, pool, worker).Step;
        if (IsProver && shop is { IsOnePeak: true, Extras: null } && worker.Spend(0))
            Squeeze.Run(shop, worker, worker.Until(SqueezeShare));
        if (IsProver && canProve && !shop.IsOnePeak)
            new ProbePlus(shop, worker).SolveCostRelevant((long)(BoundShare * budget));
        if (worker.Spend(0))
            improve();
        if (IsProver && line is not null && KindCounts.Suits(line))
            new KindCounts(line, worker).Run(worker.For((long)(CountingShare * budget)));
        if (IsProver)
            PriceMachines(shop.Extras is null ? shop : Relaxations.WithoutExtras(shop));

        arms[Arm.Local] = improve;
        bool isBeyondProof = until < 1 && shop.Count > MostToProve;
        if (canProve && !isBeyondProof)
            AddExactSearches();
        bool assisted = worker.Index > 0 || isBeyondProof || ExtensionShare * budget < ShortestExtensionTurn;
        while (worker.Spend(1) && worker.Fraction < until)
        {
            if (!assisted && (worker.Fraction > ExtensionFrom || shop.Extras is not null))
                (assisted, arms[Arm.Extension]) = (true, Assist);
            Take(ledger.Next(worker, arms.Keys));
        }
    }

    // Local search looks for a schedule, and exact search for a schedule or a proof that there is none.
    private bool MeetDeadlines()
    {
        for (long ticks = Turn; worker.Spend(0) && worker.Best is null; ticks += ticks / 2)
        {
            if (canProve && IsProver)
                Rising.Run(worker.Threads > 1 ? Turn : ticks);
            else if (IsProver && ticks > (shop.Extras is null ? ShortestExtensionTurn : Turn))
                Array.ForEach(extensions, extension =>
                    extension.Assist(shop, worker, Math.Min(worker.TicksLeft, Math.Max(ticks, ShortestExtensionTurn)))
                );
            if (!canProve || !IsProver || worker.Threads == 1)
                DeadlineRepair.Run(worker, ticks);
        }

        return !worker.IsStopped;
    }

    private void PriceMachines(Shop plain)
    {
        if (plain.Movable.Length == 0 || Array.TrueForAll(plain.Cost, cost => cost.IsFlat) || !worker.Spend(0))
            return;
        var prices = new CapacityPrices(plain, worker.Best!);
        for (Stint stint = worker.For((long)(BoundShare * budget)); !prices.IsSettled && !stint.IsOver; )
            prices.Step(worker);
    }

    private void AddExactSearches()
    {
        if (IsProver)
            arms[Arm.Rising] = () => Rising.Run(Turn);
        if (IsProver && worker.Threads > 1)
            return;
        arms[Arm.Lns] = () => (lns ??= new(shop, worker)).Run(Turn);
        arms[Arm.Falling] = () => (falling ??= new(shop, worker, rising: false)).Run(Turn);
    }

    private void Assist()
    {
        long ticks = Math.Min(worker.TicksLeft, (long)(ExtensionShare * budget));
        if (!Array.Exists(extensions, extension => extension.Assist(shop, worker, ticks)))
            arms.Remove(Arm.Extension);
    }

    private void Take(Arm arm)
    {
        (long begun, double gained) = (worker.Ticks, worker.Gained);
        arms[arm]();
        ledger.Enter(
            worker,
            arm,
            worker.Ticks - begun,
            (worker.Gained - gained) * (isOnPaths && arm is Arm.Rising or Arm.Extension ? WorthOfProofOnPaths : 1)
        );
    }
}
