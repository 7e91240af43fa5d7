using Punctual.Checking;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Planning;

/// <summary>
/// Looks for the plan that moves least among those that cost no more than a given one: the fewest operations, and then
/// by the least time. It puts work back, finds other places for what is in its way, and searches again with prices on
/// moves that are too small to matter.
/// </summary>
internal sealed class SteadySearch
{
    private const decimal Millionth = 0.000001m;

    private readonly Problem problem;
    private readonly Remainder? left;
    private readonly Problem rest;
    private readonly Dictionary<(string, int), ScheduledOperation> earlier;
    private readonly Dictionary<(string, int), ScheduledOperation> fitting;
    private readonly Budget budget;
    private readonly CancellationToken cancellation;

    /// <param name="problem">With its past, and any price of moves.</param>
    /// <param name="planned">The earlier rows of the work that has not started.</param>
    /// <param name="budget">That of the whole replan.</param>
    /// <param name="cancellation">Ends the search.</param>
    public SteadySearch(
        Problem problem,
        IEnumerable<ScheduledOperation> planned,
        Budget budget,
        CancellationToken cancellation
    )
    {
        this.problem = problem;
        this.budget = budget;
        this.cancellation = cancellation;
        left = problem.Past is { } past ? Remainder.Of(problem, past) : null;
        rest = left?.Problem ?? problem;
        earlier = Rest(planned.Select(row => row with { IsPinned = false })).ToDictionary(row => (row.Job, row.Index));
        Dictionary<string, Job> jobs = rest.Jobs.ToDictionary(job => job.Id);
        HashSet<ScheduledOperation?> unfit =
        [
            .. Checker
                .Check(rest, new(earlier.Values))
                .Violations.Where(fault =>
                    fault.Kind
                        is ViolationKind.Machine
                            or ViolationKind.Duration
                            or ViolationKind.Break
                            or ViolationKind.Downtime
                )
                .Select(fault => fault.Row),
        ];
        bool IsReleased(ScheduledOperation row) =>
            row.Start >= Math.Max(jobs[row.Job].Release, jobs[row.Job].Operations[row.Index].Release);
        fitting = earlier.Where(entry => IsReleased(entry.Value) && !unfit.Contains(entry.Value)).ToDictionary();
    }

    /// <summary>The work that its searches did, in the units of a work limit.</summary>
    public long Work { get; private set; }

    private bool HasTime => !cancellation.IsCancellationRequested && budget.SecondsLeft > 0;

    public ScheduledOperation[] Run(Schedule found, Solver solver, SolverOptions options)
    {
        Candidate best = Judge([.. Rest(found.Operations)])!;
        best = Better(best, Judge([.. earlier.Values]));
        double keptForHoming = budget.IsRepeatable ? 0 : Tuning.Steadying.KeptShare * budget.SecondsLeft;
        best = Better(best, PutBack(best, keptForHoming));
        Candidate homed = Better(best, Home(best, options.WorkLimit));
        best = homed == best ? best : Better(homed, PutBack(homed));
        decimal rate = LeastRate();
        foreach (bool isFromEarlier in (bool[])[true, false])
        {
            if (best.Moved <= earlier.Count - fitting.Count || !HasTime)
                break;
            MovePrices prices = isFromEarlier ? Light(rate * Tuning.Planning.SteadyPriceShare) : Slight(rate);
            Schedule start = new(isFromEarlier ? earlier.Values : best.Rows);
            if (Search(solver, options with { Start = start }, prices) is { } steady && steady.Cost <= best.Cost)
                best = Better(best, PutBack(steady));
        }

        return Whole(best.Rows);
    }

    /// <summary>Only puts work back, without a search.</summary>
    public ScheduledOperation[] PutBack(Schedule found)
    {
        Candidate best = Judge([.. Rest(found.Operations)])!;
        return Whole(Better(best, PutBack(best)).Rows);
    }

    private static Candidate Better(Candidate best, Candidate? other) =>
        other is not null
        && (other.Cost, other.Moved, other.Distance).CompareTo((best.Cost, best.Moved, best.Distance)) <= 0
            ? other
            : best;

    private static decimal Price(decimal amount) =>
        Math.Max(Millionth, Math.Round(amount, ProblemValidator.CostPlaces, MidpointRounding.ToZero));

    private IEnumerable<ScheduledOperation> Rest(IEnumerable<ScheduledOperation> rows) => left?.Rest(rows) ?? rows;

