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
/// <param name="Key">The same without brackets, the unit and any "per piece".</param>
/// <param name="Unit">The unit of time that it names.</param>
/// <param name="Puzzle">A part in brackets that may change what a time or a rate means, and is not understood.</param>
internal sealed partial record Header(string Text, string Whole, string Key, TimeUnit? Unit, string? Puzzle)
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüý";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuuy";
    private const string Marks =
        "\u0300\u0301\u0302\u0303\u0308\u030A\u0327\u0300\u0301\u0302\u0308\u0300\u0301\u0302\u0308"
        + "\u0303\u0300\u0301\u0302\u0303\u0308 \u0300\u0301\u0302\u0308\u0301";

    private static readonly Dictionary<string, TimeUnit> Units = new[]
    {
        "s sec secs second seconds sek sekunde sekunden",
        "min mins minute minutes minuten minutos",
        "h hr hrs hour hours std stunde stunden heure heures hora horas",
        "d day days workday workdays tag tage arbeitstage jour jours dia dias",
        "wk week weeks woche wochen",
    }
        .SelectMany((names, k) => names.Split(' ').Select(name => KeyValuePair.Create(name, (TimeUnit)k)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private static readonly string[] Links = ["per", "in", "pro", "je", "par", "an", "a", "working", "work"];

    /// <summary>What it says the value is for, as in <c>min/pc</c>, <c>Time per 100</c> or <c>pcs/h</c>.</summary>
    public Basis? Basis { get; private init; }

    /// <summary>What it says is counted if not pieces, as in <c>Quantity (kg)</c>.</summary>
    public string? Measure { get; private init; }

    /// <summary>Whether it says that shares are percentages. Only a mapping can say that they are not.</summary>
    public bool? IsPercent { get; private init; }

    /// <summary>Whether a mapping gave its unit, which is then not doubted.</summary>
    public bool IsSettled { get; private init; }

    public bool IsPerPiece => Basis?.Kind == BasisKind.PerPieces;

    public bool IsSpeed => Basis?.Kind == BasisKind.Speed;

    /// <summary>Its words outside brackets, in lower case.</summary>
    public string[] Terms => Words(Brackets().Replace(Spaced(Text), " "));

    public static Header Of(string text)
    {
        string plain = Spaced(text);
        string outside = Brackets().Replace(plain, " ");
        string[] brackets = [.. Brackets().Matches(plain).Select(match => match.Value)];
        string[] inside = [.. brackets.SelectMany(Words)];
        Basis? bracketed = brackets.Select(Basis.Linked).FirstOrDefault(found => found is not null);
        Basis? spelt = Basis.Linked(outside);

        List<string> words = [.. Words(outside)];
        if (spelt is { Kind: BasisKind.PerPieces })
            words = [.. Basis.Subject(outside)];
        TimeUnit? unit = inside.Select(UnitOf).FirstOrDefault(found => found is not null) ?? spelt?.Unit;
        bool endsInPiece = words is [_, .., var before, var last] && UnitOf(before) is not null && Basis.IsPiece(last);
        if (endsInPiece)
            words.RemoveAt(words.Count - 1);
        if (words.Count > 0 && UnitOf(words[^1]) is { } trailing && (unit ?? trailing) == trailing)
        {
            unit = trailing;
            words.RemoveAt(words.Count - 1);
            while (words.Count > 1 && Links.Contains(words[^1]))
                words.RemoveAt(words.Count - 1);
        }

        Basis? basis = bracketed ?? spelt;
        bool isPuzzle = bracketed is null && Array.Exists(inside, IsPuzzling);
        if (basis is null && (endsInPiece || Array.Exists(inside, Basis.IsPiece)))
            basis = new(BasisKind.PerPieces);
        return new(
            Collapse(text),
            string.Concat(Words(plain)),
            string.Concat(words),
            unit,
            isPuzzle ? Brackets().Match(plain).Value : null
        )
        {
            Basis = basis,
            Measure = basis?.Measure ?? inside.Select(Basis.MeasureOf).FirstOrDefault(found => found is not null),
            IsPercent = plain.Contains('%') || Words(plain).Any(word => word is "percent" or "pct") ? true : null,
        };
    }

    /// <summary>The places of the headings that a mapping's name fits best. It may leave their unit off.</summary>
    public static int[] Find(IReadOnlyList<Header> headers, string name)
    {
        Header wanted = Of(name);
        Func<int, bool>[] tests =
        [
            k => Fold(headers[k].Text) == Fold(name),
            k => wanted.Whole.Length > 0 && headers[k].Whole == wanted.Whole,
            k => wanted.Whole.Length > 0 && string.Concat(headers[k].Terms) == wanted.Whole,
            k => Fold(Unnamed(k)) == Fold(name),
        ];
        return tests
            .Select(test => Enumerable.Range(0, headers.Count).Where(test).ToArray())
            .FirstOrDefault(found => found.Length > 0, []);
    }

    /// <summary>What a column without a heading is called.</summary>
    public static string Unnamed(int column) => $"Column {Sheet.Letter(column)}";

    /// <summary>A heading without its brackets, and the first of those.</summary>
    public static (string Name, string Bracket) Parted(string text) =>
        (Collapse(Brackets().Replace(text, " ")), Brackets().Match(text).Value);

    /// <summary>The same with the unit that a mapping gives. Null if that is not understood.</summary>
    public Header? WithUnit(string text)
    {
        Header settled = this with { Puzzle = null, IsSettled = true };
        if (text is "%" or "fraction")
            return settled with { IsPercent = text == "%" };
        if (UnitOf(text) is { } unit)
            return settled with { Unit = unit };
        return Basis.Linked(text) is { } basis ? settled with { Unit = basis.Unit ?? Unit, Basis = basis } : null;
    }

    public static TimeUnit? UnitOf(string word) =>
        Units.TryGetValue(word.Trim().TrimEnd('.'), out TimeUnit unit) ? unit : null;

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

    private static string Spaced(string text) =>
        Plain(CamelCase().Replace(string.Concat(text.Take(200).Select(Narrow)), " "));

    private static bool IsPuzzling(string word) =>
        word.All(char.IsAsciiDigit) || word is "shift" or "shifts" or "month" or "months" or "ms" or "m";

    // Without ICU, string.Normalize does nothing.
    private static string Decompose(char letter) =>
        Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var k && Marks[k] != ' '
            ? $"{Unaccented[k]}{Marks[k]}"
            : $"{Narrow(letter)}";

    private static string Collapse(string text) =>
        text.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            : text;

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[(（][^)）]*[)）]|[\[［][^\]］]*[\]］]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelCase();
}
