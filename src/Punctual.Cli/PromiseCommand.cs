using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class PromiseCommand : QuestionCommand
{
    private const string UsualName = "New order";
    private const int DelaysShown = 20;

    private readonly Option<string?> product = new("--product")
    {
        HelpName = "NAME",
        Description = "Tables: the product of an order that is not in them yet",
    };
    private readonly Option<double?> quantity = Numbers.Real("--quantity", "N", "With --product: how many", 0, 1e9);
    private readonly Option<string?> like = new("--like")
    {
        HelpName = "ORDER",
        Description = "Instead of --product: the new order repeats this one",
    };
    private readonly Option<string?> order = new("--order")
    {
        HelpName = "NAME",
        Description = "The new order's name [default: the one order of INPUT that the plan lacks]",
    };
    private readonly Option<string?> want = new("--want")
    {
        HelpName = "TIME",
        Description = "The date that the customer wants [default: the order's due date]",
    };
    private readonly OutputFlags outputs = new("Writes the plan for the wanted date, or else for the earliest");
    private readonly SearchFlags search = new(PromiseOptions.DefaultTimeLimit);

    public PromiseCommand(Terminal terminal)
        : base(
            "promise",
            "Gives the earliest date for a new order that makes no other later, and the price of a wanted date",
            terminal
        ) => AddQuestion([product, quantity, like, order, want, .. outputs.All, .. search.All]);

    protected override ReadOptions Adjust(ParseResult line, ReadOptions options) =>
        line.GetValue(product) is { } name
            ? options with
            {
                NewOrder = new(line.GetValue(order) ?? UsualName, name, (decimal?)line.GetValue(quantity)),
            }
            : options;

    protected override int Run(ParseResult line)
    {
        if (line.GetValue(product) is null && line.GetValue(quantity) is not null)
            throw new UsageException("--quantity needs --product");
        if (line.GetValue(product) is not null && line.GetValue(like) is not null)
            throw new UsageException("give --product or --like, not both");
        outputs.Check(line, file => Protect(line, file));

        (Problem problem, Schedule given) = ReadPlan(line);
        string? name = line.GetValue(order)
            ?? ((line.GetValue(product) ?? line.GetValue(like)) is null ? null : UsualName);
        if (line.GetValue(like) is { } model)
            problem = NewOrders.Repeat(problem, model, name!);
        name ??= NewOrders.OnlyUnplanned(problem, given);
        Job[] jobs = NewOrders.JobsOf(problem, name);
        if (given.Operations.Any(row => Array.Exists(jobs, job => job.Id == row.Job)))
            throw new UsageException($"'{name}' is in the plan already; --order names a new one");

        Plan standing = Stand(line, NewOrders.Without(problem, jobs), given);
        PlanUnits units = standing.Units;
        if (standing.Past is null && units.Clock is not null)
        {
            Terminal.Say(
                "note",
                $"without --now, no work counts as started, and the order may start on {units.Start(0)}"
            );
        }

        long? wanted = line.GetValue(want) is { } text
            ? TimeFlags.Tick(want, text, problem, units, after: standing.Past?.Now ?? 0)
            : jobs.Max(job => job.Due ?? job.Deadline);
        var options = new PromiseOptions
        {
            Wanted = wanted,

            Search = search.Of(line, Terminal.Clock.Elapsed),
        };
        var promise = Promise.Of(
            App.Solver,
            problem,
            standing.Schedule,
            jobs.Select(job => job.Id),
            options,
            Terminal.Stop
        );

        Print(name, promise, wanted, units);
        if ((promise.Wanted ?? promise.Earliest) is not { } offer)
            return ExitStatus.NoneOrInvalid;
        var plan = new Plan(promise.Problem, offer.Schedule, standing.Details, offer.Report);
        Array.ForEach(outputs.Of(line), file => file.Write(plan));
        return ExitStatus.Valid;
    }

    private static string Consequences(Offer offer, PlanUnits units)
    {
        decimal extra = units.Round(offer.ExtraCost);
        string cost =
            extra == 0 ? "costs the same" : $"costs {units.Money(Math.Abs(extra))} {(extra > 0 ? "more" : "less")}";
        string moves =
            offer.MovedCount == 0 ? "Nothing moves" : $"It moves {Reading.Counted(offer.MovedCount, "operation")}";
        string delays =
            offer.Delays.Count == 0
                ? "no order ends later"
                : $"it delays {Reading.Counted(offer.Delays.Count, "order")}";
        return $"  {moves}, {delays}, and the rest of the plan {cost}.";
    }

    private static Listing Delays(Offer offer, PlanUnits units)
    {
        object?[] Row(Delay delay) =>
            [
                delay.Job,
                units.End(delay.Before.End),
                units.End(delay.After.End),
                delay.After.Lateness switch
                {
                    null => "no due date",
                    > 0 and { } late => $"{units.Span(late)} late{(delay.Before.Lateness > 0 ? ", and was late" : "")}",
                    _ => "still on time",
                },
                units.Round(delay.After.Cost.Total - delay.Before.Cost.Total),
            ];
        return new(
            "Delays",
            ["Order", "End was", "End is", "Then", "Extra cost"],
            [.. offer.Delays.Take(DelaysShown).Select(Row)]
        );
    }

    private void Print(string name, Promise promise, long? wanted, PlanUnits units)
    {
        TextWriter output = Terminal.Out;
        void Say(string text) => output.WriteLine(Terminal.Printable(text));
        if (promise.Shortages.Count > 0)
        {
            string[] lacking = [.. promise.Shortages.Select(one => $"{PlanUnits.Text(one.Amount)} of {one.Material}")];
            Summary.PrintList(
                output,
                Terminal.Printable($"No date for {name}: the stock and all deliveries lack"),
                lacking
            );
            return;
        }

        Say(
            promise.Earliest is { } first
                ? $"Earliest date for {name}: {units.End(first.End)}"
                : $"No date was found for {name} that makes no other order later."
        );
        if (promise.Earliest is { } earliest)
            Say(Consequences(earliest, units));
        if (promise.InGaps is { } gaps && gaps.End != promise.Earliest?.End)
        {
            Say($"In the plan's gaps: {units.End(gaps.End)}");
            Say(Consequences(gaps, units));
        }

        if (wanted is not { } date)
            return;
        Say(
            $"Wanted date {units.End(date)}: "
                + promise.Wanted switch
                {
                    null => "no plan was found; try a longer --time-limit",
                    { End: var end } when end <= date => $"it can be kept, and the order ends {units.End(end)}",
                    { End: var end } => $"no plan was found that keeps it; the nearest ends {units.End(end)}",
                }
        );
        if (promise.Wanted is not { } offer)
            return;
        Say(Consequences(offer, units));
        if (offer.Delays.Count > 0)
            Summary.Print(output, "  ", Delays(offer, units), units);
        if (offer.Delays.Count > DelaysShown)
            Say($"  and {offer.Delays.Count - DelaysShown} more; 'punctual compare' lists them from the --output");
    }
}
