using System.Text.RegularExpressions;

namespace Punctual.Tests;

/// <summary>
/// Nothing that may change the plan is passed over, and each refusal's mapping lines do what they say.
/// </summary>
public partial class DoubtTests
{
    private const string Gate = "orders: Order,Product,Quantity / A,Gate,10";
    private const string Step = "routings: Product,Step,Machine";
    private const string Plain = $"{Step},Time / Gate,10,Saw,20";
    private const string Mills = $"{Step},Time / Gate,10,M1,5 / Gate,10,M2,6";

    // The outline that each answer gives, in their order, with a bar between answers and " & " between lines.
    [Theory]
    [InlineData(
        "could be steps or alternatives",
        "A: M1 5 or M2 6|A: M1 5, M2 6",
        Gate,
        "routings: Product,Machine,Time / Gate,M1,5 / Gate,M2,6"
    )]
    [InlineData(
        "could be steps or alternatives",
        "A: North 5 or South 6|A: North 5, South 6",
        "o: Order,Machine,Time / A,North,5 / A,South,6",
        "machines: Machine,Work centre / North,Lines / South,Lines"
    )]
    [InlineData(
        "could be steps or alternatives",
        "A: Arburg 5, Engel 6|A: Arburg 5 or Engel 6",
        Gate,
        "routings: Product,Machine,Time / Gate,Arburg,5 / Gate,Engel,6"
    )]
    [InlineData(
        "does not name",
        "A: M1 5 or M2 5|A: M1 5",
        Gate,
        $"{Step},Time,Eligible machines / Gate,10,M1,5,M1;M2"
    )]
    [InlineData(
        "seems to pick a route",
        "A: Laser 6|A: Laser 6 or Saw 5",
        "orders: Order,Product,Rev / A,Gate,2",
        $"{Step},Time,Revision / Gate,10,Saw,5,1 / Gate,10,Laser,6,2"
    )]
    [InlineData("an efficiency", "A: Saw 25|A: Saw 20", Gate, Plain, "machines: Machine,Performance / Saw,0.8")]
    [InlineData("side by side", "A: Saw 1 20 or Saw 2 20|A: Saw 20", Gate, Plain, "machines: Machine,Capacity / Saw,2")]
    [InlineData(
        "with another time",
        "A: Saw 5, Saw 6|A: Saw 5 or Saw 6",
        Gate,
        $"{Step},Time / Gate,10,Saw,5 / Gate,10,Saw,6"
    )]
    [InlineData("is in row 2 too", "A: Saw 20 & A (2): Saw 20|A: Saw 20", $"{Gate} / A,Gate,10", Plain)]
    [InlineData(
        "has the versions '1', '2'",
        "A: Saw 5|A: Laser 6 or Saw 5",
        Gate,
        $"{Step},Time,Version / Gate,10,Saw,5,1 / Gate,10,Laser,6,2"
    )]
    [InlineData(
        "seems to pick a route",
        "A: Laser 6|A: Laser 6 or Saw 5",
        "orders: Order,Product,Droga / A,Gate,b",
        $"{Step},Time,Droga / Gate,10,Saw,5,a / Gate,10,Laser,6,b"
    )]
    [InlineData(
        "several versions of 'Gate'",
        "A: Saw 20 & B: Saw 20",
        "orders: Order,Product,Version / A,Gate,1 / B,Gate,2",
        Plain
    )]
    [InlineData(
        "what the time is for",
        "A: Saw 20, Oven 9|A: Saw 2, Oven 9",
        Gate,
        $"{Step},Time,Art / Gate,10,Saw,2,per piece / Gate,20,Oven,9,per lot"
    )]
    [InlineData("a time of the step", "A: Saw 23|A: Saw 20", Gate, $"{Step},Time,Teardown (min) / Gate,10,Saw,20,3")]
    [InlineData("the order's machines", "A: M2 6|A: M1 5 or M2 6", "orders: Order,Product,Linia / A,Gate,M2", Mills)]
    [InlineData(
        "names more machines",
        "A: Saw 20 or Shear 20|A: Saw 20",
        Gate,
        $"{Step},Time,Alternative machine / Gate,10,Saw,20,Shear"
    )]
    [InlineData(
        "names other orders",
        "A: Saw 20 & B: Saw 20; after A|A: Saw 20 & B: Saw 20",
        "orders: Order,Product,Po / A,Gate, / B,Gate,A",
        Plain
    )]
    [InlineData(
        "marks rows as 'Cancelled'",
        "A: Saw 20|A: Saw 20 & B: Saw 20",
        "orders: Order,Product,Status / A,Gate,Open / B,Gate,Cancelled",
        Plain
    )]
    [InlineData("an efficiency", "A: Saw 40|A: Saw 20", Gate, Plain, "machines: Machine,Average utilisation / Saw,50%")]
    [InlineData(
        "more orders",
        "A: Saw 20 & B: Saw 20|A: Saw 20",
        Gate,
        Plain,
        "rush: Order,Product,Quantity / B,Gate,1"
    )]
    [InlineData(
        "more routings",
        "A: Saw 20, Pack 1|A: Saw 20",
        Gate,
        Plain,
        "finishing: Product,Step,Machine,Time / Gate,20,Pack,1"
    )]
    [InlineData("looks like a list", "A: M1 5 or M2 5|A: M1、M2 5", Gate, $"{Step},Time / Gate,10,M1、M2,5")]
    [InlineData("looks like a list", "A: M1 5 or M2 5|A: M1 M2 5", Gate, $"{Step},Time / Gate,10,M1 M2,5")]
    [InlineData("would never be used", "A: M2 6", Gate, $"{Step},Time / Gate,10,M1,0 / Gate,10,M2,6")]
    [InlineData("names no unit", "A: Saw 0.5", Gate, $"{Step},Speed / Gate,10,Saw,1200")]
    [InlineData(
        "counts m",
        "A: Saw 30|A: Saw 1",
        "orders: Order,Product,Quantity,Length (m) / A,Gate,10,300",
        $"{Step},Speed (m/min) / Gate,10,Saw,10"
    )]
    [InlineData(
        "is no rank",
        "A: Saw 1; due 9, early 1, late 10",
        "o: Order,Machine,Time,Due,Priority / A,Saw,1,9,Gold"
    )]
    [InlineData(
        "alone takes 2.3 years",
        "A: Saw 20000; due 40, early 1, late 10",
        "o: Order,Machine,Time (h),Due / A,Saw,20000,40"
    )]
    [InlineData("people and tools", "A: Saw 20", Gate, $"{Step},Time,Needs / Gate,10,Saw,20,2 x Fitter")]
    [InlineData("how many, but not of what", "A: Saw 20", Gate, $"{Step},Time,Operators / Gate,10,Saw,20,2")]
    [InlineData("people and tools", "A: Saw 20", Gate, Plain, "machines: Machine,Setup needs / Saw,Setter")]
    [InlineData("no bill of materials", "A: Saw 20", Gate, Plain, "materials: Material,Date,Quantity / Bar,,60")]
    [InlineData(
        "'Bar' never arrives",
        "A: Saw 20",
        "orders: Order,Product,Quantity / A,Gate,1",
        Plain,
        "bill-of-materials: Product,Step,Material,Quantity per unit / Gate,10,Bar,2"
    )]
    [InlineData("from the floor", "A: Saw 20", Gate, Plain, "progress: Order,Step,Status,Machine / A,10,done,Saw")]
    public void A_doubt_is_refused_with_lines_that_settle_it(string message, string outlines, params string[] tables)
    {
        Export export = Export.Of(tables);
        string refusal = export.Refusal();
        Assert.Contains(message, refusal);
        Assert.Equal(
            outlines,
            string.Join('|', Answers(refusal).Select(lines => export.Outline(lines).Replace("\n", " & ")))
        );
    }

