using System.Globalization;
using System.Text.RegularExpressions;
using Punctual.Formats;

namespace Punctual.Bench;

/// <summary>One row of a benchmark folder's best.csv. The solver gets the problem and nothing else.</summary>
internal sealed record Instance(string Name, decimal BestKnown, Func<Problem> Read, bool IsProved)
{
    public static IEnumerable<Instance> In(string folder, string? filter) =>
        from line in File.ReadLines(Path.Combine(folder, "best.csv")).Skip(1)
        let cells = line.Split(',')
        where cells.Length > 1 && (filter is null || Regex.IsMatch(cells[0], filter))
        select new Instance(cells[0], decimal.Parse(cells[1], CultureInfo.InvariantCulture), () => Load(folder, cells[0]), cells.ElementAtOrDefault(2) == cells[1]);

    /// <summary>The cost as best.csv states it. Morton and Pentico's is divided by the weighted work, and rounded to three places.</summary>
    public decimal Score(Problem problem, decimal cost) => Name.EndsWith(".flt", StringComparison.Ordinal)
        ? Math.Round(cost / problem.Jobs.Sum(job => job.Tardiness * job.Operations.Sum(operation => operation.Duration)), 3)
        : cost;

    // Singer and Pinedo's due dates and rates.
    private static Problem WithTardiness(Problem shop, decimal factor) => new(shop.Machines, shop.Jobs.Select((job, j) => job with
    {
        Due = (long)(factor * job.Operations.Sum(operation => operation.Duration)),
        Tardiness = 5 * j < shop.Jobs.Count ? 4 : 5 * j < 4 * shop.Jobs.Count ? 2 : 1,
    }));

    private static Problem Load(string folder, string name)
    {
        if (name.Split("-f") is [['l', 'a', ..] shop, var factor])
            return WithTardiness(Load(Path.Combine(folder, "..", "jobshop"), shop), decimal.Parse(factor, CultureInfo.InvariantCulture));

        string path = Path.Combine(folder, name);
        return ProblemFile.Read(Array.Find([path + ".txt", path + ".json"], File.Exists) ?? path);
    }
}
