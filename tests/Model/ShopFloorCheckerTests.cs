namespace Punctual.Tests;

public class ShopFloorCheckerTests
{
    // The lathe works ticks 0 to 5 of every 10, and the setter 0 to 3.
    private static readonly Problem Shop = new(
        [
            new("lathe")
            {
                Breaks = [new(6, 10, 10)],
                Setups = [new("a", "b") { Time = 3 }],
                SetupNeeds = [new("setter")],
                Downtime = [new(40, 41)],
                SetupsAvoidDowntime = true,
            },
            new("kiln") { BatchCapacity = 5 },
        ],
        [
            new("setter", 1) { Breaks = [new(4, 10, 10)] },
            new("ana", 1) { Periods = [new(50, 60, 0, 100)] },
            new("jig", 1) { IsKept = true },
        ],
        [new("rod") { Stock = 1, Arrivals = [new(22, 1.5m)] }],
        [
            new(
                "A",
                [
                    new("lathe", 8)
                    {
                        Family = "a",
                        Needs = [new("ana"), new("jig")],
                        Transfer = 0.5m,
                    },
                    new(Machine.None, 4) { MaxWait = 5 },
                    new("kiln", 4) { Size = 2 },
                ]
            ),
            new(
                "B",
                [
                    new("lathe", 2)
                    {
                        Family = "b",
                        IsPausable = false,
                        After = ["C"],
                    },
                ]
            ),
            new("C", [new("kiln", 2) { Size = 3 }]),
            new("D", [new(Machine.None, 2) { Needs = [new(["ana", "jig"])] }]),
            new("E", [new("kiln", 1) { Uses = [new("rod", 2.5m)], Family = "glaze" }]),
        ]
    );

    private static readonly ScheduledOperation[] Valid =
    [
        new("A", 0, "lathe", 0, 12) { Resources = ["ana", "jig"] },
        new("A", 1, Machine.None, 10, 14),
        new("A", 2, "kiln", 14, 18),
        new("B", 0, "lathe", 43, 45) { SetupStart = 12, SetupResources = ["setter"] },
        new("C", 0, "kiln", 14, 18),
        new("D", 0, Machine.None, 6, 8) { Resources = ["ana"] },
        new("E", 0, "kiln", 22, 23),
    ];

    public static TheoryData<int, long, long, string> Moves { get; } =
        new()
        {
            { 0, 0, 8, "A[0] works 6 between 0 and 8, but takes 8" },
            { 3, 48, 52, "B[0] starts at 48, in a break of lathe" },
            { 3, 44, 50, "B[0] ends at 50, but is done at 46, before a break" },
            { 3, 45, 51, "B[0] must not pause, but does at 46, in a break of lathe" },
            { 3, 20, 22, "B[0] starts at 20, but its setup starts at 12 and needs 3 to change from 'a' to 'b'" },
            { 1, 3, 7, "A[1] starts at 3, before the first lot of A[0] is ready at 4" },
            { 1, 9, 13, "A[1] begins its last lot at 11, before A[0] has it ready at 12" },
            { 2, 24, 28, "A[2] starts at 24, but may wait only 5 after A[1] ends at 14" },
            { 4, 14, 16, "the batch on kiln at 14 must end together: C[0] ends at 16 and A[2] at 18" },
            { 4, 15, 17, "C[0] (15 to 17) overlaps A[2] (14 to 18) on kiln" },
            { 4, 42, 44, "B[0] starts at 43, before C ends at 44" },
            { 5, 9, 11, "ana has a capacity of 1 at 10, but a load of 2: A[0], D[0]" },
            { 5, 149, 151, "ana has a capacity of 0 at 150, but a load of 1: D[0]" },
            { 6, 21, 22, "E[0] uses 2.5 of rod at 21, when the stock is 1" },
            { 6, 14, 18, "the batch on kiln at 14 mixes families: A[2] has none and E[0] has 'glaze'" },
            { 6, 14, 18, "the batch on kiln at 14 holds 6 (A[2], C[0], E[0]), but has room for 5" },
        };