    [Theory]
    [InlineData("could mean two things", "Red to Blue 5, Red to Grey 6", "setups: From,To,Time / Red,Blue,5 / ,Grey,6")]
    [InlineData(
        "can fall together",
        "Red / 40 to Blue / 60 7",
        "setups: From,To,Time / Red,Blue,5",
        "more setups: From,To,Time / 40,60,7"
    )]
    public void A_doubt_about_changeovers_has_two_answers(string message, string second, params string[] tables)
    {
        Export export = Export.Of([
            "orders: Order,Machine,Time,Colour,Width / A,Line,1,Red,40 / B,Line,1,Blue,60 / C,Line,1,Grey,80",
            .. tables,
        ]);
        Assert.Contains(message, export.Refusal());
        string[] outlines = [.. Answers(export.Refusal()).Select(export.Outline)];
        Assert.EndsWith($"Line: {second}", outlines[1]);
        Assert.NotEqual(outlines[0], outlines[1]);
    }

    [Theory]
    [InlineData("wait for each other", Gate, $"{Step},Time,After / Gate,1,Saw,5,2 / Gate,2,Pack,1,1")]
    [InlineData("whole routes apart", Gate, $"{Step},Time,Way / Gate,1,M1,5,a / Gate,2,M2,5,a / Gate,1,M3,5,b")]
    [InlineData("more orders", Gate, Plain, "rush: Order,Product,Quantity / A,Gate,7")]
    [InlineData("a speed", Gate, $"{Step},Setup,UPH / Gate,1,Saw,5,500")]
    [InlineData(
        "only for another order's end",
        "o: Order,Step,Machine,Time,After / A,x,Saw,5, / A,y,Saw,5,x / B,z,Saw,5,x"
    )]
    [InlineData("on which machines", Gate, Plain, "setups: Linia,From,To,Time / Saw,Gate,Post,5")]
    [InlineData("a second From", Gate, Plain, "setups: From colour,To colour,From size,To size,Time / a,b,1,2,5")]
    [InlineData("has no step '7'", Gate, $"{Step},Time,After / Gate,1,Saw,5,7")]
    [InlineData(
        "must end in one step",
        "o: Order,Step,Machine,Time,After,Due / A,x,Saw,5,,9 / A,y,Saw,5,x, / A,z,Saw,5,x,"
    )]
    [InlineData(
        "has no version '3'",
        "orders: Order,Product,Version / A,Gate,3",
        $"{Step},Time,Version / Gate,1,Saw,5,1"
    )]
    [InlineData(
        "can run on 'Press'",
        "orders: Order,Product,Allowed / A,Gate,Press",
        Plain,
        "machines: Machine / Saw / Press"
    )]
    [InlineData("cannot have one fee", "o: Order,Machine,Time,Quantity,Max lot,Due,Late fee / A,Saw,5,9,4,30,100")]
    [InlineData("more than 0", Gate, $"{Step},Speed (pcs/h) / Gate,1,Saw,0")]
    [InlineData("fractions or percentages", Gate, $"{Step},Time,Yield / Gate,1,Saw,5,0.9 / Gate,2,Pack,5,95")]
    [InlineData("must not be empty", Gate, $"{Step},Time,Basis / Gate,1,Saw,5,lot / Gate,2,Pack,5,")]
    [InlineData("2,000,000", "o: Order,Machine,Time,Quantity,Max lot / A,Saw,5,1000000000,1")]
    [InlineData("'Saw' would work for 1.8 years", "o: Order,Machine,Time (h),Due / A,Saw,8000,9 / B,Saw,8000,9")]
    [InlineData("--start sets the start", "o: Order,Machine,Time (h),Due / A,Saw,8,2018-01-31")]
    [InlineData("may give the due dates", "o: Order,Machine,Time (h),Wanted / A,Saw,8,2118-01-31")]
    [InlineData("not read among the routings", Gate, $"{Step},Time,Due / Gate,1,Saw,5,30")]
    public void What_cannot_be_right_is_refused(string message, params string[] tables) =>
        Assert.Contains(message, Export.Of(tables).Refusal());

