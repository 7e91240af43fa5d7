using System.Text;
using System.Text.Json.Nodes;
using Punctual.Formats;
using Punctual.Server;

namespace Punctual.Tests;

public sealed class ScenarioTests : IAsyncLifetime, IDisposable
{
    private readonly Sandbox sandbox = new();
    private TestServer api = null!;

    public async Task InitializeAsync() => api = await TestServer.Start(TestServer.In(sandbox));

    public async Task DisposeAsync() => await api.DisposeAsync();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task Edits_are_priced_as_saved_and_can_be_undone_redone_and_restored()
    {
        (string plant, string scenario) = await api.Create(ApiClient.Furniture());
        await api.Refuses(409, "no plan yet", "GET", $"{scenario}/check");
        await api.Solve(scenario);
        decimal solved = (decimal)(await api.Get(scenario))["cost"]!;
        var move = new
        {
            job = "F-202",
            index = 1,
            start = 3000,
            machine = "Router A",
        };
        JsonNode price = await api.Send("POST", $"{scenario}/moves/price", move);
        await api.Refuses(428, "If-Match", "POST", $"{scenario}/moves", move);
        await api.Refuses(412, "at revision 2 (Solved)", "POST", $"{scenario}/moves", move, 1);
        await api.Refuses(
            400,
            "'begin'",
            "POST",
            $"{scenario}/moves",
            new
            {
                job = "F-202",
                index = 1,
                begin = 1,
            },
            2
        );
        decimal moved = (decimal)(await api.Edit(scenario, "POST", "moves", move))["cost"]!;
        Assert.Equal((moved, moved - solved), ((decimal)price["cost"]!, (decimal)price["change"]!));
        Assert.True(moved > solved);
        await api.Edit(
            scenario,
            "POST",
            "pins",
            new
            {
                job = "F-202",
                index = 1,
                isPinned = true,
            }
        );

        async Task<(string, decimal)> After(string route)
        {
            JsonNode state = await api.Edit(scenario, "POST", route);
            return (((string)state["summary"]!).Split(" F-")[0], (decimal)state["cost"]!);
        }

        Assert.Equal(("Undid: Pinned", moved), await After("undo"));
        Assert.Equal(("Undid: Moved", solved), await After("undo"));
        Assert.Equal(("Redid: Moved", moved), await After("redo"));
        Assert.Equal(("Redid: Pinned", moved), await After("redo"));
        await api.Refuses(409, "nothing to redo", "POST", $"{scenario}/redo", null, 8);

        await api.Solve(scenario);
        JsonNode pin = (await api.Rows(scenario))[("F-202", 1)];
        Assert.Equal(((long)price["moved"]!["start"]!, "Router A"), ((long)pin["start"]!, (string?)pin["machine"]));
        Assert.Equal(solved, (decimal)(await api.Edit(scenario, "POST", "restore", new { revision = 2 }))["cost"]!);
        Assert.Equal(10, (await api.Get($"{scenario}/revisions")).AsArray().Count);

        JsonNode copy = await api.Send("POST", $"{scenario}/copies?revision=3", new { name = "Late chairs" });
        Assert.Equal(moved, (decimal)copy["cost"]!);
        await api.Send("DELETE", scenario);
        await api.Refuses(409, "only scenario", "DELETE", $"scenarios/{copy["id"]}");
        Assert.Equal("Late chairs", (string?)Assert.Single((await api.Get(plant))["scenarios"]!.AsArray())!["name"]);
    }

    [Fact]
    public async Task A_solve_does_not_overwrite_an_edit_that_was_made_meanwhile()
    {
        (string plant, string scenario) = await api.Create(ApiClient.Form(("shop.json", SolveRouteTests.HardJson)));
        await api.Solve(scenario);
        string solve = await api.Submit($"{scenario}/solves?timeLimit=600");
        await api.Until(solve, state => state["cost"] is not null);
        await api.Edit(scenario, "POST", "pins", new { isPinned = true });
        JsonNode ended = await api.Send("POST", $"{solve}/stop");
        Assert.Equal("Pinned all", (string?)(await api.Get(scenario))["summary"]);
        JsonNode kept = (await api.Get(plant))["scenarios"]![1]!;
        Assert.Equal(("Base (solved)", (string?)kept["id"]), ((string?)kept["name"], (string?)ended["resultScenario"]));
    }

