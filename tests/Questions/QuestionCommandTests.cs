using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>A saw that works from 08:00 to 16:00 on weekdays, with a plan from Friday to Tuesday.</summary>
public sealed class QuestionCommandTests : IDisposable
{
    private const string Routings = "Product,Step,Machine,Time per unit (h),Drawing|Leg,10,Saw,1,D-1|Top,10,Saw,2,D-2";
    private const string Orders =
        "Order,Customer,Product,Quantity,Release,Due|A,<i>Ash,Leg,8,2027-05-07,2027-05-07"
        + "|B,Birch,Leg,4,,2027-05-08|C,Cedar,Leg,8,,2027-05-11";

    private static readonly string[] Brief = ["--work-limit", "50000", "--threads", "1"];

    private readonly PlantTables tables = new PlantTables()
        .With("calendar", "Calendar,Days,From,To|Days,Mon-Fri,08:00,16:00")
        .With("machines", "Machine,Calendar|Saw,Days")
        .With("routings", Routings)
        .With("orders", Orders);

    public QuestionCommandTests() =>
        File.WriteAllLines(
            tables["plan.csv"],
            [
                "Order,Step,Machine,Start,End",
                "A,10,Saw,2027-05-07 08:00,2027-05-07 16:00",
                "B,10,Saw,2027-05-10 08:00,2027-05-10 12:00",
                "C,10,Saw,2027-05-11 08:00,2027-05-11 16:00",
            ]
        );

    public void Dispose() => tables.Dispose();

    [Fact]
    public void A_promise_for_a_product_gives_a_date_and_the_price_of_an_earlier_one()
    {
        Run run = Ask(
            "promise",
            ["--product", "top", "--quantity", "2", "--now", "2027-05-07 12:00", "--want", "2027-05-10 12:00", .. Brief]
        );
        Assert.Equal(0, run.Status);
        Assert.Contains("Earliest date for New order: 2027-05-10 16:00", run.Out);
        Assert.Contains("it can be kept, and the order ends 2027-05-10 12:00", run.Out);
        Assert.Contains("it delays 1 order, and the rest of the plan costs 40.00 more", run.Out);
        Assert.Matches(@"B +2027-05-10 12:00 +2027-05-10 16:00 +40 h late, and was late +40", run.Out);
    }

    [Fact]
    public void The_order_that_the_plan_lacks_is_promised_with_all_its_lots_and_its_plan_passes_check()
    {
        tables.With("orders", Orders.Replace("Due|", "Due,Max lot|") + "|D,Deal,Leg,6,,2027-05-12,4");
        Run run = Ask("promise", [.. Brief, "--output", tables["new.json"]]);
        Assert.Contains("Earliest date for D: 2027-05-12 10:00", run.Out);
        Assert.Contains("Wanted date 2027-05-13 00:00: it can be kept", run.Out);
        Assert.Equal(0, Command("check", tables.Folder, tables["new.json"]).Status);
    }

    [Fact]
    public void An_order_can_be_repeated() =>
        Assert.Contains(
            "Earliest date for E: 2027-05-10 16:00",
            Ask("promise", ["--like", "B", "--order", "E", .. Brief]).Out
        );

    [Theory]
    [InlineData("promise", "every order is in the plan")]
    [InlineData("promise --order A", "in the plan already")]
    [InlineData("promise --product Legs --quantity 1", "no routing for 'Legs'")]
    [InlineData("promise --product Leg", "needs a quantity")]
    [InlineData("promise --product Leg --quantity 1 --order B", "a name that no other order has")]
    [InlineData("promise --like B --want soon", "--want must be a date")]
    [InlineData("stress --repair 2", "such as 2h")]
    [InlineData("stress --output answer.txt", "use .html or .xlsx")]
    [InlineData("advise --only Sow", "no machine or resource 'Sow'")]
    [InlineData("print --column Client", "there are 'Customer', 'Drawing'")]
    public void A_question_that_makes_no_sense_is_refused(string words, string reason)
    {
        Run run = Ask(words.Split(' ')[0], words.Split(' ')[1..]);
        Assert.Equal(2, run.Status);
        Assert.Contains(reason, run.Error);
    }

