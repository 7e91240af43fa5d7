using Punctual.Cli;
using Punctual.Generating;
using Punctual.Shops;

namespace Punctual.Tests;

/// <summary>What every method promises.</summary>
public class MethodContractTests
{
    private static readonly Lazy<(Problem Problem, decimal? Optimum)[]> Tiny = new(() =>
        [
            .. from seed in Enumerable.Range(0, 40)
            let full = RandomProblems.Tiny(seed)
            from problem in (Problem[])[full, full.Regular(), full.MinMax()]
            select (problem, Enumeration.Optimum(problem)),
            .. from seed in Enumerable.Range(0, 50)
            from problem in (Problem[])[RandomExtras.SingleMachine(seed, 3), RandomExtras.Tiny(seed)]
            select (problem, TickSearch.Optimum(problem)),
        ]
    );

    // Too hard to prove quickly, with times short enough for a time-indexed model.
    private static readonly Problem WithEarliness = new(
        ["M0", "M1", "M2"],
        Generators
            .AvciStorer(16, 3, "RAL", 3)
            .Jobs.Select(job => new Job(
                job.Id,
                job.Operations.Select(step => new Operation(step.Machine, 1 + (step.Duration / 20))
                {
                    Due = step.Due / 25,
                    Earliness = step.Earliness,
                    Tardiness = step.Tardiness,
                })
            ))
    );

    private static readonly Problem WithMakespan = Generators.AvciStorer(15, 12, "RAL", 3).MinMax();

    private static readonly Problem OneMachine = Generators.Sourd(40, 3, 1);

    public static TheoryData<string> Methods => [.. App.Solver.Methods.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Its_schedules_are_valid_and_its_claims_are_true(string method)
    {
        int found = 0;
        var fitting = Array.FindAll(Tiny.Value, entry => Fits(method, entry.Problem));
        foreach ((Problem problem, decimal? optimum) in fitting)
        {
            SolveResult result = App.Solver.Solve(
                problem,
                new()
                {
                    Method = method,
                    WorkLimit = 5000,
                    Threads = 2,
                }
            );
            Assert.Empty(result.Warnings);
            Assert.False(result.Cost < optimum || result.LowerBound > optimum);
            Assert.True(result.Status != ScheduleStatus.Optimal || result.Cost == optimum);
            Assert.True(result.Status != ScheduleStatus.Infeasible || optimum is null);
            Assert.Equal(
                result.Status is ScheduleStatus.Optimal or ScheduleStatus.Feasible,
                Checker.Check(problem, result.Schedule).IsValid
            );
            found += result.Cost is null ? 0 : 1;
        }

        Assert.True(found >= Math.Max(40, 0.8 * fitting.Count(entry => entry.Optimum is not null)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_work_limit_is_kept_and_repeats_the_schedule_under_load(string method)
    {
        var options = new SolverOptions
        {
            Method = method,
            WorkLimit = 200_000,
            Threads = 2,
            Seed = 7,
        };
        SolveResult alone = App.Solver.Solve(Hard(method), options);
        SolveResult[] crowded =
        [
            .. Enumerable
                .Range(0, 2)
                .AsParallel()
                .WithDegreeOfParallelism(2)
                .Select(_ => App.Solver.Solve(Hard(method), options)),
        ];

        Assert.NotEmpty(alone.Schedule.Operations);
        Assert.InRange(alone.Work, 1, 1.25 * 200_000);
        Assert.All(crowded, result => Assert.Equal(alone.Schedule.Operations, result.Schedule.Operations));
        Assert.All(crowded, result => Assert.Equal(alone.LowerBound, result.LowerBound));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task Cancelling_returns_the_best_schedule_so_far(string method)
    {
        foreach (int milliseconds in (int[])[0, 150])
        {
            using var stop = new CancellationTokenSource(milliseconds);
            var options = new SolverOptions
            {
                Method = method,
                TimeLimit = TimeSpan.FromHours(1),
                Threads = 2,
            };
            SolveResult result = await Task.Run(() =>
                    App.Solver.Solve(Hard(method), options, cancellationToken: stop.Token)
                )
                .WaitAsync(TimeSpan.FromSeconds(60));
            Assert.NotNull(result.Cost);
            Assert.Empty(Checker.Check(Hard(method), result.Schedule).Violations);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_choice_of_its_options_runs(string method)
    {
        Problem problem = Fits(method, WithMakespan) ? Generators.AvciStorer(8, 8, "RAL", 1).MinMax() : OneMachine;
        var settings =
            from option in App.Solver.Methods.Single(entry => entry.Name == method).Options
            from value in option.Values.StartsWith("one of ", StringComparison.Ordinal)
                ? option.Values[7..].Split(", ")
                : [option.Default]
            select new Dictionary<string, string> { [option.Name] = value };
        Assert.All(settings, given =>
        {
            SolveResult result = App.Solver.Solve(
                problem,
                new()
                {
                    Method = method,
                    MethodOptions = given,
                    WorkLimit = 20_000,
                    Threads = 1,
                }
            );
            Assert.Empty(result.Warnings);
            Assert.NotNull(result.Cost);
        });
    }

    private static Problem Hard(string method) =>
        Array.Find([WithEarliness, WithMakespan, OneMachine], problem => Fits(method, problem))!;

    private static bool Fits(string method, Problem problem) =>
        App.Solver.Find(method).Refusal(new ShopCompiler(problem).Shop) is null;
}
