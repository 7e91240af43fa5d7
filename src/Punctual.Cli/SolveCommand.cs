using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class SolveCommand : ProblemCommand
{
    // What the time limit must leave: the runtime's start and the summary, and then each output.
    private const double FixedSeconds = 0.15;
    private const double SecondsPerRow = 2e-6;
    private const double SecondsPerReport = 0.08;
    private const double LongestLimit = 1e9;

    // A run may pass its limit by this much, or this share of it, without a word.
    private const double LeastGrace = 0.3;
    private const double GraceShare = 0.05;

    // A report prices the bottlenecks, within a share of the limit.
    private const double PricingShare = 0.05;
    private const double PricingPerRow = 1e-4;
    private const double LeastPricing = 0.2;

    private readonly Option<double?> timeLimit = Numbers.Real(
        "--time-limit",
        "SECONDS",
        "The time for everything, reading and writing too [default: 10]",
        0,
        LongestLimit
    );
    private readonly Option<long?> workLimit = Numbers.Whole(
        "--work-limit",
        "Count work instead of time, for the same schedule on every run. A million is about a second on one core",
        1,
        long.MaxValue
    );
    private readonly Option<long?> threads = Numbers.Whole(
        "--threads",
        "Threads to search with [default: all cores]",
        1,
        SolverOptions.MaxThreads
    );
    private readonly Option<long?> seed = Numbers.Whole(
        "--seed",
        "The seed of all random choices [default: 0]",
        long.MinValue,
        long.MaxValue
    );
    private readonly Option<string> method = new("--method")
    {
        HelpName = "NAME",
        Description = "One of 'punctual methods'",
        DefaultValueFactory = _ => "auto",
    };
    private readonly Option<string[]> settings = new("--option")
    {
        HelpName = "NAME=VALUE",
        Description = "Sets an option that 'punctual methods NAME' lists. May be repeated",
    };
    private readonly Option<bool> verbose = new("--verbose")
    {
        Description = "Lists the searches that ran, and what each gained, on standard error",
    };
    private readonly OutputFlags outputs = new("Writes the schedule instead of printing it");
    private readonly ReplanFlags replanning = new();

    public SolveCommand(Terminal terminal)
        : base("solve", "Finds the cheapest schedule that it can in the time given", terminal) =>
        AddOptions([.. outputs.All, timeLimit, workLimit, threads, seed, method, settings, verbose, .. replanning.All]);

    protected override IReadOnlyList<StepProgress>? ReadProgress(
        ParseResult line,
        Problem problem,
        Schedule[] plans,
        ReadOptions options
    ) => replanning.Progress(line, problem, options);

    protected override int Run(ParseResult line)
    {
        Output[] files = outputs.Of(line);
        outputs.Check(line, file => RefuseOverwritingInput(line, file));
        outputs.Protect(line, replanning.Inputs(line));
        (Problem problem, Schedule[] earlier) = Read(line, replanning.Paths(line));
        Replan? replan = replanning.Replan(line, problem, earlier.FirstOrDefault(), Progress, Terminal);
        foreach (string unfit in UnfitSteps.In(problem))
        {
            Terminal.Say("warning", unfit);
            Notes.Add(unfit);
        }

        int reports = files.Count(file => file.IsReport);
        double pricing =
            reports == 0
                ? 0
                : Math.Min(
                    PricingShare * (line.GetValue(timeLimit) ?? SolverOptions.DefaultTimeLimit.TotalSeconds),
                    PricingPerRow * problem.OperationCount
                );
        SolverOptions options = ReadOptions(
            line,
            FixedSeconds
                + pricing
                + (reports * SecondsPerReport)
                + (SecondsPerRow * problem.OperationCount * (Math.Max(1, files.Length) + (5 * reports)))
        );
        Plan PlanOf(SolveResult found, double seconds) =>
            new(
                replan?.Problem ?? problem,
                found.Schedule,
                new()
                {
                    Title = Title(line),
                    Notes = Notes,
                    History = found.History,
                    Replan = replan,
                    PricingLimit = TimeSpan.FromSeconds(seconds),
                },
                found.Report
            );
        options = options with
        {
            Interim = new Autosave(Terminal, files, options.TimeLimit, found => PlanOf(found, 0)).Offer,
        };
        var units = new PlanUnits(problem);
        SolveResult result = ProgressDisplay.Show(Terminal, units, progress =>
            replan?.Solve(App.Solver, options, progress, Terminal.Stop)
            ?? App.Solver.Solve(problem, options, progress, Terminal.Stop)
        );
        foreach (string warning in result.Warnings)
            Terminal.Say("warning", warning);
        if (line.GetValue(verbose))
            SearchListing.Print(Terminal.Error, result);

        Plan plan = PlanOf(result, LeastPricing + (Terminal.Stop.IsCancellationRequested ? 0 : pricing));
        if (result.Cost is not null && !units.CanShow(plan.End))
        {
            throw new UsageException(
                "the plan would end more than 400 years after its start; are the units of the durations right?"
            );
        }

        if (files.Length == 0)
            Summary.PrintRows(Terminal.Out, plan);
        Summary.Print(Terminal.Out, result, plan, options.Method);
        bool written = true;
        foreach (Output file in files)
            written &= Write(file, plan);
        WarnIfOverdue(line);
        return !written ? ExitStatus.BadInput
            : result.Cost is null ? ExitStatus.NoneOrInvalid
            : ExitStatus.Valid;
    }

    private void WarnIfOverdue(ParseResult line)
    {
        double took = Terminal.Clock.Elapsed.TotalSeconds;
        if (Limit(line) is not { } limit || took <= limit + Math.Max(LeastGrace, GraceShare * limit))
            return;
        Terminal.Say(
            "warning",
            FormattableString.Invariant($"the time limit of {limit} s is too short for this problem; ")
                + FormattableString.Invariant($"reading it, finding a schedule and writing that took {took:0.0} s")
        );
    }

    private double? Limit(ParseResult line) =>
        line.GetValue(timeLimit)
        ?? (line.GetValue(workLimit) is null ? SolverOptions.DefaultTimeLimit.TotalSeconds : null);

    private SolverOptions ReadOptions(ParseResult line, double reserve)
    {
        var given = new Dictionary<string, string>();
        foreach (string setting in line.GetValue(settings) ?? [])
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
                throw new UsageException($"--option takes NAME=VALUE, not '{setting}'");
            if (!given.TryAdd(name, value))
                throw new UsageException($"--option {name} is given twice");
        }

        var options = new SolverOptions
        {
            WorkLimit = line.GetValue(workLimit),
            Seed = line.GetValue(seed) ?? 0,
            Method = line.GetRequiredValue(method),
            MethodOptions = given,
        };
        return options with
        {
            Threads = (int?)line.GetValue(threads) ?? options.Threads,
            TimeLimit = Limit(line) is { } seconds
                ? TimeSpan.FromSeconds(
                    Math.Max(0, seconds - Terminal.Clock.Elapsed.TotalSeconds - Math.Min(reserve, seconds / 4))
                )
                : null,
        };
    }

    private bool Write(Output file, Plan plan)
    {
        if (plan.Schedule.Cost is null && new FileInfo(file.Path) is { Exists: true, Length: > 0 })
        {
            Terminal.Say("warning", $"there is no schedule, so {file.Path} is left as it was");
            return true;
        }

        try
        {
            if (plan.Schedule.Cost is not null || InputFile.HasExtension(file.Path, ".json"))
                file.Write(plan);
            return true;
        }
        catch (FileException fault)
        {
            Terminal.Say("error", $"{fault.Message}; the schedule is printed instead");
            Summary.PrintRows(Terminal.Out, plan);
            return false;
        }
    }
}
