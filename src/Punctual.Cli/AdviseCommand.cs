using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class AdviseCommand : QuestionCommand
{
    private readonly Option<string?> shift = new("--shift")
    {
        HelpName = "LENGTH",
        Description = "The length of an overtime shift [default: 8h]",
    };
    private readonly Option<long?> trials = Numbers.Whole(
        "--trials",
        "How many measures to test [default: 8]",
        1,
        1000
    );
    private readonly Option<string[]> only = new("--only")
    {
        HelpName = "NAME",
        Description = "Only measures for this machine, person or tool. May be repeated",
    };
    private readonly AnswerFiles files = new();
    private readonly SearchFlags search = new(SolverOptions.DefaultTimeLimit);
    private bool countsClock;

    public AdviseCommand(Terminal terminal)
        : base("advise", "Tests which overtime shift or extra person would save most, by solving again", terminal) =>
        AddQuestion([files.Option, shift, trials, only, .. search.All]);

    protected override ReadOptions Adjust(ParseResult line, ReadOptions options) =>
        countsClock && !options.Settings.ContainsKey(CalendarTables.CostsCountKey)
            ? options with
            {
                Settings = new Dictionary<string, string>(options.Settings)
                {
                    [CalendarTables.CostsCountKey] = "clock",
                },
            }
            : options;

    protected override int Run(ParseResult line)
    {
        files.Check(line, file => Protect(line, file));
        (Problem problem, Schedule given) = ReadPlan(line);

        // Where ticks count working time, closed hours have no ticks in which overtime could be.
        countsClock = new PlanUnits(problem).Clock is { CountsClock: false } && TableOrigin.Of(problem) is not null;
        if (countsClock)
            (problem, given) = ReadPlan(line);
        if (new PlanUnits(problem).Clock is { CountsClock: false })
        {
            Terminal.Say(
                "note",
                "the problem counts working time, so the hours in which the whole plant is closed are not tried"
            );
        }
        else if (countsClock)
        {
            Terminal.Say(
                "note",
                "to price overtime, rates and waits count clock time here, as with --costs-count clock"
            );
        }

        Plan plan = Stand(line, problem, given);
        IEnumerable<string> own = problem
            .Machines.Select(machine => machine.Id)
            .Except(OutsideWork.PlacesIn(problem).Keys);
        var usual = new AdviceOptions();
        var options = new AdviceOptions
        {
            ShiftLength = TimeFlags.Work(line, shift, problem),
            Trials = (int?)line.GetValue(trials) ?? usual.Trials,
            Only = line.GetValue(only) is [_, ..] names
                ? names
                : [.. own, .. problem.Resources.Select(resource => resource.Id)],

            Search = search.Of(line, Terminal.Clock.Elapsed),
        };
        var tables = new AdviceTables(plan, Advice.Of(App.Solver, problem, plan.Schedule, options, Terminal.Stop));
        Listing measures = tables.Measures();
        Terminal.Out.WriteLine(tables.Baseline);
        AnswerFiles.Print(Terminal.Out, measures, plan.Units);
        Terminal.Out.WriteLine(Terminal.Printable(tables.Verdict));
        files.Write(line, $"{plan.Details.Title}: advice", [measures], plan.Units);
        return ExitStatus.Valid;
    }
}
