namespace Punctual.Tests;

/// <summary>Columns that are read with no mapping. A bar parts the lines of each expected outline.</summary>
public class RoleTests
{
    private const string Gate = "orders: Order,Product,Quantity / A,Gate,200";
    private const string Step = "routings: Product,Step,Machine";
    private const string Plain = $"{Step},Duration / Gate,10,Saw,20";

    [Theory]
    [InlineData("Time (min/100 pcs)", "6", 12)]
    [InlineData("Time per 1000 (h)", "2", 24)]
    [InlineData("Run time (s/10pcs)", "30", 10)]
    [InlineData("Hours per 100 pieces", "0.25", 30)]
    [InlineData("Minutes per unit", "0.5", 100)]
    [InlineData("Time per piece in seconds", "3", 10)]
    [InlineData("Run time (min/lot)", "7", 7)]
    [InlineData("Pieces per hour", "400", 30)]
    [InlineData("Rate (units/min)", "8", 25)]
    [InlineData("Speed (m/min)", "40", 5)]
    [InlineData("Speed (pcs/h),Setup time (min)", "600,5", 25)]
    [InlineData("Speed,Unit", "600,pcs/h", 20)]
    [InlineData("Time,Unit", "6,s/pc", 20)]
    [InlineData("Time,Unit", "400,pcs/h", 30)]
    [InlineData("Time (min),Base quantity", "9,50", 36)]
    [InlineData("Run time (min),Per", "9,100", 18)]
    [InlineData("Run time (min),Basis", "9,Lot", 9)]
    [InlineData("Cycle time (s),Output per cycle", "36,8", 15)]
    [InlineData("Capacity per hour", "400", 30)]
    [InlineData("Cycle time (s),Cavities", "36,8", 15)]
    [InlineData("Time per unit (min),Efficiency", "1,0.8", 250)]
    [InlineData("Time per unit (min),Efficiency", "1,125", 160)]
    [InlineData("Time per unit (min),Yield (%)", "1,80", 250)]
    [InlineData("Time per unit (min),Scrap (%)", "1,0.5", 202)]
    [InlineData("Time per unit (min),Scrap", "1,0.5", 400)]
    public void Every_kind_of_time_gives_its_minutes(string headings, string cells, int minutes) =>
        Assert.Equal(
            $"A: Saw {minutes}",
            Export.Of(Gate, $"{Step},{headings} / Gate,10,Saw,{cells}").Outline("""{ "unit": "min" }""")
        );

