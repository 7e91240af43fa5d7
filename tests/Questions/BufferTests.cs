using Punctual.Formats;
using static Punctual.Tests.PlantTables;

namespace Punctual.Tests;

public sealed class BufferTests : IDisposable
{
    private readonly PlantTables tables = new PlantTables()
        .With("routings", "Product,Step,Machine,Duration (h)|P,1,Saw,2|Q,1,Mill,2|R,1,Drill,2")
        .With(
            "orders",
            "Order,Product,Release,Due,Buffer (h)|A,P,2027-05-03,2027-05-06 12:00,|B,Q,,2027-05-06 12:00,3"
                + "|C,R,,2027-05-06 12:00,0"
        );

    public void Dispose() => tables.Dispose();

    [Theory]
    [InlineData(70, 20)]
    [InlineData(80, 0)]
    [InlineData(90, 30 + 10)]
    [InlineData(100, 60 + 20)]
    [InlineData(110, 60 + 20 + 60 + 40)]
    public void Time_within_the_buffer_costs_half(long end, int cost)
    {
        var job = new Job("A", [new("m", 10)])
        {
            Due = 100,
            Earliness = 2,
            Tardiness = 6,
            Penalties = [Penalty.After(100, fee: 40)],
        };
        Problem problem = SafetyBuffer.Apply(new Problem(["m"], [job]), 5, new Dictionary<string, long> { ["A"] = 20 });
        JobOutcome outcome = Checker.Check(problem, new([new("A", 0, "m", end - 10, end)])).Jobs[0];
        Assert.Equal((cost, end - 100), (outcome.Cost.Total, outcome.Lateness));
    }

    [Theory]
    [InlineData("1 day", "2027-05-05 12:00")]
    [InlineData("1,5 h", "2027-05-06 10:30")]
    [InlineData("0:45", "2027-05-06 11:15")]
    public void An_orders_own_buffer_goes_before_the_shops(string shop, string end)
    {
        Problem problem = tables.With("settings", $"Setting,Value|buffer,\"{shop}\"").Read();
        SolveResult result = new Solver().Solve(problem, new() { WorkLimit = 5000, Threads = 1 });
        var clock = new PlantClock(problem.Calendar!);
        Assert.Equal(
            [Date(end), Date("2027-05-06 09:00"), Date("2027-05-06 12:00")],
            result.Report!.Jobs.Select(job => clock.EndOf(job.End))
        );
        Assert.Equal(0, result.Cost);
        tables.AssertNote("a safety buffer for 2 orders");
    }

    [Theory]
    [InlineData("4", "needs a unit")]
    [InlineData("soon", "no length of time")]
    [InlineData("-2h", "no length of time")]
    public void A_buffer_that_is_unclear_is_refused(string buffer, string reason) =>
        Assert.Contains(reason, tables.With("settings", $"Setting,Value|buffer,{buffer}").Refusal());

    [Fact]
    public void Json_has_a_buffer_for_the_shop_and_for_a_job()
    {
        const string Terms = "\"due\": 50, \"earliness\": 1, \"tardiness\": 4, \"operations\": [{\"duration\": 5}]";
        Problem problem = ProblemFile.Parse(
            $$"""{"buffer":10,"machines":[],"jobs":[{"id":"A",{{Terms}}},{"id":"B","buffer":3,{{Terms}}}]}"""
        );
        foreach (Problem same in (Problem[])[problem, ProblemFile.Parse(ProblemFile.ToJson(problem))])
        {
            Assert.Equal(
                [40, 47],
                new Solver().Solve(same, new() { WorkLimit = 5000 }).Report!.Jobs.Select(job => job.End)
            );
        }
    }
}
