using System.Globalization;

namespace Punctual.Formats;

/// <summary>
/// What tables do not say themselves. A flag overrides the mapping file, and that the Settings sheet.
/// </summary>
internal sealed class TableSettings
{
    public const string EncodingKey = "encoding";
    public const string PriorityRatesKey = "priorityRates";
    public const string OtherMachineCostKey = "otherMachineCost";
    public const string CombineKey = "combineChangeovers";
    public const string MachineListsKey = "machineLists";
    public const string BufferKey = "buffer";
    public const string FarLateKey = "farLate";

    private readonly HashSet<string> given = [];
    private readonly Dictionary<string, string> choices = [];

    /// <summary>Each is a key of a mapping file, and with hyphens a flag.</summary>
    public static (string Key, string Values, string Description)[] All { get; } =
    [
        ("start", "DATE", "When the plan starts [default: the first release, or today]"),
        ("timeZone", "NAME", "The plant's time zone, such as Europe/Berlin"),
        ("dates", "dmy|mdy|ymd|excel|numbers", "What 03/04/2027 means, or what a number in a date column means"),
        ("decimal", "point|comma", "The decimal mark, where 1,234 could be either"),
        ("unit", "s|min|h|day", "The unit of times whose column names none"),
        ("defaultEarliness", "RATE", "For orders without rates, by the hour or by the unit of time [default: 1]"),
        ("defaultTardiness", "RATE", "Likewise [default: 10]"),
        (BufferKey, "LENGTH", "Orders aim at this long before their due dates, such as 4h or '1 day' [default: 0]"),
        (PriorityRatesKey, "NAME=RATE,…", "The late rate of each priority, such as rush=50,normal=10"),
        (OtherMachineCostKey, "COST", "For each operation that is not on a preferred machine [default: 1]"),
        (CombineKey, "sum|max", "The time of changeovers by several attributes at once"),
        (MachineListsKey, "choice|name", "Whether 'M1, M2' is a choice of machines, or the name of one"),
        (FarLateKey, "ask|accept", "What to do if the plan would end years after its due dates [default: ask]"),
        (
            CalendarTables.CostsCountKey,
            "clock|working time",
            "What waits and rates count [default: clock if calendars have names]"
        ),
        (CalendarTables.SetupsInDowntimeKey, "yes|no", "Whether a changeover may run during downtime [default: yes]"),
        (EncodingKey, "NAME", "The code page of CSV files that are not Unicode [default: windows-1252]"),
    ];

    /// <summary>On the plant's clocks, whatever offset it is written with.</summary>
    public WrittenDate? Start
    {
        get => field is { Offset: not null } start ? (start with { IsExact = true }).In(Zone.Find(TimeZone)) : field;
        private set;
    }

    public string? TimeZone { get; private set; }

    public DateStyle? Dates { get; private set; }

    public char? DecimalMark { get; private set; }

    public TimeUnit? Unit { get; private set; }

    public decimal Earliness { get; private set; } = 1;

    public decimal Tardiness { get; private set; } = 10;

    /// <summary>The parts of the shop's safety buffer. A bare number has no unit.</summary>
    public (decimal Amount, TimeUnit? Unit)[] Buffer { get; private set; } = [];

    public bool BufferIsWorkingTime { get; private set; }

    /// <summary>By the priority's <see cref="Header.Fold"/>.</summary>
    public Dictionary<string, decimal> PriorityRates { get; } = [];

    public decimal OtherMachineCost { get; private set; } = 1;

    /// <summary>The value of a setting that is one of a few words, or null if it is not set.</summary>
    public string? Choice(string key) => choices.GetValueOrDefault(key);

    public static string Flag(string key) =>
        "--"
        + string.Concat(key.Select(letter => char.IsUpper(letter) ? $"-{char.ToLowerInvariant(letter)}" : $"{letter}"));

    /// <summary>A date that is given apart from any column. Null if the text is none, or could be two.</summary>
    public WrittenDate? Date(string text) =>
        text.Equals("today", StringComparison.OrdinalIgnoreCase) ? new(DateTime.Today) : DateText.Only(text, Dates);

