using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Punctual.Formats;

/// <summary>What the JSON writers share. A value that is the format's default is left out.</summary>
internal static class JsonOutput
{
    public static void WriteFile(Stream stream, int version, Action<Utf8JsonWriter> writeFields, bool isCompact = false)
    {
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = !isCompact,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
                }
            )
        )
        {
            writer.WriteStartObject();
            writer.WriteNumber("version", version);
            writeFields(writer);
            writer.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteList<T>(
        this Utf8JsonWriter writer,
        string key,
        IEnumerable<T> items,
        Action<Utf8JsonWriter, T> writeFields
    )
    {
        writer.WriteStartArray(key);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            writeFields(writer, item);
            writer.WriteEndObject();
            if (writer.BytesPending > 1 << 15)
                writer.Flush();
        }

        writer.WriteEndArray();
    }

    public static void WriteUnlessEmpty<T>(
        this Utf8JsonWriter writer,
        string key,
        IReadOnlyList<T> items,
        Action<Utf8JsonWriter, T> writeFields
    )
    {
        if (items.Count > 0)
            writer.WriteList(key, items, writeFields);
    }

    public static void WriteUnlessEmpty(this Utf8JsonWriter writer, string key, IReadOnlyList<string> texts)
    {
        if (texts.Count == 0)
            return;
        writer.WriteStartArray(key);
        foreach (string text in texts)
            writer.WriteStringValue(text);
        writer.WriteEndArray();
    }

    /// <summary>A list of lists, whose cells are decimals, text or null.</summary>
    public static void WriteRows(this Utf8JsonWriter writer, string key, IEnumerable<object?[]> rows)
    {
        writer.WriteStartArray(key);
        foreach (object?[] row in rows)
        {
            writer.WriteStartArray();
            foreach (object? cell in row)
            {
                if (cell is decimal number)
                    writer.WriteNumberValue(number);
                else
                    writer.WriteStringValue((string?)cell);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }

    public static void WriteIfAny(this Utf8JsonWriter writer, string key, decimal? value)
    {
        if (value is { } number)
            writer.WriteNumber(key, Pricing.Trim(number));
    }

    public static void WriteIfAny(this Utf8JsonWriter writer, string key, string? value)
    {
        if (value is not null)
            writer.WriteString(key, value);
    }

    public static void WriteUnlessZero(this Utf8JsonWriter writer, string key, decimal value) =>
        writer.WriteIfAny(key, value == 0 ? null : value);
}
