using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>How a table writes moments.</summary>
internal enum DateStyle
{
    Dmy,
    Mdy,
    Ymd,

    /// <summary>Numbers are Excel's days since 1900.</summary>
    Excel,

    /// <summary>Numbers are times from the plan's start.</summary>
    Numbers,
}

/// <summary>A date as it was written. Midnight stands for a date without a time.</summary>
internal readonly record struct WrittenDate(DateTime Local, TimeSpan? Offset = null)
{
    /// <summary>Whether it was written as 24:00 of the day before.</summary>
    public bool IsEndOfDay { get; init; }

    public bool HasTime => IsEndOfDay || Local.TimeOfDay != TimeSpan.Zero;
}

/// <summary>Dates, times of day and weekdays as people write them in English, German, French, Spanish, Italian and Dutch.</summary>
internal static partial class DateText
{
    // Excel's numbers for 1954 to 2119.
    public const int FirstSerial = 20_000;
    public const int LastSerial = 80_000;
    public const int Year2010 = 40_179;
    public const int Year2050 = 54_789;

    private static readonly string[][] Months = Split(
        "january januar janvier enero gennaio januari janner,february februar fevrier febrero febbraio februari,march marz mrz mars marzo maart mrt,april avril abril aprile,may mai mayo maggio mei,"
            + "june juni juin junio giugno,july juli juillet julio luglio,august aout agosto augustus,september septembre septiembre settembre,october oktober octobre octubre ottobre,"
            + "november novembre noviembre,december dezember decembre diciembre dicembre"
    );

    private static readonly string[][] Weekdays = Split(
        "sunday sonntag dimanche domingo domenica zondag,monday montag lundi lunes lunedi maandag,tuesday dienstag mardi martes martedi dinsdag,wednesday weds mittwoch mercredi miercoles mercoledi woensdag,"
            + "thursday donnerstag jeudi jueves giovedi donderdag,friday freitag vendredi viernes venerdi vrijdag,saturday samstag sonnabend samedi sabado sabato zaterdag"
    );

    /// <summary>Every reading of the text as a date. One that needs no order of day and month has a null style.</summary>
    public static (DateStyle? Style, WrittenDate Date)[] Readings(string text)
    {
        if (text.Length > 60)
            return [];
        Match clock = Clock().Match(text);
        TimeSpan? time = clock.Success ? TimeOfDay(clock.Groups["time"].Value) : TimeSpan.Zero;
        TimeSpan? offset =
            !clock.Groups["zone"].Success ? null
            : !clock.Groups["hours"].Success ? TimeSpan.Zero
            : new TimeSpan(Whole(clock.Groups["hours"].Value), Whole(clock.Groups["minutes"].Value), 0)
                * (clock.Groups["zone"].Value.Contains('-', StringComparison.Ordinal) ? -1 : 1);
        return time is null || offset?.Duration().TotalHours > 14
            ? []
            :
            [
                .. from reading in Days(clock.Success ? text[..clock.Index] : text)
                where
                    reading.Year is >= 1000 and <= 9999
                    && reading.Month is >= 1 and <= 12
                    && reading.Day >= 1
                    && reading.Day <= DateTime.DaysInMonth(reading.Year, reading.Month)
                select (
                    reading.Style,
                    new WrittenDate(
                        new DateTime(Math.Min(9996, reading.Year), reading.Month, reading.Day) + time.Value,
                        offset
                    )
                    {
                        IsEndOfDay = time.Value.Days == 1,
                    }
                ),
            ];
    }

    /// <summary>Such as 7:00, 07:00:30, 7h30, 7:30 pm or 24:00.</summary>
    public static TimeSpan? TimeOfDay(string text)
    {
        if (Time().Match(text) is not { Success: true } match)
            return null;
        (int hours, int minutes, int seconds, string half) = (
            Whole(match.Groups[1].Value),
            Whole(match.Groups[2].Value),
            Whole(match.Groups[3].Value),
            match.Groups[4].Value.ToLowerInvariant()
        );
        var time = new TimeSpan(half.Length == 0 ? hours : (hours % 12) + (half == "p" ? 12 : 0), minutes, seconds);
        return minutes < 60 && seconds < 60 && time <= TimeSpan.FromDays(1) && (half.Length == 0 || hours <= 12)
            ? time
            : null;
    }

    /// <summary>To the second, or to the minute if the number has too few places for more.</summary>
    public static DateTime FromSerial(decimal serial) => new DateTime(1899, 12, 30) + FromDays(serial);

    public static TimeSpan FromDays(decimal days) =>
        TimeSpan.FromSeconds(days.Scale <= 4 ? 60 * (long)Math.Round(days * 1440) : (long)Math.Round(days * 86_400));

