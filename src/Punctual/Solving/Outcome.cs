using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Solving.Conflicts;

namespace Punctual.Solving;

/// <summary>Turns what a search found into a checked result in the problem's own terms.</summary>
internal static class Outcome
{
    public static decimal? Bound(ShopCompiler compiler, in SearchState state) =>
        state.Bound is long.MinValue or SearchState.NoSchedule ? null : compiler.Money(state.Bound);

    /// <exception cref="InvalidOperationException">
    /// The schedule or its bound fails the checker, which is a bug in a method.
    /// </exception>
    public static SolveResult Of(
        Problem problem,
        ShopCompiler compiler,
        Search search,
        ReplanOrigins origins,
        IReadOnlyList<SolveProgress> history
    )
    {
        SearchState state = search.SearchState;
        var schedule = new Schedule(state.Best is null ? [] : compiler.Rows(state.Best.Draft))
        {
            Status = (state.Best is not null, state.IsClosed) switch
            {
                (true, true) => ScheduleStatus.Optimal,
                (true, false) => ScheduleStatus.Feasible,
                (false, true) => ScheduleStatus.Infeasible,
                (false, false) => ScheduleStatus.Unknown,
            },
            Cost = state.Best is null ? null : compiler.Money(state.Cost),
            LowerBound = Bound(compiler, state),
            SourceOf = RowSource.In(problem),
        };

        CheckReport? report = state.Best is null ? null : Checker.Check(problem, schedule);
        if (report is not null && (!report.IsValid || report.Cost.Total != schedule.Cost || state.Bound > state.Cost))
        {
            IEnumerable<string> faults = report.Violations.Take(3).Select(fault => fault.Message);
            string cause = string.Join("; ", faults.DefaultIfEmpty("its cost or bound is wrong"));
            throw new InvalidOperationException($"the search's answer fails the checker: {cause}");
        }

        return new(schedule, report)
        {
            MissedDeadlines =
                schedule.Status == ScheduleStatus.Unknown && state.Attempt is { } attempt
                    ? origins.Missed(problem, [.. compiler.Rows(attempt.Times)])
                    : [],
            Warnings = search.Warnings,
            History = history,
            Searches =
            [
                .. search
                    .Log.OrderByDescending(row => row.Entry.Work)
                    .ThenBy(row => row.Search, StringComparer.Ordinal)
                    .Select(row => Report(row.Search, row.Entry, problem)),
            ],
            Work = search.Work / Budget.WorkPerUnit,
            Elapsed = search.Budget.Elapsed,
        };
    }

    /// <summary>The result when no search is needed to rule out every schedule.</summary>
    public static SolveResult Obstructed(SolveProgress report) =>
        new(new([]) { Status = ScheduleStatus.Infeasible }, null) { History = [report] };

    /// <summary>A proof that there is no schedule, with its reason and the work that finding that took.</summary>
    public static SolveResult Explained(SolveResult proof, DeadlineConflict conflict, long work, TimeSpan elapsed) =>
        new(proof.Schedule, null)
        {
            Conflict = conflict,
            Warnings = proof.Warnings,
            History = proof.History,
            Searches = proof.Searches,
            Work = proof.Work + (work / Budget.WorkPerUnit),
            Elapsed = elapsed,
        };

    private static SearchReport Report(string name, SearchLog.Entry entry, Problem problem) =>
        new(name)
        {
            Work = entry.Work / Budget.WorkPerUnit,
            FoundFirstSchedule = entry.FoundFirst,
            CostGain = Pricing.Trim(entry.CostGain * problem.Magnitudes.CostUnit),
            BoundGain = Pricing.Trim(entry.BoundGain * problem.Magnitudes.CostUnit),
        };
}
