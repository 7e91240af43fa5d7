using System.CommandLine;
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
        long start = line.GetValue(now) is { } text ? TimeFlags.Tick(now, text, problem, units, after: null) : 0;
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
                    ? TimeFlags.Tick(freeze, until, problem, units, after: start)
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
}
