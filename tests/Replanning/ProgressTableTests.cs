using Punctual.Formats;
using static Punctual.Tests.FloorCaseTests;

namespace Punctual.Tests;

/// <summary>An order of ten lids, and what the floor reports of it on Monday at noon.</summary>
public sealed class ProgressTableTests : IDisposable
{
    private const string Heading =
        "Order,Step,Status,Machine,Actual start,Actual end,Quantity done,Remaining time (min)|";

    private readonly PlantTables tables = new PlantTables()
        .With("settings", Dated("Setting,Value|start,MON 07:00"))
        .With("calendar", "Calendar,Days,From,To|Day,Mon-Fri,07:00,15:00")
        .With("machines", "Machine,Work centre,Calendar|Cut 1,Cut,Day|Cut 2,Cut,Day|Bend,Bend,Day")
        .With("orders", Dated("Order,Product,Quantity,Due|K,Lid,10,MON 12:00"))
        .With(
            "routings",
            "Product,Step,Work centre,Fixed time (min),Time per unit (min),Family"
                + "|Lid,10,Cut,30,12,|Lid,20,Bend,0,6,Thin"
        );

    public void Dispose() => tables.Dispose();

    [Theory]
    [InlineData("K,10,running,Cut 2,MON 11:00,,5,20", "K 10 Cut 2 MON 11:00 MON 12:20 Lid 10 running")]
    [InlineData("K,10,running,Cut 2,MON 11:00,,5,", "K 10 Cut 2 MON 11:00 MON 13:00 Lid 10 running")]
    [InlineData("K,10,running,Cut 2,MON 11:00,,,", "K 10 Cut 2 MON 11:00 MON 13:30 Lid 10 running")]
    [InlineData("K,10,paused,Cut 2,MON 08:00,MON 09:00,,", "K 10 Cut 2 MON 12:00 MON 13:30 Lid 10 paused")]
    public void What_remains_is_the_time_given_or_that_of_the_pieces_left_or_the_rest_of_the_plan(
        string report,
        string row
    ) => AssertRows(Solve(report), row);

    [Fact]
    public void A_reported_step_implies_those_before_it() =>
        AssertRows(Solve("K,20,running,,MON 11:30,,,"), "Operations done: 1; 1 running", "ends at MON 12:30");

    [Theory]
    [InlineData("K,10,done,Bend,MON 07:00,MON 09:30,,", "not on the route: K step 10 on Bend")]
    [InlineData("K,10,done,Cut 1,MON 07:00,MON 11:00,,", "longer than planned: K step 10, 4 h for 2 h 30 min")]
    [InlineData("K,10,done,Cut 1,MON 04:30,MON 07:00,,", "ran in closed hours: K step 10")]
    [InlineData("K,10,not started,,,,,|K,20,done,,MON 08:00,MON 09:00,,", "before the step before it was done")]
    public void What_broke_a_rule_gets_a_note_and_stays_done(string report, string note)
    {
        Run run = Solve(report);
        AssertRows(run, "Status: optimal", "Operations done: 1");
        Assert.Contains(note, run.Error);
    }

    [Theory]
    [InlineData("K,10,done,,MON 09:00,MON 13:00,,", "cannot have ended at MON 13:00, as it is only MON 12:00 now")]
    [InlineData("K,10,running,,TUE 09:00,,,", "cannot have started at TUE 09:00")]
    [InlineData("K,10,done,,MON 09:00,MON 08:00,,", "cannot end at MON 08:00, before it starts at MON 09:00")]
    [InlineData("K,15,running,,,,,", "K has no step '15'; it has '10', '20'")]
    [InlineData("K,10,done,Drill,,,,", "there is no machine 'Drill'")]
    [InlineData("K,10,half,,,,,", "expected done, running, paused or not started, but found 'half'")]
    [InlineData("K,10,done,,,,,|K,10,running,,,,,", "is also reported in")]
    public void What_cannot_have_happened_is_refused(string report, string cause)
    {
        Run run = Solve(report);
        Assert.Equal(2, run.Status);
        Assert.Contains(Dated(cause), run.Error);
    }

    [Fact]
    public void Material_that_paused_work_has_taken_is_not_taken_again()
    {
        tables
            .With("materials", Dated("Material,Date,Quantity|Sheet,,10|Sheet,TUE 07:00,10"))
            .With("bill-of-materials", "Product,Step,Material,Quantity per unit|Lid,10,Sheet,1");
        AssertRows(Solve("K,10,paused,Cut 1,MON 08:00,,5,"), "K 10 Cut 1 MON 12:00 MON 13:00 Lid 10 paused");
    }

    [Fact]
    public void A_machine_keeps_the_family_of_an_order_that_has_left_the_tables()
    {
        tables
            .With("routings", "Product,Step,Work centre,Duration (h),Family|Lid,10,Bend,1,Thin|Pan,10,Bend,1,Thick")
            .With("setups", "Machine,From,To,Time (min)|Bend,Thick,Thin,45")
            .With("orders", Dated("Order,Product,Due|P,Pan,MON 08:00"))
            .Solve("-o", tables["first.json"]);
        tables.With("orders", Dated("Order,Product,Due|K,Lid,MON 12:00"));
        Run run = tables.Solve("--from", tables["first.json"], "--now", Dated("MON 12:00"));
        AssertRows(run, "K 10 Bend MON 12:45 MON 13:45");
    }

    [Fact]
    public void The_table_may_stand_among_the_others_and_the_library_reads_the_same()
    {
        tables.With("progress", Dated(Heading + "K,10,running,Cut 2,MON 11:00,,5,"));
        Assert.Contains("give that with --now", tables.Solve().Error);
        AssertRows(tables.Solve("--now", Dated("MON 12:00")), "ends at MON 14:00");

        Problem problem = ProblemFile.Read(tables.Folder, new() { AllowsProgress = true });
        var replan = new Replan(problem, new([]), new() { Now = 300, Progress = ProgressFile.Among(problem) });
        Assert.Equal(420, replan.Solve(new(), new() { WorkLimit = 2000 }).Report!.Jobs[0].End);
    }

    private Run Solve(string report)
    {
        File.WriteAllLines(tables["floor.csv"], Dated(Heading + report).Split('|'));
        return tables.Solve("--progress", tables["floor.csv"], "--now", Dated("MON 12:00"));
    }
}