    [Fact]
    public void A_plan_that_no_longer_fits_is_refused()
    {
        tables.With("orders", Orders.Replace("Leg,4", "Leg,5"));
        Run run = Ask("stress");
        Assert.Equal(2, run.Status);
        Assert.Contains("B step 10 runs from 2027-05-10 08:00", run.Error);
    }

    [Fact]
    public void Stress_lists_the_riskiest_orders_first()
    {
        Run run = Ask("stress", "--overrun-chance", "50", "--repair", "0", "--now", "2027-05-08");
        Assert.Matches(@"\nB +0 .*\s+C +[45]\d .*\s+A +100 ", run.Out);
        Assert.Contains("nothing breaks down", run.Out);
    }

    [Theory]
    [InlineData("Calendar,Days,From,To|Days,Mon-Fri,08:00,16:00", "Machine,Calendar|Saw,Days")]
    [InlineData("Days,From,To|Mon-Fri,08:00,16:00", "Machine|Saw")]
    public void A_saturday_shift_saves_what_the_late_order_costs(string calendar, string machines)
    {
        tables.With("calendar", calendar).With("machines", machines);

        // B is 36 hours late at 10, and with the shift 8 hours early at 1.
        Assert.Matches(@"Overtime for Saw, Sat 2027-05-08 08:00 to 16:00 +352 ", Ask("advise", Brief).Out);
    }

    [Fact]
    public void The_lists_leave_past_and_far_work_off_and_show_the_users_columns()
    {
        Assert.Equal(0, Ask("print", "--now", "2027-05-08", "--days", "1", "-o", tables["lists.html"]).Status);
        string text = Regex.Replace(File.ReadAllText(tables["lists.html"]).Split("<body>")[1], @"(<[^>]*>|\s)+", " ");
        Assert.Contains("Monday 10 May 08:00 12:00 B 10 Leg 4 Sat 8 May Birch D-1 LATE", text);
        Assert.DoesNotContain("Ash", text);
        Assert.DoesNotContain("Cedar", text);
    }

    [BrowserFact]
    public async Task Each_machine_and_person_prints_on_a_page_and_names_stay_text()
    {
        tables
            .With("resources", "Resource,Kind|Ida,person|Jig,tool")
            .With("routings", "Product,Step,Machine,Time per unit (h),Needs|Leg,10,Saw,1,\"Ida, Jig\"");
        Problem problem = ProblemFile.Parse(
            ProblemFile.ToJson(ProblemFile.Read(tables.Folder, new() { KeepsTags = true }))
        );
        ScheduledOperation[] rows =
        [
            .. ScheduleFile
                .Read(tables["plan.csv"], problem)
                .Operations.Select(row => row with { Resources = ["Ida", "Jig"] }),
        ];
        await File.WriteAllTextAsync(tables["lists.html"], WorkLists.ToHtml(problem, new(rows)));

        await using Browser browser = await Browser.Open(tables["lists.html"]);
        Assert.Equal(["Saw", "Ida"], await browser.Page.Locator("h1").AllInnerTextsAsync());
        await Assertions.Expect(browser.Page.GetByText("<i>Ash")).ToHaveCountAsync(2);
        string pdf = System.Text.Encoding.Latin1.GetString(
            await browser.Page.PdfAsync(new() { PreferCSSPageSize = true })
        );
        Assert.Equal(2, Regex.Count(pdf, @"/Type /Page\b"));
        Assert.Empty(browser.Faults);
    }

    private Run Ask(string command, params string[] more) =>
        Command([command, tables.Folder, tables["plan.csv"], .. more]);
}
