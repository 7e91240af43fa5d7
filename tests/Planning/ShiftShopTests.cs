using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>A shop whose machines keep different hours. Tick 0 is Monday, 2027-05-03, at midnight.</summary>
public sealed class ShiftShopTests : IDisposable
{
    private const int Hour = 60;
    private const int Day = 24 * Hour;
    private const string Calendar = "Calendar,Days,From,To|Days,Mon-Fri,06:00,14:00|Nonstop,Mon-Sun,00:00,24:00";
    private const string Steps = "Order,Step,Machine,Duration,Wait after,Pausable";
    private const string Settings = "Setting,Value|start,2027-05-03|unit,h";

    private readonly PlantTables plant = new PlantTables()
        .With("calendar", Calendar)
        .With("machines", "Machine,Calendar,Count|Saw,Days,|Oven,Nonstop,|Plater,Nonstop,unlimited|Lab,Days,unlimited")
        .With("orders", "Order,Due,Late cost per day|A,2027-05-07,240")
        .With("routings", $"{Steps}|A,1,Saw,10,,")
        .With("settings", Settings);

    public void Dispose() => plant.Dispose();

    [Fact]
    public void Work_counts_the_days_of_its_machine_and_waits_count_the_clock()
    {
        plant.With("routings", $"{Steps}|A,1,Saw,2 days,1 day,yes|A,2,Oven,1 day,,no|A,3,Plater,3 calendar days,,");
        Job job = plant.Read().Jobs[0];
        Assert.Equal(
            [("Saw", 16 * Hour, Day, true), ("Oven", Day, 0, false), (Machine.None, 3 * Day, 0, true)],
            job.Operations.Select(step => (step.Machine, step.Duration, step.MinWait, step.IsPausable))
        );
        Assert.Equal((5 * Day, 0.166667m), (job.Due, job.Tardiness));
    }

    [Fact]
    public void Outside_work_in_working_days_waits_for_no_other_order_and_rests_at_weekends()
    {
        plant.With("orders", "Order,Due|A,2027-05-11|B,2027-05-11");
        plant.With("routings", $"{Steps}|A,1,Lab,3 working days,,|B,1,Lab,3 working days,,");
        Run run = Check("A,1,Lab (A),2027-05-07 06:00,|B,1,Lab (B),2027-05-07 06:00,2027-05-11 14:00");
        Assert.Equal(0, run.Status);
        Assert.Contains("Cost: 20.00", run.Out);
    }

    [Theory]
    [InlineData("A,1,Saw,3 calendar days,,", "give 'Saw' a calendar that works round the clock")]
    [InlineData("A,1,Plater,3 working days,,", "give it a calendar of its working days")]
    [InlineData("A,1,Saw,1,2 working days,", "this is in working time")]
    [InlineData("A,1,\"Saw, Oven\",1 day,,", "a day has 8 hours on 'Saw' and 24 hours on 'Oven'")]
    [InlineData("A,1,Saw,1,,perhaps", "expected yes, no or nothing")]
    public void A_length_that_cannot_be_honoured_is_refused(string step, string cause) =>
        Assert.Contains(cause, plant.With("routings", $"{Steps}|{step}").Refusal());

    [Theory]
    [InlineData("machines", "Machine,Calendar|Saw,Dayz", "no row of the calendar names 'Dayz'; did you mean 'Days'?")]
    [InlineData("calendar", Calendar + "|Dayz,2027-05-06,closed,", "no machine has the calendar 'Dayz'")]
    [InlineData("calendar", Calendar + "|Days.,Sat,06:00,10:00", "no machine has the calendar 'Days.'")]
    [InlineData("settings", Settings + "|costsCount,always", "is not one of clock, working time")]
    public void A_slip_in_a_name_is_refused(string table, string rows, string cause) =>
        Assert.Contains(cause, plant.With(table, rows).Refusal());

    [Theory]
    [InlineData("")]
    [InlineData("|2027-05-08,06:00,14:00")]
    [InlineData("|Sat,06:00,10:00")]
    public void On_the_clock_a_Saturday_shift_makes_no_delivery_dearer(string saturday)
    {
        plant.With("calendar", $"Days,From,To|Mon-Fri,06:00,14:00{saturday}").With("machines", "Machine|Saw");
        plant
            .With("orders", "Order,Due,Late cost per hour|A,2027-05-08,10")
            .With("settings", $"{Settings}|costsCount,clock");
        Assert.Contains("Cost: 560.00", Check("A,1,Saw,2027-05-10 06:00,").Out);
    }

    [Fact]
    public void A_machine_may_have_rows_of_its_own()
    {
        plant.With("machines", "Machine|Saw|Oven|Mill");
        plant.With(
            "calendar",
            "Machine,Days,From,To|,Mon-Fri,06:00,22:00|Saw,Mon-Fri,14:00,22:00|Oven,2027-05-03,closed,"
        );
        var times = new WorkingTimes(plant.Read());
        Assert.Equal(
            [14 * Hour, Day + (6 * Hour), 6 * Hour],
            ((string[])["Saw", "Oven", "Mill"]).Select(id => times.Of(id).NextOpen(0))
        );
    }