    [Fact]
    public async Task Changes_give_the_problem_that_the_same_rows_in_the_tables_would()
    {
        (string plant, string scenario) = await api.Create(ApiClient.Furniture());
        await api.Solve(scenario);
        var before = await api.Rows(scenario);
        var order = new
        {
            order = "R-1",
            product = "Chair",
            quantity = 12.5,
            due = "2027-05-06",
        };
        var changes = new
        {
            orders = new[] { order },
            breakdowns = new[]
            {
                new
                {
                    machine = "Sander",
                    from = "2027-05-10T08:00",
                    to = "2027-05-11 10:00",
                },
            },
            overtime = new[] { new { from = "2027-05-08 08:00", to = "2027-05-08 12:00" } },
        };
        await api.Edit(scenario, "PUT", "changes", changes);
        string tables = sandbox.Furniture(
            ("orders.csv", Sandbox.FurnitureText("orders.csv") + "R-1,Chair,12.5,,2027-05-06,,\n"),
            ("downtime.csv", Sandbox.FurnitureText("downtime.csv") + "Sander,2027-05-10 08:00,2027-05-11 10:00\n"),
            ("calendar.csv", Sandbox.FurnitureText("calendar.csv") + "2027-05-08,08:00,12:00\n")
        );
        Assert.Equal(
            ProblemFile.ToJson(ProblemFile.Read(tables)),
            await api.Http.GetStringAsync($"{scenario}/exports/problem.json")
        );

        // The plan keeps its dates although its ticks change, and cannot be published until it has the new order.
        Assert.All(await api.Rows(scenario), row =>
            Assert.Equal((string?)before[row.Key]["startsAt"], (string?)row.Value["startsAt"])
        );
        await api.Refuses(
            409,
            "breaks a rule",
            "POST",
            $"{plant}/publications",
            new { scenario = scenario.Split('/')[1], revision = 3 },
            0
        );
        await api.Solve(scenario);
        Assert.True((bool)(await api.Get($"{scenario}/check"))["isValid"]!);

        Task Refuses(string cause, object wrong) => api.Refuses(400, cause, "PUT", $"{scenario}/changes", wrong, 4);
        await Refuses("'F-201' already", new { orders = new[] { order with { order = "F-201" } } });
        await Refuses("Stool", new { orders = new[] { order with { product = "Stool" } } });
        await Refuses("such as 2027-03-23 10:00", new { now = "soon" });
        await Refuses(
            "no machine 'Sandr'",
            new { breakdowns = new[] { changes.breakdowns[0] with { machine = "Sandr" } } }
        );

        // The next export has the order, so the scenario drops its own.
        JsonNode next = await api.Edit(
            scenario,
            "PUT",
            "tables",
            ApiClient.Furniture(("orders.csv", File.ReadAllText($"{tables}/orders.csv")))
        );
        Assert.Empty(next["changes"]!["orders"]!.AsArray());
        Assert.True((bool)(await api.Get($"{scenario}/check"))["isValid"]!);
    }

    [Fact]
    public async Task Overtime_for_one_machine_leaves_the_rates_counting_working_time()
    {
        (_, string scenario) = await api.Create(ApiClient.Furniture());
        var shift = new
        {
            machine = "Sander",
            from = "2027-05-08 08:00",
            to = "2027-05-08 12:00",
        };
        await api.Edit(scenario, "PUT", "changes", new { overtime = new[] { shift } });
        Problem problem = ProblemFile.Parse(await api.Http.GetStringAsync($"{scenario}/exports/problem.json"));
        var clock = new PlantClock(problem.Calendar!);
        long saturday = clock.TickAt(new(2027, 5, 8, 9, 0, 0));
        Assert.False(clock.CountsClock);
        Assert.Equal(
            ["Sander"],
            problem.Machines.Where(one => new WorkingTime(one.Breaks).IsOpen(saturday)).Select(one => one.Id)
        );
    }

