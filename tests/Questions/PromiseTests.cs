using Punctual.Cli;
using Punctual.Planning.Booking;

namespace Punctual.Tests;

public class PromiseTests
{
    private static readonly SolverOptions Brief = new() { WorkLimit = 20_000, Threads = 1 };

    private static readonly Problem Queue = new(
        ["m"],
        [
            new("A", [new("m", 10)])
            {
                Due = 15,
                Earliness = 1,
                Tardiness = 2,
            },
            new("B", [new("m", 10)])
            {
                Due = 30,
                Earliness = 1,
                Tardiness = 3,
            },
            new("new", [new("m", 10)]),
        ]
    );

    private static readonly Schedule QueuePlan = new([new("A", 0, "m", 5, 15), new("B", 0, "m", 20, 30)]);

    [Fact]
    public void Jobs_put_into_gaps_keep_every_rule()
    {
        int found = 0;
        foreach (
            (int seed, Problem problem, Schedule? plan) in RandomPlans.Inserted(300).Where(one => one.Plan is not null)
        )
        {
            Assert.Equal(
                (seed, null),
                (seed, Checker.Check(problem, plan!).Violations.Select(fault => fault.Message).FirstOrDefault())
            );
            found++;
        }

        Assert.True(found > 100, $"{found} shops were planned");
    }

    [Fact]
    public void One_operation_takes_the_first_place_that_the_checker_accepts()
    {
        int compared = 0;
        foreach ((int seed, Problem shop, Schedule? plan) in RandomPlans.Inserted(300, areTiny: true))
        {
            // Trying every start would also have to try every place for the setups that need someone.
            if (plan is null || shop.Machines.Any(machine => machine.SetupNeeds.Count > 0))
                continue;
            Operation step = shop.Jobs[0].Operations[0] with { Deadline = null, After = [], Makes = [] };
            Problem problem = shop.With(shop.Machines, [.. shop.Jobs, new("new", [step])]);
            Schedule? filled = GapInsertion.Into(
                problem,
                plan,
                Checker.Check(problem, plan),
                new HashSet<string> { "new" },
                0
            );
            long? first = Rows(problem, plan, step)
                .OrderBy(row => row.End)
                .FirstOrDefault(row => Checker.Check(problem, new([.. plan.Operations, row])).IsValid)
                ?.End;
            if (first is null)
                continue;
            Assert.Equal((seed, first), (seed, filled?.Operations[^1].End));
            compared++;
        }

        Assert.True(compared > 60, $"{compared} shops were compared");
    }

    [Fact]
    public void The_earliest_date_moves_others_only_forward_and_a_wanted_one_names_whom_it_delays()
    {
        Promise promise = Promise.Of(App.Solver, Queue, QueuePlan, ["new"], new() { Wanted = 10, Search = Brief });
        Assert.Equal((40, 0, 0), (promise.InGaps!.End, promise.InGaps.ExtraCost, promise.InGaps.MovedCount));
        Assert.Equal((20, 5, 1), (promise.Earliest!.End, promise.Earliest.ExtraCost, promise.Earliest.MovedCount));
        Assert.Empty(promise.Earliest.Delays);
        Assert.Equal((10, 10), (promise.Wanted!.End, promise.Wanted.ExtraCost));
        Delay delay = Assert.Single(promise.Wanted.Delays);
        Assert.Equal(("A", 15, 20), (delay.Job, delay.Before.End, delay.After.End));
    }

    [Theory]
    [InlineData(5, 10, 10)]
    [InlineData(25, 20, 5)]
    [InlineData(50, 40, 0)]
    public void A_wanted_date_costs_no_more_than_it_must(long wanted, long end, int extra)
    {
        Offer offer = Promise
            .Of(App.Solver, Queue, QueuePlan, ["new"], new() { Wanted = wanted, Search = Brief })
            .Wanted!;
        Assert.InRange(offer.End, end, Math.Max(end, wanted));
        Assert.Equal(extra, offer.ExtraCost);
    }

