using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Exact;

internal enum Verdict
{
    /// <summary>The work or the conflicts that were allowed ran out. The search can go on.</summary>
    Paused,

    /// <summary>
    /// There is a new <see cref="ClauseSolver.Solution"/>, and the limit is now below its cost. The search can go on.
    /// </summary>
    Found,

    /// <summary>It is proved that no schedule within the limit is left.</summary>
    Exhausted,
}

/// <summary>
/// An exact search over the orders of pairs of operations, with clause learning on their bounds (lazy clause
/// generation: Ohrimenko, Stuckey and Codish 2009; for job shops, Siala, Artigues and Hebrard 2015).
/// <see cref="TimingBound"/> prices its leaves, and its inner nodes while that pays. Setting up a new sub-problem takes
/// microseconds.
/// </summary>
internal sealed class ClauseSolver
{
    /// <summary>The limit that any schedule meets. One above it is <see cref="SearchState.NoSchedule"/>.</summary>
    public const long NoLimit = long.MaxValue - 1;

    private readonly Shop shop;
    private readonly Variables variables;
    private readonly Propagation propagation;
    private readonly Trail trail;
    private readonly TimingBound timing;
    private readonly int[] allOperations;
    private (long Next, double Interval) restart;
    private int clauseLimit;
    private int timingCredit;
    private long workTaken;
    private long decisions;
    private bool exhausted;

    public ClauseSolver(Shop shop, bool edgeFinding = false)
    {
        this.shop = shop;
        variables = new(shop);
        propagation = new(variables);
        trail = propagation.Trail;
        propagation.EdgeFinder = edgeFinding ? new(variables, trail) : null;
        timing = new(shop, trail, propagation.Disjunctions);
        workTaken = -20L * (shop.Count + variables.Pairs.Length);
        allOperations = [.. Enumerable.Range(0, shop.Count)];
        Guide = shop.EarliestEnd;
    }

    /// <summary>The ends whose orders are tried first. A new solution replaces them.</summary>
    public long[] Guide { get; set; }

    /// <summary>Branches on the largest overlap in the timing instead: probe backtracking.</summary>
    public bool Probes { get; init; }

    /// <summary>When probing: called at each node with the timing's cost and ends, before it branches.</summary>
    public Action<Solution>? AtProbe { get; init; }

    /// <summary>The conflicts before the first restart.</summary>
    public int FirstRestart { get; init; } = Tuning.Clauses.FirstRestart;

    /// <summary>The learnt clauses at which the first are deleted.</summary>
    public int FirstClauseLimit { get; init; } = Tuning.Clauses.FirstClauseLimit;

    /// <summary>How often it has deleted clauses, which it does at a restart.</summary>
    public int Deletions { get; private set; }

    public Solution? Solution { get; private set; }

    /// <summary>Since the search was opened.</summary>
    public long Conflicts { get; private set; }

    /// <summary>No schedule of the open problem within the limit costs less.</summary>
    public long Bound { get; private set; }

    public long Limit => propagation.Cost.Limit;

    /// <summary>Begins a search of all schedules that cost at most <paramref name="limit"/>.</summary>
    public void Open(long limit, Rng random)
    {
        Forget(limit);
        for (int pair = 0; pair < variables.Pairs.Length; pair++)
            OpenPair(variables.Pairs[pair].First, variables.Pairs[pair].Second, random);
        exhausted = !propagation.Begin(allOperations);
    }

    /// <summary>Begins a search in which all but the released operations keep their order.</summary>
    public void Open(long limit, Rng random, int[] sequence, int[][] machineOrders, bool[] released)
    {
        Forget(limit);
        foreach (int[] machineOrder in machineOrders)
        {
            for (int i = 0, previous = Shop.None; i < machineOrder.Length; i++)
            {
                if (!released[machineOrder[i]])
                {
                    if (previous != Shop.None)
                        propagation.Disjunctions.Fix(previous, machineOrder[i]);
                    previous = machineOrder[i];
                    continue;
                }

                for (int k = 0; k < machineOrder.Length; k++)
                {
                    if (k > i || !released[machineOrder[k]])
                        OpenPair(machineOrder[i], machineOrder[k], random);
                }
            }
        }

        exhausted = !propagation.Begin(sequence);
    }

    /// <summary>
    /// Right after opening: keeps an operation's end within these times, as far as that rules schedules out.
    /// </summary>
    public void Confine(int v, long earliest, long latest) =>
        exhausted =
            exhausted
            || !trail.Raise(new(variables.View[v], variables.Value(v, earliest)), Cause.Choice)
            || !trail.Raise(new(variables.View[v] ^ Literal.Lanes, -variables.Value(v, latest)), Cause.Choice);

    /// <summary>Lowers the limit. What was learnt stays true.</summary>
    public void Tighten(long limit)
    {
        if (limit >= Limit)
            return;
        BackTo(0);
        propagation.Cost.Limit = limit;
    }

