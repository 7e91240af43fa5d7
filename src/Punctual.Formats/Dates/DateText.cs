using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>Dates and times of day as people write them.</summary>
internal static partial class DateText
{
    // Excel's numbers for 1954 to 2119.
    public const int FirstSerial = 20_000;
    public const int LastSerial = 80_000;
    public const int Year2010 = 40_179;
    public const int Year2050 = 54_789;

    private const int LongestText = 60;

    /// <summary>Every reading of the text as a date. One that needs no order of day and month has no style.</summary>
    /// <param name="text">A cell, or an option's value.</param>
    /// <param name="order">The order that the user gave. It overrides the habits of each spelling.</param>
    public static (DateStyle? Style, WrittenDate Date)[] Readings(string text, DateStyle? order)
    {
        if (text.Length > LongestText)
            return [];
        Match clock = Clock().Match(text);
        string timeText = clock.Groups["time"].Value;
        TimeSpan? offset = Offset(clock);
        if ((clock.Success ? TimeOfDay(timeText) : TimeSpan.Zero) is not { } time || offset?.Duration().TotalHours > 14)
            return [];

        WrittenDate At(Day day) =>
            new(new DateTime(Math.Min(9996, day.Year), day.Month, day.Number) + time, offset)
            {
                IsExact = time.Days == 1,
                Shown =
                    !clock.Success ? TimeShown.None
                    : timeText.AsSpan().Count(':') == 2 ? TimeShown.Seconds
                    : TimeShown.Minutes,
            };
        Day[] days = Days(clock.Success ? text[..clock.Index] : text, order <= DateStyle.Ymd ? order : null);
        return [.. days.Where(day => day.Exists).Select(day => (day.Style, At(day)))];
    }

    public static (DateStyle? Style, WrittenDate Date)[] Readings(string text) => Readings(text, null);

    /// <summary>The one date that a text can be in the given order, or null.</summary>
    public static WrittenDate? Only(string text, DateStyle? order)
    {
        WrittenDate[] dates =
        [
            .. Readings(text, order)
                .Where(reading => reading.Style is null || order is null or > DateStyle.Ymd || reading.Style == order)
                .Select(reading => reading.Date)
                .Distinct(),
        ];
        return dates is [var only] ? only : null;
    }

    /// <summary>Such as 0000-00-00, 0001-01-01 or 1/0/1900: written like a date, to say that there is none.</summary>
    public static bool IsNoDate(string text) => NoDate().IsMatch(text);

    /// <summary>Such as 7:00, 07:00:30, 7h30, 7:30 pm or 24:00.</summary>
    public static TimeSpan? TimeOfDay(string text)
    {
        if (Time().Match(text) is not { Success: true } match)
            return null;
        int hours = Whole(match.Groups[1].Value);
        int minutes = Whole(match.Groups[2].Value);
        int seconds = Whole(match.Groups[3].Value);
        string half = match.Groups[4].Value.ToLowerInvariant();
        var time = new TimeSpan(half.Length == 0 ? hours : (hours % 12) + (half == "p" ? 12 : 0), minutes, seconds);
        return minutes < 60 && seconds < 60 && time <= TimeSpan.FromDays(1) && (half.Length == 0 || hours <= 12)
            ? time
            : null;
    }

    /// <summary>To the second, or to the minute if the number has too few places for more.</summary>
    public static DateTime FromSerial(decimal serial) => new DateTime(1899, 12, 30) + FromDays(serial);

    public static TimeSpan FromDays(decimal days) =>
        TimeSpan.FromSeconds(days.Scale <= 4 ? 60 * (long)Math.Round(days * 1440) : (long)Math.Round(days * 86_400));

    /// <summary>The two ends of a range of dates, or the one date.</summary>
    public static string[] Range(string text) => RangeMark().Split(text);

