namespace Punctual.Tests;

/// <summary>Replans of random shops with every rule.</summary>
public class RandomReplanTests
{
    private static readonly SolverOptions Brief = new() { WorkLimit = 2000, Threads = 1 };

    [Fact]
    public void With_nothing_changed_nothing_moves_unless_that_is_cheaper()
    {
        int same = 0;
        foreach ((int seed, Problem problem, Schedule plan) in Planned(150))
        {
            long now = Moment(seed, plan);
            var replan = new Replan(problem, plan, new() { Now = now });
            SolveResult result = replan.Solve(new(), Brief);
            Assert.True(result.Cost <= plan.Cost, $"seed {seed}: {result.Cost} after {plan.Cost}");
            Assert.Empty(Checker.Check(problem, result.Schedule).Violations);
            if (result.Cost < plan.Cost)
                continue;
            Assert.Equal((seed, 0), (seed, replan.Changes(result.Schedule).Count));
            same++;
        }

        Assert.True(same > 40, $"{same} plans stayed");
    }

    [Fact]
    public void The_proved_cost_is_that_of_trying_every_start_from_now_on()
    {
        int proved = 0;
        foreach (int seed in Enumerable.Range(0, 60))
        {
            // The oracle has no way to keep a changeover out of the past.
            Problem drawn = RandomShops.Tiny(seed);
            IEnumerable<Machine> machines = drawn.Machines.Select(machine => new Machine(machine) { Setups = [] });
            Problem problem = drawn.With(machines, drawn.Jobs);
            if (
                new Solver().Solve(problem, Brief with { WorkLimit = 20 }).Schedule
                is not { Operations.Count: > 0 } plan
            )
            {
                continue;
            }

            long now = Moment(seed, plan);
            SolveResult result = new Replan(problem, plan, new() { Now = now }).Solve(
                Cli.App.Solver,
                new() { WorkLimit = 100_000, Threads = 1 }
            );
            decimal? least = ShopOracle.Best(GoingOn(problem, plan, now)).Cost;
            Assert.False(result.LowerBound > least, $"seed {seed}: bound {result.LowerBound} above {least}");
            if (result.Status != ScheduleStatus.Optimal)
                continue;
            Assert.Equal((seed, least), (seed, result.Cost));
            proved++;
        }

        Assert.True(proved > 15, $"{proved} were proved");
    }

    [Fact]
    public void Whatever_the_floor_did_is_kept_and_survives_saving()
    {
        int replanned = 0;
        using var sandbox = new Sandbox();
        foreach ((int seed, Problem problem, Schedule plan) in Planned(120))
        {
            long now = 1 + Moment(seed, plan);
            StepProgress[] reports = [.. WildReports(problem, now, new(seed))];
            Schedule earlier = seed % 3 == 0 ? new([]) : plan;
            var replan = new Replan(problem, earlier, new() { Now = now, Progress = reports });
            if (replan.Solve(new(), Brief) is not { Cost: { } cost, Schedule: var later })
                continue;
            var rows = later.Operations.ToDictionary(row => (row.Job, row.Index));
            foreach (StepProgress done in reports.Where(report => report.Status == StepStatus.Done))
            {
                ScheduledOperation row = rows[(done.Job, done.Index)];
                Assert.Equal((seed, done.Machine, done.Start, done.End), (seed, row.Machine, row.Start, row.End));
            }

            Assert.All(rows.Values.Where(row => later.Past!.Find(row.Job, row.Index) is null), row =>
                Assert.True(row.Start >= now)
            );
            string path = sandbox[seed % 2 == 0 ? "plan.json" : "plan.csv"];
            Formats.ScheduleFile.Write(path, problem, later);
            CheckReport report = Checker.Check(problem, Formats.ScheduleFile.Read(path, problem));
            Assert.Equal(
                (seed, null, cost),
                (seed, report.Violations is [var fault, ..] ? fault.Message : null, report.Cost.Total)
            );
            replanned++;
        }

        Assert.True(replanned > 50, $"{replanned} were replanned");
    }

