using Punctual.Construction;
using Punctual.Exact;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

/// <summary>
/// After Nuijten and others' randomised constraint satisfaction (Vaessens, Aarts and Lenstra, section 8.1). Each try
/// follows a randomly dispatched schedule under a limit below the best cost, and is dropped after so many dead ends.
/// </summary>
internal sealed class ConstraintSearchMethod()
    : Method(
        "constraint-search",
        "randomised restarts with edge finding under a falling deadline (Nuijten and others)",
        Conflicts,
        Edges
    )
{
    private static readonly MethodOption Conflicts = MethodOption.Count(
        "conflicts",
        "dead ends before the first restart; it grows with each try that fails",
        500,
        1,
        100_000_000
    );
    private static readonly MethodOption Edges = MethodOption.Choice(
        "edge-finding",
        "whether to reason on sets of operations, and not only on pairs",
        "yes",
        "no"
    );

    protected override string? UnsupportedReason(Shop shop) => SearchKind.RisingLimit.UnsupportedReason(shop);

    public override Action<Worker> Prepare(Shop shop, Settings settings) =>
        worker =>
        {
            Starts.Dispatch(worker);
            var solver = new ClauseSolver(shop, settings.Text(Edges) == "yes");
            var dispatcher = new Dispatcher(shop);

            // The limit falls by this share of the gap to the bound.
            double leap = Tuning.ConstraintSearch.FirstLeap;
            long Limit() =>
                worker.Best is null
                    ? ClauseSolver.NoLimit
                    : worker.BestCost - 1 - (long)(leap * Math.Max(0, worker.BestCost - 1 - worker.Bound));
            for (
                double conflicts = settings.Count(Conflicts);
                worker.Spend(shop.Count * Dispatcher.WorkPerOperation);
                (conflicts, leap) = (
                        conflicts * Tuning.ConstraintSearch.Growth,
                        leap * Tuning.ConstraintSearch.LeapDecay
                    )
            )
            {
                solver.Guide = dispatcher.Run(new(PriorityRule.Slack, Noise: Tuning.Dispatch.Noise), worker.Random);
                solver.Open(Limit(), worker.Random);
                while (solver.SearchAndReport(worker, long.MaxValue, (long)conflicts) == Verdict.Found)
                    solver.Tighten(Limit());
            }
        };
}
