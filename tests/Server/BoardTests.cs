using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Punctual.Tests;

public sealed class BoardTests : IDisposable
{
    private const string Hostile = "</script><b>";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [BrowserFact]
    public async Task A_planners_week()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox));
        await using Browser browser = await Browser.Open(api.Address);
        await Import(browser);
        string scenario = $"scenarios/{browser.Page.Url.Split('/')[^1]}";
        await Drag(browser, api, scenario);
        await UseKeys(browser, api, scenario);
        await Rush(browser, api);
        await Floor(browser, api);
        await Expect(browser.Page.Locator("b:not(#move b, #promise b)")).ToHaveCountAsync(0);
        Assert.Empty(browser.Faults);
    }

    [BrowserFact]
    public async Task The_board_asks_for_the_token_and_tells_of_somebody_elses_edit()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox) with { Token = "secret" });
        api.Http.DefaultRequestHeaders.Authorization = new("Bearer", "secret");
        (_, string scenario) = await api.Create(ApiClient.Furniture());
        await api.Solve(scenario);
        await using Browser browser = await Browser.Open(api.Address, 390, 800);
        IPage page = browser.Page;
        await page.GetByLabel("Token").FillAsync("secret");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#totals")).ToContainTextAsync("Orders late");
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        // The other planner's edit arrives just before this one's.
        await page.RouteAsync("**/undo", async route =>
        {
            await api.Edit(scenario, "POST", "pins", new { job = "F-201", isPinned = true });
            await route.ContinueAsync();
        });
        await Press(page, "Undo");
        await Expect(page.Locator("#notice")).ToContainTextAsync("Somebody else was first (Pinned F-201)");
        Assert.Equal(3, (int)(await api.Get(scenario))["revision"]!);
        Assert.All(browser.Faults, fault => Assert.Matches("status of (401|412)", fault));
    }

    private static Task Press(IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    private static Task Told(IPage page, string text) => Expect(page.Locator("#notice")).ToContainTextAsync(text);

    // Until there is a cost to watch.
    private static async Task StopSolve(IPage page)
    {
        await Expect(page.Locator("#notice"))
            .ToContainTextAsync(new System.Text.RegularExpressions.Regex("s: cost|Solved"));
        await page.EvaluateAsync(
            "[...document.querySelectorAll('#solve')].find(button => button.textContent === 'Stop')?.click()"
        );
        await Told(page, "Solved");
        await Expect(page.Locator("#solve")).ToHaveTextAsync("Solve again");
    }

    // The export calls its orders' column by a name that nobody could guess.
    private static async Task Import(Browser browser)
    {
        IPage page = browser.Page;
        FilePayload Payload(string file) =>
            new()
            {
                Name = Path.GetFileName(file),
                MimeType = "text/csv",
                Buffer = Encoding.UTF8.GetBytes(
                    File.ReadAllText(file).Replace("Order,", "Zq,").Replace("F-204", Hostile)
                ),
            };
        await page.SetInputFilesAsync(
            "input[type=file]",
            Directory.GetFiles(Sandbox.InRepository("examples/furniture")).Select(Payload)
        );
        await Expect(page.Locator("#faults")).ToContainTextAsync("orders.csv");
        await page.GetByLabel("Meaning of Zq in orders").SelectOptionAsync("order");
        await Expect(page.Locator("#outcome")).ToContainTextAsync(Hostile);
        await Expect(page.Locator("#assumed")).ToContainTextAsync("read 10 orders");
        await browser.AssertAccessible();
        await page.GetByLabel("The plant's name").FillAsync(Hostile);
        await Press(page, "Create and solve");
        await StopSolve(page);
        await Expect(page.Locator("h1")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator("#attention")).ToContainTextAsync("its own route takes 20 h 28 min");
    }

    private static async Task Drag(Browser browser, TestServer api, string scenario)
    {
        IPage page = browser.Page;
        JsonNode before = (await api.Rows(scenario))[("F-202", 1)];
        (string other, int down) = (string?)before["machine"] == "Router A" ? ("Router B", 40) : ("Router A", -40);
        (float x, float y) = await browser.Spot("F-202", 1);
        await page.Mouse.MoveAsync(x, y);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(x + 150, y + down, new() { Steps = 3 });
        await Expect(page.Locator("#move")).ToContainTextAsync($"{other}, ");
        await Expect(page.Locator("#move"))
            .ToContainTextAsync(new System.Text.RegularExpressions.Regex(@"\(\+.*Pushes \d+ operations"));
        await page.Mouse.UpAsync();
        await Told(page, "Moved F-202 step 20");
        JsonNode after = (await api.Rows(scenario))[("F-202", 1)];
        Assert.Equal((other, true), ((string?)after["machine"], (long)after["start"]! > (long)before["start"]!));
        await Expect(page.Locator("#detail")).ToContainTextAsync($"Step 20: {other}");
        await browser.AssertAccessible();
        await Press(page, "Undo");
        await Told(page, "Undid: Moved");
        Assert.Equal(before.ToString(), (await api.Rows(scenario))[("F-202", 1)].ToString());
    }

    private static async Task UseKeys(Browser browser, TestServer api, string scenario)
    {
        IPage page = browser.Page;
        async Task Keys(params string[] keys)
        {
            foreach (string key in keys)
            {
                await page.Keyboard.PressAsync(key);
                await browser.Chart<bool>("true");
            }
        }

        long before = (long)(await api.Rows(scenario))[("F-202", 2)]["start"]!;
        await page.FocusAsync("#chart");
        await Keys(".", "m", "Shift+ArrowRight", "ArrowRight");
        await Expect(page.Locator("#move")).ToContainTextAsync("Moving F-202 step 30");
        await Keys("Enter");
        await Told(page, "Moved F-202 step 30");
        await Expect(page.Locator("#move")).ToHaveCountAsync(0);
        await Keys("p");
        await Told(page, "Pinned F-202 step 30");
        await Keys("Control+z");
        await Told(page, "Undid: Pinned");
        await Keys("Control+y");
        await Told(page, "Redid: Pinned");
        long pinned = (long)(await api.Rows(scenario))[("F-202", 2)]["start"]!;
        await Press(page, "Solve again");
        await StopSolve(page);
        Assert.Equal((pinned, true), ((long)(await api.Rows(scenario))[("F-202", 2)]["start"]!, pinned > before));
        await Press(page, "Unpin all");
        await Told(page, "Freed all");
    }

    private static async Task Rush(Browser browser, TestServer api)
    {
        IPage page = browser.Page;
        await Press(page, "Scenarios");
        await page.GetByLabel("The copy's name").FillAsync("Rush");
        await Press(page, "Copy this scenario");
        await Expect(page).ToHaveTitleAsync($"{Hostile}: Rush · Punctual");
        await Press(page, "Changes");
        foreach (
            (string form, string from, string to) in new[]
            {
                ("breakdown", "10T08", "10T12"),
                ("overtime", "08T08", "08T12"),
            }
        )
        {
            await page.ClickAsync($"#{form} summary");
            await page.FillAsync($"#{form} [name=from]", $"2027-05-{from}:00");
            await page.FillAsync($"#{form} [name=to]", $"2027-05-{to}:00");
            await Press(page, $"Add the {form}");
            await Told(page, form);
        }

        await Expect(page.Locator("#entered li")).ToHaveCountAsync(2);
        await Press(page, "Solve again");
        await StopSolve(page);
        await page.ClickAsync("#rush summary");
        await page.FillAsync("#rush [name=order]", "R-1");
        await page.FillAsync("#rush [name=quantity]", "4");
        await page.FillAsync("#rush [name=due]", "2027-05-12T12:00");
        await Press(page, "Get a promise");
        await Expect(page.Locator("#promise")).ToContainTextAsync("The wanted date can be kept");
        await page.Locator("#promise button").First.ClickAsync();
        await Told(page, "Booked order R-1 for 2027-05-12 12:00");

        await Press(page, "Scenarios");
        await page.GetByRole(AriaRole.Link, new() { Name = "Compare" }).ClickAsync();
        await Expect(page.Locator("tr", new() { HasText = "Orders planned" })).ToContainTextAsync("11");
        await browser.AssertAccessible();
        await page.GoBackAsync();

        await Press(page, "Publish");
        await Told(page, "Published");
        JsonNode plant = (await api.Get("plants"))[0]!;
        Assert.Equal((string?)plant["scenarios"]![1]!["id"], (string?)plant["published"]!["scenario"]);
        await Press(page, "Files");
        IDownload file = await page.RunAndWaitForDownloadAsync(() => Press(page, "Operations as CSV"));
        Assert.Contains("R-1,10,Panel saw", File.ReadAllText(await file.PathAsync()));
    }

    private static async Task Floor(Browser browser, TestServer api)
    {
        IPage page = browser.Page;
        string board = page.Url;
        await page.SetViewportSizeAsync(390, 800);
        await page.GetByRole(AriaRole.Link, new() { Name = "Work lists" }).ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Panel saw" }).ClickAsync();
        ILocator first = page.Locator(".floor li").First;
        foreach (
            string[] turn in (string[][])
                [
                    ["Start", "Running"],
                    ["Pause", "Paused"],
                    ["Done", "Done"],
                ]
        )
        {
            await first.GetByRole(AriaRole.Button, new() { Name = turn[0] }).ClickAsync();
            await Expect(first.Locator(".state")).ToContainTextAsync(turn[1]);
        }

        await Expect(page.Locator(".floor")).ToContainTextAsync(Hostile);
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await browser.AssertAccessible();
        string done = (await first.Locator("h2").InnerTextAsync()).Split(' ')[0];

        await page.GotoAsync(board);
        await Told(page, "3 new reports from the floor");
        await Press(page, "Solve again");
        await StopSolve(page);
        JsonNode past = (await api.Get($"scenarios/{board.Split('/')[^1]}/exports/plan.json"))["past"]!;
        Assert.Equal(
            $"{done} done",
            Assert.Single(past["steps"]!.AsArray().Select(step => $"{step!["job"]} {step["status"]}"))
        );
    }
}
