using System.CommandLine;
using System.Diagnostics;
using Punctual.OrTools;
using Punctual.Tests;

namespace Punctual.Bench;

/// <summary>Counts the tiny random problems that are proved, optimal or infeasible, within 3 seconds.</summary>
internal static class TinyStudy
{
    private const double Seconds = 3;

    private static readonly (string Name, Func<int, Problem> Draw)[] Kinds =
    [
        ("Up to 5 operations, no floor rules", RandomExtras.Tiny),
        ("Up to 5 operations, all fields", seed => RandomShops.Tiny(seed)),
        ("Up to 8 long operations, no floor rules", RandomExtras.TinyInMinutes),
        ("Up to 8 long operations, all fields", RandomShops.TinyInMinutes),
    ];

    public static Command Command(Option<int> threads, Option<long> seed)
    {
        var count = new Option<int>("--problems") { Description = "Of each kind", DefaultValueFactory = _ => 250 };
        var program = new Option<FileInfo>("--program")
        {
            Description = "The installed punctual, to start anew for each problem",
        }.AcceptExistingOnly();
        var command = new Command(
            "tiny",
            "Counts the tiny problems with any mix of fields that are proved in 3 seconds"
        )
        {
            count,
            program,
            threads,
            seed,
        };
        command.SetAction(line =>
        {
            using CommandStudy? study = line.GetValue(program) is { } file ? new(file.FullName) : null;
            var options = new SolverOptions
            {
                TimeLimit = TimeSpan.FromSeconds(Seconds),
                Threads = line.GetValue(threads),
            };
            var solver = new Solver(new OrToolsExtension());
            return Run(Enumerable.Range((int)line.GetValue(seed), line.GetValue(count)), problem =>
                study?.Proves(problem, options)
                ?? solver.Solve(problem, options).Status is ScheduleStatus.Optimal or ScheduleStatus.Infeasible
            );
        });
        return command;
    }

    private static int Run(IEnumerable<int> seeds, Predicate<Problem> proves)
    {
        int missed = 0;
        Console.WriteLine("| Problems | Proved | Median | Longest | Seeds not proved |\n|---|--:|--:|--:|---|");
        foreach ((string name, Func<int, Problem> draw) in Kinds)
        {
            List<double> times = [];
            List<int> open = [];
            foreach (int seed in seeds)
            {
                Problem problem = draw(seed);
                var clock = Stopwatch.StartNew();
                if (!proves(problem))
                    open.Add(seed);
                times.Add(clock.Elapsed.TotalSeconds);
            }

            times.Sort();
            missed += open.Count;
            Console.WriteLine(
                $"| {name} | {times.Count - open.Count} of {times.Count} | {times[times.Count / 2]:0.00} s | "
                    + $"{times[^1]:0.00} s | {string.Join(", ", open)} |"
            );
        }

        return missed == 0 ? 0 : 1;
    }
}
