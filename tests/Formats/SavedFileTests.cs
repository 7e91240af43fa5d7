using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>Files as a release wrote them. They are never edited: a new format version adds its own.</summary>
public class SavedFileTests
{
    [Theory]
    [InlineData("schedule-1.json")]
    [InlineData("schedule-1.csv")]
    public void Version_1_opens_whole(string schedule)
    {
        Problem problem = ProblemFile.Read(Saved("problem-1.json"));
        Assert.Equal(File.ReadAllText(Saved("problem-1.json")), ProblemFile.ToJson(problem));

        CheckReport report = Checker.Check(problem, ScheduleFile.Read(Saved(schedule), problem));
        Assert.Empty(report.Violations);
        Assert.Equal(ScheduleFile.Read(Saved("schedule-1.json"), problem).Cost, report.Cost.Total);
    }

    [Theory]
    [InlineData("extras", "plan.json")]
    [InlineData("dated", "plan.json")]
    [InlineData("dated", "plan.csv")]
    [InlineData("dated", "plan.xlsx")]
    [InlineData("dated", "plan.html")]
    public void Version_1_with_extras_and_dates_opens_whole(string folder, string plan)
    {
        Problem problem = ProblemFile.Read(Saved($"{folder}/problem.json"));
        Assert.Equal(File.ReadAllText(Saved($"{folder}/problem.json")), ProblemFile.ToJson(problem));

        CheckReport report = Checker.Check(problem, ScheduleFile.Read(Saved($"{folder}/{plan}"), problem));
        Assert.Empty(report.Violations);
        Assert.Equal(ScheduleFile.Read(Saved($"{folder}/plan.json"), problem).Cost, report.Cost.Total);
    }

    [Fact]
    public void A_version_1_mapping_gives_the_same_problem() =>
        Assert.Equal(
            File.ReadAllText(Saved("dated/problem.json")),
            ProblemFile.ToJson(ProblemFile.Read(Saved("dated/export"), new() { Mapping = Saved("dated/mapping.json") }))
        );

    private static string Saved(string name) => Sandbox.InRepository($"tests/Formats/Saved/{name}");
}
