using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>The files to which a command writes the tables of its answer.</summary>
internal sealed class AnswerFiles
{
    private readonly Option<string[]> paths = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = "Also writes the whole answer: .html or .xlsx. May be repeated",
    };

    public Option Option => paths;

    /// <summary>Refuses what cannot be written, before any work is done.</summary>
    public void Check(ParseResult line, Action<string> guard)
    {
        string[] all = line.GetValue(paths) ?? [];
        Array.ForEach(all, ListingFile.CheckWritable);
        Array.ForEach(all, guard);
        OutputFlags.RefuseRepeats(all);
    }

    public void Write(ParseResult line, string title, Listing[] tables, PlanUnits units)
    {
        foreach (string path in line.GetValue(paths) ?? [])
            ListingFile.Write(path, title, tables, units);
    }

    /// <summary>Prints the first rows of a table, if it has any.</summary>
    public static void Print(TextWriter output, Listing table, PlanUnits units, int most = int.MaxValue)
    {
        if (table.Rows.Length == 0)
            return;
        output.WriteLine();
        Summary.Print(output, "", table with { Rows = [.. table.Rows.Take(most)] }, units);
        if (table.Rows.Length > most)
            output.WriteLine($"and {table.Rows.Length - most} more, which --output lists");
    }
}
