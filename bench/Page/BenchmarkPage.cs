using System.Text;
using System.Text.RegularExpressions;

namespace Punctual.Bench;

/// <summary>
/// Runs auto and then cpsat on each instance of some families. It writes each family's table and plot to bench/results,
/// the schedules below the best known costs to bench/records, and the summary of all families into docs/benchmarks.md.
/// </summary>
internal sealed class BenchmarkPage(string benchmarks, string repository, string? script)
{
    private const string Begin = "<!-- bench page writes from here -->\n";
    private const string End = "<!-- to here -->";
    private const string Heading =
        "| Instances | Count | `auto`: mean gap | Below, at, above | Proved "
        + "| `cpsat`: mean gap | No schedule | Proved | `auto` wins, ties, losses |\n"
        + "|---|--:|--:|--:|--:|--:|--:|--:|--:|";

    public void Run(IEnumerable<Family> families)
    {
        foreach (Family family in families)
        {
            var run = new GapRun(new() { TimeLimit = TimeSpan.FromSeconds(family.Seconds), Threads = 2 })
            {
                StopsAtOptimum = true,
                Script = script,
                Records = family.HasBaseline ? null : Path.Combine(repository, "bench", "records", family.Name),
            };
            Match[] matches =
            [
                .. Instance
                    .In(Path.Combine(benchmarks, family.Folder), family.Filter, family.Column)
                    .Select(instance => Play(run, instance)),
            ];
            File.WriteAllText(Result(family, "md"), Table(family, matches));
            CostPlot.Write(
                Result(family, "svg"),
                family,
                [
                    ("auto", [.. matches.Select(match => match.Ours)]),
                    ("cpsat", [.. matches.Select(match => match.Theirs)]),
                ]
            );
            Summarise();
        }
    }

    private static Match Play(GapRun run, Instance instance)
    {
        var match = new Match(
            instance,
            run.Solve(instance, 0),
            (run with { Options = run.Options with { Method = "cpsat" } }).Solve(instance, 0)
        );
        Console.WriteLine(Line(match));
        return match;
    }

    private static string Percent(decimal? gap) => gap is null ? "" : $"{gap:+#,0.00;−#,0.00;0.00}%";

    private static string Line(Match match)
    {
        static string Cells(Row row) =>
            $"{row.Cost?.ToString(null, null) ?? "none"}{(row.Status == ScheduleStatus.Optimal ? "*" : "")} | "
            + $"{Percent(row.Gap)} | {row.Bound} | {row.Seconds:0.0}";
        return $"| {match.Instance.Name} | {match.Instance.BestKnown} "
            + $"| {Cells(match.Ours)} | {Cells(match.Theirs)} | {(match.Lead < 0 ? "**loss**" : "")} |";
    }

    private static string Table(Family family, Match[] matches)
    {
        Row[] ours = [.. matches.Select(match => match.Ours)];
        Row[] theirs = [.. matches.Select(match => match.Theirs)];
        static int Proved(Row[] rows) => rows.Count(row => row.Status == ScheduleStatus.Optimal);
        static string Signs(IEnumerable<int> signs) =>
            string.Join(", ", ((int[])[1, 0, -1]).Select(sign => signs.Count(other => other == sign)));
        string[] summary =
        [
            $"[{family.Title}]({family.Name}.md)",
            $"{matches.Length}",
            Percent(ours.Average(row => row.Gap)),
            Signs(ours.Select(row => Math.Sign(row.BestKnown - row.Cost ?? -1))),
            $"{Proved(ours)}",
            Percent(theirs.Average(row => row.Gap)),
            $"{theirs.Count(row => row.Cost is null)}",
            $"{Proved(theirs)}",
            Signs(matches.Select(match => match.Lead)),
        ];
        string reference = family.HasBaseline ? "Baseline" : "Best known";
        decimal? costs = ours.Sum(row => row.Cost);
        decimal references = ours.Sum(row => row.BestKnown);
        return $"""
            # {family.Title}

            {Heading}
            | {string.Join(" | ", summary)} |

            ![Cost against time]({family.Name}.svg)

            {family.Seconds} s on two threads of {Host.Description}.
            [Benchmarks](../../docs/benchmarks.md) gives the method. A star marks a proved optimum.
            The costs of `auto` sum to {costs:#,0.###}, and the {reference.ToLowerInvariant()} to {references:#,0.###}.

            | Instance | {reference} | `auto` | Gap | Bound | Seconds | `cpsat` | Gap | Bound | Seconds | |
            |---|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|
            {string.Join('\n', matches.Select(Line))}

            """;
    }

    private string Result(Family family, string extension) =>
        Path.Combine(
            Directory.CreateDirectory(Path.Combine(repository, "bench", "results")).FullName,
            $"{family.Name}.{extension}"
        );

    private string HostOf(Family family) =>
        Regex.Match(File.ReadAllText(Result(family, "md")), "two threads of (.*?vectors)").Groups[1].Value;

    private string SummaryOf(Family family) =>
        File.ReadLines(Result(family, "md"))
            .First(line => line.StartsWith("| [", StringComparison.Ordinal))
            .Replace("](", "](../bench/results/", StringComparison.Ordinal);

    // Each kind of machine gets a table of its own.
    private void Summarise()
    {
        Family[] done = Array.FindAll(Family.All, family => File.Exists(Result(family, "svg")));
        var text = new StringBuilder();
        foreach (IGrouping<string, Family> machine in done.GroupBy(HostOf))
            text.AppendJoin('\n', [$"On {machine.Key}:\n", Heading, .. machine.Select(SummaryOf), "\n"]);
        text.AppendJoin("", done.Select(family => $"![{family.Title}](../bench/results/{family.Name}.svg)\n"));

        string path = Path.Combine(repository, "docs", "benchmarks.md");
        string page = File.ReadAllText(path);
        File.WriteAllText(
            path,
            page[..(page.IndexOf(Begin, StringComparison.Ordinal) + Begin.Length)]
                + text
                + page[page.IndexOf(End, StringComparison.Ordinal)..]
        );
    }

    private sealed record Match(Instance Instance, Row Ours, Row Theirs)
    {
        /// <summary>1 if auto is cheaper, and -1 if cpsat is.</summary>
        public int Lead => Math.Sign((Theirs.Cost ?? decimal.MaxValue).CompareTo(Ours.Cost ?? decimal.MaxValue));
    }
}
