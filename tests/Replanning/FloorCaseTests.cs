using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>One order in a shop that works from 07:00 to 15:00, and plans that the planner has edited.</summary>
public sealed class FloorCaseTests : IDisposable
{
    private const string Heading = "Order,Step,Machine,Start,End";
    private const string AsPlanned =
        Heading + "|K,10,Cut,MON 07:00,MON 09:00|K,20,Bend,MON 09:00,MON 12:00|K,30,Box,MON 12:00,MON 15:00";

    private readonly PlantTables tables = new PlantTables()
        .With("calendar", "Days,From,To|Mon-Fri,07:00,15:00")
        .With("orders", Dated("Order,Release,Due|K,MON 07:00,MON 15:00"))
        .With("routings", "Order,Step,Machine,Duration (h)|K,10,Cut,2|K,20,Bend,3|K,30,Box,3");

    public void Dispose() => tables.Dispose();

    [Fact]
    public void Actual_times_in_a_plan_are_read()
    {
        Run run = Replan(
            Heading
                + ",Actual start,Actual end|K,10,Cut,MON 07:00,MON 09:00,MON 08:00,MON 10:00"
                + "|K,20,Bend,MON 09:00,MON 12:00,,|K,30,Box,MON 12:00,MON 15:00,,",
            "MON 10:00"
        );
        AssertRows(run, "K 10 Cut MON 08:00 MON 10:00 done", "K 20 Bend MON 10:00 MON 13:00", "Cost: 10.00");
    }

    [Fact]
    public void After_an_overrun_the_next_step_is_planned_again_with_a_note()
    {
        Run run = Replan(AsPlanned.Replace("07:00,MON 09:00", "07:00,MON 10:00"), "MON 10:30");
        AssertRows(run, "K 10 Cut MON 07:00 MON 10:00 done", "K 20 Bend MON 10:30 MON 13:30", "Cost: 15.00");
        Assert.Contains(Dated("K step 20, as K step 10 ran until MON 10:00"), run.Error);
        Assert.Contains("longer than planned: K step 10, 3 h for 2 h", run.Error);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("html")]
    public void A_saved_replan_is_checked_explained_and_asked_about_as_it_is(string format)
    {
        string saved = tables[$"new.{format}"];
        Replan(AsPlanned.Replace("07:00,MON 09:00", "07:00,MON 08:30"), "MON 08:45", "-o", saved);
        string[][] commands =
        [
            ["check"],
            ["explain"],
            ["stress"],
            ["print", "-o", tables["lists.html"]],
            ["compare", saved],
            ["advise", "--work-limit", "5000"],
            ["promise", "--like", "K", "--work-limit", "5000"],
        ];
        foreach (string[] command in commands)
        {
            Run run = Command([command[0], tables.Folder, saved, .. command[1..]]);
            Assert.True(run.Status == 0, $"{command[0]}: {run.Out}{run.Error}");
        }

        string lists = File.ReadAllText(tables["lists.html"]);
        Assert.Contains("<h1>Bend</h1>", lists);
        Assert.DoesNotContain("<h1>Cut</h1>", lists);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("html")]
    public void Steps_go_by_their_names_when_a_finished_one_has_left_the_route(string format)
    {
        string saved = tables[$"old.{format}"];
        tables.With("routings", "Order,Step,Machine,Duration (h)|K,10,Cut,2|K,20,Cut,2|K,30,Cut,4").Solve("-o", saved);
        tables.With("routings", "Order,Step,Machine,Duration (h)|K,20,Cut,2|K,30,Cut,4");
        Run run = tables.Solve("--from", saved, "--now", Dated("MON 10:00"));
        AssertRows(
            run,
            "K 20 Cut MON 09:00 MON 11:00 running",
            "K 30 Cut MON 11:00 MON 15:00",
            "K 10 no longer in the route",
            "Cost: 0.00"
        );
    }

    [Fact]
    public void Work_that_was_finished_across_a_breakdown_stays_finished()
    {
        tables.With("downtime", Dated("Machine,From,To|Cut,MON 08:00,MON 08:20"));
        Run run = Replan(
            Heading + "|K,10,Cut,MON 07:00,MON 09:20|K,20,Bend,MON 09:20,MON 12:20|K,30,Box,MON 12:20,MON 15:00",
            "MON 13:00"
        );
        AssertRows(run, "K 10 Cut MON 07:00 MON 09:20 done", "Operations moved: 0", "Cost: 0.00");
    }

