using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Punctual.Formats;

namespace Punctual.Bench;

/// <summary>One row of a benchmark folder's best.csv. The solver gets the problem and nothing else.</summary>
internal sealed record Instance(string Name, decimal BestKnown, Func<Problem> Read, bool IsProved)
{
    /// <summary>The rows with a value in the column, which is by default the second.</summary>
    public static IEnumerable<Instance> In(string folder, string? filter, string? column = null)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(folder, "best.csv")).Select(line => line.Split(','))];
        if (rows[0] is ["orders", "seed", "level", ..])
        {
            return rows.Skip(1)
                .Select(cells => Works(folder, cells))
                .Where(works => Regex.IsMatch(works.Name, filter ?? ""));
        }

        int k = column is null ? 1 : Array.IndexOf(rows[0], column);
        string? format = rows[0][k] switch
        {
            "best_all_performed" => "masclib",
            "best_rejection_no_earliness" => "masclib-rejection-no-earliness",
            _ => null,
        };
        return rows.Skip(1)
            .Where(cells =>
                cells.Length > k && cells[k].Length > 0 && (filter is null || Regex.IsMatch(cells[0], filter))
            )
            .Select(cells => new Instance(
                cells[0],
                decimal.Parse(cells[k], CultureInfo.InvariantCulture),
                () => Load(folder, cells[0], format),
                cells.ElementAtOrDefault(k + 1) is var proof && (proof == cells[k] || proof == "yes")
            ));
    }

    /// <summary>
    /// The cost as best.csv states it. Morton and Pentico's is divided by the weighted work, and rounded to three
    /// places.
    /// </summary>
    public decimal Score(Problem problem, decimal cost) =>
        Name.EndsWith(".flt", StringComparison.Ordinal)
            ? Math.Round(
                cost / problem.Jobs.Sum(job => job.Tardiness * job.Operations.Sum(operation => operation.Duration)),
                3
            )
            : cost;

    // The folder holds only costs, and the generator beside the benchmarks writes the problem.
    private static Instance Works(string folder, string[] cells)
    {
        Problem Generate()
        {
            string script = Path.Combine(folder, "..", "..", "tools", "make_works.py");
            var start = new ProcessStartInfo("python3", [script, .. cells[..3]]) { RedirectStandardOutput = true };
            using Process generator = Process.Start(start)!;
            return ProblemFile.Parse(generator.StandardOutput.ReadToEnd());
        }

        return new(
            $"{cells[2]}-{cells[0]}-{cells[1]}",
            decimal.Parse(cells[^1], CultureInfo.InvariantCulture),
            Generate,
            IsProved: false
        );
    }

    // Singer and Pinedo's due dates and rates.
    private static Problem WithTardiness(Problem shop, decimal factor) =>
        new(
            shop.Machines,
            shop.Jobs.Select(
                (job, j) =>
                    job with
                    {
                        Due = (long)(factor * job.Operations.Sum(operation => operation.Duration)),
                        Tardiness =
                            5 * j < shop.Jobs.Count ? 4
                            : 5 * j < 4 * shop.Jobs.Count ? 2
                            : 1,
                    }
            )
        );

    private static Problem Load(string folder, string name, string? format = null)
    {
        if (name.Split("-f") is [['l', 'a', ..] shop, var factor])
        {
            return WithTardiness(
                Load(Path.Combine(folder, "..", "jobshop"), shop),
                decimal.Parse(factor, CultureInfo.InvariantCulture)
            );
        }

        // Such as wt100-7 and sch10-1-h0.2: a file, and an instance in it.
        if (name.Split('-', 2) is [var file, var instance] && File.Exists(Path.Combine(folder, file + ".txt")))
            return ProblemFile.Read(Path.Combine(folder, file + ".txt"), new() { Instance = instance });

        string path = Path.Combine(folder, name);
        return ProblemFile.Read(
            Array.Find([path + ".txt", path + ".json", path + ".fjs"], File.Exists) ?? path,
            new() { Format = format }
        );
    }
}
