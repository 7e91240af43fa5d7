using System.IO.Compression;
using System.Text;

namespace Punctual.Tests;

/// <summary>An .xlsx file of one sheet, spelt out by the test, as no single library writes every form.</summary>
/// <param name="Rows">Cells parted by bars. One that starts with a space is the rest of a c element.</param>
internal sealed record RawWorkbook(params string[] Rows)
{
    // The styles, by their numbers.
    public const int Day = 1;
    public const int DayAndTime = 2;
    public const int TimeOfDay = 3;
    public const int Elapsed = 4;
    public const int Custom = 5;

    public string CustomFormat { get; init; } = "General";

    public string Properties { get; init; } = "";

    public string Calculation { get; init; } = "";

    public string MoreRows { get; init; } = "";

    public string AfterRows { get; init; } = "";

    public bool IsStrict { get; init; }

    private string Main =>
        IsStrict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    private string Relations =>
        IsStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Number(double value, int style = 0) =>
        FormattableString.Invariant($" s='{style}'><v>{value}</v>");

    public static string Zip(string path, params (string Name, string Text)[] parts)
    {
        File.Delete(path);
        using ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach ((string name, string text) in parts)
        {
            using Stream stream = archive.CreateEntry(name).Open();
            stream.Write(Encoding.UTF8.GetBytes(text));
        }

        return path;
    }

    public string Save(string path) => Zip(path, Parts());

    public (string Name, string Text)[] Parts()
    {
        const string Type = "application/vnd.openxmlformats-officedocument.spreadsheetml";
        string styles = string.Concat(((int[])[0, 14, 22, 20, 46, 164]).Select(id => $"<xf numFmtId='{id}'/>"));
        return
        [
            (
                "[Content_Types].xml",
                $"""
                <Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>
                <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>
                <Override PartName='/xl/workbook.xml' ContentType='{Type}.sheet.main+xml'/>
                <Override PartName='/xl/sheet.xml' ContentType='{Type}.worksheet+xml'/>
                <Override PartName='/xl/styles.xml' ContentType='{Type}.styles+xml'/></Types>
                """
            ),
            ("_rels/.rels", Related(("officeDocument", "xl/workbook.xml"))),
            ("xl/_rels/workbook.xml.rels", Related(("worksheet", "sheet.xml"), ("styles", "/xl/styles.xml"))),
            (
                "xl/workbook.xml",
                $"""
                <workbook xmlns='{Main}' xmlns:r='{Relations}'><workbookPr {Properties}/>
                <sheets><sheet name='Orders' sheetId='1' r:id='worksheet'/></sheets><calcPr {Calculation}/></workbook>
                """
            ),
            (
                "xl/styles.xml",
                $"""
                <styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='{CustomFormat}'/></numFmts>
                <fonts><font/></fonts><fills><fill/></fills><borders><border/></borders>
                <cellXfs>{styles}</cellXfs></styleSheet>
                """
            ),
            (
                "xl/sheet.xml",
                $"""
                <worksheet xmlns='{Main}'><sheetData>{string.Concat(Rows.Select(Row))}{MoreRows}</sheetData>
                {AfterRows}</worksheet>
                """
            ),
        ];
    }

    private static string Row(string cells, int row)
    {
        string Cell(string cell, int column) =>
            cell.Length == 0 ? ""
            : cell[0] == ' ' ? $"<c r='{(char)('A' + column)}{row + 1}'{cell}</c>"
            : Cell(cell.All(char.IsAsciiDigit) ? $" ><v>{cell}</v>" : $" t='inlineStr'><is><t>{cell}</t></is>", column);
        return $"<row r='{row + 1}'>{string.Concat(cells.Split('|').Select(Cell))}</row>";
    }

    private string Related(params (string Kind, string Target)[] parts) =>
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + string.Concat(
            parts.Select(part =>
                $"<Relationship Id='{part.Kind}' Type='{Relations}/{part.Kind}' Target='{part.Target}'/>"
            )
        )
        + "</Relationships>";
}
