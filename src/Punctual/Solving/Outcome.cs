using Punctual.Exact;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Solving;

/// <summary>Turns what a search found into a checked result in the problem's own terms.</summary>
internal static class Outcome
{
    public static decimal? Bound(ShopCompiler compiler, in Findings findings) =>
        findings.Bound is long.MinValue or Findings.NoSchedule ? null : compiler.Money(findings.Bound);

    /// <exception cref="InvalidOperationException">The schedule or its bound fails the checker, which is a bug in a method.</exception>
    public static SolveResult Of(
        Problem problem,
        ShopCompiler compiler,
        Search search,
        Core? core,
        IReadOnlyList<SolveProgress> history
    )
    {
        Findings findings = search.Findings;
        var schedule = new Schedule(findings.Best is null ? [] : compiler.Rows(findings.Best.Draft))
        {
            Status = (findings.Best is not null, findings.IsClosed) switch
            {
                (true, true) => ScheduleStatus.Optimal,
                (true, false) => ScheduleStatus.Feasible,
                (false, true) => ScheduleStatus.Infeasible,
                (false, false) => ScheduleStatus.Unknown,
            },
            Cost = findings.Best is null ? null : compiler.Money(findings.Cost),
            LowerBound = Bound(compiler, findings),
        };

        CheckReport? report = findings.Best is null ? null : Checker.Check(problem, schedule);
        if (
            report is not null
            && (!report.IsValid || report.Cost.Total != schedule.Cost || findings.Bound > findings.Cost)
        )
            throw new InvalidOperationException(
                $"the search's answer fails the checker: {string.Join("; ", report.Violations.Take(3).Select(fault => fault.Message).DefaultIfEmpty("its cost or bound is wrong"))}"
            );

        return new(schedule, report)
        {
            MissedDeadlines =
                findings.Best is null && core is null && findings.Attempt is { } attempt
                    ? Checker.Check(problem, new(compiler.Rows(attempt.Times))).Violations
                    : [],
            Conflict = core is null ? null : Name(core, problem, compiler),
            Warnings = search.Warnings,
            History = history,
            Searches =
            [
                .. search
                    .Log.OrderByDescending(row => row.Entry.Ticks)
                    .ThenBy(row => row.Search, StringComparer.Ordinal)
                    .Select(row => Report(row.Search, row.Entry, problem)),
            ],
            Work = search.Ticks / Budget.TicksPerUnit,
            Elapsed = search.Budget.Elapsed,
        };
    }

    private static SearchReport Report(string name, SearchLog.Entry entry, Problem problem) =>
        new(name)
        {
            Work = entry.Ticks / Budget.TicksPerUnit,
            FoundFirstSchedule = entry.FoundFirst,
            CostGain = Pricing.Trim(entry.CostGain * problem.Magnitudes.CostUnit),
            BoundGain = Pricing.Trim(entry.BoundGain * problem.Magnitudes.CostUnit),
        };

    private static DeadlineConflict Name(Core core, Problem problem, ShopCompiler compiler) =>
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