    /// <summary>Such as Mon, Mon-Thu, "Mon, Wed", 1-5 or daily. Null if it is not that.</summary>
    public static DayOfWeek[]? DaysOfWeek(string text)
    {
        text = Header.Plain(text) switch
        {
            "weekdays" or "weekday" or "workdays" or "working days" or "werktags" => "mon-fri",
            "weekend" or "weekends" => "sat-sun",
            "daily" or "all" or "every day" or "all days" or "taglich" => "mon-sun",
            var other => other,
        };
        int[][] spans =
        [
            .. ListMark()
                .Split(RangeMark().Replace(text, "-"))
                .Where(part => part.Length > 0)
                .Select(part => Array.ConvertAll(part.Split('-'), Weekday)),
        ];
        return spans.Length == 0 || Array.Exists(spans, span => span.Length > 2 || span.Contains(-1))
            ? null
            :
            [
                .. spans
                    .SelectMany(span => Enumerable.Range(span[0], 1 + ((span[^1] - span[0] + 7) % 7)))
                    .Select(day => (DayOfWeek)(day % 7))
                    .Distinct(),
            ];
    }

    /// <summary>The two ends of a range of dates, or the one date.</summary>
    public static string[] Range(string text) => DateRangeMark().Split(text);

    private static string[][] Split(string names) => Array.ConvertAll(names.Split(','), one => one.Split(' '));

    private static int Whole(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    // Of two-letter names, the English and German ones.
    private static int Weekday(string word) =>
        (word = word.Trim('.', ' ')) is [>= '1' and <= '7'] ? (word[0] - '0') % 7
        : word.Length == 2
            ? Array.FindIndex(["su so", "mo", "tu di", "we mi", "th do", "fr", "sa"], names =>
                names.Split(' ').Contains(word)
            )
        : Find(Weekdays, word);

    private static int Find(string[][] names, string word) =>
        word.Length >= 3
        && names
            .Index()
            .Where(entry => Array.Exists(entry.Item, name => name.StartsWith(word, StringComparison.Ordinal)))
            .ToArray()
            is [var only]
            ? only.Index
            : -1;

    private static (DateStyle? Style, int Year, int Month, int Day)[] Days(string text)
    {
        string[] parts =
        [
            .. Token()
                .Matches(Header.Plain(text))
                .Select(match => match.Value)
                .Where(part => part is not ("st" or "nd" or "rd" or "th" or "de" or "of" or "at")),
        ];
        parts = parts.Length == 4 && char.IsLetter(parts[0][0]) && Weekday(parts[0]) >= 0 ? parts[1..] : parts;
        parts =
            parts is [{ Length: 8 } digits] && digits.All(char.IsAsciiDigit)
                ? [digits[..4], digits[4..6], digits[6..]]
                : parts;
        if (parts.Length != 3 || Array.Exists(parts, part => char.IsAsciiDigit(part[0]) && part.Length is 3 or > 4))
            return [];

        int Year(string digits) =>
            digits.Length == 4 ? Whole(digits)
            : digits.Length == 2 ? 2000 + Whole(digits)
            : 0;
        if (Array.FindAll(parts, part => char.IsAsciiDigit(part[0])) is { Length: < 3 } numbers)
        {
            int month = 1 + Find(Months, Array.Find(parts, part => char.IsLetter(part[0]))!);
            return numbers.Length < 2 ? []
                : numbers[0].Length == 4 ? [(null, Year(numbers[0]), month, Whole(numbers[1]))]
                : [(null, Year(numbers[1]), month, Whole(numbers[0]))];
        }

        // Nobody puts the month first between points, or a short year first between slashes.
        (int a, int b, int c, bool hasPoints) = (
            Whole(parts[0]),
            Whole(parts[1]),
            Whole(parts[2]),
            text.Contains('.', StringComparison.Ordinal)
        );
        return parts[0].Length == 4 ? [(null, a, b, c)]
            : hasPoints ? [(null, Year(parts[2]), b, a)]
            :
            [
                (DateStyle.Dmy, Year(parts[2]), b, a),
                (DateStyle.Mdy, Year(parts[2]), a, b),
                (DateStyle.Ymd, text.Contains('/', StringComparison.Ordinal) ? 0 : Year(parts[0]), b, c),
            ];
    }

    [GeneratedRegex(
        @"(?:(?<=[0-9])T|[\s,]+)(?<time>[0-9]{1,2}(?:[:h][0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[ap]\.?m\.?|uhr)?|\s*[ap]\.?m\.?))\s*(?<zone>Z|(?:UTC|GMT)?(?:[+-](?<hours>[0-9]{2}):?(?<minutes>[0-9]{2})?)|UTC|GMT)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^([0-9]{1,2})(?:[:h]([0-9]{2})?(?::([0-9]{2})(?:[.,][0-9]+)?)?)?\s*(?:([ap])\.?m\.?|uhr)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Time();

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();

    [GeneratedRegex(@"\s*(?:[-–—]|\.\.|\b(?:to|through|bis|a|au|t/m)\b)\s*")]
    private static partial Regex RangeMark();

    [GeneratedRegex(@"\s+(?:-|to|bis|au)\s+|\s*(?:[–—]|\.\.)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex DateRangeMark();

    [GeneratedRegex(@"\s*[,;/&+]\s*|\s+(?:and|und|et)\s+|\s+")]
    private static partial Regex ListMark();
}
