using Google.OrTools.LinearSolver;
using Punctual.Construction;
using Punctual.Methods;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace Punctual.OrTools;

/// <summary>A MIP of the whole shop, solved by SCIP on one thread from the dispatched schedule.</summary>
internal abstract class ScipMethod(OrToolsExtension extension, string name, string summary)
    : OrToolsMethod(extension, name, summary)
{
    private const long WorkPerNodeAndRow = 300;

    /// <summary>
    /// Adds the machines to the model. Returns the integer variables, with their values in the known schedule.
    /// </summary>
    protected abstract (Variable Variable, bool Value)[] AddMachines(LinearModel model, long[] known);

    protected sealed override void Search(Worker worker, Settings settings)
    {
        using var model = new LinearModel(worker.Shop, worker.Best, "SCIP");
        Lp solver = model.Solver;
        (Variable Variable, bool Value)[] choices = AddMachines(model, worker.Best?.Ends ?? worker.Shop.EarliestEnd);
        if (worker.Best is not null)
        {
            solver.SetHint(
                [.. choices.Select(choice => choice.Variable)],
                [.. choices.Select(choice => choice.Value ? 1.0 : 0)]
            );
        }

        solver.SetSolverSpecificParametersAsString(
            $"misc/catchctrlc = FALSE\nrandomization/randomseedshift = "
                + $"{worker.Random.Below(1 << 20)}\npropagating/probing/maxprerounds = "
                + "0\nseparating/maxroundsroot = 5\n"
                + (
                    worker.IsRepeatable
                        ? WorkLimits(worker.WorkLeft, solver.NumConstraints() + solver.NumVariables())
                        : ""
                )
        );
        solver.SetTimeLimit((long)Math.Clamp(1000 * worker.SecondsLeft, 1, 1e12));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        if (!worker.Spend(0))
            return;

        Lp.ResultStatus status = Interruptibly(worker, () => solver.InterruptSolve(), () => solver.Solve(parameters));
        if (status == Lp.ResultStatus.INFEASIBLE && worker.Best is null)
            worker.Prove(SearchState.NoSchedule);
        if (status is not (Lp.ResultStatus.OPTIMAL or Lp.ResultStatus.FEASIBLE))
            return;

        model.Offer(model.ReadEnds(), worker.Shop.NewGraph(), worker);
        if (model.Bound(solver.Objective().BestBound()) is var bound && bound <= worker.BestCost)
            worker.Prove(bound);
        worker.Spend(Math.Min(worker.WorkLeft, solver.Nodes() * WorkPerNodeAndRow * solver.NumConstraints()));
    }

    // SCIP counts no work, so the limit goes to its nodes and to each LP, and the steps that neither bounds are left
    // out.
    private static string WorkLimits(long work, int size) =>
        $"limits/totalnodes = {1 + (work / WorkPerNodeAndRow / size)}\nlp/iterlim = "
        + $"{100 + (work / 30 / size)}\npresolving/maxrestarts = 0\n"
        + "branching/relpscost/maxreliable = 0\nbranching/relpscost/minreliable = 0\nseparating/maxroundsroot = "
        + "1\npresolving/maxrounds = 1\n";
}

internal sealed class MipMethod(OrToolsExtension extension)
    : ScipMethod(extension, "mip", "exact: the disjunctive MIP, in SCIP (Beck and Refalo)")
{
    protected override string? TooLarge(Shop shop) => Disjunctions.TooLarge(shop);

    protected override (Variable, bool)[] AddMachines(LinearModel model, long[] known) =>
        Array.ConvertAll(Disjunctions.Add(model, integer: true), pair =>
            (pair.Order, known[pair.First] < known[pair.Second])
        );
}

internal sealed class TimeIndexedMethod(OrToolsExtension extension)
    : ScipMethod(
        extension,
        "mip-time-indexed",
        "exact: one binary for each operation and time, in SCIP; for short horizons (Beck and Refalo)"
    )
{
    private const long MostEntries = 500_000;

    // The search starts from the same rule or a better one, so its windows are no wider than these.
    protected override string? TooLarge(Shop shop)
    {
        if (!shop.RoutesFit)
            return null;
        long[] ends = Sequence.EarliestEnds(
            shop,
            Sequence.ByKey(new Dispatcher(shop).Run(Starts.SettingsFor(shop, Starts.Rules)[0], new(0)))
        );
        var windows = new Windows(shop, shop.Overrun(ends, shop.FirstModes) == 0 ? shop.Price(ends) : null);
        double entries = shop.Movable.Sum(v =>
            (1.0 + windows.Latest[v] - windows.Earliest[v]) * (shop.Duration[v] + 2)
        );
        return entries > MostEntries
            ? $"its model would have {entries:N0} entries, and the limit is {MostEntries:N0}; use a coarser "
                + "unit of time, or the method mip"
            : LinearModel.TooLong(shop);
    }

    protected override (Variable, bool)[] AddMachines(LinearModel model, long[] known)
    {
        var choices = new List<(Variable, bool)>();
        var busy = new Dictionary<(int Machine, long Tick), Constraint>();
        foreach (int v in model.Shop.Movable)
        {
            Constraint once = model.Solver.MakeConstraint(1, 1);
            Constraint link = model.Solver.MakeConstraint(0, 0);
            link.SetCoefficient(model.Ends[v], -1);
            for (long end = model.Windows.Earliest[v]; end <= model.Windows.Latest[v]; end++)
            {
                Variable endsThen = model.Solver.MakeBoolVar("");
                choices.Add((endsThen, end == known[v]));
                once.SetCoefficient(endsThen, 1);
                link.SetCoefficient(endsThen, model.Time(end));
                for (long tick = end - model.Shop.Duration[v]; tick < end; tick++)
                {
                    if (!busy.TryGetValue((model.Shop.Machine[v], tick), out Constraint? row))
                        busy[(model.Shop.Machine[v], tick)] = row = model.Solver.MakeConstraint(0, 1);
                    row.SetCoefficient(endsThen, 1);
                }
            }
        }

        return [.. choices];
    }
}
