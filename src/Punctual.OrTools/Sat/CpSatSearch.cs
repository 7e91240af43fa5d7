using Google.OrTools.Sat;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using static System.FormattableString;

namespace Punctual.OrTools;

/// <summary>
/// Runs CP-SAT from the best schedule so far, and hands the worker each schedule and bound, repriced.
/// </summary>
internal sealed class CpSatSearch : CpSolverSolutionCallback
{
    // A second of CP-SAT's deterministic time takes several real ones on these models.
    public const double WorkPerDeterministicSecond = 6 * Budget.WorkPerSecond;
    private const long PresolveWorkPerPair = 2000;

    // Doubles hold every whole number up to here.
    private const double Exact = 1L << 52;

    private readonly Lock gate = new();
    private readonly Worker worker;
    private readonly IntervalModel model;

    private CpSatSearch(Worker worker, IntervalModel model)
    {
        this.worker = worker;
        this.model = model;
    }

    /// <summary>Whether this much work would get past presolve.</summary>
    public static bool Supports(Shop shop, long work) =>
        (
            Math.Min(shop.PairCount, 30L * shop.Count)
            + (5 * SetupCircuit.Size(shop))
            + (shop.IsPlain ? 0 : shop.Modes.Sum(modes => 5L * modes.Length))
        ) * PresolveWorkPerPair
        < work;

    public static void Run(Shop shop, Worker worker, int threads, long work, bool forBound)
    {
        if (shop.Has(~ShopRules.ConstantLags))
        {
            ShopFloorSearch.Run(worker, threads, work);
            return;
        }

        var model = new IntervalModel(shop, worker.Best);
        double seconds = Math.Clamp(
            Math.Min(worker.SecondsLeft, worker.IsRepeatable ? 1e9 : work / Budget.WorkPerSecond),
            0,
            1e9
        );
        using var listener = new CpSatSearch(worker, model);
        using var solver = new CpSolver
        {
            StringParameters =
                Invariant($"num_workers:{threads} random_seed:{worker.Random.Below(int.MaxValue)} ")
                + Invariant(
                    $"max_time_in_seconds:{seconds} catch_sigint_signal:false {Strategy(shop, threads, forBound)}"
                )
                + (
                    worker.IsRepeatable
                        ? Invariant($" max_deterministic_time:{work / WorkPerDeterministicSecond} ")
                            + Invariant($"interleave_search:{(threads > 1 ? "true" : "false")}")
                        : ""
                ),
        };
        if (!worker.IsRepeatable)
            solver.SetBestBoundCallback(listener.Prove);
        if (work < long.MaxValue)
            worker.Prepay(work);

        CpSolverStatus status = OrToolsMethod.Interruptibly(worker, solver.StopSearch, () =>
            solver.Solve(model.Model, listener)
        );
        if (status == CpSolverStatus.ModelInvalid)
            worker.Warn($"CP-SAT refused the model: {solver.Response?.SolutionInfo.Split('\n')[0]}");
        else if (status == CpSolverStatus.Infeasible && worker.Best is null)
            worker.Prove(SearchState.NoSchedule);
        else if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
            listener.Finish(solver);
    }

    public override void OnSolutionCallback()
    {
        if (worker.IsRepeatable)
            return;
        Draft times = model.Read(variable => Value(variable));
        lock (gate)
        {
            worker.Offer(times);
            worker.Publish();
        }
    }

    // With few threads CP-SAT runs only its LP search and LNS. The LP pays on a small sum of a few costs, and not on
    // the rest. Cores give the best bound on such a sum, but few schedules on the way.
    private static string Strategy(Shop shop, int threads, bool forBound)
    {
        bool isSmallSum =
            shop.Cost.Count(cost => !cost.IsFlat) is var terms and > 0
            && 2 * terms <= shop.Count
            && shop.PairCount <= 5000;
        return threads switch
        {
            1 when isSmallSum && forBound => "optimize_with_core:true",
            2 or 3 when !isSmallSum => "subsolvers:\"quick_restart_no_lp\"",
            _ => "",
        };
    }

    /// <summary>
    /// Hands in a bound on the model's objective. One above the best cost is wrong, and proves nothing.
    /// </summary>
    public static void Credit(Worker worker, long offset, double bound)
    {
        if (
            Math.Abs(bound) < Exact
            && offset + (long)Math.Ceiling(bound - 0.01) is var proved
            && proved <= worker.BestCost
        )
        {
            worker.Prove(proved);
        }
    }

    private void Finish(CpSolver solver)
    {
        Draft times = model.Read(solver.Value);
        worker.Offer(times);
        var orders = worker.Shop.NewGraph();
        if (orders.Load(times, worker))
            worker.Offer(orders.ToSolution());
        Prove(solver.BestObjectiveBound);
    }

    // The status is not trusted: only a bound that meets the cost is a proof.
    private void Prove(double bound)
    {
        lock (gate)
        {
            Credit(worker, model.Offset, bound);
            worker.Publish();
        }
    }
}
