using Punctual.Bounds;
using Punctual.Cli;
using Punctual.Generating;
using Punctual.LocalSearch;
using Punctual.Methods;
using Punctual.Moves;
using Punctual.OrTools;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Tests;

public class ExactMethodTests
{
    /// <summary>The full proof draws 2,000 problems or more: set PUNCTUAL_PROBLEMS.</summary>
    internal static readonly int Count = int.TryParse(
        Environment.GetEnvironmentVariable("PUNCTUAL_PROBLEMS"),
        out int count
    )
        ? count
        : 150;

    private static readonly Lazy<(int Seed, Problem Problem, decimal? Optimum)[]> Tiny = new(() =>
        [
            .. Enumerable
                .Range(5000, Count)
                .Select(seed => (seed, RandomProblems.Tiny(seed), Enumeration.Optimum(RandomProblems.Tiny(seed)))),
        ]
    );

    public static TheoryData<string> Exact =>
        [
            "auto",
            .. App
                .Solver.Methods.Where(method => method.Summary.StartsWith("exact", StringComparison.Ordinal))
                .Select(method => method.Name),
        ];

    [Theory]
    [MemberData(nameof(Exact))]
    public void It_proves_what_enumeration_finds(string method)
    {
        foreach ((int seed, Problem problem, decimal? optimum) in Tiny.Value)
        {
            SolveResult result = Solve(problem, method);
            Assert.Equal(
                (seed, optimum is null ? ScheduleStatus.Infeasible : ScheduleStatus.Optimal, optimum, optimum),
                (seed, result.Status, result.Cost, result.LowerBound)
            );
        }

        Assert.InRange(Tiny.Value.Count(entry => entry.Optimum is null), Count / 30, Count / 3);
    }

    [Fact]
    public void On_larger_problems_our_proofs_agree_with_CP_SAT()
    {
        IEnumerable<Problem> problems = Enumerable
            .Range(0, Math.Min(Count / 4, 80))
            .Select(seed =>
                seed % 4 == 0 ? Generators.BeckRefalo(6, 4, 0.8, seed)
                : seed % 4 == 1 ? Generators.AvciStorer(5, 3, "RAL", seed)
                : seed % 8 == 2 ? RandomProblems.Small(seed).MinMax()
                : seed % 8 == 3 ? RandomProblems.Small(seed).Regular()
                : RandomProblems.Small(seed)
            );
        foreach (Problem problem in problems.Where(problem => problem.OperationCount <= 24))
        {
            SolveResult peer = Solve(problem, "cpsat");
            Assert.All(["clause-search", "crs", "auto"], method =>
            {
                SolveResult ours = Solve(problem, method);
                Assert.False(ours.LowerBound > peer.Cost || peer.LowerBound > ours.Cost);
                Assert.Equal(peer.Status == ScheduleStatus.Infeasible, ours.Status == ScheduleStatus.Infeasible);
                Assert.False(ours.Cost > peer.Cost);
            });
        }
    }

    [Fact]
    public void Prices_on_machines_never_pass_the_optimum_and_often_beat_the_first_bound()
    {
        int raised = 0;
        foreach ((_, Problem problem, decimal? optimum) in Tiny.Value.Where(entry => entry.Optimum is not null))
        {
            foreach (long stretch in (long[])[1, 100_003])
            {
                Problem stretched = Stretch(problem, stretch);
                decimal processing = problem.Jobs.Sum(job => job.Operations.Sum(step => step.Cost));
                decimal? bound = new Solver([new PricesOnly()])
                    .Solve(
                        stretched,
                        new()
                        {
                            Method = "prices",
                            WorkLimit = 30_000,
                            Threads = 1,
                        }
                    )
                    .LowerBound;
                Assert.True(bound - processing <= (optimum - processing) * stretch);
                raised +=
                    bound > new Solver().Solve(stretched, new() { Method = "dispatch", Threads = 1 }).LowerBound
                        ? 1
                        : 0;
            }
        }

        Assert.True(raised > Count / 3, $"{raised} bounds were raised");
    }

    [Fact]
    public void A_conflict_is_infeasible_alone_and_needs_each_of_its_deadlines()
    {
        foreach ((_, Problem problem, _) in Tiny.Value.Where(entry => entry.Optimum is null))
        {
            DeadlineConflict conflict = Solve(problem, "auto").Conflict!;
            Assert.Null(Enumeration.Optimum(Part(problem, conflict.Jobs, conflict.Deadlines)));
            Assert.All(conflict.Deadlines, deadline =>
                Assert.NotNull(
                    Enumeration.Optimum(Part(problem, conflict.Jobs, [.. conflict.Deadlines.Except([deadline])]))
                )
            );
        }
    }

