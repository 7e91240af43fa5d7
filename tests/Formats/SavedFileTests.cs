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

    [Fact]
    public void The_readme_shows_the_example_program() =>
        Assert.Contains(File.ReadAllText(Sandbox.InRepository("examples/Library/Program.cs")), File.ReadAllText(Sandbox.InRepository("README.md")));

    private static string Saved(string name) => Sandbox.InRepository($"tests/Formats/Saved/{name}");
}
