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
}

/// <summary>Reads problems in every known format, and writes them as JSON.</summary>
public static class ProblemFile
{
    private const string JsonFormat = "json";

    /// <summary>The names that <see cref="ReadOptions.Format"/> takes.</summary>
    public static IReadOnlyList<string> Formats { get; } = [JsonFormat, .. BenchmarkReader.Formats];

    /// <summary>Reads the problem at <paramref name="path"/>.</summary>
    /// <exception cref="FileException">The file is missing, wrong or ambiguous.</exception>
    public static Problem Read(string path, ReadOptions? options = null) => Parse(InputFile.ReadText(path, options?.Note), path, options ?? new());

    /// <summary>Reads a problem from the text of a file.</summary>
    /// <exception cref="FileException">The text is wrong or ambiguous.</exception>
    public static Problem Parse(string text, ReadOptions? options = null) => Parse(text, "text", options ?? new());

    /// <summary>Writes <paramref name="problem"/> to a <c>.json</c> file. An existing file is replaced whole, or not at all.</summary>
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
        string? format = options.Format?.ToLowerInvariant();
        if (format is not null && !Formats.Contains(format))
            throw new FileException(file, null, $"unknown format '{options.Format}'; the formats are {string.Join(", ", Formats)}");
        if (string.IsNullOrWhiteSpace(text))
            throw new FileException(file, null, "the file is empty");

        bool isJson = format is null ? InputFile.HasExtension(file, ".json") || text.AsSpan().TrimStart()[0] is '{' or '[' : format == JsonFormat;
        if (!isJson)
            return BenchmarkReader.Read(text, file, options with { Format = format });
        Instances.RequireSingle(file, options.Instance);
        return ProblemJsonReader.Read(text, file, options.Note);
    }
}