    /// <summary>Takes each setting that is not set yet.</summary>
    public void Add(IEnumerable<KeyValuePair<string, string>> settings, Action<string, string> refuse)
    {
        foreach ((string key, string value) in settings.OrderBy(setting => setting.Key != "dates"))
        {
            if (given.Add(key) && Set(key, value.Trim()) is { } fault)
                refuse(key, fault);
        }
    }

    private static decimal? Rate(string text) =>
        decimal.TryParse(
            text.Replace(',', '.'),
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out decimal rate
        )
        && rate <= ProblemValidator.MaxCost
            ? rate
            : null;

    private static string[] ValuesOf(string key) => All.First(setting => setting.Key == key).Values.Split('|');

    private string? Set(string key, string value)
    {
        string Expected() => $"'{value}' is not one of {string.Join(", ", ValuesOf(key))}";
        string? notRate = Rate(value) is null ? $"'{value}' is no rate" : null;
        switch (key)
        {
            case "start":
                return (Start = Date(value)) is { Local.Year: >= 1900 and < 3000 }
                    ? null
                    : $"'{value}' is no clear date; write it as 2027-03-22 or 2027-03-22 07:00";
            case "timeZone":
                return (TimeZone = Zone.Find(value)?.Id) is null ? Zone.Unknown(value) : null;
            case "dates":
                Dates =
                    value.All(char.IsAsciiLetter) && Enum.TryParse(value, ignoreCase: true, out DateStyle style)
                        ? style
                        : null;
                return Dates is null ? Expected() : null;
            case "decimal":
                DecimalMark = value.ToLowerInvariant() switch
                {
                    "point" or "." => '.',
                    "comma" or "," => ',',
                    _ => null,
                };
                return DecimalMark is null ? Expected() : null;
            case "unit":
                return (Unit = Header.UnitOf(value)) is null ? Expected() : null;
            case "defaultEarliness":
                Earliness = Rate(value) ?? 0;
                return notRate;
            case "defaultTardiness":
                Tardiness = Rate(value) ?? 0;
                return notRate;
            case OtherMachineCostKey:
                OtherMachineCost = Rate(value) ?? 0;
                return notRate is null ? null : $"'{value}' is no cost";
            case BufferKey:
                return SetBuffer(value);
            case PriorityRatesKey:
                return SetPriorityRates(value);
            case CalendarTables.CostsCountKey or CalendarTables.SetupsInDowntimeKey:
                choices[key] = CalendarTables.Choice(key, value);
                return ValuesOf(key).Contains(choices[key]) ? null : Expected();
            case CombineKey or MachineListsKey or FarLateKey:
                choices[key] = value.ToLowerInvariant();
                return ValuesOf(key).Contains(choices[key]) ? null : Expected();
            case EncodingKey:
                return null;
            default:
                string known = string.Join(", ", All.Select(setting => setting.Key));
                return $"unknown setting '{key}'; the settings are {known}";
        }
    }

    private string? SetBuffer(string value)
    {
        (string Number, TimeUnit? Unit)[] parts =
            NumberText.WithUnits(value) is { } named ? [.. named.Select(part => (part.Number, (TimeUnit?)part.Unit))]
            : NumberText.Clocked(value) is { } seconds ? [(PlanUnits.Text(seconds), TimeUnit.Second)]
            : [(value, null)];
        if (Array.Exists(parts, part => Rate(part.Number) is null))
            return $"'{value}' is no length of time, such as 4h or 1 day";
        Buffer = [.. parts.Select(part => (Rate(part.Number)!.Value, part.Unit))];
        BufferIsWorkingTime =
            value.Contains("work", StringComparison.OrdinalIgnoreCase)
            || value.Contains("business", StringComparison.OrdinalIgnoreCase);
        return null;
    }

    // With semicolons between the pairs, a rate may have a decimal comma.
    private string? SetPriorityRates(string value)
    {
        foreach (string pair in value.Split(value.Contains(';') ? ';' : ',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=') is not [var name, var text] || Rate(text.Trim()) is not { } rate)
                return $"'{pair}' is no priority with its rate, such as rush=50";
            if (!PriorityRates.TryAdd(Header.Fold(name), rate))
                return $"the priority '{name.Trim()}' is given twice";
        }

        return null;
    }
}
