using System.Globalization;

namespace Punctual.Formats;

/// <summary>What tables do not say themselves. A flag overrides the mapping file, and that the Settings sheet.</summary>
internal sealed class TableSettings
{
    public const string EncodingKey = "encoding";

    private readonly HashSet<string> given = [];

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

    private string? Set(string key, string value)
    {
        string Expected() =>
            $"'{value}' is not one of {All.First(setting => setting.Key == key).Values.Replace("|", ", ", StringComparison.Ordinal)}";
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
                return
                    (
                        DecimalMark = value.ToLowerInvariant() switch
                        {
                            "point" or "." => '.',
                            "comma" or "," => ',',
                            _ => null,
                        }
                    )
                        is null
                    ? Expected()
                    : null;
            case "unit":
                return (Unit = Header.UnitOf(value)) is null ? Expected() : null;
            case "defaultEarliness" or "defaultTardiness":
                (Earliness, Tardiness) =
                    key == "defaultEarliness" ? (Rate(value) ?? 0, Tardiness) : (Earliness, Rate(value) ?? 0);
                return Rate(value) is null ? $"'{value}' is no rate" : null;
            default:
                return key == EncodingKey
                    ? null
                    : $"unknown setting '{key}'; the settings are {string.Join(", ", All.Select(setting => setting.Key))}";
        }
    }
}
