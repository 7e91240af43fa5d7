using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

/// <summary>
/// The tabu search on makespan or maximum lateness, with deadlines, downtime, precedence, setups and alternatives drawn
/// together.
/// </summary>
public class MinMaxTests
{
    [Fact]
    public void The_tabu_search_reaches_what_enumeration_finds()
    {
        int tried = 0;
        int reached = 0;
        foreach ((int seed, Problem problem, ShopCompiler compiler) in Problems(RandomExtras.Tiny, 400))
        {
            OneThread.Run(compiler.Shop, seed, work: 20_000, body: worker =>
            {
                var tabu = new FlexibleTabu(compiler.Shop, worker);
                for (int run = 0; run < 10; run++)
                    AssertValid(seed, problem, compiler, tabu.FromScratch(1000));
                decimal? optimum = TickSearch.Optimum(problem);
                tried += optimum is null ? 0 : 1;
                reached += worker.Best is { } best && compiler.Money(best.Cost) == optimum ? 1 : 0;
            });
        }

        Assert.True(tried > 150 && reached > 0.97 * tried, $"{reached} of {tried}");
    }

    [Fact]
    public void A_pass_through_windows_keeps_every_rule_and_never_raises_the_peak()
    {
        int lowered = 0;
        foreach (
            (int seed, Problem problem, ShopCompiler compiler) in Problems(
                seed => Tight(RandomExtras.MinMax(RandomExtras.Small(seed))),
                1000
            )
        )
        {
            Shop shop = compiler.Shop;
            OneThread.Run(shop, seed, worker =>
            {
                Starts.Dispatch(worker);
                DeadlineRepair.Run(worker, 20_000);
                if (worker.Best is not { } start)
                    return;
                FlexiblePaths paths = new(shop);
                int[] sequence = start.Draft.Order(shop);
                int size = worker.Random.Between(2, 10);
                paths.Load(start.Draft);
                var pass = new MinMaxPass(paths, worker);
                for (int from = 0; from < shop.Count; from += size)
                    pass.Improve(sequence.AsSpan(from, Math.Min(size, shop.Count - from)), patience: 50);
                (long[] ends, int[]? modes) = new Draft(new long[shop.Count], pass.Times.Modes)
                {
                    Sequence = sequence,
                }.Realise(shop);
                var passed = new Solution(shop.Price(ends, modes), ends, modes);
                AssertValid(seed, problem, compiler, passed);
                Assert.True(passed.Cost <= start.Cost, $"seed {seed}");
                lowered += passed.Cost < start.Cost ? 1 : 0;
            });
        }

        Assert.True(lowered > 30, $"{lowered} were lowered");
    }

    // Every other job must end when a dispatch rule ends it.
    private static Problem Tight(Problem problem)
    {
        ILookup<string, long> ends = new Solver()
            .Solve(
                problem,
                new()
                {
                    Method = "dispatch",
                    WorkLimit = 10_000,
                    Threads = 1,
                }
            )
            .Schedule.Operations.ToLookup(row => row.Job, row => row.End);
        return new(
            problem.Machines,
            problem.Jobs.Select(
                (job, j) => j % 2 == 0 && ends.Contains(job.Id) ? job with { Deadline = ends[job.Id].Max() } : job
            ),
            problem.Objective
        );
    }

    private static IEnumerable<(int, Problem, ShopCompiler)> Problems(Func<int, Problem> draw, int count) =>
        from seed in Enumerable.Range(0, count)
        let problem = RandomExtras.MinMax(draw(seed))
        let compiler = new ShopCompiler(problem)
        where compiler.Shop.RoutesFit && SearchKind.FlexibleTabu.Supports(compiler.Shop)
        select (seed, problem, compiler);

    private static void AssertValid(int seed, Problem problem, ShopCompiler compiler, Solution? solution)
    {
        if (solution is null)
            return;
        CheckReport report = Checker.Check(problem, new(compiler.Rows(solution.Draft)));
        Assert.Equal(
            (seed, "", report.Cost.Total),
            (seed, string.Join("; ", report.Violations), compiler.Money(solution.Cost))
        );
    }
}
