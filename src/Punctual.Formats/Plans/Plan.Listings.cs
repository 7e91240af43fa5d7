namespace Punctual.Formats;

// The tables of a plan, as its planner reads them.
internal sealed partial class Plan
{
    public string PriceCaveat =>
        Explanation?.Bottlenecks is null
            ? "What time on each machine is worth is left out; 'punctual explain' gives it for a valid plan."
            : $"A saving holds at the margin, for this order of work: it is the rate for the first {(problem.Calendar?.TickSeconds switch { 60 => "minute", 1 => "second", _ => "tick" })} gained, and later ones save as much or less.";

    private string Hours => Units.Clock is null ? "" : " (h)";

    public Listing Operations() =>
        new Listing(
            "Operations",
            ["Order", "Step", "Machine", "Start", "End", "Setup start", "Product", "Quantity", "Family", "Pinned"],
            [
                .. schedule.Operations.Select(row =>
                    (object?[])
                        [row.Job, StepOf(row), row.Machine, .. Times(row), .. Work(row), row.IsPinned ? "yes" : null]
                ),
            ]
        )
        {
            Caption =
                "Only this sheet is read back. To move an operation, change its start and empty its end. To keep it in place, write yes under Pinned.",
        }.Trimmed("Order", "Step", "Machine", "Start", "End", "Pinned");

    public Listing Orders()
    {
        ILookup<string, long> starts = schedule.Operations.ToLookup(row => row.Job, row => row.Start);
        object?[] Row(Job job, JobOutcome? outcome) =>
            [
                job.Id,
                job.Product,
                job.Quantity,
                job.Due is { } due ? Units.Value(due, isEnd: true) : null,
                outcome is null ? null : Units.Value(starts[job.Id].Min(), isEnd: false),
                outcome is null ? null : Units.Value(outcome.End, isEnd: true),
                StatusOf(job),
                outcome?.Lateness is { } lateness ? Rounded(lateness) : null,
                Units.Round(outcome?.Cost.Total ?? job.RejectionCost ?? 0),
                ReasonOf(job.Id),
            ];
        return new Listing(
            "Orders",
            ["Order", "Product", "Quantity", "Due", "Start", "End", "Status", $"Late by{Hours}", "Cost", "Reason"],
            [.. problem.Jobs.Select(job => Row(job, Outcomes.GetValueOrDefault(job.Id)))]
        )
        {
            Caption =
                $"A negative lateness is early.{(Units.Clock is null ? "" : " Lateness, rates and waits count working time only.")}",
        }.Trimmed("Order", "Cost", "Reason");
    }

    /// <summary>What a machine does, in the order of time, with its stops.</summary>
    public IEnumerable<Listing> WorkLists()
    {
        (ILookup<string, ScheduledOperation> lines, long end) = (schedule.Operations.ToLookup(row => row.Machine), End);
        (long Start, object?[] Cells) Task(ScheduledOperation row) =>
            (
                row.Start,
                [
                    .. Times(row),
                    Setups.GetValueOrDefault(row)?.Setup is { } setup ? $"{setup.From} to {setup.To}" : null,
                    row.Job,
                    StepOf(row),
                    .. Work(row),
                    null,
                ]
            );
        (long Start, object?[] Cells) Down(Period stop) =>
            (
                stop.Start,
                [
                    Units.Value(stop.Start, isEnd: false),
                    Units.Value(stop.End, isEnd: true),
                    .. new object?[7],
                    "downtime",
                ]
            );
        return problem.Machines.Select(machine => new Listing(
            machine.Id,
            ["Start", "End", "Setup start", "Changeover", "Order", "Step", "Product", "Quantity", "Family", "Remark"],
            [
                .. lines[machine.Id]
                    .Select(Task)
                    .Concat(machine.Downtime.Where(stop => stop.Start < end && stop.End > 0).Select(Down))
                    .OrderBy(entry => entry.Start)
                    .Select(entry => entry.Cells),
            ]
        )
        {
            Caption = $"Work list for {machine.Id}",
        });
    }

