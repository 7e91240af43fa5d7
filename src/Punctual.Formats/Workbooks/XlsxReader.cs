using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using static Punctual.Formats.Package;

namespace Punctual.Formats;

/// <summary>
/// Streams the values of an .xlsx file, strict or transitional (ECMA-376, part 1, section 18). It is our own because
/// ExcelDataReader 3.6 misses the 1904 flag spelt "true", errors, ISO dates and strict files, and ClosedXML holds the
/// whole workbook in memory and is several times slower.
/// </summary>
internal sealed partial class XlsxReader(Package package, WorkbookCells book)
{
    private const int MostRows = 1 << 20;
    private const int MostColumns = 1 << 14;

    private readonly List<string> strings = [];
    private readonly List<CellFormat> styles = [];
    private bool is1904;
    private bool asksForCalculation;

    /// <summary>The formulas that were saved without a result. Each cell says so until it is calculated.</summary>
    public List<Formula> Uncalculated { get; } = [];

    public void Read()
    {
        string main = package.RelationsOf("").Find(relation => relation.Kind == "officeDocument")?.Part
            ?? "xl/workbook.xml";
        List<Relation> relations = package.RelationsOf(main);
        var sheets = new List<(SheetCells Cells, string Part)>();
        using (XmlReader xml = package.Open(main))
        {
            if (xml.LocalName != "workbook")
                throw book.Refusal("this is an Office file, but no workbook");
            foreach (string element in Inside(xml))
            {
                if (element == "workbookPr")
                    is1904 |= IsTrue(Attribute(xml, "date1904"));
                else if (element == "calcPr")
                    asksForCalculation = IsTrue(Attribute(xml, "fullCalcOnLoad"));
                else if (element == "sheet" && WorksheetPart(xml, relations) is { } part)
                    sheets.Add((AddSheet(xml), part));
            }
        }

        if (sheets.DistinctBy(sheet => sheet.Part, StringComparer.OrdinalIgnoreCase).Count() < sheets.Count)
            throw new InvalidDataException("two sheets share one part");
        if (relations.Find(relation => relation.Kind == "sharedStrings" && package.Has(relation.Part)) is { } shared)
            ReadStrings(shared.Part);
        if (relations.Find(relation => relation.Kind == "styles" && package.Has(relation.Part)) is { } styled)
            ReadStyles(styled.Part);
        foreach ((SheetCells cells, string part) in sheets)
            ReadSheet(part, cells);
    }

    // Null for a chart or a macro sheet.
    private static string? WorksheetPart(XmlReader xml, List<Relation> relations)
    {
        string? id = Attribute(xml, "id");
        Relation relation = relations.Find(one => one.Id == id)
            ?? throw new InvalidDataException($"the sheet '{Attribute(xml, "name")}' is missing");
        return relation.Kind == "worksheet" ? relation.Part : null;
    }

    private static int Whole(string? text) => text is null ? 0 : int.Parse(text, CultureInfo.InvariantCulture);

    // Such as B12, as a row and a column from 0.
    private static (int Row, int Column) Place(ReadOnlySpan<char> reference)
    {
        int column = 0;
        int letters = 0;
        while (letters < Math.Min(4, reference.Length) && char.IsAsciiLetter(reference[letters]))
            column = (26 * column) + char.ToUpperInvariant(reference[letters++]) - 'A' + 1;
        bool isValid = int.TryParse(reference[letters..], CultureInfo.InvariantCulture, out int row);
        return isValid && row is >= 1 and <= MostRows && column is >= 1 and <= MostColumns
            ? (row - 1, column - 1)
            : throw new InvalidDataException($"there is no cell {reference}");
    }

    // A run's pronunciation, as Japanese workbooks have it, is no part of the text.
    private static string RichText(XmlReader xml)
    {
        var text = new StringBuilder();
        foreach (string element in Inside(xml))
        {
            if (element == "t")
                text.Append(Text(xml));
            else if (element == "rPh")
                Text(xml);
        }

        return Unescaped(text.ToString());
    }

    // The format writes a character that XML lacks as _x0001_.
    private static string Unescaped(string text) =>
        Escape().Replace(text, match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}");

