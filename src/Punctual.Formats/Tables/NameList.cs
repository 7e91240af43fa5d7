using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>
/// Lists in a cell, such as <c>M1; M2</c>, <c>M1、M2</c> or <c>['M1', 'M2']</c>, and cells that say yes or no.
/// </summary>
internal static partial class NameList
{
    private static readonly char[] Wrapping = [.. " \t\u3000\u00A0'\"“”‘’"];

    /// <summary>Marks that also stand within names.</summary>
    private static readonly char[][] WeakSeparators =
    [
        ['/', '／'],
        ['+', '＋', '&'],
        [' ', '\u3000'],
    ];

    /// <summary>At commas, semicolons, bars, line ends and arrows, of any width.</summary>
    public static string[] Split(string text)
    {
        string bare = text is ['[' or '{' or '(', .., ']' or '}' or ')'] ? text[1..^1] : text;

        // In "1,5; 2,5" the commas are decimal marks.
        return Cleaned((DecimalCommas().IsMatch(bare) ? OtherSeparator() : Separator()).Split(bare));
    }

    public static string[] Split(string text, string separator) => Cleaned(text.Split(separator));

    /// <summary>
    /// The ways to split a text, likeliest first: as <see cref="Split(string)"/> does, at slashes, and so on.
    /// </summary>
    public static IEnumerable<string[]> Splits(string text)
    {
        string[] parts = Split(text);
        yield return parts;
        foreach (char[] marks in WeakSeparators)
            yield return Cleaned(parts.SelectMany(part => part.Split(marks)));
    }

    /// <summary>Whether it lists things that follow each other.</summary>
    public static bool HasArrow(string text) => text.AsSpan().ContainsAny('>', '→', '＞');

    /// <summary>
    /// What numbered names share, such as OVEN for "Oven 2" and LINE for "Line B". Null if there is no number.
    /// </summary>
    public static string? Stem(string name) =>
        Numbered().Match(name) is { Success: true } match ? Header.Fold(match.Groups[1].Value) : null;

    /// <summary>Whether all are numbered, and have one stem.</summary>
    public static bool ShareStem(IEnumerable<string> names) => names.Select(Stem).Distinct().ToArray() is [not null];

    /// <summary>Null if the text is neither.</summary>
    public static bool? YesOrNo(string text) =>
        Header.Plain(text) switch
        {
            "yes" or "y" or "x" or "true" or "1" or "ja" or "wahr" or "oui" or "si" or "✓" => true,
            "" or "-" or "no" or "n" or "false" or "0" or "nein" or "falsch" or "non" => false,
            _ => null,
        };

    private static string[] Cleaned(IEnumerable<string> parts) =>
        [.. parts.Select(part => part.Trim().Trim(Wrapping)).Where(part => part.Length > 0)];

    [GeneratedRegex(@"[,，、､;；|｜\r\n→＞]|[-=]?>")]
    private static partial Regex Separator();

    [GeneratedRegex(@"[，、､;；|｜\r\n→＞]|[-=]?>")]
    private static partial Regex OtherSeparator();

    [GeneratedRegex(@"^(?=.*[;；|｜>→])[^\p{L}]*$")]
    private static partial Regex DecimalCommas();

    [GeneratedRegex(@"^(.{0,60}?)(?:[\s_#-]*\d+[a-z]?|[\s_-]+[A-Za-z]|(?<=\p{Ll})[A-Z])$")]
    private static partial Regex Numbered();
}
