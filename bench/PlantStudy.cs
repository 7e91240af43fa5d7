using Punctual.Formats;

namespace Punctual.Bench;

/// <summary>The gain from a second thread.</summary>
internal static class PlantStudy
{
    private static readonly Solver Solver = new();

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

    private static SolverOptions For(double seconds) =>
        new() { TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 2 };
}
