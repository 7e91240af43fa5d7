using Punctual.Generating;
using Punctual.Methods;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class SolverTests
{
    private static readonly Problem Shop10x5 = Generators.AvciStorer(10, 5, "CAL", 1);

    [Fact]
    public void Costs_are_exact_to_six_places()
    {
        var problem = new Problem(
            ["m"],
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(j => new Job($"{j}", [new("m", 1_000_001)]) { Due = 0, Tardiness = 0.100001m }),
            ]
        );
        Assert.Equal(600_006.600006m, new Solver().Solve(problem, new() { WorkLimit = 1000 }).Cost);
    }

    [Fact]
    public void A_schedule_at_the_bound_ends_the_search()
    {
        var problem = new Problem(
            ["m"],
            [
                new("a", [new("m", 2)])
                {
                    Due = 9,
                    Earliness = 1,
                    Tardiness = 1,
                },
                new("b", [new("m", 2)])
                {
                    Due = 4,
                    Earliness = 1,
                    Tardiness = 1,
                },
            ]
        );
        SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 1_000_000_000 });
        Assert.Equal((ScheduleStatus.Optimal, 0, 0), (result.Status, result.Cost, result.LowerBound));
        Assert.InRange(result.Work, 0, 1_000_000);
    }

    [Fact]
    public void An_empty_problem_is_solved() =>
        Assert.Equal(ScheduleStatus.Optimal, new Solver().Solve(new([], [])).Status);

    [Fact]
    public void Deadlines_that_dispatching_misses_are_met()
    {
        Problem free = new(
            Shop10x5.Machines,
            Shop10x5.Jobs.Select(job => new Job(job.Id, job.Operations.Select(step => step with { Due = null }))),
            new() { Makespan = 1 }
        );
        long makespan = (long)
            new Solver()
                .Solve(
                    free,
                    new()
                    {
                        Method = "annealing",
                        WorkLimit = 200_000,
                        Threads = 1,
                    }
                )
                .Cost!;
        Problem tight = new(Shop10x5.Machines, Shop10x5.Jobs.Select(job => job with { Deadline = makespan + 10 }));

        SolveResult dispatched = new Solver().Solve(tight, new() { Method = "dispatch" });
        Assert.Equal(ScheduleStatus.Unknown, dispatched.Status);
        Assert.Contains(dispatched.MissedDeadlines, miss => miss.Kind == ViolationKind.Deadline);
        Assert.Equal(
            ScheduleStatus.Feasible,
            new Solver()
                .Solve(
                    tight,
                    new()
                    {
                        Method = "annealing",
                        WorkLimit = 1_000_000,
                        Threads = 2,
                    }
                )
                .Status
        );
    }

    [Theory]
    [InlineData("n3", "min-bound")]
    [InlineData("n2", "max-cost")]
    [InlineData("n1", "max-flow")]
    [InlineData("n3", "random")]
    [InlineData("n0", "best")]
    public void Descent_ends_where_no_swap_improves(string neighbourhood, string pick)
    {
        var settings = new Dictionary<string, string> { ["neighbourhood"] = neighbourhood, ["pick"] = pick };
        SolveResult result = new Solver().Solve(
            Shop10x5,
            new()
            {
                Method = "descent",
                MethodOptions = settings,
                WorkLimit = 1_000_000,
                Threads = 1,
            }
        );
        var orders = new ShopCompiler(Shop10x5).Shop.NewGraph();
        orders.Load(Sequence.ByKey([.. result.Schedule.Operations.Select(row => row.End)]));
        Assert.All(orders.Shop.Movable.Where(a => orders.Next(a) != Shop.None), a =>
            Assert.True(orders.PriceSwap(a, TimingNetwork.NoLimit) >= orders.Cost)
        );
    }

    [Theory]
    [InlineData("hls")]
    [InlineData("annealing")]
    [InlineData("auto")]
    public void The_searches_beat_descent_and_descent_beats_dispatch(string method)
    {
        decimal? Cost(string name) =>
            new Solver()
                .Solve(
                    Shop10x5,
                    new()
                    {
                        Method = name,
                        WorkLimit = 300_000,
                        Threads = 1,
                    }
                )
                .Cost;
        Assert.True(Cost(method) < Cost("descent") && Cost("descent") < Cost("dispatch"));
    }

    [Fact]
    public void Progress_never_worsens_and_ends_at_the_result()
    {
        var reports = new Reports();
        SolveResult result = new Solver().Solve(Shop10x5, new() { WorkLimit = 500_000, Threads = 1 }, reports);
        decimal?[] costs = [.. reports.Select(report => report.Cost).Where(cost => cost is not null)];
        Assert.Equal(costs.OrderDescending(), costs);
        Assert.Equal(result.Cost, costs[^1]);
    }

    [Fact]
    public void A_thread_that_fails_is_reported_and_its_schedule_is_kept()
    {
        SolveResult result = new Solver(methods: [new Failing(null)]).Solve(
            Shop10x5,
            new()
            {
                Method = "failing",
                WorkLimit = 1000,
                Threads = 2,
            }
        );
        Assert.Equal(ScheduleStatus.Feasible, result.Status);
        Assert.Contains("on purpose", Assert.Single(result.Warnings));
    }

    [Fact]
    public async Task A_thread_that_is_stuck_in_native_code_is_not_waited_for()
    {
        using var release = new ManualResetEventSlim();
        using var stop = new CancellationTokenSource();
        var solver = new Solver(methods: [new Stuck(stop, release)]);
        SolveResult result = await Task.Run(() =>
                solver.Solve(Shop10x5, new() { Method = "stuck", Threads = 1 }, cancellationToken: stop.Token)
            )
            .WaitAsync(TimeSpan.FromSeconds(60));
        release.Set();
        Assert.Equal(ScheduleStatus.Feasible, result.Status);
    }

    [Fact]
    public void A_method_that_does_not_fit_says_why() =>
        Assert.Equal(
            "method 'failing' does not fit this problem: it is too wide",
            Assert
                .Throws<InvalidOptionsException>(() =>
                    new Solver([new Failing("it is too wide")]).Solve(Shop10x5, new() { Method = "failing" })
                )
                .Message
        );

    private sealed class Reports : List<SolveProgress>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value);
    }

    private sealed class Stuck(CancellationTokenSource stop, ManualResetEventSlim release) : Method("stuck", "")
    {
        public override Action<Worker> Prepare(Shop shop, Settings settings) =>
            worker =>
            {
                worker.Offer(Orders.Random(shop, worker.Random)!.ToSolution());
                worker.IsInNativeCode = true;
                stop.Cancel();
                release.Wait();
            };
    }

    private sealed class Failing(string? unsupportedReason) : Method("failing", "")
    {
        protected override string? UnsupportedReason(Shop shop) => unsupportedReason;

        public override Action<Worker> Prepare(Shop shop, Settings settings) =>
            worker =>
            {
                worker.Offer(Orders.Random(shop, worker.Random)!.ToSolution());
                throw new InvalidOperationException("on purpose");
            };
    }
}