    [Theory]
    // Routes that the orders name, with no product between.
    [InlineData(
        "A: Laser 9",
        "orders: Order,Product,Routing / A,Gate,R2",
        "routings: Routing,Step,Machine,Time / R1,1,Saw,5 / R2,1,Laser,9"
    )]
    [InlineData(
        "A: Laser 9",
        "orders: Order,Route / A,R2",
        "routings: Route,Step,Machine,Time / R1,1,Saw,5 / R2,1,Laser,9"
    )]
    // Versions: spelt as numbers, going on under a merged cell, and unnamed as the default.
    [InlineData(
        "A: Laser 9, Pack 1",
        "orders: Order,Product,Version / A,Gate,2",
        $"{Step},Time,Version / Gate,1,Saw,5,01 / Gate,1,Laser,9,02 / ,2,Pack,1,"
    )]
    [InlineData("A: Saw 5", Gate, $"{Step},Time,Version / Gate,1,Saw,5, / Gate,1,Laser,9,B")]
    // Steps in the order of their names' numbers, of their predecessors, or of their successors.
    [InlineData("A: Saw 5, Pack 1", Gate, $"{Step},Time / Gate,Op20,Pack,1 / Gate,Op3,Saw,5")]
    [InlineData("A: Pack 1, Saw 5", Gate, $"{Step},Time,Predecessor / Gate,10,Saw,5,0020 / Gate,20,Pack,1,0")]
    [InlineData(
        "A: Saw 5 or Shear 6, Pack 1",
        Gate,
        $"{Step},Time,Next step / Gate,cut,Saw,5,box / Gate,box,Pack,1, / Gate,cut,Shear,6,box"
    )]
    [InlineData(
        "1: Saw 5|2: Saw 6, Pack 1; after 1",
        "o: Order,Step,Machine,Time,After / 1,1,Saw,5, / 2,1,Saw,6,1 / 2,2,Pack,1,1"
    )]
    [InlineData(
        "A: Saw 20; after B, C|B: Saw 20|C: Saw 20",
        "orders: Order,Product,Predecessors / A,Gate,B、C / B,Gate, / C,Gate,",
        Plain
    )]
    [InlineData("A: Saw 20|B: Saw 20; after A", "orders: Order,Product,Successor / A,Gate,B / B,Gate,", Plain)]
    // A step in the middle of one order waits for the end of another.
    [InlineData(
        "A: Saw 5|B: Saw 6, Weld 7 (after A)",
        "o: Order,Step,Machine,Time,After / A,a1,Saw,5, / B,b1,Saw,6, / B,b2,Weld,7,b1;a1"
    )]
    // Whoever waits for an order waits for all its lots.
    [InlineData(
        "A/1: Saw 20|A/2: Saw 20|B: Saw 20; after A/1, A/2",
        "orders: Order,Product,Quantity,After / A,Gate,8, / B,Gate,5,A",
        $"{Step},Time,Max lot / Gate,1,Saw,20,5"
    )]
    // Machines of an order, as a work centre, in the one-table form, and as a mark.
    [InlineData("A: M2 20", "orders: Order,Product,Machine / A,Gate,M2", $"{Step},Time / Gate,1,M1,10 / Gate,1,M2,20")]
    [InlineData(
        "A: Saw 5, M2 20",
        "o: Order,Step,Work centre,Time,Allowed machines / A,1,Saw,5,M2 / A,2,Mills,20,",
        "machines: Machine,Work centre / Saw,Saw / M1,Mills / M2,Mills"
    )]
    [InlineData("A: M1 10 (cost 1) or M2 20", Gate, $"{Step},Time,Preferred / Gate,1,M1,10,no / Gate,1,M2,20,yes")]
    [InlineData(
        "A: M1 5 or M2 5",
        Gate,
        "routings: Product,Step,Eligible machines,Time / Gate,1,M1／M2,5",
        "machines: Machine / M1 / M2"
    )]
    // Rank 1 comes first, and an order's own rate comes before its rank.
    [InlineData(
        "A: Saw 1; due 9, early 1, late 30|B: Saw 1; due 9, early 1, late 10|C: Saw 1; due 9, early 0, late 7",
        "o: Order,Machine,Time,Due,Priority,Late cost / A,Saw,1,9,1, / B,Saw,1,9,5, / C,Saw,1,9,2,7"
    )]
    // Routings by order may repeat the order's values.
    [InlineData(
        "A: Saw 5; due 9, early 1, late 10",
        "orders: Order,Due / A,9",
        "routings: Order,Machine,Time,Due / A,Saw,5,9"
    )]
    // Rows of unlike machines are steps.
    [InlineData("A: M2 1, M1 2|B: M1 3, M2 4", "o: Order,Machine,Time / A,M2,1 / A,M1,2 / B,M1,3 / B,M2,4")]
    [InlineData("A: Saw 5, Drilling 6", Gate, "routings: Product,Machine,Time / Gate,Saw,5 / Gate,Drilling,6")]
    public void These_columns_are_honoured(string outline, params string[] tables) =>
        Assert.Equal(outline.Replace('|', '\n'), Export.Of(tables).Outline());

