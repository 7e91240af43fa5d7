using ClosedXML.Excel;
using Punctual.Formats;

namespace Punctual.Tests;

public sealed class TextTests : IDisposable
{
    public static readonly string[] Names =
    [
        "=1+1",
        "</script><b>",
        "@SUM(A1)",
        "'quoted\"",
        " two  spaces ",
        "007",
        "_x0041_",
        "bell\a",
        "two\nlines",
        "<!-- insert -->",
        "#N/A",
        "Total",
        "日本語",
    ];

    private readonly Sandbox sandbox = new();

    public static Problem Awkward =>
        new(
            Names.Select(name => new Machine(name)),
            Names.Select(name => new Job(name, [new(name, 30) { Step = name }])
            {
                Due = 10,
                Tardiness = 1,
                Product = name,
            })
        )
        {
            Calendar = new(new(2027, 3, 1)),
        };

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("html")]
    public void Any_name_comes_back_the_same(string extension)
    {
        Schedule schedule = new Solver().Solve(Awkward).Schedule;
        ScheduleFile.Write(sandbox[$"p.{extension}"], Awkward, schedule);
        Assert.Equal(schedule.Operations.ToArray(), ScheduleFile.Read(sandbox[$"p.{extension}"], Awkward).Operations);
    }

    [Fact]
    public void A_workbook_holds_text_and_real_dates_but_no_formula()
    {
        ScheduleFile.Write(sandbox["p.xlsx"], Awkward, new Solver().Solve(Awkward).Schedule);
        using var book = new XLWorkbook(sandbox["p.xlsx"]);
        Assert.Equal(4 + Names.Length, book.Worksheets.Count);
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Equal(
            ("=1+1", new DateTime(2027, 3, 1, 0, 30, 0)),
            (book.Worksheet("Orders").Cell("A3").GetText(), book.Worksheet("=1+1").Cell("B3").GetDateTime())
        );
    }
}
