using Punctual.Formats;
using Punctual.Generating;

namespace Punctual.Bench;

/// <summary>Replanning, and the gain from a second thread.</summary>
internal static class PlantStudy
{
    private static readonly Solver Solver = new();

    /// <summary>
    /// A plant is planned for 10 seconds. A third of the way in, an order arrives that is due as soon as it could be
    /// done, at five times the highest rate. Each cost is the median of three seeds.
    /// </summary>
    public static void OnReplanning(int count)
    {
        Console.WriteLine(
            "| Seed | Due dates on | Fresh, 1 s | Replanned, 1 s | Fresh, 10 s | Difference "
                + "|\n|--:|---|--:|--:|--:|--:|"
        );
        foreach (int seed in Enumerable.Range(1, count))
        {
            Problem plant = Generators.Plant(100, 20, 0.9, dueOnOperations: seed % 2 == 0, seed);
            Schedule earlier = Solver.Solve(plant, For(10)).Schedule;
            long now = plant.Jobs[^1].Release / 3;
            Operation[] route =
            [
                .. plant.Jobs[0].Operations.Select(step => new Operation(step.Machine, step.Duration)),
            ];
            var rushed = new Problem(
                plant.Machines,
                [
                    .. plant.Jobs,
                    new("rush", route)
                    {
                        Release = now,
                        Due = now + route.Sum(step => step.Duration),
                        Tardiness = 100,
                    },
                ]
            );
            var replan = new Replan(rushed, earlier, new() { Now = now });
            decimal? warm = Median(1, options => replan.Solve(Solver, options));
            decimal? fresh = Median(10, options => Solver.Solve(replan.Problem, options));
            Console.WriteLine(
                $"| {seed} | {(seed % 2 == 0 ? "operations" : "orders")} | "
                    + $"{Median(1, options => Solver.Solve(replan.Problem, options))} | {warm} | {fresh} | "
                    + $"{(warm / fresh) - 1:+0.0%;−0.0%} |"
            );
        }
    }

    public static void OnThreads(string path, int runs, double seconds)
    {
        Problem problem = ProblemFile.Read(path);
        Solver.Solve(problem, For(1));
        foreach ((int threads, double share) in ((int, double)[])[(1, 1), (2, 0.6)])
        {
            decimal?[] costs =
            [
                .. Enumerable
                    .Range(0, runs)
                    .Select(seed =>
                        Solver.Solve(problem, For(share * seconds) with { Threads = threads, Seed = seed }).Cost
                    ),
            ];
            Console.WriteLine(
                $"{threads} thread(s), {share * seconds} s: mean {costs.Average():0} of {string.Join(", ", costs)}"
            );
        }
    }

    private static decimal? Median(double seconds, Func<SolverOptions, SolveResult> solve) =>
        Enumerable.Range(0, 3).Select(seed => solve(For(seconds) with { Seed = seed }).Cost).Order().ElementAt(1);

    private static SolverOptions For(double seconds) =>
        new() { TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 2 };
}
