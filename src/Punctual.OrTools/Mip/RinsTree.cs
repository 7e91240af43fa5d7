using Google.OrTools.LinearSolver;
using Punctual.Runtime;
using Punctual.Timing;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace Punctual.OrTools;

internal readonly record struct RinsSettings(int Frequency, int SubNodes, int RestartNodes);

/// <summary>
/// Depth-first branch and bound over the LP of the disjunctive model (Danna and Perron, section 3). It dives the way
/// the incumbent goes. Now and then it fixes the orders on which the LP and the incumbent agree, and searches that
/// sub-problem for a while. An order counts as whole when the LP's times keep it.
/// </summary>
internal sealed class RinsTree(LinearModel model, ScheduleGraph orders, Worker worker, RinsSettings settings)
{
    private const double Tolerance = 1e-4;
    private const double RestartGain = 0.2;
    private const long WorkPerRow = 25;

    private readonly Disjunction[] pairs = Disjunctions.Add(model, integer: false);
    private readonly long[] duration = model.Shop.Duration;
    private readonly long firstCost = worker.BestCost;
    private long nodes;
    private bool isSound = true;

    private bool WantsRestart =>
        nodes > settings.RestartNodes && worker.BestCost < firstCost - (RestartGain * Math.Abs((double)firstCost));

    /// <summary>Returns true to be started again with a tighter model.</summary>
    public bool Search()
    {
        bool finished = Explore([], isMain: true);
        if (finished && isSound)
            worker.Prove(worker.BestCost);
        return !finished;
    }

    // Searches below the given fixings. Returns whether it saw the whole tree.
    private bool Explore(List<(int Pair, bool First)> given, bool isMain)
    {
        var path = new List<(int Pair, bool First, bool IsSecondTry)>();
        given.ForEach(fixing => Fix(fixing.Pair, fixing.First));
        bool finished = false;
        for (
            int count = 0;
            !finished && worker.Spend(0) && (isMain ? !WantsRestart : count < settings.SubNodes);
            count++
        )
        {
            if (Relax(isRoot: isMain && count == 0) is { } ends && Branch(ends) is var pair and >= 0)
            {
                if (isMain && count % settings.Frequency == 0 && worker.Best is not null)
                    SearchAround(ends, path);
                long[]? guide = worker.Best?.Ends;
                (int a, int b, _) = pairs[pair];
                path.Add((pair, guide is null ? ends[a] < ends[b] : guide[a] < guide[b], false));
            }
            else
            {
                while (path is [.., { IsSecondTry: true }])
                {
                    Fix(path[^1].Pair, null);
                    path.RemoveAt(path.Count - 1);
                }
                if (finished = path.Count == 0)
                    break;
                path[^1] = (path[^1].Pair, !path[^1].First, true);
            }

            Fix(path[^1].Pair, path[^1].First);
        }

        path.ForEach(step => Fix(step.Pair, null));
        given.ForEach(fixing => Fix(fixing.Pair, null));
        return finished;
    }

    // The sub-problem is global: the branching decisions count only through the LP's times.
    private void SearchAround(double[] ends, List<(int Pair, bool First, bool IsSecondTry)> path)
    {
        long[] incumbent = worker.Best!.Ends;
        path.ForEach(step => Fix(step.Pair, null));
        Explore(
            [
                .. from entry in pairs.Index()
                let first = incumbent[entry.Item.First] < incumbent[entry.Item.Second]
                where
                    Overlap(entry.Item, ends) <= Tolerance && first == ends[entry.Item.First] < ends[entry.Item.Second]
                select (entry.Index, first),
            ],
            isMain: false
        );
        path.ForEach(step => Fix(step.Pair, step.First));
    }

    // The LP's ends, or null if the node holds no better schedule.
    private double[]? Relax(bool isRoot)
    {
        nodes++;
        using var parameters = new MPSolverParameters();
        parameters.SetIntegerParam(
            MPSolverParameters.IntegerParam.PRESOLVE,
            (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF
        );
        parameters.SetIntegerParam(
            MPSolverParameters.IntegerParam.LP_ALGORITHM,
            (int)MPSolverParameters.LpAlgorithmValues.DUAL
        );
        Lp.ResultStatus status = model.Solver.Solve(parameters);
        worker.Spend(WorkPerRow * model.Solver.NumConstraints());
        isSound &= status is Lp.ResultStatus.OPTIMAL or Lp.ResultStatus.INFEASIBLE;
        if (status != Lp.ResultStatus.OPTIMAL)
            return null;

        long bound = model.Bound(model.Solver.Objective().Value());
        if (isRoot)
            worker.Prove(Math.Min(bound, worker.BestCost));
        if (bound >= worker.BestCost)
            return null;

        double[] ends = model.ReadEnds();
        if (Branch(ends) >= 0)
            return ends;
        model.Offer(ends, orders, worker);
        isSound &= bound >= worker.BestCost;
        return null;
    }

    // The pair that overlaps most, give or take some noise; -1 if none does.
    private int Branch(double[] ends)
    {
        int chosen = -1;
        double widest = 0;
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            if (
                Overlap(pairs[pair], ends) is var overlap and > Tolerance
                && overlap * (1 + worker.Random.Unit()) is var score
                && score > widest
            )
            {
                chosen = pair;
                widest = score;
            }
        }

        return chosen;
    }

    private double Overlap(in Disjunction pair, double[] ends) =>
        Math.Min(
            ends[pair.First] - ends[pair.Second] + duration[pair.Second],
            ends[pair.Second] - ends[pair.First] + duration[pair.First]
        );

    private void Fix(int pair, bool? first) =>
        pairs[pair].Order.SetBounds(first == true ? 1 : 0, first == false ? 0 : 1);
}
