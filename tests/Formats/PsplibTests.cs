using Punctual.Formats;

namespace Punctual.Tests;

public class PsplibTests
{
    private const string Sample = """
        ************************************************************************
        file with basedata            : own.bas
        initial value random generator: 1
        ************************************************************************
        projects                      :  1
        jobs (incl. supersource/sink ):  4
        horizon                       :  12
        RESOURCES
          - renewable                 :  2   R
          - nonrenewable              :  0   N
          - doubly constrained        :  0   D
        ************************************************************************
        PROJECT INFORMATION:
        pronr.  #jobs rel.date duedate tardcost  MPM-Time
            1      2      0        7        3        7
        ************************************************************************
        PRECEDENCE RELATIONS:
        jobnr.    #modes  #successors   successors
           1        1          2           2   3
           2        1          1           4
           3        1          1           4
           4        1          0
        ************************************************************************
        REQUESTS/DURATIONS:
        jobnr. mode duration  R 1  R 2
        ------------------------------------------------------------------------
          1      1     0       0    0
          2      1     7       6    0
          3      1     5       4    2
          4      1     0       0    0
        ************************************************************************
        RESOURCEAVAILABILITIES:
          R 1  R 2
            9   11
        ************************************************************************
        """;

    [Fact]
    public void A_project_becomes_jobs_without_machines()
    {
        var expected = new Problem(
            [],
            [new("R1", 9), new("R2", 11)],
            [],
            [
                new("T1", [new(Machine.None, 0)]),
                new("T2", [new(Machine.None, 7) { Needs = [new("R1") { Amount = 6 }] }]) { After = ["T1"] },
                new("T3", [new(Machine.None, 5) { Needs = [new("R1") { Amount = 4 }, new("R2") { Amount = 2 }] }])
                {
                    After = ["T1"],
                },
                new("T4", [new(Machine.None, 0)]) { After = ["T2", "T3"] },
            ],
            new() { Makespan = 1 }
        );
        Assert.Equal(ProblemFile.ToJson(expected), ProblemFile.ToJson(ProblemFile.Parse(Sample)));
    }

    [Theory]
    [InlineData("   2        1 ", "   2        3 ", "line 20", "only single-mode projects")]
    [InlineData(":  0   N", ":  2   N", "line 10", "only renewable resources")]
    [InlineData("2   3\n", "2   5\n", "line 19, value 5", "a successor must be from 1 to 4")]
    [InlineData("1          0\n", "1          1  2\n", "line 20", "in a cycle")]
    [InlineData("5       4    2", "5       4", "line 29", "expected 5 numbers")]
    [InlineData("):  4", "):  5", "line 17", "expected 5 lines")]
    public void A_fault_is_told_with_its_line(string good, string bad, string place, string cause)
    {
        FileException fault = Assert.Throws<FileException>(() =>
            ProblemFile.Parse(Sample.Replace(good, bad, StringComparison.Ordinal))
        );
        Assert.Equal(place, fault.Place);
        Assert.Contains(cause, fault.Reason);
    }

    [Fact]
    public void A_file_cut_before_its_last_number_ends_is_refused() =>
        Assert.All(Enumerable.Range(1, Sample.LastIndexOf("11", StringComparison.Ordinal) + 1), length =>
            Assert.Throws<FileException>(() => ProblemFile.Parse(Sample[..length], new() { Format = "psplib" }))
        );
}
