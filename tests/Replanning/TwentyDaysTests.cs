using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>The metal works, replanned each morning from its table of progress.</summary>
public sealed class TwentyDaysTests : IDisposable
{
    private const int Day = 24 * 60;

    private static readonly string[] Formats = ["json", "csv", "xlsx", "html"];
    private static readonly string[] Breakable = ["Saw", "Lathe", "Mill A", "Mill B", "Cutter", "Booth"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void No_finished_work_returns_and_the_work_adds_up(int seed)
    {
        var random = new Random(seed);
        var works = new MetalWorks(48, seed);
        var floor = new SimulatedFloor(works, random);
        string? earlier = null;
        HashSet<StepStatus> seen = [];
        for (int day = 0; day <= 20; day++)
        {
            long now = day * Day;
            string tables = works.Write(sandbox["tables"]);
            string path = sandbox[$"day-{day}.{Formats[day % Formats.Length]}"];

            // Yesterday's plan carries the older past. Every seventh day it is lost.
            string[] from = earlier is null || day % 7 == 0 ? [] : ["--from", earlier];
            File.WriteAllLines(sandbox["progress.csv"], floor.Report(from is [] ? 0 : now - Day, now));
            string[] news =
                day == 0
                    ? []
                    : ["--progress", sandbox["progress.csv"], "--now", MetalWorks.Text(SimulatedFloor.Date(now))];
            Run run = Command([
                "solve",
                tables,
                .. from,
                .. news,
                "--work-limit",
                "10000",
                "--threads",
                "1",
                "-o",
                path,
            ]);
            Assert.True(run.Status == 0, $"day {day}: {run.Out}{run.Error}");

            Problem problem = ProblemFile.Read(tables);
            Schedule plan = ScheduleFile.Read(path, problem);
            Assert.Empty(Checker.Check(problem, plan).Violations);
            AssertWorkAddsUp(problem, plan, floor, now);
            seen.UnionWith(plan.Past?.Steps.Select(step => step.Status) ?? []);

            Disturb(works, floor, random, now);
            floor.Run(problem, plan, now, now + Day);
            earlier = path;
        }

        Assert.Equal([StepStatus.Running, StepStatus.Paused, StepStatus.Done], seen.Order());
        Assert.True(floor.Steps.Values.Count(step => step.End is not null) > 150);
    }

    private static void AssertWorkAddsUp(Problem problem, Schedule plan, SimulatedFloor floor, long now)
    {
        Assert.Equal(problem.OperationCount, plan.Operations.Count);
        var times = new WorkingTimes(problem);
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        foreach (ScheduledOperation row in plan.Operations)
        {
            FloorStep? step = floor.Steps.GetValueOrDefault((row.Job, row.Index));
            if (step?.Start is not null)
                Assert.Equal(step.Machine, row.Machine);
            if (step?.End is { } end)
            {
                Assert.Equal((row.Job, step.Start, end), (row.Job, row.Start, row.End));
                continue;
            }

            Operation operation = jobs[row.Job].Operations[row.Index];
            WorkingTime hours = operation.IsPausable ? times.Of(row.Machine, row.Resources) : WorkingTime.Always;
            long start = Math.Max(now, row.Start);
            long ahead = Enumerable
                .Range((int)start, (int)(row.End - start))
                .Count(minute => hours.IsOpen(minute) && !floor.IsDown(row.Machine, minute));
            long total = (step?.Worked ?? 0) + ahead;

            // A load stays in the furnace until its last member is through.
            bool addsUp = row.Machine == "Furnace" ? total >= operation.Duration : total == operation.Duration;
            Assert.True(addsUp, $"at {now}, {row} has {total} of {operation.Duration}");
        }
    }

    // The day's news. The planner hears of it tomorrow.
    private static void Disturb(MetalWorks works, SimulatedFloor floor, Random random, long now)
    {
        DateTime today = SimulatedFloor.Date(now);
        if (random.Next(3) > 0)
        {
            DateTime stop = today.AddMinutes(random.Next(9 * 60));
            works.Downtime.Add((Breakable[random.Next(Breakable.Length)], stop, stop.AddHours(random.Next(1, 40))));
        }

        if (random.Next(3) == 0)
            works.Add(random.Next(2) == 0 ? "Gate" : "Valve", today.AddDays(1), days: 3);
        WorksOrder[] unfinished =
        [
            .. works.Orders.Where(order =>
                order.Product != "Flange" && floor.Steps.GetValueOrDefault((order.Id, 4))?.End is null
            ),
        ];
        if (random.Next(4) == 0 && unfinished.Length > 0)
            works.Orders.Remove(unfinished[random.Next(Math.Min(12, unfinished.Length))]);
    }
}
