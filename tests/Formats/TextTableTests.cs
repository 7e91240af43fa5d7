using System.Text;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>Tables in text files: their quotes, their size and their extensions.</summary>
public sealed class TextTableTests : IDisposable
{
    private const string Heading = "Order,Machine,Duration,Due,Remark\n";

    private readonly Sandbox sandbox = new();
    private readonly List<string> notes = [];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("A,Saw,6,9,\"rush\nB,Saw,3,9,\nC,Saw,3,9,\n", "is never closed")]
    [InlineData("A,Saw,6,9,\"\nB,Saw,3,9,\nC,Saw,3,9,\"\nD,Saw,3,9,\n", "look like rows")]
    [InlineData("A,Saw,6,9,\"rush\r\nB,Saw,3,9,\"Smith, J\"\r\n", "look like rows")]
    public void A_quote_that_swallows_rows_is_refused(string rows, string cause)
    {
        FileException refusal = Assert.Throws<FileException>(() => Read(sandbox.Write("o.csv", Heading + rows)));
        Assert.Equal("row 2", refusal.Place);
        Assert.Contains(cause, refusal.Reason);
    }

    [Theory]
    [InlineData("\"first line\nsecond, \"\"quoted\"\" line\"")]
    [InlineData("12\" pipe")]
    [InlineData("\"rush\" order")]
    public void Other_quotes_pass_without_a_word(string remark)
    {
        Assert.Equal(2, Read(sandbox.Write("o.csv", $"{Heading}A,Saw,6,9,{remark}\nB,Saw,3,9,\n")).Jobs.Count);
        Assert.DoesNotContain(notes, note => note.Contains("quote", StringComparison.Ordinal));
    }

    [Fact]
    public void A_quoted_cell_that_may_hold_rows_gets_a_note()
    {
        Read(sandbox.Write("o.csv", $"{Heading}A,Saw,6,9,\"see\nB,Saw,3,9,\nabove\"\n"));
        Assert.Contains(notes, note => note.StartsWith("o.csv, row 2: a quote opens here", StringComparison.Ordinal));
    }

    [Fact]
    public void Too_many_rows_are_refused_before_they_are_parsed()
    {
        string text = new StringBuilder("Order,Machine,Duration\n").Insert(23, "a,m,1\n", 2_000_001).ToString();
        long before = GC.GetAllocatedBytesForCurrentThread();
        FileException refusal = Assert.Throws<FileException>(() => ProblemFile.Parse(text));
        Assert.Contains("limit of 2,000,000 operations", refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
    }

    [Theory]
    [InlineData("txt", "utf-16")]
    [InlineData("txt", "utf-8")]
    [InlineData("tsv", "utf-8")]
    public void A_folder_may_hold_tables_as_text_beside_prose(string extension, string encoding)
    {
        Directory.CreateDirectory(sandbox["t"]);
        void Write(string name, string text) =>
            File.WriteAllText(sandbox[$"t/{name}"], text, Encoding.GetEncoding(encoding));
        Write($"export 1.{extension}", "Order\tProduct\tDue\nA\tHub\t9\n");
        Write($"export 2.{extension}", "Product\tMachine\tDuration\nHub\tSaw\t4\n");
        Write("read me.txt", "Exported on Monday, at noon.\n\"Ask Sam\nif anything is odd.\n");
        Job job = Assert.Single(Read(sandbox["t"]).Jobs);
        Assert.Equal((9, 4), (job.Due, job.Operations[0].Duration));
    }

    [Fact]
    public void Two_spellings_of_a_machine_get_a_note()
    {
        Assert.Single(Read(sandbox.Write("o.csv", $"{Heading}A,Saw,6,9,\nB,SAW,3,9,\n")).Machines);
        Assert.Contains("'SAW' and 'Saw' are taken as one machine", notes);
    }

    [Fact]
    public void NULs_that_pad_a_cell_are_no_part_of_it() =>
        Assert.Equal("Saw", Read(sandbox.Write("o.csv", $"{Heading}A,Saw\0\0,6,9,\n")).Machines[0].Id);

    private Problem Read(string path) => ProblemFile.Read(path, new() { Note = notes.Add });
}
