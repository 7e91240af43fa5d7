using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Punctual.Formats;
using Punctual.Tests;

namespace Punctual.Bench;

/// <summary>Compares the checker with an outside script, on valid and damaged schedules of random shops.</summary>
internal sealed class CheckerStudy : IDisposable
{
    private const int DamagedCopies = 30;

    private const ShopFields ScriptFields = ShopFields.All & ~ShopFields.SetupsAvoidDowntime;

    // One process runs the script on each pair of files, as its own command line would, and prints status and cost.
    private const string Driver = """
        import contextlib, io, sys
        script = sys.argv[1]
        code = compile(open(script, encoding="utf-8").read(), script, "exec")
        for line in sys.stdin:
            sys.argv, output, status = [script, *line.rstrip("\n").split("\t")], io.StringIO(), 0
            try:
                with contextlib.redirect_stdout(output):
                    exec(code, {"__name__": "__main__"})
            except SystemExit as stop:
                status = int(bool(stop.code))
            except Exception as error:
                status, output = 1, io.StringIO(repr(error))
            print(status, output.getvalue().replace("\n", "; ").rstrip("; "), flush=True)
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-checkers-");
    private readonly Process python;
    private readonly SortedDictionary<string, int> counts = [];
    private int differences;

    private CheckerStudy(string script) =>
        python = Process.Start(
            new ProcessStartInfo("python3", ["-c", Driver, script])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;

    public static Command Command()
    {
        var script = new Argument<FileInfo>("script") { Description = "check_schedule.py" }.AcceptExistingOnly();
        var shops = new Option<int>("--shops") { DefaultValueFactory = _ => 500 };
        var also = new Option<string[]>("--also")
        {
            Description = "A problem file and a schedule file to compare on as well. May be repeated",
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command("checkers", "Compares the checker with a script on valid and damaged schedules")
        {
            script,
            shops,
            also,
        };
        command.SetAction(line =>
        {
            using var study = new CheckerStudy(line.GetRequiredValue(script).FullName);
            return study.Run(line.GetValue(shops), line.GetValue(also) ?? []);
        });
        return command;
    }

    public void Dispose()
    {
        python.StandardInput.Close();
        python.WaitForExit();
        python.Dispose();
        folder.Delete(recursive: true);
    }

    // Written here, since the product would refuse to describe some damaged schedules.
    private static string ToJson(Schedule schedule, decimal cost)
    {
        IEnumerable<Dictionary<string, object?>> rows = schedule.Operations.Select(row =>
            new Dictionary<string, object?>
            {
                ["job"] = row.Job,
                ["index"] = row.Index,
                ["machine"] = row.HasMachine ? row.Machine : null,
                ["start"] = row.Start,
                ["end"] = row.End,
                ["resources"] = row.Resources,
                ["setupStart"] = row.SetupStart,
                ["setupResources"] = row.SetupResources,
            }
                .Where(entry => entry.Value is not null)
                .ToDictionary()
        );
        return JsonSerializer.Serialize(new { cost, operations = rows });
    }

    private int Run(int shops, string[] files)
    {
        for (int seed = 0; seed < shops; seed++)
        {
            Problem problem = RandomShops.Tiny(seed, ScriptFields);
            if (ShopOracle.Best(problem) is { Operations.Count: > 0 } best)
                CompareWithCopies($"shop {seed}", problem, best, new(seed));
        }

        foreach (string[] pair in files.Chunk(2))
        {
            Problem problem = ProblemFile.Read(pair[0]);
            CompareWithCopies(pair[^1], problem, ScheduleFile.Read(pair[^1], problem), new(0));
        }

        foreach ((string kind, int count) in counts)
            Console.WriteLine($"{kind.PadRight(32)}{count}");
        Console.WriteLine($"{"differences".PadRight(32)}{differences}");
        return differences == 0 ? 0 : 1;
    }

    private void CompareWithCopies(string name, Problem problem, Schedule schedule, Random random)
    {
        string path = Path.Combine(folder.FullName, "problem.json");
        File.WriteAllText(path, ProblemFile.ToJson(problem));
        Compare(name, path, problem, schedule);
        for (int copy = 0; copy < DamagedCopies; copy++)
            Compare($"{name}, copy {copy}", path, problem, Damage.Of(problem, schedule, random));
    }

    private void Compare(string name, string problemPath, Problem problem, Schedule schedule)
    {
        CheckReport report = Checker.Check(problem, schedule);
        string path = Path.Combine(folder.FullName, "schedule.json");
        string json = ToJson(schedule, report.Cost.Total);
        File.WriteAllText(path, json);
        python.StandardInput.WriteLine($"{problemPath}\t{path}");
        string[] answer = (python.StandardOutput.ReadLine() ?? "2 the script's process ended").Split(' ', 2);

        string[] kinds = [.. report.Violations.Select(fault => fault.Kind.ToString()).Distinct()];
        string outcome = kinds switch
        {
            [] => "valid",
            [var only] => $"only fault: {only}",
            _ => "several kinds of fault",
        };
        counts[outcome] = counts.GetValueOrDefault(outcome) + 1;
        bool agree = report.IsValid
            ? answer[0] == "0"
                && decimal.Parse(answer[1], NumberStyles.Float, CultureInfo.InvariantCulture) == report.Cost.Total
            : answer[0] == "1" && !answer[1].StartsWith("the schedule claims", StringComparison.Ordinal);
        if (agree)
            return;
        differences++;
        Console.WriteLine($"{name}: {json}\n  ours: {string.Join("; ", report.Violations)}\n  script: {answer[1]}");
    }
}