    private static Cell IsoDate(string text, CellFormat format)
    {
        if (TimeSpan.TryParse(text.Trim('T', 'Z'), CultureInfo.InvariantCulture, out TimeSpan time))
            return Cell.Of(time);
        if (text.TrimStart('-').StartsWith('P'))
            return Cell.Of(XmlConvert.ToTimeSpan(text));

        // A cell has no zone, though some programs end every date in Z.
        return
            DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            && date.Offset == TimeSpan.Zero
            ? format.Read(date.DateTime)
            : new(text);
    }

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private SheetCells AddSheet(XmlReader xml) =>
        book.AddSheet(Unescaped(Attribute(xml, "name") ?? ""), Attribute(xml, "state") is not (null or "visible"));

    private void ReadStrings(string part)
    {
        using XmlReader xml = package.Open(part);
        foreach (string _ in Inside(xml).Where(element => element == "si"))
        {
            if (strings.Count == SizeLimits.MaxValues)
                throw new InvalidDataException("it has more texts than a workbook may have cells");
            strings.Add(RichText(xml));
        }
    }

    private void ReadStyles(string part)
    {
        var formats = new Dictionary<int, CellFormat>();
        using XmlReader xml = package.Open(part);
        foreach (string list in Inside(xml).Where(element => element is "numFmts" or "cellXfs"))
        {
            foreach (string element in Inside(xml).Where(element => element is "numFmt" or "xf"))
            {
                int id = Whole(Attribute(xml, "numFmtId"));
                if (element == "numFmt")
                    formats[id] = new(Attribute(xml, "formatCode") ?? "");
                else
                    styles.Add(formats.TryGetValue(id, out var known) ? known : formats[id] = CellFormat.BuiltIn(id));
            }
        }
    }

    private void ReadSheet(string part, SheetCells sheet)
    {
        // A row or a cell may leave out its place, and then follows the last.
        int row = -1;
        int column = -1;
        using XmlReader xml = package.Open(part);
        foreach (string element in Inside(xml))
        {
            if (element == "c")
            {
                (row, column) = xml.GetAttribute("r") is { } reference ? Place(reference) : (row, column + 1);
                ReadCell(xml, sheet, row, column);
            }
            else if (element == "row" && xml.Depth == 2)
            {
                row = xml.GetAttribute("r") is { } number ? Place($"A{number}").Row : row + 1;
                column = -1;
                if (IsTrue(xml.GetAttribute("hidden")))
                    sheet.HideRows(row, 1);
            }
            else if (element == "col" && IsTrue(xml.GetAttribute("hidden")))
            {
                int first = Whole(xml.GetAttribute("min"));
                sheet.HideColumns(first - 1, Whole(xml.GetAttribute("max")) - first + 1);
            }
            else if (element == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [var from, var to])
            {
                sheet.Merge(new(Place(from).Row, Place(from).Column, Place(to).Row, Place(to).Column));
            }
        }
    }

    private void ReadCell(XmlReader xml, SheetCells sheet, int row, int column)
    {
        if (xml.IsEmptyElement)
            return;
        string? type = xml.GetAttribute("t");
        CellFormat format = styles.ElementAtOrDefault(Whole(xml.GetAttribute("s"))) ?? CellFormat.General;
        string? value = null;
        bool hasFormula = false;
        foreach (string element in Inside(xml))
        {
            if (element == "f")
            {
                hasFormula = true;
            }
            else if (element == "v")
            {
                value = Text(xml);
            }
            else if (element == "is")
            {
                sheet.Set(row, column, new(RichText(xml)));
                type = "is";
            }
        }

        // Programs that cannot calculate save no result, an empty one, or a 0 and the wish that Excel will.
        bool lacksResult = value is null || (value is "" && type != "str") || (value is "0" && asksForCalculation);
        if (type == "is")
            return;
        if (hasFormula && lacksResult)
        {
            Uncalculated.Add(new(sheet, row, column, format));
            sheet.Set(row, column, Cell.Of(new BadFormula("no result; open the workbook and save it")));
        }
        else if (!string.IsNullOrEmpty(value))
        {
            sheet.Set(row, column, CellOf(value, type, format));
        }
    }

    private Cell CellOf(string value, string? type, CellFormat format) =>
        type switch
        {
            "s" => new(strings[Whole(value)]),
            "b" => Cell.Of(IsTrue(value)),
            "e" => Cell.Of(new BadFormula(value)),
            "d" => IsoDate(value.Trim(), format),
            null
            or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                format.Read(number, is1904),
            _ => new(Unescaped(value)),
        };
}
