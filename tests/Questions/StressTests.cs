using Punctual.Checking;
using Punctual.Planning.Booking;

namespace Punctual.Tests;

public class StressTests
{
    private static readonly StressOptions Calm = new()
    {
        OverrunChance = 0,
        RepairTime = 0,
        Runs = 2,
    };

    private static IEnumerable<(int Seed, Problem Problem, Schedule Plan)> Plans =>
        RandomPlans.Tiny.Concat(
            RandomPlans
                .Inserted(200)
                .Where(one => one.Plan is not null)
                .Select(one => (one.Seed, one.Problem, one.Plan!))
        );

    [Fact]
    public void With_nothing_going_wrong_every_plan_comes_back_as_it_is()
    {
        foreach ((int seed, Problem problem, Schedule plan) in Plans)
        {
            CheckReport report = Checker.Check(problem, plan);
            StressTest test = StressTest.Of(problem, plan, Calm);
            Assert.Equal((seed, report.Cost.Total), (seed, test.MeanCost));
            Assert.Equal(
                report.Jobs.Select(job => (job.Job, job.End)),
                test.Jobs.Select(job => (job.Job, job.SafeEnd))
            );
            Assert.All(test.Jobs, job => Assert.Equal(0, job.LongWaitChance));
        }
    }

    [Fact]
    public void A_replay_passes_the_checker_for_the_longer_work()
    {
        int delayed = 0;
        foreach ((int seed, Problem problem, Schedule plan) in Plans)
        {
            var random = new Random(seed);
            Dictionary<Turn, long> overruns = [];
            var replay = new Replay(problem, plan, Checker.Check(problem, plan), now: 0);
            replay.Run(work =>
                work.IsSetup || !CanOverrun(problem, work.Turn) ? 0 : overruns[work.Turn] = random.Next(4)
            );

            var lengths = overruns
                .SelectMany(one =>
                    one.Key.Members.Select(member => (member, Length: one.Key.Work.Duration + one.Value))
                )
                .ToDictionary(one => one.member, one => one.Length);
            Operation Longer(Placement placed) =>
                placed.Operation.WithAlternatives([
                    placed.Way! with
                    {
                        Duration = lengths.GetValueOrDefault(placed, placed.Way!.Duration),
                    },
                ]) with
                {
                    MaxWait = null,
                };
            ScheduledOperation Row(Placement placed) =>
                placed.At(replay.SpanOf(placed)).Row with
                {
                    SetupStart = placed.Row.SetupStart is null ? null : replay.SetupOf(placed)?.Start,
                };
            Problem longer = RandomPlans.WithoutDeadlines(
                problem.With(
                    problem.Machines,
                    replay.Jobs.Select(job =>
                        job.IsRejected ? job.Job : job.Job.WithOperations(job.Placements.Select(Longer))
                    )
                )
            );
            Placement[] all = [.. replay.Jobs.SelectMany(job => job.Placements)];

            // Where a resource is enough only for a while, delayed work may find no place and is done in overtime.
            bool mayLoseItsPlace = problem.Resources.Any(resource => resource.Periods.Count > 0);
            Assert.DoesNotContain(Checker.Check(longer, new(all.Select(Row))).Violations, _ => !mayLoseItsPlace);
            Assert.All(all, placed => Assert.True(replay.SpanOf(placed).Start >= placed.Start));
            delayed += all.Count(placed => replay.SpanOf(placed).Start > placed.Start);
        }

        Assert.True(delayed > 150, $"{delayed} operations were delayed");
    }

