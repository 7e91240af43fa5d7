using System.CommandLine;
using System.Globalization;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>The options that tie a command to an earlier plan. With a calendar they are dates and hours.</summary>
internal sealed class ReplanFlags
{
    private readonly Option<string?> from = new("--from")
    {
        HelpName = "PLAN",
        Description = "An earlier plan to start from, in any format that solve writes",
    };
    private readonly Option<string?> now = new("--now")
    {
        HelpName = "TIME",
        Description =
            "With --from: work that started earlier stays put, and no other starts earlier. "
            + "A date and time, a number, or 'now'",
    };
    private readonly Option<string?> freeze = new("--freeze")
    {
        HelpName = "TIME",
        Description = "With --from: work that starts before this stays put. A time, or a length from now such as 4h",
    };
    private readonly Option<string[]> pins = new("--pin")
    {
        HelpName = "ORDER",
        Description = "With --from: an order that stays put. May be repeated",
    };
    private readonly Option<double?> moveCost = Numbers.Real(
        "--move-cost",
        "RATE",
        "With --from: the price of moving an operation, per hour or unit of time [default: 0]",
        0,
        1e9
    );
    private readonly Option<double?> machineCost = Numbers.Real(
        "--machine-change-cost",
        "COST",
        "With --from: the price of giving an operation another machine [default: 0]",
        0,
        1e9
    );

    public Option[] All => [from, now, freeze, pins, moveCost, machineCost];

    /// <summary>The earlier plan's path, or none.</summary>
    public string[] Paths(ParseResult line) =>
        line.GetValue(from) is { } path ? [path]
        : Array.Find(All, option => line.GetResult(option) is { Implicit: false }) is { } stray
            ? throw new UsageException($"{stray.Name} needs an earlier plan; name it with --from")
        : [];

    public Replan Replan(ParseResult line, Problem problem, Schedule earlier, Terminal terminal)
    {
        var units = new PlanUnits(problem);
        long start = line.GetValue(now) is { } text ? Tick(now, text, problem, units, after: null) : 0;
        if (line.GetValue(now) is null && units.Clock is not null)
            terminal.Say("note", "without --now, no work counts as started");

        decimal rate = (decimal)(line.GetValue(moveCost) ?? 0) / units.TicksPerUnit;
        var replan = new Replan(
            problem,
            earlier,
            new()
            {
                Now = start,
                FrozenUntil = line.GetValue(freeze) is { } until
                    ? Tick(freeze, until, problem, units, after: start)
                    : 0,
                PinnedJobs = line.GetValue(pins) ?? [],
                MoveCost = Math.Round(rate, ProblemValidator.CostPlaces, MidpointRounding.ToPositiveInfinity),
                MachineChangeCost = Math.Round((decimal)(line.GetValue(machineCost) ?? 0), ProblemValidator.CostPlaces),
            }
        );
        foreach (string note in replan.Notes)
            terminal.Say("note", note);
        return replan;
    }

    private static decimal? Number(string digits) =>
        decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number)
        && number < 1e12m
            ? number
            : null;

    // Such as 4h or 1 h 30 min. Only on the clock is a day of one length.
    private static decimal? Seconds(string text, PlantClock clock)
    {
        decimal? SecondsIn(TimeUnit unit) =>
            unit switch
            {
                TimeUnit.Second => 1,
                TimeUnit.Minute => 60,
                TimeUnit.Hour => 3600,
                TimeUnit.Day when clock.CountsClock && !text.Contains("work", StringComparison.OrdinalIgnoreCase) =>
                    86_400,
                _ => null,
            };
        return NumberText
            .WithUnits(text)
            ?.Aggregate((decimal?)0, (sum, part) => sum + (Number(part.Number) * SecondsIn(part.Unit)));
    }

    // A bare date is the start of that day for --now, and its end for --freeze.
    private static long Tick(Option option, string text, Problem problem, PlanUnits units, long? after)
    {
        if (units.Clock is not { } clock)
        {
            string expected = "a time such as 120, as the problem has no dates";
            decimal time = Number(text) ?? throw new UsageException($"{option.Name} must be {expected}; not '{text}'");
            return (long)Math.Ceiling(time * units.TicksPerUnit);
        }

        try
        {
            if (after is { } start && Seconds(text, clock) is { } seconds)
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
