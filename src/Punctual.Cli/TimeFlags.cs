using System.CommandLine;
using System.Globalization;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>The values of options that are times. With a calendar they are dates and hours.</summary>
internal static class TimeFlags
{
    private static decimal? Number(string digits) =>
        decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number)
        && number < 1e12m
            ? number
            : null;

    // Such as 4h or 1 h 30 min. Only on the clock is a day of one length.
    private static decimal? Seconds(string text, bool hasDays)
    {
        decimal? SecondsIn(TimeUnit unit) =>
            unit switch
            {
                TimeUnit.Second => 1,
                TimeUnit.Minute => 60,
                TimeUnit.Hour => 3600,
                TimeUnit.Day when hasDays && !text.Contains("work", StringComparison.OrdinalIgnoreCase) => 86_400,
                _ => null,
            };
        return NumberText
            .WithUnits(text)
            ?.Aggregate((decimal?)0, (sum, part) => sum + (Number(part.Number) * SecondsIn(part.Unit)));
    }

    /// <summary>
    /// A moment. With <paramref name="after"/> it is an end: a bare date is then the end of that day, and a length
    /// counts from there.
    /// </summary>
    public static long Tick(Option option, string text, Problem problem, PlanUnits units, long? after)
    {
        if (units.Clock is not { } clock)
        {
            string expected = "a time such as 120, as the problem has no dates";
            decimal time = Number(text) ?? throw new UsageException($"{option.Name} must be {expected}; not '{text}'");
            return (long)Math.Ceiling(time * units.TicksPerUnit);
        }

        try
        {
            if (after is { } start && Seconds(text, clock.CountsClock) is { } seconds)
                return start + (long)Math.Ceiling(seconds / problem.Calendar!.TickSeconds);
            WrittenDate date = Date(option, text, problem, mayBeLength: after is not null);
            bool isWholeDay = after is not null && !date.HasTime && date.Shown == TimeShown.None;
            long instant = isWholeDay
                ? clock.EndOfDay(DateOnly.FromDateTime(date.Local))
                : clock.InstantOf(date.Local, date.Offset);
            return (long)Math.Ceiling(clock.TicksAt(instant));
        }
        catch (OverflowException fault)
        {
            throw new UsageException($"{option.Name}: {fault.Message}");
        }
    }

    /// <summary>A length of work, if the option is given.</summary>
    public static long? Work(ParseResult line, Option<string?> option, Problem problem)
    {
        if (line.GetValue(option) is not { } text)
            return null;
        if (problem.Calendar is not { } calendar)
        {
            decimal time = Number(text)
                ?? throw new UsageException(
                    $"{option.Name} must be a length such as 120, as the problem has no dates; not '{text}'"
                );
            return (long)Math.Ceiling(time * problem.TicksPerUnit);
        }

        decimal seconds = (text == "0" ? 0 : Seconds(text, hasDays: false))
            ?? throw new UsageException($"{option.Name} must be a length of work such as 2h or 30min; not '{text}'");
        return (long)Math.Ceiling(seconds / calendar.TickSeconds);
    }

    private static WrittenDate Date(Option option, string text, Problem problem, bool mayBeLength)
    {
        if (text.Equals("now", StringComparison.OrdinalIgnoreCase))
            return new(DateTime.Now, DateTimeOffset.Now.Offset);
        if (text.Equals("today", StringComparison.OrdinalIgnoreCase))
            return new(DateTime.Today);
        string expected = $"a date such as \"2027-03-23 10:00\"{(mayBeLength ? ", or a length such as 4h" : "")}";
        WrittenDate date = DateText.Only(text, TableOrigin.Of(problem)?.Dates)
            ?? throw new UsageException($"{option.Name} must be {expected}; not '{text}'");
        return date.Offset is not null && problem.Calendar!.TimeZone is null
            ? throw new UsageException(
                $"{option.Name} has an offset, and the plant has no time zone; "
                    + "give one with --time-zone, or leave the offset out"
            )
            : date;
    }
}
