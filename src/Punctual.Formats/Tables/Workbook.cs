using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using ExcelDataReader;

namespace Punctual.Formats;

/// <summary>
/// Reads a workbook's cells. ExcelDataReader streams the values that the file holds. ClosedXML is several times slower,
/// and stands in where a formula has no saved result or a cell holds an error.
/// </summary>
internal static partial class Workbook
{
    public const long MaxUnpackedBytes = 512 << 20;

    // ClosedXML keeps the whole workbook in memory.
    private const long MaxBytesToCalculate = 64 << 20;

    public static bool Fits(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(byte[] bytes, string file)
    {
        try
        {
            return bytes[0] == 'P' && NeedsCalculation(bytes, file) ? Calculate(bytes, file) : Stream(bytes, file);
        }
        catch (Exception fault) when (fault is not (FileException or OutOfMemoryException))
        {
            // Neither library has a closed set of exceptions for a damaged file.
            throw new FileException(
                file,
                null,
                $"this is no Excel workbook, or it is damaged or has a password ({fault.Message.Split('\n')[0].Trim()})"
            );
        }
    }

    // Unpacks everything once, so that the limit holds whatever the archive says of its sizes.
    private static bool NeedsCalculation(byte[] bytes, string file)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        (long unpacked, bool needs, char[] block) = (0, false, new char[1 << 16]);
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using var reader = new StreamReader(entry.Open(), Encoding.Latin1);
            for (int kept = 0, count; (count = reader.ReadBlock(block.AsSpan(kept))) > 0; kept = 64)
            {
                if ((unpacked += count) > MaxUnpackedBytes)
                    throw new FileException(
                        file,
                        null,
                        $"the workbook unpacks to more than the limit of {MaxUnpackedBytes >> 20} MB"
                    );
                needs =
                    needs
                    || (
                        entry.FullName.Contains("worksheets/", StringComparison.Ordinal)
                        && Unsettled().IsMatch(block.AsSpan(0, kept + count))
                    );
                block.AsSpan(^64).CopyTo(block);
            }
        }

        return needs && unpacked > MaxBytesToCalculate
            ? throw new FileException(
                file,
                null,
                $"it has errors or formulas without results, and unpacks to more than the {MaxBytesToCalculate >> 20} MB that are calculated; save its values alone"
            )
            : needs;
    }

    private static List<Sheet> Stream(byte[] bytes, string file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        (List<Sheet> sheets, long count) = ([], 0);
        do
        {
            sheets.Add(new(file, reader.Name ?? "", [], null));
            for (int number = 1; reader.Read(); number++)
            {
                int width = reader.FieldCount;
                Count(ref count, 1 + (width / 16), file);
                while (width > 0 && reader.IsDBNull(width - 1))
                    width--;
                Add(sheets[^1], number, width, reader.GetValue, ref count);
            }
        } while (reader.NextResult());
        return sheets;
    }

    private static List<Sheet> Calculate(byte[] bytes, string file)
    {
        using var workbook = new XLWorkbook(new MemoryStream(bytes));
        (List<Sheet> sheets, long count) = ([], 0);
        foreach (IXLWorksheet source in workbook.Worksheets)
        {
            sheets.Add(new(file, source.Name, [], null));
            foreach (IXLRow row in source.RowsUsed())
                Add(
                    sheets[^1],
                    row.RowNumber(),
                    row.LastCellUsed()?.Address.ColumnNumber ?? 0,
                    column => Value(row.Cell(column + 1)),
                    ref count
                );
        }

        return sheets;
    }

    private static object? Value(IXLCell cell)
    {
        try
        {
            XLCellValue value = cell.HasFormula && !cell.CachedValue.IsBlank ? cell.CachedValue : cell.Value;
            return value.Type switch
            {
                XLDataType.Blank => null,
                XLDataType.Number => value.GetNumber(),
                XLDataType.DateTime => value.GetDateTime(),
                XLDataType.TimeSpan => value.GetTimeSpan(),
                XLDataType.Error => new BadFormula(value.ToString(System.Globalization.CultureInfo.InvariantCulture)),
                _ => value.ToString(System.Globalization.CultureInfo.InvariantCulture),
            };
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return new BadFormula("no result; open the workbook and save it");
        }
    }

    private static void Add(Sheet sheet, int number, int width, Func<int, object?> value, ref long count)
    {
        Count(ref count, width, sheet.File);
        if (
            width > 0
            && new Row(number, [.. Enumerable.Range(0, width).Select(column => Cell.Of(value(column)))])
                is { Filled: > 0 } row
        )
            sheet.Rows.Add(row);
    }

    private static void Count(ref long count, int cells, string file)
    {
        if ((count += cells) > SizeLimits.MaxValues)
            throw new FileException(
                file,
                null,
                FormattableString.Invariant(
                    $"the workbook spans more than the limit of {SizeLimits.MaxValues:N0} cells"
                )
            );
    }

    [GeneratedRegex("""</(?:\w+:)?f>\s*(?:</(?:\w+:)?c>|<(?:\w+:)?v\s*/>|<(?:\w+:)?v></)| t="[ed]"[ >]""")]
    private static partial Regex Unsettled();
}