    [Theory]
    [InlineData("From,To,Time / ,Red,9 / Red,Blue,5", "Blue to Red 9, Grey to Red 9, Red to Blue 5")]
    [InlineData(
        "From,To,Time / Red,Blue,5 / Red,Grey,6 / ,Red,9",
        "Blue to Red 9, Grey to Red 9, Red to Blue 5, Red to Grey 6"
    )]
    [InlineData(
        "From,To,Time / Red,Blue,5 / ,Grey,6 / Blue,Red,7 / ,Grey,8",
        "Blue to Grey 8, Blue to Red 7, Red to Blue 5, Red to Grey 6"
    )]
    [InlineData("From colour,To colour,Time / Red,Blue,5", "Red to Blue 5")]
    [InlineData("Attribute,From,To,Time / Colour,Red,Blue,5", "Red to Blue 5")]
    [InlineData(",Red,Blue / Red,,5 / Blue,7,", "Blue to Red 7, Red to Blue 5")]
    public void Changeovers_find_their_column_and_the_meaning_of_an_empty_From(string table, string setups) =>
        Assert.EndsWith(
            $"\nLine: {setups}",
            Export
                .Of(
                    "orders: Order,Machine,Time,Colour / A,Line,1,Red / B,Line,1,Blue / C,Line,1,Grey",
                    $"setups: {table}"
                )
                .Outline()
        );

    [Fact]
    public void A_machine_starts_with_a_value_of_each_attribute()
    {
        Problem problem = Export
            .Of(
                "orders: Order,Machine,Time,Family,Width / A,Line,1,Red,40",
                "machines: Machine,Initial family,Initial width / Line,Blue,60",
                "setups: From,To,Time,Cost / Blue,Red,5,1",
                "width setups: From,To,Time,Cost / 60,40,7,2"
            )
            .Read("""{ "combineChangeovers": "sum" }""");
        Assert.Equal("Blue / 60", problem.Machines[0].InitialFamily);
        Assert.Equal([new Setup("Blue / 60", "Red / 40") { Time = 12, Cost = 3 }], problem.Machines[0].Setups);
    }

    [Theory]
    [InlineData("""{ "order": "Part", "product": "Part", "family": "Part" }""")]
    [InlineData("""{ "order": "Part", "product": "Part" }""")]
    public void One_column_may_serve_two_roles(string columns)
    {
        Export export = Export.Of("orders: Part,Quantity / Gate,3", Plain, "setups: From,To,Time / any,any,2");
        Job job = export.Read($$"""{ "tables": { "orders": { "columns": {{columns}} } } }""").Jobs.Single();
        Assert.Equal(("Gate", "Gate", "Gate"), (job.Id, job.Product, job.Operations[0].Family));
    }

    [Fact]
    public void One_sheet_may_serve_two_roles() =>
        Assert.Equal(
            "A: Saw 5, Pack 1; due 9, early 1, late 10",
            Export
                .Of("all: Order,Due,Step,Machine,Time / A,9,1,Saw,5 / A,9,2,Pack,1")
                .Outline(
                    """
                    { "tables": { "orders": { "sheet": "all", "repeats": "merge" }, "routings": { "sheet": "all" } } }
                    """
                )
        );

    [Fact]
    public void Headings_in_an_unknown_language_are_guessed_from_the_values()
    {
        Export export = Export.Of(
            "zlecenia: Numer,Wyrob,Ilosc,Na dzien / Z1,Brama,4,2127-03-05 / Z2,Slup,9,2127-03-08"
                + " / Z3,Brama,2,2127-03-09",
            "marszruty: Indeks,Krok,Gniazdo,Czas / Brama,10,Pila,20 / Brama,20,Spawanie,35 / Slup,10,Pila,8"
        );
        Job job = export.Read(export.Draft()).Jobs[2];
        Assert.Equal(("Z3", "Brama", 2), (job.Id, job.Product, job.Quantity));
        Assert.Equal(
            [("10", "Pila", 20), ("20", "Spawanie", 35)],
            job.Operations.Select(step => (step.Step, step.Machine, step.Duration))
        );
        Assert.NotNull(job.Due);
    }

