using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Punctual.Formats;
using Punctual.Generating;
using Punctual.Server;

namespace Punctual.Tests;

public sealed class SolveRouteTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    /// <summary>No search proves its optimum, so it runs until it is stopped.</summary>
    internal static Problem Hard { get; } = Generators.AvciStorer(20, 10, "RAL", 1);

    internal static string HardJson { get; } = ProblemFile.ToJson(Hard);

    internal static string EasyJson { get; } =
        ProblemFile.ToJson(new(["m"], [new("A", [new("m", 10)]) { Due = 5, Tardiness = 2 }]));

    public void Dispose() => sandbox.Dispose();

    internal static async Task<decimal> CheckedCost(ApiClient api, string solve)
    {
        Schedule schedule = ScheduleJson.Read((await api.Get($"{solve}/schedule")).ToJsonString(), "answer", Hard);
        CheckReport report = Checker.Check(Hard, schedule);
        Assert.Empty(report.Violations);
        return report.Cost.Total;
    }

    [Fact]
    public async Task A_solve_waits_its_turn_reports_progress_and_keeps_its_best_when_stopped()
    {
        await using TestServer api = await TestServer.Start(
            TestServer.In(sandbox) with
            {
                Limits = new() { Queue = 3 },
            }
        );
        Assert.Equal("ok", await api.Http.GetStringAsync("/health"));
        string first = await api.Submit("solves?timeLimit=600&threads=1&seed=3&nodes=2", HardJson);
        string dropped = await api.Submit("solves", HardJson);
        string second = await api.Submit("solves?timeLimit=60", EasyJson);
        await api.Refuses(429, "the queue is full, with 3 solves", "POST", "solves", EasyJson);

        Assert.Equal("done", (string?)(await api.Send("POST", $"{dropped}/stop"))["state"]);
        await api.Refuses(404, "no plan was found", "GET", $"{dropped}/schedule");
        Assert.Equal("queued", (string?)(await api.Get(second))["state"]);
        await api.Refuses(404, "no schedule yet", "GET", $"{second}/schedule");

        List<SseItem<string>> events = [];
        await foreach (var item in SseParser.Create(await api.Http.GetStreamAsync($"{first}/events")).EnumerateAsync())
        {
            events.Add(item);
            if (item.EventType == "progress" && JsonNode.Parse(item.Data)!["cost"] is not null)
                await api.Send("POST", $"{first}/stop");
        }

        JsonNode last = JsonNode.Parse(events[^1].Data)!;
        Assert.Equal(("end", "done", 1), (events[^1].EventType, (string?)last["state"], (int)last["nodes"]!));
        Assert.Equal((decimal)last["cost"]!, await CheckedCost(api, first));
        Assert.InRange((decimal)last["lowerBound"]!, 0, (decimal)last["cost"]!);

        JsonNode easy = await api.End(second);
        Assert.Equal(
            ("optimal", 10m, 10m),
            ((string?)easy["status"], (decimal)easy["cost"]!, (decimal)easy["lowerBound"]!)
        );
        Assert.Matches(@"punctual_solves_accepted_total\S* ([3-9]|\d\d)", await api.Http.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task What_cannot_be_solved_is_refused_or_ended_with_its_cause()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox));
        await api.Refuses(400, "line 1", "POST", "solves", "{ \"version\": 1, ");
        await api.Refuses(400, "empty", "POST", "solves", "");
        await api.Refuses(400, "'n'", "POST", "solves", EasyJson.Replace("\"machine\": \"m\"", "\"machine\": \"n\""));
        await api.Refuses(400, "from 0 to 86400 seconds", "POST", "solves?timeLimit=1e9", EasyJson);
        await api.Refuses(400, "from 0 to 86400 seconds", "POST", "solves?timeLimit=NaN", EasyJson);
        await api.Refuses(400, "soon", "POST", "solves?timeLimit=soon", EasyJson);
        await api.Refuses(400, "threads must be", "POST", "solves?threads=0", EasyJson);
        await api.Refuses(400, "unknown method 'best'", "POST", "solves?method=best", EasyJson);
        await api.Refuses(400, "unknown parameter 'time'", "POST", "solves?time=5", EasyJson);
        await api.Refuses(404, "no solve 'x'", "POST", "solves/x/stop");
        await api.Refuses(404, "no route", "GET", "solve");
        await api.Refuses(405, "does not take DELETE", "DELETE", "solves");
        Assert.Empty((await api.Get("solves")).AsArray());

        string impossible = ProblemFile.ToJson(new(["m"], [new("A", [new("m", 10)]) { Deadline = 5 }]));
        JsonNode ended = await api.End(await api.Submit("solves", impossible));
        Assert.Equal(("done", "infeasible"), ((string?)ended["state"], (string?)ended["status"]));
        Assert.Matches("(?s)no plan can keep every rule.*A.*5", (string?)ended["message"]);

        string withSetups = ProblemFile.ToJson(Generators.WithExtras(Hard, 3, 2, 1));
        JsonNode failed = await api.End(await api.Submit("solves?method=mip", withSetups));
        Assert.Equal("failed", (string?)failed["state"]);
        Assert.Contains("does not fit this problem", (string?)failed["message"]);
    }

    [Fact]
    public async Task The_document_describes_every_route_of_the_api()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox));
        JsonObject paths = (await api.Get("openapi.json"))["paths"]!.AsObject();
        Assert.All(paths.SelectMany(path => path.Value!.AsObject()), route => Assert.NotNull(route.Value!["summary"]));
        Assert.Equal(
            ["timeLimit", "threads", "seed", "nodes", "method"],
            paths["/api/solves"]!["post"]!["parameters"]!.AsArray().Select(parameter => (string?)parameter!["name"])
        );
        Assert.NotNull(paths["/api/plants"]!["post"]!["requestBody"]!["content"]![Upload.FormType]);
    }
}
