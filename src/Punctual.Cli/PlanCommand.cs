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

    /// <summary>The plan to judge, and then any earlier one.</summary>
    protected string[] PlanPaths(ParseResult line) => [line.GetRequiredValue(schedule), .. replanning.Paths(line)];

    protected override int Run(ParseResult line)
    {
        string path = line.GetRequiredValue(schedule);
        (Problem problem, Schedule[] plans) = Read(line, PlanPaths(line));
        Replan? replan = plans is [_, var earlier] ? replanning.Replan(line, problem, earlier, Terminal) : null;
        try
        {
            var plan = new Plan(
                replan?.Problem ?? problem,
                plans[0],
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
}
