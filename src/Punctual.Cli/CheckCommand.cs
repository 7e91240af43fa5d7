using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class CheckCommand(Terminal terminal)
    : PlanCommand("check", "Prices any schedule and lists what it violates", terminal)
{
    protected override void Report(ParseResult line, Plan plan)
    {
        PrintVerdict(plan.Report);
        Summary.PrintCosts(Terminal.Out, plan);
    }
}