    [Fact]
    public void Every_question_is_answered_of_a_replan()
    {
        int promised = 0;
        foreach ((int seed, Problem problem, Schedule plan) in Planned(70))
        {
            long now = 1 + Moment(seed, plan);
            var news = new ReplanOptions { Now = now, Progress = [.. WildReports(problem, now, new(seed))] };
            if (new Replan(problem, plan, news).Solve(new(), Brief) is not { Report: { } report, Schedule: var today })
                continue;

            var calm = new StressOptions
            {
                OverrunChance = 0,
                RepairTime = 0,
                Runs = 2,
            };
            StressTest replayed = StressTest.Of(problem, today, calm);
            Assert.Equal((seed, report.Cost.Total), (seed, replayed.MeanCost));
            Assert.Equal(report.Jobs.Select(job => job.End), replayed.Jobs.Select(job => job.SafeEnd));
            StressTest stressed = StressTest.Of(problem, today, new() { OverrunChance = 1, Runs = 5 });
            bool IsDone(Job job) =>
                job
                    .Operations.Select((_, i) => today.Past!.Find(job.Id, i))
                    .All(step => step?.Status == StepStatus.Done);
            Assert.All(stressed.Jobs.Where(risk => IsDone(problem.Jobs.Single(job => job.Id == risk.Job))), risk =>
                Assert.Equal(risk.PlannedEnd, risk.SafeEnd)
            );

            Advice advice = Advice.Of(new(), problem, today, new() { Trials = 2, Search = Brief });
            Assert.Equal(now, advice.Schedule.Past!.Now);
            Assert.All(advice.Measures, measure => Assert.False(measure.Shift?.Start < now));

            Job order = new("new", [new(problem.Machines[0].Id, 1) { Family = "a" }]);
            Problem more = problem.With(problem.Machines, [.. problem.Jobs, order]);
            var promise = Promise.Of(new(), more, today, [order.Id], new() { Search = Brief });
            foreach (Offer offer in ((Offer?[])[promise.InGaps, promise.Earliest]).OfType<Offer>())
            {
                Assert.Empty(Checker.Check(more, offer.Schedule).Violations);
                Assert.True(offer.End > now);
                Assert.Empty(offer.Delays);
            }

            promised += promise.InGaps is null ? 0 : 1;
        }

        Assert.True(promised > 25, $"{promised} dates were given");
    }

    private static IEnumerable<(int Seed, Problem Problem, Schedule Plan)> Planned(int count) =>
        Enumerable
            .Range(0, count)
            .Select(seed => (Seed: seed, Problem: RandomPlans.WithoutDeadlines(RandomShops.Small(seed))))
            .Select(one => (one.Seed, one.Problem, Plan: new Solver().Solve(one.Problem, Brief).Schedule))
            .Where(one => one.Plan.Operations.Count > 0);

    private static long Moment(int seed, Schedule plan) =>
        new Random(seed).NextInt64(1 + plan.Operations.Max(row => row.End));

    // Any machine, any length and any order, whatever the rules say.
    private static IEnumerable<StepProgress> WildReports(Problem problem, long now, Random random)
    {
        foreach (Job job in problem.Jobs)
        {
            for (int i = 0; i < job.Operations.Count && random.Next(3) > 0; i++)
            {
                var status = (StepStatus)Math.Min(3, 1 + random.Next(5));
                long start = random.NextInt64(now);
                yield return new(job.Id, i, status)
                {
                    Machine =
                        random.Next(4) > 0
                            ? job.Operations[i].Machine
                            : problem.Machines[random.Next(problem.Machines.Count)].Id,
                    Start = start,
                    End = status == StepStatus.Running ? null : random.NextInt64(start, now + 1),
                    Remaining = status == StepStatus.Done ? null : 1 + random.Next(3),
                };
            }
        }
    }

    // The plan's started rows as the only way to run their operations, and now as the release of all others.
    private static Problem GoingOn(Problem problem, Schedule plan, long now)
    {
        var started = plan.Operations.Where(row => row.Start < now).ToDictionary(row => (row.Job, row.Index));
        var hours = new WorkingTimes(problem);
        Operation Held(Job job, Operation step, int index)
        {
            if (!started.TryGetValue((job.Id, index), out ScheduledOperation? row))
                return step with { Release = Math.Max(step.Release, now) };
            bool isBatch = problem.Machines.Any(one => one.Id == row.Machine && one.BatchCapacity is not null);
            Alternative way = Checking.AlternativeRule.Chosen(
                step,
                row,
                hours.Of(row.Machine, row.Resources),
                isBatch
            )!;
            Need[] crew =
            [
                .. step.NeedsOf(way).Zip(row.Resources, (need, id) => new Need(id) { Amount = need.Amount }),
            ];
            return step.WithAlternatives([way with { Needs = [] }]) with
            {
                Needs = crew,
                Release = row.Start,
                Deadline = row.End,
            };
        }

        return problem.With(
            problem.Machines,
            problem.Jobs.Select(job =>
                job.WithOperations(job.Operations.Select((step, i) => Held(job, step, i))) with
                {
                    RejectionCost = started.ContainsKey((job.Id, 0)) ? null : job.RejectionCost,
                }
            )
        );
    }
}
