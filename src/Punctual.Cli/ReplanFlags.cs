using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>
/// The options that tie a command to the floor and an earlier plan. With a calendar they are dates and hours.
/// </summary>
internal sealed class ReplanFlags
{
    private readonly Option<string?> from = new("--from")
    {
        HelpName = "PLAN",
        Description = "An earlier plan to start from, in any format that solve writes",
    };
    private readonly Option<string?> progress = new("--progress")
    {
        HelpName = "FILE",
        Description = "With --now: a table of the steps that are done, running or paused",
    };
    private readonly Option<string?> now = new("--now")
    {
        HelpName = "TIME",
        Description =
            "With --from or progress: work that started earlier is a fact, and no other starts earlier. "
            + "A date and time, a number, or 'now'",
    };
    private readonly Option<string?> freeze = new("--freeze")
    {
        HelpName = "TIME",
        Description =
            "With --from: work that starts before this stays put. A time, or a length from now such as 4h or '2 days'",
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

    private List<Sheet>? progressSheets;

    public Option[] All => [from, progress, now, freeze, pins, moveCost, machineCost];

    /// <summary>The earlier plan's path, or none.</summary>
    public string[] Paths(ParseResult line) =>
        line.GetValue(from) is { } path ? [path]
        : All.Except([progress, now]).FirstOrDefault(option => line.GetResult(option) is { Implicit: false })
            is { } stray
            ? throw new UsageException($"{stray.Name} needs an earlier plan; name it with --from")
        : [];

    /// <summary>The files that these options name.</summary>
    public string[] Inputs(ParseResult line) =>
        line.GetValue(progress) is { } path ? [.. Paths(line), path] : Paths(line);

    public bool HasNow(ParseResult line) => line.GetValue(now) is not null;

    public bool HasProgress(ParseResult line) => line.GetValue(progress) is not null;

    /// <summary>The table that the option names, or else any among the problem's.</summary>
    public IReadOnlyList<StepProgress>? Progress(ParseResult line, Problem problem, ReadOptions options)
    {
        if (line.GetValue(progress) is not { } path)
            return ProgressFile.Among(problem, options.Note);
        if (FloorOrigin.Of(problem)?.Sheets is [var own, ..] && !FileIdentity.AreSame(own.File, path))
            options.Note?.Invoke($"--progress takes the place of {own.Title}");
        return ProgressFile.Read(path, problem, options, progressSheets ??= Sheets.Read(path, options));
    }

    /// <summary>The tick of --now, or 0.</summary>
    public long Now(ParseResult line, Problem problem) =>
        line.GetValue(now) is { } text ? TimeFlags.Tick(now, text, problem, new(problem), after: null) : 0;

    /// <summary>Null if there is neither an earlier plan nor a table of progress.</summary>
    public Replan? Replan(
        ParseResult line,
        Problem problem,
        Schedule? earlier,
        IReadOnlyList<StepProgress>? reports,
        Terminal terminal
    )
    {
        if (earlier is null && reports is null)
        {
            return HasNow(line)
                ? throw new UsageException(
                    "--now needs an earlier plan or a table of progress; name one with --from or --progress"
                )
                : null;
        }

        if (reports is not null && !HasNow(line))
            throw new UsageException("a table of progress needs the time at which it holds; give that with --now");

        var units = new PlanUnits(problem);
        long start = HasNow(line) ? Now(line, problem) : earlier!.Past?.Now ?? 0;
        decimal rate = (decimal)(line.GetValue(moveCost) ?? 0) / units.TicksPerUnit;
        var options = new ReplanOptions
        {
            Now = Now(line, problem),
            Moment =
                units.Clock is null || !HasNow(line)
                    ? null
                    : DateText.Only(line.GetValue(now)!, TableOrigin.Of(problem)?.Dates)?.Local,
            Progress = reports,
            FrozenUntil = line.GetValue(freeze) is { } until
                ? start + WorkingDays(until, problem, units)
                    ?? TimeFlags.Tick(freeze, until, problem, units, after: start)
                : 0,
            PinnedJobs = line.GetValue(pins) ?? [],
            MoveCost = Math.Round(rate, ProblemValidator.CostPlaces, MidpointRounding.ToPositiveInfinity),
            MachineChangeCost = Math.Round((decimal)(line.GetValue(machineCost) ?? 0), ProblemValidator.CostPlaces),
        };
        try
        {
            var replan = new Replan(problem, earlier ?? new([]), options);
            if (!HasNow(line) && replan.Past is { } past)
                terminal.Say("note", $"without --now, it is {units.Start(past.Now)}, the latest time of what happened");
            else if (!HasNow(line) && units.Clock is not null)
                terminal.Say("note", "without --now, no work counts as started");
            foreach (FormattableString note in replan.Remarks)
                terminal.Say("note", units.Words.Say(note));
            return replan;
        }
        catch (InvalidOptionsException fault) when (fault.Text is { } text)
        {
            throw new UsageException(units.Words.Say(text));
        }
    }

    // Where ticks count working time, a day is an average working day, as in the tables.
    private static long? WorkingDays(string text, Problem problem, PlanUnits units)
    {
        if (units.Clock is not { CountsClock: false } || NumberText.WithUnits(text) is not { } parts)
            return null;
        WorkShift[] weekly = [.. problem.Calendar!.Shifts.Where(shift => shift.Date is null)];
        var usual = new PlantClock(new(new(2001, 1, 1)) { Shifts = weekly, TickSeconds = 1 });
        decimal week = usual.TickAt(new(2001, 1, 8));
        decimal day = week / (weekly.Length == 0 ? 7 : weekly.DistinctBy(shift => shift.Day).Count());
        decimal SecondsIn(TimeUnit unit) =>
            unit switch
            {
                TimeUnit.Second => 1,
                TimeUnit.Minute => 60,
                TimeUnit.Hour => 3600,
                TimeUnit.Day => day,
                _ => week,
            };
        decimal? Count(string digits) =>
            NumberText.Readings(digits).ByPoint is >= 0 and < 1e9m and var count ? count : null;
        decimal? seconds = parts.Aggregate((decimal?)0, (sum, part) =>
            sum + (Count(part.Number) * SecondsIn(part.Unit))
        );
        return seconds is { } total ? (long)Math.Ceiling(total / problem.Calendar.TickSeconds) : null;
    }
}
