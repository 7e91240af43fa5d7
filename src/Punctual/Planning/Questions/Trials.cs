using System.Diagnostics;

namespace Punctual.Planning;

/// <summary>Solves variants of a problem one after another, within one limit.</summary>
internal sealed class Trials
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Solver solver;
    private readonly SolverOptions options;
    private readonly CancellationToken stop;
    private long? workLeft;

    /// <param name="solver">It solves each variant.</param>
    /// <param name="options">Their limits are for all trials together.</param>
    /// <param name="stop">Ends the trial under way, and skips the rest.</param>
    public Trials(Solver solver, SolverOptions options, CancellationToken stop)
    {
        ArgumentNullException.ThrowIfNull(solver);
        options.Validate();
        solver.Find(options.Method);
        this.solver = solver;
        this.options = options;
        this.stop = stop;
        workLeft = options.WorkLimit;
    }

    /// <summary>The rows of the best schedule found, or null.</summary>
    /// <param name="problem">The variant, with any past.</param>
    /// <param name="start">Where the search starts.</param>
    /// <param name="share">Of the time and the work that are left.</param>
    /// <param name="steady">A plan from which, at the same cost, as little as can be should move.</param>
    public Schedule? Solve(Problem problem, Schedule? start, double share, Schedule? steady = null)
    {
        TimeSpan? left = options.TimeLimit - clock.Elapsed;
        if (stop.IsCancellationRequested)
            return null;
        SolverOptions own = options with
        {
            Start = start,
            WorkLimit = workLeft is { } work ? Math.Max(1, (long)(share * work)) : null,
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left * (workLeft is null ? share : 1),
            Diagnoses = false,
        };
        workLeft -= own.WorkLimit;
        Runtime.Budget budget = own.NewBudget();
        double forSteadying = steady is null ? 0 : Shops.Tuning.Planning.SteadyShare;
        if (
            solver.Solve(problem, own.Part(1 - forSteadying), null, stop) is not { Cost: not null, Schedule: var found }
        )
        {
            return null;
        }

        if (steady is null)
            return new(found.Operations);
        IEnumerable<ScheduledOperation> planned = steady.Operations.Where(row => found.Past?.Fixes(row) != true);
        return new(new SteadySearch(problem.WithPast(found.Past), planned, budget, stop).PutBack(found));
    }
}
