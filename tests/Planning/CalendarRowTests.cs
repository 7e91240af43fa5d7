using Punctual.Formats;
using static Punctual.Tests.PlantTables;

namespace Punctual.Tests;

/// <summary>What the rows of one calendar mean together. The plans start on Monday, 2027-05-03.</summary>
public sealed class CalendarRowTests : IDisposable
{
    private readonly PlantTables plant = new PlantTables().With(
        "orders",
        "Order,Machine,Duration (h),Release|A,Saw,10,2027-05-03"
    );

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData(
        "Mon-Fri,08:00,16:00|Fri,08:00,12:00",
        "8 8 8 8 4 0 0",
        "row 3 overrules row 2, so Friday has 08:00-12:00"
    )]
    [InlineData("Fri,07:00,13:00|Mon-Fri,08:00,16:00", "8 8 8 8 6 0 0", "row 2 overrules row 3")]
    [InlineData("Mon-Sun,08:00,16:00|Sat-Sun,closed,", "8 8 8 8 8 0 0", "Saturday is closed")]
    [InlineData("Mon-Sun,closed,|Tue,08:00,10:00", "0 2 0 0 0 0 0", "Tuesday has 08:00-10:00")]
    [InlineData("Mon-Fri,08:00,12:00|Mon-Fri,13:00,17:00|Fri,08:00,12:00", "8 8 8 8 4 0 0", "Friday has 08:00-12:00")]
    [InlineData(
        "Mon-Fri,08:00,12:00|Mon-Fri,13:00,17:00|Fri,13:00,14:00",
        "8 8 8 8 5 0 0",
        "08:00-12:00 and 13:00-14:00"
    )]
    [InlineData("Mon-Fri,06:00,14:00|Mon-Fri,14:00,22:00|Mon,08:00,14:00", "14 16 16 16 16 0 0", "Monday has")]
    [InlineData("2027-05-03 to 2027-05-14,08:00,16:00|2027-05-06,closed,", "8 8 8 0 8 8 8", "2027-05-06 is closed")]
    [InlineData(
        "Mon-Fri,08:00,16:00|2027-05-04..2027-05-07,closed,|2027-05-05,08:00,09:00",
        "8 0 1 0 0 0 0",
        "overrules"
    )]
    [InlineData("2027-05-03 to 2027-05-31,08:00,16:00|Sat-Sun,closed,", "8 8 8 8 8 0 0", "row 3 overrules row 2")]
    [InlineData("Mon-Fri,08:00,16:00|2027-05-04,16:00,18:00", "8 2 8 8 8 0 0", "has only these hours")]
    [InlineData("Mon-Fri,08:00,12:00|Mon-Thu,13:00,17:00", "8 8 8 8 4 0 0", null)]
    [InlineData("Mon-Sat,06:00,15:00|Mon-Fri,14:00,22:00", "16 16 16 16 16 9 0", null)]
    [InlineData("Mon-Fri,00:00,06:00|Mon-Fri,22:00,24:00|2027-05-06,closed,", "8 8 8 0 8 0 0", null)]
    [InlineData("Sat-Sun,closed,", "24 24 24 24 24 0 0", null)]
    public void The_more_specific_row_holds(string rows, string hours, string? note)
    {
        Assert.Equal(hours, Week($"Days,From,To|{rows}"));
        if (note is null)
            Assert.DoesNotContain(plant.Notes, said => said.Contains("overrules", StringComparison.Ordinal));
        else
            plant.AssertNote(note);
    }

    [Theory]
    [InlineData("Day of Week,Work from,Work to|Monday,08:00,12:00|Tuesday,08:00,12:00", "4 4 0 0 0 0 0")]
    [InlineData("Date,Work from,Work to|2027-05-03,08:00,12:00|2027-05-04,08:00,12:00", "4 4 0 0 0 0 0")]
    [InlineData("Date,Days,From,To|2027-05-01 to 2027-05-31,Mon-Wed,08:00,12:00", "4 4 4 0 0 0 0")]
    [InlineData("Days,From,To,Break|Mon,08:00,17:00,12:00-13:00|Tue,08:00,12:00,", "8 4 0 0 0 0 0")]
    [InlineData("Days,From,To,Break start,Break end|Mon,22:00,06:00,01:00,02:00", "2 5 0 0 0 0 0")]
    [InlineData("Days,From,To,Worked|Mon,08:00,16:00,|2027-05-03,16:00,18:00,overtime", "10 0 0 0 0 0 0")]
    [InlineData("Days,From,To,Working|Mon,08:00,16:00,x|Tue,08:00,16:00,", "8 0 0 0 0 0 0")]
    [InlineData("Days,From,To,Active|Mon,06:00,14:00,yes|Mon,14:00,22:00,no|Sun,00:00,00:00,no", "8 0 0 0 0 0 0")]
    [InlineData("Days,From,To|Mon,1899-12-30 08:00:00,1899-12-30 11:00:00", "3 0 0 0 0 0 0")]
    [InlineData("Calendar,Days,From,To|Standard,Mon,08:00,12:00", "4 0 0 0 0 0 0")]
    [InlineData(
        "Shift start,Shift end,Available|2027-05-03 08:00,2027-05-03 16:00,1|2027-05-04 08:00,2027-05-04 16:00,0|"
            + "2027-05-05 16:00,2027-05-06 00:00,1",
        "8 0 8 0 0 0 0"
    )]
    public void Other_columns_give_the_hours(string table, string hours) => Assert.Equal(hours, Week(table));

    [Theory]
    [InlineData("Date,Gate opens,Gate shuts|2027-05-03,08:00,12:00", "'Gate opens': this column seems to give hours")]
    [InlineData("Days,Span|Mon,08:00-12:00", "'Span': this column seems to give hours")]
    [InlineData("Date,Hours|2027-05-03,8", "gives a number of hours")]
    [InlineData("Days,From,To,Value|Mon,08:00,12:00,1|Tue,08:00,12:00,0", "whether the row is worked")]
    [InlineData("Days,From,To,Available|Mon,08:00,12:00,0.5", "a shift is worked or not")]
    [InlineData("Days,From,To,Status|Mon,08:00,12:00,|Tue,08:00,12:00,closed", "whether the row is worked")]
    [InlineData("Days,From,To,Capacity|Mon,08:00,12:00,2|Tue,08:00,12:00,1", "different capacities")]
    [InlineData("Line,Days,From,To|Saw,Mon,08:00,12:00", "seems to name the machines")]
    [InlineData("When,From,To|Sat,08:00,12:00", "seems to give the days")]
    [InlineData("Days,Remark|Mon-Fri,usual", "these days have no hours")]
    [InlineData("Days,From,To,Break|Mon,08:00,12:00,13:00-14:00", "does not lie within the shift")]
    [InlineData("Calendar,Days,From,To|Early,Mon,06:00,14:00|Late,Mon,14:00,22:00", "no machine has any of")]
    public void A_column_that_changes_the_hours_is_not_passed_over(string table, string cause) =>
        Assert.Contains(cause, plant.With("calendar", table).Refusal());

    [Theory]
    [InlineData("Days,From,To|Mon-Fri,22:00,02:00|Mon-Fri,02:30,06:00|2027-05-06,closed,")]
    [InlineData("Days,From,To|Mon-Fri,22:00,02:00|Tue-Sat,02:30,06:00|2027-05-06,closed,")]
    [InlineData("Days,From,To|Mon-Fri,22:00,24:00|Tue-Sat,00:00,02:00|Tue-Sat,02:30,06:00|2027-05-06,closed,")]
    [InlineData("Days,From,To,Break|Mon-Fri,22:00,06:00,02:00-02:30|2027-05-06,closed,,")]
    public void A_night_with_a_break_belongs_to_the_day_on_which_it_begins(string table)
    {
        Assert.Equal("2 7.5 7.5 5.5 2 5.5 0", Week(table));
        Problem problem = plant
            .With("orders", "Order,Machine,Duration,Release,Deadline|A,Saw,5,2027-05-03,2027-05-03")
            .Read();
        Assert.Equal(450, problem.Jobs[0].Deadline);
        Assert.Equal(problem.Calendar, ProblemFile.Parse(ProblemFile.ToJson(problem)).Calendar);
    }

    [Fact]
    public void The_morning_shift_is_no_part_of_the_night() =>
        Assert.Equal(
            "10 16 16 16 16 6 0",
            Week("Days,From,To|Mon-Fri,22:00,06:00|Mon-Fri,06:00,08:00|Mon-Fri,08:30,14:30")
        );

    [Fact]
    public void A_Saturday_shift_makes_no_day_shorter()
    {
        plant.With("orders", "Order,Machine,Duration,Release|A,Plater,3 days,2027-05-03");
        plant.With("calendar", "Days,From,To|Mon-Fri,06:00,14:00|Sat,06:00,10:00");
        Assert.Contains("2027-05-03 06:00  2027-05-05 14:00", plant.Solve().Out);
    }

    [Fact]
    public void An_hourly_rate_gives_its_exact_cost()
    {
        plant.With(
            "orders",
            "Order,Machine,Duration (h),Release,Due,Late cost per hour|A,Mill,306,2027-05-03,2027-05-03 06:00,10"
        );
        Assert.Contains("Cost: 3000.00", plant.Solve().Out);
    }

    [Fact]
    public void A_last_step_of_no_time_stays_on_the_evening_that_its_order_ends()
    {
        plant.With("calendar", "Days,From,To|Mon-Fri,08:00,16:00");
        plant.With("orders", "Order,Step,Machine,Duration (h),Release,Due|A,1,X,8,2027-05-03,2027-05-03|A,2,Y,0,,");
        plant.Solve("-o", plant["p.csv"], "-o", plant["p.json"]);
        Assert.Contains("A,2,Y,2027-05-03 16:00,2027-05-03 16:00", File.ReadAllText(plant["p.csv"]));
        Assert.DoesNotContain("2027-05-04", File.ReadAllText(plant["p.json"]));
        Assert.Equal(0, Sandbox.Command("check", plant.Folder, plant["p.csv"]).Status);
    }

    // The hours worked on each date of the first week.
    private string Week(string calendar)
    {
        var clock = new PlantClock(plant.With("calendar", calendar).Read().Calendar!);
        long Until(int day) => clock.TickAt(Date("2027-05-03").AddDays(day));
        return string.Join(
            ' ',
            Enumerable.Range(0, 7).Select(day => PlanUnits.Text((Until(day + 1) - Until(day)) / 60m))
        );
    }
}