    [Fact]
    public void The_chances_are_those_of_the_distributions()
    {
        // With 20 to spare on 100, an exponential overrun of mean 30 is too long with the chance exp(-2/3).
        var problem = new Problem(["m"], [new("A", [new("m", 100)]) { Due = 120, Tardiness = 1 }]);
        var plan = new Schedule([new("A", 0, "m", 0, 100)]);
        var options = new StressOptions
        {
            Runs = 20_000,
            OverrunChance = 0.5,
            RepairTime = 0,
        };
        StressTest overruns = StressTest.Of(problem, plan, options);
        Assert.Equal(1 - (0.5 * Math.Exp(-2.0 / 3)), overruns.Jobs[0].OnTimeChance!.Value, 0.01);
        Assert.Equal(0.5 * 30 * Math.Exp(-2.0 / 3), (double)overruns.MeanCost, 0.6);
        Assert.InRange(overruns.Jobs[0].SafeEnd, 146, 152);

        // Any breakdown is too long, and there is none with the chance exp(-100/200).
        options = options with { OverrunChance = 0, TimeBetweenBreakdowns = 200, RepairTime = 1_000_000 };
        Assert.Equal(Math.Exp(-0.5), StressTest.Of(problem, plan, options).Jobs[0].OnTimeChance!.Value, 0.01);
        Assert.Equal(
            Math.Exp(-0.1),
            StressTest.Of(problem, plan, options with { Now = 80 }).Jobs[0].OnTimeChance!.Value,
            0.01
        );
        Assert.Equal(1, StressTest.Of(problem, plan, options with { Now = 100 }).Jobs[0].OnTimeChance);
    }

    [Fact]
    public void An_overrun_reaches_other_orders_through_people_and_materials_and_passes_a_maximum_wait()
    {
        Need[] ana = [new("ana")];
        var problem = new Problem(
            ["a", "b", "c"],
            [new("ana", 1)],
            [new("part")],
            [
                new("first", [new("a", 10) { Needs = ana, Makes = [new("part", 1)] }]),
                new("person", [new("b", 0) { MaxWait = 0, Release = 10 }, new(Machine.None, 1) { Needs = ana }])
                {
                    Due = 11,
                },
                new("user", [new("c", 0) { Uses = [new("part", 1)] }]) { Due = 10 },
                new("apart", [new("b", 0)]) { Due = 10 },
            ]
        );
        var plan = new Schedule([
            new("first", 0, "a", 0, 10) { Resources = ["ana"] },
            new("person", 0, "b", 10, 10),
            new("person", 1, Machine.None, 10, 11) { Resources = ["ana"] },
            new("user", 0, "c", 10, 10),
            new("apart", 0, "b", 10, 10),
        ]);
        StressTest test = StressTest.Of(problem, plan, new() { OverrunChance = 1, Runs = 20 });
        Assert.Equal([null, 0, 0, 1], test.Jobs.Select(job => job.OnTimeChance));
        Assert.Equal([0, 1, 0, 0], test.Jobs.Select(job => job.LongWaitChance));
    }

    [Theory]
    [InlineData(true, 103)]
    [InlineData(false, 13)]
    public void An_overrun_pauses_over_the_night_or_runs_on_if_it_must_not(bool isPausable, long end)
    {
        var problem = new Problem(
            [new("m") { Breaks = [new(10, 100, 100)] }],
            [new("A", [new("m", 10) { IsPausable = isPausable }])]
        );
        var plan = new Schedule([new("A", 0, "m", 0, 10)]);
        var replay = new Replay(problem, plan, Checker.Check(problem, plan), now: 0);
        replay.Run(_ => 3);
        Assert.Equal(new(0, end), replay.SpanOf(replay.Jobs[0].Route[0]!));
    }

    [Fact]
    public void A_plan_that_breaks_a_rule_is_refused()
    {
        var problem = new Problem(["m"], [new("A", [new("m", 10)])]);
        Assert.Contains(
            "takes 10",
            Assert.Throws<InvalidOptionsException>(() => StressTest.Of(problem, new([new("A", 0, "m", 0, 9)]))).Message
        );
    }

    // An overrun needs no room in the calendar, which the checker would ask for.
    private static bool CanOverrun(Problem problem, Turn turn) =>
        turn.Work is { Unbroken: null, Downtime: [] } && problem.Resources.All(resource => resource.Periods.Count == 0);
}
