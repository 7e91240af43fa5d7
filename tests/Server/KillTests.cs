using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Punctual.Tests;

/// <summary>The server as a process of its own.</summary>
public sealed class KillTests : IDisposable
{
    private readonly Sandbox sandbox = new();
    private readonly List<Process> started = [];

    public void Dispose()
    {
        foreach (Process server in started)
        {
            server.Kill();
            server.WaitForExit();
            server.Dispose();
        }

        sandbox.Dispose();
    }

    [SignalTheory]
    [InlineData("TERM")]
    public async Task A_killed_server_loses_nothing_and_a_signalled_one_stops_cleanly(string signal)
    {
        sandbox.Write("easy.json", SolveRouteTests.EasyJson);
        using ApiClient first = await Start();
        string scenario = $"scenarios/{(await first.Get("plants"))[0]!["scenarios"]![0]!["id"]}";
        await first.Until(scenario, state => state["cost"] is not null);
        string running = await first.Submit("solves?timeLimit=600&threads=1", SolveRouteTests.HardJson);
        JsonNode before = await first.Until(running, state => state["cost"] is not null);
        await first.Edit(
            scenario,
            "POST",
            "moves",
            new
            {
                job = "A",
                index = 0,
                start = 20,
            }
        );
        string last = await first.Submit("solves", SolveRouteTests.EasyJson);
        started[0].Kill();
        await started[0].WaitForExitAsync();

        using ApiClient second = await Start();
        Assert.Single((await second.Get("plants")).AsArray());
        Assert.Equal(50, (decimal)(await second.Get(scenario))["cost"]!);
        await second.Until(running, state => (double)state["elapsed"]! > (double)before["elapsed"]! + 0.5);
        await second.Send("POST", $"{running}/stop");
        Assert.InRange(await SolveRouteTests.CheckedCost(second, running), 0, (decimal)before["cost"]!);
        Assert.Equal(10, (decimal)(await second.End(last))["cost"]!);

        using Process kill = Process.Start("kill", ["-s", signal, $"{started[1].Id}"]);
        string[] log = (await started[1].StandardError.ReadToEndAsync()).Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries
        );
        await started[1].WaitForExitAsync();
        Assert.Equal(0, started[1].ExitCode);
        Assert.Equal("Stopped", log.Select(line => (string?)JsonNode.Parse(line)!["Message"]).ToArray()[^1]);
    }

    private async Task<ApiClient> Start()
    {
        string program = Path.Combine(AppContext.BaseDirectory, "punctual.dll");
        string[] arguments =
        [
            program,
            "serve",
            sandbox["easy.json"],
            "--data",
            sandbox["data"],
            "--urls",
            "http://127.0.0.1:0",
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        start.Environment.Remove("PUNCTUAL_TOKEN");
        started.Add(Process.Start(start)!);
        return new((await started[^1].StandardOutput.ReadLineAsync())!.Split(' ')[^1]);
    }
}
