using System.Diagnostics;
using ClosedXML.Excel;
using Punctual.Formats;
using Punctual.Generating;

namespace Punctual.Bench;

/// <summary>Measures the command as users run it: each time in a new process, with its reading and writing.</summary>
internal sealed class CommandStudy(string program) : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-");

    private string Output => Path.Combine(folder.FullName, "plan.json");

    public void StartUp()
    {
        string path = Write(Generators.BeckRefalo(4, 3, 1, 1));
        double[] times =
        [
            .. Enumerable.Range(0, 21).Select(_ => Run("solve", path, "--output", Output).Seconds).Order(),
        ];
        Console.WriteLine($"12 operations, solved and written: median {times[10]:0.00} s, longest {times[^1]:0.00} s");
    }

    public void Workbooks()
    {
        foreach (int rows in (int[])[10_000, 100_000])
        {
            string path = Workbook(rows);
            Measure median = Enumerable
                .Range(0, 3)
                .Select(_ => Run("convert", path, "--output", Output))
                .OrderBy(run => run.Seconds)
                .ElementAt(1);
            Console.WriteLine(
                $"A workbook of {rows:N0} rows, converted: {median.Seconds:0.00} s, {median.Megabytes} MB"
            );
        }
    }

    public void Scale()
    {
        foreach (bool onOperations in (bool[])[false, true])
        {
            string path = Write(Generators.Plant(10_000, 100, 0.9, onOperations, 0));
            foreach (int seconds in (int[])[3, 60])
            {
                Measure run = Run("solve", path, "--time-limit", $"{seconds}", "--threads", "2", "--output", Output);
                string[] progress =
                [
                    .. run
                        .Said.Where(line => line.Contains("best cost", StringComparison.Ordinal))
                        .Select(line => line.Split(',')[0].Trim()),
                ];
                Console.WriteLine(
                    $"100,000 operations, due on {(onOperations ? "operations" : "orders")}: {run.Seconds:0.00} "
                        + $"s, {run.Megabytes} MB, "
                        + $"{run.Said.First(line => line.StartsWith("Cost", StringComparison.Ordinal))}"
                );
                Console.WriteLine(
                    $"  {string.Join("; ", progress.Where((_, i) => (progress.Length - 1 - i) % 8 == 0))}"
                );
            }
        }
    }

    /// <summary>A dash is a method that does not fit the problem.</summary>
    public void Limits(string? only, double seconds)
    {
        Problem Makespan(Problem shop) =>
            new(shop.Machines, shop.Jobs.Select(job => new Job(job.Id, job.Operations)), new() { Makespan = 1 });
        (string Name, string Path)[] problems =
        [
            ("Earliness, 300", Write(Generators.AvciStorer(30, 10, "RAL", 1))),
            ("Earliness, 1,000", Write(Generators.Plant(100, 20, 0.9, true, 1))),
            ("Earliness, 30,000", Write(Generators.Plant(3000, 50, 0.9, false, 1))),
            ("Makespan, 1,000", Write(Makespan(Generators.BeckRefalo(50, 20, 1, 1)))),
            ("Makespan, 30,000", Write(Makespan(Generators.BeckRefalo(200, 150, 1, 1)))),
            ("Setups, 1,000", Write(Generators.WithExtras(Generators.Plant(100, 20, 0.8, false, 1), 4, 3, 1))),
            ("One machine, 1,500", Write(Generators.Sourd(1500, 5, 1))),
        ];
        Console.WriteLine(
            $"| Seconds taken of {seconds} | {string.Join(" | ", problems.Select(problem => problem.Name))} "
                + $"|\n|---|{string.Concat(problems.Select(_ => "--:|"))}"
        );
        foreach (
            string method in Run("methods")
                .Said.Select(line => line.Split(' ')[0])
                .Where(name => name.Length > 0 && (only?.Split(',').Contains(name) ?? true))
        )
        {
            IEnumerable<Measure> runs = problems.Select(problem =>
                Run(
                    "solve",
                    problem.Path,
                    "--method",
                    method,
                    "--time-limit",
                    $"{seconds}",
                    "--threads",
                    "2",
                    "--output",
                    Output
                )
            );
            Console.WriteLine(
                $"| `{method}` | "
                    + $"{string.Join(" | ", runs.Select(run => run.Status == 2 ? "–" : $"{run.Seconds:0.00}"))} |"
            );
        }
    }

    /// <summary>Whether it says that its schedule is the best, or that there is none.</summary>
    public bool Proves(Problem problem, SolverOptions options)
    {
        string limit = $"{options.TimeLimit?.TotalSeconds}";
        File.Delete(Output);
        Measure run = Run(
            "solve",
            Write(problem),
            "--time-limit",
            limit,
            "--threads",
            $"{options.Threads}",
            "--output",
            Output
        );
        return File.Exists(Output)
            && ScheduleFile.Read(Output, problem).Status is ScheduleStatus.Optimal or ScheduleStatus.Infeasible;
    }

    public void Dispose() => folder.Delete(recursive: true);

    private string Write(Problem problem)
    {
        string path = Path.Combine(folder.FullName, $"{Path.GetRandomFileName()}.json");
        ProblemFile.Write(path, problem);
        return path;
    }

    private string Workbook(int rows)
    {
        var start = new DateTime(2027, 1, 4);
        string path = Path.Combine(folder.FullName, $"{rows}.xlsx");
        using var book = new XLWorkbook();
        book.AddWorksheet("Operations")
            .FirstCell()
            .InsertData(
                (IEnumerable<object[]>)
                    [
                        ["Order", "Step", "Machine", "Duration (min)", "Release", "Due", "Earliness", "Tardiness"],
                        .. from row in Enumerable.Range(0, rows)
                        let order = row / 10
                        select (object[])
                            [
                                $"O{order}",
                                10 * (1 + (row % 10)),
                                $"M{row * 7 % 53}",
                                5 + (row * 31 % 90),
                                start.AddDays(order / 100),
                                start.AddDays(3 + (order / 100)),
                                1 + (order % 3),
                                5 + (order % 20),
                            ],
                    ]
            );
        book.SaveAs(path);
        return path;
    }

    private Measure Run(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(50))
            peak = Math.Max(peak, PeakMemory(process));
        return new(
            process.ExitCode,
            clock.Elapsed.TotalSeconds,
            peak >> 20,
            (error.Result + output.Result).Split('\n')
        );
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    private sealed record Measure(int Status, double Seconds, long Megabytes, string[] Said);
}
