using OpenMcdf;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Punctual.Formats;

/// <summary>A cell that holds an error. Worksheets, rows and columns are numbered from 0.</summary>
internal sealed record ErrorCell(int Sheet, int Row, int Column, string Text);

/// <summary>
/// Finds the errors in an .xls file, which ExcelDataReader 3.6 gives as empty cells. The file's stream is a run of
/// records, each a type, a length and so many bytes ([MS-XLS]).
/// </summary>
internal static class XlsErrors
{
    private const int FormulaRecord = 0x06;
    private const int EndRecord = 0x0A;
    private const int PasswordRecord = 0x2F;
    private const int SheetRecord = 0x85;
    private const int BooleanOrErrorRecord = 0x205;
    private const int BeginRecord = 0x809;

    /// <summary>Null if the records cannot be read, as in a protected workbook.</summary>
    public static List<ErrorCell>? In(byte[] file)
    {
        if (Stream(file) is not { } stream || Records(stream, 0).Any(record => record.Type == PasswordRecord))
            return null;
        IEnumerable<int> worksheets = Records(stream, 0)
            .Where(record => record.Type == SheetRecord && record.Data[5] == 0)
            .Select(record => ReadInt32LittleEndian(record.Data));
        var errors = new List<ErrorCell>();
        foreach ((int sheet, int offset) in worksheets.Index())
        {
            foreach ((int type, ArraySegment<byte> data) in Records(stream, offset))
            {
                if (ErrorCode(type, data) is { } code)
                    errors.Add(new(sheet, ReadUInt16LittleEndian(data), ReadUInt16LittleEndian(data[2..]), Name(code)));
            }
        }

        return errors;
    }

    // A cell's record opens with its row, column and style, of two bytes each.
    private static byte? ErrorCode(int type, ReadOnlySpan<byte> data) =>
        type switch
        {
            BooleanOrErrorRecord when data[6..] is [var code, 1, ..] => code,
            FormulaRecord when data[6..] is [2, _, var code, _, _, _, 0xFF, 0xFF, ..] => code,
            _ => null,
        };

    private static string Name(byte code) =>
        code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x0F => "#VALUE!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            _ => "#N/A",
        };

    // Those of the workbook or the sheet that begins at the offset, with any chart inside it.
    private static IEnumerable<(int Type, ArraySegment<byte> Data)> Records(byte[] stream, int offset)
    {
        int depth = 0;
        while (offset + 4 <= stream.Length)
        {
            int type = ReadUInt16LittleEndian(stream.AsSpan(offset));
            int length = Math.Min(ReadUInt16LittleEndian(stream.AsSpan(offset + 2)), stream.Length - offset - 4);
            if (type == BeginRecord)
                depth++;
            else if (type == EndRecord && --depth <= 0)
                yield break;
            yield return (type, new(stream, offset + 4, length));
            offset += 4 + length;
        }
    }

    private static byte[]? Stream(byte[] file)
    {
        try
        {
            using var root = RootStorage.Open(new MemoryStream(file));
            if (!root.TryOpenStream("Workbook", out CfbStream? stream) && !root.TryOpenStream("Book", out stream))
                return null;
            using (stream)
            {
                var bytes = new byte[Math.Min(stream.Length, file.Length)];
                stream.ReadExactly(bytes);
                return bytes;
            }
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // OpenMcdf is stricter than ExcelDataReader, which has read the cells already.
            return null;
        }
    }
}
