using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Solving.Conflicts;

/// <summary>
/// Decides whether variants of a problem have a schedule, by the quick proofs, the core's search and the extensions.
/// Each test is bounded by work, so only the time limit can make two runs differ.
/// </summary>
/// <param name="core">A solver without extensions.</param>
/// <param name="extensions">They prove what the core cannot.</param>
/// <param name="budget">All tests together get one thread's work, and the time that is left.</param>
/// <param name="cancellation">Ends the tests.</param>
internal sealed class Prover(Solver core, SolverExtension[] extensions, Budget budget, CancellationToken cancellation)
{
    // What building a variant takes, and calling a solver on it.
    private const long WorkPerOperation = 500;
    private const long WorkPerCall = 10_000;

    private static readonly Schedule Unknown = new([]) { Status = ScheduleStatus.Unknown };
    private static readonly Schedule Infeasible = new([]) { Status = ScheduleStatus.Infeasible };

    private readonly double seconds = budget.SecondsLeft;

    public long Work { get; private set; }

    /// <summary>The share of the budget that is used.</summary>
    public double Fraction =>
        cancellation.IsCancellationRequested || budget.SecondsLeft <= 0 ? 1
        : budget.IsRepeatable ? (double)Work / budget.WorkPerThread
        : 1 - (budget.SecondsLeft / seconds);

    private long WorkLeft => Math.Max(0, budget.WorkPerThread - Work);

    /// <summary>Whether a quick proof rules out every schedule. It does not look at the budget.</summary>
    public bool IsObstructed(Problem? problem)
    {
        Work += WorkPerOperation * (problem?.OperationCount ?? 0);
        return problem is not null && Obstacles.In(problem, ReplanOrigins.None).Count > 0;
    }

    /// <summary>A valid schedule, or one without rows that is infeasible or unknown.</summary>
    /// <param name="problem">A variant, or null if none could be built.</param>
    /// <param name="improves">Whether a cheap schedule is worth the whole work of a test.</param>
    public Schedule Decide(Problem? problem, bool improves = false)
    {
        if (problem is null || Fraction >= 1)
            return Unknown;
        if (IsObstructed(problem))
            return Infeasible;

        long glance = Math.Min(WorkLeft, Tuning.Conflicts.GlancePerOperation * (problem.OperationCount + 5));
        long work = Math.Max(glance, Math.Min(WorkLeft / Tuning.Conflicts.FewestTests, Tuning.Conflicts.MostPerTest));
        Schedule answer = Search(problem, improves ? work : glance);
        foreach (SolverExtension extension in extensions)
        {
            if (answer.Status != ScheduleStatus.Unknown || problem.OperationCount > Tuning.Conflicts.MostForExtension)
                break;
            answer = Ask(extension, problem, work);
        }

        return answer.Status == ScheduleStatus.Unknown && !improves ? Search(problem, work) : answer;
    }

    private Schedule Ask(SolverExtension extension, Problem problem, long work)
    {
        if (Fraction >= 1)
            return Unknown;
        Work += WorkPerCall;
        return extension.Decide(problem, budget.Part(work), done => Work += done, cancellation) ?? Unknown;
    }

    private Schedule Search(Problem problem, long work)
    {
        if (Fraction >= 1)
            return Unknown;
        double left = budget.SecondsLeft;
        var options = new SolverOptions
        {
            Threads = 1,
            WorkLimit = Math.Max(1, Math.Min(work, WorkLeft) / Budget.WorkPerUnit),
            TimeLimit = double.IsFinite(left) ? TimeSpan.FromSeconds(Math.Max(0, left)) : null,
            Diagnoses = false,
        };
        SolveResult result = core.Solve(problem, options, progress: null, cancellation);
        Work += WorkPerCall + (result.Work * Budget.WorkPerUnit);
        return result.Schedule;
    }
}