    [Fact]
    public void A_setup_pauses_over_the_breaks_of_what_it_needs()
    {
        CheckReport report = Checker.Check(Shop, new(Valid));
        Assert.Empty(report.Violations);
        Assert.Equal((12, 21), (report.Setups.Single().Start, report.Setups.Single().End));
    }

    [Theory]
    [MemberData(nameof(Moves))]
    public void A_row_at_a_wrong_time_is_told_with_the_rule(int row, long start, long end, string message) =>
        Assert.Contains(message, Faults(row, Valid[row] with { Start = start, End = end }));

    [Theory]
    [InlineData("jig", "jig has a capacity of 1 at 6, but a load of 2: A[0], D[0]")]
    [InlineData("setter", "D[0] has setter, but needs ana or jig")]
    public void A_tool_is_kept_through_a_pause_and_a_person_is_not(string resource, string message) =>
        Assert.Contains(message, Faults(5, Valid[5] with { Resources = [resource] }));

    [Theory]
    [InlineData(11L, "setter", "the setup of B[0] starts at 11, but lathe is free only from 12")]
    [InlineData(32L, "setter", "the setup of B[0] (32 to 41) runs while lathe is down, from 40 to 41")]
    [InlineData(null, "setter", "the setup of B[0] has needs, so it must have a start")]
    [InlineData(12L, "ana", "the setup of B[0] has ana, but needs setter")]
    public void A_stated_setup_is_checked_where_it_is(long? start, string resource, string message) =>
        Assert.Equal([message], Faults(3, Valid[3] with { SetupStart = start, SetupResources = [resource] }));

    [Theory]
    [InlineData(false, 8, "5 to 8")]
    [InlineData(true, 9, "6 to 9")]
    [InlineData(true, 8, "0 to 5")]
    [InlineData(
        false,
        4,
        "A[0] starts at 4, but m is free from 0 and needs 3 to change from 'a' to 'b' outside its breaks"
    )]
    public void A_setup_without_a_start_is_placed_as_late_as_it_can_be(bool avoidsDowntime, long start, string result)
    {
        var machine = new Machine("m")
        {
            InitialFamily = "a",
            Setups = [new("a", "b") { Time = 3 }],
            Breaks = [new(2, 4)],
            Downtime = [new(5, 6)],
            SetupsAvoidDowntime = avoidsDowntime,
        };
        var problem = new Problem([machine], [new("A", [new("m", 1) { Family = "b" }])]);
        CheckReport report = Checker.Check(problem, new([new("A", 0, "m", start, start + 1)]));
        ScheduledSetup setup = report.Setups.Single();
        Assert.Equal(result, report.Violations.SingleOrDefault()?.Message ?? $"{setup.Start} to {setup.End}");
    }

    [Fact]
    public void The_checker_accepts_the_oracles_best_and_nothing_cheaper()
    {
        int solved = 0;
        for (int seed = 0; seed < 25; seed++)
        {
            Problem problem = RandomShops.Tiny(seed);
            Schedule best = ShopOracle.Best(problem);
            if (best.Cost is null)
                continue;
            solved++;
            Assert.Empty(Checker.Check(problem, best).Violations);
            Assert.All(best.Operations, row => Assert.InRange(row.End, 0, problem.Magnitudes.Horizon));
            var random = new Random(seed);
            for (int copy = 0; copy < 40; copy++)
            {
                CheckReport report = Checker.Check(problem, Damage.Of(problem, best, random));
                Assert.True(!report.IsValid || report.Cost.Total >= best.Cost, $"seed {seed}");
            }
        }

        Assert.InRange(solved, 12, 24);
    }

    private static string[] Faults(int index, ScheduledOperation changed)
    {
        ScheduledOperation[] rows = [.. Valid];
        rows[index] = changed;
        return [.. Checker.Check(Shop, new(rows)).Violations.Select(fault => fault.Message)];
    }
}
