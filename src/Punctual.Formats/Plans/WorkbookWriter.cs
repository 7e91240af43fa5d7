using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Punctual.Formats;

/// <summary>
/// Writes listings as the sheets of a workbook: dates as dates, and text as text even when it is edited.
/// </summary>
internal sealed partial class WorkbookWriter(Spreadsheet book, bool withSeconds)
{
    private const int MostRows = 1_048_000;
    private const int LongestName = 31;
    private const int LongestText = 32_767;
    private const int Widest = 70;

    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { "History" };
    private readonly StyleId caption = book.AddStyle(
        new() { Font = { Italic = true }, Format = NumberFormat.Standard(StandardNumberFormat.Text) }
    );
    private readonly StyleId heading = book.AddStyle(
        new() { Font = { Bold = true }, Fill = { Color = System.Drawing.Color.FromArgb(0xDD, 0xE4, 0xEC) } }
    );
    private readonly StyleId text = book.AddStyle(Top(NumberFormat.Standard(StandardNumberFormat.Text)));
    private readonly StyleId prose = book.AddStyle(
        new() { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } }
    );
    private readonly StyleId number = book.AddStyle(Top(null));
    private readonly StyleId day = book.AddStyle(Top(NumberFormat.Custom("ddd yyyy-mm-dd")));
    private readonly StyleId moment = book.AddStyle(
        Top(NumberFormat.Custom(withSeconds ? "ddd yyyy-mm-dd hh:mm:ss" : "ddd yyyy-mm-dd hh:mm"))
    );

    /// <exception cref="OverflowException">A listing has more rows than a sheet.</exception>
    public static void Write(Stream stream, IEnumerable<Listing> listings, bool withSeconds = false) =>
        Task.Run(async () =>
            {
                await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream);
                var writer = new WorkbookWriter(book, withSeconds);
                foreach (Listing listing in listings)
                    await writer.Add(listing);
                await book.FinishAsync();
            })
            .GetAwaiter()
            .GetResult();

    private static Style Top(NumberFormat? format) =>
        new() { Format = format, Alignment = { Vertical = VerticalAlignment.Top } };

    // The format writes a character that XML lacks as _x0001_, so text of that form must be escaped too.
    private static string Escaped(string value) =>
        Unwritable().Replace(value[..Math.Min(value.Length, LongestText)], match => $"_x{(int)match.Value[0]:X4}_");

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Unwritable();

    [GeneratedRegex(@"[\\/?*\[\]:'\p{C}]")]
    private static partial Regex NotInNames();

    private async Task Add(Listing listing)
    {
        if (listing.Rows.Length > MostRows)
            throw new OverflowException("the plan has more rows than a sheet holds");
        int top = listing.Caption is null ? 1 : 2;
        var options = new WorksheetOptions { FrozenRows = top };
        if (listing.Rows.Length > 0 && listing.Name != PlanWorkbook.SummaryName)
            options.AutoFilter = new($"A{top}:{Sheet.Letter(listing.Headings.Length - 1)}{top + listing.Rows.Length}");
        bool[] hasTimes =
        [
            .. listing.Headings.Select(
                (_, k) => Array.Exists(listing.Rows, row => row[k] is DateTime { TimeOfDay.Ticks: > 0 })
            ),
        ];
        foreach ((int k, string name) in listing.Headings.Index())
        {
            options.Column(k + 1).Width =
                3
                + Math.Clamp(
                    listing
                        .Rows.Select(row =>
                            row[k] switch
                            {
                                string words => words.Length,
                                DateTime => withSeconds ? 23 : 20,
                                _ => 8,
                            }
                        )
                        .DefaultIfEmpty()
                        .Max(),
                    Math.Min(Widest, name.Length + 2),
                    Widest
                );
        }

        await book.StartWorksheetAsync(Name(listing.Name), options);
        if (listing.Caption is not null)
            await book.AddRowAsync([new StyledCell(Escaped(listing.Caption), caption)]);
        await book.AddRowAsync(Array.ConvertAll(listing.Headings, name => new StyledCell(Escaped(name), heading)));
        foreach (object?[] row in listing.Rows)
            await book.AddRowAsync(row.Select((cell, k) => CellOf(cell, hasTimes[k])).ToArray());
    }

    private StyledCell CellOf(object? value, bool hasTime) =>
        value switch
        {
            string words => new(Escaped(words), words.Length > Widest ? prose : text),
            decimal amount => new(amount, number),
            DateTime date => new(date, hasTime ? moment : day),
            _ => new((string?)null, null),
        };

    private string Name(string wanted)
    {
        string plain = NotInNames().Replace(wanted, " ").Trim() is { Length: > 0 } some ? some : "Machine";
        return Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(k => k == 1 ? "" : $" ({k})")
            .Select(suffix => plain[..Math.Min(plain.Length, LongestName - suffix.Length)].TrimEnd() + suffix)
            .First(names.Add);
    }
}
