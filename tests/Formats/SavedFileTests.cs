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

    [Theory]
    [InlineData("dated", 1)]
    [InlineData("ticks", 0)]
    [InlineData("scaled", 0)]
    public void Release_558ccdb_opens_whole_in_every_format(string folder, int pins)
    {
        string PathOf(string name) => Saved($"558ccdb/{folder}/{name}");
        Problem problem = ProblemFile.Read(PathOf("problem.json"));
        Assert.Equal(File.ReadAllText(PathOf("problem.json")), ProblemFile.ToJson(problem));

        Schedule saved = ScheduleFile.Read(PathOf("plan.json"), problem);
        Assert.Equal(pins, saved.Operations.Count(row => row.IsPinned));
        foreach (string name in (string[])["plan.json", "plan.csv", "plan.xlsx", "plan.html"])
        {
            Schedule schedule = ScheduleFile.Read(PathOf(name), problem);
            Assert.Equal(saved.Operations, schedule.Operations);
            CheckReport report = Checker.Check(problem, schedule);
            Assert.Empty(report.Violations);
            Assert.Equal(saved.Cost, report.Cost.Total);
        }
    }

    [Theory]
    [InlineData("dated")]
    [InlineData("scaled")]
    public void A_mapping_of_release_558ccdb_gives_the_same_problem(string folder)
    {
        var options = new ReadOptions { Mapping = Saved($"558ccdb/{folder}/mapping.json") };
        Problem problem = ProblemFile.Read(Saved($"558ccdb/{folder}/tables"), options);
        Assert.Equal(File.ReadAllText(Saved($"558ccdb/{folder}/problem.json")), ProblemFile.ToJson(problem));
    }

    private static string Saved(string name) => Sandbox.InRepository($"tests/Formats/Saved/{name}");
}