    public Listing AllWorkLists()
    {
        Listing[] lists = [.. WorkLists()];
        return new Listing(
            "Work lists",
            ["Machine", .. lists.FirstOrDefault()?.Headings ?? []],
            [.. lists.SelectMany(list => list.Rows.Select(row => (object?[])[list.Name, .. row]))]
        ).Trimmed("Machine", "Start", "End", "Remark");
    }

    /// <summary>Load is the share of the time from the plan's first start to its last end that goes to work and setups.</summary>
    public Listing Machines()
    {
        (ILookup<string, ScheduledOperation> lines, var prices) = (
            schedule.Operations.ToLookup(row => row.Machine),
            (Explanation?.Bottlenecks ?? []).ToDictionary(price => price.Operation.Machine)
        );
        long span =
            End
            - schedule
                .Operations.Select(row => Setups.GetValueOrDefault(row)?.Start ?? row.Start)
                .DefaultIfEmpty()
                .Min();
        object?[] Row(string machine)
        {
            (long work, long setups, Bottleneck? price) = (
                lines[machine].Sum(row => row.End - row.Start),
                lines[machine].Sum(row => Setups.GetValueOrDefault(row)?.Setup.Time ?? 0),
                prices.GetValueOrDefault(machine)
            );
            return
            [
                machine,
                (decimal)lines[machine].Count(),
                Rounded(work),
                setups == 0 ? null : Rounded(setups),
                Math.Round(100m * (work + setups) / Math.Max(1, span)),
                price is null ? null : Units.Round(price.Saving * Units.TicksPerUnit),
                price is null ? null : $"{price.Operation.Job} step {StepOf(price.Operation)}",
            ];
        }

        return new Listing(
            "Machines",
            [
                "Machine",
                "Operations",
                $"Work{Hours}",
                $"Setups{Hours}",
                "Load (%)",
                $"Saving per {Units.UnitName} gained",
                "If gained on",
            ],
            [.. problem.Machines.Select(machine => Row(machine.Id))]
        )
        {
            Caption = PriceCaveat,
        }.Trimmed("Machine");
    }

    public Listing Moves()
    {
        object?[] Row(ScheduledOperation row, ScheduledOperation? before, ScheduledOperation? after) =>
            [
                row.Job,
                Jobs.ContainsKey(row.Job) ? StepOf(row) : null,
                before is null ? "new"
                : after is null ? (Jobs.ContainsKey(row.Job) ? "left out" : "no longer ordered")
                : before.Machine != after.Machine ? $"was on {before.Machine}"
                : "moved",
                row.Machine,
                before is null ? null : Units.Value(before.Start, isEnd: false),
                after is null ? null : Units.Value(after.Start, isEnd: false),
                before is null || after is null ? null : Rounded(after.Start - before.Start),
            ];
        return new(
            "Changes",
            ["Order", "Step", "Change", "Machine", "Start was", "Start is", $"Later by{Hours}"],
            [.. Changes.Select(change => Row(change.After ?? change.Before!, change.Before, change.After))]
        );
    }

    public string? StatusOf(Job job) =>
        !Outcomes.TryGetValue(job.Id, out JobOutcome? outcome)
            ? (job.RejectionCost is null ? "not planned" : "declined")
            : (Reasons.GetValueOrDefault(job.Id)?.Lateness ?? outcome.Lateness) switch
            {
                > 0 => "late",
                < 0 => "early",
                0 => "on time",
                null => null,
            };

    public string? ReasonOf(string job) =>
        Reasons.TryGetValue(job, out Reason? reason) ? ReasonText.Of(reason, Jobs[job], Units) : null;

    private decimal Rounded(long ticks) =>
        Units.Clock is null ? Units.Length(ticks) : Pricing.Trim(Math.Round(Units.Length(ticks), 2));

    private object?[] Times(ScheduledOperation row) =>
        [
            Units.Value(row.Start, isEnd: Units.FollowsWork(row)),
            Units.Value(row.End, isEnd: row.End > row.Start || Units.FollowsWork(row)),
            Setups.GetValueOrDefault(row) is { } setup ? Units.Value(setup.Start, isEnd: false) : null,
        ];

    private object?[] Work(ScheduledOperation row) =>
        Jobs.GetValueOrDefault(row.Job) is var job
            ? [job?.Product, job?.Quantity, job?.Operations.ElementAtOrDefault(row.Index)?.Family]
            : [];
}