    [Fact]
    public void A_conflict_names_only_the_jobs_and_machines_at_fault()
    {
        Problem shop = Generators.BeckRefalo(12, 4, 1, 1);
        Job Rush(string id) => new(id, [new("M0", 10), new("M1", 10)]) { Deadline = 29 };
        var problem = new Problem(
            shop.Machines,
            [.. shop.Jobs.Select(job => job with { Deadline = 2000 }), Rush("x"), Rush("y")]
        );
        DeadlineConflict conflict = Solve(problem, "auto").Conflict!;
        Assert.Equal(["x", "y"], conflict.Jobs);
        Assert.Equal([new("x", 1, 29), new("y", 1, 29)], conflict.Deadlines);
        Assert.Matches("M[01]", Assert.Single(conflict.Machines));
    }

    [Fact]
    public void Without_the_native_library_auto_warns_and_cpsat_says_why()
    {
        // Once the library has failed, the rest of the search would show nothing more.
        using var stop = new CancellationTokenSource();
        var solver = new Solver(
            new OrToolsExtension(() =>
            {
                stop.CancelAfter(100);
                throw new DllNotFoundException("no such library");
            })
        );
        Problem problem = Generators.AvciStorer(15, 5, "RAL", 3);
        SolveResult result = solver.Solve(problem, new() { WorkLimit = 4_000_000, Threads = 1 }, null, stop.Token);
        Assert.Equal(ScheduleStatus.Feasible, result.Status);
        Assert.Contains("no such library", Assert.Single(result.Warnings));
        Assert.Contains(
            "no such library",
            Assert.Throws<InvalidOptionsException>(() => solver.Solve(problem, new() { Method = "cpsat" })).Message
        );
    }

    [Fact]
    public void A_time_indexed_model_that_is_too_large_is_refused() =>
        Assert.Contains(
            "entries, and the limit is",
            Assert
                .Throws<InvalidOptionsException>(() => Solve(Generators.BeckRefalo(20, 10, 1, 1), "mip-time-indexed"))
                .Message
        );

    private static SolveResult Solve(Problem problem, string method)
    {
        SolveResult result = App.Solver.Solve(
            problem,
            new()
            {
                Method = method,
                WorkLimit = 5_000_000,
                Threads = 1,
            }
        );
        Assert.Empty(result.Warnings);
        return result;
    }

    private static Problem Stretch(Problem problem, long factor) =>
        new(
            problem.Machines,
            problem.Jobs.Select(job => new Job(
                job.Id,
                job.Operations.Select(step => new Operation(step.Machine, step.Duration * factor)
                {
                    Release = step.Release * factor,
                    Deadline = step.Deadline * factor,
                    Due = step.Due * factor,
                    Earliness = step.Earliness,
                    Tardiness = step.Tardiness,
                    Cost = step.Cost,
                })
            )
            {
                Release = job.Release * factor,
                Deadline = job.Deadline * factor,
                Due = job.Due * factor,
                Earliness = job.Earliness,
                Tardiness = job.Tardiness,
            }),
            problem.Objective
        );

    private static Problem Part(Problem problem, IReadOnlyList<string> jobs, IReadOnlyList<Deadline> deadlines) =>
        new(
            problem.Machines,
            problem
                .Jobs.Where(job => jobs.Contains(job.Id))
                .Select(job => new Job(
                    job.Id,
                    job.Operations.Select(
                        (step, i) =>
                            step with
                            {
                                Deadline = deadlines
                                    .FirstOrDefault(deadline => (deadline.Job, deadline.Index) == (job.Id, i))
                                    ?.Time,
                            }
                    )
                )
                {
                    Release = job.Release,
                })
        );

    private sealed class PricesOnly() : Method("prices", "")
    {
        public override Action<Worker> Prepare(Shop shop, Settings settings) =>
            worker =>
            {
                if (!DeadlineRepair.LoadSchedule(worker, shop.NewGraph()))
                    return;
                if (TickPrices.Fits(shop, worker.Best!))
                    new TickPrices(shop, worker.Best!).Run(worker, worker.Until(1));
                else if (SearchKind.CapacityPrices.Supports(shop))
                    new LagrangianBound(shop, new(shop), worker.Best!).Run(worker, worker.WorkLeft / 2, until: 1);
            };
    }
}
