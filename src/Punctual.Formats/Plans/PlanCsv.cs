using System.Globalization;
using System.Text;
using CsvHelper;

namespace Punctual.Formats;

internal static class PlanCsv
{
    // Without the byte-order mark, Excel reads UTF-8 as a legacy code page. Scripts prefer none, so only names that
    // need it get one.
    public static void Write(Stream stream, Listing listing, PlanUnits units)
    {
        bool ascii = listing.Rows.All(row =>
            Array.TrueForAll(row, cell => cell is not string text || Ascii.IsValid(text))
        );
        using var csv = new CsvWriter(
            new StreamWriter(stream, new UTF8Encoding(!ascii), leaveOpen: true),
            CultureInfo.InvariantCulture
        );
        foreach (object?[] row in listing.Rows.Prepend([.. listing.Headings]))
        {
            foreach (object? cell in row)
                csv.WriteField(cell is string text ? CsvText.Guard(text) : units.Text(cell));
            csv.NextRecord();
        }
    }
}
