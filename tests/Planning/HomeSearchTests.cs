using Punctual.Planning;

namespace Punctual.Tests;

public class HomeSearchTests
{
    [Fact]
    public void With_any_mix_of_rules_work_comes_home_at_no_cost_and_the_plan_passes_the_checker()
    {
        int before = 0;
        int after = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            Problem problem = RandomShops.Small(seed);
            SolveResult Solve(int run) =>
                new Solver().Solve(
                    problem,
                    new()
                    {
                        Method = "annealing",
                        WorkLimit = 1000 + run,
                        Threads = 1,
                        Seed = run,
                    }
                );
            if ((Solve(1), Solve(2)) is not ({ Cost: not null } earlier, { Cost: { } cost } found))
                continue;
            ScheduledOperation[] rows = [.. found.Schedule.Operations];
            ScheduledOperation[] homed = HomeSearch
                .Run(problem, rows, earlier.Schedule.Operations, work => work / 1e5)
                .Rows;

            CheckReport report = Checker.Check(problem, new(homed));
            Assert.True(
                report.IsValid && report.Cost.Total <= cost,
                $"seed {seed}: {string.Join("; ", report.Violations)}"
            );
            int Away(ScheduledOperation[] plan) =>
                plan.Count(row =>
                    !earlier.Schedule.Operations.Any(old =>
                        (old.Job, old.Index) == (row.Job, row.Index) && Replan.IsSame(old, row)
                    )
                );
            before += Away(rows);
            after += Away(homed);
        }

        Assert.True(before > 20 && after < 0.7 * before, $"{after} of {before} are still away");
    }
}
