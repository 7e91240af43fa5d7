namespace Punctual.Formats;

/// <summary>A schedule with all that the outputs say of it. Each part is worked out when first asked for.</summary>
internal sealed partial class Plan(Problem problem, Schedule schedule, PlanDetails details, CheckReport? report = null)
{
    // A bound further below the cost than this, in percent, says that the proof is weak, and nothing about the plan.
    private const decimal TellingGap = 25;

    private static readonly string[] RowHeadings = ["job", "index", "machine", "start", "end"];

    private Explanation? explanation;
    private long? start;
    private long? end;
    private bool? hasEarlySetups;

    public Problem Problem => problem;

    public Schedule Schedule => schedule;

    public PlanDetails Details => details;

    public PlanUnits Units { get; } = new(problem);

    public CheckReport Report =>
        field ??= TableOrigin.Reprice(problem, report ?? Checker.Check(problem, schedule, Units.Words));

    public Dictionary<string, Job> Jobs => field ??= problem.Jobs.ToDictionary(job => job.Id);

    public Dictionary<string, JobOutcome> Outcomes => field ??= Report.Jobs.ToDictionary(job => job.Job);

    public PlanHours Hours => field ??= new(problem, schedule);

    /// <summary>By the operation that each prepares.</summary>
    public Dictionary<ScheduledOperation, ScheduledSetup> Setups =>
        field ??=
            IsFound && problem.Machines.Any(machine => machine.HasSetups)
                ? Report.Setups.ToDictionary(setup => setup.Operation)
                : [];

    public IReadOnlyList<string> Rejected =>
        IsFound && problem.Jobs.Any(job => job.RejectionCost is not null) ? Report.Rejected : [];

    public IReadOnlyList<Change> Changes => field ??= HasEarlierPlan ? details.Replan!.Changes(schedule) : [];

    /// <summary>Null if the schedule breaks a rule.</summary>
    public Explanation? Explanation
    {
        get
        {
            if (explanation is not null || Report.Violations.Any(violation => violation.Kind != ViolationKind.Claim))
                return explanation;
            using var limit = new CancellationTokenSource(
                details.PricingLimit.TotalDays > 1 ? Timeout.InfiniteTimeSpan : details.PricingLimit
            );
            return explanation = Explanation.Of(problem, schedule, Report, limit.Token);
        }
    }

    public Dictionary<string, Reason> Reasons =>
        field ??= (Explanation?.Reasons ?? []).ToDictionary(reason => reason.Job);

    /// <summary>When the first setup or operation starts.</summary>
    public long Start =>
        start ??= schedule
            .Operations.Select(row => Math.Min(row.Start, Setups.GetValueOrDefault(row)?.Start ?? row.Start))
            .DefaultIfEmpty()
            .Min();

    public long End => end ??= schedule.Operations.Select(row => row.End).DefaultIfEmpty().Max();

    private HashSet<string> WithSetups =>
        field ??= [.. problem.Machines.Where(machine => machine.HasSetups).Select(machine => machine.Id)];

    private bool HasEarlySetups => hasEarlySetups ??= Setups.Values.Any(setup => setup.End < setup.Operation.Start);

    private bool IsFound => schedule.Status is ScheduleStatus.Feasible or ScheduleStatus.Optimal;

    /// <summary>The share of the cost that might still be saved, in percent and rounded up.</summary>
    public static decimal Gap(decimal cost, decimal bound) =>
        cost == bound ? 0 : Math.Ceiling(1000 * (cost - bound) / Math.Max(Math.Abs(cost), Math.Abs(bound))) / 10;

    public static (string Kind, decimal Cost)[] Kinds(CostBreakdown cost) =>
        Array.FindAll<(string, decimal Cost)>(
            [
                ("earliness", cost.Earliness),
                ("tardiness", cost.Tardiness),
                ("processing", cost.Processing),
                ("setups", cost.Setup),
                ("rejection", cost.Rejection),
                ("makespan", cost.Makespan),
                ("maximum lateness", cost.MaxLateness),
                ("total lateness", cost.TotalLateness),
            ],
            kind => kind.Cost != 0
        );

