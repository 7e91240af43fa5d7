using Punctual.Formats;
using Punctual.Generating;
using Punctual.Tests;

namespace Punctual.Bench;

/// <summary>One second of replanning after a disturbance, against a fresh solve of ten.</summary>
internal static class ReplanStudy
{
    private static readonly Solver Solver = new();

    private static readonly (string Name, Func<int, Problem> Make)[] Shops =
    [
        ("Plant, due dates on orders", seed => Generators.Plant(100, 20, 0.9, dueOnOperations: false, seed)),
        ("Plant, due dates on operations", seed => Generators.Plant(100, 20, 0.9, dueOnOperations: true, seed)),
        ("Works with every rule", Works),
    ];

    private static readonly (string Name, Func<Problem, Schedule, long, Replan> Apply)[] Disturbances =
    [
        ("Rush order", Rush),
        ("Breakdown", Breakdown),
        ("Cancellations", Cancel),
        ("Overruns", Overrun),
    ];

    /// <summary>
    /// Each shop has about 1,000 operations, and is planned for 10 seconds. The disturbance comes when a third of them
    /// have started. A replan's cost is the median of three runs.
    /// </summary>
    public static void Run(IEnumerable<int> seeds)
    {
        Console.WriteLine($"| Shop | Seed | {string.Join(" | ", Disturbances.Select(one => one.Name))} |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        List<decimal> gaps = [];
        foreach ((string name, Func<int, Problem> make) in Shops)
        {
            foreach (int seed in seeds)
            {
                Problem problem = make(seed);
                Schedule plan = Solver.Solve(problem, For(10)).Schedule;
                long now = plan.Operations.Select(row => row.Start).Order().ElementAt(plan.Operations.Count / 3);
                decimal[] row = [.. Disturbances.Select(one => Gap(one.Apply(problem, plan, now)))];
                Console.WriteLine($"| {name} | {seed} | {string.Join(" | ", row.Select(Percent))} |");
                gaps.AddRange(row);
            }
        }

        Console.WriteLine($"\nMean {Percent(gaps.Average())}, worst {Percent(gaps.Max())}");
    }

    private static string Percent(decimal gap) => $"{gap:+0.0%;−0.0%;0.0%}";

    private static SolverOptions For(double seconds) =>
        new() { TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 2 };

    private static decimal Gap(Replan replan)
    {
        IEnumerable<decimal?> costs = Enumerable
            .Range(0, 3)
            .Select(seed => replan.Solve(Solver, For(1) with { Seed = seed }).Cost);
        return (costs.Order().ElementAt(1) / Solver.Solve(replan.Problem, For(10)).Cost)!.Value - 1;
    }

    private static Problem Works(int seed)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-");
        Problem problem = ProblemFile.Read(new MetalWorks(200, seed).Write(folder.FullName));
        folder.Delete(recursive: true);
        return problem;
    }

    private static bool StandsAlone(Job job) => job.Operations.All(step => step is { Uses: [], Makes: [] });

    // It is due as soon as it could be done, at five times the highest rate.
    private static Replan Rush(Problem problem, Schedule plan, long now)
    {
        Job model = problem.Jobs.First(StandsAlone);
        Operation[] route =
        [
            .. model.Operations.Select(step => step with { Due = null, Earliness = 0, Tardiness = 0 }),
        ];
        var rush = new Job("rush", route)
        {
            Release = now,
            Due = now + route.Sum(step => step.Duration),
            Tardiness = 5 * problem.Jobs.Max(job => Math.Max(job.Tardiness, job.Operations[^1].Tardiness)),
        };
        return new(problem.With(problem.Machines, [.. problem.Jobs, rush]), plan, new() { Now = now });
    }

    // The machine with most of the next hundred operations stops for as long as its next five take.
    private static Replan Breakdown(Problem problem, Schedule plan, long now)
    {
        IGrouping<string, ScheduledOperation> line = Ahead(plan, now)
            .Where(row => row.HasMachine)
            .Take(100)
            .GroupBy(row => row.Machine)
            .MaxBy(rows => rows.Count())!;
        Period stop = new(now, now + line.Take(5).Sum(row => row.End - row.Start));
        IEnumerable<Machine> machines = problem.Machines.Select(machine =>
            machine.Id == line.Key ? new(machine) { Downtime = [.. machine.Downtime, stop] } : machine
        );
        return new(problem.With(machines, problem.Jobs), plan, new() { Now = now });
    }

    // The next three orders that were to start.
    private static Replan Cancel(Problem problem, Schedule plan, long now)
    {
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        HashSet<string> gone =
        [
            .. Ahead(plan, now)
                .Where(row => row.Index == 0 && StandsAlone(jobs[row.Job]))
                .Take(3)
                .Select(row => row.Job),
        ];
        Problem today = problem.With(problem.Machines, problem.Jobs.Where(job => !gone.Contains(job.Id)));
        return new(today, plan, new() { Now = now });
    }

    // Whatever is running has all of its planned time still to go.
    private static Replan Overrun(Problem problem, Schedule plan, long now)
    {
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        StepProgress Report(ScheduledOperation row) =>
            new(row.Job, row.Index, row.End <= now ? StepStatus.Done : StepStatus.Running)
            {
                Remaining = row.End <= now ? null : jobs[row.Job].Operations[row.Index].Duration,
            };
        StepProgress[] floor = [.. plan.Operations.Where(row => row.Start < now).Select(Report)];
        return new(problem, plan, new() { Now = now, Progress = floor });
    }

    private static IEnumerable<ScheduledOperation> Ahead(Schedule plan, long now) =>
        plan.Operations.Where(row => row.Start >= now).OrderBy(row => row.Start);
}
