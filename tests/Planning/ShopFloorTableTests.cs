using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>Tables with people, tools, a kiln and materials. Tick 0 is Monday, 2027-03-22, at midnight.</summary>
public sealed class ShopFloorTableTests : IDisposable
{
    private const int Hour = 60;
    private const int Day = 24 * Hour;
    private const string Steps =
        "Product,Step,Machine,Duration (min),Family,Wait after (h),Needs,Max wait (h),Transfer quantity";
    private const string People = "Resource,Kind,Count,Calendar,Skills";
    private const string Bill = "Product,Step,Material,Quantity per unit";
    private const string Machines = "Machine,Calendar,Count,Setup needs,Batch capacity";
    private const string Pot = "Pot,10,Wheel,90,,,,,";

    private readonly PlantTables plant = Pottery();

    public void Dispose() => plant.Dispose();

    internal static PlantTables Pottery() =>
        new PlantTables()
            .With("settings", "Setting,Value|start,2027-03-22|timeZone,Europe/Berlin")
            .With(
                "calendar",
                "Calendar,Days,From,To|Early,Mon-Fri,06:00,14:00|Late,Mon-Fri,10:00,18:00|Nonstop,Mon-Sun,00:00,24:00"
                    + "|Early,2027-03-27,06:00,09:00|Late,2027-03-30,closed,"
            )
            .With("machines", $"{Machines}|Wheel,Early,,Ida,|Booth,Nonstop,2,,|Kiln,Nonstop,,,50|Lab,Early,unlimited,,")
            .With("setups", "Machine,From,To,Time (min)|Wheel,Red,White,30|Wheel,White,Red,30")
            .With(
                "resources",
                $"{People}|Ida,person,1,Early,\"Glaze, Gild\"|Jon,person,,Early,Glaze|Helper,person,2,Early,"
                    + "|helper,person,1,Late,|Mould,tool,1,,"
            )
            .With("materials", "Material,Date,Quantity|Clay,,10|Clay,2027-03-23 08:00,40|Clay,,2.5")
            .With("bill-of-materials", $"{Bill}|Pot,10,Clay,0.5|Lid,,Clay,0.1|Pot,20,Lid,1")
            .With("orders", "Order,Product,Quantity,Due|P1,Pot,30,2027-03-26|L1,Lid,40,2027-03-24|P2,Pot,10,2027-03-26")
            .With(
                "routings",
                $"{Steps}|Pot,10,Wheel,90,Red,,\"Mould, 2 x Helper\",,20|Pot,20,Booth,60,,1,2 x Glaze,4,"
                    + "|Pot,30,Kiln,300,Hot,,,,|Pot,40,Lab,120,,,,,"
                    + "|Lid,10,Wheel,45,White,,Gild,,|Lid,20,Kiln,200,Low,2,,,"
            );

    [Fact]
    public void Each_table_reaches_the_problem_and_its_json()
    {
        ProblemFile.Write(plant["shop.json"], plant.Read());
        Problem shop = ProblemFile.Read(plant["shop.json"]);
        Assert.Equal(
            [("Ida", 1, false), ("Jon", 1, false), ("Helper", 3, false), ("Mould", 1, true)],
            shop.Resources.Select(one => (one.Id, one.Capacity, one.IsKept))
        );
        Assert.Equal("Ida", NeedReader.Text(shop.Machines[0].SetupNeeds));
        Assert.Equal(50, shop.Machines.Single(machine => machine.BatchCapacity is not null).BatchCapacity);
        Assert.Equal([("Clay", 12.5m), ("Lid", 0)], shop.Materials.Select(one => (one.Id, one.Stock)));
        Assert.Equal([new(Day + (8 * Hour), 40)], shop.Materials[0].Arrivals);

        IReadOnlyList<Operation> pot = shop.Jobs[0].Operations;
        Assert.Equal(
            ["Mould, 2 x Helper", "Ida or Jon, Ida or Jon", "", ""],
            pot.Select(step => NeedReader.Text(step.Needs))
        );
        Assert.Equal([new("Clay", 15), new("Lid", 30)], pot.SelectMany(step => step.Uses));
        Assert.Equal([new("Lid", 30)], pot[1].Uses);
        Assert.Equal(60, Math.Ceiling(pot[0].Transfer!.Value * pot[0].Duration));
        Assert.Equal((Hour, 4 * Hour), (pot[1].MinWait, pot[1].MaxWait));
        Assert.Equal([1m, 1, 30, 1], pot.Select(step => step.Size));
        Assert.Equal("Hot", pot[2].Family);
        Assert.Null(shop.Jobs[2].Operations[0].Transfer);
    }

