using Punctual.Exact;
using Punctual.Runtime;
using Punctual.Shops;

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
        InfeasibleCore? core,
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
                state.Best is null && core is null && state.Attempt is { } attempt
                    ? Checker.Check(problem, new(compiler.Rows(attempt.Times))).Violations
                    : [],
            Conflict = core is null ? null : Name(core, problem, compiler),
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

    private static SearchReport Report(string name, SearchLog.Entry entry, Problem problem) =>
        new(name)
        {
            Work = entry.Work / Budget.WorkPerUnit,
            FoundFirstSchedule = entry.FoundFirst,
            CostGain = Pricing.Trim(entry.CostGain * problem.Magnitudes.CostUnit),
            BoundGain = Pricing.Trim(entry.BoundGain * problem.Magnitudes.CostUnit),
        };

    private static DeadlineConflict Name(InfeasibleCore core, Problem problem, ShopCompiler compiler) =>
        new(
            [.. core.Jobs.Select(job => compiler.JobOf(compiler.Shop.JobStart[job]).Id)],
            [
                .. core.Deadlines.Select(v => new Deadline(
                    compiler.JobOf(v).Id,
                    compiler.IndexOf(v),
                    compiler.Shop.Steps[v].Deadline
                )),
            ],
            [.. core.Machines.Select(machine => problem.Machines[machine].Id)]
        );
}
