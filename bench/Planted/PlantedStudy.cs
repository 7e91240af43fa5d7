using System.CommandLine;
using System.Text.RegularExpressions;
using Punctual.Formats;
using Punctual.Generating;
using Punctual.OrTools;

namespace Punctual.Bench;

/// <summary>Solves a plain shop, plants a rule that the schedule obeys, and solves again with another seed.</summary>
internal static class PlantedStudy
{
    private static readonly Solver Solver = new(new OrToolsExtension());

    private static readonly (string Name, Func<int, Problem> Generate)[] Kinds =
    [
        ("dense", seed => Generators.AvciStorer(20, 10, "RAL", seed)),
        ("orders", seed => Generators.BeckRefalo(20, 10, 1, seed)),
        ("tardiness", seed => WithoutEarliness(Generators.BeckRefalo(15, 15, 0.85, seed))),
        ("plant-orders", seed => Generators.Plant(100, 20, 0.9, dueOnOperations: false, seed)),
        ("plant-steps", seed => Generators.Plant(100, 20, 0.9, dueOnOperations: true, seed)),
    ];

    public static Command Command()
    {
        var rules = new Option<string>("--rules")
        {
            Description = "A regular expression",
            DefaultValueFactory = _ => "",
        };
        var kinds = new Option<string>("--kinds")
        {
            Description = "A regular expression",
            DefaultValueFactory = _ => "",
        };
        var seconds = new Option<double>("--time-limit") { DefaultValueFactory = _ => 10 };
        var threads = new Option<int>("--threads") { DefaultValueFactory = _ => 2 };
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var keep = new Option<string?>("--keep") { Description = "A folder for the problems" };
        var command = new Command("planted", "Compares the cost with a planted rule to the cost without")
        {
            rules,
            kinds,
            seconds,
            threads,
            seed,
            keep,
        };
        command.SetAction(line =>
            Run(
                line.GetRequiredValue(rules),
                line.GetRequiredValue(kinds),
                new()
                {
                    TimeLimit = TimeSpan.FromSeconds(line.GetValue(seconds)),
                    Threads = line.GetValue(threads),
                    Seed = line.GetValue(seed),
                },
                line.GetValue(keep)
            )
        );
        return command;
    }

    private static void Run(string ruleFilter, string kindFilter, SolverOptions options, string? folder)
    {
        int seed = (int)options.Seed;
        (string Name, Problem Problem, Schedule Found)[] shops =
        [
            .. Kinds
                .Where(kind => Regex.IsMatch(kind.Name, kindFilter))
                .Select(kind => (kind.Name, Problem: kind.Generate(seed)))
                .Select(shop => (shop.Name, shop.Problem, Solver.Solve(shop.Problem, options).Schedule)),
        ];
        Console.WriteLine($"| Rule | {string.Join(" | ", shops.Select(shop => shop.Name))} |");
        Console.WriteLine($"|---|{string.Concat(shops.Select(_ => "--:|"))}");
        Console.WriteLine($"| cost without | {string.Join(" | ", shops.Select(shop => shop.Found.Cost))} |");
        var ratios = new List<double>();
        foreach ((string rule, var plant) in Planting.Rules.Where(rule => Regex.IsMatch(rule.Name, ruleFilter)))
        {
            Console.Write($"| {rule} |");
            foreach ((string kind, Problem plain, Schedule found) in shops)
            {
                Problem planted = plant(new(plain, found, seed));
                RequireObeyed(planted, found, rule);
                if (folder is not null)
                    ProblemFile.Write(Path.Combine(folder, $"{kind}-{rule}.json"), planted);
                SolveResult result = Solver.Solve(planted, options with { Seed = seed + 1 });
                ratios.Add((double?)(result.Cost / found.Cost) ?? double.PositiveInfinity);
                Console.Write($" {ratios[^1]:0.000} |");
            }

            Console.WriteLine();
        }

        Console.WriteLine($"\nMean {ratios.Average():0.000}, worst {ratios.Max():0.000}.");
    }

    private static void RequireObeyed(Problem planted, Schedule found, string rule)
    {
        ScheduledOperation Staffed(ScheduledOperation row) =>
            row with
            {
                Resources =
                [
                    .. planted
                        .Jobs.First(job => job.Id == row.Job)
                        .Operations[row.Index]
                        .Needs.Select(need => need.AnyOf[0]),
                ],
            };
        CheckReport report = Checker.Check(planted, new(found.Operations.Select(Staffed)));
        if (!report.IsValid || report.Cost.Total != found.Cost)
        {
            throw new InvalidOperationException(
                $"the schedule does not obey '{rule}' at its cost: {string.Concat(report.Violations.Take(1))}"
            );
        }
    }

    private static Problem WithoutEarliness(Problem problem) =>
        problem.With(problem.Machines, problem.Jobs.Select(job => job with { Earliness = 0 }));
}
