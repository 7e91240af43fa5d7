using Punctual.Formats;

namespace Punctual.Tests;

public class BenchmarkFormatTests
{
    public const string Collection =
        "Two shops.\n+++\n instance one\n+++\n A tiny 1x1\n 1 1\n 0 9\n+++\n"
        + " instance two\n+++\n Another\n 2 2\n 0 3 1 4\n 1 5 0 6\n+++ EOF +++\n";
    public const string Matrices =
        "Nb of jobs, Nb of Machines\n 1 1 7 7 9 9\nTimes\n 9\nMachines\n 1\n"
        + "Nb of jobs\n 2 2 7 7 9 9\nTimes\n 3 4\n 5 6\nMachines\n 1 2\n 2 1\n";
    private const string Ambiguous = "2 2\n0 3 1 4 50 30 2\n1 5 0 6 60 0 3\n";

    [Theory]
    [InlineData("2 2\n0 3 1 4\n1 5 0 6\n", null, "M0:3 M1:4 | M1:5 M0:6")]
    [InlineData("# a shop\r\n2\t2\r\n\r\n0 3 1 4 # first\r\n1 5 0 6", null, "M0:3 M1:4 | M1:5 M0:6")]
    [InlineData("2 3\n0 3 1 4 0 0 -1 -1\n2 5\n", null, "M0:3 M1:4 M0:0 | M2:5")]
    [InlineData(Collection, "TWO", "M0:3 M1:4 | M1:5 M0:6")]
    [InlineData(Collection, "1", "M0:9")]
    [InlineData(Matrices, "2", "M1:3 M2:4 | M2:5 M1:6")]
    public void Job_shops_minimise_the_makespan(string text, string? instance, string routes)
    {
        Problem problem = ProblemFile.Parse(text, new() { Instance = instance });
        Assert.Equal(
            routes,
            string.Join(
                " | ",
                problem.Jobs.Select(job =>
                    string.Join(' ', job.Operations.Select(step => $"{step.Machine}:{step.Duration}"))
                )
            )
        );
        Assert.Equal(new() { Makespan = 1 }, problem.Objective);
    }

    [Fact]
    public void Baptiste_prices_each_operation() =>
        Assert.Equal(
            new("M0", 4)
            {
                Due = 20,
                Earliness = 0.3m,
                Tardiness = 0.75m,
            },
            ProblemFile.Parse("1 2\n1 3 10 0.1 0.2\t0 4 20 0.3 0.75\n").Jobs[0].Operations[1]
        );

    [Theory]
    [InlineData("1 2\n0 3 1 4 50 7 2\n", null, 2, 0, 7, 2)]
    [InlineData("1 2\n0 3 -1 -1 50 7 2.5\n0.87", null, 1, 7, 2.5, 2.5)]
    [InlineData("1 2\n0 3 1 4 50 7 2.000000\n", null, 2, 7, 2, 2)]
    [InlineData(Ambiguous, "beck-refalo", 2, 0, 30, 2)]
    [InlineData(Ambiguous, "morton-pentico", 2, 30, 2, 2)]
    public void Beck_Refalo_and_Morton_Pentico_are_told_apart(
        string text,
        string? format,
        int steps,
        long release,
        decimal earliness,
        decimal tardiness
    )
    {
        Job job = ProblemFile.Parse(text, new() { Format = format }).Jobs[0];
        Assert.Equal(
            (steps, release, 50, earliness, tardiness),
            (job.Operations.Count, job.Release, job.Due, job.Earliness, job.Tardiness)
        );
    }

    [Theory]
    [InlineData(Ambiguous, "reads as beck-refalo and as morton-pentico; say which with --format")]
    [InlineData(Collection, "holds 2 instances; pick one with --instance: one, two")]
    [InlineData("3 2\n0 3 1 4\n1 5 0 6\n", "line 3: the file ends after 2 of the 3 jobs")]
    [InlineData("3 2\n0 3 1 4\n1 5 0 6\n1 5", "line 4: expected 4 numbers")]
    [InlineData("1 2\n0 3 1 4\n1 5 0 6\n", "line 3: more follows the 1 jobs")]
    [InlineData("2 2\n0 3 1 4\n1 5 2 6\n", "line 3, value 3: a machine must be from 0 to 1, but is '2'")]
    [InlineData("2 2\n0 3 1 4\n1 -5 0 6\n", "line 3: duration -5 is negative")]
    [InlineData("2 2\n0 3 1 x\n1 5 0 6\n", "line 2, value 4: a duration must be a number")]
    [InlineData("2 2\n0 3 1 99999999999999999999\n1 5 0 6\n", "line 2, value 4")]
    [InlineData("2 2 7\nTimes\n3 4\n5 6\nMachines\n1 2\n", "cut off")]
    [InlineData("dear diary", "line 1: this fits none of the formats")]
    public void Bad_input_is_refused_with_its_place_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<FileException>(() => ProblemFile.Parse(text)).Message);
}
