using System.Diagnostics;
using System.Text.RegularExpressions;
using Punctual.Formats;
using Punctual.OrTools;

namespace Punctual.Bench;

/// <summary>One checked run. Costs are as the folder's best.csv states them.</summary>
internal sealed record Row(decimal? Cost, decimal BestKnown, decimal? Bound, ScheduleStatus Status, double Seconds)
{
    public Schedule? Schedule { get; init; }

    /// <summary>Each cost, and when it was reached.</summary>
    public (double Seconds, decimal Cost)[] Steps { get; init; } = [];

    /// <summary>In percent. There is none for a cost above a best known of 0.</summary>
    public decimal? Gap =>
        Cost == BestKnown ? 0
        : BestKnown == 0 ? null
        : 100 * (Cost - BestKnown) / Math.Abs(BestKnown);
}

/// <summary>
/// Runs one method on a benchmark folder, checks every schedule, and prints the gaps as a Markdown table.
/// </summary>
internal sealed record GapRun(SolverOptions Options)
{
    private static readonly Solver Solver = new(new OrToolsExtension());

    public int Runs { get; init; } = 1;

    public bool IsBrief { get; init; }

    /// <summary>
    /// Cancels a run from outside once it reaches a cost that best.csv has proved optimal. That saves time and changes
    /// no cost.
    /// </summary>
    public bool StopsAtOptimum { get; init; }

    /// <summary>
    /// An independent checker, which is run as <c>python3 SCRIPT PROBLEM.json SCHEDULE.json</c> on each schedule.
    /// </summary>
    public string? Script { get; init; }

    /// <summary>
    /// A folder for the cheapest schedule so far of each instance, where that is below the best known cost.
    /// </summary>
    public string? Records { get; init; }

    public int Run(IEnumerable<Instance> instances)
    {
        var rows = new List<Row>();
        Console.WriteLine(
            IsBrief
                ? ""
                : "| Instance | Cost | Best known | Gap | Bound | Status | Seconds |\n|---|--:|--:|--:|--:|---|--:|"
        );
        foreach (
            (Instance instance, int run) in instances.SelectMany(instance =>
                Enumerable.Range(0, Runs).Select(run => (instance, run))
            )
        )
        {
            Row row = Solve(instance, Options.Seed + run);
            rows.Add(row);
            Console.Write(
                IsBrief
                    ? $"{(run == 0 ? $"  {instance.Name}" : "")} "
                        + $"{row.Gap:0.00}{(row.Status == ScheduleStatus.Optimal ? $"*{row.Seconds:0.0}s" : "")}"
                    : $"| {instance.Name} | {row.Cost} | {instance.BestKnown} | "
                        + $"{row.Gap:0.00}{(row.Gap is null ? "" : "%")} | {row.Bound} | "
                        + $"{row.Status.ToString().ToLowerInvariant()} | {row.Seconds:0.00} |\n"
            );
        }

        Row[] solved = [.. rows.Where(row => row.Cost is not null)];
        Console.WriteLine($"\n{solved.Length} of {rows.Count} runs gave a checked schedule.");
        if (solved.Length > 0)
            Console.WriteLine(Summary(solved));
        return solved.Length == rows.Count ? 0 : 1;
    }

    public Row Solve(Instance instance, long seed)
    {
        Problem problem = instance.Read();
        decimal? Score(decimal? cost) => cost is null ? null : instance.Score(problem, cost.Value);
        using var stop = new Stopper(cost => StopsAtOptimum && instance.IsProved && Score(cost) <= instance.BestKnown);
        try
        {
            SolveResult result = Solver.Solve(problem, Options with { Seed = seed }, stop, stop.Token);
            foreach (string warning in result.Warnings)
                Console.Error.WriteLine($"{instance.Name}: {warning}");
            if (result.Cost is not null && Checker.Check(problem, result.Schedule) is { IsValid: false } report)
                throw new InvalidOperationException($"{instance.Name}: {report.Violations[0]}");
            if (result.Cost is not null && Script is not null)
                CheckOutside(instance.Name, problem, result.Schedule);
            if (Records is not null && Score(result.Cost) < instance.BestKnown)
            {
                Keep(
                    Path.Combine(Records, $"{Regex.Replace(instance.Name, @"\.(csv|txt|flt|json|instance)$", "")}.csv"),
                    problem,
                    result.Schedule
                );
            }

            return new(
                Score(result.Cost),
                instance.BestKnown,
                Score(result.LowerBound),
                result.Status,
                result.Elapsed.TotalSeconds
            )
            {
                Schedule = result.Schedule,
                Steps =
                [
                    .. result
                        .History.Where(step => step.Cost is not null)
                        .Select(step => (step.Elapsed.TotalSeconds, Score(step.Cost)!.Value)),
                ],
            };
        }
        catch (InvalidOptionsException refusal)
        {
            Console.Error.WriteLine($"{instance.Name}: {refusal.Message}");
            return new(null, instance.BestKnown, null, ScheduleStatus.Unknown, 0);
        }
    }

    // An instance's name may include a folder.
    private static void Keep(string path, Problem problem, Schedule schedule)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (!File.Exists(path) || schedule.Cost < Checker.Check(problem, ScheduleFile.Read(path, problem)).Cost.Total)
            ScheduleFile.Write(path, problem, schedule);
    }

    private void CheckOutside(string name, Problem problem, Schedule schedule)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-");
        string input = Path.Combine(folder.FullName, "problem.json");
        string output = Path.Combine(folder.FullName, "schedule.json");
        ProblemFile.Write(input, problem);
        ScheduleFile.Write(output, problem, schedule);
        using Process checker = Process.Start(
            new ProcessStartInfo("python3", [Script!, input, output]) { RedirectStandardOutput = true }
        )!;
        string verdict = checker.StandardOutput.ReadToEnd();
        checker.WaitForExit();
        folder.Delete(recursive: true);
        if (checker.ExitCode != 0)
            throw new InvalidOperationException($"{name} fails {Script}: {verdict}");
    }

    private string Summary(Row[] rows) =>
        $"Gap: mean {rows.Average(row => row.Gap):0.000}%, worst {rows.Max(row => row.Gap):0.00}%; "
        + $"{rows.Count(row => row.Cost < row.BestKnown)} below, {rows.Count(row => row.Cost == row.BestKnown)} "
        + $"at, {rows.Count(row => row.Cost > row.BestKnown)} above the best known. "
        + $"Sum {rows.Sum(row => row.Cost) / Runs:0.###} against {rows.Sum(row => row.BestKnown) / Runs:0.###}. "
        + $"{rows.Count(row => row.Status == ScheduleStatus.Optimal)} proved. "
        + $"Median {rows.Select(row => row.Seconds).Order().ElementAt(rows.Length / 2):0.00} s, longest "
        + $"{rows.Max(row => row.Seconds):0.00} s.";

    private sealed class Stopper(Predicate<decimal?> isEnough) : CancellationTokenSource, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (isEnough(value.Cost))
                Cancel();
        }
    }
}
