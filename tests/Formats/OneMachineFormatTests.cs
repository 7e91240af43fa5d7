using Punctual.Formats;

namespace Punctual.Tests;

public class OneMachineFormatTests
{
    public const string MascLib = """
        ILOG_CSV_FORMAT,1.0
        RESOURCE|NAMES,RESOURCE_ID,SETUP_MATRIX_ID,INITIAL_SETUP_STATE,CAPACITY
        RESOURCE,0,0,1,1
        SETUP_MATRIX|NAMES,SETUP_MATRIX_ID,FROM_STATE,TO_STATE,SETUP_TIME,SETUP_COST
        SETUP_MATRIX,0,1,2,4,2.5
        ACTIVITY|NAMES,ACTIVITY_ID,SETUP_STATE,PERFORMED_STATUS
        ACTIVITY,7,2,PerformedOrUnperformed
        DUE_DATE|NAMES,ACTIVITY_ID,DUE_TIME,TYPE,EARLINESS_VARIABLE_COST,TARDINESS_VARIABLE_COST
        DUE_DATE,7,30,End,1,3
        MODE|NAMES,ACTIVITY_ID,RESOURCE_ID,MODE_COST,PROCESSING_TIME,START_MIN,START_MAX,END_MIN,END_MAX,UNPERFORMED_COST
        MODE,7,0,6,10,2,80,15,100,55
        """;

    public const string Cicirello = """
        Problem Size: 2
        Process Times:
        5
        7
        Weights:
        2
        3
        Duedates:
        6
        9
        Setup Times:
        -1 0 1
        -1 1 4
        0 1 2
        1 0 8
        End Problem Specification
        """;

    [Theory]
    [InlineData(null, 1, null)]
    [InlineData("masclib-rejection", 1, 55)]
    [InlineData("masclib-rejection-no-earliness", 0, 55)]
    public void MaScLib_has_three_readings(string? format, int earliness, int? price)
    {
        Problem problem = ProblemFile.Parse(MascLib, new() { Format = format });
        Job job = Assert.Single(problem.Jobs);
        Assert.Equal(
            (5, 90, 30, earliness, 3, price),
            (job.Release, job.Deadline, job.Due, job.Earliness, job.Tardiness, job.RejectionCost)
        );
        Assert.Equal(
            (new("M0", 10) { Cost = 6 }, "2"),
            (job.Operations[0].Alternatives.Single(), job.Operations[0].Family)
        );
        Assert.Equal(
            ("1", new("1", "2") { Time = 4, Cost = 2.5m }),
            (problem.Machines[0].InitialFamily, problem.Machines[0].Setups.Single())
        );
    }

    [Theory]
    [InlineData(Cicirello, null, null, 18)]
    [InlineData("3 4\n2 5\n1 6\n", "orlib-wt", null, 9)]
    [InlineData("1\n2\n4 1 9\n6 2 3\n", null, "1-h0.5", 16)]
    [InlineData("2 2 1.5\n2 2 1 3 2 9 1 2 4\n1 2 1 5 2 2\n", null, null, 7)]
    public void A_small_file_has_the_optimum_worked_out_by_hand(
        string text,
        string? format,
        string? instance,
        int cost
    ) =>
        Assert.Equal(
            cost,
            new Solver()
                .Solve(
                    ProblemFile.Parse(text, new() { Format = format, Instance = instance }),
                    new() { WorkLimit = 20_000 }
                )
                .Cost
        );

    [Theory]
    [InlineData("RESOURCE,0,0,1,1", "RESOURCE,0,0,1,2", "line 3, column CAPACITY: only 1 is supported")]
    [InlineData(",End,", ",Start,", "line 9, column TYPE: only End is supported")]
    [InlineData("MODE_COST", "BATCH_SIZE", "line 11, column BATCH_SIZE: this column is not supported")]
    [InlineData(",100,55", ",1", "is the file cut off?")]
    public void What_MaScLib_cannot_honour_is_refused(string good, string bad, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<FileException>(() => ProblemFile.Parse(MascLib.Replace(good, bad, StringComparison.Ordinal)))
                .Message
        );
}