    [Theory]
    [InlineData(
        "A: Line 1 5 or Line 2 7|B: Line 2 4",
        "orders: Order,Product / A,Gate / B,Post",
        "times: Product,Line 1,Line 2 / Gate,5,7 / Post,0,4"
    )]
    [InlineData(
        "A: Saw 5, Pack 1|B: Saw 7, Pack 2",
        "orders: Order,Product / A,Gate / B,Post",
        "times: ,Gate,Post / Saw,5,7 / Pack,1,2"
    )]
    [InlineData(
        "A: Saw 5 or Shear 6, Press 2",
        Gate,
        "times: Product,Step,Saw,Shear,Press / Gate,10,5,6, / Gate,20,,,2"
    )]
    [InlineData(
        "A: Pack 1, Saw 5|B: Saw 7, Pack 2",
        "order of work: Job,1,2 / A,Pack,Saw / B,Saw,Pack",
        "minutes: Job,Saw,Pack / A,5,1 / B,7,2"
    )]
    [InlineData("A: Saw 20, Weld 35", "jobs: Job,Work / A,Saw:20; Weld:35")]
    [InlineData(
        "A: Saw 20, Press 10",
        Gate,
        $"{Step} / Gate,1,Saw / Gate,2,Press",
        "machines: Machine,Speed (pcs/min) / Saw,10 / Press,20"
    )]
    [InlineData(
        "A: Saw 5, Press 2",
        Gate,
        "routes: Product,Sequence,Task / Gate,1,cut / Gate,2,bend",
        "tasks: Task,Machine,Time / bend,Press,2 / cut,Saw,5"
    )]
    [InlineData(
        "A: M1 5|B: M1 5 or M2 6",
        "orders: Order,Product / A,Gate / B,Gate",
        $"{Step},Time / Gate,1,M1,5 / Gate,1,M2,6",
        "matrix: ,M1,M2 / A,x, / B,x,x"
    )]
    [InlineData("A: M2 6", Gate, $"{Step},Time / Gate,1,M1,5 / Gate,1,M2,6", "fit: Order,Machine / A,M2")]
    [InlineData("A: Saw 20; due 30, early 1, late 10", Gate, Plain, "dates: Order,Due / A,30")]
    [InlineData(
        "A: Saw 1|B: Saw 1|Saw: Red to Blue 5",
        "orders: Order,Product / A,Gate / B,Post",
        $"{Step},Time / Gate,1,Saw,1 / Post,1,Saw,1",
        "parts: Product,Shade / Gate,Red / Post,Blue",
        "setups: From,To,Time / Red,Blue,5"
    )]
    [InlineData("A: M1 5 or M2 7, M3 4", Gate, $"{Step},Time,Alt machine,Alt time / Gate,1,M1,5,M2,7 / Gate,2,M3,4,,")]
    [InlineData("A: Line 1 120 or Line 2 48", Gate, "speeds: Product,Line 1 (pcs/h),Line 2 (pcs/h) / Gate,100,250")]
    [InlineData(
        "A: Saw 5",
        "orders: Order,Thing / A,Gate",
        "parts: Label,Part no / Gate,77",
        "routings: Part no,Step,Machine,Time / 77,1,Saw,5"
    )]
    [InlineData(
        "A: Saw 5",
        "demand: Name,Item / A,Gate",
        "operation: Name,Item,Duration / Make gate,Gate,5",
        "loads: Task,Resource / Make gate,Saw"
    )]
    public void Other_shapes_are_refused_until_their_draft_reads_them(string outline, params string[] tables)
    {
        Export export = Export.Of(tables);
        Assert.Contains("\"version\": 2", export.Refusal());
        Assert.Equal(outline.Replace('|', '\n'), export.Outline(export.Draft()));
    }
}
