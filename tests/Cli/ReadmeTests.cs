using System.Diagnostics;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(InRepository("README.md"));

    [Fact]
    public void Its_command_writes_a_report()
    {
        using var sandbox = new Sandbox();
        string[] words = Readme
            .Split('\n')
            .Single(line => line.StartsWith("dotnet run", StringComparison.Ordinal))
            .Split('#')[0]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.True(File.Exists(InRepository($"{words[3]}/Punctual.Cli.csproj")));
        string[] arguments =
        [
            .. words[5..]
                .Select(word =>
                    word.StartsWith("examples", StringComparison.Ordinal) ? InRepository(word)
                    : word == "plan.html" ? sandbox[word]
                    : word
                ),
        ];
        Assert.Equal(0, Command([.. arguments, "--work-limit", "20000"]).Status);
        Assert.Equal(0, Command("check", arguments[1], sandbox["plan.html"]).Status);
    }

    [Fact]
    public void Its_program_is_the_example_and_runs()
    {
        Assert.Contains(File.ReadAllText(InRepository("examples/Library/Program.cs")), Readme);
        using Process run = Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Library.dll")])
            {
                RedirectStandardOutput = true,
            }
        )!;
        Assert.Matches(@"^\w+, cost [\d.]+\s+table on saw: ", run.StandardOutput.ReadToEnd());
    }
}
