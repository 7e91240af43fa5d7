using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>Numbers as people write them: with either decimal mark, marks between thousands, and a currency.</summary>
internal static partial class NumberText
{
    /// <summary>The value with a decimal point, and with a decimal comma. Null where it cannot be read so.</summary>
    public static (decimal? ByPoint, decimal? ByComma) Readings(string text)
    {
        if (text.Length < 19 && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long whole))
            return (whole, whole);
        if (text.Length > 60)
            return default;
        text = Currency().Replace(string.Concat(text.Select(Header.Narrow)).Replace('\u2212', '-').TrimStart('\''), "");
        return (
            Read(text),
            Read(
                string.Concat(
                    text.Select(letter =>
                        letter switch
                        {
                            ',' => '.',
                            '.' => ',',
                            _ => letter,
                        }
                    )
                )
            )
        );
    }

    /// <summary>Splits a text such as <c>1 h 30 min</c> or <c>3 working days</c>. Null if it is none.</summary>
    public static (string Number, TimeUnit Unit)[]? WithUnits(string text)
    {
        if (text.Length > 60 || Amounts().Match(KindOfDay().Replace(text, "")) is not { Success: true } match)
            return null;
        TimeUnit?[] units =
        [
            .. match.Groups[2].Captures.Select(word => word.Value is "m" ? TimeUnit.Minute : Header.UnitOf(word.Value)),
        ];
        return units.Contains(null)
            ? null
            : [.. match.Groups[1].Captures.Select((number, k) => (number.Value, units[k]!.Value))];
    }

    /// <summary>The seconds in <c>1:30</c> or <c>1:30:00</c>, which start with hours.</summary>
    public static decimal? Clocked(string text) =>
        HoursAndMinutes().Match(text) is { Success: true } match
            ? match
                .Groups.Values.Skip(1)
                .Aggregate(0m, (sum, part) =>
                    (60 * sum) + (part.Success ? decimal.Parse(part.Value, CultureInfo.InvariantCulture) : 0)
                )
            : null;

    private static decimal? Read(string text) =>
        WithPoint().IsMatch(text)
        && decimal.TryParse(
            Grouping().Replace(text, ""),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out decimal number
        )
            ? number
            : null;

    [GeneratedRegex(
        """
            ^[+-]?
            (?:[0-9]*|[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})
            (?:\.[0-9]*)?(?:[eE][+-]?[0-9]{1,3})?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex Grouping();

    [GeneratedRegex(@"\s*(?:\p{Sc}|\b(?:EUR|USD|GBP|CHF)\b)\s*")]
    private static partial Regex Currency();

    [GeneratedRegex(@"^(?:([0-9][0-9.,]*)\s*(\p{L}+)\.?\s*)+$")]
    private static partial Regex Amounts();

    [GeneratedRegex(
        @"(?<!\p{L})(?:work(?:ing)?|business|calendar|clock|arbeits|werk|kalender)[\s-]*(?=\p{L})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex KindOfDay();

    [GeneratedRegex("^([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?$")]
    private static partial Regex HoursAndMinutes();
}
