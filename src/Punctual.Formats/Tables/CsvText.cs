using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Punctual.Formats;

/// <summary>A row that is not blank, with the line on which it ends.</summary>
internal sealed record CsvRow(int Line, string[] Cells);

/// <summary>CSV as spreadsheets save and open it.</summary>
internal static class CsvText
{
    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public static string Guard(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unguard(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    /// <summary>The mark that gives most rows the same number of cells.</summary>
    public static char Delimiter(string sample, string file)
    {
        int Agreement(char mark) =>
            !sample.Contains(mark, StringComparison.Ordinal)
                ? 0
                : Rows(sample, file, mark)
                    .Where(row => row.Cells.Length > 1)
                    .CountBy(row => row.Cells.Length)
                    .Select(same => (same.Value * 1000) + Math.Min(999, same.Key))
                    .DefaultIfEmpty()
                    .Max();
        return ",;\t|".MaxBy(Agreement);
    }

    /// <summary>Many systems export a web page or XML, and name it .xls.</summary>
    public static void RefuseMarkup(string text, string file)
    {
        string[] openings = ["<?xml", "<!doctype", "<html", "<table", "<meta", "<head", "MIME-Version:"];
        if (openings.Any(opening => text.AsSpan().TrimStart().StartsWith(opening, StringComparison.OrdinalIgnoreCase)))
        {
            throw new FileException(
                file,
                null,
                "this is a web page or XML; open it in a spreadsheet and save it as .xlsx"
            );
        }
    }

    public static List<CsvRow> Rows(string text, string file, char delimiter)
    {
        var rows = new List<CsvRow>();
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        try
        {
            while (parser.Read())
            {
                if (parser.Record is { } cells && !Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
                    rows.Add(new(parser.RawRow, cells));
            }
        }
        catch (CsvHelperException)
        {
            throw new FileException(file, $"line {parser.RawRow}", "this is not valid CSV");
        }

        return rows;
    }

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