    public string StepOf(ScheduledOperation row) =>
        Jobs.GetValueOrDefault(row.Job)?.LabelOf(row.Index) ?? PlanUnits.Text(row.Index + 1m);

    /// <summary>One row per operation: in the schedule's terms where ticks are plain, or else the planner's.</summary>
    public Listing Rows()
    {
        if (!Units.IsPlain)
            return Operations();
        var listing = new Listing(
            "Operations",
            [.. RowHeadings, "setupStart", "pinned", "setupEnd", "resources", "setupResources", "step", "family"],
            [
                .. schedule.Operations.Select(row =>
                    (object?[])
                        [
                            row.Job,
                            (decimal)row.Index,
                            MachineOf(row),
                            (decimal)row.Start,
                            (decimal)row.End,
                            (decimal?)Setups.GetValueOrDefault(row)?.Start,
                            row.IsPinned ? "yes" : null,
                            (decimal?)SetupEndTick(row),
                            .. Crews(row),
                            OperationOf(row)?.Step,
                            FamilyToKeep(row),
                        ]
                ),
            ]
        );
        return WithPast(listing, isPlain: true).Trimmed(RowHeadings);
    }

    /// <summary>A row's family if its machine has setups, so that a replan knows it after the order has left.</summary>
    public string? FamilyToKeep(ScheduledOperation row) =>
        WithSetups.Contains(row.Machine) ? OperationOf(row)?.Family : null;

    /// <summary>The headline figures: a name, a value and a remark.</summary>
    public IEnumerable<(string Name, string Value, string Remark)> Totals()
    {
        decimal cost = Report.Cost.Total;
        yield return (
            "Cost",
            Units.Money(cost),
            string.Join(", ", Kinds(Report.Cost).Select(kind => $"{kind.Kind} {Units.Money(kind.Cost)}"))
        );
        if (!Report.IsValid)
        {
            yield return ("Rules broken", $"{Report.Violations.Count}", "the notes list them");
        }
        else if (schedule.Status == ScheduleStatus.Optimal)
        {
            yield return ("Best possible", "yes", "proved: no plan is cheaper");
        }
        else if (schedule.LowerBound is { } bound and not 0 && Gap(cost, bound) <= TellingGap)
        {
            yield return (
                "No plan costs less than",
                Units.Money(bound),
                $"proved; at most {PlanUnits.Text(Gap(cost, bound))}% could be saved"
            );
        }

        long[] off = [.. Report.Jobs.Select(job => job.Lateness).OfType<long>()];
        if (off.Length > 0)
        {
            yield return (
                "Orders late",
                $"{off.Count(time => time > 0)} of {problem.Jobs.Count}",
                off.Max() > 0 ? $"by up to {Units.Span(off.Max())}" : ""
            );
            yield return ("Orders early", $"{off.Count(time => time < 0)}", $"{off.Count(time => time == 0)} on time");
        }

        if (Rejected.Count > 0)
            yield return ("Orders declined", $"{Rejected.Count}", "");
        yield return (
            "Last operation ends",
            Units.End(End),
            $"{Reading.Counted(schedule.Operations.Count, "operation")}"
                + (problem.Machines.Count == 0 ? "" : $" on {Reading.Counted(problem.Machines.Count, "machine")}")
        );
        if (PastTotal() is { } done)
            yield return done;
        if (HasEarlierPlan && details.Replan is { } replan)
        {
            yield return (
                "Operations moved",
                $"{Changes.Count(change => change is { Before: not null, After: not null })}",
                ChangeRemark(replan)
            );
        }
    }

    public IEnumerable<string> Notes() =>
        [
            .. Report.Violations.Take(100).Select(violation => violation.Message),
            .. details.Replan?.Remarks.Select(Units.Words.Say) ?? [],
            .. details.Notes,
        ];

    private string ChangeRemark(Replan replan) =>
        $"{Changes.Count(change => change.Before is null)} new, "
        + $"{Changes.Count(change => change.After is null)} gone, {replan.KeptCount} fixed in place"
        + (replan.PriceOfMoves(schedule) is > 0 and var price ? $"; the moves cost {Units.Money(price)} more" : "");
}
