using System.Globalization;
using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class CalendarTests : IDisposable
{
    private static readonly string[] Days = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

    private readonly Sandbox sandbox = new();

    /// <summary>The example, and the sample workshop where it lies beside the checkout.</summary>
    public static TheoryData<string> Shops =>
        [
            .. "examples/furniture ../shared/planner/workshop"
                .Split(' ')
                .Where(path => Directory.Exists(InRepository(path))),
        ];

    public void Dispose() => sandbox.Dispose();

    // Reads the tables and the plan as plain text, and walks the clock minute by minute.
    [Theory]
    [MemberData(nameof(Shops))]
    public void The_plan_keeps_to_the_tables_calendar(string shop)
    {
        string[][] Table(string path) =>
            [.. File.ReadLines(Path.Combine(InRepository(shop), path)).Skip(1).Select(line => line.Split(','))];
        string[][] calendar = Table("calendar.csv");
        bool IsOpen(DateTime minute) =>
            !calendar.Any(row => row[0] == minute.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture))
            && calendar.Any(row =>
                row[1] != "closed"
                && (int)minute.DayOfWeek >= Array.IndexOf(Days, row[0][..3])
                && (int)minute.DayOfWeek <= Array.IndexOf(Days, row[0][^3..])
                && minute.TimeOfDay >= Date(row[1]).TimeOfDay
                && minute.TimeOfDay < Date(row[2]).TimeOfDay
            );
        int Worked(DateTime from, DateTime to) =>
            to < from
                ? -Worked(to, from)
                : Enumerable.Range(0, (int)(to - from).TotalMinutes).Count(k => IsOpen(from.AddMinutes(k)));

        Run run = Command(
            "solve",
            InRepository(shop),
            "--work-limit",
            "3000",
            "--time-zone",
            "Europe/Berlin",
            "-o",
            sandbox["plan.csv"],
            "-o",
            sandbox["plan.json"]
        );
        Assert.Equal(0, run.Status);
        var plan = Table(sandbox["plan.csv"])
            .Select(row =>
                (Order: row[0], Step: row[1], Machine: row[2], Start: Date(row[3]), End: Date(row[4]), Family: row[8])
            )
            .ToArray();
        decimal cost = 0;
        foreach (string[] order in Table("orders.csv"))
        {
            (DateTime free, int wait) = (Date(order[3]), 0);
            foreach (string[] step in Table("routings.csv").Where(step => step[0] == order[1]))
            {
                var row = plan.Single(row => row.Order == order[0] && row.Step == step[1]);
                Assert.True(
                    IsOpen(row.Start)
                        && IsOpen(row.End.AddMinutes(-1))
                        && row.Start >= free
                        && Worked(free, row.Start) >= wait
                );
                Assert.Equal(
                    Math.Ceiling(Number(step[3]) + (Number(step[4]) * Number(order[2]))),
                    Worked(row.Start, row.End)
                );
                Assert.DoesNotContain(Table("downtime.csv"), stop =>
                    stop[0] == row.Machine && Date(stop[1]) < row.End && row.Start < Date(stop[2])
                );
                (free, wait) = (row.End, (int)Number(step[6]));
            }

            int late = wait + Worked(order[4].Length > 10 ? Date(order[4]) : Date(order[4]).AddDays(1), free);
            cost += (late > 0 ? late * Number(order[6]) : -late * Number(order[5])) / 60;
        }

        foreach (string[] machine in Table("machines.csv"))
        {
            (DateTime free, string family) = (Table("orders.csv").Min(order => Date(order[3])), machine[2]);
            foreach (var row in plan.Where(row => row.Machine == machine[0]).OrderBy(row => row.Start))
            {
                string[]? setup = Array.Find(Table("setups.csv"), setup =>
                    (setup[0], setup[1], setup[2]) == (machine[0], family, row.Family)
                );
                Assert.True(row.Start >= free && Worked(free, row.Start) >= Number(setup?[3]));
                (free, family, cost) = (row.End, row.Family, cost + Number(setup?[4]));
            }
        }

        Assert.Equal(
            (double)cost,
            (double)
                System
                    .Text.Json.JsonDocument.Parse(File.ReadAllText(sandbox["plan.json"]))
                    .RootElement.GetProperty("cost")
                    .GetDecimal(),
            0.01
        );
    }

    [Theory]
    [InlineData("2027-03-27", "Europe/Berlin", 7)]
    [InlineData("2027-10-30", "Europe/Berlin", 9)]
    [InlineData("2027-03-13", "America/New_York", 7)]
    [InlineData("2027-03-27", null, 8)]
    public void A_night_shift_feels_the_change_of_clocks(string saturday, string? zone, int hours)
    {
        var clock = new PlantClock(
            new(Date(saturday)) { TimeZone = zone, Shifts = [new(DayOfWeek.Saturday, new(22, 0), new(6, 0))] }
        );
        Assert.Equal(60 * hours, clock.TickAt(Date(saturday).AddDays(3)));
        Assert.Equal(
            (Date(saturday).AddHours(30), Date(saturday).AddDays(7).AddHours(22)),
            (clock.EndOf(60 * hours), clock.StartOf(60 * hours))
        );
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("json")]
    public void Work_in_the_hour_that_repeats_comes_back_the_same(string extension)
    {
        var problem = new Problem(["m"], [new("a", [new("m", 150), new("m", 60), new("m", 10)])])
        {
            Calendar = new(new(2027, 10, 31)) { TimeZone = "Europe/Berlin" },
        };
        var schedule = new Schedule([new("a", 0, "m", 0, 150), new("a", 1, "m", 150, 210), new("a", 2, "m", 210, 220)]);
        ScheduleFile.Write(sandbox[$"p.{extension}"], problem, schedule);
        Assert.Equal(schedule.Operations.ToArray(), ScheduleFile.Read(sandbox[$"p.{extension}"], problem).Operations);
    }

    [Fact]
    public void Shifts_by_date_repeat_their_last_week()
    {
        Problem problem = ProblemFile.Read(
            sandbox.Furniture(("calendar.csv", "Date,From,To\n2027-05-03,08:00,12:00\n2027-05-05,08:00,10:00\n"))
        );
        Assert.Equal(2 * 360, new PlantClock(problem.Calendar!).TickAt(new(2027, 5, 17)));
    }

    [Fact]
    public void The_converted_problem_gives_the_same_plan()
    {
        Command("convert", sandbox.Furniture(), "-o", sandbox["p.json"], "--time-zone", "Europe/Berlin");
        Command(
            "solve",
            sandbox["tables"],
            "--work-limit",
            "3000",
            "-o",
            sandbox["a.csv"],
            "--time-zone",
            "Europe/Berlin"
        );
        Command("solve", sandbox["p.json"], "--work-limit", "3000", "-o", sandbox["b.csv"]);
        Assert.Equal(File.ReadAllText(sandbox["a.csv"]), File.ReadAllText(sandbox["b.csv"]));
    }

    private static DateTime Date(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private static decimal Number(string? text) =>
        string.IsNullOrEmpty(text) ? 0 : decimal.Parse(text, CultureInfo.InvariantCulture);
}
