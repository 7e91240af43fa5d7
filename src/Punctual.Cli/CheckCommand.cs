using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class CheckCommand : ProblemCommand
{
    private readonly Argument<string> schedule = new("SCHEDULE") { Description = "The schedule, as .json or .csv" };

    public CheckCommand(Terminal terminal)
        : base("check", "Prices any schedule and lists what it violates", terminal) => Add(schedule);

    protected override int Run(ParseResult line)
    {
        Problem problem = ReadProblem(line);
        string path = line.GetRequiredValue(schedule);
        try
        {
            CheckReport report = Checker.Check(problem, ScheduleFile.Read(path, problem, note => Terminal.Say("note", note)));
            Terminal.Out.WriteLine(report.IsValid ? "The schedule is valid." : "The schedule is not valid.");
            Summary.PrintList(Terminal.Out, $"Violations ({report.Violations.Count}):", [.. report.Violations.Select(violation => violation.Message)]);
            Summary.PrintCosts(Terminal.Out, report);
            return report.IsValid ? ExitStatus.Valid : ExitStatus.NoneOrInvalid;
        }
        catch (OverflowException)
        {
            throw new FileException(path, null, "its times are too large to price");
        }
    }
}
