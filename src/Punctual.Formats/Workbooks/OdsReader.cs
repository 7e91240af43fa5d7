using System.Globalization;
using System.Text;
using System.Xml;
using static Punctual.Formats.Package;

namespace Punctual.Formats;

/// <summary>
/// Streams the values of an OpenDocument spreadsheet (ODF 1.3, part 3, section 9). A cell holds its value with its
/// type, and the text that is shown. A run of equal rows or cells is written once, with a count.
/// </summary>
internal static class OdsReader
{
    private const int MostRepeats = 1 << 24;
    private const int MostSpaces = 100;

    public static void Read(Package package, WorkbookCells book)
    {
        if (IsEncrypted(package))
            throw book.Refusal("the workbook has a password; save a copy without one");
        var hiddenStyles = new HashSet<string?>();
        string? style = null;
        using XmlReader xml = package.Open("content.xml");
        foreach (string element in Inside(xml))
        {
            if (element == "style")
            {
                style = Attribute(xml, "name");
            }
            else if (element == "table-properties" && Attribute(xml, "display") == "false")
            {
                hiddenStyles.Add(style);
            }
            else if (element is "text" or "presentation" or "drawing" && xml.Depth == 2)
            {
                throw book.Refusal("this is an OpenDocument file, but no spreadsheet");
            }
            else if (element == "table" && xml.Depth == 3)
            {
                ReadSheet(
                    xml,
                    book.AddSheet(Attribute(xml, "name") ?? "", hiddenStyles.Contains(Attribute(xml, "style-name")))
                );
            }
        }
    }

    private static bool IsEncrypted(Package package)
    {
        const string Manifest = "META-INF/manifest.xml";
        using XmlReader? xml = package.Has(Manifest) ? package.Open(Manifest) : null;
        return xml is not null && Inside(xml).Contains("encryption-data");
    }

    private static int Count(XmlReader xml, string attribute) =>
        Math.Clamp(int.Parse(Attribute(xml, attribute) ?? "1", CultureInfo.InvariantCulture), 1, MostRepeats);

    private static void ReadSheet(XmlReader xml, SheetCells sheet)
    {
        int row = 0;
        int column = 0;
        foreach (string element in Inside(xml))
        {
            bool isHidden = Attribute(xml, "visibility") is "collapse" or "filter";
            if (element == "table-column")
            {
                int count = Count(xml, "number-columns-repeated");
                if (isHidden)
                    sheet.HideColumns(column, count);
                column = checked(column + count);
            }
            else if (element == "table-row")
            {
                int count = Count(xml, "number-rows-repeated");
                if (isHidden)
                    sheet.HideRows(row, count);
                ReadRows(xml, sheet, row, count);
                row = checked(row + count);
            }
        }
    }

    private static void ReadRows(XmlReader xml, SheetCells sheet, int firstRow, int rowCount)
    {
        int column = 0;
        foreach (string element in Inside(xml).Where(element => element is "table-cell" or "covered-table-cell"))
        {
            int columnCount = Count(xml, "number-columns-repeated");
            int height = Count(xml, "number-rows-spanned");
            int width = Count(xml, "number-columns-spanned");
            if (height + width > 2)
                sheet.Merge(new(firstRow, column, firstRow + height - 1, column + width - 1));

            // What a merged cell covers is not seen.
            Cell cell = ReadCell(xml);
            int rows = element == "table-cell" && !cell.IsBlank ? rowCount : 0;
            for (int row = firstRow; row < firstRow + rows; row++)
            {
                for (int k = 0; k < columnCount; k++)
                    sheet.Set(row, column + k, cell);
            }

            column = checked(column + columnCount);
        }
    }

    private static Cell ReadCell(XmlReader xml)
    {
        string? type = Attribute(xml, "value-type");
        bool isError = xml.GetAttribute("calcext:value-type") == "error";
        bool hasFormula = Attribute(xml, "formula") is not null;
        string? value = Attribute(xml, type is "date" or "time" or "boolean" or "string" ? $"{type}-value" : "value");
        string? shown = ShownText(xml);
        if (isError)
            return Cell.Of(new BadFormula(shown ?? "an error"));
        if (hasFormula && type is null && shown is null)
            return Cell.Of(new BadFormula("no result; open the workbook and save it"));
        if (string.IsNullOrEmpty(value))
            return new(shown ?? "");
        return type switch
        {
            "date" => Date(value, shown ?? ""),
            "time" => Time(XmlConvert.ToTimeSpan(value)),
            "boolean" => Cell.Of(IsTrue(value)),
            "string" => new(value),
            _ => Number(XmlConvert.ToDouble(value), shown ?? ""),
        };
    }

    private static Cell Date(string value, string shown)
    {
        if (!DateTime.TryParse(value, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var date))
            return new(value);
        return CellFormat.DateCell(date, showsTime: shown.Contains(':', StringComparison.Ordinal));
    }

    // A whole date that shows only its time of day is saved as the hours since day 0.
    private static Cell Time(TimeSpan span) =>
        span.TotalDays is >= DateText.FirstSerial and < DateText.LastSerial
            ? Cell.Of(DateText.FromSerial(0) + span)
            : Cell.Of(span);

    // The shown text counts where it makes the number a name, or gives it a unit.
    private static Cell Number(double number, string shown)
    {
        Cell cell = Cell.Of(number);
        if (NumberText.WithUnits(shown) is [var only] && number >= 0 && !shown.EndsWith('m'))
            return cell with { Text = $"{cell.Text} {shown[only.Number.Length..].Trim()}" };
        string digits = string.Concat(shown.Where(char.IsAsciiDigit));
        bool isName =
            shown is [var first, .., >= '0' and <= '9']
            && (first == '0' || (char.IsLetter(first) && NumberText.Readings(shown) is (null, null)))
            && !shown.AsSpan().ContainsAny(".,")
            && digits.TrimStart('0') == cell.Text.TrimStart('0');
        return isName ? cell with { Text = shown } : cell;
    }

    // The cell's own paragraphs, without those of a comment or a drawing. Null if it has none.
    private static string? ShownText(XmlReader xml)
    {
        int depth = xml.Depth;
        List<string>? paragraphs = null;
        foreach (string element in Inside(xml))
        {
            if (element == "p" && xml.Depth == depth + 1)
                (paragraphs ??= []).Add(Paragraph(xml));
        }

        return paragraphs is null ? null : string.Join('\n', paragraphs);
    }

    private static string Paragraph(XmlReader xml)
    {
        var text = new StringBuilder();
        int depth = xml.IsEmptyElement ? int.MaxValue : xml.Depth;
        while (depth < int.MaxValue && xml.Read() && xml.Depth > depth)
        {
            if (IsText(xml))
                text.Append(xml.Value);
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "s" })
                text.Append(' ', Math.Min(MostSpaces, Count(xml, "c")));
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "tab" or "line-break" })
                text.Append(xml.LocalName == "tab" ? '\t' : '\n');
        }

        return text.ToString();
    }
}
