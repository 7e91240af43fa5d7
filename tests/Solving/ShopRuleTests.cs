using Punctual.Cli;
using Punctual.Construction;
using Punctual.Generating;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

/// <summary>Setups, alternatives, downtime, waits, precedence, rejection and cost curves, all drawn together.</summary>
public class ShopRuleTests
{
    private static readonly Lazy<(int Seed, Problem Problem, decimal? Optimum)[]> Tiny = new(() =>
        [
            .. from seed in Enumerable.Range(0, ExactMethodTests.Count)
            let problem = seed % 4 == 0 ? RandomExtras.SingleMachine(seed, 4) : RandomExtras.Tiny(seed)
            select (seed, problem, TickSearch.Optimum(problem)),
        ]
    );

    [Theory]
    [InlineData("auto")]
    [InlineData("cpsat")]
    public void It_proves_what_enumeration_finds(string method)
    {
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = Solve(problem, method, 5_000_000);
            Assert.Equal(
                (seed, optimum is null ? ScheduleStatus.Infeasible : ScheduleStatus.Optimal, optimum),
                (seed, result.Status, result.Cost)
            );
        }

        Assert.InRange(Tiny.Value.Count(entry => entry.Optimum is null), 1, Tiny.Value.Length / 3);
    }

    [Fact]
    public void Without_OR_Tools_auto_reaches_the_optimum_and_claims_nothing_false()
    {
        int reached = 0;
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 20_000, Threads = 2 });
            Assert.Empty(result.Warnings);
            Assert.False(
                result.LowerBound > optimum
                    || result.Cost < optimum
                    || (result.Status == ScheduleStatus.Infeasible && optimum is not null),
                $"seed {seed}"
            );
            reached += result.Cost == optimum ? 1 : 0;
        }

        Assert.InRange(reached, 0.98 * Tiny.Value.Length, Tiny.Value.Length);
    }

    [Fact]
    public void After_any_moves_and_undos_the_cost_equals_a_fresh_solve_and_the_checkers()
    {
        int made = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            Problem problem = RandomExtras.Small(seed);
            Rng random = new(seed);
            var compiler = new ShopCompiler(problem);
            if (compiler.Shop is not { IsPlain: false, RoutesFit: true } shop)
                continue;
            ScheduleGraph orders = shop.NewGraph();
            ScheduleGraph fresh = shop.NewGraph();
            Move move = GraphRules.Moves(orders, random, jobShare: 0.2);
            for (
                int step = orders.Load(new Dispatcher(shop).Draft(new(PriorityRule.Slack), random)) ? 0 : 60;
                step < 60;
                step++
            )
            {
                ScheduleGraph.Checkpoint before = orders.Save();
                long limit = orders.Cost + random.Below(1 << random.Below(14));
                bool isMade = move.Try(limit);
                Assert.True(!isMade || orders.Cost <= limit);
                if (random.Chance(0.2))
                    orders.Undo(before);
                orders.Commit();
                made += isMade ? 1 : 0;

                Draft times = orders.ToSolution().Draft;
                CheckReport report = Checker.Check(problem, new(compiler.Rows(times)));
                Assert.Empty(report.Violations);
                Assert.True(fresh.Load(times));
                Assert.Equal((seed, fresh.Cost, report.Cost.Total), (seed, orders.Cost, compiler.Money(orders.Cost)));
            }
        }

        Assert.True(made > 8000, $"{made} moves were made");
    }

    [Fact]
    public void The_tabu_search_with_alternatives_and_setups_matches_CP_SAT()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Problem rich = Generators.WithExtras(
                Generators.AvciStorer(4, 3, "RAL", seed).MinMax(),
                families: 1 + (seed % 3),
                alternatives: 3,
                seed
            );
            var problem = new Problem(
                rich.Machines.Select(machine => new Machine(machine.Id)
                {
                    Setups = [.. machine.Setups.Select(setup => setup with { Cost = 0 })],
                }),
                rich.Jobs,
                rich.Objective
            );
            Assert.True(SearchKind.FlexibleTabu.Supports(new ShopCompiler(problem).Shop));
            SolveResult peer = Solve(problem, "cpsat", 5_000_000);
            Assert.Equal(
                (ScheduleStatus.Optimal, peer.Cost),
                (peer.Status, new Solver().Solve(problem, new() { WorkLimit = 100_000, Threads = 1 }).Cost)
            );
        }
    }

    [Fact]
    public void A_work_limit_repeats_the_schedule()
    {
        foreach (
            Problem problem in (Problem[])
                [Generators.WithExtras(Generators.AvciStorer(10, 5, "RAL", 1), 3, 3, 1), Generators.Sourd(40, 3, 1)]
        )
        {
            SolveResult Run() => App.Solver.Solve(problem, new() { WorkLimit = 200_000, Threads = 2 });
            Assert.Equal(Run().Schedule.Operations, Run().Schedule.Operations);
        }
    }

    [Fact]
    public void A_method_for_plain_shops_names_the_features_that_it_lacks() =>
        Assert.Contains(
            "it has alternative machines, setups",
            Assert
                .Throws<InvalidOptionsException>(() =>
                    Solve(Generators.WithExtras(Generators.BeckRefalo(5, 4, 1, 1), 3, 3, 1), "slns", 1000)
                )
                .Message
        );

    [Fact]
    public void A_rule_on_a_machine_that_nothing_uses_leaves_the_shop_plain()
    {
        Problem plain = Generators.BeckRefalo(5, 4, 1, 1);
        var spare = new Machine("spare") { Downtime = [new(3, 9)], Setups = [new("a", "b") { Time = 5 }] };
        var problem = new Problem([.. plain.Machines, spare], plain.Jobs, plain.Objective);
        Assert.Equal(Solve(plain, "clause-search", 1_000_000).Cost, Solve(problem, "clause-search", 1_000_000).Cost);
    }

    [Fact]
    public void A_cycle_is_refused_with_its_members()
    {
        Job After(string id, params string[] others) => new(id, [new("m", 1)]) { After = others };
        Assert.EndsWith(
            "'b' after 'c' after 'd' after 'b'",
            Assert
                .Throws<InvalidProblemException>(() =>
                    new Problem(
                        ["m"],
                        [After("a", "b"), After("b", "c"), After("c", "e", "d"), After("d", "b"), After("e")]
                    )
                )
                .Reason
        );
    }

    private static SolveResult Solve(Problem problem, string method, long work)
    {
        SolveResult result = App.Solver.Solve(
            problem,
            new()
            {
                Method = method,
                WorkLimit = work,
                Threads = 1,
            }
        );
        Assert.Empty(result.Warnings);
        return result;
    }
}
