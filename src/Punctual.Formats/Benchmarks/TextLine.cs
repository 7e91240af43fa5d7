using System.Globalization;

namespace Punctual.Formats;

/// <summary>The words of one line of a benchmark file, which knows its place for messages.</summary>
internal sealed class TextLine(string file, int number, string[] words)
{
    public int Number => number;

    public string[] Words => words;

    public int Count => words.Length;

    /// <summary>Whether the file stops on this line, without a line break.</summary>
    public bool IsUnfinished { get; private init; }

    public bool IsNumbers =>
        Array.TrueForAll(words, word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    /// <summary>The lines that are neither blank nor a comment after #.</summary>
    public static TextLine[] Split(string text, string file)
    {
        string[] lines = text.Replace("\r\r\n", "\n", StringComparison.Ordinal).ReplaceLineEndings("\n").Split('\n');
        return
        [
            .. lines
                .Select(
                    (line, i) =>
                        new TextLine(
                            file,
                            i + 1,
                            line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                        )
                        {
                            IsUnfinished = i == lines.Length - 1,
                        }
                )
                .Where(line => line.Count > 0),
        ];
    }

    public bool StartsWith(string word) => words[0].Equals(word, StringComparison.OrdinalIgnoreCase);

    public FileException Fault(string reason) => new(file, $"line {number}", reason);

    public decimal Decimal(int index, string what) =>
        decimal.TryParse(words[index], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            ? value
            : throw Fault(index, what, "a number of at most 28 digits");

    public long Whole(int index, string what) =>
        Decimal(index, what) is >= long.MinValue and <= long.MaxValue and var value && decimal.IsInteger(value)
            ? (long)value
            : throw Fault(index, what, "a whole number of at most 18 digits");

    public int Between(int index, string what, int least, int most) =>
        Whole(index, what) is var value && value >= least && value <= most
            ? (int)value
            : throw Fault(index, what, $"from {least} to {most}");

    public void RequireCount(long count, string layout)
    {
        if (Count != count)
        {
            throw Fault(
                $"expected {count} numbers ({layout}), but found {Count}"
                    + (IsUnfinished && Count < count ? "; is the file cut off?" : "")
            );
        }
    }

    private FileException Fault(int index, string what, string expected) =>
        new(
            file,
            $"line {number}, value {index + 1}",
            $"{what} must be {expected}, "
                + $"but is '{(words[index].Length > 40 ? words[index][..40] + "…" : words[index])}'"
        );
}