    [Fact]
    public void Work_that_a_breakdown_stops_goes_on_with_what_is_left()
    {
        tables.With("downtime", Dated("Machine,From,To|Box,MON 14:00,MON 14:30"));
        AssertRows(Replan(AsPlanned, "MON 14:10"), "K 30 Box MON 12:00 TUE 07:30 running", "Cost: 5.00");
    }

    [Fact]
    public void A_frozen_day_is_a_working_day()
    {
        // The second order would go first, but for the frozen work on Tuesday morning.
        tables
            .With("orders", Dated("Order,Release,Due|K,MON 07:00,2027-06-11|R,TUE 07:00,TUE 09:00"))
            .With("routings", "Order,Step,Machine,Duration (h)|K,10,Cut,2|K,20,Cut,2|R,10,Cut,2");
        string plan = Heading + "|K,10,Cut,TUE 07:00,TUE 09:00|K,20,Cut,TUE 09:00,TUE 11:00";
        Run run = Replan(plan, "MON 08:00", "--freeze", "1 day");
        AssertRows(run, "K 10 Cut TUE 07:00 TUE 09:00", "R 10 Cut TUE 09:00 TUE 11:00");
        Assert.Equal(Replan(plan, "MON 08:00", "--freeze", "8h").Out, run.Out);
    }

    [Fact]
    public void Work_in_closed_hours_breaks_a_rule_of_a_plan_and_is_a_fact_of_the_past()
    {
        string plan =
            Heading + "|K,10,Cut,MON 13:00,MON 15:00|K,20,Bend,MON 17:00,MON 20:00|K,30,Box,TUE 07:00,TUE 10:00";
        Run run = Replan(plan, "TUE 06:00");
        AssertRows(run, "K 20 Bend MON 17:00 MON 20:00 done", "K 30 Box TUE 07:00 TUE 10:00");
        Assert.Contains("ran in closed hours: K step 20", run.Error);
        foreach (string edited in (string[])[plan, plan.Replace("MON 20:00", "")])
        {
            Run check = Command("check", tables.Folder, Write(edited));
            Assert.Equal(1, check.Status);
            Assert.Contains("but the plant is closed then", check.Out);
        }
    }

    [Theory]
    [InlineData]
    [InlineData("--move-cost", "1")]
    public void A_tie_between_machines_keeps_the_earlier_one(params string[] flags)
    {
        int[] all = [.. Enumerable.Range(0, 8)];
        string orders = string.Concat(all.Select(k => $"|K{k},Lid,MON 07:00,MON {9 + (2 * (k / 2)):00}:00"));
        tables
            .With("machines", "Machine,Work centre|Cut 1,Cut|Cut 2,Cut|Cut 3,Cut")
            .With("routings", "Product,Step,Work centre,Duration (h)|Lid,10,Cut,2")
            .With("orders", Dated($"Order,Product,Release,Due{orders}|New,Lid,MON 07:00,"));
        string Row(int k) => $"|K{k},10,Cut {3 - (k % 3)},MON {7 + (2 * (k / 2)):00}:00,MON {9 + (2 * (k / 2)):00}:00";
        AssertRows(
            Replan(Heading + string.Concat(all.Select(Row)), "MON 08:00", flags),
            "Operations moved: 0; 1 new",
            "Cost: 0.00"
        );
    }

    /// <summary>Writes out the days of the week of 7 June 2027.</summary>
    internal static string Dated(string text) => text.Replace("MON", "2027-06-07").Replace("TUE", "2027-06-08");

    /// <summary>Each part stands in the output, whatever the widths of its columns.</summary>
    internal static void AssertRows(Run run, params string[] parts)
    {
        string output = string.Join(' ', run.Out.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(parts, part =>
            Assert.True(output.Contains(Dated(part), StringComparison.Ordinal), $"{part}\n{run.Out}{run.Error}")
        );
    }

    private string Write(string plan)
    {
        File.WriteAllLines(tables["plan.csv"], Dated(plan).Split('|'));
        return tables["plan.csv"];
    }

    private Run Replan(string plan, string now, params string[] more) =>
        tables.Solve(["--from", Write(plan), "--now", Dated(now), .. more]);
}
