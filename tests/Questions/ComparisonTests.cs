using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class ComparisonTests : IDisposable
{
    private const string Heading = "Order,Step,Machine,Start,End";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Scenarios_are_matched_by_step_names_and_dates_and_not_by_ticks()
    {
        Operation Step(string name, string machine) => new(machine, 60) { Step = name };
        var first = new Problem(
            ["saw", "mill"],
            [
                new("A", [Step("10", "saw"), Step("20", "mill")]) { Due = 1560, Tardiness = 1 },
                new("gone", [Step("10", "saw")]),
            ]
        )
        {
            Calendar = new(new(2027, 5, 3)),
        };

        // It starts a day later, and A has one more step in the middle.
        var second = new Problem(
            ["saw", "mill"],
            [new("A", [Step("10", "saw"), Step("15", "saw"), Step("20", "mill")]) { Due = 120, Tardiness = 1 }]
        )
        {
            Calendar = new(new(2027, 5, 4)),
        };
        var comparison = new PlanComparison(
            first,
            new([new("A", 0, "saw", 1440, 1500), new("A", 1, "mill", 1500, 1560), new("gone", 0, "saw", 1500, 1560)]),
            second,
            new([new("A", 0, "saw", 0, 60), new("A", 1, "saw", 60, 120), new("A", 2, "mill", 150, 210)])
        );

        Assert.Equal(
            [("A", "15", null), ("A", "20", 1.5m), ("gone", "10", null)],
            comparison.Steps.Select(step => (step.Job, step.Step, step.LaterBy))
        );
        Assert.Equal([("A", 1.5m), ("gone", null)], comparison.Jobs.Select(job => (job.Job, job.LaterBy)));
        Assert.Equal((0, 90), (comparison.First.Report.Cost.Total, comparison.Second.Report.Cost.Total));
        Assert.Equal(["A"], comparison.Second.LateJobs.Except(comparison.First.LateJobs));
        Assert.Equal([(2, 1), (1, 0.5m)], comparison.First.Machines.Select(load => (load.Work, load.Share)));
    }

    [Fact]
    public void Two_plans_are_compared_and_names_stay_text()
    {
        string orders = sandbox.Write("orders.csv", "Order,Step,Machine,Duration,Due\n<b>A,1,m,10,10\nB,1,m,10,20\n");
        string early = sandbox.Write("monday.csv", $"{Heading}\n<b>A,1,m,0,10\nB,1,m,10,20\n");
        string late = sandbox.Write("tuesday.csv", $"{Heading}\n<b>A,1,m,10,20\nB,1,m,0,10\n");
        Run run = Command("compare", orders, early, late, "-o", sandbox["both.html"], "-o", sandbox["both.xlsx"]);
        Assert.Equal(0, run.Status);
        Assert.Matches(@"monday +tuesday +Change\s+Cost +0 +110 +110", run.Out);
        Assert.Matches(@"<b>A +now late +10 +20 +10 +0 +100", run.Out);
        Assert.Contains("Operations moved: 2, 0 of them", run.Out);
        Assert.Contains("<td>&lt;b&gt;A</td>", File.ReadAllText(sandbox["both.html"]));
        Assert.DoesNotContain("<b>", File.ReadAllText(sandbox["both.html"]));

        string broken = sandbox.Write("broken.csv", $"{Heading}\n<b>A,1,m,5,15\nB,1,m,10,20\n");
        run = Command("compare", orders, early, broken);
        Assert.Equal(1, run.Status);
        Assert.Contains("broken is not valid", run.Error);
        Assert.Equal(2, Command("compare", orders, early, late, "--seed", "1").Status);
    }

    [Fact]
    public void Two_scenarios_are_solved()
    {
        string one = sandbox.Write("one.csv", "Order,Step,Machine,Duration,Due\nA,1,m,10,10\nB,1,m,10,10\n");
        string two = sandbox.Write("two.csv", "Order,Step,Machine,Duration,Due\nA,1,m,10,10\nB,1,n,10,10\n");
        Run run = Command("compare", one, two, "--work-limit", "20000", "--threads", "1");
        Assert.Matches(@"one +two +Change\s+Cost +100 +0 +-100", run.Out);
        Assert.Matches(@"Orders late +1 +0 +-1", run.Out);
    }
}
