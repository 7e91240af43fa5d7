using System.CommandLine;
using Punctual.Formats;
using Punctual.Planning;

namespace Punctual.Cli;

internal sealed class CompareCommand : ProblemCommand
{
    private const int RowsShown = 15;
    private const int LoadsShown = 40;

    private readonly Argument<string[]> others = new("MORE")
    {
        Description =
            "PLAN PLAN: two plans of INPUT. INPUT2: another scenario; both are solved. "
            + "PLAN INPUT2 PLAN2: two scenarios, each with its plan",
        Arity = new(1, 3),
    };
    private readonly AnswerFiles files = new();
    private readonly SearchFlags search = new(SolverOptions.DefaultTimeLimit);

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Sets two plans or two scenarios side by side: cost, late orders, load and what moved",
            terminal
        )
    {
        Add(others);
        AddOptions([files.Option, .. search.All]);
    }

    protected override int Run(ParseResult line)
    {
        string[] more = line.GetRequiredValue(others);
        files.Check(line, file =>
        {
            RefuseOverwritingInput(line, file);
            if (Array.Exists(more, path => FileIdentity.AreSame(file, path)))
                throw new UsageException($"{file} is an input; name another file for the output");
        });
        if (
            more.Length > 1
            && Array.Find(search.All, option => line.GetResult(option) is { Implicit: false }) is { } stray
        )
        {
            throw new UsageException($"{stray.Name} is for scenarios without plans; here nothing is solved");
        }

        Side[]? sides = more switch
        {
            [var plan, var other] when Read(line, more) is var (problem, plans) =>
            [
                new(plan, problem, plans[0]),
                new(other, problem, plans[1]),
            ],
            [var plan, var input, var other] => [ReadSide(line, InputPath(line), plan), ReadSide(line, input, other)],
            _ => SolveBoth(line, more[0]),
        };
        if (sides is not [var first, var second])
            return ExitStatus.NoneOrInvalid;
        try
        {
            return Report(line, first, second);
        }
        catch (OverflowException)
        {
            throw new UsageException("the times of a plan are too large to price");
        }
    }

    // The shortest names that tell the two apart.
    private static string[] Names(Side first, Side second)
    {
        Func<string, string>[] ways = [Path.GetFileNameWithoutExtension, Path.GetFileName, path => path];
        string[] paths =
        [
            Path.TrimEndingDirectorySeparator(first.Path),
            Path.TrimEndingDirectorySeparator(second.Path),
        ];
        return ways.Select(way => paths.Select(way).ToArray())
            .FirstOrDefault(names => names[0] != names[1], ["first", "second"]);
    }

    private int Report(ParseResult line, Side first, Side second)
    {
        var comparison = new PlanComparison(first.Problem, first.Schedule, second.Problem, second.Schedule);
        string[] names = Names(first, second);
        var tables = new ComparisonTables(comparison, names[0], names[1]);
        PlanUnits units = comparison.First.Plan.Units;
        Listing totals = tables.Totals();
        Summary.Print(Terminal.Out, "", totals, units);
        Terminal.Out.WriteLine(totals.Caption);
        AnswerFiles.Print(Terminal.Out, tables.Orders(), units, RowsShown);
        AnswerFiles.Print(Terminal.Out, tables.Loads(), units, LoadsShown);
        AnswerFiles.Print(Terminal.Out, tables.Moves(), units, RowsShown);
        files.Write(line, $"{names[0]} and {names[1]}", tables.All(), units);

        int status = ExitStatus.Valid;
        foreach ((string name, PlanSide side) in names.Zip([comparison.First, comparison.Second]))
        {
            if (ValidPlan.FirstFault(side.Report) is not { } fault)
                continue;
            Terminal.Say("warning", $"{name} is not valid: {fault.Message}; 'punctual check' lists every violation");
            status = ExitStatus.NoneOrInvalid;
        }

        return status;
    }

    private Side ReadSide(ParseResult line, string input, string plan)
    {
        (Problem problem, Schedule[] plans) = Read(line, input, [plan]);
        return new(input, problem, plans[0]);
    }

    // Each search starts from the other's plan, so that the luck of one search does not pass for a difference.
    private Side[]? SolveBoth(ParseResult line, string other)
    {
        string[] paths = [InputPath(line), other];
        Problem[] problems = Array.ConvertAll(paths, path => Read(line, path, []).Problem);
        var trials = new Trials(App.Solver, search.Of(line, Terminal.Clock.Elapsed), Terminal.Stop);
        var best = new (Schedule Schedule, decimal Cost)?[2];
        foreach ((int turn, double share) in ((double[])[0.35, 0.45, 0.5, 0.9]).Index())
        {
            int side = turn % 2;
            Problem problem = problems[side];
            if (trials.Solve(problem, best[1 - side]?.Schedule ?? best[side]?.Schedule, share) is not { } found)
                continue;
            decimal cost = Checker.Check(problem, found).Cost.Total;
            if (best[side] is not { } known || cost < known.Cost)
                best[side] = (found, cost);
        }

        if (Array.IndexOf(best, null) is not (>= 0 and var failed))
            return [.. paths.Select((path, k) => new Side(path, problems[k], best[k]!.Value.Schedule))];
        Terminal.Say("error", $"no schedule was found for {paths[failed]}; 'punctual solve' says why");
        return null;
    }

    private sealed record Side(string Path, Problem Problem, Schedule Schedule);
}
