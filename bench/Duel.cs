using Punctual.Generating;

namespace Punctual.Bench;

/// <summary>Runs several methods in turn on generated problems, with the same limits. Seeds count from 1.</summary>
internal static class Duel
{
    private static readonly Entrant[] AutoAndCpSat =
    [
        new("auto", options => options),
        new("cpsat", options => options with { Method = "cpsat" }),
    ];

    /// <summary>
    /// Routes are random, with due dates scattered around the ends of a random schedule and then tightened by a fifth.
    /// </summary>
    public static void OnLateness(int count, GapRun run) => Table(count, run, AutoAndCpSat, seed =>
        {
            Problem shop = Generators.AvciStorer(20, 15, "RES", seed);
            return new(
                shop.Machines,
                shop.Jobs.Select(job => job with { Due = job.Due * 4 / 5, Earliness = 0, Tardiness = 0 }),
                new() { MaxLateness = 1 }
            );
        });

    /// <summary>
    /// Four families and up to three machines for an operation. Odd seeds have due dates on every operation, and even
    /// ones on jobs.
    /// </summary>
    public static void OnMixed(int count, GapRun run) =>
        Table(count, run, AutoAndCpSat, seed =>
            Generators.WithExtras(
                seed % 2 == 1 ? Generators.AvciStorer(20, 10, "RAL", seed) : Generators.BeckRefalo(20, 10, 1, seed),
                families: 4,
                alternatives: 3,
                seed
            )
        );

    /// <summary>Odd seeds have 3 families, and even ones 10.</summary>
    public static void OnSourd(int count, GapRun run) =>
        Table(
            count,
            run,
            [
                new("auto", options => options),
                new("auto, 6 times as long", options => options with { TimeLimit = 6 * options.TimeLimit, Seed = 1 }),
                new("dynasearch", options => options with { Method = "dynasearch" }),
                new("descent, many starts", options => options with { Method = "descent", MethodOptions =
                            new Dictionary<string, string> { ["starts"] = "many" } }),
            ],
            seed => Generators.Sourd(100, seed % 2 == 1 ? 3 : 10, seed)
        );

    private static void Table(int count, GapRun run, Entrant[] entrants, Func<int, Problem> generate)
    {
        Console.WriteLine(
            $"| Seed | {string.Join(" | ", entrants.Select(entrant => entrant.Name))} "
                + $"|\n|--:|{string.Concat(entrants.Select(_ => "--:|"))}"
        );
        foreach (int seed in Enumerable.Range(1, count))
        {
            string Cost(SolverOptions options)
            {
                Row row = (run with { Options = options }).Solve(
                    new($"seed {seed}", 0, () => generate(seed), IsProved: false),
                    options.Seed
                );
                return $"{row.Cost}{(row.Status == ScheduleStatus.Optimal ? ", proved" : "")}";
            }

            Console.WriteLine(
                $"| {seed} | {string.Join(" | ", entrants.Select(entrant => Cost(entrant.Change(run.Options))))} |"
            );
        }
    }

    private sealed record Entrant(string Name, Func<SolverOptions, SolverOptions> Change);
}