    [Fact]
    public async Task Every_export_of_a_plan_is_one_that_the_command_and_the_server_accept()
    {
        (_, string scenario) = await api.Create(ApiClient.Furniture());
        await api.Solve(scenario);
        foreach (string name in (string[])["plan.json", "plan.csv", "plan.xlsx", "plan.html"])
        {
            byte[] bytes = await api.Http.GetByteArrayAsync($"{scenario}/exports/{name}");
            await File.WriteAllBytesAsync(sandbox[name], bytes);
            Assert.Equal(0, Sandbox.Command("check", sandbox.Furniture(), sandbox[name]).Status);
            using var form = new MultipartFormDataContent { { new ByteArrayContent(bytes), "files", name } };
            Assert.True((bool)(await api.Send("POST", $"{scenario}/check", form))["isValid"]!);
        }

        Assert.StartsWith("Machine,Start", await api.Http.GetStringAsync($"{scenario}/exports/work-lists.csv"));
        Assert.Contains(
            "its own route takes 20 h 28 min",
            (await api.Get($"{scenario}/explanation"))["orders"]!.ToString()
        );
        string plan = File.ReadAllText(sandbox["plan.csv"]);
        Assert.Equal(
            "Read a plan",
            (string?)(await api.Edit(scenario, "PUT", "plan", ApiClient.Form(("p.csv", plan))))["summary"]
        );
        await api.Refuses(
            400,
            "X-201",
            "PUT",
            $"{scenario}/plan",
            ApiClient.Form(("p.csv", plan.Replace("F-201", "X-201"))),
            3
        );
    }

    [Fact]
    public async Task A_preview_names_what_is_missing_and_follows_a_mapping()
    {
        (string, string) orders = ("orders.csv", Sandbox.FurnitureText("orders.csv").Replace("Order,", "Zq,"));
        JsonNode lost = await api.Send("POST", "readings", ApiClient.Furniture(orders));
        Assert.False((bool)lost["isReadable"]!);
        Assert.Contains("orders.csv", lost["faults"]!.ToString());
        await api.Refuses(400, "orders.csv", "POST", "plants", ApiClient.Furniture(orders));

        (string, string) mapping = (
            "mapping.json",
            """{ "version": 2, "tables": { "orders": { "columns": { "order": "Zq" } } } } // mine"""
        );
        JsonNode found = await api.Send("POST", "readings", ApiClient.Furniture(orders, mapping));
        JsonNode column = found["sheets"]!.AsArray().Single(sheet => (string?)sheet!["role"] == "orders")!["columns"]![
            0
        ]!;
        Assert.Equal(
            ("Zq", "order", "F-201"),
            ((string?)column["heading"], (string?)column["meaning"], (string?)column["cells"]![0])
        );
        Assert.Contains("read 10 orders", found["notes"]!.ToString());
        Assert.Empty((await api.Get("plants")).AsArray());
    }

    [Fact]
    public async Task The_commands_input_updates_its_plant_only_when_the_files_have_changed()
    {
        async Task<JsonNode> Serve(string rows)
        {
            var input = new Upload(
                "shop",
                [new("shop.csv", Encoding.UTF8.GetBytes($"order,machine,duration\n{rows}"))],
                null
            );
            await using TestServer server = await TestServer.Start(
                TestServer.In(sandbox) with
                {
                    Data = sandbox["own"],
                },
                input
            );
            JsonNode plant = Assert.Single((await server.Get("plants")).AsArray())!;
            return await server.Until($"scenarios/{plant["scenarios"]![0]!["id"]}", state => state["cost"] is not null);
        }

        Assert.Equal(2, (int)(await Serve("A,m,5"))["revision"]!);
        Assert.Equal(2, (int)(await Serve("A,m,5"))["revision"]!);
        Assert.Equal("Read new tables", (string?)(await Serve("A,m,5\nB,m,5"))["summary"]);
    }
}
