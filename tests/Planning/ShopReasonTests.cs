using Punctual.Formats;
using Punctual.OrTools.ShopFloor;

namespace Punctual.Tests;

public class ShopReasonTests
{
    private static readonly Need[] Ann = [new("Ann")];

    [Fact]
    public void A_person_who_is_busy_or_off_is_named()
    {
        var problem = new Problem(
            ["saw", "mill"],
            [new("Ann", 1) { Breaks = [new(8, 20)] }],
            [],
            [Order("A", 0, new("saw", 5) { Needs = Ann }), Order("B", 4, new("mill", 4) { Needs = Ann })]
        );
        ScheduledOperation[] rows =
        [
            new("A", 0, "saw", 0, 5) { Resources = ["Ann"] },
            new("B", 0, "mill", 5, 21) { Resources = ["Ann"] },
        ];
        Assert.EndsWith(
            "Step 1 loses 12 to the closed hours of Ann. Step 1 waits 5 for Ann, busy with A.",
            Text(problem, "B", rows)
        );

        // A tick less on the saw lets B start earlier, but B then ends a shift earlier, which no rate can tell.
        Assert.DoesNotContain(Explanation.Of(problem, new(rows)).Bottlenecks!, price => price.Saving > 1);
    }

    [Fact]
    public void A_price_counts_the_work_that_waits_for_the_same_person()
    {
        var problem = new Problem(
            ["saw", "mill"],
            [new("Ann", 1)],
            [],
            [Order("A", 9, new("saw", 5) { Needs = Ann }), Order("B", 4, new("mill", 4) { Needs = Ann })]
        );
        ScheduledOperation[] rows =
        [
            new("A", 0, "saw", 0, 5) { Resources = ["Ann"] },
            new("B", 0, "mill", 5, 9) { Resources = ["Ann"] },
        ];
        Assert.Equal(
            [("saw", 1m), ("mill", 1m)],
            Explanation.Of(problem, new(rows)).Bottlenecks!.Select(price => (price.Operation.Machine, price.Saving))
        );
        Assert.Equal("It ends 4 early, because Ann is needed next for B.", Text(problem, "A", rows));
    }

    [Fact]
    public void A_material_is_named_with_its_delivery_or_its_maker()
    {
        var problem = new Problem(
            ["saw", "bench"],
            [],
            [new("bar") { Arrivals = [new(7, 1)] }, new("hub")],
            [
                Order("H", 2, new("saw", 2) { Uses = [new("bar", 1)], Makes = [new("hub", 1)] }),
                Order("W", 3, new("bench", 3) { Uses = [new("hub", 1)] }),
            ]
        );
        ScheduledOperation[] rows = [new("H", 0, "saw", 7, 9), new("W", 0, "bench", 9, 12)];
        Assert.EndsWith("Step 1 waits 7 for a delivery of bar.", Text(problem, "H", rows));
        Assert.EndsWith("Step 1 waits 9 for hub from H.", Text(problem, "W", rows));
    }

    [Fact]
    public void A_batch_is_named_with_its_other_members()
    {
        var problem = new Problem(
            [new("oven") { BatchCapacity = 2 }],
            [Order("A", 3, new("oven", 3)), Order("B", 20, new("oven", 5)) with { Release = 4 }]
        );
        ScheduledOperation[] rows = [new("A", 0, "oven", 4, 9), new("B", 0, "oven", 4, 9)];
        Assert.EndsWith("Step 1 loses 6 by sharing a load on oven with B.", Text(problem, "A", rows));
        Assert.EndsWith("because it shares its load on oven with A.", Text(problem, "B", rows));
    }

    [Fact]
    public void A_changeover_that_waited_names_its_setter()
    {
        var mill = new Machine("mill")
        {
            InitialFamily = "vice",
            Setups = [new("vice", "pallet") { Time = 2 }],
            SetupNeeds = Ann,
        };
        var problem = new Problem(
            [mill, "saw"],
            [new("Ann", 1)],
            [],
            [Order("A", 6, new("saw", 6) { Needs = Ann }), Order("B", 3, new("mill", 1) { Family = "pallet" })]
        );
        string text = Text(
            problem,
            "B",
            new("A", 0, "saw", 0, 6) { Resources = ["Ann"] },
            new("B", 0, "mill", 8, 9) { SetupStart = 6, SetupResources = ["Ann"] }
        );
        Assert.Contains("Step 1 waits 6 for Ann, busy with A, to change mill over.", text);
    }

