using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>A command that judges a plan which it did not make.</summary>
internal abstract class PlanCommand : ProblemCommand
{
    private readonly Argument<string> schedule = new("SCHEDULE")
    {
        Description = "The schedule, as .json, .csv, .xlsx or .html",
    };
    private readonly ReplanFlags replanning = new();

    protected PlanCommand(string name, string description, Terminal terminal, params Option[] own)
        : base(name, description, terminal)
    {
        Add(schedule);
        AddOptions([.. own, .. replanning.All]);
    }

    protected abstract void Report(ParseResult line, Plan plan);

    /// <summary>The plan to judge, any earlier one, and any table of progress.</summary>
    protected string[] PlanPaths(ParseResult line) => [line.GetRequiredValue(schedule), .. replanning.Inputs(line)];

    protected override IReadOnlyList<StepProgress>? ReadProgress(
        ParseResult line,
        Problem problem,
        Schedule[] plans,
        ReadOptions options
    ) =>
        replanning.HasNow(line) || replanning.HasProgress(line)
            ? replanning.Progress(line, problem, options)
            : base.ReadProgress(line, problem, plans, options);

    protected override int Run(ParseResult line)
    {
        string path = line.GetRequiredValue(schedule);
        (Problem problem, Schedule[] plans) = Read(line, [path, .. replanning.Paths(line)]);
        Replan? replan = plans is [_, var earlier]
            ? replanning.Replan(line, problem, earlier, Progress, Terminal)
            : null;
        Schedule judged =
            replan is null || plans[0].Reports.Count > 0 ? BroughtUpToDate(line, problem, plans[0]) : plans[0];
        try
        {
            var plan = new Plan(
                replan?.Problem ?? problem,
                judged,
                new()
                {
                    Title = Title(line),
                    Notes = Notes,
                    Replan = replan,
                    PricingLimit = TimeSpan.FromMinutes(1),
                }
            );
            Report(line, plan);
            return plan.Report.IsValid ? ExitStatus.Valid : ExitStatus.NoneOrInvalid;
        }
        catch (OverflowException)
        {
            throw new FileException(path, null, "its times are too large to price");
        }
    }

    protected void PrintVerdict(CheckReport report)
    {
        Terminal.Out.WriteLine(report.IsValid ? "The schedule is valid." : "The schedule is not valid.");
        Summary.PrintList(
            Terminal.Out,
            $"Violations ({report.Violations.Count}):",
            [.. report.Violations.Select(violation => violation.Message)]
        );
    }

    // With what has happened since it was made, the question is whether the rest of it still holds.
    private Schedule BroughtUpToDate(ParseResult line, Problem problem, Schedule plan)
    {
        bool isLater = replanning.HasNow(line) && replanning.Now(line, problem) != plan.Past?.Now;
        bool hasNews = isLater || plan.Reports.Count > 0 || (Progress is not null && plan.Past is null);
        if (!hasNews || replanning.Replan(line, problem, plan, Progress, Terminal) is not { Past: { } past } replan)
            return plan;
        return new(replan.AsItStands.Operations) { Past = past, OffHours = plan.OffHours };
    }
}
