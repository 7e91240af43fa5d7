using System.Text.Json.Nodes;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>Promises, comparisons, and what the floor reports.</summary>
public sealed class FloorRouteTests : IAsyncLifetime, IDisposable
{
    // The wait after a chair's last step.
    private const long Drying = 120;

    private const string Progress = """
        Order,Step,Status,Machine,Actual start,Actual end,Remaining time (min)
        F-201,10,done,,2027-04-30 08:00,2027-04-30 10:00,
        F-202,10,running,Panel saw,2027-05-03 09:00,,45
        F-203,10,paused,Panel saw,2027-05-03 08:00,2027-05-03 08:30,20
        """;

    private readonly Sandbox sandbox = new();
    private TestServer api = null!;

    public async Task InitializeAsync() => api = await TestServer.Start(TestServer.In(sandbox));

    public async Task DisposeAsync() => await api.DisposeAsync();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task A_booked_promise_is_kept_and_shows_in_the_comparison()
    {
        (_, string scenario) = await api.Create(ApiClient.Furniture());
        var order = new
        {
            order = "R-1",
            product = "Chair",
            quantity = 4,
            due = "2027-05-03 09:00",
        };
        await api.Refuses(409, "no plan yet", "POST", $"{scenario}/promises", order);
        await api.Solve(scenario);
        await api.Refuses(400, "from 0 to 60 seconds", "POST", $"{scenario}/promises?timeLimit=61", order);

        // A long solve has the server's only core.
        string other = await api.Submit("solves?timeLimit=600", SolveRouteTests.HardJson);
        JsonNode promise = await api.Send("POST", $"{scenario}/promises?timeLimit=0.3", order);
        Assert.NotEqual("done", (string?)(await api.Get(other))["state"]);
        await api.Send("POST", $"{other}/stop");
        JsonNode offer = promise["earliest"]!;
        Assert.False((bool)promise["isWantedKept"]!);
        Assert.Empty(offer["delays"]!.AsArray());

        var before = await api.Rows(scenario);
        await api.Edit(scenario, "POST", "orders", offer["booking"]);
        var after = await api.Rows(scenario);
        Problem problem = ProblemFile.Parse(await api.Http.GetStringAsync($"{scenario}/exports/problem.json"));
        Assert.Equal(
            (long)offer["end"]!,
            after.Where(row => row.Key.Job == "R-1").Max(row => (long)row.Value["end"]!) + Drying
        );
        Assert.Equal((long)offer["end"]!, problem.Jobs.Single(job => job.Id == "R-1").Due);
        Assert.All(before.GroupBy(row => row.Key.Job, row => row.Key), route =>
            Assert.InRange(route.Max(key => (long)after[key]["end"]!), 0, route.Max(key => (long)before[key]["end"]!))
        );
        await api.Refuses(400, "'R-1' already", "POST", $"{scenario}/orders", offer["booking"], 3);

        JsonNode totals = (await api.Get($"{scenario}/comparison?withRevision=2"))["tables"]![0]!["rows"]!;
        Assert.Contains("""["Orders planned",10,11,1]""", totals.ToJsonString());
        Assert.Contains("R-1", await api.Http.GetStringAsync($"{scenario}/comparison?withRevision=2&format=html"));
        await api.Refuses(400, "name the scenario", "GET", $"{scenario}/comparison");
    }

    [Fact]
    public async Task A_table_of_progress_becomes_the_past_of_every_later_plan()
    {
        (_, string scenario) = await api.Create(ApiClient.Furniture());
        await api.Solve(scenario);
        await api.Refuses(400, "'now'", "PUT", $"{scenario}/progress", ApiClient.Form(("p.csv", Progress)), 2);
        await api.Refuses(
            400,
            "as it is only",
            "PUT",
            $"{scenario}/progress",
            At("08:45", ApiClient.Form(("p.csv", Progress))),
            2
        );
        await api.Edit(scenario, "PUT", "progress", At("10:00", ApiClient.Form(("p.csv", Progress))));
        await AssertPast(scenario);

        await api.Refuses(
            409,
            "has started",
            "POST",
            $"{scenario}/moves/price",
            new
            {
                job = "F-202",
                index = 0,
                start = 5000,
            }
        );
        long rest = (long)(await api.Rows(scenario))[("F-203", 0)]["start"]!;
        JsonNode moved = (
            await api.Send(
                "POST",
                $"{scenario}/moves/price",
                new
                {
                    job = "F-203",
                    index = 0,
                    start = rest,
                }
            )
        )["moved"]!;
        Assert.Equal((rest, rest + 20), ((long)moved["start"]!, (long)moved["end"]!));

        JsonNode promise = await api.Send(
            "POST",
            $"{scenario}/promises?timeLimit=0.2",
            new { order = "R-2", like = "F-204" }
        );
        await api.Edit(scenario, "POST", "orders", promise["earliest"]!["booking"]);
        await AssertPast(scenario);
        await api.Refuses(
            409,
            "holds what happened",
            "PUT",
            $"{scenario}/changes",
            new { now = "2027-05-03 09:00" },
            6
        );
        await api.Edit(scenario, "PUT", "changes", new { });
        Assert.Null((await api.Get($"{scenario}/exports/plan.json"))["past"]);
    }

