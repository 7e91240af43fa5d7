using System.Text;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>A unit of time. A day is a working day, whose length the calendar gives.</summary>
internal enum TimeUnit
{
    Second,
    Minute,
    Hour,
    Day,
    Week,
}

/// <summary>A column's heading, taken apart: <c>Fixed time (min)</c> has the key <c>fixedtime</c> and a unit.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Whole">Its letters and digits, in lower case.</param>
/// <param name="Key">The same without brackets and the unit.</param>
/// <param name="Unit">The unit of time that it names.</param>
/// <param name="Puzzle">A part in brackets that may change what a time or a rate means, and is not understood.</param>
internal sealed partial record Header(string Text, string Whole, string Key, TimeUnit? Unit, string? Puzzle)
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüý";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuuy";
    private const string Marks =
        "\u0300\u0301\u0302\u0303\u0308\u030A\u0327\u0300\u0301\u0302\u0308\u0300\u0301\u0302\u0308\u0303\u0300\u0301\u0302\u0303\u0308 \u0300\u0301\u0302\u0308\u0301";

    private static readonly string[][] UnitNames = Array.ConvertAll(
        [
            "s sec secs second seconds sek sekunde sekunden",
            "min mins minute minutes minuten minutos",
            "h hr hrs hour hours std stunde stunden heure heures hora horas",
            "d day days tag tage jour jours dia dias",
            "wk week weeks woche wochen",
        ],
        names => names.Split(' ')
    );

    private static readonly string[] Links = ["per", "in", "pro", "je", "par", "an", "a", "working", "work"];
    private static readonly string[] Pieces =
    [
        "pc",
        "pcs",
        "piece",
        "pieces",
        "unit",
        "units",
        "part",
        "item",
        "each",
        "ea",
        "stk",
        "stuck",
        "st",
    ];

    /// <summary>Whether it says that the value is for one piece, as in <c>min/pc</c>.</summary>
    public bool IsPerPiece { get; private init; }

    public static Header Of(string text)
    {
        string plain = Plain(CamelCase().Replace(text.Length > 200 ? text[..200] : text, " "));
        List<string> words = [.. Words(Brackets().Replace(plain, " "))];
        string[] inside = [.. Brackets().Matches(plain).SelectMany(match => Words(match.Value))];
        bool isPerPiece =
            words is [_, .., var before, var last]
            && Pieces.Contains(last)
            && (UnitOf(before) is not null || (words is [_, .., var third, "per", _] && UnitOf(third) is not null));
        while (isPerPiece && UnitOf(words[^1]) is null)
            words.RemoveAt(words.Count - 1);

        TimeUnit? unit = inside.Select(UnitOf).FirstOrDefault(found => found is not null);
        if (words.Count > 0 && UnitOf(words[^1]) is { } trailing && (unit ?? trailing) == trailing)
        {
            unit = trailing;
            words.RemoveAt(words.Count - 1);
            while (words.Count > 1 && Links.Contains(words[^1]))
                words.RemoveAt(words.Count - 1);
        }

        // Pieces an hour, or minutes for a hundred, are not times.
        int piece = Array.FindIndex(inside, Pieces.Contains),
            time = Array.FindIndex(inside, word => UnitOf(word) is not null);
        bool isPuzzle =
            (piece >= 0 && piece < time)
            || Array.Exists(inside, word =>
                word.All(char.IsAsciiDigit) || word is "shift" or "shifts" or "month" or "months" or "ms" or "m"
            );
        return new(
            Collapse(text),
            string.Concat(Words(plain)),
            string.Concat(words),
            unit,
            isPuzzle ? Brackets().Match(text).Value : null
        )
        {
            IsPerPiece = isPerPiece || piece >= 0,
        };
    }

    public static TimeUnit? UnitOf(string word) =>
        Array.FindIndex(UnitNames, names => names.Contains(word.Trim().TrimEnd('.'), StringComparer.OrdinalIgnoreCase))
            is >= 0
                and var k
            ? (TimeUnit)k
            : null;

    /// <summary>In lower case, without accents, and with single spaces.</summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (char letter in Collapse(text).ToLowerInvariant().Where(letter => letter is < '\u0300' or > '\u036F'))
            plain.Append(Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var k ? Unaccented[k] : letter);
        return plain.ToString();
    }

    /// <summary>What two spellings of a name have in common.</summary>
    public static string Fold(string name) =>
        (
            Ascii.IsValid(name) ? Collapse(name) : string.Concat(Collapse(name).ToLowerInvariant().Select(Decompose))
        ).ToUpperInvariant();

    /// <summary>The usual form of a full-width letter or digit.</summary>
    public static char Narrow(char letter) => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter;

    public static string[] Words(string plain) => [.. Word().Matches(plain).Select(match => match.Value)];

    // Without ICU, string.Normalize does nothing.
    private static string Decompose(char letter) =>
        Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var k && Marks[k] != ' '
            ? $"{Unaccented[k]}{Marks[k]}"
            : $"{Narrow(letter)}";

    private static string Collapse(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\([^)]*\)|\[[^\]]*\]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelCase();
}
