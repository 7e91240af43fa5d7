using Punctual.Cli;
using Punctual.Planning;

namespace Punctual.Tests;

public class AdviceTests
{
    private static readonly SolverOptions Exact = new()
    {
        WorkLimit = 20_000_000,
        Threads = 1,
        Method = "cpsat",
    };

    [Fact]
    public void The_measures_come_in_the_order_of_what_they_save()
    {
        // The saw has 10 ticks of each 30, so A ends at 35, and with overtime at 15. Ana makes C wait 4 ticks for B.
        Need[] ana = [new("ana")];
        var problem = new Problem(
            [new("saw") { Breaks = [new(10, 30, 30)] }, "x", "y"],
            [new("ana", 1)],
            [],
            [
                new("A", [new("saw", 15)]) { Due = 15, Tardiness = 1 },
                new("B", [new("x", 4) { Needs = ana }]) { Due = 4, Tardiness = 3 },
                new("C", [new("y", 4) { Needs = ana }]) { Due = 4, Tardiness = 2 },
            ]
        );

        // This plan is 3 dearer than it need be, which is no measure's doing.
        var plan = new Schedule([
            new("A", 0, "saw", 1, 36),
            new("B", 0, "x", 0, 4) { Resources = ["ana"] },
            new("C", 0, "y", 5, 9) { Resources = ["ana"] },
        ]);
        Advice advice = Advice.Of(App.Solver, problem, plan, new() { Search = Exact });
        Assert.Equal(28, advice.Report.Cost.Total);
        Assert.Equal(
            [("saw", new(10, 20), "", 20), (null, null, "ana", 8)],
            advice.Measures.Select(one => (one.Machine, one.Shift, string.Concat(one.Resources), one.Saving))
        );
        Assert.All(advice.Measures, one => Assert.True(Checker.Check(one.Problem, one.Schedule).IsValid));

        Advice onlyAna = Advice.Of(App.Solver, problem, plan, new() { Search = Exact, Only = ["ana"] });
        Assert.Equal(8, Assert.Single(onlyAna.Measures).Saving);
    }

    [Fact]
    public void Overtime_brings_the_people_that_the_work_needs()
    {
        BreakPeriod[] nights = [new(10, 30, 30)];
        var problem = new Problem(
            [new("saw") { Breaks = nights }],
            [new("ana", 1) { Breaks = nights }],
            [],
            [new("A", [new("saw", 15) { Needs = [new("ana")] }]) { Due = 15, Tardiness = 1 }]
        );
        var plan = new Schedule([new("A", 0, "saw", 0, 35) { Resources = ["ana"] }]);
        Measure best = Advice.Of(App.Solver, problem, plan, new() { Search = Exact }).Measures[0];
        Assert.Equal(("saw", "ana", 20), (best.Machine, Assert.Single(best.Resources), best.Saving));
    }

    [Fact]
    public void Overtime_opens_its_own_ticks_and_no_others()
    {
        foreach (int seed in Enumerable.Range(0, 200))
        {
            Problem problem = RandomShops.Tiny(seed, ShopFields.Breaks);
            Machine machine = problem.Machines[0];
            var shift = new Period(seed % 23, (seed % 23) + 1 + (seed % 7));
            var before = new WorkingTime(machine.Breaks);
            var after = new WorkingTime(new Proposal(shift, machine.Id, [], 0).Apply(problem).Machines[0].Breaks);
            for (long tick = 0; tick < 80; tick++)
                Assert.Equal(before.IsOpen(tick) || (tick >= shift.Start && tick < shift.End), after.IsOpen(tick));
        }
    }
}
