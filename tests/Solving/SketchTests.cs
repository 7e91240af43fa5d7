using Punctual.Generating;

namespace Punctual.Tests;

public class SketchTests
{
    private static readonly SolverOptions Options = new() { WorkLimit = 300_000, Threads = 2 };

    [Fact]
    public void A_tool_that_never_binds_leaves_the_optimum_and_its_proof()
    {
        Problem plain = Generators.BeckRefalo(8, 6, 1, seed: 3);
        SolveResult without = new Solver().Solve(plain, Options);
        SolveResult with = new Solver().Solve(WithTool(plain, units: 6), Options);

        Assert.Equal((ScheduleStatus.Optimal, without.Cost), (with.Status, with.Cost));
        Assert.True(with.Cost > 0);
    }

    [Fact]
    public void A_tool_that_binds_ends_the_sketch_early_and_the_run_repeats()
    {
        Problem tight = WithTool(Generators.BeckRefalo(12, 8, 1, seed: 3), units: 2);
        SolveResult first = new Solver().Solve(tight, Options);
        SolveResult second = new Solver().Solve(tight, Options);

        Assert.InRange(first.Searches.Single(search => search.Name.Contains("rare rules")).Work, 1, 100_000);
        Assert.Equal(
            first.Schedule.Operations.Select(row => row.End),
            second.Schedule.Operations.Select(row => row.End)
        );
    }

    [Fact]
    public void A_makespan_with_operators_to_spare_is_that_of_the_job_shop()
    {
        Problem shop = Generators.BeckRefalo(12, 10, 1, seed: 1);
        var plain = new Problem(
            shop.Machines,
            shop.Jobs.Select(job => new Job(job.Id, job.Operations)),
            new() { Makespan = 1 }
        );
        SolveResult without = new Solver().Solve(plain, Options);
        SolveResult with = new Solver().Solve(WithTool(plain, units: 9), Options);

        Assert.Empty(with.Warnings);
        Assert.InRange(with.Cost!.Value, without.LowerBound!.Value, 1.01m * without.Cost!.Value);
        Assert.Contains(with.Searches, search => search.Name.Contains("rare rules") && search.CostGain > 0);
    }

    private static Problem WithTool(Problem plain, int units) =>
        new(
            plain.Machines,
            [new("tool", units)],
            [],
            plain.Jobs.Select(job =>
                job.WithOperations(job.Operations.Select(step => step with { Needs = [new("tool")] }))
            ),
            plain.Objective
        );
}
