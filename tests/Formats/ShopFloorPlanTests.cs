using Punctual.Formats;
using Punctual.OrTools.ShopFloor;

namespace Punctual.Tests;

/// <summary>What a plan says of people, tools, loads and stock.</summary>
public sealed class ShopFloorPlanTests : IDisposable
{
    private const string Hostile = "<img src=x>";

    private static readonly Problem Shop = new(
        [new("mill") { Breaks = [new(4, 6)] }, new("kiln") { BatchCapacity = 10 }],
        [new(Hostile, 3) { Periods = [new(0, 2, 2, 10)] }, new("jig", 1) { IsKept = true }],
        [new("bar") { Stock = 2, Arrivals = [new(8, 5)] }],
        [
            new(
                "A",
                [
                    new("mill", 6) { Needs = [new(Hostile) { Amount = 2 }, new("jig")], Uses = [new("bar", 2)] },
                    new("kiln", 10) { Size = 3, Makes = [new("bar", 1)] },
                ]
            ),
            new(
                "B",
                [new("mill", 2) { Needs = [new(Hostile)], Uses = [new("bar", 4.5m)] }, new("kiln", 4) { Size = 5 }]
            ),
        ]
    );

    private static readonly Schedule Planned = new([
        new("A", 0, "mill", 0, 8) { Resources = [Hostile, "jig"] },
        new("A", 1, "kiln", 10, 20),
        new("B", 0, "mill", 8, 10) { Resources = [Hostile] },
        new("B", 1, "kiln", 10, 20),
    ]);

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("Resources", $"{Hostile},person,3,2,14,56,25", "jig,tool,1,1,8,20,40")]
    [InlineData("Materials", "bar,2,5,1,6.5,1.5,0,0")]
    [InlineData(
        "Stock",
        "bar,0,stock,2,2",
        "bar,0,used,A,1,-2,0",
        "bar,8,delivered,5,5",
        "bar,8,used,B,1,-4.5,0.5",
        "bar,20,made,A,2,1,1.5"
    )]
    [InlineData("Batches", "kiln,10,20,8,10,80,A (3), B (5)")]
    [InlineData(Hostile, "0,8,A,1,mill,2,6,jig", "8,10,B,1,mill,1,2")]
    public void The_workbook_has_a_sheet(string name, params string[] rows)
    {
        ScheduleFile.Write(sandbox["plan.xlsx"], Shop, Planned);
        Sheet sheet = Sheets.Read(sandbox["plan.xlsx"], new()).Single(sheet => sheet.Name == name);
        IEnumerable<string> lines = sheet
            .Rows.Where(row => row.Filled > 1)
            .Skip(1)
            .Select(row => string.Join(',', row.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text)));
        Assert.Equal(rows, lines);
    }

    [Fact]
    public void A_person_is_free_while_work_pauses_and_a_tool_is_not()
    {
        ResourceUse[] uses = new Plan(Shop, Planned, new()).ResourceUses;
        Assert.Equal([new(0, 2), new(4, 0), new(6, 2), new(8, 1), new(10, 0)], uses[0].Load());
        Assert.Equal([new(0, 2), new(2, 3), new(10, 2), new(12, 3), new(20, 0)], uses[0].Capacity());
        Assert.Equal([new(0, 1), new(8, 0)], uses[1].Load());
    }

    [Fact]
    public void A_changeover_is_on_the_list_of_whoever_does_it()
    {
        Listing list = new Plan(ShopPlanTests.Shop, ShopPlanTests.Plan, new()).PersonalLists().Last();
        Assert.Equal(
            [
                PlantTables.Date("2027-03-02 08:00"),
                PlantTables.Date("2027-03-02 10:00"),
                "B",
                "1",
                "changeover, steel to brass",
            ],
            Assert.Single(list.Rows).Take(5)
        );
    }

    [BrowserFact]
    public async Task The_report_draws_loads_and_stock_and_keeps_names_as_text()
    {
        ScheduleFile.Write(sandbox["plan.html"], Shop, Planned);
        await using Browser browser = await Browser.Open(sandbox["plan.html"]);
        Assert.Equal(
            [Hostile, "jig", "bar"],
            await browser.Chart<string[]>("gantt.layout.rows.filter(row => row.series).map(row => row.name)")
        );
        Assert.Equal($"{Hostile}: 2 tasks", await browser.Page.Locator("#people summary").TextContentAsync());
        Assert.Contains("A (3), B (5)", await browser.Page.Locator("#Batches").TextContentAsync());
        Assert.Equal(0, await browser.Page.Locator("img").CountAsync());
        Assert.Empty(browser.Faults);
    }

    [BrowserFact]
    public async Task An_unlimited_place_has_only_as_many_rows_as_run_at_once()
    {
        using PlantTables plant = new PlantTables()
            .With("calendar", "Calendar,Days,From,To|Days,Mon-Fri,06:00,14:00")
            .With("machines", "Machine,Calendar,Count|Lab,Days,unlimited")
            .With("orders", "Order,Machine,Duration (min),Release|A,Lab,60,2027-03-22 06:00|B,Lab,60,|C,Lab,60,");
        Schedule schedule = new([
            new("A", 0, "Lab (A)", 0, 60),
            new("B", 0, "Lab (B)", 30, 90),
            new("C", 0, "Lab (C)", 60, 120),
        ]);
        ScheduleFile.Write(sandbox["plan.html"], plant.Read(), schedule);
        await using Browser browser = await Browser.Open(sandbox["plan.html"]);
        Assert.Equal(
            "Lab: A,C|Lab: B",
            await browser.Chart<string>(
                "gantt.layout.rows.map(row => `${row.name}: ${row.bars.map(bar => bar.step.order.id)}`).join('|')"
            )
        );
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("csv")]
    public void A_plan_of_a_shop_from_tables_reads_back_and_passes_check(string extension)
    {
        using PlantTables plant = ShopFloorTableTests.Pottery();
        Problem shop = plant.Read();
        Schedule schedule = ShopSat.Solve(shop, new() { WorkLimit = 0.01 });
        Assert.Equal(shop.OperationCount, schedule.Operations.Count);
        ScheduleFile.Write(plant[$"plan.{extension}"], shop, schedule);
        Assert.Equal(0, Sandbox.Command("check", plant.Folder, plant[$"plan.{extension}"]).Status);
    }
}
