using Microsoft.Playwright;
using Punctual.Formats;
using Punctual.Generating;
using static Microsoft.Playwright.Assertions;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Picture = "gantt.canvas.toDataURL()";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [BrowserFact]
    public async Task A_planner_can_click_search_zoom_sort_and_print()
    {
        Command(
            "solve",
            sandbox.Furniture(),
            "--work-limit",
            "300000",
            "-o",
            sandbox["p.html"],
            "-o",
            sandbox["p.csv"]
        );
        await using Browser browser = await Browser.Open(sandbox["p.html"]);
        IPage page = browser.Page;
        await Expect(page.Locator("#totals")).ToContainTextAsync("Orders late");
        await Expect(page.Locator("#Machines tbody tr")).ToHaveCountAsync(6);
        await Expect(page.Locator("#run svg")).ToContainTextAsync("bound");

        await Expect(page.Locator("#attention")).ToContainTextAsync("its own route takes 20 h 28 min");
        await browser.AssertAccessible();

        // The middle of the chairs' bar on the sander.
        (float x, float y) = await browser.Spot("F-202", 2);
        List<string> pictures = [await browser.Chart<string>(Picture)];
        await page.Mouse.ClickAsync(x, y);
        await Expect(page.Locator("#reason")).ToBeInViewportAsync();
        await Expect(page.Locator("#reason")).ToContainTextAsync("its own route takes 20 h 28 min");
        string start = File.ReadLines(sandbox["p.csv"])
            .First(line => line.StartsWith("F-202,30", StringComparison.Ordinal))
            .Split(',')[3];
        await Expect(page.Locator("#detail li").Nth(2)).ToContainTextAsync($"{start[9]} May {start[11..]}");

        foreach (string control in (string[])["h1", "#zoom-in", "#by-order", "#to-scale", "#zoom-all"])
        {
            await page.ClickAsync(control);
            pictures.Add(await browser.Chart<string>(Picture));
        }

        Assert.Equal(pictures.Count, pictures.Distinct().Count());
        await page.ClickAsync("#Orders th button:text('Quantity')");
        await Expect(page.Locator("#Orders tbody tr").First).ToContainTextAsync("F-205");
        await page.FillAsync("#search", "bench");
        await Expect(page.Locator("#Orders tbody tr")).ToHaveCountAsync(2);
        Assert.NotEmpty(await page.PdfAsync());
        await Expect(page.Locator("#printed canvas")).ToHaveCountAsync(1);
        Assert.Empty(browser.Faults);
    }

    [BrowserFact]
    public async Task Each_row_has_its_own_hours_and_work_is_drawn_where_it_runs()
    {
        ScheduleFile.Write(sandbox["p.html"], ShopPlanTests.Shop, ShopPlanTests.Plan);
        await using Browser browser = await Browser.Open(sandbox["p.html"]);
        IPage page = browser.Page;
        await page.ClickAsync("#zoom-all");
        Assert.Equal(
            ["mill", "kiln", "Outside work", "Outside work", "Loads", "Ng, Ana", "Ng", "=setter"],
            await browser.Chart<string[]>("gantt.layout.rows.map(row => row.name)")
        );

        // The colour at a tick, a share of the way down a row.
        Task<string> Colour(int row, long tick, double depth) =>
            browser.Chart<string>(
                """
                (([row, tick, depth]) => {
                  const { axis, rowHeight } = gantt.layout, { side, scale } = gantt.view;
                  const pen = new OffscreenCanvas(1, 1).getContext("2d");
                  const x = side + 12 + axis.place(tick) * scale, y = 40 + (row + depth) * rowHeight;
                  pen.drawImage(gantt.canvas, -Math.floor(x), -Math.floor(y));
                  const rgb = [...pen.getImageData(0, 0, 1, 1).data];
                  const colour = "#" + rgb.slice(0, 3).map(part => part.toString(16).padStart(2, "0")).join("");
                  const names = { "#e4e7eb": "closed", "#1c2530": "line", "#7fb0e0": "bar", "#ffffff": "free" };
                  return names[colour] ?? colour;
                })(given)
                """,
                new[] { row, tick, depth }
            );
        Assert.Equal("bar", await Colour(0, 400, 0.25));
        Assert.Equal("closed", await Colour(0, 1000, 0.25));
        Assert.Equal("line", await Colour(0, 1000, 0.51));
        Assert.Equal("free", await Colour(1, 1000, 0.25));
        Assert.Equal("bar", await Colour(3, 3500, 0.25));
        Assert.NotEqual("free", await Colour(0, 1650, 0.34));
        Assert.Equal("free", await Colour(0, 1850, 0.34));

        await page.FillAsync("#search", "Ng, Ana");
        await Expect(page.Locator("#detail li").First).ToContainTextAsync("Mon 1 Mar 14:00 to Tue 2 Mar 06:00");
        await Expect(page.Locator("#legend")).ToContainTextAsync("Paused");
        Assert.Empty(browser.Faults);
    }

    [BrowserFact]
    public async Task It_opens_on_today_with_named_bars_and_without_a_weak_bound()
    {
        // One order a day for forty days, of which half are over.
        var problem = new Problem(
            ["m"],
            Enumerable.Range(0, 40).Select(day => new Job($"day {day}", [new("m", 60)]) { Due = 0, Tardiness = 1 })
        )
        {
            Calendar = new(DateTime.Today.AddDays(-20)),
        };
        var plan = new Schedule(
            problem.Jobs.Select((job, day) => new ScheduledOperation(job.Id, 0, "m", 1440 * day, (1440 * day) + 60))
        );
        decimal cost = Checker.Check(problem, plan).Cost.Total;
        ScheduleFile.Write(sandbox["weak.html"], problem, new(plan.Operations) { Cost = cost, LowerBound = 1 });
        ScheduleFile.Write(
            sandbox["near.html"],
            problem,
            new(plan.Operations) { Cost = cost, LowerBound = 0.9m * cost }
        );
        await using Browser browser = await Browser.Open(sandbox["weak.html"]);
        string[] written = await browser.Chart<string[]>(
            "(texts => { gantt.pen.fillText = text => texts.push(text); gantt.draw(); return texts; })([])"
        );
        Assert.Contains("Today", written);
        Assert.Contains(written, text => text.EndsWith("21", StringComparison.Ordinal) && !text.Contains(':'));
        await Expect(browser.Page.Locator("#totals")).Not.ToContainTextAsync("could be saved");
        Assert.Contains("at most 10% could be saved", File.ReadAllText(sandbox["near.html"]));
    }

    [BrowserFact]
    public async Task Names_stay_text()
    {
        ScheduleFile.Write(
            sandbox["p.html"],
            TextTests.Awkward,
            new Solver().Solve(TextTests.Awkward).Schedule,
            new() { Title = "</title><b>", Notes = TextTests.Names }
        );
        await using Browser browser = await Browser.Open(sandbox["p.html"]);
        await browser.Page.FillAsync("#search", "</script><b>");
        await Expect(browser.Page.Locator("#detail h2")).ToContainTextAsync("</script><b> ");
        await browser.Page.FillAsync("#search", "");
        Assert.Equal(
            TextTests.Names,
            await browser.Page.Locator("#Orders tbody td:first-child").AllTextContentsAsync()
        );
        await Expect(browser.Page.Locator("b")).ToHaveCountAsync(0);
        await Expect(browser.Page).ToHaveTitleAsync("</title><b>");
        Assert.Empty(browser.Faults);
    }

    [BrowserFact]
    public async Task Of_ten_thousand_operations_only_those_in_view_are_drawn()
    {
        Problem problem = Generators.Plant(1000, 100, 0.9, false, 1);
        ScheduleFile.Write(
            sandbox["p.html"],
            problem,
            new Solver().Solve(problem, new() { Method = "dispatch", WorkLimit = 100 }).Schedule,
            new() { PricingLimit = TimeSpan.Zero }
        );
        await using Browser browser = await Browser.Open(sandbox["p.html"]);
        await browser.Page.FillAsync("#search", problem.Jobs[700].Id);
        await Expect(browser.Page.Locator("#detail li")).ToHaveCountAsync(problem.Jobs[700].Operations.Count);
        await browser.Page.FillAsync("#search", "");
        await browser.Page.ClickAsync("#by-order");
        await Expect(browser.Page.Locator("#Orders tbody tr")).ToHaveCountAsync(100);
        Assert.InRange(
            await browser.Chart<int>(
                "(count => { gantt.pen.fillRect = () => count++; gantt.draw(); return count; })(0)"
            ),
            20,
            1000
        );
        Assert.Empty(browser.Faults);
    }

    [BrowserFact]
    public async Task A_replan_shows_what_moved_and_an_empty_plan_opens()
    {
        var problem = new Problem(
            ["m"],
            [new("old", [new("m", 10)]), new("rush", [new("m", 10)]) { Due = 10, Tardiness = 5 }]
        );
        var replan = new Replan(problem, new([new("old", 0, "m", 5, 15)]), new() { Now = 2 });
        ScheduleFile.Write(
            sandbox["p.html"],
            replan.Problem,
            replan.Solve(new(), new() { WorkLimit = 1000 }).Schedule,
            new() { Replan = replan }
        );
        ScheduleFile.Write(sandbox["empty.html"], new([], []) { Calendar = new(new(2027, 3, 1)) }, new([]));
        await using Browser browser = await Browser.Open(sandbox["p.html"]);
        await Expect(browser.Page.Locator("#Changes tbody td:nth-child(3)")).ToHaveTextAsync(["moved", "new"]);
        await using Browser empty = await Browser.Open(sandbox["empty.html"]);
        await Expect(empty.Page.Locator("#totals")).ToContainTextAsync("0 operations");
        Assert.Empty(browser.Faults.Concat(empty.Faults));
    }
}
