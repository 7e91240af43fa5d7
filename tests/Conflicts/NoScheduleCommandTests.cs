namespace Punctual.Tests;

public sealed class NoScheduleCommandTests : IDisposable
{
    private const string Steps = "Order,Step,Machine,Duration (h)\n";
    private const string Orders = "Order,Release,Deadline,Family,After\n";

    private readonly Sandbox box = new();

    public NoScheduleCommandTests()
    {
        Directory.CreateDirectory(box["shop"]);
        box.Write("shop/calendar.csv", "Days,From,To\nMon-Fri,07:00,15:00\n");
    }

    public void Dispose() => box.Dispose();

    [Fact]
    public void Downtime_is_named_in_dates()
    {
        box.Write("shop/downtime.csv", "Machine,From,To\nLathe,2027-06-07 09:00,2027-06-07 10:30\n");
        Says(
            Solve("K,1,Lathe,3", "K,2027-06-07,2027-06-07 12:00,,"),
            "Lathe is down from 2027-06-07 09:00 to 2027-06-07 10:30",
            "Move the deadline of K to 2027-06-07 13:30, 1 h 30 min later (no less will do)"
        );
    }

    [Fact]
    public void A_changeover_is_named_with_both_orders()
    {
        box.Write("shop/setups.csv", "From,To,Time (h)\nsteel,brass,3\nbrass,steel,2\n");
        Says(
            Solve("K,1,Lathe,2\nL,1,Lathe,2", "K,2027-06-07,2027-06-07 12:00,steel,\nL,,2027-06-07 12:00,brass,"),
            "With only K, L in the shop",
            "3 h from steel to brass",
            "Move the deadline of K to 2027-06-07 13:00",
            "Move the deadline of L to 2027-06-07 14:00"
        );
    }

    [Fact]
    public void An_awaited_order_is_named_without_a_deadline()
    {
        string text = Solve("K,1,Lathe,4\nL,1,Mill,3", "K,2027-06-07,,,\nL,2027-06-07,2027-06-07 12:00,,K");
        Says(text, "L cannot start before K ends", "Let L start without waiting for K");
        Assert.DoesNotContain("K must end", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Both_machines_of_a_choice_are_named()
    {
        string[] ids = ["K", "L", "M"];
        string text = Solve(
            string.Join('\n', ids.Select(id => $"{id},1,Old,4\n{id},1,New,4")),
            string.Join('\n', ids.Select(id => $"{id},2027-06-07,2027-06-07 14:00,,"))
        );
        Says(text, "With only K, L, M in the shop", "Old runs one step", "New runs one step", "2027-06-07 15:00");
    }

    [Fact]
    public void A_deadline_before_the_start_keeps_its_own_day() =>
        Says(
            Solve("K,1,Lathe,1\nL,1,Lathe,1", "K,2027-06-07,2027-06-04,,\nL,2027-06-07,2027-06-11,,"),
            "The deadline of K, 2027-06-04 15:00, is already over at 2027-06-07 07:00, the plan's start"
        );

    [Fact]
    public void A_pin_is_named_as_a_pin()
    {
        string plan = box.Write(
            "plan.csv",
            "Order,Step,Machine,Start,End\nK,1,Lathe,2027-06-07 07:00,2027-06-07 12:00\n"
        );
        string text = Solve(
            "K,1,Lathe,5\nL,1,Lathe,1",
            "K,2027-06-07,,,\nL,,2027-06-07 10:00,,",
            "--from",
            plan,
            "--pin",
            "K"
        );
        Says(text, "K is pinned on Lathe from 2027-06-07 07:00 to 2027-06-07 12:00", "Let K move");
        Assert.DoesNotContain("K must end", text, StringComparison.Ordinal);
    }

    private static void Says(string text, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, text, StringComparison.Ordinal));

    private string Solve(string steps, string orders, params string[] flags)
    {
        box.Write("shop/routings.csv", Steps + steps);
        box.Write("shop/orders.csv", Orders + orders);
        Run run = Sandbox.Command(["solve", box["shop"], "--threads", "1", "--work-limit", "50000", .. flags]);
        Assert.True(run.Status == 1, run.Error);
        Assert.StartsWith("Status: infeasible", run.Out, StringComparison.Ordinal);
        return run.Out;
    }
}
