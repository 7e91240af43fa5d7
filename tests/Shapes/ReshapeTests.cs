using System.Text.Json;
using ClosedXML.Excel;
using Punctual.Formats;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

public sealed class ReshapeTests : IDisposable
{
    private const string Steps = "steps: Order,Step,Machine / A,1,Saw / A,2,Pack";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("1 + 2 * 3 - 8 / 4 / 2", "6")]
    [InlineData("-(Size - 10) * [Share (%)]", "1.5")]
    [InlineData("[Share] * 4 & ' it''s ' & Name", "1 it's Gate")]
    [InlineData("1 / 3 * 3 = 1", "yes")]
    [InlineData("Size > 3 and not Name = 'GATE' or Size <> 4", "no")]
    [InlineData("if(blank(Gap), coalesce(Gap, Size), 1 / 0)", "4")]
    [InlineData("coalesce(Gap * 2, 'none given')", "none given")]
    [InlineData("Gap < 5 or Gap >= 5", "no")]
    [InlineData("in(Size, 3, '04') and contains(Name, 'at')", "yes")]
    [InlineData("left(Name, 2) & right(Name, 1)", "Gae")]
    [InlineData("ceil(2.1) & floor(2.9) & round(2.5) & min(Size, Gap, 7) & max(Size, 7)", "32347")]
    [InlineData("Day + 1.5", "2027-03-01 12:00:00")]
    [InlineData("Day < '2027-03-01'", "yes")]
    public void An_expression_has_its_value(string expression, string value) =>
        Assert.Equal(value, Values.Read(Compute(expression)).Jobs[0].Product);

    [Theory]
    [InlineData("Sise * 2", "mapping.json, line 1, column", "has no column 'Sise'")]
    [InlineData("Size +", "mapping.json", "the expression ends")]
    [InlineData("Name * 2", "o.csv, row 2, column E 'Name'", "'Gate' is no number")]
    [InlineData("1 / (Size - 4)", "o.csv, row 2", "divides by 0")]
    [InlineData("9999999999999999999999999999 * 99", "o.csv, row 2", "too large")]
    [InlineData("Odd + 1", "o.csv, row 2", "could be 1500 or 1.5")]
    [InlineData("readfile('o.csv')", "mapping.json", "there is no function 'readfile'")]
    [InlineData("System.IO.File.ReadAllText('o.csv')", "mapping.json", "expected an operator, but found .")]
    public void A_bad_expression_is_named_with_its_place(string expression, string place, string reason)
    {
        string refusal = Values.Refusal(Compute(expression));
        Assert.Contains(place, refusal);
        Assert.Contains(reason, refusal);
    }

    [Fact]
    public void Expressions_are_bounded_in_depth_length_and_result()
    {
        Export export = Values;
        Assert.Contains("nested 30 deep", export.Refusal(Compute(new string('(', 900) + "1")));
        Assert.Contains("nested 30 deep", export.Refusal(Compute(new string('-', 900) + "1")));
        Assert.Contains("1000 characters", export.Refusal(Compute(new string('1', 2000))));
        Assert.Equal("500", export.Read(Compute(string.Join('+', Enumerable.Repeat(1, 500)))).Jobs[0].Product);
        string doubling = string.Join(',', Enumerable.Repeat("""{ "compute": { "Name": "Name & Name" } }""", 60));
        Assert.Contains("more than 1000 characters", export.Refusal(Reshape("o", doubling)));
    }

    [Fact]
    public void A_join_past_the_row_limit_is_refused_before_it_is_built()
    {
        string rows = string.Concat(Enumerable.Repeat(" / A,Saw", 5000));
        Export export = Export.Of($"steps: Order,Machine{rows}", $"times: Order,Time{rows}");
        long before = GC.GetAllocatedBytesForCurrentThread();
        string refusal = export.Refusal(Reshape("steps", """{ "join": "times", "on": "Order" }"""));
        Assert.Contains("this would make 25,000,000 rows, and the limit is 2,000,000", refusal);

        // Even one number for each of those rows would take more.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 25_000_000 * sizeof(int));
    }

    [Theory]
    [InlineData(
        """{ "join": "t", "on": "Step" }""",
        "t: Step,Time / 2,1 / 1,five",
        "t.csv, row 3, column B 'Time': expected a length"
    )]
    [InlineData(
        """{ "join": "t", "on": "Step" }""",
        "t: Step,Time / 1,5",
        "steps.csv, row 3, column B 'Step': 't' has no row for '2'"
    )]
    [InlineData(
        """{ "lookup": "t", "on": "Order" }""",
        "t: Order,Time / A,5 / A,6",
        "t.csv, row 3, column B 'Time': row 2 of t.csv has the same key"
    )]
    [InlineData("""{ "join": "t", "by": "position" }""", "t: Time / 5", "'steps' has 2 rows and 't' 1")]
    [InlineData(
        """{ "join": "t", "on": "Step" }""",
        "t: Step,Time,Machine / 1,5,Saw / 2,1,Drill",
        "has the same heading, and other values"
    )]
    [InlineData(
        """{ "join": "t", "on": "Step" }, { "split": ["Time", "Machine"] }""",
        "t: Step,Time / 1,5;6 / 2,1",
        "steps.csv, row 2, column C 'Machine': this list has 1 item"
    )]
    [InlineData("""{ "join": "u", "on": "Step" }""", "t: Step,Time / 1,5", "there is no sheet 'u'")]
    [InlineData("""{ "jion": "t" }""", "t: Step,Time / 1,5", "a step needs one of the keys")]
    public void A_fault_names_the_cell_that_the_user_wrote(string steps, string table, string message) =>
        Assert.Contains(message, Export.Of(Steps, table).Refusal(Reshape("steps", steps)));

    [Theory]
    [InlineData(
        """{ "stack": { "sheet": "t", "reshape": [{ "rename": { "Job": "Order" } }] } }""",
        "A: Saw 5|B: Saw 7",
        "o: Order,Machine,Time / A,Saw,5",
        "t: Time,Job,Machine / 7,B,Saw"
    )]
    [InlineData(
        """{ "fillDown": "Order" }, { "filter": "Order = 'B'" }""",
        "B: Saw 7, Pack 2",
        "o: Order,Machine,Time / A,Saw,5 / B,Saw,7 / ,Pack,2"
    )]
    [InlineData(
        """{ "distinct": ["Order", "Machine", "Time"] }""",
        "A: Saw 5",
        "o: Order,Machine,Time,Line no / A,Saw,5,1 / A,Saw,5,2"
    )]
    [InlineData(
        """{ "translate": "Time", "values": { "long": 1.5, "*": 1 } }""",
        "A: Saw 1.5, Pack 1",
        "o: Order;Machine;Time / A;Saw;Long / A;Pack;short"
    )]
    [InlineData(
        """{ "split": ["Machine", "Time"] }""",
        "A: Saw 1.5, Pack 2",
        "o: Order,Machine,Time / A,\"['Saw', 'Pack']\",\"1,5; 2\""
    )]
    [InlineData(
        """{ "split": ["Machine", "Time"], "by": "~" }""",
        "A: Saw 1, Pack 2",
        "o: Order,Machine,Time / A,Saw~Pack,1~2"
    )]
    [InlineData(
        """{ "compute": { "Time": "Time / Efficiency" } }""",
        "A: Saw 10",
        "o: Order,Machine,Time,Efficiency / A,Saw,5,50%"
    )]
    [InlineData(
        """{ "compute": { "Time": "Time * 2" } }""",
        "A: Saw 1; due 2, early 1, late 10",
        "o: Order,Machine,Time (h),Due (min) / A,Saw,0.5,120"
    )]
    public void A_step_reshapes_the_table(string steps, string outline, params string[] tables) =>
        Assert.Equal(outline.Replace('|', '\n'), Export.Of(tables).Outline(Reshape("o", steps)));

    [Theory]
    [InlineData(",Saw,Pack / A,20,5")]
    [InlineData("Details,Values, / ,Saw (min),Pack (min) / A,20,5")]
    [InlineData(",Saw（min）,Pack（min） / A,20,5")]
    [InlineData(",Saw,Pack / ,min,min / A,20,5")]
    [InlineData(",Saw,Pack,Total / A,20,5,25 / Total,20,5,25")]
    public void A_matrix_with_an_empty_corner_keeps_its_heading(string table)
    {
        Export export = Export.Of($"times: {table}");
        Assert.Equal("A: Saw 20, Pack 5", export.Outline(export.Draft()));
    }

    [Theory]
    [InlineData("Plant,North,Week / Order,Machine,Minutes")]
    [InlineData("Plant,North,Week / Order,Machine,Time (min)")]
    [InlineData("Order,Machine,Time / text,text,minutes")]
    public void A_heading_under_a_title_is_no_row_of_units(string top) =>
        Assert.Equal("A: Saw 20", Export.Of($"o: {top} / A,Saw,20").Outline());

    [Fact]
    public void A_table_without_a_heading_names_its_columns_by_letter() =>
        Assert.Equal(
            "A: Saw 5",
            Export
                .Of("o: A,Saw,5")
                .Outline(
                    """
                    { "tables": { "operations": {
                      "headingRow": 0, "columns": { "order": "Column A", "machine": "Column B", "duration": "Column C" }
                    } } }
                    """
                )
        );

    [Fact]
    public void Among_several_workbooks_a_sheet_is_named_with_its_file()
    {
        Directory.CreateDirectory(sandbox["in"]);
        foreach (string week in (string[])["w1", "w2"])
        {
            using var book = new XLWorkbook();
            object[][] rows =
            [
                ["Order", "Machine", "Time", "Customer"],
                [week, "Saw", 5, "Mill Ltd"],
            ];
            book.AddWorksheet("Sheet1").Cell("A1").InsertData(rows);
            book.SaveAs(sandbox[$"in/{week}.xlsx"]);
        }

        Assert.Contains(
            "w1.xlsx, sheet 'Sheet1', w2.xlsx, sheet 'Sheet1' could each be",
            Command("show", sandbox["in"]).Error
        );
        sandbox.Write("in/mapping.json", """{ "tables": { "operations": { "sheet": "*/Sheet1" } } }""");
        Assert.Contains("w2.xlsx, sheet 'Sheet1': columns left unused", Command("show", sandbox["in"]).Error);
        Assert.Equal("w1: Saw 5\nw2: Saw 5", Export.Outline(ProblemFile.Read(sandbox["in"])));
    }

    [Fact]
    public void A_long_list_is_shortened_once()
    {
        string refusal = Export.Of($"o: {string.Join(',', Enumerable.Range(1, 50).Select(k => $"c{k}"))}").Refusal();
        Assert.Contains("'c39', 'c40' and 10 more", refusal);
    }

    [Fact]
    public void Show_prints_each_stage_and_how_a_duration_is_worked_out()
    {
        string folder = Export
            .Of(
                "steps: Order,Quantity,Step,Machine,Scrap / A,90,10,Saw,10%",
                "times: Step,Fixed time (min),Time (s/100 pcs) / 10,4,360",
                "machines: Machine,Efficiency / Saw,80%"
            )
            .WriteTo(sandbox);
        Run refused = Command("show", folder);
        Assert.Equal(2, refused.Status);
        Assert.Matches(@"Stage cells[\s\S]*2 +10 +4 +360", refused.Out);

        sandbox.Write("export/mapping.json", Reshape("steps", """{ "join": "times", "on": "Step" }"""));
        Assert.Matches(
            @"Stage reshaped[\s\S]*A +90 +10 +Saw +10% +4 +360[\s\S]*Stage roles[\s\S]*timePerUnit[\s\S]*Stage problem",
            Command("show", folder).Out
        );
        string route = Command("show", folder, "--order", "a").Out;
        Assert.Contains("100 at 90% yield  (4 min + 100 ÷ 100 × 360 s) ÷ 80% efficiency = 12.5 min", route);
        Assert.Contains("row 2 of steps.csv with row 2 of times.csv", route);
        Assert.Contains("there is no order 'B'", Command("show", folder, "--order", "B").Error);
        Assert.Contains("is for tables", Command("show", InRepository("examples/joinery.json")).Error);
    }

    private static Export Values =>
        Export.Of("o: Order;Machine;Time;Due;Name;Size;Share (%);Gap;Day;Odd / A;Saw;5;9;Gate;4;25%;;2027-02-28;1,500");

    private static string Reshape(string sheet, string steps) =>
        $$"""{ "version": 2, "tables": { "operations": { "sheet": "{{sheet}}", "reshape": [{{steps}}] } } }""";

    private static string Compute(string expression) =>
        Reshape("o", $$"""{ "compute": { "Product": {{JsonSerializer.Serialize(expression)}} } }""");
}