    [Fact]
    public void The_links_between_steps_are_named()
    {
        Job[] jobs =
        [
            Order("P", 9, new("paint", 9)),
            Order("M", 3, new("wash", 2) { MaxWait = 1 }, new("paint", 1)),
            Order("T", 4, new("saw", 8) { Transfer = 0.25m }, new("mill", 4)),
            Order("O", 2, new("drill", 1), new("drill", 1) { After = ["P"] }),
        ];
        var problem = new Problem(["paint", "wash", "saw", "mill", "drill"], jobs);
        ScheduledOperation[] rows =
        [
            new("P", 0, "paint", 0, 9),
            new("M", 0, "wash", 6, 8),
            new("M", 1, "paint", 9, 10),
            new("T", 0, "saw", 0, 8),
            new("T", 1, "mill", 5, 9),
            new("O", 0, "drill", 0, 1),
            new("O", 1, "drill", 9, 10),
        ];
        Assert.Contains("is held back 6, as step 2 must follow within 1 on paint, behind P.", Text(problem, "M", rows));
        Assert.EndsWith("Step 2 waits 3, or it would run out of pieces from step 1.", Text(problem, "T", rows));
        Assert.EndsWith("Step 2 waits 8 for P to end.", Text(problem, "O", rows));
    }

    [Fact]
    public void Under_every_rule_the_holds_add_up_to_the_end()
    {
        var kinds = new HashSet<HoldKind>();
        foreach (int seed in Enumerable.Range(0, 300))
        {
            Problem problem = RandomShops.Small(seed);
            var schedule = new Schedule(new OrderByOrder(problem, default).Build());
            if (Checker.Check(problem, schedule) is not { IsValid: true } report)
                continue;
            IReadOnlyList<Reason> reasons = Explanation.Of(problem, schedule).Reasons;
            foreach (Reason reason in reasons.Where(reason => reason is { Index: null, Lateness: > 0 }))
            {
                long end = report.Jobs.Single(job => job.Job == reason.Job).End;
                Assert.Equal((seed, end), (seed, reason.Holds.Sum(hold => hold.Time)));
                kinds.UnionWith(reason.Holds.Select(hold => hold.Kind));
            }
        }

        Assert.Superset(new HashSet<HoldKind> { HoldKind.Resource, HoldKind.Material, HoldKind.SetupCrew }, kinds);
    }

    [Fact]
    public void No_price_promises_more_than_the_best_plan_of_the_faster_shop_saves()
    {
        int priced = 0;
        foreach (int seed in Enumerable.Range(0, 80))
        {
            Problem problem = RandomShops.Tiny(seed);
            if (ShopOracle.Best(problem) is not { Cost: { } cost } best)
                continue;
            foreach (Bottleneck price in Explanation.Of(problem, best).Bottlenecks!)
            {
                if (Faster(problem, best, price.Operation) is not { } faster)
                    continue;
                Assert.True(ShopOracle.Best(faster).Cost <= cost - price.Saving, $"seed {seed}");
                priced++;
            }
        }

        Assert.True(priced > 15, $"{priced} prices");
    }

    private static Job Order(string id, long due, Operation first, Operation? second = null) =>
        new(id, second is null ? [first] : [first, second]) { Due = due, Tardiness = 1 };

    private static string Text(Problem problem, string job, params ScheduledOperation[] rows)
    {
        var plan = new Plan(problem, new(rows), new());
        Assert.Empty(plan.Report.Violations);
        return plan.ReasonOf(job)!;
    }

    // Work of no length follows other rules, so it is left out.
    private static Problem? Faster(Problem problem, Schedule schedule, ScheduledOperation row)
    {
        bool IsIn(Job job, int index) =>
            (job.Id, index) == (row.Job, row.Index)
            || schedule.Operations.Any(other =>
                row.HasMachine && other == row with { Job = job.Id, Index = index, Resources = other.Resources }
            );
        Operation[] load = [.. problem.Jobs.SelectMany(job => job.Operations.Where((_, i) => IsIn(job, i)))];
        if (load.Any(step => step.Alternatives.Any(way => way.Duration < 2)))
            return null;
        Operation Cut(Operation step) =>
            step.WithAlternatives([.. step.Alternatives.Select(way => way with { Duration = way.Duration - 1 })]);
        return problem.With(
            problem.Machines,
            problem.Jobs.Select(job =>
                job.WithOperations(job.Operations.Select((step, i) => IsIn(job, i) ? Cut(step) : step))
            )
        );
    }
}
