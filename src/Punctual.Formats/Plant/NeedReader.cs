using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>Reads cells such as <c>2 x Fitter, MAG, Jig A or Jig B</c>, which name resources and skills.</summary>
internal sealed partial class NeedReader(Crews crews, Reading reading)
{
    // Each of them becomes a need of its own.
    private const int MostOfOneSkill = 100;

    // Cells with the same text share their needs.
    private readonly Dictionary<string, Need[]> known = [];

    public static bool AreAlike(IReadOnlyList<Need> some, IReadOnlyList<Need> others) =>
        ReferenceEquals(some, others) || Text(some) == Text(others);

    public static string Text(IEnumerable<Need> needs) =>
        string.Join(
            ", ",
            needs.Select(need => (need.Amount == 1 ? "" : $"{need.Amount} x ") + string.Join(" or ", need.AnyOf))
        );

    /// <summary>None if the cell is empty or bad.</summary>
    public Need[] Read(TableRow row, Field field)
    {
        if (row.Optional(field) is not { } text)
            return [];
        if (known.TryGetValue(text, out Need[]? needs))
            return needs;
        if (Items(text) is not { } items)
        {
            // Systems that need a value write these for none.
            if (Header.Plain(text) is not ("0" or "all" or "*"))
                Refuse(row, field, text);
            return [];
        }

        if (Array.Find(items, item => item.From.Length > 1 && item.Amount > MostOfOneSkill) is { } large)
            row.Fault(field, $"at most {MostOfOneSkill} can be chosen for '{large.Name}'");
        else if (Shortage(items) is { } shortage)
            row.Fault(field, shortage);
        else
            return known[text] = [.. items.SelectMany(Needs)];
        return [];
    }

    /// <summary>Whether a text names only resources and skills.</summary>
    public bool Understands(string text) => Items(text) is not null;

    // Two of a skill are two needs, so that two people can meet them.
    private static IEnumerable<Need> Needs(Item item)
    {
        string[] names = [.. item.From.Where(crew => crew.Count > 0).Select(crew => crew.Name)];
        return item.Amount == 0 ? []
            : names is [var only] ? [new(only) { Amount = item.Amount }]
            : Enumerable.Repeat(new Need(names), item.Amount);
    }

    // Items that only the same few can meet must share them.
    private static string? Shortage(Item[] items)
    {
        Crew[][] groups = [.. items.Select(item => item.From), [.. items.SelectMany(item => item.From).Distinct()]];
        foreach (Crew[] group in groups)
        {
            Item[] rivals = Array.FindAll(items, item => item.From.All(group.Contains));
            long wanted = rivals.Sum(item => (long)item.Amount);
            long count = group.Sum(crew => (long)crew.Count);
            string names = Reading.List(rivals.Select(item => item.Name));
            if (wanted > count)
                return $"this needs {wanted} of {names}, and the resources have {count}";
        }

        return null;
    }

    private static (int Amount, string Name) Counted(string text) =>
        Amount().Match(text) is { Success: true } match
            ? (int.Parse(match.Groups["amount"].ValueSpan, CultureInfo.InvariantCulture), match.Groups["name"].Value)
            : (1, text);

    private static string[] Parts(string[] parts) =>
        [.. parts.Select(part => part.Trim()).Where(part => part.Length > 0)];

    [GeneratedRegex(
        @"^(?:(?<amount>[0-9]{1,7})(?:\s*[×*]\s*|\s*[xX]\s+|[xX](?=\p{Lu})|\s+)(?<name>.+)"
            + @"|(?<name>.+?)\s*(?:[×*]|\s[xX])\s*(?<amount>[0-9]{1,7}))$"
    )]
    private static partial Regex Amount();

    [GeneratedRegex(@"[,，、;；\r\n]")]
    private static partial Regex Separator();

    [GeneratedRegex(@"[,，、;；\r\n+&]|\sand\s", RegexOptions.IgnoreCase)]
    private static partial Regex AnySeparator();

    [GeneratedRegex(@"\sor\s", RegexOptions.IgnoreCase)]
    private static partial Regex Choice();

    // A name may hold a comma or begin with a number, so the whole is tried before its parts.
    private Item[]? Items(string text)
    {
        string[][] splits =
        [
            [text],
            text.Split(';'),
            Separator().Split(text),
            AnySeparator().Split(text),
        ];
        foreach (string[] parts in splits.Select(Parts))
        {
            Item[] items = [.. parts.Select(ItemOf).OfType<Item>()];
            if (items.Length > 0 && items.Length == parts.Length)
                return items;
        }

        return null;
    }

    private Item? ItemOf(string text)
    {
        foreach ((int amount, string name) in (ReadOnlySpan<(int, string)>)[(1, text), Counted(text)])
        {
            if (crews.Find(name) is [_, ..] named)
                return new(amount, name, named);
            Crew[][] choices = Array.ConvertAll(Parts(Choice().Split(name)), crews.Find);
            if (choices.Length > 1 && Array.TrueForAll(choices, some => some.Length > 0))
                return new(amount, name, [.. choices.SelectMany(some => some).Distinct()]);
        }

        return null;
    }

    private void Refuse(TableRow row, Field field, string text)
    {
        string part = Parts(Separator().Split(text)).FirstOrDefault(part => ItemOf(part) is null, text);
        string name = Parts(Choice().Split(Counted(part).Name)).FirstOrDefault(one => crews.Find(one) is [], part);
        bool isNumber = StepLinks.NumberOf(text) is not null;
        if (crews.All.Any() && !isNumber)
        {
            row.Fault(field, $"there is no resource or skill '{name}'{Spelling.Hint(name, crews.Names)}");
            return;
        }

        string doubt = isNumber
            ? $"'{text}' says how many, but not of what; write '{text} x Operator', and list that as a resource"
            : $"no table of people and tools has '{name}'; add a table Resources, with Resource, Kind and Count";
        reading.AskOnce(
            (row.Table, field.Name),
            row.FaultAt(field, doubt),
            Answer.IgnoreColumn(row.Table.Role, row.Table.Columns[field].Header.Text)
        );
    }

    private sealed record Item(int Amount, string Name, Crew[] From);
}
