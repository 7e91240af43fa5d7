namespace Punctual.Formats;

/// <summary>The sheets of a CSV file, a workbook, or a folder of either.</summary>
internal static class Sheets
{
    private const int BytesSampled = 1 << 13;

    private static readonly string[] Extensions = [".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"];

    public static bool HasTableExtension(string path) =>
        Array.Exists(Extensions, extension => InputFile.HasExtension(path, extension));

    /// <summary>Without hidden files and Excel's lock files. A .txt file counts if it holds a table.</summary>
    public static string[] FilesIn(string folder)
    {
        try
        {
            return
            [
                .. Directory
                    .EnumerateFiles(folder)
                    .Order(StringComparer.Ordinal)
                    .Where(path =>
                        Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..])
                        && (HasTableExtension(path) || (InputFile.HasExtension(path, ".txt") && HoldsTable(path)))
                    ),
            ];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new FileException(folder, null, "the folder cannot be read");
        }
    }

    public static string? CodePage(ReadOptions options, Mapping? mapping) =>
        options.Settings.GetValueOrDefault(TableSettings.EncodingKey)
        ?? mapping?.Settings.GetValueOrDefault(TableSettings.EncodingKey);

    public static List<Sheet> Read(string path, ReadOptions options, Mapping? mapping = null)
    {
        List<Sheet> Of(string file)
        {
            byte[] bytes = InputFile.ReadBytes(file);
            if (Workbook.Fits(bytes))
                return Workbook.Read(bytes, file, options.Note);
            string text = InputFile.Decode(bytes, file, options.Note, CodePage(options, mapping));
            return [Sheet.OfCsv(text, file, options.Note)];
        }

        return !Directory.Exists(path) ? Of(path)
            : FilesIn(path) is { Length: > 0 } files ? [.. files.SelectMany(Of)]
            : throw new FileException(path, null, "this folder holds no CSV file and no workbook");
    }

    // It has a table's name, or most of its first lines have the same number of cells. Prose seldom does.
    private static bool HoldsTable(string path)
    {
        if (Role.Named(Path.GetFileNameWithoutExtension(path)) is not null)
            return true;
        try
        {
            var head = new byte[BytesSampled];
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            int length = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            List<Row> rows = Sheet.OfSample(InputFile.Decode(head.AsSpan(0, length), path, null), path).Rows;
            int alike = rows.Where(row => row.Filled > 1)
                .CountBy(row => row.Cells.Length)
                .Select(same => same.Value)
                .DefaultIfEmpty()
                .Max();
            return alike >= 2 && 2 * alike > rows.Count;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