    /// <summary>Searches on, for about this much work and this many conflicts at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict Search(Worker worker, long work, long conflicts = long.MaxValue)
    {
        long begun = worker.Work;
        long before = Conflicts;
        while (!exhausted)
        {
            if (!worker.Spend(TakeWork()) || worker.Work - begun >= work || Conflicts - before >= conflicts)
                return Verdict.Paused;

            bool holds = propagation.Run();
            if (holds && Conflicts >= restart.Next)
            {
                Restart();
                continue;
            }

            if (!holds || ((Probes || timingCredit > 0) && !Time()))
            {
                Learn();
                continue;
            }

            if (trail.Level == 0)
                Bound = Math.Max(Bound, Math.Max(propagation.Cost.Least, timing.Cost));
            if (Probes ? Probe() : Branch())
                continue;
            if (!shop.HasEarliness || Probes || Time())
                return Found();
            Learn();
        }

        worker.Spend(TakeWork());
        return Verdict.Exhausted;
    }

    /// <summary>
    /// For a search of the worker's whole shop: searches on, and tells the worker what it finds and proves.
    /// </summary>
    public Verdict SearchAndReport(Worker worker, long work, long conflicts = long.MaxValue)
    {
        Verdict verdict = Search(worker, work, conflicts);
        if (verdict == Verdict.Found)
            worker.Offer(Solution!);
        worker.Prove(verdict == Verdict.Exhausted ? Limit + 1 : Math.Min(Bound, Limit + 1));
        return verdict;
    }

    private void Forget(long limit)
    {
        BackTo(-1);
        propagation.Clauses.Clear();
        propagation.Branching.Clear();
        propagation.Disjunctions.Clear();
        propagation.Cost.Limit = limit;
        Conflicts = 0;
        Bound = long.MinValue;
        restart = (FirstRestart, FirstRestart);
        clauseLimit = FirstClauseLimit;
    }

    // Until conflicts say otherwise, pairs that lie close in the guide come first.
    private void OpenPair(int a, int b, Rng random)
    {
        int order = propagation.Disjunctions.Order(a, b);
        propagation.Disjunctions.Open(order);
        propagation.Branching.Seed(order, random.Unit() / (2.0 + Math.Abs(Guide[a] - Guide[b])));
        workTaken -= 2;
    }

    private long TakeWork()
    {
        long work = propagation.Work + timing.Work + (8 * decisions);
        long fresh = work - workTaken;
        workTaken = work;
        return fresh;
    }

    private bool Time()
    {
        timingCredit = Math.Max(0, timingCredit - 1);
        if (timing.Update(Limit))
            return true;
        timingCredit = Math.Min(timingCredit + Tuning.Clauses.TimingCredit, 20 * Tuning.Clauses.TimingCredit);
        timing.Explain(propagation.Conflict);
        return false;
    }

    // Returns false when every order is decided.
    private bool Branch()
    {
        if (propagation.Branching.Next(Guide) is not { } choice)
            return false;
        Decide(choice);
        return true;
    }

    // Returns false when the timing has no overlap.
    private bool Probe()
    {
        if (timing.Overlap is not var (a, b))
            return false;
        AtProbe?.Invoke(new(timing.Cost, timing.Ends(), shop.FirstModes));
        Decide(Literal.Holds(propagation.Disjunctions.Order(a, b)));
        return true;
    }

    private void Decide(Literal choice)
    {
        decisions++;
        trail.OpenLevel();
        trail.Raise(choice, Cause.Choice);
    }

    private void Learn()
    {
        Conflicts++;
        Analysis analysis = propagation.Analysis;
        if (exhausted = trail.Level == 0 || !analysis.Learn(propagation.Conflict.Span))
            return;

        BackTo(analysis.BackLevel);
        propagation.Branching.Age();
        if (analysis.Learnt.Count == 1)
        {
            trail.Raise(analysis.Learnt[0], Cause.Choice);
        }
        else
        {
            trail.Raise(
                analysis.Learnt[0],
                Cause.Clause,
                new(propagation.Clauses.Add(analysis.Learnt.Span, analysis.Glue), 0)
            );
        }
    }

    private void Restart()
    {
        BackTo(0);
        propagation.Branching.Restart();
        restart = (
            Conflicts + (long)restart.Interval,
            Math.Min(Tuning.Clauses.LongestRestart, restart.Interval * Tuning.Clauses.RestartGrowth)
        );
        if (propagation.Clauses.Count < clauseLimit)
            return;
        propagation.Clauses.Reduce();
        Deletions++;
        clauseLimit = Math.Max(clauseLimit + (clauseLimit / 50), 3 * propagation.Clauses.Count / 2);
    }

    private Verdict Found()
    {
        Guide =
            shop.HasEarliness || Probes
                ? timing.Ends()
                : Array.ConvertAll(allOperations, v => variables.Origin[v] + trail.Bounds[variables.View[v]]);
        Solution = new(shop.Price(Guide), Guide, shop.FirstModes);
        Tighten(Solution.Cost - 1);
        return Verdict.Found;
    }

    private void BackTo(int level)
    {
        propagation.BackTo(level);
        timing.BackTo(level);
    }
}