    [Fact]
    public void An_order_adds_its_material_only_after_its_last_wait()
    {
        IReadOnlyList<Operation> lid = plant.Read().Jobs[1].Operations;
        Assert.Equal([new("Clay", 4)], lid[0].Uses);
        Assert.Equal((2 * Hour, 2 * Hour, 0), (lid[1].MinWait, lid[1].MaxWait, lid[1].Makes.Count));
        Assert.Equal(
            (Machine.None, 0, new MaterialAmount("Lid", 40)),
            (lid[2].Machine, lid[2].Duration, lid[2].Makes.Single())
        );
    }

    [Theory]
    [InlineData("Early", "Late")]
    [InlineData("Late", "Nonstop")]
    [InlineData("Nonstop", "Early")]
    public void Rows_of_one_name_add_up_at_every_hour_of_a_year(string first, string second)
    {
        plant.With(
            "resources",
            $"{People}|Ida,,,,Glaze; Gild|Jon,,,,Glaze|Mould,tool,,,|Helper,,2,{first},|Helper,,1,{second},"
        );
        Problem shop = plant.Read();
        Resource helper = shop.Resources[^1];
        static bool Within(long tick, long start, long end, long? every) =>
            tick >= start && (every is { } cycle ? (tick - start) % cycle : tick - start) < end - start;
        static int Works(string calendar, DateTime time)
        {
            bool isWeekday = time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);
            (int from, int to) = calendar switch
            {
                "Nonstop" => (0, 24),
                "Early" when time.Date == new DateTime(2027, 3, 27) => (6, 9),
                "Early" when isWeekday => (6, 14),
                "Late" when isWeekday && time.Date != new DateTime(2027, 3, 30) => (10, 18),
                _ => (0, 0),
            };
            return time.Hour >= from && time.Hour < to ? 1 : 0;
        }

