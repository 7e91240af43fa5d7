using Punctual.Server;

namespace Punctual.Tests;

public class MoveTests
{
    private static readonly int[] Delays = [1, 7];

    // A delay cannot mend these.
    private static readonly ViolationKind[] Reported =
    [
        ViolationKind.Deadline,
        ViolationKind.ForbiddenEnd,
        ViolationKind.MaxWait,
        ViolationKind.Material,
    ];

    [Fact]
    public void A_move_pushes_its_route_and_what_it_lands_on_but_not_the_queue_that_it_leaves()
    {
        Job Job(string id, params Operation[] route) => new(id, route) { Due = 20, Tardiness = 1 };
        var problem = new Problem(
            ["saw", "drill"],
            [
                Job("A", new("saw", 10), new("drill", 10)),
                Job("B", new Operation("drill", 10)),
                Job("C", new Operation("saw", 10)),
            ]
        );
        Snapshot before = Of(
            problem,
            new([
                new("A", 0, "saw", 0, 10),
                new("A", 1, "drill", 10, 20),
                new("B", 0, "drill", 20, 30),
                new("C", 0, "saw", 45, 55),
            ])
        );
        MovePrice price = MovePrice.Of(before, new("A", 0, 40));
        Assert.Equal([new("A", 1, "drill", 50, 60), new("C", 0, "saw", 50, 60)], price.Pushed);
        Assert.Equal((90, 45), (price.Cost, price.Change));
        Assert.Equal([new("A", 40, 0, 40), new("C", 5, 35, 40)], price.Orders);
        Assert.Empty(price.Breaks);

        Assert.Equal(ViolationKind.Route, Assert.Single(MovePrice.Of(before, new("A", 1, 5)).Breaks).Kind);
        Snapshot pinned = before.With(
            new(before.Schedule!.Operations.Select(row => row with { IsPinned = row.Job == "C" }))
        );
        Assert.Equal(ViolationKind.Overlap, Assert.Single(MovePrice.Of(pinned, new("A", 0, 40)).Breaks).Kind);
        Assert.Contains(
            "needs saw",
            Assert.Throws<RefusalException>(() => MovePrice.Of(before, new("A", 0, 0, "drill"))).Message
        );
    }

    [Fact]
    public void A_move_lands_in_open_hours_after_its_changeover_and_joins_a_batch_that_has_room()
    {
        Snapshot before = Of(ShopPlanTests.Shop, ShopPlanTests.Plan);

        // The setter is there until tick 1680, and A leaves the mill at 1560.
        MovePrice early = MovePrice.Of(before, new("B", 0, 1560));
        Assert.Equal((1680, 0), (early.Moved.Start, early.Breaks.Length));
        Assert.Equal(2880, MovePrice.Of(before, new("B", 0, 2000)).Moved.Start);

        Snapshot apart = before.With(new Mover(before).Apply(new("A", 2, 5000)));
        Assert.Equal(new("A", 2, "kiln", 5000, 5060), apart.Schedule!.Operations[2]);
        Assert.Equal(before.Schedule!.Operations, new Mover(apart).Apply(new("A", 2, 3840)).Operations);
    }

    [Theory]
    [InlineData(ShopFields.Hours | ShopFields.Links)]
    [InlineData(ShopFields.Resources | ShopFields.Breaks)]
    [InlineData(ShopFields.Batches | ShopFields.Needs | ShopFields.ResourceBreaks)]
    [InlineData(ShopFields.All)]
    public void In_random_shops_a_later_move_keeps_every_rule_that_delays_can_keep(ShopFields fields)
    {
        int moves = 0;
        for (int seed = 0; seed < 14; seed++)
        {
            Problem problem = RandomShops.Tiny(seed, fields);
            Schedule plan = ShopOracle.Best(problem);
            foreach (Move move in plan.Operations.SelectMany(row => LaterMoves(problem, row)))
            {
                if (TryMove(problem, plan, move) is not { } after)
                    continue;
                Assert.All(after.Operations.Zip(plan.Operations), pair =>
                    Assert.True(pair.First.Start >= pair.Second.Start)
                );
                Violation? broken = Checker
                    .Check(problem, after)
                    .Violations.FirstOrDefault(fault => !Reported.Contains(fault.Kind));
                Assert.True(broken is null, $"seed {seed}, {move}: {broken}");
                moves++;
            }
        }

        Assert.True(moves > 50);
    }

    private static IEnumerable<Move> LaterMoves(Problem problem, ScheduledOperation row) =>
        problem
            .Jobs.First(job => job.Id == row.Job)
            .Operations[row.Index]
            .Alternatives.SelectMany(way =>
                Delays.Select(delay => new Move(row.Job, row.Index, row.End + delay, way.Machine))
            );

    // Some alternatives of a random shop can never run.
    private static Schedule? TryMove(Problem problem, Schedule plan, Move move)
    {
        try
        {
            return new Mover(Of(problem, plan)).Apply(move);
        }
        catch (RefusalException refusal) when (refusal.Message.Contains("never finds", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static Snapshot Of(Problem problem, Schedule plan) => new(ScenarioInput.Empty, new(problem), plan);
}
