using ClosedXML.Excel;
using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class ReplanTests : IDisposable
{
    private static readonly SolverOptions Brief = new() { WorkLimit = 2000, Threads = 1 };

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Started_work_stays_and_the_rest_starts_later()
    {
        int moved = 0;
        foreach (int seed in Enumerable.Range(0, 150))
        {
            Problem problem = RandomExtras.Small(seed);
            if (
                new Solver().Solve(problem, Brief)
                is not { Cost: { } cost, Schedule: { Operations.Count: > 0 } earlier }
            )
            {
                continue;
            }

            long now = earlier.Operations[seed % earlier.Operations.Count].Start + (seed % 2);
            Assert.InRange(
                new Replan(problem, earlier, new() { Now = now }).Solve(new(), Brief).Cost ?? decimal.MaxValue,
                decimal.MinValue,
                cost
            );

            Problem rushed = problem.With(
                problem.Machines,
                [.. problem.Jobs, new("rush", [new("m0", 2)]) { Due = now, Tardiness = 50 }]
            );
            var replan = new Replan(rushed, earlier, new() { Now = now });
            if (replan.Solve(new(), Brief) is not { Report: { } report, Schedule: var later })
                continue;
            Assert.Empty(Checker.Check(rushed, later).Violations);
            Assert.Equal(
                earlier.Operations.Where(row => row.Start < now),
                later.Operations.Where(row => row.Start < now)
            );
            Assert.All(report.Setups.Where(setup => setup.Start < now), setup =>
                Assert.Contains(Checker.Check(problem, earlier).Setups, old =>
                    old.Setup == setup.Setup
                    && old.Operation.Machine == setup.Operation.Machine
                    && old.Start <= setup.Start
                )
            );
            moved += replan.Changes(later).Count(change => change.Before is not null);
        }

        Assert.True(moved > 100);
    }

    [Theory]
    [InlineData(0, 0, false, 0)]
    [InlineData(2, 0, false, 0)]
    [InlineData(20, 0, false, 10)]
    [InlineData(0, 1, false, 10)]
    [InlineData(0, 0, true, 10)]
    public void A_price_a_frozen_horizon_or_a_pin_keeps_work_in_place(
        int moveCost,
        long frozen,
        bool isPinned,
        long rushStart
    )
    {
        var problem = new Problem(
            ["m"],
            [
                new("old", [new("m", 10)]) { Due = 10, Tardiness = 1 },
                new("rush", [new("m", 10)]) { Due = 10, Tardiness = 5 },
            ]
        );
        var replan = new Replan(
            problem,
            new([new("old", 0, "m", 0, 10), new("gone", 0, "m", 10, 20)]),
            new()
            {
                MoveCost = moveCost,
                FrozenUntil = frozen,
                PinnedJobs = isPinned ? ["old"] : [],
            }
        );
        SolveResult result = replan.Solve(new(), Brief);
        Assert.Equal((rushStart, rushStart == 0 ? 10 : 50), (result.Schedule.Operations[1].Start, result.Cost));
        Assert.Equal(rushStart == 0 ? 10 * moveCost : 0, replan.PriceOfMoves(result.Schedule));
        Assert.Contains(replan.Changes(result.Schedule), change => change is { Before.Job: "gone", After: null });
    }

    [Fact]
    public void Work_that_a_breakdown_hits_goes_on_after_it()
    {
        var problem = new Problem(
            [new("m") { Downtime = [new(5, 30)] }],
            [new("a", [new("m", 10)]) { Due = 10, Tardiness = 1 }]
        );
        var replan = new Replan(problem, new([new("a", 0, "m", 0, 10)]), new() { Now = 6 });
        Assert.Contains("hit by downtime, and goes on after it", Assert.Single(replan.Notes));
        Assert.Equal(25, replan.Solve(new(), Brief).Cost);
        Assert.Throws<InvalidOptionsException>(() => new Replan(problem, replan.Earlier, new() { PinnedJobs = ["a"] }));
    }

    // The finished orders are gone and the rest have no release, so the tables alone would start after the running
    // work.
    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("html")]
    public void Tomorrows_tables_replan_from_any_output(string extension)
    {
        string earlier = sandbox[$"old.{extension}"];
        Command("solve", sandbox.Furniture(), "--work-limit", "3000", "-o", earlier, "-o", sandbox["before.csv"]);
        string orders =
            string.Join(
                    '\n',
                    FurnitureText("orders.csv")
                        .Split('\n')
                        .Where(line => !line.StartsWith("F-204", StringComparison.Ordinal))
                )
                .Replace(",2027-05-03,", ",,") + "Rush,Bench,4,2027-05-05,2027-05-05,1,500\n";
        string[] flags = ["--from", earlier, "--now", "2027-05-05 09:00"];
        Run run = Command([
            "solve",
            sandbox.Furniture(("orders.csv", orders)),
            "--work-limit",
            "3000",
            "--move-cost",
            "0.5",
            "-o",
            sandbox["after.csv"],
            .. flags,
        ]);
        Assert.Contains("4 new, 4 gone", run.Out);

        string[] Started(string file) =>
            [
                .. File.ReadLines(sandbox[file])
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .Where(row => row[0] != "F-204" && string.CompareOrdinal(row[3], "2027-05-05 09:00") < 0)
                    .Select(row => string.Join(',', row[..5])),
            ];
        Assert.True(Started("before.csv").Length > 10);
        Assert.Equal(Started("before.csv"), Started("after.csv"));
        Assert.Equal(0, Command(["check", sandbox["tables"], sandbox["after.csv"], .. flags]).Status);
    }

    [Fact]
    public void A_plan_edited_in_a_spreadsheet_is_priced_and_its_pins_hold()
    {
        string tables = sandbox.Write(
            "o.csv",
            "order,machine,duration (h),release,due,tardiness\n007,Mill,2,2027-03-01,2027-03-01 "
                + "02:00,30\nB,Mill,1,2027-03-01,2027-03-01 03:00,30\n"
        );
        Command("solve", tables, "-o", sandbox["p.xlsx"]);
        void Edit(int hour)
        {
            using var book = new XLWorkbook(sandbox["p.xlsx"]);
            IXLWorksheet sheet = book.Worksheet("Operations");
            sheet.Cell("E3").Value = Blank.Value;
            sheet.Cell("A3").Value = 7;
            sheet.Cell("D3").Value = new DateTime(2027, 3, 1, hour, 0, 0);
            sheet.Cell("F3").Value = "x";
            book.Save();
        }

        Edit(1);
        Assert.Contains(
            "B[0] (2027-03-01 02:00 to 2027-03-01 03:00) overlaps 007[0]",
            Command("check", tables, sandbox["p.xlsx"]).Out
        );
        Edit(4);
        Assert.Contains("Cost: 120.00", Command("check", tables, sandbox["p.xlsx"]).Out);
        Assert.Contains(
            "Cost: 120.00",
            Command("solve", tables, "--from", sandbox["p.xlsx"], "-o", sandbox["q.json"]).Out
        );
        Assert.True(ScheduleFile.Read(sandbox["q.json"], ProblemFile.Read(tables)).Operations[0].IsPinned);
    }

    [Theory]
    [InlineData("--now", "5", "needs an earlier plan")]
    [InlineData("--from", "nowhere.csv", "no such file")]
    public void A_replanning_flag_is_never_ignored(string flag, string value, string message) =>
        Assert.Contains(message, Command("solve", InRepository("examples/joinery.json"), flag, value).Error);
}
