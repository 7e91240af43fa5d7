using Punctual.Construction;
using Punctual.Exact;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// A method on the <see cref="ClauseSolver"/>. It starts from the best dispatch rule, so that it has a schedule however
/// early it is stopped.
/// </summary>
internal abstract class ClauseSolverMethod(string name, string summary) : Method(name, summary)
{
    protected override string? UnsupportedReason(Shop shop) => SearchKind.RisingLimit.UnsupportedReason(shop);

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        worker =>
        {
            Starts.Dispatch(worker);
            if (worker.Spend(0))
                Search(shop, worker);
        };

    protected abstract void Search(Shop shop, Worker worker);
}

internal sealed class ClauseSearchMethod()
    : ClauseSolverMethod("clause-search", "exact: clause learning under cost limits that close in from both sides")
{
    protected override void Search(Shop shop, Worker worker)
    {
        LimitSearch[] searches =
            worker.Threads > 1
                ? [new(shop, worker, rising: worker.Index % 2 == 0)]
                : [new(shop, worker, rising: true), new(shop, worker, rising: false)];
        for (int turn = 0; worker.Spend(0); turn++)
            searches[turn % searches.Length].Run(work: 1_000_000);
    }
}

internal sealed class ProbePlusMethod()
    : ClauseSolverMethod("probe-plus", "exact: probe backtracking on optimal timings (Beck and Refalo)")
{
    protected override void Search(Shop shop, Worker worker) => new ProbePlus(shop, worker).Backtrack();
}

internal sealed class CrsMethod()
    : ClauseSolverMethod(
        "crs",
        "exact: solves the priced operations alone, extends that, then probe-plus (Beck and Refalo)"
    )
{
    protected override void Search(Shop shop, Worker worker)
    {
        var search = new ProbePlus(shop, worker);
        search.SolveCostRelevant(worker.WorkLeft / 2);
        search.Backtrack();
    }
}
