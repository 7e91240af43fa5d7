using System.Diagnostics;

namespace Punctual.Planning;

/// <summary>Solves variants of a problem one after another, within one limit, and keeps the past in each.</summary>
internal sealed class Trials
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Solver solver;
    private readonly SolverOptions options;
    private readonly Schedule plan;
    private readonly ReplanOptions? past;
    private readonly CancellationToken stop;
    private long? workLeft;

    /// <param name="solver">It solves each variant.</param>
    /// <param name="options">Their limits are for all trials together.</param>
    /// <param name="plan">The plan as it stands.</param>
    /// <param name="past">What stays put.</param>
    /// <param name="stop">Ends the trial under way, and skips the rest.</param>
    public Trials(Solver solver, SolverOptions options, Schedule plan, ReplanOptions? past, CancellationToken stop)
    {
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentNullException.ThrowIfNull(plan);
        options.Validate();
        solver.Find(options.Method);
        this.solver = solver;
        this.options = options;
        this.plan = plan;
        this.past = past;
        this.stop = stop;
        workLeft = options.WorkLimit;
    }

    public long Now => past?.Now ?? 0;

    public bool IsStopped => stop.IsCancellationRequested;

    /// <summary>The problem with what stays put fixed in place.</summary>
    public Problem Today(Problem problem) => past is null ? problem : new Replan(problem, plan, past).Problem;

    /// <summary>The best schedule found, without its claims, or null.</summary>
    /// <param name="problem">The variant.</param>
    /// <param name="start">Where the search starts.</param>
    /// <param name="share">Of the time and the work that are left.</param>
    public Schedule? Solve(Problem problem, Schedule? start, double share)
    {
        if (IsStopped)
            return null;
        Replan? replan = past is null ? null : new(problem, plan, past);
        TimeSpan? left = options.TimeLimit - clock.Elapsed;
        SolverOptions own = options with
        {
            Start = start,
            WorkLimit = workLeft is { } work ? Math.Max(1, (long)(share * work)) : null,
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left * (workLeft is null ? share : 1),
        };
        SolveResult result = replan?.Solve(solver, own, null, stop) ?? solver.Solve(problem, own, null, stop);
        workLeft -= own.WorkLimit;
        return result.Cost is null ? null : new(result.Schedule.Operations);
    }
}
