using System.Diagnostics;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>No output takes the place of an input or of another output, and a signal leaves nothing behind.</summary>
public sealed class OutputTests : IDisposable
{
    private const string Orders = "Order,Machine,Duration,Due\nA,Saw,5,9\n";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SignalTheory]
    [InlineData("ln -s real link", "link/o.csv")]
    [InlineData("mkdir -p a/b; ln -s a/b deep; ln -s ../../real/o.csv a/b/up.csv", "deep/up.csv")]
    [InlineData("ln real/o.csv hard.csv", "hard.csv")]
    public void The_input_is_known_under_any_name(string links, string output)
    {
        Directory.CreateDirectory(sandbox["real"]);
        sandbox.Write("real/o.csv", Orders);
        Shell(links);
        foreach (string input in (string[])["real/o.csv", "real"])
        {
            Run run = Command("solve", sandbox[input], "--work-limit", "1", "-o", sandbox[output]);
            Assert.Equal(2, run.Status);
            Assert.Contains("is the input", run.Error);
        }

        Assert.Equal(Orders, File.ReadAllText(sandbox[output]));
    }

    [Fact]
    public void A_copy_of_the_input_is_another_file()
    {
        string input = sandbox.Write("o.csv", Orders);
        File.SetLastWriteTimeUtc(sandbox.Write("copy.csv", Orders), File.GetLastWriteTimeUtc(input));
        Assert.Equal(0, Command("solve", input, "--work-limit", "1", "-o", sandbox["copy.csv"]).Status);
    }

    [SignalTheory]
    [InlineData("--orders-csv", "a.csv", "is named twice")]
    [InlineData("-o", "here/a.csv", "are the same file")]
    public void Two_outputs_cannot_share_a_file(string flag, string second, string cause)
    {
        Shell("ln -s . here");
        Run run = Command("solve", sandbox.Write("o.csv", Orders), "-o", sandbox["a.csv"], flag, sandbox[second]);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
        Assert.False(File.Exists(sandbox["a.csv"]));
    }

    [Fact]
    public void Another_table_cannot_replace_the_plan_that_is_explained()
    {
        string input = sandbox.Write("o.csv", Orders);
        Command("solve", input, "--work-limit", "1", "-o", sandbox["p.csv"]);
        Assert.Contains(
            "is the input",
            Command("explain", input, sandbox["p.csv"], "--orders-csv", sandbox["p.csv"]).Error
        );
    }

    [SignalTheory]
    [InlineData("TERM", 128 + 15)]
    public async Task A_command_with_no_search_ends_at_the_first_signal_and_leaves_no_draft(string signal, int status)
    {
        string jobs = string.Join(
            ',',
            Enumerable.Range(0, 30_000).Select(k => $$"""{"id":"{{k}}","operations":[{"machine":"m","duration":1}]}""")
        );
        string input = sandbox.Write("p.json", $$"""{"version":1,"machines":[{"id":"m"}],"jobs":[{{jobs}}]}""");

        // So many outputs that the run is nearly always in the middle of one.
        IEnumerable<string> outputs = Enumerable.Range(0, 200).SelectMany(k => (string[])["-o", sandbox[$"{k}.json"]]);
        string program = Path.Combine(AppContext.BaseDirectory, "punctual.dll");
        using Process run = Process.Start(
            new ProcessStartInfo("dotnet", [program, "convert", input, .. outputs]) { RedirectStandardOutput = true }
        )!;
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(120));
            await run.StandardOutput.ReadLineAsync(patience.Token);
            Shell($"kill -{signal} {run.Id}");
            await run.WaitForExitAsync(patience.Token);
        }
        finally
        {
            run.Kill();
        }

        Assert.Equal(status, run.ExitCode);
        Assert.DoesNotContain(sandbox.Names, name => name.StartsWith(".punctual-", StringComparison.Ordinal));
    }

    private void Shell(string line)
    {
        using Process shell = Process.Start(
            new ProcessStartInfo("sh", ["-c", line]) { WorkingDirectory = sandbox[""] }
        )!;
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
    }
}
