namespace Punctual.Shops;

/// <summary>One way to run an operation.</summary>
/// <param name="Machine"><see cref="Shop.None"/> if it holds none.</param>
/// <param name="Duration">Its length.</param>
/// <param name="Cost">What it costs more than the operation's cheapest mode.</param>
/// <param name="Family">In the machine's <see cref="SetupTable"/>.</param>
internal readonly record struct Mode(int Machine, long Duration, long Cost, int Family);

/// <summary>
/// What a shop has beyond a job shop with convex costs. Beside these, the shop's own arrays hold what is true of an
/// admitted operation in every mode: its least duration, its machine if it has only one, and a convex floor of its cost.
/// </summary>
/// <param name="Modes">By operation.</param>
/// <param name="Curves">By operation: its cost where that is not convex or some ends are forbidden.</param>
/// <param name="Setups">By machine.</param>
/// <param name="Downtime">By machine: in order, and apart.</param>
/// <param name="Rejection">By job: what leaving it out costs, or <see cref="Required"/>. Whatever a required job waits for is required.</param>
/// <param name="Before">By job: those that it waits for, which have lower numbers.</param>
internal sealed record Extras(
    Mode[][] Modes,
    Curve?[] Curves,
    SetupTable[] Setups,
    Period[][] Downtime,
    long[] Rejection,
    int[][] Before
)
{
    public const int Rejected = -1;
    public const long Required = long.MaxValue;

    /// <summary>By job: those that wait for it.</summary>
    public int[][] After { get; } = Reverse(Before);

    public bool HasAlternatives => Array.Exists(Modes, modes => modes.Length > 1);

    public bool HasSetups => Array.Exists(Setups, table => !table.IsFree);

    public bool HasDowntime => Array.Exists(Downtime, stops => stops.Length > 0);

    public bool HasCurves => Array.Exists(Curves, curve => curve is not null);

    public bool HasRejection => Array.Exists(Rejection, price => price != Required);

    public bool HasPrecedence => Array.Exists(Before, jobs => jobs.Length > 0);

    /// <summary>The features in use, in words. Empty if there are none.</summary>
    public string Names =>
        string.Join(
            ", ",
            new[]
            {
                HasAlternatives ? "alternative machines" : null,
                HasSetups ? "setups" : null,
                HasDowntime ? "downtime" : null,
                HasCurves ? "costs that are not convex" : null,
                HasRejection ? "jobs that may be rejected" : null,
                HasPrecedence ? "precedence between jobs" : null,
            }.OfType<string>()
        );

    /// <summary>The shop's extras, or ones that add nothing to it.</summary>
    public static Extras Of(Shop shop) =>
        shop.Extras
        ?? new(
            [.. Enumerable.Range(0, shop.Count).Select(v => (Mode[])[new(shop.Machine[v], shop.Duration[v], 0, 0)])],
            new Curve?[shop.Count],
            [.. shop.OnMachine.Select(_ => SetupTable.Free)],
            [.. shop.OnMachine.Select(_ => Array.Empty<Period>())],
            [.. Enumerable.Repeat(Required, shop.JobCount)],
            [.. Enumerable.Repeat(Array.Empty<int>(), shop.JobCount)]
        );

    /// <summary>Each machine's operations in order.</summary>
    public int[][] Lines(long[] ends, int[] modes)
    {
        var byMachine = Enumerable
            .Range(0, ends.Length)
            .ToLookup(v => modes[v] == Rejected ? Shop.None : Modes[v][modes[v]].Machine);
        int[][] lines = [.. Setups.Select((_, machine) => byMachine[machine].ToArray())];
        foreach (int[] line in lines)
            Array.Sort(Array.ConvertAll(line, v => ends[v]), line);
        return lines;
    }

    /// <summary>The exact cost of times that keep every rule.</summary>
    public long Price(Shop shop, long[] ends, int[] modes)
    {
        long cost = 0;
        for (int v = 0; v < ends.Length; v++)
        {
            cost +=
                modes[v] != Rejected ? Modes[v][modes[v]].Cost + (Curves[v]?.At(ends[v]) ?? shop.Cost[v].At(ends[v]))
                : shop.JobPrevious[v] == Shop.None ? Rejection[shop.Job[v]]
                : 0;
        }

        foreach (Peak peak in shop.Peaks)
            cost += peak.Weight * peak.Level(ends, modes);
        foreach (
            (SetupTable table, int[] line) in Array.Exists(Setups, table => table.HasCosts)
                ? Setups.Zip(Lines(ends, modes))
                : []
        )
        {
            int family = table.Initial;
            foreach (int v in line)
                cost += table[family, family = Modes[v][modes[v]].Family].Cost;
        }

        return cost;
    }

    private static int[][] Reverse(int[][] before)
    {
        var after = before
            .SelectMany((jobs, j) => jobs.Select(first => (First: first, Then: j)))
            .ToLookup(pair => pair.First, pair => pair.Then);
        return [.. before.Select((_, j) => after[j].ToArray())];
    }
}
