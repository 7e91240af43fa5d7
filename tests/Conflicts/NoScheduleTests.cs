using Punctual.OrTools;
using Kind = Punctual.ConflictRuleKind;

namespace Punctual.Tests;

public class NoScheduleTests
{
    private static readonly SolverOptions Options = new() { WorkLimit = 200_000, Threads = 1 };
    private static readonly Solver Solver = new(new OrToolsExtension());

    public static TheoryData<string, string, string> Impossible =>
        new()
        {
            {
                "resin",
                "3 of resin is used by A, but none is in stock, arrives or is made",
                "Have 3 more of resin in stock"
            },
            { "bar", "12.5 of bar is used by A, but there is never more than 10", "Have 2.5 more of bar in stock" },
            {
                "crew",
                "A can never run: it needs 5 of crew, whose capacity is at most 3",
                "Raise the capacity of crew by 2"
            },
            { "size", "A can never run: its size is 46, and oven holds 40", "Raise the batch capacity of oven by 6" },
            { "shift", "A can never run: it takes 9 without a pause, and mill works at most 8 at once", "Let A pause" },
        };

    [Theory]
    [MemberData(nameof(Impossible))]
    public void What_can_never_run_is_named_before_any_search(string fault, string cause, string remedy)
    {
        Operation step = fault switch
        {
            "resin" => new("mill", 4) { Uses = [new("resin", 3)] },
            "bar" => new("mill", 4) { Uses = [new("bar", 12.5m)] },
            "crew" => new("mill", 4) { Needs = [new("crew") { Amount = 5 }] },
            "size" => new("oven", 4) { Size = 46 },
            _ => new("mill", 9) { IsPausable = false },
        };
        var problem = new Problem(
            [new("mill") { Breaks = [new(8, 24, 24)] }, new("oven") { BatchCapacity = 40 }],
            [new("crew", 2) { Periods = [new(0, 8, 3, 24)] }],
            [new("resin"), new("bar") { Stock = 4, Arrivals = [new(30, 6)] }],
            [new("B", [new("mill", 3)]), new("A", [step])]
        );
        SolveResult result = Solver.Solve(problem, Options);
        Assert.Equal(ScheduleStatus.Infeasible, result.Status);
        Assert.Empty(result.Searches);
        Assert.Equal(["A"], result.Conflict!.Jobs);
        Assert.Equal([cause], result.Conflict.Causes);
        Assert.Empty(result.Conflict.Deadlines);
        Assert.Equal(remedy, result.Conflict.Remedies[0].Changes.Single().Message);

        // An order that may be left out is no proof.
        Problem optional = problem.With(problem.Machines, problem.Jobs.Select(job => job with { RejectionCost = 1 }));
        Assert.Empty(Solving.Conflicts.Obstacles.In(optional, Solving.Conflicts.ReplanOrigins.None));
    }

    [Fact]
    public void Too_much_work_for_a_pool_is_proved_by_its_sum_and_the_answer_repeats()
    {
        Problem problem = Overloaded(40);
        SolveResult result = Solver.Solve(problem, Options);
        DeadlineConflict conflict = result.Conflict!;
        Assert.StartsWith("From 0 to 300, left, right can do 600 of work, but must do 1180", conflict.Causes.Single());
        Assert.Equal(["left", "right"], conflict.Machines);
        long[] lengths =
        [
            .. problem.Jobs.IntersectBy(conflict.Jobs, job => job.Id).Select(job => job.Operations[0].Duration),
        ];
        Assert.InRange(lengths.Sum(), 601, 600 + lengths.Min());
        Assert.True(result.Work <= 1.1 * Options.WorkLimit);

        Remedy remedy = conflict.Remedies.Single();
        Problem eased = remedy.Changes.Aggregate(problem, (next, one) =>
            ConflictEdits.Changed(next, one.Rule, one.Amount)
        );
        Assert.True(remedy.IsEnough);
        Assert.True(eased.Jobs.Max(job => job.Deadline) >= 590);
        DeadlineConflict again = Solver.Solve(problem, Options).Conflict!;
        Assert.Equal(conflict.Jobs, again.Jobs);
        Assert.Equal(remedy.Changes.Select(one => one.Message), again.Remedies[0].Changes.Select(one => one.Message));
    }

