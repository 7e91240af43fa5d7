namespace Punctual.Tests;

public class CheckerTests
{
    private static readonly Problem Problem = new(
        ["saw", "booth"],
        [
            new(
                "A",
                [
                    new("saw", 3)
                    {
                        Due = 5,
                        Earliness = 0.5m,
                        Cost = 7,
                    },
                    new("booth", 4) { Deadline = 30 },
                ]
            )
            {
                Release = 1,
                Due = 6,
                Tardiness = 2,
            },
            new("B", [new("saw", 2) { Release = 2 }, new("booth", 0)])
            {
                Due = 20,
                Earliness = 0.25m,
                Deadline = 40,
            },
        ],
        new()
        {
            Makespan = 10,
            MaxLateness = 100,
            TotalLateness = 1,
        }
    );

    private static readonly ScheduledOperation[] Valid =
    [
        new("A", 0, "saw", 1, 4),
        new("A", 1, "booth", 4, 8),
        new("B", 0, "saw", 4, 6),
        new("B", 1, "booth", 6, 6),
    ];

    [Fact]
    public void Each_kind_of_cost_is_priced()
    {
        CheckReport report = Checker.Check(Problem, new(Valid));
        Assert.True(report.IsValid);
        CostBreakdown cost = report.Cost;
        Assert.Equal(
            [4, 4, 7, 80, 200, -12, 283],
            new[]
            {
                cost.Earliness,
                cost.Tardiness,
                cost.Processing,
                cost.Makespan,
                cost.MaxLateness,
                cost.TotalLateness,
                cost.Total,
            }
        );
        Assert.Equal([2, -14], report.Jobs.Select(job => job.Lateness));
    }

    [Theory]
    [InlineData(0, "saw", 0, 3, "A starts at 0, before its release at 1")]
    [InlineData(0, "saw", 1, 3, "A[0] runs from 1 to 3, but takes 3")]
    [InlineData(0, "booth", 1, 4, "A[0] runs on booth, but needs saw")]
    [InlineData(1, "booth", 3, 7, "A[1] starts at 3, before A[0] ends at 4")]
    [InlineData(1, "booth", 27, 31, "A[1] ends at 31, after its deadline at 30")]
    [InlineData(2, "saw", 3, 5, "B[0] (3 to 5) overlaps A[0] (1 to 4) on saw")]
    [InlineData(2, "saw", -1, 1, "B[0] starts at -1, before its release at 2")]
    [InlineData(3, "booth", 41, 41, "B ends at 41, after its deadline at 40")]
    public void A_fault_is_told_in_the_problems_names(int row, string machine, long start, long end, string message)
    {
        ScheduledOperation[] rows = [.. Valid];
        rows[row] = rows[row] with { Machine = machine, Start = start, End = end };
        Assert.Equal(message, Assert.Single(Checker.Check(Problem, new(rows)).Violations).Message);
    }

    [Theory]
    [InlineData(3, 12, "A[0] starts at 3, but m is free from 0 and needs 4 to change from 'white' to 'red'")]
    [InlineData(4, 7, "B starts at 7, before A ends at 8")]
    [InlineData(4, 18, "B[0] (18 to 21) runs while m is down, from 20 to 25")]
    [InlineData(4, 27, "B ends at 30, in the forbidden period from 30 to 31")]
    [InlineData(4, 26, null)]
    public void Setups_waits_downtime_and_curves_are_checked_and_priced(long first, long second, string? message)
    {
        var problem = new Problem(
            [
                new("m")
                {
                    InitialFamily = "white",
                    Setups = [new("white", "red") { Time = 4, Cost = 2.5m }],
                    Downtime = [new(20, 25)],
                },
            ],
            [
                new("A", [new("m", 2) { Family = "red", MinWait = 2 }]),
                new("B", [new([new("m", 9), new("m", 3) { Cost = 7 }])])
                {
                    After = ["A"],
                    ForbiddenEnds = [new(30, 31)],
                    Penalties = [Penalty.After(25, rate: 2, fee: 100)],
                },
                new("C", [new("m", 1)]) { RejectionCost = 1000 },
            ]
        );
        CheckReport report = Checker.Check(
            problem,
            new([new("A", 0, "m", first, first + 2), new("B", 0, "m", second, second + 3)])
        );
        Assert.Equal(message, report.Violations.SingleOrDefault()?.Message);
        Assert.Equal(
            (2.5m, 7, 1000, second > 22 ? 100 + (2 * (second - 22)) : 0),
            (report.Cost.Setup, report.Cost.Processing, report.Cost.Rejection, report.Cost.Tardiness)
        );
        Assert.Equal(("C", first - 4), (report.Rejected.Single(), report.Setups.Single().Start));
    }

    [Fact]
    public void All_faults_are_listed() =>
        Assert.Equal(
            [
                ViolationKind.Duplicate,
                ViolationKind.UnknownOperation,
                ViolationKind.UnknownOperation,
                ViolationKind.Missing,
            ],
            Checker
                .Check(Problem, new([.. Valid[..3], Valid[0], new("C", 0, "saw", 9, 10), new("A", 2, "saw", 9, 10)]))
                .Violations.Select(fault => fault.Kind)
        );

    [Fact]
    public void A_wrong_cost_and_a_bound_above_the_cost_are_faults() =>
        Assert.Equal(
            [ViolationKind.Claim, ViolationKind.Claim],
            Checker.Check(Problem, new(Valid) { Cost = 282, LowerBound = 284 }).Violations.Select(fault => fault.Kind)
        );

    [Fact]
    public void A_problem_copies_its_lists_and_refuses_a_fault_by_its_path()
    {
        List<Job> jobs = [new("A", [new("saw", 1)])];
        var problem = new Problem(["saw"], jobs);
        jobs.Add(new("B", [new("saw", -1)]));
        Assert.Single(problem.Jobs);
        Assert.Equal(
            "jobs[1].operations[0].duration",
            Assert.Throws<InvalidProblemException>(() => new Problem(["saw"], jobs)).Path
        );
    }
}
