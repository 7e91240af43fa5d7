using System.Text;
using System.Text.Json;
using Json.Schema;
using Punctual.Formats;

namespace Punctual.Tests;

public class JsonTests
{
    private const string Sample = """
        {
          "version": 1,
          "machines": [ { "id": "säge" } ],
          "jobs": [
            { "id": "A", "due": 9, "tardiness": 2,
              "operations": [ { "machine": "säge", "duration": 3 } ] },
            { "id": "B", "operations": [ { "machine": "säge", "duration": 4 } ] }
          ]
        }
        """;

    [Theory]
    [InlineData("\"due\": 9", "\"dew\": 9", "line 5, column 25 (jobs[0].dew)", "unknown key 'dew'")]
    [InlineData("\"tardiness\"", "\"tardyness\"", "line 5", "did you mean 'tardiness'?")]
    [InlineData("\"due\": 9", "\"due\": 9, \"due\": 8", "line 5, column 35", "given twice")]
    [InlineData(
        "\"säge\", \"duration\": 4",
        "\"sage\", \"duration\": 4",
        "line 7, column 47 (jobs[1].operations[0].machine)",
        "unknown machine 'sage'"
    )]
    [InlineData("\"B\"", "\"A\"", "line 7", "duplicate job id 'A'")]
    [InlineData(": 4", ": -4", "line 7", "duration -4 is negative")]
    [InlineData(": 4", ": 4.5", "line 7", "must be a whole number")]
    [InlineData(": 4", ": \"4\"", "line 7", "must be a number")]
    [InlineData(": 4", ": 1e40", "line 7", "too large")]
    [InlineData(", \"duration\": 4", "", "line 7", "'duration' is missing")]
    [InlineData(": 2", ": -2", "line 5", "tardiness -2 is negative")]
    [InlineData(": 2", ": 0.0000001", "line 5", "more than 6 decimal places")]
    [InlineData(
        ": 9, \"tardiness\": 2",
        ": 900000000000000, \"earliness\": 0.000001, \"tardiness\": 2",
        "line 5",
        "too large to price exactly"
    )]
    [InlineData("\"version\": 1", "\"version\": 2, \"novel\": 1", "line 2", "version 2 is not known")]
    [InlineData("\"A\"", "\"\\uD800\"", "line 5", "half of a character")]
    [InlineData("\"A\",", "\"A\"", "line 5", "not valid JSON")]
    [InlineData("\"due\": 9", "\"after\": [\"C\"]", "line 5", "unknown job 'C'")]
    [InlineData(
        "\"due\": 9",
        "\"penalties\": [{ \"after\": 4, \"rate\": -1 }]",
        "line 5",
        "a later end would always be cheaper"
    )]
    [InlineData("\"id\": \"säge\"", "\"id\": \"säge\", \"setups\": [{}]", "line 3", "'from' is missing")]
    [InlineData(
        "\"id\": \"säge\"",
        "\"id\": \"säge\", \"downtime\": [{ \"start\": 5, \"end\": 4 }]",
        "line 3",
        "before its start"
    )]
    [InlineData("\"duration\": 4", "\"alternatives\": [{}, {}]", "line 7", "not both")]
    public void Bad_input_is_refused_with_its_place_and_cause(string good, string bad, string place, string cause)
    {
        FileException fault = Assert.Throws<FileException>(() =>
            ProblemFile.Parse(Sample.Replace(good, bad, StringComparison.Ordinal))
        );
        Assert.StartsWith(place, fault.Place);
        Assert.Contains(cause, fault.Reason);
    }

    [Fact]
    public void A_file_cut_anywhere_is_refused_as_cut_off() =>
        Assert.All(Enumerable.Range(1, Sample.Length - 1), length =>
            Assert.Contains("cut off", Assert.Throws<FileException>(() => ProblemFile.Parse(Sample[..length])).Reason)
        );

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(28591, false)]
    public void Any_usual_encoding_gives_the_same_problem(int codePage, bool mark)
    {
        using var sandbox = new Sandbox();
        Encoding encoding = Encoding.GetEncoding(codePage);
        File.WriteAllBytes(
            sandbox["p.json"],
            [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Sample.ReplaceLineEndings("\r\n"))]
        );
        Assert.Equal(
            ProblemFile.ToJson(ProblemFile.Parse(Sample)),
            ProblemFile.ToJson(ProblemFile.Read(sandbox["p.json"]))
        );
    }

    [Fact]
    public void What_is_written_fits_the_schemas_and_reads_back_whole()
    {
        using var sandbox = new Sandbox();
        (JsonSchema problems, JsonSchema schedules) = (Schema("problem"), Schema("schedule"));
        for (int seed = 0; seed < 80; seed++)
        {
            Problem problem = seed % 2 == 0 ? RandomProblems.Small(seed) : RandomExtras.Small(seed);
            Problem copy = ProblemFile.Parse(ProblemFile.ToJson(problem));
            Assert.Equal(ProblemFile.ToJson(problem), ProblemFile.ToJson(copy));
            if (seed % 2 == 0)
                Assert.Equivalent(problem, copy, strict: true);
            Assert.True(Fits(problems, ProblemFile.ToJson(problem)));

            Schedule schedule = new Solver().Solve(problem, new() { Method = "dispatch", Threads = 1 }).Schedule;
            Assert.Equivalent(
                schedule,
                new Solver().Solve(copy, new() { Method = "dispatch", Threads = 1 }).Schedule,
                strict: true
            );
            ScheduleFile.Write(sandbox["s.json"], problem, schedule);
            Assert.Equivalent(schedule, ScheduleFile.Read(sandbox["s.json"], problem), strict: true);
            Assert.True(Fits(schedules, File.ReadAllText(sandbox["s.json"])));
        }

        Assert.True(Fits(problems, File.ReadAllText(Sandbox.InRepository("examples/joinery.json"))));
        Assert.True(Fits(problems, File.ReadAllText(Sandbox.InRepository("tests/Formats/Saved/dated/problem.json"))));
        Assert.True(Fits(schedules, File.ReadAllText(Sandbox.InRepository("tests/Formats/Saved/dated/plan.json"))));
        Assert.False(Fits(problems, Sample.Replace("due", "dew", StringComparison.Ordinal)));
    }

    internal static JsonSchema Schema(string name) =>
        JsonSchema.FromText(File.ReadAllText(Sandbox.InRepository($"docs/{name}.schema.json")));

    internal static bool Fits(JsonSchema schema, string json) => schema.Evaluate(JsonElement.Parse(json)).IsValid;
}
