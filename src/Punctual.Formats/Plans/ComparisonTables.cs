namespace Punctual.Formats;

/// <summary>A comparison as its planner reads it.</summary>
internal sealed class ComparisonTables(PlanComparison comparison, string firstName, string secondName)
{
    private readonly Plan first = comparison.First.Plan;
    private readonly Plan second = comparison.Second.Plan;

    private string InHours => first.Units.Clock is null ? "" : " (h)";

    public Listing[] All() => [Totals(), Orders(), Loads(), Moves()];

    public Listing Totals()
    {
        List<object?[]> rows = [];
        void Add(string name, Func<Plan, decimal> figure, bool isAlwaysShown = false)
        {
            decimal one = figure(first);
            decimal other = figure(second);
            if (isAlwaysShown || one != 0 || other != 0)
                rows.Add([name, one, other, Pricing.Trim(other - one)]);
        }

        decimal Money(Plan plan, string kind) =>
            plan.Units.Round(Plan.Kinds(plan.Report.Cost).Where(own => own.Kind == kind).Sum(own => own.Cost));
        IEnumerable<long> Late(Plan plan) => plan.Report.Jobs.Select(job => job.Lateness ?? 0).Where(time => time > 0);

        Add("Cost", plan => plan.Units.Round(plan.Report.Cost.Total), isAlwaysShown: true);
        var kinds = Plan.Kinds(first.Report.Cost).Concat(Plan.Kinds(second.Report.Cost)).Select(own => own.Kind);
        foreach (string kind in kinds.Distinct())
            Add($"Cost of {kind}", plan => Money(plan, kind));
        Add("Orders planned", plan => plan.Report.Jobs.Count, isAlwaysShown: true);
        Add("Orders late", plan => Late(plan).Count(), isAlwaysShown: true);
        Add("Orders declined", plan => plan.Report.Rejected.Count);
        Add($"Lateness in all{InHours}", plan => Short(plan.Units.Length(Late(plan).Sum())));
        Add($"Longest lateness{InHours}", plan => Short(plan.Units.Length(Late(plan).DefaultIfEmpty().Max())));
        Add("Changeovers", plan => plan.Report.Setups.Count);
        Add("Rules broken", plan => plan.Report.Violations.Count(fault => fault.Kind != ViolationKind.Claim));
        rows.Add([
            "Last operation ends",
            first.Units.Value(first.End, isEnd: true),
            second.Units.Value(second.End, isEnd: true),
            first.Units.Clock is null ? comparison.Between(first.End, second.End, isEnd: true) : null,
        ]);
        return new("Totals", ["", firstName, secondName, "Change"], [.. rows]) { Caption = MoveCounts() };
    }

    public Listing Orders()
    {
        static object? End(Plan plan, JobOutcome? job) => job is null ? null : plan.Units.Value(job.End, isEnd: true);
        static decimal? Cost(Plan plan, string id) =>
            (plan.Outcomes.GetValueOrDefault(id)?.Cost.Total ?? plan.Jobs.GetValueOrDefault(id)?.RejectionCost)
                is { } cost
                ? plan.Units.Round(cost)
                : null;
        object?[] Row(JobDifference job) =>
            [
                job.Job,
                Verdict(job),
                End(first, job.First),
                End(second, job.Second),
                job.LaterBy is { } later ? Short(later) : null,
                Cost(first, job.Job),
                Cost(second, job.Job),
            ];
        return new(
            "Orders",
            ["Order", "Change", .. Both("End"), $"Later by{InHours}", .. Both("Cost")],
            [.. comparison.Jobs.Select(Row)]
        )
        {
            Caption = "Those whose end or cost differs, with the largest change of cost first.",
        };
    }

    public Listing Loads()
    {
        // Outside work may have a machine for each order, and those say nothing of the shop's load.
        HashSet<string> outside =
        [
            .. new[] { first, second }.SelectMany(plan => OutsideWork.PlacesIn(plan.Problem).Keys),
        ];
        IEnumerable<object?[]> Rows(Func<PlanSide, IReadOnlyList<WorkLoad>> loads)
        {
            var ones = loads(comparison.First).ToDictionary(load => load.Id);
            var others = loads(comparison.Second).ToDictionary(load => load.Id);
            foreach (string id in ones.Keys.Union(others.Keys).Except(outside))
            {
                WorkLoad?[] pair = [ones.GetValueOrDefault(id), others.GetValueOrDefault(id)];
                yield return
                [
                    id,
                    .. pair.Select(load => (object?)(load is null ? null : Short(load.Work))),
                    .. pair.Select(load => (object?)(load?.Share is { } share ? Math.Round(100 * share) : null)),
                ];
            }
        }

        return new(
            "Load",
            ["Machine or resource", .. Both($"Work{InHours}"), .. Both("Load (%)")],
            [.. Rows(side => side.Machines), .. Rows(side => side.Resources)]
        )
        {
            Caption =
                "Work includes setups. "
                + "Load is its share of the open time from each plan's first start to its last end.",
        };
    }

    public Listing Moves()
    {
        static object? Start(Plan plan, ScheduledOperation? row) =>
            row is null ? null : plan.Units.Value(row.Start, plan.Units.FollowsWork(row));
        object?[] Row(StepDifference step) =>
            [
                step.Job,
                step.Step,
                Verdict(step),
                (step.Second ?? step.First)!.Machine,
                Start(first, step.First),
                Start(second, step.Second),
                step.LaterBy is { } later ? Short(later) : null,
            ];
        return new(
            "Moves",
            ["Order", "Step", "Change", "Machine", .. Both("Start"), $"Later by{InHours}"],
            [.. comparison.Steps.OrderByDescending(step => Math.Abs(step.LaterBy ?? decimal.MaxValue)).Select(Row)]
        )
        {
            Caption = "The operations that differ, with the furthest move first.",
        };
    }

    private string[] Both(string heading) => [$"{heading}, {firstName}", $"{heading}, {secondName}"];

    private decimal Short(decimal time) => Pricing.Trim(first.Units.Clock is null ? time : Math.Round(time, 2));

    private string MoveCounts()
    {
        IReadOnlyList<StepDifference> steps = comparison.Steps;
        StepDifference[] moved = [.. steps.Where(step => step is { First: not null, Second: not null })];
        return $"Operations moved: {moved.Length}, "
            + $"{moved.Count(step => step.First!.Machine != step.Second!.Machine)} of them to another machine; "
            + $"{steps.Count(step => step.First is null)} new, {steps.Count(step => step.Second is null)} gone.";
    }

    private string Verdict(JobDifference job) =>
        job switch
        {
            { First: null } => first.Jobs.ContainsKey(job.Job) ? "now planned" : "new",
            { Second: null } => second.Jobs.ContainsKey(job.Job) ? "left out" : "gone",
            { First.Lateness: not > 0, Second.Lateness: > 0 } => "now late",
            { First.Lateness: > 0, Second.Lateness: not > 0 } => "no longer late",
            { LaterBy: > 0 } => "later",
            { LaterBy: < 0 } => "earlier",
            _ => "other cost",
        };

    private static string Verdict(StepDifference step) =>
        step switch
        {
            { First: null } => "new",
            { Second: null } => "gone",
            { First: var was } when was.Machine != step.Second.Machine => was.HasMachine
                ? $"was on {was.Machine}"
                : "had no machine",
            { First: var was } when !was.Resources.SequenceEqual(step.Second.Resources) =>
                $"was with {PlanCrews.Join(was.Resources) ?? "nobody"}",
            { LaterBy: 0 } => "other end",
            _ => "moved",
        };
}