    // A row that was put back may no longer have a setup before it.
    private ScheduledOperation[] Whole(ScheduledOperation[] rows)
    {
        HashSet<ScheduledOperation> prepared =
        [
            .. Checker.Check(rest, new(rows)).Setups.Select(setup => setup.Operation),
        ];
        var places = problem.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        ScheduledOperation[] clean =
        [
            .. rows.Select(row => prepared.Contains(row) ? row : row with { SetupStart = null, SetupResources = [] })
                .OrderBy(row => (places[row.Job], row.Index)),
        ];
        return left?.Join(clean) ?? clean;
    }

    private Candidate? Judge(ScheduledOperation[] rows)
    {
        if (Checker.Check(rest, new(rows)) is not { IsValid: true } report)
            return null;
        int kept = 0;
        long distance = 0;
        foreach (ScheduledOperation row in rows)
        {
            if (!earlier.TryGetValue((row.Job, row.Index), out ScheduledOperation? before))
                continue;
            kept += Replan.IsSame(before, row) ? 1 : 0;
            distance += Math.Abs(row.End - before.End) + (row.SetupStart == before.SetupStart ? 0 : 1);
        }

        return new(rows, report.Cost.Total, earlier.Count - kept, distance);
    }

    private Candidate? PutBack(Candidate from, double secondsToLeave = 0)
    {
        if (from is { Moved: 0, Distance: 0 })
            return from;
        var places = rest.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        IEnumerable<ScheduledOperation> rows = from.Rows.OrderBy(row => (places[row.Job], row.Index));
        bool GoesOn() => HasTime && budget.SecondsLeft > secondsToLeave;
        return Judge(new PutBack(rest, rows, row => fitting.GetValueOrDefault((row.Job, row.Index)), GoesOn).Run());
    }

    private Candidate? Home(Candidate from, long? workLimit)
    {
        if (from.Moved <= earlier.Count - fitting.Count || !HasTime)
            return from;
        double seconds = budget.SecondsLeft;
        double Progress(long work) =>
            !HasTime ? 1
            : workLimit is { } most ? (double)work / Budget.WorkPerUnit / most
            : (1 - (budget.SecondsLeft / seconds)) / Tuning.Steadying.TimeShare;
        (ScheduledOperation[] rows, long work) = HomeSearch.Run(rest, from.Rows, fitting.Values, Progress);
        Work += work / Budget.WorkPerUnit;
        return Judge(rows);
    }

    private decimal LeastRate() =>
        rest
            .Jobs.SelectMany(job =>
                job.Operations.SelectMany(step => (decimal[])[step.Earliness, step.Tardiness])
                    .Append(job.Earliness)
                    .Append(job.Tardiness)
            )
            .Concat([rest.Objective.Makespan, rest.Objective.MaxLateness, rest.Objective.TotalLateness])
            .Where(rate => rate > 0)
            .DefaultIfEmpty(rest.Magnitudes.CostUnit / 1000)
            .Min();

    // Another machine counts like a move by the length of an operation.
    private MovePrices Light(decimal rate)
    {
        long length = (long)earlier.Values.Average(row => row.End - row.Start);
        return new(Price(rate), Price(rate) * Math.Max(1, length));
    }

    // Few operations can each have a fee, which is not convex. All fees together stay below the least change of cost.
    private MovePrices Slight(decimal rate)
    {
        decimal fee = Price(rest.Magnitudes.CostUnit / ((2 * earlier.Count) + 1));
        return earlier.Count <= Tuning.Planning.MostForFees
            ? new(0, fee, fee)
            : Light(rate * Tuning.Planning.SteadyPriceShare * Tuning.Planning.SteadyPriceShare);
    }

    private Candidate? Search(Solver solver, SolverOptions options, MovePrices prices)
    {
        double seconds = Math.Min(budget.SecondsLeft * 0.8, options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity);
        try
        {
            SolveResult result = solver.Solve(
                prices.AddTo(rest, (job, index) => earlier.GetValueOrDefault((job, index))),
                options with
                {
                    TimeLimit = double.IsFinite(seconds) ? TimeSpan.FromSeconds(Math.Max(0, seconds)) : null,
                    Interim = null,
                    Diagnoses = false,
                    Origins = Solving.Conflicts.ReplanOrigins.None,
                },
                progress: null,
                cancellation
            );
            Work += result.Work;
            return result.Cost is null ? null : Judge([.. result.Schedule.Operations]);
        }
        catch (ArgumentException fault) when (fault is InvalidProblemException or InvalidOptionsException)
        {
            // The prices are too fine to add up exactly, or are of a kind that the method does not take.
            return null;
        }
    }

    private sealed record Candidate(ScheduledOperation[] Rows, decimal Cost, int Moved, long Distance);
}