    private static int Whole(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    private static int Year(string digits) =>
        digits.Length switch
        {
            4 => Whole(digits),
            2 => 2000 + Whole(digits),
            _ => 0,
        };

    private static TimeSpan? Offset(Match clock)
    {
        if (!clock.Groups["zone"].Success)
            return null;
        var offset = new TimeSpan(Whole(clock.Groups["hours"].Value), Whole(clock.Groups["minutes"].Value), 0);
        return clock.Groups["zone"].Value.Contains('-', StringComparison.Ordinal) ? -offset : offset;
    }

    private static Day[] Days(string text, DateStyle? order)
    {
        string[] parts =
        [
            .. Token()
                .Matches(Header.Plain(text))
                .Select(match => match.Value)
                .Where(part => part is not ("st" or "nd" or "rd" or "th" or "de" or "of" or "at")),
        ];
        if (parts.Length == 4 && char.IsLetter(parts[0][0]) && DayNames.Weekday(parts[0]) >= 0)
            parts = parts[1..];
        if (parts is [var digits] && digits.All(char.IsAsciiDigit))
            return Unparted(digits, order);
        if (parts.Length != 3 || Array.Exists(parts, part => char.IsAsciiDigit(part[0]) && part.Length is 3 or > 4))
            return [];
        if (Array.FindIndex(parts, part => !char.IsAsciiDigit(part[0])) is >= 0 and var named)
            return WithMonthName(parts, named, order);
        if (parts[0].Length == 4)
            return [new(null, Whole(parts[0]), Whole(parts[1]), Whole(parts[2]))];

        // Unless they say so, nobody puts the month first between points, or a short year first between slashes.
        Day[] all = InEachOrder(parts);
        bool isGiven = order is not null && !(order == DateStyle.Ymd && parts[2].Length == 4);
        if (isGiven)
            return all;
        if (text.Contains('.', StringComparison.Ordinal))
            return [all[0] with { Style = null }];
        return text.Contains('/', StringComparison.Ordinal) ? all[..2] : all;
    }

    private static Day[] InEachOrder(string[] parts) =>
        [
            new(DateStyle.Dmy, Year(parts[2]), Whole(parts[1]), Whole(parts[0])),
            new(DateStyle.Mdy, Year(parts[2]), Whole(parts[0]), Whole(parts[1])),
            new(DateStyle.Ymd, Year(parts[0]), Whole(parts[1]), Whole(parts[2])),
        ];

    // Such as 20270503. With an order, also 03052027 and 030527; a spreadsheet drops the first zero of those.
    private static Day[] Unparted(string digits, DateStyle? order)
    {
        if (order is { } given && digits.Length is >= 6 and <= 8 && (given != DateStyle.Ymd || digits.Length == 6))
        {
            string padded = digits.Length == 7 ? $"0{digits}" : digits;
            Day day = InEachOrder([padded[..2], padded[2..4], padded[4..]])[(int)given];
            if (day is { Exists: true, Year: >= 1900 })
                return [day with { Style = null }];
        }

        return digits.Length == 8 ? [new(null, Whole(digits[..4]), Whole(digits[4..6]), Whole(digits[6..]))] : [];
    }

    private static Day[] WithMonthName(string[] parts, int named, DateStyle? order)
    {
        if (Array.FindAll(parts, part => char.IsAsciiDigit(part[0])) is not [var first, var second])
            return [];
        bool isYearFirst = first.Length == 4 || (order == DateStyle.Ymd && named == 1 && second.Length <= 2);
        int month = DayNames.Month(parts[named]);
        return
        [
            isYearFirst ? new(null, Year(first), month, Whole(second)) : new(null, Year(second), month, Whole(first)),
        ];
    }

    [GeneratedRegex(
        """
            (?:(?<=[0-9])T|[\s,]+)
            (?<time>[0-9]{1,2}
                (?:[:h][0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[ap]\.?m\.?|uhr)?|\s*[ap]\.?m\.?))
            \s*(?<zone>Z|(?:UTC|GMT)?[+-](?<hours>[0-9]{2}|(?<=[CT].)[0-9]):?(?<minutes>[0-9]{2})?|UTC|GMT)?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^([0-9]{1,2})(?:[:h]([0-9]{2})?(?::([0-9]{2})(?:[.,][0-9]+)?)?)?\s*(?:([ap])\.?m\.?|uhr)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Time();

    [GeneratedRegex(
        """
            ^(?:0{8}|00010101|9{8}
                |000[01][-./]0?[01][-./]0?[01]
                |0?[01][-./]0?[01][-./]000[01]
                |00[-./]00[-./]00
                |(?:0?0[-./]0?1|0?1[-./]0?0)[-./](?:19)?00
                |1900-01-00)
            (?:[T\s].*)?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex NoDate();

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();

    [GeneratedRegex(@"\s+(?:-|to|bis|au)\s+|\s*(?:[–—]|\.\.)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex RangeMark();

    private readonly record struct Day(DateStyle? Style, int Year, int Month, int Number)
    {
        public bool Exists =>
            Year is >= 1000 and <= 9999
            && Month is >= 1 and <= 12
            && Number >= 1
            && Number <= DateTime.DaysInMonth(Year, Month);
    }
}