        for (long tick = 0; tick < 365 * Day; tick += Hour / 2)
        {
            // The clocks go forward on the first Sunday at 02:00, and the plan's clocks then stay as they are.
            DateTime time = new DateTime(2027, 3, 22).AddMinutes(tick < (6 * Day) + (2 * Hour) ? tick : tick + Hour);
            int capacity = helper.Breaks.Any(gap => Within(tick, gap.Start, gap.End, gap.Every))
                ? 0
                : helper
                    .Periods.Where(one => Within(tick, one.Start, one.End, one.Every))
                    .Select(one => one.Capacity)
                    .SingleOrDefault(helper.Capacity);
            Assert.Equal((time, (2 * Works(first, time)) + Works(second, time)), (time, capacity));
        }
    }

    [Theory]
    [InlineData("2x Helper; mould", "2 x Helper, Mould")]
    [InlineData("Helper × 3", "3 x Helper")]
    [InlineData("2 Helper + Gild", "2 x Helper, Ida")]
    [InlineData("Jon or Helper", "Jon or Helper")]
    [InlineData("Glaze and Gild", "Ida or Jon, Ida")]
    [InlineData("-", "")]
    public void Needs_are_read_as_people_write_them(string cell, string needs)
    {
        plant.With("routings", $"{Steps}|Pot,10,Wheel,90,,,{cell},,|Pot,20,Booth,9,,,,,|Lid,10,Wheel,9,,,,,");
        Assert.Equal(needs, NeedReader.Text(plant.Read().Jobs[0].Operations[0].Needs));
    }

    [Fact]
    public void Each_row_of_a_step_has_its_own_needs()
    {
        plant.With("routings", $"{Steps}|{Pot}|Pot,20,Wheel,9,,,Ida,,|Pot,20,Booth 1,20,,,,,|Lid,10,Wheel,9,,,,,");
        Operation step = plant.Read().Jobs[0].Operations[1];
        Assert.Equal(["Ida", ""], step.Alternatives.Select(way => NeedReader.Text(step.NeedsOf(way))));
    }

    [Fact]
    public void Each_lot_has_its_own_size_share_and_amounts()
    {
        plant.With("orders", "Order,Product,Quantity,Max lot|P,Pot,65,40|L,Lid,70,50");
        IReadOnlyList<Job> lots = plant.Read().Jobs;
        Assert.Equal(
            [(0.5m, 20m, 40m), (0.8m, 12.5m, 25m)],
            lots.Take(2)
                .Select(lot =>
                    (lot.Operations[0].Transfer!.Value, lot.Operations[0].Uses[0].Amount, lot.Operations[2].Size)
                )
        );
        Assert.Equal([50m, 20], lots.SelectMany(lot => lot.Operations[^1].Makes).Select(line => line.Amount));
    }

    [Theory]
    [InlineData("Machine,Attribute,From,To,Time (min)|Wheel,Product,Pot,Lid,30", "Hot", "Low")]
    [InlineData("Machine,Attribute,From,To,Time (min)|Kiln,Product,Pot,Lid,30", "Pot / Hot", "Lid / Low")]
    public void Changeovers_by_another_column_do_not_mix_the_families_of_a_load(string setups, string pot, string lid)
    {
        IReadOnlyList<Job> jobs = plant.With("setups", setups).Read().Jobs;
        Assert.Equal((pot, lid), (jobs[0].Operations[2].Family, jobs[1].Operations[1].Family));
    }

    [Fact]
    public void A_step_waits_for_every_lot_of_another_order_and_keeps_its_own_route_whole()
    {
        Problem shop = Export
            .Of(
                "o: Order,Step,Machine,Time,Quantity,Max lot,After,Max wait / A,a1,Saw,5,4,2,,"
                    + " / B,b1,Saw,5,1,,,7 / B,b2,Drill,5,,,\"b1, a1\","
            )
            .Read();
        Job job = shop.Jobs[^1];
        Assert.Equal(("B", 2, 7), (job.Id, job.Operations.Count, job.Operations[0].MaxWait));
        Assert.Equal(["A/1", "A/2"], job.Operations[1].After);
    }

    [Theory]
    [InlineData("routings", $"{Steps}|Pot,10,Wheel,9,,,Helpr,,", "no resource or skill 'Helpr'; did you mean 'Helper'")]
    [InlineData("routings", $"{Steps}|Pot,10,Wheel,9,,,3 x Glaze,,", "needs 3 of 'Glaze', and the resources have 2")]
    [InlineData("routings", $"{Steps}|Pot,10,Wheel,9,,,2 x Glaze; Gild,,", "needs 3 of 'Glaze', 'Gild'")]
    [InlineData("routings", $"{Steps}|Pot,10,Wheel,9,,,Ida,,|Pot,10,Wheel,9,,,Mould,,", "with other needs")]
    [InlineData("routings", $"{Steps}|Pot,10,Wheel,9,,,,,5|Pot,20,Kiln,9,,,,,|Lid,1,Wheel,9,,,,,", "whole loads")]
    [InlineData("routings", $"{Steps}|Pot,10,Wheel,9,,2,,1,|Pot,20,Kiln,9,,,,,|Lid,1,Wheel,9,,,,,", "is shorter")]
    [InlineData("routings", $"{Steps},Tool|{Pot},Mould", "seems to name people or tools")]
    [InlineData(
        "routings",
        $"{Steps},After|Pot,10,Wheel,9,,,,3,,|Pot,15,Wheel,9,,,,,,|Pot,20,Kiln,9,,,,,,10; 15|Lid,1,Wheel,9,,,,,,",
        "forks or merges"
    )]
    [InlineData("orders", "Order,Product,Quantity|P,Pot,60|L,Lid,9", "step 30 has 60 pieces, and 'Kiln' holds 50")]
    [InlineData("orders", "Order,Product,Quantity|P,Pot,|L,Lid,9", "needs a quantity")]
    [InlineData("orders", "Order,Product,Quantity|P,Pot,5", "'Lid' never arrives")]
    [InlineData("resources", $"{People}|Ida,robot,1,,", "expected person or tool")]
    [InlineData("resources", $"{People}|Ida,person,1.5,,", "a whole number")]
    [InlineData("resources", $"{People}|Ida,person,1,Erly,", "no row of the calendar names 'Erly'")]
    [InlineData("resources", $"{People}|Ida,person,1,,Glaze|Ida,person,1,,Gild", "another has other skills")]
    [InlineData("resources", $"{People},Shift|Ida,person,1,,,Late", "seems to say when they work")]
    [InlineData("machines", $"{Machines}|Wheel,,,,|Booth,,,,|Kiln,,,,|Lab,,unlimited,,5", "is unlimited")]
    [InlineData("materials", "Material,Quantity,Safety stock|Clay,90,5", "seems to limit what can be used")]
    [InlineData("materials", "Material,Date,Quantity|Clay,9999-12-31,90", "more than 400 years")]
    [InlineData("deliveries", "Material,Date,Quantity|Clay,2027-04-01,90", "seems to hold more materials")]
    [InlineData("bill-of-materials", $"{Bill}|Pot,15,Clay,1", "has no step '15'")]
    [InlineData("bill-of-materials", $"{Bill}|Pot,10,Clai,1", "did you mean 'Clay'")]
    [InlineData("bill-of-materials", $"{Bill}|Pott,10,Clay,1", "there is no product 'Pott'")]
    [InlineData("bill-of-materials", $"{Bill},Scrap|Pot,10,Clay,1,5%", "seems to give scrap")]
    public void What_cannot_hold_is_refused_at_its_cell(string table, string rows, string cause)
    {
        string[] faults = plant.With(table, rows).Refusal().Split('\n');
        Assert.Contains(faults, fault => fault.Contains(cause) && fault.Contains(".csv"));
    }

    [Fact]
    public void A_drafted_mapping_gives_the_same_shop_and_show_lists_its_rules()
    {
        ProblemFile.Write(plant["plain.json"], plant.Read());
        string mapping = Path.Combine(plant.Folder, "mapping.json");
        Assert.Equal(0, Sandbox.Command("init", mapping, "--for", plant.Folder).Status);
        Assert.Contains("\"quantityPerUnit\": \"Quantity per unit\"", File.ReadAllText(mapping));
        ProblemFile.Write(plant["mapped.json"], plant.Read());
        Assert.Equal(File.ReadAllText(plant["plain.json"]), File.ReadAllText(plant["mapped.json"]));
        Assert.Contains(
            "needs Mould, 2 x Helper; uses 15 Clay",
            Sandbox.Command("show", plant.Folder, "--order", "P1").Out
        );
        Assert.Matches(@"Clay +12.5 +0 +24 +40 at 2027-03-23 08:00", Sandbox.Command("show", plant.Folder).Out);
    }

    [Fact]
    public void A_calendar_that_only_people_have_is_not_the_plants()
    {
        Problem shop = Export
            .Of(
                "o: Order,Machine,Time,Release,Needs / A,Saw,5,2027-03-22,Ida",
                "people: Name,Calendar / Ida,Early",
                "calendar: Calendar,Days,From,To / Early,Mon-Fri,06:00,14:00"
            )
            .Read();
        Assert.Empty(shop.Machines[0].Breaks);
        Assert.Equal(40 * Hour, new WorkingTime(shop.Resources[0].Breaks).Between(0, 7 * Day));
    }
}
