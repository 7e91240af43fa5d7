using System.Collections.Immutable;
using System.Text;

namespace Punctual.Formats;

/// <summary>How to read a problem.</summary>
public sealed record ReadOptions
{
    /// <summary>One of <see cref="ProblemFile.Formats"/>. By default the format is detected.</summary>
    public string? Format { get; init; }

    /// <summary>In a file of several instances: the name of one, or its number from 1.</summary>
    public string? Instance { get; init; }

    /// <summary>Told what the reader assumed, and what in the file has no effect.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>For tables: the path of a file that names their sheets, columns and units.</summary>
    public string? Mapping { get; init; }

    /// <summary>
    /// For tables: what they do not say themselves, by the keys of a mapping file, such as <c>start</c> or
    /// <c>timeZone</c>.
    /// </summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>
    /// For tables: whether the columns of the orders and routings that are left unused become <see cref="Tag"/>s.
    /// </summary>
    public bool KeepsTags { get; init; }

    /// <summary>For tables: one more order, as if it stood under theirs.</summary>
    public NewOrder? NewOrder { get; init; }

    /// <summary>
    /// For tables: whether a table of progress may stand among them, for <see cref="ProgressFile.Among"/> to read.
    /// Otherwise it is refused, since a plan without it would be one for another shop.
    /// </summary>
    public bool AllowsProgress { get; init; }

    /// <summary>For tables: tick 0 must be no later than this, so that an earlier plan fits in.</summary>
    internal DateTime? History { get; init; }

    /// <summary>Whether a plan is read too, for which the settings of dates and numbers may be meant.</summary>
    internal bool HasPlan { get; init; }

    /// <summary>For tables: more of them, each with its role, whatever a mapping says.</summary>
    internal IReadOnlyList<(Role Role, Sheet Sheet)> Additions { get; init; } = [];

    /// <summary>For tables: is given each stage of the reading.</summary>
    internal ReadingTrace? Trace { get; init; }
}

/// <summary>Reads problems in every known format, and writes them as JSON.</summary>
public static class ProblemFile
{
    private const string JsonFormat = "json";

    /// <summary>The names that <see cref="ReadOptions.Format"/> takes.</summary>
    public static IReadOnlyList<string> Formats { get; } = [JsonFormat, .. BenchmarkReader.Formats, TableReader.Format];

    /// <summary>Reads the problem at <paramref name="path"/>: a file, or a folder of tables.</summary>
    /// <exception cref="FileException">The file is missing, wrong or ambiguous.</exception>
    public static Problem Read(string path, ReadOptions? options = null)
    {
        options ??= new();
        string? format = FormatOf(options, path);
        byte[]? bytes =
            Directory.Exists(path) && format is null or TableReader.Format ? null : InputFile.ReadBytes(path);
        // A large file would take four times its size on the way through a string.
        if (
            bytes is not null
            && format is null or JsonFormat
            && options.Mapping is null
            && InputFile.IsPlainJson(bytes)
        )
        {
            SizeLimits.Check(bytes, path);
            RefuseTableOptions(path, options);
            return ReadJson(bytes, path, options);
        }

        if (bytes is not null && !(Workbook.Fits(bytes) && format is null or TableReader.Format))
        {
            return Parse(
                InputFile.Decode(
                    bytes,
                    path,
                    options.Note,
                    Sheets.CodePage(options, Mapping.For(path, options with { Note = null }))
                ),
                path,
                options
            );
        }

        Mapping? mapping = Mapping.For(path, options);
        return TableReader.Read(
            bytes is null ? Sheets.Read(path, options, mapping) : Workbook.Read(bytes, path, options.Note),
            path,
            options,
            mapping
        );
    }

    /// <summary>Reads a problem from the text of a file.</summary>
    /// <exception cref="FileException">The text is wrong or ambiguous.</exception>
    public static Problem Parse(string text, ReadOptions? options = null) => Parse(text, "text", options ?? new());

    /// <summary>
    /// Writes <paramref name="problem"/> to a <c>.json</c> file. An existing file is replaced whole, or not at all.
    /// </summary>
    /// <exception cref="FileException">The file cannot be written, or has another extension.</exception>
    public static void Write(string path, Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        CheckWritable(path);
        OutputFile.Replace(path, stream => ProblemJsonWriter.Write(stream, problem));
    }

    /// <summary>The text that <see cref="Write"/> writes.</summary>
    public static string ToJson(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        using var stream = new MemoryStream();
        ProblemJsonWriter.Write(stream, problem);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    internal static void CheckWritable(string path) => OutputFile.Check(path, "a problem", ".json");

    internal static Problem Parse(string text, string file, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(text);
        string? format = FormatOf(options, file);
        if (string.IsNullOrWhiteSpace(text))
            throw new FileException(file, null, "the file is empty");

        bool isJson = format is null
            ? InputFile.HasExtension(file, ".json") || text.AsSpan().TrimStart()[0] is '{' or '['
            : format == JsonFormat;
        if (
            format is null
                ? !isJson
                    && !MascLibReader.Fits(text)
                    && (Sheets.HasTableExtension(file) || options.Mapping is not null || TableReader.Fits(text, file))
                : format == TableReader.Format
        )
        {
            return TableReader.Read([Sheet.OfCsv(text, file, options.Note)], file, options, Mapping.For(file, options));
        }

        RefuseTableOptions(file, options);
        return isJson
            ? ReadJson(Encoding.UTF8.GetBytes(text), file, options)
            : BenchmarkReader.Read(text, file, options with { Format = format });
    }

    private static Problem ReadJson(byte[] utf8, string file, ReadOptions options)
    {
        Instances.RequireSingle(file, options.Instance);
        return ProblemJsonReader.Read(utf8, file, options.Note);
    }

    private static void RefuseTableOptions(string file, ReadOptions options)
    {
        if (
            (
                options.Mapping is null
                    ? options.Settings.Keys.FirstOrDefault(key =>
                        key != TableSettings.EncodingKey && !(options.HasPlan && key is ("dates" or "decimal"))
                    )
                    : "mapping"
            ) is
            { } setting
        )
        {
            throw new FileException(file, null, $"{TableSettings.Flag(setting)} is for tables, and this file is none");
        }

        if (options.NewOrder is not null)
            throw new FileException(file, null, "only tables have products to order, and this file is none");
    }

    private static string? FormatOf(ReadOptions options, string file) =>
        options.Format?.ToLowerInvariant() is var format && (format is null || Formats.Contains(format))
            ? format
            : throw new FileException(
                file,
                null,
                $"unknown format '{options.Format}'; the formats are {string.Join(", ", Formats)}"
            );
}
