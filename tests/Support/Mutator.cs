using System.Text;
using System.Text.RegularExpressions;

namespace Punctual.Tests;

/// <summary>Seeded damage to a text: by letter, by word and by line.</summary>
internal sealed partial class Mutator(int seed)
{
    private static readonly string[] Oddities =
    [
        "",
        "0",
        "-1",
        "1",
        "2",
        "0.5",
        "1,5",
        "1e30",
        "1e-30",
        "1e400",
        "2147483647",
        "2147483648",
        "999999",
        "1000000000000000",
        "9223372036854775807",
        "-9223372036854775808",
        "79228162514264337593543950335",
        "0.0000001",
        "NaN",
        "null",
        "true",
        "[]",
        "{}",
        "[null]",
        "\"\"",
        "\"",
        "\\",
        "\\uD800",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "#",
        "=1+1",
        "'",
        "-",
        "*",
        "\uFEFF",
        "\u0301",
        "٣",
        "😀",
        "0001-01-01",
        "9999-12-31 23:59",
        "2027-02-30",
        "03/04/2027",
        "2027-03-28 02:30",
        "2027-05-03T07:00+14:00",
        "1899-12-30",
        "24:00",
        "00:00",
        "99999:59",
        "1 h 30 min",
        "1e9 days",
        "Mon-Sun",
        "Sun-Mon",
        "Europe/Berlin",
    ];

    private readonly Random random = new(seed);

    public string Apply(string text)
    {
        for (int count = 1 + random.Next(3); count > 0 && text.Length > 0; count--)
            text = Once(text);

        // As from a file: no half characters.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));
    }

    [GeneratedRegex(@"[\p{L}\p{N}.-]+(?::\d\d)?")]
    private static partial Regex Word();

    private string Once(string text)
    {
        (int place, MatchCollection words, List<string> lines) = (
            random.Next(text.Length),
            Word().Matches(text),
            [.. text.Split('\n')]
        );
        (int kind, int line, int other) = (
            random.Next(words.Count == 0 ? 6 : 14),
            random.Next(lines.Count),
            random.Next(lines.Count)
        );
        string Swap(Match word, string with) => text.Remove(word.Index, word.Length).Insert(word.Index, with);
        return kind switch
        {
            0 => text[..place],
            1 => text.Remove(place, random.Next(1, 1 + Math.Min(8, text.Length - place))),
            2 => text.Insert(place, Oddities[random.Next(Oddities.Length)]),
            3 => text.Remove(place, 1).Insert(place, $"{(char)random.Next(160)}"),
            4 => string.Join('\n', lines.Where((_, k) => k != line)),
            5 => string.Join('\n', [.. lines[..line], lines[other], .. lines[line..]]),
            6 or 7 or 8 => Swap(words[random.Next(words.Count)], words[random.Next(words.Count)].Value),
            _ => Swap(words[random.Next(words.Count)], Oddities[random.Next(Oddities.Length)]),
        };
    }
}
