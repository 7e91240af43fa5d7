using Punctual.Cli;
using Punctual.Construction;
using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

/// <summary>Breaks, steps that may not pause and outside work, drawn together with every other rule.</summary>
public class BreakTests
{
    private static readonly Lazy<(int Seed, Problem Problem, decimal? Optimum)[]> Tiny = new(() =>
        [
            .. Enumerable
                .Range(0, ExactMethodTests.Count / 2)
                .Select(seed => (seed, Problem: RandomShops.Tiny(seed, ShopFields.Hours)))
                .Select(drawn => (drawn.seed, drawn.Problem, ShopOracle.Best(drawn.Problem).Cost)),
        ]
    );

    // Open from 6 to 14 on each day of 24 ticks.
    private static readonly Machine Mill = new("mill") { Breaks = [new(0, 6, 24), new(14, 24, 24)] };

    [Theory]
    [InlineData("auto")]
    [InlineData("cpsat")]
    public void It_proves_what_trying_every_start_finds(string method)
    {
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = App.Solver.Solve(
                problem,
                new()
                {
                    Method = method,
                    WorkLimit = 3_000_000,
                    Threads = 1,
                }
            );
            ScheduleStatus status = optimum is null ? ScheduleStatus.Infeasible : ScheduleStatus.Optimal;
            Assert.Equal((seed, status, optimum), (seed, result.Status, result.Cost));
            Assert.Empty(result.Warnings);
        }
    }

    [Fact]
    public void Without_OR_Tools_auto_mostly_reaches_the_optimum_and_claims_nothing_false()
    {
        int reached = 0;
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 10_000, Threads = 1 });
            Assert.Empty(result.Warnings);
            Assert.False(result.LowerBound > optimum || result.Cost < optimum, $"seed {seed}");
            Assert.False(result.Status == ScheduleStatus.Infeasible && optimum is not null, $"seed {seed}");
            reached += result.Cost == optimum ? 1 : 0;
        }

        Assert.InRange(reached, 0.9 * Tiny.Value.Length, Tiny.Value.Length);
    }

    [Fact]
    public void After_any_moves_and_undos_the_timing_equals_a_fresh_one_and_passes_the_checker()
    {
        int made = 0;
        foreach ((int seed, ShopCompiler compiler, ScheduleGraph graph) in Graphs(300))
        {
            var random = new Rng(seed);
            ScheduleGraph fresh = graph.Shop.NewGraph();
            Move move = GraphRules.Moves(graph, random, jobShare: 0.3);
            for (int step = 0; step < 40; step++)
            {
                ScheduleGraph.Checkpoint before = graph.Save();
                long limit = graph.Cost + random.Below(1 << random.Below(14));
                made += move.Try(limit) ? 1 : 0;
                Assert.True(graph.Cost <= limit);
                if (random.Chance(0.2))
                    graph.Undo(before);
                graph.Commit();

                Draft times = Times(graph);
                CheckReport report = Checker.Check(compiler.Problem, new(compiler.Rows(times)));
                Assert.True(report.IsValid && fresh.Load(times), $"seed {seed}");
                Assert.Equal((seed, report.Cost.Total), (seed, compiler.Money(graph.Cost)));
                Assert.Equal(Times(fresh).Ends, times.Ends);
            }
        }

        Assert.True(made > 2000, $"{made} moves were made");
    }

    [Fact]
    public void The_exact_timing_within_shifts_is_valid_and_sometimes_cheaper()
    {
        int gained = 0;
        foreach ((int seed, ShopCompiler compiler, ScheduleGraph graph) in Graphs(500))
        {
            OneThread.Run(graph.Shop, seed, worker =>
            {
                Solution start = graph.ToSolution();
                Solution polished = new ScheduleNetwork(graph.Shop, start.Draft).Retime(worker);
                Assert.True(
                    Checker.Check(compiler.Problem, new(compiler.Rows(polished.Draft))).IsValid,
                    $"seed {seed}"
                );
                Assert.True(polished.Cost <= start.Cost && start.Cost <= graph.Cost, $"seed {seed}");
                gained += polished.Cost < start.Cost ? 1 : 0;
            });
        }

        Assert.True(gained > 10, $"{gained} gained");
    }

    [Fact]
    public void Windows_that_all_change_at_once_still_make_a_valid_schedule()
    {
        foreach ((int seed, ShopCompiler compiler, ScheduleGraph graph) in Graphs(200))
        {
            Solution start = graph.ToSolution();
            Draft result = start.Draft.Copy();
            int size = 1 + (graph.Shop.Count / 3);
            var partition = new Partition(graph.Shop, start, size, 1 + (seed % size));
            foreach (Window window in Enumerable.Range(0, partition.Count).Select(k => new Window(partition, k)))
            {
                OneThread.Run(window.Shop, seed, worker =>
                {
                    if (window.Shop.Count == 0)
                        return;
                    Annealer annealer = Annealers.For(window.Shop, worker, Tuning.Windows.JobShare);
                    Assert.True(annealer.Load(window.Start), $"seed {seed}");
                    window.Paste(annealer.AnnealWindow(20, 20, worker.For(5000)), result);
                });
            }

            Assert.True(Checker.Check(compiler.Problem, new(compiler.Rows(result))).IsValid, $"seed {seed}");
        }
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        ScheduleGraph graph = Graphs(50).MaxBy(entry => entry.Graph.Shop.Count).Graph;
        Move move = GraphRules.Moves(graph, new(1), jobShare: 0.3);
        long Allocated(int moves)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < moves; i++)
            {
                move.Try(graph.Cost + 500);
                graph.Commit();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(20_000);
        Assert.Equal(0, Allocated(2000));
    }

    [Fact]
    public void Work_that_pays_for_earliness_starts_as_late_as_the_nights_allow()
    {
        // Due on the fifth evening. Three ticks of outside work follow twelve of milling.
        var job = new Job("A", [new("mill", 12) { Due = 116, Earliness = 1 }, new(Machine.None, 3)])
        {
            Due = 116,
            Tardiness = 9,
        };
        SolveResult result = new Solver().Solve(new([Mill], [job]), new() { WorkLimit = 10_000, Threads = 1 });
        Assert.Equal((82, 110), (result.Schedule.Operations[0].Start, result.Schedule.Operations[0].End));
    }

    [Fact]
    public void A_step_that_fits_no_shift_has_no_schedule_unless_its_job_may_be_rejected()
    {
        var job = new Job("A", [new("mill", 9) { IsPausable = false }]);
        SolveResult Solve(Job only) =>
            new Solver().Solve(new([Mill], [only]), new() { WorkLimit = 10_000, Threads = 1 });
        Assert.Equal(ScheduleStatus.Infeasible, Solve(job).Status);
        Assert.Equal(7, Solve(job with { RejectionCost = 7 }).Cost);
    }

    [Fact]
    public void A_method_with_constant_durations_names_breaks_as_its_reason() =>
        Assert.All(
            App.Solver.Methods.Select(method => method.Name).Except(["auto", "annealing", "dispatch", "cpsat"]),
            method =>
                Assert.Contains(
                    "it has breaks",
                    Assert
                        .Throws<InvalidOptionsException>(() =>
                            App.Solver.Solve(new([Mill], [new("A", [new("mill", 9)])]), new() { Method = method })
                        )
                        .Message
                )
        );

    [Fact]
    public void A_late_order_is_told_its_closed_hours_and_a_tick_is_priced()
    {
        Job Order(string id, long due) => new(id, [new("mill", 6)]) { Due = due, Tardiness = 2 };
        var problem = new Problem([Mill], [Order("A", 12), Order("B", 20)]);
        var explanation = Explanation.Of(problem, new([new("A", 0, "mill", 6, 12), new("B", 0, "mill", 12, 34)]));

        // B waits for the morning, then for A, and pauses over a night.
        Reason reason = Assert.Single(explanation.Reasons);
        Assert.Equal(
            [(HoldKind.Route, 6), (HoldKind.Machine, 6), (HoldKind.Break, 22L)],
            reason.Holds.Select(hold => (hold.Kind, hold.Time))
        );
        Assert.Equal(2, Assert.Single(explanation.Bottlenecks!).Saving);
    }

    [Fact]
    public void A_replan_at_any_moment_keeps_the_past_and_costs_no_more()
    {
        int kept = 0;
        foreach ((int seed, ShopCompiler compiler, ScheduleGraph graph) in Graphs(120))
        {
            var earlier = new Schedule(compiler.Rows(graph.ToSolution().Draft));
            long now = new Rng(seed).Below(1 + (int)earlier.Operations.Select(row => row.End).DefaultIfEmpty().Max());
            SolveResult result = new Replan(compiler.Problem, earlier, new() { Now = now }).Solve(
                new(),
                new() { WorkLimit = 2000, Threads = 1 }
            );

            Assert.True(result.Cost <= compiler.Money(graph.Cost), $"seed {seed}");
            Assert.True(Checker.Check(compiler.Problem, new(result.Schedule.Operations)).IsValid, $"seed {seed}");
            Assert.Equal(
                earlier.Operations.Where(row => row.Start < now),
                result.Schedule.Operations.Where(row => row.Start < now)
            );
            Explanation.Of(compiler.Problem, earlier);
            kept += earlier.Operations.Count(row => row.Start < now);
        }

        Assert.True(kept > 200, $"{kept} rows were kept");
    }

    private static Draft Times(ScheduleGraph graph) =>
        new([.. graph.Shop.Operations.Select(graph.End)], [.. graph.Shop.Operations.Select(graph.ModeOf)]);

    // Dispatched schedules of the shops that are timed in two passes.
    private static IEnumerable<(int Seed, ShopCompiler Compiler, ScheduleGraph Graph)> Graphs(int count)
    {
        for (int seed = 0; seed < count; seed++)
        {
            var compiler = new ShopCompiler(RandomShops.Small(seed, ShopFields.Hours));
            if (compiler.Shop is not { RoutesFit: true } shop || !shop.Has(ShopRules.VaryingLags))
                continue;
            ScheduleGraph graph = shop.NewGraph();
            if (graph.Load(new Dispatcher(shop).Draft(new(PriorityRule.Slack), new(seed))))
                yield return (seed, compiler, graph);
        }
    }
}
