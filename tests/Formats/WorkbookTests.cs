using ClosedXML.Excel;
using Punctual.Formats;
using static Punctual.Tests.RawWorkbook;
using static Punctual.Tests.Sandbox;

namespace Punctual.Tests;

/// <summary>Workbooks as different programs save them.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Heading = "Order|Machine|Duration (min)|Release|Due";

    // Excel's number for Monday, 2027-05-03.
    private const int Monday = 46510;

    private static readonly string Eight = Number(Monday + (8 / 24.0), DayAndTime);

    private readonly Sandbox sandbox = new();
    private readonly List<string> notes = [];

    public void Dispose() => sandbox.Dispose();

    // Saved by LibreOffice 7.4. The calendar works from 08:00 to 16:00, so a day has 480 ticks.
    [Theory]
    [InlineData("orders.xls")]
    [InlineData("orders-1904.xls")]
    [InlineData("orders-1904.xlsx")]
    [InlineData("orders-1904.ods")]
    public void Each_kind_of_file_gives_what_the_planner_sees(string name)
    {
        Problem problem = Read(Saved(name));
        Assert.Equal(new DateTime(2027, 5, 3, 8, 0, 0), problem.Calendar!.Start);
        Assert.Equal(
            [("000012", 1530, 1140), ("000013", 90, 960), ("000014", 90, 555)],
            problem.Jobs.Select(job => (job.Id, job.Operations[0].Duration, job.Due!.Value))
        );
        Assert.Contains($"{name}, sheet 'Orders': hidden or filtered out, and read all the same: row 3", notes);
        Assert.Contains($"{name}, sheet 'Orders': hidden, and read all the same: column F", notes);
        Assert.Contains(notes, note => note.Contains("'Calendar': the sheet is hidden", StringComparison.Ordinal));

        List<Row> rows = Workbook.Read(File.ReadAllBytes(Saved(name)), name)[0].Rows;
        Assert.Equal(rows[1][3], rows[2][3]);
        Assert.Equal("two  spaces", rows[1][5].Text);
        Assert.Equal(new BadFormula("#N/A"), rows[2][5].Value);
    }

    [Theory]
    [InlineData("date1904='1'", 1462)]
    [InlineData("date1904='true'", 1462)]
    [InlineData("date1904='false'", 0)]
    public void The_date_system_moves_dates_and_not_lengths(string flag, int shift)
    {
        int monday = Monday - shift;
        var book = new RawWorkbook(
            Heading,
            $"A|Saw|{Number(0.0625, TimeOfDay)}|{Number(monday, Day)}|{Number(monday + 0.5, DayAndTime)}",
            $"B|Saw|{Number(1.5, Elapsed)}|| s='{DayAndTime}'><f>E2+C2</f>",
            $"C|Saw| s='{TimeOfDay}'><f>C2*2</f>|| s='{Day}'><f>DATE(2027,5,4)</f>"
        );
        Problem problem = Read(book with { Properties = flag });
        Assert.Equal(new DateTime(2027, 5, 3), problem.Calendar!.Start);
        Assert.Equal(
            [(90, 720), (2160, 810), (180, 2880)],
            problem.Jobs.Select(job => (job.Operations[0].Duration, job.Due!.Value))
        );
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("<v></v>", "")]
    [InlineData("<v/>", "")]
    [InlineData("<v>0</v>", "fullCalcOnLoad='1'")]
    public void A_formula_without_a_result_is_calculated(string result, string calculation)
    {
        var book = new RawWorkbook(Heading, $"A|Saw| ><f>30*3</f>{result}|{Eight}| s='2'><f>D2+C2/720</f>{result}");
        Job job = Read(book with { Calculation = calculation }).Jobs[0];
        Assert.Equal((90, 180), (job.Operations[0].Duration, job.Due));
    }

    [Fact]
    public void A_formula_may_give_an_empty_text() =>
        Assert.Null(Read(new RawWorkbook(Heading, $"A|Saw|5|{Eight}| t='str'><f>\"\"</f><v></v>")).Jobs[0].Due);

    [Theory]
    [InlineData(" t='e'><f>NA()</f><v>#NUM!</v>", "#NUM!")]
    [InlineData(" ><f>1/0</f>", "#DIV/0!")]
    [InlineData(" ><f>E2+1</f>", "no result")]
    public void An_error_is_refused_only_where_it_is_read(string cell, string cause)
    {
        Assert.Contains(
            $"row 2, column E 'Due': the cell's formula gives {cause}",
            Refusal(new RawWorkbook(Heading, $"A|Saw|5|{Eight}|{cell}").Save(sandbox["w.xlsx"]))
        );
        Assert.Single(Read(new RawWorkbook("Order|Machine|Duration|Release|Remark", $"A|Saw|5|{Eight}|{cell}")).Jobs);
    }

    [Theory]
    [InlineData(true, "2027-05-03T10:00:00")]
    [InlineData(false, "2027-05-03T10:00:00.000Z")]
    public void Strict_files_and_ISO_dates_are_read(bool isStrict, string due)
    {
        var book = new RawWorkbook(Heading, $"A|Saw| s='3' t='d'><v>01:30:00</v>|{Eight}| s='2' t='d'><v>{due}</v>");
        Problem problem = Read(book with { IsStrict = isStrict });
        Assert.Equal((90, 120), (problem.Jobs[0].Operations[0].Duration, problem.Jobs[0].Due));
        Assert.Null(problem.Calendar!.TimeZone);
    }

    [Fact]
    public void Formatting_far_from_the_table_costs_nothing()
    {
        IEnumerable<string> far = Enumerable.Range(3, 2000).Select(k => $"<row r='{k}'><c r='XFD{k}' s='1'/></row>");
        Assert.Single(Read(new RawWorkbook(Heading, "A|Saw|5") { MoreRows = string.Concat(far) }).Jobs);
    }

    [Fact]
    public void A_merged_value_holds_in_each_row_that_has_others()
    {
        string[] ranges = ["A1:E1", "B3:B6", "D3:D6", "A4:A5", "C4:C5"];
        var book = new RawWorkbook(
            "Week 18",
            Heading,
            $"A|Saw|5|{Eight}",
            "B||6",
            "",
            "C||7",
            $"D|Mill|8|{Number(Monday, Day)}"
        )
        {
            AfterRows =
                $"<mergeCells>{string.Concat(ranges.Select(range => $"<mergeCell ref='{range}'/>"))}</mergeCells>",
        };
        Assert.Equal(
            [("A", "Saw", 480), ("B", "Saw", 480), ("C", "Saw", 480), ("D", "Mill", 0)],
            Read(book).Jobs.Select(job => (job.Id, job.Operations.Single().Machine, job.Release))
        );
    }

    [Theory]
    [InlineData("000000", "000012", 12)]
    [InlineData("\"WO-\"0000", "WO-0012", 12)]
    [InlineData("#,##0.00", "12", 12)]
    [InlineData("[$€-407]0;[Red]\\-0", "12", 12)]
    [InlineData("0.0\\ \"h\"", "12 h", 720)]
    public void A_format_may_make_a_name_or_give_a_unit(string format, string name, int minutes)
    {
        string twelve = Number(12, Custom);
        Job job = Read(new RawWorkbook(Heading, $"{twelve}|Saw|{twelve}|{Eight}") { CustomFormat = format }).Jobs[0];
        Assert.Equal((name, minutes), (job.Id, job.Operations[0].Duration));
    }

    [Fact]
    public void A_number_joins_its_padded_form_on_another_sheet()
    {
        using (var book = new XLWorkbook())
        {
            IXLWorksheet orders = book.AddWorksheet("Orders");
            orders.Cell("A1").InsertData(new object[][] { ["Order", "Product"], [12, 12] });
            orders.Cell("B2").Style.NumberFormat.Format = "0000";
            book.AddWorksheet("Routings")
                .Cell("A1")
                .InsertData(new object[][] { ["Product", "Machine", "Duration"], [12, 12, 12] });
            book.SaveAs(sandbox["w.xlsx"]);
        }

        Job job = Read(sandbox["w.xlsx"]).Jobs[0];
        Assert.Equal(("12", "0012", "12"), (job.Id, job.Product, job.Operations[0].Machine));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_date_in_the_first_days_of_1900_is_none(int serial)
    {
        var book = new RawWorkbook(
            Heading,
            $"A|Saw|5|{Number(serial, Day)}|{Number(serial, DayAndTime)}",
            $"B|Saw|5|{Eight}"
        );
        Job job = Read(book).Jobs[0];
        Assert.Equal((0, null), (job.Release, job.Due));
    }

    [Theory]
    [InlineData("xl/workbook.bin", "", "(.xlsb); save it as .xlsx")]
    [InlineData("xl/workbook.xml", "<document/>", "no workbook")]
    [InlineData("content.xml", "<a><body><text/></body></a>", "no spreadsheet")]
    [InlineData("orders.csv", "", "no workbook, or it is damaged")]
    public void Other_archives_are_named(string part, string text, string cause) =>
        Assert.Contains(cause, Refusal(Zip(sandbox["w.xlsx"], (part, text))));

    [Fact]
    public void A_web_page_named_xls_is_told_apart() =>
        Assert.Contains("web page", Refusal(sandbox.Write("w.xls", "<html><table><tr><td>Order</td></tr></table>")));

    [Fact]
    public void Damaged_parts_are_read_or_refused()
    {
        var book = new RawWorkbook(Heading, $"A|Saw|{Number(0.5, TimeOfDay)}|{Eight}|{Number(12, Custom)}")
        {
            AfterRows = "<mergeCells><mergeCell ref='D2:D9'/></mergeCells>",
            CustomFormat = "0000",
        };
        int refused = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            (string Name, string Text)[] parts = book.Parts();
            ref string text = ref parts[^(1 + (seed % 3))].Text;
            text = new Mutator(seed).Apply(text.Replace("><", ">\n<", StringComparison.Ordinal));
            Exception? fault = Record.Exception(() => Read(Zip(sandbox["w.xlsx"], parts)));
            Assert.True(fault is null or FileException, $"seed {seed}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 199);
    }

    private static string Saved(string name) => InRepository($"tests/Formats/Workbooks/{name}");

    private Problem Read(string path) => ProblemFile.Read(path, new() { Note = notes.Add });

    private Problem Read(RawWorkbook book) => Read(book.Save(sandbox["w.xlsx"]));

    private string Refusal(string path) => Assert.Throws<FileException>(() => Read(path)).Message;
}
