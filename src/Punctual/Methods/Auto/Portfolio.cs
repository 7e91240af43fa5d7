using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.Exact;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// One thread of <c>auto</c>: finds a first schedule, proves the quick bounds, and then takes the turns that the
/// <see cref="TimeAllocator"/> gives.
/// </summary>
internal sealed class Portfolio(
    Shop shop,
    Worker worker,
    ElitePool pool,
    TimeAllocator allocator,
    CapacityPricing pricing,
    SolverExtension[] extensions
)
{
    private readonly Dictionary<SearchKind, Action> turns = [];
    private readonly long budget = worker.WorkLeft;
    private readonly bool canProve = SearchKind.RisingLimit.Supports(shop);
    private readonly bool isOnPaths =
        allocator.Local is SearchKind.PathSearch or SearchKind.PathSearchWithRules or SearchKind.FlexibleTabu;
    private LimitSearch? rising;
    private LimitSearch? falling;
    private AdaptiveLns? lns;
    private Annealer? rebooking;
    private long extensionTurn;

    /// <summary>Times that are good but for some rules, for a population of lists to start from.</summary>
    public Queue<Draft> Sketched { get; init; } = [];

    // The last thread looks after the bounds, and the first after the extensions.
    private bool KeepsBounds => worker.IsLast;

    private long Turn =>
        Math.Clamp(budget / Tuning.Auto.FewestTurns, Tuning.Auto.ShortestTurn, Tuning.Auto.LongestTurn);

    private LimitSearch Rising => rising ??= new(shop, worker, rising: true);

    /// <param name="large">If the shop suits windows.</param>
    /// <param name="slices">If it suits slices.</param>
    /// <param name="earlier">The cost of a schedule whose outline may be worth keeping, or none.</param>
    public void Run(LargeShop? large, SliceSearch? slices, long earlier)
    {
        bool isFitted =
            large is not null
            || (shop.Has(ShopRules.Floor) && !shop.IsMinMax)
            || (SearchKind.LagrangianStarts.Supports(shop) && LagrangianOperator.HasRoom(shop, worker));
        DispatchTuner? tuner = isFitted ? new(shop, worker) : null;
        double dispatchGap = 0;
        if (tuner is not null)
        {
            long cost = tuner.Run(worker.Until(worker.Fraction + Tuning.Dispatch.TuningShare));
            dispatchGap = (double)cost - worker.Bound;
        }

        if ((large is null && slices is null) || (worker.Best is null && worker.Spend(0)))
            Starts.Dispatch(worker);
        if (!MeetDeadlines())
            return;
        pricing.Start(worker, isWanted: earlier == SearchState.NoSchedule);
        if (slices is not null)
            Anneal(slices);
        if (!worker.Spend(0))
            return;
        if (large is null || large.Choose(worker, earlier, dispatchGap, tuner!.HasLongQueues))
        {
            IMemeticOperator operators = MemeticOperators.For(
                shop,
                worker,
                isFitted ? Tuning.Windows.JobShare : Tuning.Moves.JobShare
            );
            if (
                isFitted
                && allocator.Local != SearchKind.SingleMachineAnnealing
                && SearchKind.LagrangianHeuristic.Supports(shop)
            )
            {
                operators = new LagrangianOperator(operators, shop, worker, dispatchGap);
            }

            Search(operators, large?.PoolShare ?? 1);
        }

        if (worker.Spend(0))
            large?.Run(worker, pricing);
    }

    private void Anneal(SliceSearch slices)
    {
        pricing.Prove(worker);
        Cooling rushed = new(Tuning.Slices.RushedHot, Tuning.Slices.RushedCold);
        if (shop.Has(ShopRules.Floor) && budget < Tuning.Slices.LeastWorkPerOperation * shop.Count)
            Run(SearchKind.TimetableAnnealing, () => Rebook(rushed, worker.Until(1)));
        else
            slices.Run(worker);
    }

    private void Search(IMemeticOperator operators, double until)
    {
        turns[allocator.Local] = LocalTurn(operators);
        if (allocator.Local is SearchKind.GraphAnnealing or SearchKind.Flattening && shop.Has(ShopRules.Floor))
            turns[SearchKind.TimetableAnnealing] = () => Rebook(Cooling.Warm, worker.For(Turn));
        if (allocator.Local == SearchKind.PathSearchWithRules && shop.Has(ShopRules.Choices))
        {
            Annealer annealer = Annealers.OnGraph(shop, worker, Tuning.Windows.JobShare);
            turns[SearchKind.GraphAnnealing] = new Evolution(
                new AnnealingOperator(annealer, shop, worker),
                pool,
                worker
            ).Step;
        }

        Prove(SearchKind.WindowConstruction, shop, () =>
            WindowConstruction.Run(shop, worker, worker.Until(Tuning.Auto.ConstructionShare))
        );
        Prove(SearchKind.CostRelevant, shop, () =>
            new ProbePlus(shop, worker).SolveCostRelevant(Share(Tuning.Auto.BoundShare))
        );
        if (worker.Spend(0))
            Run(allocator.Local, turns[allocator.Local]);
        Prove(SearchKind.KindCounts, shop, () =>
            new KindCounts(shop.AsSingleMachine, worker).Run(worker.For(Share(Tuning.Auto.CountingShare)))
        );
        pricing.Prove(worker);

        bool isBeyondProof = until < 1 && shop.Count > Tuning.Auto.MostToProve;
        if (canProve && !isBeyondProof)
            AddExactSearches();
        bool awaitsExtension =
            worker.Index == 0
            && !isBeyondProof
            && Share(
                canProve
                    ? Tuning.Auto.ExtensionShare
                    : Math.Max(Tuning.Auto.ExtensionShare, Tuning.Auto.ShareForProof(shop))
            ) >= Tuning.Auto.ShortestExtensionTurn;
        while (worker.Spend(1) && worker.Fraction < until)
        {
            if (awaitsExtension && (worker.Fraction > Tuning.Auto.ExtensionFrom || !shop.IsPlain))
            {
                awaitsExtension = false;
                turns[SearchKind.Extension] = Assist;
            }
            Take(allocator.Next(worker, turns.Keys));
        }
    }

    // Local search looks for a schedule, and exact search for a schedule or a proof that there is none.
    private bool MeetDeadlines()
    {
        for (long work = Turn; worker.Spend(0) && worker.Best is null; work += work / 2)
        {
            if (canProve && KeepsBounds)
                Run(SearchKind.RisingLimit, () => Rising.Run(worker.Threads > 1 ? Turn : work));
            else if (KeepsBounds && work > (shop.IsPlain ? Tuning.Auto.ShortestExtensionTurn : Turn))
                Run(SearchKind.Extension, () => AskExtensions(Math.Max(work, Tuning.Auto.ShortestExtensionTurn)));
            if (!canProve || !KeepsBounds || worker.Threads == 1)
                DeadlineRepair.Run(worker, work);
        }

        return !worker.IsStopped;
    }

    private void AddExactSearches()
    {
        if (KeepsBounds)
            turns[SearchKind.RisingLimit] = () => Rising.Run(Turn);
        if (KeepsBounds && worker.Threads > 1)
            return;
        turns[SearchKind.Lns] = () => (lns ??= new(shop, worker)).Run(Turn);
        turns[SearchKind.FallingLimit] = () => (falling ??= new(shop, worker, rising: false)).Run(Turn);
    }

    private Action LocalTurn(IMemeticOperator operators)
    {
        Action<BudgetSlice>? run = allocator.Local switch
        {
            SearchKind.ListEvolution => new ListEvolution(new(shop), worker) { Seeds = Sketched }.Run,
            SearchKind.Flattening => new Flattening(shop, worker).Run,
            SearchKind.OvenAnnealing => new OvenAnnealing(shop, worker).Run,
            _ => null,
        };
        if (run is not null)
            return () => run(worker.For(Turn));

        return allocator.Local == SearchKind.NoWaitBeam ? new NoWaitBeam(new(shop), worker).Step
            : SearchKind.MinMaxWindows.Supports(shop)
                ? new MinMaxWindows(shop, worker, Tuning.MaxWindows.Size(shop)).Step
            : new Evolution(operators, pool, worker).Step;
    }

    private void Rebook(Cooling cooling, BudgetSlice slice)
    {
        rebooking ??= Annealers.OnTimetable(shop, worker);
        if (rebooking.Load(worker.Best!.Draft))
            rebooking.Run(cooling, slice);
    }

    private long Share(double share) => (long)(share * budget);

    private bool AskExtensions(long work) =>
        Array.Exists(extensions, extension => extension.Assist(shop, worker, Math.Min(worker.WorkLeft, work)));

    private void Assist()
    {
        // It starts afresh each time, so where it is the only way to a proof, each turn is longer.
        extensionTurn = Math.Max(
            canProve ? 0 : Math.Max(2 * extensionTurn, Tuning.Auto.ShortestExtensionTurn),
            Share(Tuning.Auto.ExtensionShare)
        );
        if (!AskExtensions(extensionTurn))
            turns.Remove(SearchKind.Extension);
    }

    private void Run(SearchKind kind, Action search)
    {
        using var running = worker.Running(kind);
        search();
    }

    private void Prove(SearchKind kind, Shop relaxed, Action search)
    {
        if (KeepsBounds && kind.Supports(relaxed) && worker.Spend(0))
            Run(kind, search);
    }

    private void Take(SearchKind kind)
    {
        long begun = worker.Work;
        double gained = worker.Gained;
        Run(kind, turns[kind]);
        double worth =
            isOnPaths && kind is SearchKind.RisingLimit or SearchKind.Extension ? Tuning.Auto.WorthOfProofOnPaths : 1;
        allocator.Enter(worker, kind, worker.Work - begun, worth * (worker.Gained - gained));
    }
}
