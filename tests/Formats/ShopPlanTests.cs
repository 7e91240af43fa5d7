using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>The plan of a shop with hours, people, batches and outside work, as tables.</summary>
public sealed class ShopPlanTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    /// <summary>Ticks are minutes from a Monday at 06:00. The mill works eight hours a day, the setter four.</summary>
    internal static Problem Shop { get; } =
        new(
            [
                new("mill")
                {
                    Breaks = [new(480, 1440, 1440)],
                    Setups = [new("steel", "brass") { Time = 120 }],
                    SetupNeeds = [new("=setter")],
                },
                new("kiln") { BatchCapacity = 2 },
            ],
            [new("Ng, Ana", 1), new("Ng", 1), new("=setter", 1) { Breaks = [new(240, 1440, 1440)] }],
            [],
            [
                new(
                    "A",
                    [
                        new("mill", 600) { Family = "steel", Needs = [new("Ng, Ana"), new("Ng")] },
                        new(Machine.None, 2000),
                        new("kiln", 60),
                    ]
                ),
                new("B", [new("mill", 60) { Family = "brass" }, new(Machine.None, 900), new("kiln", 120)]),
            ]
        )
        {
            Calendar = new(new(2027, 3, 1, 6, 0, 0)),
        };

    internal static Schedule Plan { get; } =
        new([
            new("A", 0, "mill", 0, 1560) { Resources = ["Ng, Ana", "Ng"] },
            new("A", 1, Machine.None, 1560, 3560),
            new("A", 2, "kiln", 3840, 3960),
            new("B", 0, "mill", 2880, 2940) { SetupStart = 1560, SetupResources = ["=setter"] },
            new("B", 1, Machine.None, 2940, 3840),
            new("B", 2, "kiln", 3840, 3960),
        ]);

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("csv", true)]
    [InlineData("csv", false)]
    [InlineData("xlsx", true)]
    [InlineData("xlsx", false)]
    [InlineData("html", true)]
    public void Every_format_reads_back_and_passes_check(string extension, bool isDated)
    {
        Problem problem = isDated ? Shop : new(Shop.Machines, Shop.Resources, Shop.Materials, Shop.Jobs);
        string path = sandbox[$"plan.{extension}"];
        ProblemFile.Write(sandbox["shop.json"], problem);
        ScheduleFile.Write(path, problem, Plan);
        Assert.Equal(Plan.Operations, ScheduleFile.Read(path, problem).Operations);
        Assert.Equal(0, Sandbox.Command("check", sandbox["shop.json"], path).Status);
    }

    [Fact]
    public void A_table_shows_pauses_and_where_a_setup_really_runs()
    {
        ScheduleFile.Write(sandbox["plan.csv"], Shop, Plan);
        string[] lines = File.ReadAllLines(sandbox["plan.csv"]);
        Assert.Equal(
            "Order,Step,Machine,Start,End,Setup start,Family,Pinned,Setup end,Paused (h),Resources,Setup resources",
            lines[0]
        );
        Assert.Equal("A,1,mill,2027-03-01 06:00,2027-03-02 08:00,,steel,,,16,\"Ng, Ana, Ng\",", lines[1]);
        Assert.Equal("A,2,,2027-03-02 08:00,2027-03-03 17:20,,,,,,,", lines[2]);
        Assert.Equal(
            "B,1,mill,2027-03-03 06:00,2027-03-03 07:00,2027-03-02 08:00,brass,,2027-03-02 10:00,,,'=setter",
            lines[4]
        );
    }

    [Fact]
    public void An_emptied_end_follows_from_the_hours_of_the_rows_resources()
    {
        var problem = new Problem(
            [],
            Shop.Resources,
            [],
            [new("A", [new(Machine.None, 300) { Needs = [new("=setter")] }])]
        );
        string path = sandbox.Write("plan.csv", "job,index,machine,start,end,resources\nA,0,,0,, =SETTER ;\n");
        ScheduledOperation expected = new("A", 0, Machine.None, 0, 1500) { Resources = ["=setter"] };
        Assert.Equal([expected], ScheduleFile.Read(path, problem).Operations);
    }

    [Fact]
    public void Load_is_a_share_of_each_machines_open_hours_and_a_batch_counts_once()
    {
        Listing machines = new Formats.Plan(Shop, Plan, new()).Machines();
        Assert.Equal(
            ["Machine", "Operations", "Work (h)", "Setups (h)", "Open (h)", "Load (%)"],
            machines.Headings[..6]
        );
        Assert.Equal(["mill", 2m, 11m, 2m, 24m, 54m], machines.Rows[0][..6]);
        Assert.Equal(["kiln", 2m, 2m, null, 66m, 3m], machines.Rows[1][..6]);
        Assert.Equal(["Outside work", 2m, 48.33m, null, null, null], machines.Rows[2][..6]);
    }

    [Fact]
    public void Outside_work_has_a_work_list()
    {
        Listing[] lists = [.. new Formats.Plan(Shop, Plan, new()).WorkLists()];
        Assert.Equal(
            [("mill", 2), ("kiln", 2), ("Outside work", 2)],
            lists.Select(list => (list.Name, list.Rows.Length))
        );
        Assert.Equal("pauses for 16 h", lists[0].Rows[0][^1]);
    }
}
