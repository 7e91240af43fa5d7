using Punctual.Checking;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Solving.Conflicts;

namespace Punctual.Solving;

/// <summary>Solves a problem that has a past, by a search of the work that is left.</summary>
internal sealed class ResumedSearch
{
    private readonly Remainder left;
    private readonly decimal sunk;
    private readonly string[] warnings;

    private ResumedSearch(Remainder left, string[] warnings)
    {
        this.left = left;
        this.warnings = warnings;
        sunk = new PastRule(left).SunkCost();
    }

    public static SolveResult Solve(
        Solver solver,
        Problem problem,
        SolverOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        Budget budget = options.NewBudget();
        Remainder left = Remainder.Of(problem, problem.Past!);
        Prover prover = solver.NewProver(budget.Part(Tuning.Planning.WorkForWaits), cancellation);
        HashSet<(string, int)> missed = MissedWaits(left, options.Start, prover);
        if (missed.Count > 0)
        {
            Past past = left.Past;
            PastStep Marked(PastStep step) =>
                missed.Contains((step.Row.Job, step.Row.Index)) ? step with { IsWaitMissed = true } : step;
            left = Remainder.Of(problem, new(past.Now, past.Steps.Select(Marked), past.Machines));
        }

        string Warning((string Job, int Index) step) =>
            $"the longest wait after {problem.Jobs.First(job => job.Id == step.Job).NameOf(step.Index)} cannot be kept";
        var search = new ResumedSearch(left, [.. missed.Select(Warning)]);
        options = options with
        {
            TimeLimit = double.IsFinite(budget.SecondsLeft)
                ? TimeSpan.FromSeconds(Math.Max(0, budget.SecondsLeft))
                : null,
            Start = options.Start is { } start ? new(left.Rest(start.Operations)) : null,
            Origins = options.Origins.In(left),
            Interim = options.Interim is { } interim
                ? (report, result) => interim(search.Whole(report), () => search.Whole(result()))
                : null,
        };
        var relay = new Relay(report => progress?.Report(search.Whole(report)));
        return search.Whole(solver.Solve(left.Problem, options, relay, cancellation));
    }

    // A wait that began in the past is kept if it still can be, but it is no reason to go without a plan.
    private static HashSet<(string, int)> MissedWaits(Remainder left, Schedule? start, Prover prover)
    {
        Problem rest = left.Problem;
        int[] waiting =
        [
            .. Enumerable
                .Range(0, rest.Jobs.Count)
                .Where(j => left.IsAnchor(rest.Jobs[j].Id, 0) && rest.Jobs[j].Operations[0].MaxWait is not null)
                .OrderBy(j => rest.Jobs[j].Operations[0].Deadline + rest.Jobs[j].Operations[0].MaxWait),
        ];
        if (waiting.Length == 0 || (start is not null && Checker.Check(rest, new(left.Rest(start.Operations))).IsValid))
            return [];

        var book = new RuleBook(rest, ReplanOrigins.None);
        bool HasDeadline(Job job) => job.Deadline is not null || job.Operations.Any(step => step.Deadline is not null);
        IEnumerable<int> bound = book.AllJobs.Where(j => HasDeadline(rest.Jobs[j]));
        IEnumerable<int> awaited = waiting.SelectMany(j => rest.JobOrder.Awaited[j]);
        int[] jobs = [.. waiting.Union(bound).Union(awaited).Order()];
        bool Fails(IEnumerable<int> lifted)
        {
            var eased = lifted.ToDictionary(j => new Rule(ConflictRuleKind.MaxWait, j, 0), _ => Rule.Lifted);
            return prover.Decide(new Variant(book, jobs, eased).Build()).Status == ScheduleStatus.Infeasible;
        }

        if (!Fails([]) || Fails(waiting))
            return [];
        int[] least = Shrinking.Least(
            waiting,
            lifted => lifted.Length > 0 && !Fails(lifted),
            () => prover.Fraction < 1
        );
        return [.. least.Select(j => (rest.Jobs[j].Id, left.Find(rest.Jobs[j].Id)!.Places[0]))];
    }

    private decimal? Whole(decimal? cost) => cost is { } rest ? Pricing.Trim(rest + sunk) : null;

    private SolveProgress Whole(SolveProgress report) =>
        new(report.Elapsed, report.Fraction, Whole(report.Cost), Whole(report.LowerBound));

    private SolveResult Whole(SolveResult found)
    {
        var schedule = new Schedule(found.Cost is null ? [] : left.Join(found.Schedule.Operations))
        {
            Status = found.Status,
            Cost = Whole(found.Cost),
            LowerBound = Whole(found.LowerBound),
            Past = found.Cost is null ? null : left.Past,
            SourceOf = RowSource.In(left.Whole),
        };
        CheckReport? report = found.Cost is null ? null : Checker.Check(left.Whole, schedule);
        if (report is { IsValid: false })
            throw new InvalidOperationException($"the search's answer fails the checker: {report.Violations[0]}");
        return found.With(schedule, report, [.. found.History.Select(Whole)], [.. warnings, .. found.Warnings]);
    }
}

/// <summary>Passes reports on at once, on the thread that makes them.</summary>
internal sealed class Relay(Action<SolveProgress> pass) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => pass(value);
}
