using System.Diagnostics;
using Punctual.Formats;
using Punctual.Tests;

namespace Punctual.Bench;

/// <summary>A planner's morning in a metal works of 1,000 operations with every rule.</summary>
internal static class MorningStudy
{
    private const int Orders = 200;

    /// <summary>
    /// Runs the installed command, so the times include its start, and reading and writing. The plan gets 10 seconds.
    /// Ten days on it is replanned with nothing changed, and then asked for a new order's date.
    /// </summary>
    public static void Run(string program, int count)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-");
        string In(string name) => Path.Combine(folder.FullName, name);
        string now = MetalWorks.Text(MetalWorks.Start.AddDays(10));
        Console.WriteLine(
            "| Seed | Plan | Unchanged replan | Moved | Promise, s | In the gaps | Earliest | Moved for it |"
                + "\n|--:|--:|--:|--:|--:|---|---|--:|"
        );
        foreach (int seed in Enumerable.Range(1, count))
        {
            string tables = new MetalWorks(Orders, seed).Write(In("tables"));
            Problem problem = ProblemFile.Read(tables);
            Call(program, "solve", tables, "-o", In("plan.json"));
            Call(
                program,
                "solve",
                tables,
                "--from",
                In("plan.json"),
                "--now",
                now,
                "--time-limit",
                "2",
                "-o",
                In("new.json")
            );
            Schedule first = ScheduleFile.Read(In("plan.json"), problem);
            Schedule second = ScheduleFile.Read(In("new.json"), problem);
            int moved = first.Operations.Zip(second.Operations).Count(pair => !Replan.IsSame(pair.First, pair.Second));

            var clock = Stopwatch.StartNew();
            string[] answer = Call(
                program,
                "promise",
                tables,
                In("new.json"),
                "--product",
                "Valve",
                "--quantity",
                "12"
            );
            double seconds = clock.Elapsed.TotalSeconds;
            string? Date(string label) =>
                Array.Find(answer, line => line.StartsWith(label, StringComparison.Ordinal))?.Split(": ")[1];
            string moves = answer[1].Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["It", _, var number, ..]
                ? number
                : "0";
            Console.WriteLine(
                $"| {seed} | {first.Cost:0} | {second.Cost:0} | {moved} | {seconds:0.00} | "
                    + $"{Date("In the plan's gaps") ?? Date("Earliest")} | {Date("Earliest")} | {moves} |"
            );
        }

        folder.Delete(recursive: true);
    }

    private static string[] Call(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> notes = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Split('\n') : throw new InvalidOperationException(output + notes.Result);
    }
}