    [Fact]
    public void Work_that_has_started_stays()
    {
        var options = new PromiseOptions
        {
            Wanted = 0,
            Replan = new() { Now = 6 },
            Search = Brief,
        };
        Promise promise = Promise.Of(App.Solver, Queue, QueuePlan, ["new"], options);
        Assert.Equal((35, 25), (promise.Earliest!.End, promise.Wanted!.End));
        Assert.Equal("B", Assert.Single(promise.Wanted.Delays).Job);
    }

    [Fact]
    public void With_every_rule_the_earliest_date_is_the_oracles()
    {
        int compared = 0;
        foreach (
            (int seed, Problem problem) in Enumerable
                .Range(0, 30)
                .Select(seed => (seed, Problem: RandomShops.Tiny(seed)))
                .Where(one => one.Problem.Jobs.Count > 1)
        )
        {
            // Jobs wait only for later ones, so the first can be taken out.
            Job order = problem.Jobs[0];
            Schedule plan = ShopOracle.Best(problem.With(problem.Machines, problem.Jobs.Skip(1)));
            if (plan.Cost is null || Checker.Check(problem, plan).Rejected.Except([order.Id]).Any())
                continue;

            var ends = Checker.Check(problem, plan).Jobs.ToDictionary(job => job.Job, job => job.End);
            var options = new PromiseOptions { Search = Brief with { Method = "cpsat", WorkLimit = 5_000_000 } };
            Offer? offer = Promise.Of(App.Solver, problem, plan, [order.Id], options).Earliest;
            Assert.Equal((seed, EarliestByOracle(problem, ends)), (seed, offer?.End));
            Assert.Empty(offer?.Delays ?? []);
            compared += offer is null ? 0 : 1;
        }

        Assert.True(compared > 8, $"{compared} dates were compared");
    }

    [Fact]
    public void A_material_that_never_suffices_is_named()
    {
        var problem = new Problem(
            ["m"],
            [],
            [new("bar") { Stock = 5, Arrivals = [new(50, 2)] }],
            [
                new("A", [new("m", 1) { Uses = [new("bar", 4)] }]),
                new("new", [new("m", 1) { Uses = [new("bar", 4.5m)] }]),
            ]
        );
        Promise promise = Promise.Of(App.Solver, problem, new([new("A", 0, "m", 0, 1)]), ["new"]);
        Assert.Equal([new("bar", 1.5m)], promise.Shortages);
        Assert.Null(promise.Earliest);
    }

    // A tick of the first job outweighs the alternatives' costs. They stay, as they decide which one a row stands for.
    private static long? EarliestByOracle(Problem problem, Dictionary<string, long> ends)
    {
        Operation Free(Operation step) => step with { Due = null, Penalties = [] };
        Job Bare(Job job) =>
            job.WithOperations(job.Operations.Select(Free)) with
            {
                Due = 0,
                Earliness = 0,
                Tardiness = ends.ContainsKey(job.Id) ? 0 : 1000,
                Deadline = ends.TryGetValue(job.Id, out long end) ? end : job.Deadline,
                Penalties = [],
                RejectionCost = null,
            };
        IEnumerable<Machine> machines = problem.Machines.Select(machine => new Machine(machine)
        {
            Setups = [.. machine.Setups.Select(setup => setup with { Cost = 0 })],
        });
        Problem bare = problem.With(machines, problem.Resources, problem.Jobs.Select(Bare), new());
        return (long?)(ShopOracle.Best(bare).Cost / 1000);
    }

    private static IEnumerable<ScheduledOperation> Rows(Problem problem, Schedule plan, Operation step)
    {
        var hours = new WorkingTimes(problem);
        foreach (Alternative way in step.Alternatives)
        {
            foreach (string[] crew in Bookings.Crews(step.NeedsOf(way)))
            {
                var row = new ScheduledOperation("new", 0, way.Machine, 0, 0) { Resources = crew };
                for (long start = 0; start < 60; start++)
                {
                    if (hours.Of(way.Machine, crew).End(start, way.Duration) is { } end)
                    {
                        yield return row with
                        {
                            Start = start,
                            End = end,
                        };
                    }
                }

                foreach (ScheduledOperation batch in plan.Operations.Where(other => other.Machine == way.Machine))
                {
                    yield return row with
                    {
                        Start = batch.Start,
                        End = batch.End,
                    };
                }
            }
        }
    }
}
