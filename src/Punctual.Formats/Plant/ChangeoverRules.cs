namespace Punctual.Formats;

/// <summary>
/// The changeovers by one attribute. An entry for every machine, or for any value, gives way to a more exact one.
/// </summary>
internal sealed class ChangeoverRules(string? attribute)
{
    public const string Any = "*";

    private readonly Dictionary<(string? Machine, string From, string To), (decimal? Seconds, decimal? Cost)> entries =
    [];
    private readonly HashSet<string?> machines = [];

    /// <summary>The heading of its column. Null for the family.</summary>
    public string? Attribute => attribute;

    /// <summary>The values that the entries name, by their <see cref="Header.Fold"/>.</summary>
    public Dictionary<string, string> Listed { get; } = [];

    public bool HasAny { get; private set; }

    public bool IsEmpty => entries.Count == 0;

    public IEnumerable<decimal> Times => entries.Values.Select(entry => entry.Seconds ?? 0);

    public static string KeyOf(string value) =>
        Header.Fold(value) is var folded and not ("ANY" or "ALL") ? folded : Any;

    public bool HoldsOn(string machine) => machines.Contains(null) || machines.Contains(machine);

    /// <param name="entry">From a table.</param>
    /// <param name="machine">Null for all.</param>
    /// <returns>Whether it says anything new.</returns>
    public bool Add(SetupEntry entry, string? machine)
    {
        var key = (machine, Register(entry.From), Register(entry.To));
        (decimal? Seconds, decimal? Cost) known = entries.GetValueOrDefault(key);
        entries[key] = (known.Seconds ?? entry.Seconds, known.Cost ?? entry.Cost);
        if (entries[key] != (entry.Seconds ?? known.Seconds, entry.Cost ?? known.Cost))
        {
            string pair = $"from '{entry.From}' to '{entry.To}'";
            entry.Source.Fault(entry.Field, $"the changeover {pair} is given twice, with different values");
        }

        machines.Add(machine);
        return entries[key] != known;
    }

    /// <summary>Between two keys. "Any" is any other.</summary>
    public (decimal Seconds, decimal Cost) Find(string machine, string from, string to)
    {
        decimal? seconds = null;
        decimal? cost = null;
        ReadOnlySpan<(string, string)> pairs = [(from, to), (from, Any), (Any, to), (Any, Any)];
        foreach (string? where in (ReadOnlySpan<string?>)[machine, null])
        {
            foreach ((string first, string second) in from == to ? pairs[..1] : pairs)
            {
                (decimal? Seconds, decimal? Cost) entry = entries.GetValueOrDefault((where, first, second));
                seconds ??= entry.Seconds;
                cost ??= entry.Cost;
            }
        }

        return (seconds ?? 0, cost ?? 0);
    }

    private string Register(string value)
    {
        string key = KeyOf(value);
        HasAny |= key == Any;
        if (key != Any)
            Listed.TryAdd(key, value);
        return key;
    }
}
