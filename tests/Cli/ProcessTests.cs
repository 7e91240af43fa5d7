using System.Diagnostics;
using Punctual.Formats;
using Punctual.Generating;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>Skipped aloud where there are no POSIX signals.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SignalTheoryAttribute : TheoryAttribute
{
    public SignalTheoryAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no kill command." : null;
}

/// <summary>The command as a process of its own.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SignalTheory]
    [InlineData("TERM", "s.json")]
    [InlineData("KILL", "s.html")]
    public async Task A_stopped_run_leaves_a_schedule_that_a_new_run_starts_from(string signal, string name)
    {
        Problem problem = Generators.AvciStorer(30, 10, "RAL", 1);
        ProblemFile.Write(sandbox["p.json"], problem);
        using Process run = Start(
            [],
            "solve",
            sandbox["p.json"],
            "--time-limit",
            "600",
            "--threads",
            "1",
            "--output",
            sandbox[name]
        );
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(120));
            while (
                signal == "KILL"
                    ? !File.Exists(sandbox[name])
                    : !(await run.StandardError.ReadLineAsync(patience.Token))!.Contains(
                        "best cost",
                        StringComparison.Ordinal
                    )
            )
            {
                await Task.Delay(20, patience.Token);
            }

            await Process.Start("sh", ["-c", $"kill -{signal} {run.Id}"]).WaitForExitAsync(patience.Token);
            await run.WaitForExitAsync(patience.Token);
        }
        finally
        {
            run.Kill();
        }

        Assert.Equal(signal == "TERM", run.ExitCode == 0);
        Assert.Equal(0, Command("check", sandbox["p.json"], sandbox[name]).Status);
        Assert.Equal(
            0,
            Command(
                "solve",
                sandbox["p.json"],
                "--from",
                sandbox[name],
                "--work-limit",
                "1",
                "--output",
                sandbox["next.json"]
            ).Status
        );
        Assert.True(
            ScheduleFile.Read(sandbox["next.json"], problem).Cost <= ScheduleFile.Read(sandbox[name], problem).Cost
        );
    }

    [Theory]
    [InlineData("p.json", "[", "{\"duration\":1},", 2_100_000, "limit of 2,000,000 operations")]
    [InlineData("p.txt", "9 9\n", "0 1 ", 11_000_000, "limit of 20,000,000 values")]
    [InlineData("p.csv", "order,machine,duration\n", "a,m,1\n", 7_000_000, "limit of 20,000,000 values")]
    [InlineData("p.json", "", "[", 100_000, "depth of 32")]
    public async Task Past_a_limit_a_file_is_refused_within_little_memory(
        string name,
        string head,
        string item,
        int count,
        string cause
    )
    {
        string path = sandbox.Write(name, head + string.Concat(Enumerable.Repeat(item, count)));
        using Process run = Start([("DOTNET_GCHeapHardLimit", "0x6000000")], "solve", path);
        string said = await run.StandardError.ReadToEndAsync();
        await run.WaitForExitAsync();
        Assert.Contains(cause, said);
        Assert.Equal(2, run.ExitCode);
    }

    [Fact]
    public void A_limit_that_is_too_short_is_named()
    {
        ProblemFile.Write(sandbox["p.json"], Generators.AvciStorer(5, 5, "RAL", 1));
        StringWriter output = new();
        StringWriter error = new();
        var terminal = new Cli.Terminal(output, error);
        Thread.Sleep(400);
        Assert.Equal(0, Cli.App.Run(["solve", sandbox["p.json"], "--time-limit", "0.01"], terminal));
        Assert.Contains("the time limit of 0.01 s is too short", error.ToString());
    }

    private static Process Start((string Name, string Value)[] variables, params string[] arguments)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "punctual.dll"), .. arguments]
        )
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }
}
