using Json.Schema;
using Punctual.Formats;

namespace Punctual.Tests;

public class ShopFloorJsonTests
{
    private const string Sample = """
        {
          "machines": [ { "id": "lathe", "breaks": [ { "start": 6, "end": 10, "every": 10 } ] },
                        { "id": "kiln", "batchCapacity": 5 } ],
          "resources": [ { "id": "crew", "capacity": 2, "periods": [
            { "start": 0, "end": 2, "every": 6, "capacity": 1 },
            { "start": 3, "end": 4, "every": 12, "capacity": 3 } ] } ],
          "materials": [ { "id": "rod", "stock": 2.5 } ],
          "jobs": [
            { "id": "A", "operations": [
              { "machine": "lathe", "duration": 3, "transfer": 0.5, "needs": [ { "resource": "crew" } ] },
              { "duration": 4, "maxWait": 2, "uses": [ { "material": "rod", "amount": 1 } ] },
              { "machine": "kiln", "duration": 1, "size": 2, "after": [ "B" ] } ] },
            { "id": "B", "operations": [ { "duration": 9 } ] }
          ]
        }
        """;

    [Theory]
    [InlineData("\"every\": 10", "\"every\": 0", "machines[0].breaks[0].every", "must be above 0")]
    [InlineData("\"every\": 12", "\"every\": 9", "resources[0].periods[1]", "overlaps its periods[0]")]
    [InlineData("3, \"end\": 4, \"every\": 12", "61, \"end\": 62", "resources[0].periods[1]", "overlaps")]
    [InlineData("\"every\": 6", "\"every\": 1", "resources[0].periods[0].every", "overlaps itself")]
    [InlineData("\"capacity\": 2", "\"capacity\": 1.5", "resources[0].capacity", "whole number")]
    [InlineData("\"capacity\": 2", "\"capacity\": 1e12", "resources[0].capacity", "out of range")]
    [InlineData("\"batchCapacity\": 5", "\"batchCapacity\": 0", "machines[1].batchCapacity", "above 0")]
    [InlineData("2.5", "-1", "materials[0].stock", "is negative")]
    [InlineData("2.5", "1e12", "jobs[0].operations[1].uses[0].amount", "add up to more than the limit")]
    [InlineData("\"resource\": \"crew\"", "\"resource\": \"crow\"", "needs[0].resource", "did you mean 'crew'?")]
    [InlineData("\"resource\": \"crew\"", "\"anyOf\": []", "needs[0].anyOf", "is empty")]
    [InlineData("\"resource\": \"crew\"", "\"amount\": 1", "needs[0].resource", "either 'resource' or 'anyOf'")]
    [InlineData("\"material\": \"rod\"", "\"material\": \"bar\"", "uses[0].material", "unknown material 'bar'")]
    [InlineData("0.5", "25", "jobs[0].operations[0].transfer", "at most 1")]
    [InlineData("\"duration\": 4", "\"duration\": 0", "operations[0].transfer", "the next operation may take no time")]
    [InlineData("\"maxWait\": 2", "\"transfer\": 1", "operations[1].transfer", "cannot split a batch")]
    [InlineData("\"maxWait\": 2", "\"maxWait\": 2, \"minWait\": 3", "operations[1].maxWait", "below minWait 3")]
    [InlineData("[ \"B\" ]", "[ \"C\" ]", "jobs[0].operations[2].after", "unknown job 'C'")]
    [InlineData("\"duration\": 9", "\"duration\": 9, \"after\": [\"A\"]", "jobs[0].after", "in a cycle")]
    [InlineData("\"duration\": 9", "\"duration\": 9, \"machine\": \"\"", "operations[0].machine", "is empty")]
    public void Bad_input_is_refused_with_its_place_and_cause(string good, string bad, string path, string cause)
    {
        FileException fault = Assert.Throws<FileException>(() =>
            ProblemFile.Parse(Sample.Replace(good, bad, StringComparison.Ordinal))
        );
        Assert.Contains(path, fault.Place);
        Assert.Contains(cause, fault.Reason);
    }

    [Fact]
    public void Every_field_fits_the_schemas_and_reads_back()
    {
        using var sandbox = new Sandbox();
        JsonSchema problems = JsonTests.Schema("problem");
        JsonSchema schedules = JsonTests.Schema("schedule");
        for (int seed = 0; seed < 25; seed++)
        {
            Problem problem = RandomShops.Tiny(seed);
            Problem copy = ProblemFile.Parse(ProblemFile.ToJson(problem));
            Assert.True(JsonTests.Fits(problems, ProblemFile.ToJson(problem)));
            Assert.Equal(problem.Resources, copy.Resources);
            Assert.Equal(problem.Materials, copy.Materials);
            Assert.Equal(problem.Machines.Select(Fields), copy.Machines.Select(Fields));
            Assert.Equal(Operations(problem).Select(Fields), Operations(copy).Select(Fields));

            Schedule schedule = ShopOracle.Best(problem);
            ScheduleFile.Write(sandbox["s.json"], problem, schedule);
            Assert.Equal(schedule.Operations, ScheduleFile.Read(sandbox["s.json"], problem).Operations);
            Assert.True(JsonTests.Fits(schedules, File.ReadAllText(sandbox["s.json"])));
        }
    }

    [Fact]
    public void A_copy_of_a_problem_keeps_every_field()
    {
        for (int seed = 0; seed < 25; seed++)
        {
            Problem problem = RandomShops.Small(seed);
            Problem copy = problem.With(problem.Machines.Select(machine => new Machine(machine)), problem.Jobs);
            Assert.Equal(ProblemFile.ToJson(problem), ProblemFile.ToJson(copy));
        }
    }

    private static IEnumerable<Operation> Operations(Problem problem) => problem.Jobs.SelectMany(job => job.Operations);

    private static object Fields(Machine machine) =>
        (machine.Breaks, machine.SetupNeeds, machine.SetupsAvoidDowntime, machine.BatchCapacity);

    private static object Fields(Operation step) =>
        (
            Lists.Frozen(step.Alternatives.Select(way => (way.Machine, way.Needs))),
            (step.IsPausable, step.Needs, step.MaxWait, step.Transfer),
            (step.After, step.Size, step.Uses, step.Makes)
        );
}
