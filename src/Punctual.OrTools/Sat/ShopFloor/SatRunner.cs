using System.Diagnostics;
using Google.OrTools.Sat;
using static System.FormattableString;

namespace Punctual.OrTools.ShopFloor;

/// <summary>Calls CP-SAT within what is left of the limits, and hands on what it finds.</summary>
internal sealed class SatRunner : IDisposable
{
    private const int StopEveryMilliseconds = 20;
    private const double LongestSeconds = 1_000_000;

    // Doubles hold every whole number up to here.
    private const double Exact = 1L << 52;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ShopSatOptions options;
    private readonly Incumbent incumbent;
    private readonly CancellationTokenSource stop;
    private readonly double seconds;
    private double workDone;

    public SatRunner(ShopSatOptions options, Incumbent incumbent, CancellationToken cancellation)
    {
        this.options = options;
        this.incumbent = incumbent;
        seconds = Math.Clamp(options.TimeLimit.TotalSeconds, 0, LongestSeconds);
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(TimeSpan.FromSeconds(seconds));
    }

    public CancellationToken Stopped => stop.Token;

    public bool HasBudget => !stop.IsCancellationRequested && SecondsLeft > 0 && !(workDone >= options.WorkLimit);

    private double SecondsLeft => Math.Max(0, seconds - clock.Elapsed.TotalSeconds);

    public void Dispose() => stop.Dispose();

    /// <summary>Hints every variable: what the rows state, and the rest from a solve with that fixed.</summary>
    public void Hint(ShopModel model, Schedule known)
    {
        model.HintRows(known);
        using CpSolver solver = Solver("num_workers:1 fix_variables_to_their_hinted_value:true");
        if (Run(solver, model, null) is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
            model.HintAll(solver.Response!.Solution);
    }

    public CpSolverStatus Search(ShopModel model, bool stopsAtFirst)
    {
        bool isRepeatable = options.WorkLimit is not null;
        using CpSolver solver = Solver(SatStrategy.For(model, options, stopsAtFirst));
        using var listener = new Listener(this, model);
        if (model.Windows.AreProved && !isRepeatable)
            solver.SetBestBoundCallback(bound => Prove(model, bound));

        CpSolverStatus status = Run(solver, model, isRepeatable ? null : listener);
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
            Offer(model, solver.Value);
        if (status == CpSolverStatus.ModelInvalid)
            options.OnWarning?.Invoke($"CP-SAT refused the model: {solver.Response?.SolutionInfo.Split('\n')[0]}");

        // A stop can come back as a proof, so after one only the bounds that were reported on the way count.
        if (!model.Windows.AreProved || stop.IsCancellationRequested)
            return status;
        if (status == CpSolverStatus.Infeasible)
            incumbent.ProveInfeasible();
        else if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
            Prove(model, solver.BestObjectiveBound);
        return status;
    }

    private CpSolver Solver(string parameters) =>
        new()
        {
            StringParameters =
                Invariant($"{parameters} random_seed:{options.Seed & int.MaxValue} catch_sigint_signal:false")
                + Invariant($" max_time_in_seconds:{SecondsLeft:F3}")
                + (
                    options.WorkLimit is { } limit
                        ? Invariant($" max_deterministic_time:{Math.Max(0, limit - workDone):F6}")
                        : ""
                ),
        };

    // A stop is lost if it comes before the solver has started, so it is sent again and again.
    private CpSolverStatus Run(CpSolver solver, ShopModel model, Listener? listener)
    {
        var gate = new Lock();
        bool isRunning = true;
        using var timer = new Timer(_ =>
        {
            lock (gate)
            {
                if (isRunning)
                    solver.StopSearch();
            }
        });
        using CancellationTokenRegistration registration = Stopped.Register(() =>
            timer.Change(0, StopEveryMilliseconds)
        );
        try
        {
            CpSolverStatus status = solver.Solve(model.Sat, listener);
            workDone += solver.Response!.DeterministicTime;
            options.OnWork?.Invoke(solver.Response.DeterministicTime);
            return status;
        }
        finally
        {
            lock (gate)
                isRunning = false;
        }
    }

    private void Offer(ShopModel model, Func<IntVar, long> value)
    {
        if (incumbent.Offer(model.Read(value)) is { } fault)
            options.OnWarning?.Invoke($"a schedule from CP-SAT was dropped: {fault}");
    }

    private void Prove(ShopModel model, double bound)
    {
        if (Math.Abs(bound) < Exact && !stop.IsCancellationRequested)
            incumbent.Prove(model.Money((long)Math.Ceiling(bound - 0.01)));
    }

    private sealed class Listener(SatRunner runner, ShopModel model) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => runner.Offer(model, variable => Value(variable));
    }
}
