using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Punctual.Formats;

/// <summary>
/// A parsed JSON file that can say on which line a path lies. Comments and trailing commas are allowed.
/// </summary>
internal sealed class JsonSource : IDisposable
{
    private const int MaxDepth = 32;

    private readonly string file;
    private readonly byte[] bytes;
    private readonly JsonDocument document;
    private readonly HashSet<string> names = [];

    public JsonSource(string text, string file)
        : this(Encoding.UTF8.GetBytes(text), file) { }

    /// <param name="bytes">Valid UTF-8, which it takes over.</param>
    /// <param name="file">Its name in messages.</param>
    public JsonSource(byte[] bytes, string file)
    {
        this.file = file;
        this.bytes = bytes;
        if (!bytes.AsSpan().Contains((byte)'\n'))
            bytes.AsSpan().Replace((byte)'\r', (byte)'\n');
        try
        {
            document = JsonDocument.Parse(
                bytes,
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = MaxDepth,
                }
            );
        }
        catch (JsonException fault)
        {
            string reason = EndsEarly()
                ? "the file ends before its JSON does; is it cut off?"
                : "not valid JSON: " + fault.Message.Split(" LineNumber:")[0];
            throw new FileException(
                file,
                $"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}",
                reason
            );
        }
    }

    public JsonElement Root => document.RootElement;

    private static JsonReaderOptions ReaderOptions =>
        new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = MaxDepth,
        };

    /// <summary>A fault at a path such as <c>jobs[2].due</c>, or at the nearest part of it that the file has.</summary>
    public FileException Fault(string path, string reason)
    {
        ReadOnlySpan<byte> before = bytes.AsSpan(0, Locate(path));
        int column = 1 + Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]);
        return new(
            file,
            $"line {1 + before.Count((byte)'\n')}, column {column}" + (path.Length == 0 ? "" : $" ({path})"),
            reason
        );
    }

    /// <summary>The first string of this text that it was given.</summary>
    public string Shared(string text)
    {
        if (names.TryGetValue(text, out string? first))
            return first;
        names.Add(text);
        return text;
    }

    public void Dispose() => document.Dispose();

    // Of keys that are given twice, the last is found.
    private static bool Enter(ref Utf8JsonReader reader, string step)
    {
        Utf8JsonReader scan = reader;
        bool found = false;
        if (
            reader.TokenType == JsonTokenType.StartArray
            && int.TryParse(step, CultureInfo.InvariantCulture, out int index)
        )
        {
            for (int i = 0; !found && scan.Read() && scan.TokenType != JsonTokenType.EndArray; i++, scan.Skip())
            {
                if (found = i == index)
                    reader = scan;
            }
        }
        else if (reader.TokenType == JsonTokenType.StartObject)
        {
            for (; scan.Read() && scan.TokenType == JsonTokenType.PropertyName; scan.Skip())
            {
                bool matches = !scan.ValueIsEscaped && scan.ValueTextEquals(step);
                scan.Read();
                if (matches)
                {
                    reader = scan;
                    found = true;
                }
            }
        }

        return found;
    }

    private int Locate(string path)
    {
        var reader = new Utf8JsonReader(bytes, ReaderOptions);
        reader.Read();
        foreach (string step in path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (!Enter(ref reader, step))
                break;
        }

        return (int)reader.TokenStartIndex;
    }

    // True when the text is a valid start of a longer file.
    private bool EndsEarly()
    {
        try
        {
            var reader = new Utf8JsonReader(bytes.AsSpan().TrimEnd(" \r\n"u8), isFinalBlock: false, new(ReaderOptions));
            while (reader.Read())
                continue;
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
