using Punctual.Cli;
using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

/// <summary>
/// People, tools, ovens, materials, maximum waits and transfer lots, drawn together with every other rule.
/// </summary>
public class FloorTests
{
    private static readonly Lazy<(int Seed, Problem Problem, decimal? Optimum)[]> Tiny = new(() =>
        [
            .. Enumerable
                .Range(0, 30)
                .Select(seed => (seed, Problem: RandomShops.Tiny(seed)))
                .Select(drawn => (drawn.seed, drawn.Problem, ShopOracle.Best(drawn.Problem).Cost)),
        ]
    );

    [Fact]
    public void Auto_proves_what_trying_every_start_finds()
    {
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = App.Solver.Solve(problem, new() { WorkLimit = 3_000_000, Threads = 1 });
            ScheduleStatus status = optimum is null ? ScheduleStatus.Infeasible : ScheduleStatus.Optimal;
            Assert.Equal((seed, status, optimum), (seed, result.Status, result.Cost));
            Assert.Empty(result.Warnings);
        }
    }

    [Fact]
    public void Without_OR_Tools_auto_mostly_reaches_the_optimum_and_claims_nothing_false()
    {
        var missed = new List<string>();
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 10_000, Threads = 1 });
            Assert.True(result.Warnings.Count == 0, $"seed {seed}: {string.Concat(result.Warnings)}");
            Assert.False(result.LowerBound > optimum || result.Cost < optimum, $"seed {seed}");
            Assert.False(result.Status == ScheduleStatus.Infeasible && optimum is not null, $"seed {seed}");
            if (result.Cost != optimum)
                missed.Add($"seed {seed}: {result.Cost} for {optimum}");
        }

        Assert.True(missed.Count <= Tiny.Value.Length / 10, string.Join("; ", missed));
    }

    [Fact]
    public void After_any_moves_and_undos_a_timetable_passes_the_checker_at_its_own_cost()
    {
        int made = 0;
        foreach ((int seed, ShopCompiler compiler, Solution start) in Schedules(150))
        {
            var random = new Rng(seed);
            var table = new Timetable(compiler.Shop, random);
            var move = new Rebooking(table, random);
            table.Load(start.Draft, null);
            for (int step = 0; step < 30; step++)
            {
                Timetable.Checkpoint before = table.Save();
                made += move.Try(table.Cost + random.Below(1 << random.Below(14))) ? 1 : 0;
                if (random.Chance(0.2))
                    table.Undo(before);
                table.Commit();
                AssertValid(seed, compiler, table.ToDraft(), table.Cost);
                if (step % 10 == 9)
                    table.Load(compiler.AsPlanned(new(compiler.Rows(table.ToDraft()))), null);
            }
        }

        Assert.True(made > 500, $"{made} moves were made");
    }

    [Fact]
    public void After_any_moves_and_undos_a_graph_passes_the_checker_and_loads_again_at_no_more_cost()
    {
        int made = 0;
        foreach ((int seed, ShopCompiler compiler, Solution start) in Schedules(150))
        {
            var random = new Rng(seed);
            ScheduleGraph graph = compiler.Shop.NewGraph();
            if (!SearchKind.GraphAnnealing.Supports(compiler.Shop) || !graph.Load(start.Draft))
                continue;
            Move move = GraphRules.Moves(graph, random, jobShare: 0.3);
            for (int step = 0; step < 40; step++)
            {
                ScheduleGraph.Checkpoint before = graph.Save();
                made += move.Try(graph.Cost + random.Below(1 << random.Below(14))) ? 1 : 0;
                if (random.Chance(0.2))
                    graph.Undo(before);
                graph.Commit();
                AssertValid(seed, compiler, graph.ToSolution().Draft, graph.Cost);
            }

            Solution last = graph.ToSolution();
            Solution advanced = Advancement.Of(compiler.Shop, last);
            AssertValid(seed, compiler, advanced.Draft, advanced.Cost);
            Assert.True(advanced.Cost <= last.Cost && graph.Load(last.Draft), $"seed {seed}");
        }

        Assert.True(made > 700, $"{made} moves were made");
    }

    [Fact]
    public void Slices_that_are_changed_apart_make_one_schedule_that_passes_the_checker()
    {
        int tried = 0;
        int loaded = 0;
        foreach ((int seed, ShopCompiler compiler, Solution start) in Schedules(300))
        {
            var random = new Rng(seed);
            ScheduleGraph graph = compiler.Shop.NewGraph();
            if (!SearchKind.GraphAnnealing.Supports(compiler.Shop) || graph.Floor is null || !graph.Load(start.Draft))
                continue;
            var move = new FocusedMove(graph, GraphRules.Moves(graph, random, jobShare: 0.3), random);
            var slicing = new Slicing(graph, count: 2, shift: 0.3 * random.Signed());
            Solution Change(int slice)
            {
                Assert.True(graph.Load(start.Draft), $"seed {seed}");
                Assert.True(move.Confine(slicing.FreeIn(slice), slicing.Span(slice)), $"seed {seed}");
                for (int step = 0; step < 30; step++)
                {
                    move.Try(graph.Cost + random.Below(1 << random.Below(14)));
                    graph.Commit();
                }

                AssertValid(seed, compiler, graph.ToSolution().Draft, graph.Cost);
                return graph.ToSolution();
            }

            tried++;
            if (slicing.Merge([Change(0), Change(1)]) is not { } merged || !graph.Load(merged))
                continue;
            AssertValid(seed, compiler, graph.ToSolution().Draft, graph.Cost);
            loaded++;
        }

        Assert.True(tried > 50 && loaded > 0.9 * tried, $"{loaded} of {tried} were loaded");
    }

    [Fact]
    public void An_earlier_plan_that_no_longer_holds_is_repaired()
    {
        int repaired = 0;
        foreach ((int seed, ShopCompiler compiler, Solution start) in Schedules(100))
        {
            var random = new Rng(seed);
            IEnumerable<ScheduledOperation> rows = compiler
                .Rows(start.Draft)
                .Where(_ => random.Chance(0.9))
                .Select(row => row with { End = row.End + random.Between(-3, 3) });
            if (WarmStart.From(compiler.Problem, compiler, new(rows)).Best is not { } best)
                continue;
            AssertValid(seed, compiler, best.Draft, best.Cost);
            repaired++;
        }

        Assert.True(repaired > 20, $"{repaired} were repaired");
    }

    internal static void AssertValid(int seed, ShopCompiler compiler, Draft times, long cost)
    {
        CheckReport report = Checker.Check(compiler.Problem, new(compiler.Rows(times)));
        Assert.True(report.IsValid, $"seed {seed}: {string.Join("; ", report.Violations.Select(v => v.Message))}");
        Assert.Equal((seed, report.Cost.Total), (seed, compiler.Money(cost)));
    }

    private static IEnumerable<(int Seed, ShopCompiler Compiler, Solution Start)> Schedules(int count)
    {
        for (int seed = 0; seed < count; seed++)
        {
            var compiler = new ShopCompiler(seed % 3 == 0 ? RandomShops.Tiny(seed) : RandomShops.Small(seed));
            Solution? start = null;
            if (compiler.Shop is not { Count: > 0, RoutesFit: true } shop || !shop.Has(ShopRules.Floor))
                continue;
            void Find(Worker worker)
            {
                Starts.Dispatch(worker, share: 1);
                if (worker.Best is null)
                    LocalSearch.DeadlineRepair.Run(worker, 1);
                start = worker.Best;
            }

            OneThread.Run(shop, seed, Find);
            if (start is not null)
                yield return (seed, compiler, start);
        }
    }
}