    [Fact]
    public void A_step_that_may_not_pause_needs_the_clock()
    {
        plant.With("calendar", "Days,From,To|Mon-Fri,06:00,14:00").With("machines", "Machine|Saw");
        plant.With("routings", $"{Steps}|A,1,Saw,4,,no");
        Assert.Contains("must not pause, but does at 2027-05-03 14:00", Check("A,1,Saw,2027-05-03 12:00,").Out);
        Assert.Contains(
            "needs costsCount to be 'clock'",
            plant.With("settings", $"{Settings}|costsCount,working time").Refusal()
        );
    }

    [Fact]
    public void A_plan_with_outside_work_is_read_back_from_every_format()
    {
        Problem problem = plant.With("routings", $"{Steps}|A,1,Saw,10,,|A,2,Plater,24,,").Read();
        var schedule = new Schedule([
            new("A", 0, "Saw", 6 * Hour, Day + (8 * Hour)),
            new("A", 1, Machine.None, 2 * Day, 3 * Day),
        ]);
        foreach (string name in (string[])["p.csv", "p.json"])
        {
            ScheduleFile.Write(plant[name], problem, schedule);
            Assert.Equal(schedule.Operations.ToArray(), ScheduleFile.Read(plant[name], problem).Operations);
        }

        Assert.Contains("A,1,Saw,2027-05-03 06:00,2027-05-04 08:00", File.ReadAllText(plant["p.csv"]));
    }

    [Theory]
    [InlineData(
        "",
        "A step 1 fits nowhere from 2027-05-03 00:00 on: it takes 10 h and may not pause, and Saw works at most 8 h"
    )]
    [InlineData("|Days,2027-06-05,06:00,18:00", "A step 1 cannot start before 2027-06-05 06:00: it takes 10 h")]
    [InlineData("|Days,2027-05-03,06:00,18:00", null)]
    public void A_step_that_fits_no_shift_is_named(string overtime, string? warning)
    {
        plant.With("calendar", Calendar + overtime).With("routings", $"{Steps}|A,1,Saw,10,,no");
        string said = Command("convert", plant.Folder, "-o", plant["p.json"]).Error;
        if (warning is null)
            Assert.DoesNotContain("warning", said);
        else
            Assert.Contains($"warning: {warning}", said);
    }

    [Fact]
    public void A_step_that_is_longer_than_every_gap_between_downtimes_is_named()
    {
        IEnumerable<string> evenings = Enumerable.Range(3, 5).Select(day => $"|Saw,2027-05-0{day},14:00,22:00");
        plant.With("calendar", "Days,From,To|Mon-Fri,06:00,22:00").With("machines", "Machine|Saw");
        plant.With("downtime", "Machine,Date,From,To" + string.Concat(evenings));
        Assert.Contains(
            "A step 1 cannot start before 2027-05-10 06:00: it takes 10 h, which is longer than every gap",
            plant.Solve().Error
        );
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("|setupsInDowntime,no", 1)]
    public void A_setting_keeps_changeovers_out_of_downtime(string setting, int status)
    {
        plant.With("orders", "Order,Family|A,Red|B,Blue").With("routings", $"{Steps}|A,1,Saw,2,,|B,1,Saw,1,,");
        plant.With("setups", "Machine,From,To,Time|Saw,Red,Blue,2").With("settings", Settings + setting);
        plant.With("downtime", "Machine,From,To|Saw,2027-05-03 08:00,2027-05-03 12:00");
        Run run = Check("A,1,Saw,2027-05-03 06:00,|B,1,Saw,2027-05-03 12:00,");
        Assert.Equal(status, run.Status);
        Assert.Equal(status == 0, run.Error.Contains("may run during downtime", StringComparison.Ordinal));
    }

    [Fact]
    public void The_starter_workbook_keeps_changeovers_out_of_downtime()
    {
        Command("init", plant["new.xlsx"]);
        Sheet settings = Workbook.Read(File.ReadAllBytes(plant["new.xlsx"]), "new.xlsx")[^1];
        Assert.Equal("no", settings.Rows.Single(row => row[0].Text == "setupsInDowntime")[1].Text);
    }

    [Fact]
    public void Dates_of_a_replan_follow_the_tables()
    {
        plant.With("calendar", "Days,From,To|Mon-Sun,00:00,24:00").With("machines", "Machine|Saw");
        plant.With("settings", $"{Settings}|dates,mdy|timeZone,Europe/Berlin");
        File.WriteAllText(plant["old.csv"], "Order,Step,Machine,Start,End\nA,1,Saw,05.10.2027 06:00,\n");
        Assert.Contains("2027-05-08 14:00", plant.Solve("--from", plant["old.csv"], "--now", "05.08.2027 12:00Z").Out);
    }

    private Run Check(string rows)
    {
        File.WriteAllText(plant["plan.csv"], $"Order,Step,Machine,Start,End|{rows}|".Replace('|', '\n'));
        return Command("check", plant.Folder, plant["plan.csv"]);
    }
}
