using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Punctual.Formats;

/// <summary>A row that is not blank, with the line on which it ends.</summary>
internal sealed record CsvRow(int Line, string[] Cells);

/// <summary>CSV as spreadsheets save and open it.</summary>
internal static class CsvText
{
    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula. <see cref="Unguard"/> takes it off.</summary>
    public static string Guard(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Unguard(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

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
