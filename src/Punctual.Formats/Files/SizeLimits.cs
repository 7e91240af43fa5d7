using System.Buffers;
using static System.FormattableString;

namespace Punctual.Formats;

/// <summary>Refuses a text that holds too much, before it takes many times its size in memory.</summary>
internal static class SizeLimits
{
    public const long MaxValues = 20_000_000;

    private static readonly SearchValues<char> OfBlankRows = SearchValues.Create(",;|\t \"");

    /// <summary>No table needs more rows under its heading than a problem may have operations.</summary>
    public static void CheckRows(string text, string file)
    {
        const int MostRows = ProblemValidator.MaxOperations + 1;
        if (text.AsSpan().Count('\n') < MostRows && text.AsSpan().Count('\r') < MostRows)
            return;
        int rows = 0;
        bool isQuoted = false;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (!isQuoted && line.ContainsAnyExcept(OfBlankRows) && ++rows > MostRows)
            {
                throw new FileException(
                    file,
                    null,
                    $"the table has too many rows; {ProblemValidator.TooManyOperations}"
                );
            }

            isQuoted ^= int.IsOddInteger(line.Count('"'));
        }
    }

    public static void Check(ReadOnlySpan<byte> bytes, string file)
    {
        if (bytes.Length < MaxValues)
            return;
        if (bytes.Count("\"duration\""u8) > ProblemValidator.MaxOperations)
            throw new FileException(file, null, ProblemValidator.TooManyOperations);

        // A value ends at a delimiter, or outside JSON at the first of some spaces.
        long values = 0;
        bool isJson = bytes[..100].ContainsAny("{["u8);
        bool inWord = false;
        // Counting a few letters is far quicker, and clears most files.
        if (isJson && bytes.CountAny(",;|"u8) <= MaxValues)
            return;
        foreach (byte letter in bytes)
        {
            bool isDelimiter = letter is (byte)',' or (byte)';' or (byte)'|';
            bool isSpace = letter is > 0 and <= (byte)' ';
            values += isDelimiter || (isSpace && !isJson && (inWord || letter != ' ')) ? 1 : 0;
            inWord = letter == 0 ? inWord : !isDelimiter && !isSpace;
        }

        if (values > MaxValues)
        {
            throw new FileException(
                file,
                null,
                Invariant($"the file holds more than the limit of {MaxValues:N0} values")
            );
        }
    }
}
