namespace Punctual.Formats;

/// <summary>The sheets of a CSV file, a workbook, or a folder of either.</summary>
internal static class Sheets
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".xlsx", ".xlsm", ".xls"];

    public static bool HasTableExtension(string path) =>
        Array.Exists(Extensions, extension => InputFile.HasExtension(path, extension));

    /// <summary>Without hidden files and Excel's lock files. A text file counts only if it has a table's name.</summary>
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
                        && (
                            HasTableExtension(path)
                            || (
                                InputFile.HasExtension(path, ".txt")
                                && Role.Named(Path.GetFileNameWithoutExtension(path)) is not null
                            )
                        )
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
        List<Sheet> Of(string file) =>
            InputFile.ReadBytes(file) is var bytes && Workbook.Fits(bytes)
                ? Workbook.Read(bytes, file)
                : [Sheet.OfCsv(InputFile.Decode(bytes, file, options.Note, CodePage(options, mapping)), file)];
        return !Directory.Exists(path) ? Of(path)
            : FilesIn(path) is { Length: > 0 } files ? [.. files.SelectMany(Of)]
            : throw new FileException(path, null, "this folder holds no CSV file and no workbook");
    }
}
