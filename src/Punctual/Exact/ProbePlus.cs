using Punctual.Bounds;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Beck and Refalo's ProbePlus and CRS-Root (sections 4.2 and 4.3). Probe backtracking times the orders decided so
/// far, and branches on the largest overlap. Before it branches, it fixes the priced operations at those times and
/// tries briefly to fit the rest around them. Unlike theirs, both searches learn from their dead ends.
/// </summary>
internal sealed class ProbePlus(Shop shop, Worker worker)
{
    private const long WorkPerLook = 200_000;

    private readonly int[] priced =
    [
        .. Relaxations.Priced(shop).Index().Where(entry => entry.Item).Select(entry => entry.Index),
    ];
    private readonly ClauseSolver extender = new(shop, edgeFinding: true);
    private long[] lastTried = [];

    /// <summary>
    /// Solves the cost-relevant subproblem, which is a bound, and tries to extend its optimum to the whole shop.
    /// </summary>
    public void SolveCostRelevant(long work)
    {
        if (Relaxations.CostRelevant(shop) is not { } relaxed)
            return;

        long begun = worker.Work;
        var solver = new ClauseSolver(relaxed) { Probes = true };
        solver.Open(Math.Min(ClauseSolver.NoLimit, worker.BestCost - 1), worker.Random);
        Verdict verdict;
        do
        {
            verdict = solver.Search(worker, work - (worker.Work - begun));
        } while (verdict == Verdict.Found);

        if (verdict == Verdict.Paused)
            return;
        worker.Prove(solver.Limit + 1);
        if (solver.Solution is not { } optimum)
            return;

        // Other times may cost the same, so a failure with these is followed by a search under the cost alone.
        if (
            !Extend(optimum.Ends, optimum.Cost, fix: true, Tuning.Clauses.ConflictsAtRoot, work - (worker.Work - begun))
        )
        {
            Extend(
                optimum.Ends,
                optimum.Cost,
                fix: false,
                Tuning.Clauses.ConflictsAtRoot,
                work - (worker.Work - begun)
            );
        }
    }

    /// <summary>Searches until the best schedule is proved, or the budget ends.</summary>
    public void Backtrack()
    {
        var solver = new ClauseSolver(shop, edgeFinding: true) { Probes = true, AtProbe = TryProbe };
        solver.Open(Math.Min(ClauseSolver.NoLimit, worker.BestCost - 1), worker.Random);
        while (worker.Spend(0))
        {
            solver.Tighten(worker.BestCost - 1);
            solver.SearchAndReport(worker, WorkPerLook);
        }
    }

    private void TryProbe(Solution probe)
    {
        long[] times = Array.ConvertAll(priced, v => probe.Ends[v]);
        if (
            priced.Length < shop.Movable.Length
            && probe.Cost < worker.BestCost
            && !times.AsSpan().SequenceEqual(lastTried)
        )
        {
            Extend(probe.Ends, probe.Cost, fix: true, Tuning.Clauses.ConflictsAtNode, long.MaxValue);
        }

        lastTried = times;
    }

    private bool Extend(long[] ends, long cost, bool fix, long conflicts, long work)
    {
        extender.Guide = ends;
        extender.Open(cost, worker.Random);
        foreach (int v in fix ? priced : [])
            extender.Confine(v, shop.HasEarliness ? ends[v] : 0, ends[v]);

        Verdict verdict = extender.Search(worker, work, conflicts);
        if (verdict == Verdict.Found)
            worker.Offer(extender.Solution!);
        if (verdict == Verdict.Exhausted && !fix)
            worker.Prove(cost + 1);
        return verdict == Verdict.Found;
    }
}
