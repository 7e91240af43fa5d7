using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class StressCommand : QuestionCommand
{
    private readonly Option<double?> chance = Numbers.Real(
        "--overrun-chance",
        "PERCENT",
        "The share of operations and setups that overrun [default: 25]",
        0,
        100
    );
    private readonly Option<double?> overrun = Numbers.Real(
        "--overrun",
        "PERCENT",
        "By how much they overrun on average [default: 30]",
        0,
        10_000
    );
    private readonly Option<string?> between = new("--breakdown-every")
    {
        HelpName = "LENGTH",
        Description = "A machine's mean work from one breakdown to the next [default: 100h]",
    };
    private readonly Option<string?> repair = new("--repair")
    {
        HelpName = "LENGTH",
        Description = "The mean working time that a breakdown takes; 0 for no breakdowns [default: 2h]",
    };
    private readonly Option<long?> runs = Numbers.Whole(
        "--runs",
        "How often to replay the plan [default: 1000, and fewer for a large plan]",
        1,
        StressOptions.MaxRuns
    );
    private readonly Option<long?> seed = Numbers.Whole(
        "--seed",
        "The seed of all random choices [default: 0]",
        long.MinValue,
        long.MaxValue
    );
    private readonly AnswerFiles files = new();

    public StressCommand(Terminal terminal)
        : base(
            "stress",
            "Replays a plan under random overruns and breakdowns, for each order's chance of being on time",
            terminal
        ) => AddQuestion(files.Option, chance, overrun, between, repair, runs, seed);

    protected override int Run(ParseResult line)
    {
        files.Check(line, file => Protect(line, file));
        Plan plan = ReadStanding(line);
        var usual = new StressOptions();
        var options = new StressOptions
        {
            Runs = (int?)line.GetValue(runs),
            Seed = line.GetValue(seed) ?? 0,
            OverrunChance = line.GetValue(chance) / 100 ?? usual.OverrunChance,
            MeanOverrun = line.GetValue(overrun) / 100 ?? usual.MeanOverrun,
            TimeBetweenBreakdowns = TimeFlags.Work(line, between, plan.Problem),
            RepairTime = TimeFlags.Work(line, repair, plan.Problem),
        };
        var tables = new StressTables(plan, StressTest.Of(plan.Problem, plan.Schedule, options, Terminal.Stop));
        Terminal.Out.WriteLine(tables.Assumptions);
        Listing[] all = [tables.Totals(), tables.Orders()];
        Array.ForEach(all, table => AnswerFiles.Print(Terminal.Out, table, plan.Units));
        files.Write(line, $"{plan.Details.Title} under stress", all, plan.Units);
        return ExitStatus.Valid;
    }
}
