using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

internal enum BasisKind
{
    /// <summary>A time for so many pieces.</summary>
    PerPieces,

    /// <summary>A time for the whole lot.</summary>
    PerLot,

    /// <summary>Pieces in a unit of time.</summary>
    Speed,
}

/// <summary>What a time is for, as in <c>min/100 pcs</c>, <c>per lot</c> or <c>m/min</c>.</summary>
/// <param name="Kind">How it turns into a duration.</param>
/// <param name="Unit">The unit of time, if it names one.</param>
/// <param name="Pieces">How many the time is for.</param>
/// <param name="Measure">What is counted if not pieces, such as <c>kg</c>.</param>
internal sealed partial record Basis(BasisKind Kind, TimeUnit? Unit = null, decimal Pieces = 1, string? Measure = null)
{
    private static readonly string[] Links = ["per", "pro", "je", "par", "por"];

    private static readonly HashSet<string> PieceWords =
    [
        .. "pc pcs piece pieces unit units part parts item items each ea stk stuck st pieza piezas".Split(' '),
    ];

    private static readonly HashSet<string> LotWords =
    [
        .. "lot batch order job run los charge auftrag lote fixed fix flat constant once total".Split(' '),
    ];

    private static readonly string[][] Measures = Array.ConvertAll(
        [
            "m metre metres meter meters lm",
            "mm",
            "cm",
            "km",
            "ft feet foot",
            "yd yard yards",
            "m2 m² sqm",
            "m3 m³",
            "g",
            "kg kgs",
            "t ton tons tonne tonnes",
            "lb lbs",
            "l litre litres liter liters",
        ],
        names => names.Split(' ')
    );

    public static bool IsPiece(string word) => PieceWords.Contains(word);

    /// <summary>The short name of a length, an area, a volume or a weight.</summary>
    public static string? MeasureOf(string word) => Array.Find(Measures, names => names.Contains(word))?[0];

    /// <summary>A cell's text, where <c>lot</c> or <c>100</c> alone is enough. Null if it is not understood.</summary>
    public static Basis? Of(string text) => Linked(text) ?? Amount(Words(text), null);

    /// <summary>Null unless the text has a slash or a word such as "per", and what follows is understood.</summary>
    public static Basis? Linked(string text)
    {
        string[] words = Words(text);
        int link = Array.FindLastIndex(words, Links.Contains);
        if (link < 0)
            return null;
        string[] left = words[..link];
        string[] right = words[(link + 1)..];
        if (right is [var only] && Header.UnitOf(only) is { } time)
            return SpeedOf(left, time);
        if (right is [_, .., var last] && Header.UnitOf(last) is { } trailing)
            return Amount(right[^2] == "in" ? right[..^2] : right[..^1], trailing);
        return Amount(right, left is [.., var before] ? Header.UnitOf(before) : null);
    }

    /// <summary>The words before the slash or the "per".</summary>
    public static string[] Subject(string text) => [.. Words(text).TakeWhile(word => !Links.Contains(word))];

    private static Basis? SpeedOf(string[] left, TimeUnit time)
    {
        // A cost per piece per hour is no speed.
        if (left is not [.., var counted] || left.Any(word => Links.Contains(word) || Count(word) is not null))
            return null;
        return
            IsPiece(counted)
            || counted is "output" or "capacity" or "quantity" or "qty"
            || MeasureOf(counted) is not null
            ? new(BasisKind.Speed, time, Measure: MeasureOf(counted))
            : null;
    }

    private static Basis? Amount(string[] words, TimeUnit? unit)
    {
        decimal? count = words is [var first, ..] ? Count(first) : null;
        return words[(count is null ? 0 : 1)..] switch
        {
            [] when count is not null => new(BasisKind.PerPieces, unit, count.Value),
            [var word] when IsPiece(word) || word is "variable" or "cycle" || MeasureOf(word) is not null => new(
                BasisKind.PerPieces,
                unit,
                count ?? 1,
                MeasureOf(word)
            ),
            [var word] when count is null && LotWords.Contains(word) => new(BasisKind.PerLot, unit),
            _ => null,
        };
    }

    private static decimal? Count(string word) =>
        word switch
        {
            "hundred" => 100,
            "thousand" => 1000,
            _ => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0
                ? count
                : null,
        };

    private static string[] Words(string text)
    {
        string plain = Header.Plain(string.Concat(text.Take(200).Select(Header.Narrow)));
        return Header.Words(Count().Replace(Thousands().Replace(plain, "").Replace("/", " per "), "$1 "));
    }

    [GeneratedRegex(@"(?<=[0-9])[,.' ](?=000\b)")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"\b([0-9]+)(?=\p{L})")]
    private static partial Regex Count();
}
