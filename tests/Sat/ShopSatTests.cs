using Punctual.OrTools.ShopFloor;

namespace Punctual.Tests;

public class ShopSatTests
{
    private const long Day = 1440;

    private static readonly ShopSatOptions Patient = new()
    {
        TimeLimit = TimeSpan.FromMinutes(1),
        OnWarning = Assert.Fail,
    };

    [Theory]
    [InlineData(ShopFields.Hours, 0)]
    [InlineData(ShopFields.Resources | ShopFields.Breaks, 120)]
    [InlineData(ShopFields.Batches | ShopFields.Needs | ShopFields.ResourceBreaks | ShopFields.Unpausable, 200)]
    [InlineData(ShopFields.Links | ShopFields.Materials | ShopFields.Breaks, 300)]
    [InlineData(ShopFields.All, 400)]
    public void Tiny_shops_are_proved_to_cost_what_the_oracle_finds(ShopFields fields, int firstSeed)
    {
        for (int seed = firstSeed; seed < firstSeed + 12; seed++)
        {
            Problem problem = RandomShops.Tiny(seed, fields);
            Schedule best = ShopOracle.Best(problem);
            List<decimal> bounds = [];
            Schedule found = ShopSat.Solve(problem, Patient with { OnBound = bounds.Add });
            Assert.Equal((seed, best.Status, best.Cost), (seed, found.Status, found.Cost));
            Assert.DoesNotContain(bounds, bound => bound > best.Cost);
            if (found.Cost is not null)
                Assert.Empty(Checker.Check(problem, found).Violations);
        }
    }

    [Fact]
    public void Work_whose_only_place_is_years_away_is_not_called_infeasible()
    {
        // The machine and the person are both there for one tick in 1,009 × 1,013.
        var problem = new Problem(
            [new("m") { Breaks = [new(1, 1009, 1009)] }],
            [new("ana", 1) { Breaks = [new(1, 1013, 1013)] }],
            [],
            [new("A", [new("m", 1) { Needs = [new("ana")] }]) { Release = 1 }],
            new() { Makespan = 1 }
        );
        Schedule found = ShopSat.Solve(problem, Patient);
        Assert.Equal((ScheduleStatus.Optimal, (1009 * 1013) + 1), (found.Status, found.Cost));
    }

    [Fact]
    public void A_step_longer_than_any_shift_that_must_not_pause_is_proved_infeasible()
    {
        var problem = new Problem(
            [new("booth") { Breaks = [new(480, Day, Day)] }],
            [new("A", [new("booth", 481) { IsPausable = false }])]
        );
        Assert.Equal(ScheduleStatus.Infeasible, ShopSat.Solve(problem, Patient).Status);
    }

    [Fact]
    public void Nothing_is_claimed_when_the_best_time_lies_beyond_the_breaks_that_a_model_can_list()
    {
        const long Far = 100_000_000 * Day;
        var problem = new Problem(
            [new("m") { Breaks = [new(480, Day, Day)] }],
            [new("A", [new("m", 60)]) { Penalties = [Penalty.Before(Far, fee: 5)] }]
        );
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(0.5));
        Schedule found = ShopSat.Solve(problem, new(), stop.Token);
        Assert.Equal((ScheduleStatus.Feasible, 5, null), (found.Status, found.Cost, found.LowerBound));
    }

    [Fact]
    public void A_cancelled_solve_returns_a_valid_hint_and_passes_over_an_invalid_one()
    {
        var problem = new Problem(["m"], [new("A", [new("m", 2)])], new() { Makespan = 1 });
        Schedule Solve(long end) =>
            ShopSat.Solve(problem, new() { Hint = new([new("A", 0, "m", 5, end)]) }, new(canceled: true));
        Assert.Equal((ScheduleStatus.Feasible, 7), (Solve(7).Status, Solve(7).Cost));
        Assert.Equal(ScheduleStatus.Unknown, Solve(6).Status);
    }

    [Fact]
    public void A_work_limit_gives_the_same_schedule_again()
    {
        var random = new Random(1);
        Operation Step(string machine) => new(machine, random.Next(2, 30));
        var problem = new Problem(
            [new("a") { Breaks = [new(16, 24, 24)] }, "b"],
            Enumerable.Range(0, 12).Select(j => new Job($"J{j}", [Step("a"), Step("b")]) { Due = 5 * j, Tardiness = j })
        );
        ShopSatOptions options = Patient with { WorkLimit = 0.01, Threads = 2 };
        Schedule first = ShopSat.Solve(problem, options);
        Assert.Equal(ScheduleStatus.Feasible, first.Status);
        Assert.Equal(first.Operations, ShopSat.Solve(problem, options).Operations);
    }
}
