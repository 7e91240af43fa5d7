namespace Punctual.Formats;

// The tables of a plan, as its planner reads them.
internal sealed partial class Plan
{
    private string InHours => Units.Clock is null ? "" : " (h)";

    public Listing Operations() =>
        WithPast(PlannedOperations(), isPlain: false).Trimmed("Order", "Step", "Machine", "Start", "End", "Pinned");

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
            ["Order", "Product", "Quantity", "Due", "Start", "End", "Status", $"Late by{InHours}", "Cost", "Reason"],
            [.. problem.Jobs.Select(job => Row(job, Outcomes.GetValueOrDefault(job.Id)))]
        )
        {
            Caption =
                "A negative lateness is early."
                + Units.Clock?.CountsClock switch
                {
                    null => "",
                    true => " Lateness, rates and waits count clock time.",
                    false => " Lateness, rates and waits count working time only.",
                },
        }.Trimmed("Order", "Cost", "Reason");
    }

    public Listing Moves()
    {
        object?[] Row(Change change, ScheduledOperation row, ScheduledOperation? before, ScheduledOperation? after) =>
            [
                row.Job,
                change.IsGone ? change.GoneStep : StepOf(row),
                before is null ? "new"
                : change.IsGone ? (Jobs.ContainsKey(row.Job) ? "no longer in the route" : "no longer ordered")
                : after is null ? "left out"
                : before.Machine != after.Machine ? (before.HasMachine ? $"was on {before.Machine}" : "had no machine")
                : (before.Start, before.End) == (after.Start, after.End)
                    ? $"was with {PlanCrews.Join(before.Resources)}"
                : "moved",
                row.Machine,
                before is null ? null : Units.Value(before.Start, isEnd: false),
                after is null ? null : Units.Value(after.Start, isEnd: false),
                before is null || after is null ? null : Rounded(after.Start - before.Start),
            ];
        return new(
            "Changes",
            ["Order", "Step", "Change", "Machine", "Start was", "Start is", $"Later by{InHours}"],
            [.. Changes.Select(change => Row(change, change.After ?? change.Before!, change.Before, change.After))]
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

    private static string? MachineOf(ScheduledOperation row) => row.HasMachine ? row.Machine : null;

    private static object?[] Crews(ScheduledOperation row) =>
        [PlanCrews.Join(row.Resources), PlanCrews.Join(row.SetupResources)];

    private Listing PlannedOperations() =>
        new(
            "Operations",
            [
                "Order",
                "Step",
                "Machine",
                "Start",
                "End",
                "Setup start",
                "Product",
                "Quantity",
                "Family",
                "Pinned",
                "Setup end",
                $"Paused{InHours}",
                "Resources",
                "Setup resources",
            ],
            [
                .. schedule.Operations.Select(row =>
                    (object?[])
                        [
                            row.Job,
                            StepOf(row),
                            MachineOf(row),
                            .. Times(row),
                            .. Work(row),
                            row.IsPinned ? "yes" : null,
                            SetupEnd(row),
                            Paused(row),
                            .. Crews(row),
                        ]
                ),
            ]
        )
        {
            Caption =
                "Only this sheet is read back. To move an operation, change its start and empty its end. "
                + "To keep it in place, write yes under Pinned. Columns Actual start and Actual end say what happened.",
        };

    // What is done may have run in closed hours.
    private decimal? Paused(ScheduledOperation row) =>
        PastOf(row)?.Status != StepStatus.Done && Hours.Paused(row) is > 0 and var ticks ? Rounded(ticks) : null;

    // Where every setup ends when its operation starts, a column of ends would only repeat that.
    private long? SetupEndTick(ScheduledOperation row) => HasEarlySetups ? Setups.GetValueOrDefault(row)?.End : null;

    private object? SetupEnd(ScheduledOperation row) =>
        SetupEndTick(row) is { } end ? Units.Value(end, isEnd: end > Setups[row].Start) : null;

    private decimal Rounded(long ticks) =>
        Units.Clock is null ? Units.Length(ticks) : Pricing.Trim(Math.Round(Units.Length(ticks), 2));

    private object?[] Times(ScheduledOperation row) =>
        [
            ActualDates(row)?.Start ?? Units.Value(row.Start, isEnd: Units.FollowsWork(row)),
            ActualDates(row)?.End ?? Units.Value(row.End, isEnd: row.End > row.Start || Units.FollowsWork(row)),
            Setups.GetValueOrDefault(row) is { } setup ? Units.Value(setup.Start, isEnd: false) : null,
        ];

    private object?[] Work(ScheduledOperation row) =>
        Jobs.GetValueOrDefault(row.Job) is var job
            ? [job?.Product, job?.Quantity, job?.Operations.ElementAtOrDefault(row.Index)?.Family]
            : [];
}
