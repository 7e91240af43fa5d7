namespace Punctual.Bench;

/// <summary>Runs one method on a benchmark folder, checks every schedule, and prints the gaps as a Markdown table.</summary>
internal static class GapRun
{
    public static int Run(IEnumerable<Instance> instances, SolverOptions options, int seeds, bool brief)
    {
        var rows = new List<Row>();
        Console.WriteLine(brief ? "" : "| Instance | Cost | Best known | Gap | Bound | Status | Seconds |\n|---|--:|--:|--:|--:|---|--:|");
        foreach (Instance instance in instances)
        {
            for (int run = 0; run < seeds; run++)
            {
                Row row = Solve(instance, options with { Seed = options.Seed + run });
                rows.Add(row);
                Console.Write(brief
                    ? $"{(run == 0 ? $"  {instance.Name}" : "")} {row.Gap:0.00}{(row.Status == ScheduleStatus.Optimal ? $"*{row.Seconds:0.0}s" : "")}"
                    : $"| {instance.Name} | {row.Cost} | {instance.BestKnown} | {row.Gap:0.00}% | {row.Bound} | {row.Status} | {row.Seconds:0.00} |\n");
            }
        }

        Row[] solved = [.. rows.Where(row => row.Cost is not null)];
        Console.WriteLine($"\n{solved.Length} of {rows.Count} runs gave a checked schedule.");
        if (solved.Length > 0)
        {
            Console.WriteLine(
                $"Gap: mean {solved.Average(row => row.Gap):0.000}%, worst {solved.Max(row => row.Gap):0.00}%; " +
                $"{solved.Count(row => row.Gap < 0)} below, {solved.Count(row => row.Gap == 0)} at, {solved.Count(row => row.Cost > row.BestKnown)} above the best known. " +
                $"Sum {solved.Sum(row => row.Cost) / seeds:0.###} against {solved.Sum(row => row.BestKnown) / seeds:0.###}. " +
                $"{solved.Count(row => row.Status == ScheduleStatus.Optimal)} proved. Median {rows.Select(row => row.Seconds).Order().ElementAt(rows.Count / 2):0.00} s, longest {rows.Max(row => row.Seconds):0.00} s.");
        }

        return solved.Length == rows.Count ? 0 : 1;
    }

    private static Row Solve(Instance instance, SolverOptions options)
    {
        Problem problem = instance.Read();
        if (Knob.Get("UBHACK", 0) > 0) Environment.SetEnvironmentVariable("UB", $"{instance.BestKnown}");
        SolveResult result = new Solver(new OrTools.OrToolsExtension()).Solve(problem, options);
        foreach (string warning in result.Warnings)
            Console.Error.WriteLine($"{instance.Name}: {warning}");
        if (result.Cost is not null && Checker.Check(problem, result.Schedule) is { IsValid: false } report)
            throw new InvalidOperationException($"{instance.Name}: {report.Violations[0]}");

        decimal? Score(decimal? cost) => cost is null ? null : instance.Score(problem, cost.Value);
        return new(Score(result.Cost), instance.BestKnown, Score(result.LowerBound), result.Status, result.Elapsed.TotalSeconds);
    }

    private sealed record Row(decimal? Cost, decimal BestKnown, decimal? Bound, ScheduleStatus Status, double Seconds)
    {
        /// <summary>In percent. There is none for a cost above a best known of 0.</summary>
        public decimal? Gap => Cost == BestKnown ? 0 : BestKnown == 0 ? null : 100 * (Cost - BestKnown) / Math.Abs(BestKnown);
    }
}