    [Fact]
    public void With_no_time_left_there_is_still_a_proof_and_no_remedy_is_claimed()
    {
        DeadlineConflict conflict = Solver.Solve(Overloaded(40), new() { TimeLimit = TimeSpan.Zero }).Conflict!;
        Assert.Single(conflict.Causes);
        Assert.Empty(conflict.Remedies);
    }

    [Fact]
    public void A_job_deadline_is_named_as_given_and_not_less_the_last_wait()
    {
        var problem = new Problem(["saw"], [new("A", [new("saw", 5) { MinWait = 4 }]) { Deadline = 7 }]);
        DeadlineConflict conflict = new Solver().Solve(problem, Options).Conflict!;
        Assert.Equal([new("A", 0, 7)], conflict.Deadlines);
        Assert.Equal(
            ["Move the deadline of A to 9, 2 later", "Cut the wait after A to 2"],
            conflict.Remedies.Select(remedy => remedy.Changes.Single().Message)
        );
    }

    [Fact]
    public void A_setup_that_another_order_cuts_short_is_not_blamed()
    {
        Job Rush(string family) => new(family, [new("booth", 2) { Family = family }]) { Deadline = 6 };
        Job Late(string id) => new(id, [new("saw", 4)]) { Deadline = 7 };
        var booth = new Machine("booth") { Setups = [new("a", "b") { Time = 9 }, new("b", "a") { Time = 9 }] };
        var problem = new Problem(
            [booth, "saw"],
            [Rush("a"), Rush("b"), new("rinse", [new("booth", 1)]), Late("x"), Late("y")]
        );
        var book = new Solving.Conflicts.RuleBook(problem, Solving.Conflicts.ReplanOrigins.None);
        Problem pair = new Solving.Conflicts.Part([0, 1], book.Of([0, 1])).Build(book)!;
        Assert.NotNull(ShopOracle.Best(pair).Cost);
        Assert.Equal(["x", "y"], Solver.Solve(problem, Options).Conflict!.Jobs);
    }

    [Fact]
    public void A_replan_names_the_present_and_not_its_own_marker()
    {
        var booth = new Machine("booth") { InitialFamily = "white", Setups = [new("white", "black") { Time = 5 }] };
        var problem = new Problem([booth], [new("A", [new("booth", 3) { Family = "black" }]) { Deadline = 26 }]);
        DeadlineConflict conflict = new Replan(problem, new([]), new() { Now = 20 }).Solve(Solver, Options).Conflict!;
        Assert.Equal(["A"], conflict.Jobs);
        Assert.Equal([new("A", 0, 26)], conflict.Deadlines);
        Assert.Equal([Kind.Deadline, Kind.Setups, Kind.Now], conflict.Rules.Select(rule => rule.Kind));
        Assert.DoesNotContain(conflict.Rules, rule => rule.Message.Contains("idle", StringComparison.Ordinal));
        Assert.Equal(2, conflict.Remedies[0].Changes.Single().Amount);
    }

    [Theory]
    [InlineData(0, 3, "A is frozen on saw from 2 to 8", 2)]
    [InlineData(3, 0, "A has started, and runs on saw from 2 to 8", 1)]
    public void Kept_work_is_no_deadline_and_started_work_cannot_move(long now, long frozen, string rule, int remedies)
    {
        var problem = new Problem(["saw"], [new("A", [new("saw", 6)]), new("R", [new("saw", 3)]) { Deadline = 9 }]);
        var replan = new Replan(problem, new([new("A", 0, "saw", 2, 8)]), new() { Now = now, FrozenUntil = frozen });
        DeadlineConflict conflict = replan.Solve(Solver, Options).Conflict!;
        Assert.Equal([new("R", 0, 9)], conflict.Deadlines);
        Assert.Contains(rule, conflict.Rules.Select(named => named.Message));
        Assert.Equal(remedies, conflict.Remedies.Count);
    }

    private static Problem Overloaded(int count) =>
        new(
            ["left", "right"],
            Enumerable
                .Range(0, count)
                .Select(k => new Job($"o{k}", [new([new("left", 10 + k), new("right", 10 + k)])]) { Deadline = 300 })
        );
}
