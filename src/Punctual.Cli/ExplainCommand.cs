using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class ExplainCommand : PlanCommand
{
    private readonly Option<string[]> orders;
    private readonly OutputFlags outputs;

    public ExplainCommand(Terminal terminal)
        : this(terminal, OrderFlag(), new("Also writes the plan and its reasons")) { }

    private ExplainCommand(Terminal terminal, Option<string[]> orders, OutputFlags outputs)
        : base(
            "explain",
            "Says why each order is late or early, and what time on each machine is worth",
            terminal,
            [orders, .. outputs.All]
        ) => (this.orders, this.outputs) = (orders, outputs);

    protected override int Run(ParseResult line)
    {
        outputs.Check(line, file => RefuseOverwritingInput(line, file));
        outputs.Protect(line, PlanPaths(line));
        return base.Run(line);
    }

    protected override void Report(ParseResult line, Plan plan)
    {
        string[] wanted = line.GetValue(orders) ?? [];
        if (Array.Find(wanted, id => !plan.Jobs.ContainsKey(id)) is { } unknown)
            throw new UsageException($"there is no order '{unknown}'{Spelling.Hint(unknown, plan.Jobs.Keys)}");
        if (!plan.Report.IsValid)
            PrintVerdict(plan.Report);
        if (plan.Explanation is { } explanation)
        {
            Print(
                plan,
                explanation,
                wanted.Length > 0
                    ? wanted
                    :
                    [
                        .. explanation
                            .Reasons.Select(reason => reason.Job)
                            .OrderByDescending(id => plan.Outcomes[id].Cost.Total),
                        .. plan.Rejected,
                    ]
            );
        }

        foreach (Output output in outputs.Of(line))
            output.Write(plan);
    }

    private static Option<string[]> OrderFlag() =>
        new("--order") { HelpName = "ORDER", Description = "Only this order. May be repeated" };

    private void Print(Plan plan, Explanation explanation, string[] ids)
    {
        (TextWriter output, PlanUnits units) = (Terminal.Out, plan.Units);
        string lengths = units.Clock is not { } clock
            ? ""
            : $". All lengths are {(clock.CountsClock ? "clock" : "working")} time.";
        output.WriteLine($"Cost: {units.Money(plan.Report.Cost.Total)}{lengths}");
        if (ids.Length == 0)
            output.WriteLine("No order is late or early.");
        foreach (Job job in ids.Select(id => plan.Jobs[id]))
        {
            string cost = units.Money(plan.Outcomes.GetValueOrDefault(job.Id)?.Cost.Total ?? job.RejectionCost ?? 0);
            Summary.PrintList(
                output,
                Terminal.Printable($"{job.Id}: {plan.StatusOf(job) ?? "no due date"}, cost {cost}"),
                plan.ReasonOf(job.Id) is { } reason
                    ? [reason]
                    :
                    [
                        plan.Outcomes.TryGetValue(job.Id, out JobOutcome? outcome)
                            ? $"It ends at {units.End(outcome.End)}."
                            : "It is left out, at its price.",
                    ]
            );
        }

        output.WriteLine();
        output.WriteLine(
            explanation.Bottlenecks is []
                ? "No machine is a bottleneck: a little time gained on any one operation would save nothing."
                : $"Savings per {units.UnitName} gained:"
        );
        Summary.PrintTable(
            output,
            "  ",
            (explanation.Bottlenecks ?? []).Select(price =>
                (string[])
                    [
                        price.Operation.HasMachine ? price.Operation.Machine : plan.Outside,
                        units.Money(price.Saving * units.TicksPerUnit),
                        $"on {price.Operation.Job} step {plan.StepOf(price.Operation)}",
                    ]
            ),
            "LRL"
        );
        if (explanation.Bottlenecks is not [])
            output.WriteLine(plan.PriceCaveat);
    }
}
