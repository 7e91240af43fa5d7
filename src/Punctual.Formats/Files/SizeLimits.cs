using static System.FormattableString;

namespace Punctual.Formats;

/// <summary>Refuses a text that holds too much from its bytes alone, before it takes many times its size in memory.</summary>
internal static class SizeLimits
{
    public const long MaxValues = 20_000_000;

    public static void Check(ReadOnlySpan<byte> bytes, string file)
    {
        if (bytes.Length < MaxValues)
            return;
        if (bytes.Count("\"duration\""u8) > ProblemValidator.MaxOperations)
            throw new FileException(file, null, ProblemValidator.TooManyOperations);

        // A value ends at a delimiter, or outside JSON at the first of some spaces.
        (long values, bool isJson, bool inWord) = (0, bytes[..100].ContainsAny("{["u8), false);
        foreach (byte letter in bytes)
        {
            bool isDelimiter = letter is (byte)',' or (byte)';' or (byte)'|',
                isSpace = letter is > 0 and <= (byte)' ';
            values += isDelimiter || (isSpace && !isJson && (inWord || letter != ' ')) ? 1 : 0;
            inWord = letter == 0 ? inWord : !isDelimiter && !isSpace;
        }

        if (values > MaxValues)
            throw new FileException(
                file,
                null,
                Invariant($"the file holds more than the limit of {MaxValues:N0} values")
            );
    }
}
