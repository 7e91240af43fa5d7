using System.IO.Compression;

namespace Punctual.Formats;

/// <summary>Reads the cells of an .xlsx, .xls or .ods file. Its content tells which it is, and not its name.</summary>
internal static class Workbook
{
    public const long MaxUnpackedBytes = 512 << 20;

    public static bool Fits(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="bytes">The whole file.</param>
    /// <param name="file">Its path, for messages.</param>
    /// <param name="note">Told what is read although the planner does not see it.</param>
    public static List<Sheet> Read(byte[] bytes, string file, Action<string>? note = null)
    {
        var book = new WorkbookCells(file);
        try
        {
            if (bytes[0] == 'P')
                ReadArchive(bytes, book);
            else
                XlsReader.Read(bytes, book, note);
        }
        catch (Exception fault) when (fault is not (FileException or OutOfMemoryException))
        {
            // The libraries have no closed set of exceptions for a damaged file.
            throw book.Refusal($"this is no workbook, or it is damaged ({fault.Message.Split('\n')[0].Trim()})");
        }

        return book.ToSheets(note);
    }

    private static void ReadArchive(byte[] bytes, WorkbookCells book)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));

        // An entry never unpacks to more than its stated length.
        long unpacked = archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, MaxUnpackedBytes + 1));
        if (unpacked > MaxUnpackedBytes)
            throw book.Refusal($"the workbook unpacks to more than the limit of {MaxUnpackedBytes >> 20} MB");

        var package = new Package(archive);
        if (package.Has("content.xml"))
        {
            OdsReader.Read(package, book);
        }
        else if (package.Has("xl/workbook.bin"))
        {
            throw book.Refusal("this is a binary Excel workbook (.xlsb); save it as .xlsx");
        }
        else if (package.Has("Index/Document.iwa"))
        {
            throw book.Refusal("this is a Numbers file; export it as .xlsx");
        }
        else
        {
            var reader = new XlsxReader(package, book);
            reader.Read();
            XlsxFormulas.Calculate(bytes, unpacked, reader.Uncalculated);
        }
    }
}