    [Fact]
    public async Task Progress_may_stand_among_the_tables()
    {
        await api.Refuses(
            400,
            "at what time it holds",
            "POST",
            "plants",
            ApiClient.Furniture(("progress.csv", Progress))
        );
        await AssertPast((await api.Create(At("10:00", ApiClient.Furniture(("progress.csv", Progress))))).Scenario);
    }

    [Fact]
    public async Task Reports_from_a_work_list_feed_the_next_solve()
    {
        (string plant, string scenario) = await api.Create(ApiClient.Furniture());
        await api.Solve(scenario);
        string list = $"{plant}/work-list?machine=Panel saw";
        await api.Refuses(409, "no published plan", "GET", list);
        await api.Send("POST", $"{plant}/publications", new { scenario = scenario.Split('/')[1], revision = 2 }, 0);
        long work = (await api.Rows(scenario))[("F-202", 0)] is var row ? (long)row["end"]! - (long)row["start"]! : 0;

        static object Said(string job, string status, string time) =>
            new
            {
                job,
                step = "10",
                status,
                time = $"2027-05-03 {time}",
            };
        Task Report(string job, string status, string time) =>
            api.Send("POST", $"{plant}/reports", Said(job, status, time));
        await api.Refuses(409, "is not running", "POST", $"{plant}/reports", Said("F-201", "paused", "08:00"));
        await Report("F-201", "running", "08:00");
        await api.Refuses(400, "last reported at", "POST", $"{plant}/reports", Said("F-201", "done", "07:59"));
        await Report("F-201", "done", "08:20");
        await Report("F-202", "running", "08:30");
        await Report("F-202", "paused", "08:35");
        await Report("F-202", "running", "09:30");
        await Report("F-203", "done", "09:31");
        await Report("F-203", "undo", "09:31");
        Assert.Equal(
            ["F-201 done", "F-202 running"],
            (await api.Get(list))["duties"]!
                .AsArray()
                .Select(duty => $"{duty!["job"]} {duty["status"]}")
                .Where(text => !text.EndsWith("open", StringComparison.Ordinal))
        );

        await api.Solve(scenario);
        Assert.Equal(7, (int)(await api.Get(scenario))["reportsTaken"]!);
        var rows = await api.Rows(scenario);
        JsonNode past = (await api.Get($"{scenario}/exports/plan.json"))["past"]!;
        Assert.Equal(
            ["F-201 done", "F-202 running"],
            past["steps"]!.AsArray().Select(step => $"{step!["job"]} {step["status"]}")
        );
        Assert.StartsWith("2027-05-03 08:20", (string?)rows[("F-201", 0)]["endsAt"]);
        Assert.Equal((long)past["now"]! + work - 5, (long)rows[("F-202", 0)]["end"]!);
        Assert.Equal(2, rows.Count(one => (long)one.Value["start"]! < (long)past["now"]!));
    }

    private static MultipartFormDataContent At(string time, MultipartFormDataContent form)
    {
        form.Add(new StringContent($"2027-05-03 {time}"), "now");
        return form;
    }

    private async Task AssertPast(string scenario)
    {
        await api.Solve(scenario);
        Assert.True((bool)(await api.Get($"{scenario}/check"))["isValid"]!);
        var rows = await api.Rows(scenario);
        Assert.StartsWith("2027-04-30 10:00", (string?)rows[("F-201", 0)]["endsAt"]);
        Assert.StartsWith("2027-05-03 10:45", (string?)rows[("F-202", 0)]["endsAt"]);
        Assert.Equal(
            2,
            rows.Count(row => string.CompareOrdinal((string?)row.Value["startsAt"], "2027-05-03 10:00") < 0)
        );
    }
}
