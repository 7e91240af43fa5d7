using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public class ExplanationTests
{
    private static readonly SolverOptions Brief = new()
    {
        WorkLimit = 300,
        Threads = 1,
        Method = "annealing",
    };

    // Each operation is shortened in turn, and the same orders are timed again by an LP.
    [Fact]
    public void A_price_is_what_the_best_tick_on_that_machine_saves()
    {
        int priced = 0;
        foreach (int seed in Enumerable.Range(0, 60))
        {
            Problem problem = RandomProblems.Small(seed);
            if (new Solver().Solve(problem, Brief) is not { Cost: not null, Schedule: var schedule })
                continue;
            var lines = schedule
                .Operations.Index()
                .Where(entry => entry.Item.End > entry.Item.Start)
                .OrderBy(entry => entry.Item.Start)
                .GroupBy(entry => entry.Item.Machine)
                .ToArray();
            int[][] orders = [.. lines.Select(line => line.Select(entry => entry.Index).ToArray())];
            double cost = LinearTiming.Cost(problem, orders)!.Value;
            double Saving(ScheduledOperation row) => cost - LinearTiming.Cost(Shortened(problem, row), orders)!.Value;

            IReadOnlyList<Bottleneck> prices = Explanation.Of(problem, schedule).Bottlenecks!;
            Assert.All(prices, price => Assert.Equal(Saving(price.Operation), (double)price.Saving, 1e-6));
            Assert.All(lines, line =>
                Assert.Equal(
                    line.Max(entry => Saving(entry.Item)),
                    (double)(prices.FirstOrDefault(price => price.Operation.Machine == line.Key)?.Saving ?? 0),
                    1e-6
                )
            );
            priced += prices.Count;
        }

        Assert.True(priced > 40);
    }

    [Fact]
    public void A_late_orders_holds_add_up_to_its_end()
    {
        var kinds = new HashSet<HoldKind>();
        foreach (Problem problem in Enumerable.Range(0, 150).Select(RandomExtras.Small))
        {
            if (new Solver().Solve(problem, Brief) is not { Report: { } report, Schedule: var schedule })
                continue;
            Explanation explanation = Explanation.Of(problem, schedule);
            Assert.NotNull(explanation.Bottlenecks);
            Assert.All(report.Jobs.Where(job => job.Lateness is not (null or 0)), job =>
                Assert.Contains(explanation.Reasons, reason => (reason.Job, reason.Lateness) == (job.Job, job.Lateness))
            );
            foreach (Reason reason in explanation.Reasons.Where(reason => reason is { Index: null, Lateness: > 0 }))
                Assert.Equal(report.Jobs.Single(job => job.Job == reason.Job).End, reason.Holds.Sum(hold => hold.Time));
            kinds.UnionWith(explanation.Reasons.SelectMany(reason => reason.Holds).Select(hold => hold.Kind));
        }

        Assert.Superset(
            new HashSet<HoldKind>
            {
                HoldKind.Release,
                HoldKind.Route,
                HoldKind.Machine,
                HoldKind.Downtime,
                HoldKind.Precedence,
            },
            kinds
        );
    }

    [Fact]
    public void Explain_names_the_orders_in_the_way()
    {
        using var sandbox = new Sandbox();
        string tables = sandbox.Write(
            "o.csv",
            "order,step,machine,duration (h),release,due,earliness,tardiness\nA,10,Mill,3,2027-03-01,2027-03-01 "
                + "05:00,1,100\nB,10,Mill,4,2027-03-01,2027-03-01 06:00,1,6\n"
        );
        Command("solve", tables, "-o", sandbox["p.xlsx"]);
        string text = Command("explain", tables, sandbox["p.xlsx"]).Out;
        Assert.Contains(
            "It ends 1 h late. From the plan's start, its own route takes 4 h, which leaves 2 h to spare. Step "
                + "10 waits 3 h for Mill, behind A.",
            text
        );
        Assert.Contains("It ends 2 h early, because Mill is needed next for B.", text);
        Assert.Contains("Mill  6.00  on B step 10", text);
        Assert.Contains("at the margin, for this order of work", text);
    }

    private static Problem Shortened(Problem problem, ScheduledOperation row) =>
        problem.With(
            problem.Machines,
            problem.Jobs.Select(job =>
                job.Id != row.Job
                    ? job
                    : job.WithOperations(
                        job.Operations.Select(
                            (step, i) =>
                                i == row.Index ? step.WithAlternatives([new(step.Machine, step.Duration - 1)]) : step
                        )
                    )
            )
        );
}
