using Punctual.Generating;

namespace Punctual.Bench;

/// <summary>Runs auto and then cpsat on generated problems, with the same limits.</summary>
internal static class Duel
{
    /// <summary>Seeds count from 1. Routes are random, with due dates scattered around the ends of a random schedule and then tightened by a fifth.</summary>
    public static void OnLateness(int count, SolverOptions options)
    {
        Console.WriteLine("| Seed | auto | cpsat |\n|--:|--:|--:|");
        foreach (int seed in Enumerable.Range(1, count))
        {
            Problem shop = Generators.AvciStorer(20, 15, "RES", seed);
            var problem = new Problem(shop.Machines, shop.Jobs.Select(job => job with { Due = job.Due * 4 / 5, Earliness = 0, Tardiness = 0 }), new() { MaxLateness = 1 });
            string Cost(string method)
            {
                Row row = new GapRun(options with { Method = method }).Solve(new($"seed {seed}", 0, () => problem, IsProved: false), options.Seed);
                return $"{row.Cost}{(row.Status == ScheduleStatus.Optimal ? ", proved" : "")}";
            }

            Console.WriteLine($"| {seed} | {Cost("auto")} | {Cost("cpsat")} |");
        }
    }
}