    [Fact]
    public void Columns_and_sheets_that_change_nothing_are_only_listed()
    {
        Export export = Export.Of(
            "orders: Order,Product,Customer,Status,Weight (kg),Order date,Drawing version"
                + " / A,Gate,Mill Ltd,Released,4,2027-01-04,3",
            $"{Step},Time,Machine name,Description,Rate (€/h),Total time (min) / Gate,10,Saw,20,Big saw,Saw,55,20",
            "customers: Id,Name,Phone / 1,Mill Ltd,555",
            "products: Product,Price,Family / Gate,120,Outdoor"
        );
        Assert.Equal("A: Saw 20", export.Outline());
        Assert.Contains("tables left unused: customers.csv, products.csv", export.Notes);
    }

    [Fact]
    public void Every_row_is_accounted_for()
    {
        Export export = Export.Of(
            "orders: Order,Product,Plant / A,Gate,1 / B,Gate,2 / C,Gate,2",
            $"{Plain} / Gate,10,Saw,20 / Post,10,Saw,8 / Post,20,Pack,1",
            "machines: Machine / Saw / Pack"
        );
        Assert.Equal(
            "A: Saw 20",
            export.Outline("""{ "tables": { "orders": { "reshape": [{ "filter": "Plant = 1" }] } } }""")
        );
        Assert.Contains("orders.csv: of its rows, 1 read, 2 filtered (rows 3, 4)", export.Notes);
        Assert.Contains("routings.csv: of its rows, 1 read, 1 merged (row 3), 2 unused (rows 4, 5)", export.Notes);
        Assert.Contains("every row is read in machines.csv (2)", export.Notes);
    }

    [Theory]
    [InlineData(
        "A: M1 5, M2 6",
        """ "routings": { "sheet": "routings" } """,
        Gate,
        "routings: Product,Machine,Time / Gate,M1,5 / Gate,M2,6"
    )]
    [InlineData(
        "A: Saw 5 or Saw 6",
        """ "routings": { "sheet": "routings" } """,
        Gate,
        $"{Step},Time / Gate,1,Saw,5 / Gate,1,Saw,6"
    )]
    [InlineData(
        "A: Saw 20",
        """ "orders": { "sheet": "orders" } """,
        Gate,
        Plain,
        "old: Order,Product,Quantity / B,Gate,1"
    )]
    [InlineData(
        "A: Saw 20",
        """ "orders": { "columns": { "due": null } } """,
        "orders: Order,Product,Due / A,Gate,2127-01-04",
        Plain
    )]
    public void A_mapping_of_version_1_keeps_its_answers(string outline, string entry, params string[] tables) =>
        Assert.Equal(outline, Export.Of(tables).Outline($$"""{ "version": 1, "tables": { {{entry}} } }"""));

    private static IEnumerable<string> Answers(string refusal) =>
        Lines().Matches(refusal).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"map it with (\{.*? \})\.(?: |$)", RegexOptions.Multiline)]
    private static partial Regex Lines();
}
