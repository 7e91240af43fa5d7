namespace Punctual.Server;

internal enum WorkStatus
{
    Open,
    Running,
    Paused,
    Done,
}

/// <summary>A machine's work, or with none only the machines.</summary>
/// <param name="Plant">Its name.</param>
/// <param name="Machine">The one that was asked for.</param>
/// <param name="Machines">All that have work.</param>
/// <param name="TimeZone">The plant's, if it has one.</param>
/// <param name="IsDated">Whether times are dates.</param>
/// <param name="IsLive">Whether the plan has begun by the clock, so that a report needs no time.</param>
/// <param name="Duties">What was done last, what is under way, and what comes next.</param>
/// <param name="Omitted">The number of later steps.</param>
internal sealed record WorkListInfo(
    string Plant,
    string? Machine,
    string[] Machines,
    string? TimeZone,
    bool IsDated,
    bool IsLive,
    WorkListInfo.Duty[] Duties,
    int Omitted
)
{
    internal sealed record Duty(
        string Job,
        string Step,
        string? Product,
        decimal? Quantity,
        string StartsAt,
        string EndsAt,
        string[] Remarks,
        WorkStatus Status,
        string? Since,
        bool CanUndo
    );
}

/// <summary>What the floor says of a step. Without a time it is now, or as planned if the plan has not begun.</summary>
internal sealed record NewReport(
    string Job,
    string Step,
    FloorEvent Status,
    string? Machine = null,
    string? Time = null,
    decimal? QuantityDone = null
);

/// <summary>The published plan, with what the floor has reported since.</summary>
internal sealed class WorkList(Snapshot published, StepLog[] news)
{
    private const int Listed = 30;

    private readonly Plan plan = published.NewPlan();
    private readonly Dictionary<(string, string), StepLog> logs = news.ToDictionary(log => (log.Job, log.Step));
    private readonly ILookup<string, ScheduledOperation> routes = published.Schedule!.Operations.ToLookup(row =>
        row.Job
    );
    private readonly Dictionary<string, string> places = OutsideWork.PlacesIn(published.Problem);
    private readonly string? wallClock = Moments.WallClock(published.Problem);

    private bool IsLive => wallClock is not null && Tick(wallClock) >= (published.Now ?? 0);

    /// <summary>The place of a step in its route, or -1.</summary>
    public static int IndexOf(Job job, string step) =>
        Enumerable.Range(0, job.Operations.Count).FirstOrDefault(index => job.LabelOf(index) == step, -1);

    public WorkListInfo Of(string plant, string? machine)
    {
        ILookup<string, ScheduledOperation> lines = plan.Schedule.Operations.ToLookup(PlaceOf);
        string[] all = [.. plan.Problem.Machines.Select(one => places.GetValueOrDefault(one.Id, one.Id)).Distinct()];
        all = lines.Contains(plan.Outside) ? [.. all.Union([plan.Outside])] : all;
        if (machine is not null && !all.Contains(machine))
            throw RefusalException.Missing($"there is no machine '{machine}'{Spelling.Hint(machine, all)}");

        ScheduledOperation[] line = machine is null ? [] : [.. lines[machine].OrderBy(row => row.Start)];
        ScheduledOperation[] ahead =
        [
            .. line.Where(row => StatusOf(row) != WorkStatus.Done).OrderBy(row => StatusOf(row) == WorkStatus.Open),
        ];

        // The step that was done last stays in view, in case the button was pressed by mistake.
        IEnumerable<ScheduledOperation> done = line.Where(row => LastOf(row)?.Status == FloorEvent.Done)
            .OrderBy(row => LastOf(row)!.Number)
            .TakeLast(1);
        return new(
            plant,
            machine,
            Array.FindAll(all, lines.Contains),
            plan.Problem.Calendar?.TimeZone,
            plan.Units.Clock is not null,
            IsLive,
            [.. done.Concat(ahead.Take(Listed)).Select(Describe)],
            Math.Max(0, ahead.Length - Listed)
        );
    }

    /// <summary>Refuses what cannot follow the step's last report, so that no report can block a replan.</summary>
    public ReportRecord Accept(NewReport report, string plant, int number)
    {
        ScheduledOperation row = routes[report.Job].FirstOrDefault(one => plan.StepOf(one) == report.Step)
            ?? throw RefusalException.Bad($"the published plan has no step '{report.Step}' of an order '{report.Job}'");
        string name = plan.Jobs[row.Job].NameOf(row.Index);
        string machine = report.Machine is null || report.Machine == PlaceOf(row) ? row.Machine : report.Machine;
        if (machine != row.Machine && !plan.Problem.Machines.Any(one => one.Id == machine))
            throw RefusalException.Bad($"there is no machine '{machine}'");
        if (report.QuantityDone is < 0 or > 1e12m)
            throw RefusalException.Bad("the quantity done must not be negative or huge");
        ReportRecord? last = LastOf(row);
        WorkStatus status = StatusOf(row);
        string? clash = (report.Status, status) switch
        {
            (FloorEvent.Undo, _) => last is null ? "has no report since the plan was published" : null,
            (_, WorkStatus.Done) => "is done already",
            (FloorEvent.Running, WorkStatus.Running) => "is running already",
            (FloorEvent.Paused, not WorkStatus.Running) => "is not running",
            _ => null,
        };
        if (clash is not null)
            throw RefusalException.Conflict($"{name} {clash}");

        long since = last is not null ? Tick(last.Time) : plan.PastOf(row)?.Row.Start ?? long.MinValue;
        string time = report.Time ?? (IsLive ? wallClock! : AsPlanned(row, report.Status, since));
        if (Math.Abs(Tick(time)) > ProblemValidator.MaxTime || !plan.Units.CanShow(Tick(time)))
            throw RefusalException.Bad($"{time} is too far from the plan's start");
        if (Tick(time) < since && report.Status != FloorEvent.Undo)
            throw RefusalException.Bad($"{name} was last reported at {plan.Units.Start(since)}, which is after {time}");
        return new()
        {
            PlantId = plant,
            Number = number,
            Created = DateTime.UtcNow,
            Job = row.Job,
            Step = report.Step,
            Status = report.Status,
            Machine = machine,
            Time = plan.Units.Clock is null ? time : Moments.Text(Moments.Date(time, "the time").Local),
            QuantityDone = report.QuantityDone,
        };
    }

    private long Tick(string time) => Moments.Tick(plan.Problem, time, "the time");

    private string AsPlanned(ScheduledOperation row, FloorEvent status, long since) =>
        status == FloorEvent.Done && row.End > since
            ? Moments.EndText(plan.Problem, row.End)
            : Moments.StartText(plan.Problem, Math.Max(since, row.Start));

    private string PlaceOf(ScheduledOperation row) =>
        row.HasMachine ? places.GetValueOrDefault(row.Machine, row.Machine) : plan.Outside;

    private ReportRecord? LastOf(ScheduledOperation row) =>
        logs.GetValueOrDefault((row.Job, plan.StepOf(row)))?.Reports.LastOrDefault();

    // As in a table of progress, a reported step implies that those before it are done.
    private WorkStatus StatusOf(ScheduledOperation row) =>
        (LastOf(row)?.Status, plan.PastOf(row)?.Status) switch
        {
            (FloorEvent.Running, _) => WorkStatus.Running,
            (FloorEvent.Paused, _) => WorkStatus.Paused,
            (FloorEvent.Done, _) or (_, StepStatus.Done) => WorkStatus.Done,
            _ when routes[row.Job].Any(later => later.Index > row.Index && LastOf(later) is not null) =>
                WorkStatus.Done,
            (_, StepStatus.Running) => WorkStatus.Running,
            (_, StepStatus.Paused) => WorkStatus.Paused,
            _ => WorkStatus.Open,
        };

    private WorkListInfo.Duty Describe(ScheduledOperation row)
    {
        Job job = plan.Jobs[row.Job];
        PlanUnits units = plan.Units;
        ScheduledOperation? Step(int index) => routes[row.Job].FirstOrDefault(one => one.Index == index);
        WorkStatus status = StatusOf(row);
        string?[] remarks =
        [
            Step(row.Index - 1) is { } before && StatusOf(before) != WorkStatus.Done
                ? $"Waits for {PlaceOf(before)}"
                : null,
            status == WorkStatus.Open && plan.Setups.GetValueOrDefault(row) is { Setup.Time: > 0 } setup
                ? $"Change over to {setup.Setup.To} first, {units.Span(setup.Setup.Time)}"
                : null,
            row.Resources.Count > 0 ? $"With {string.Join(", ", row.Resources)}" : null,
            Step(row.Index + 1) is { } next ? $"Then to {PlaceOf(next)}" : "Last step",
        ];
        return new(
            row.Job,
            plan.StepOf(row),
            job.Product,
            job.Quantity,
            units.Start(row),
            units.End(row),
            [.. remarks.OfType<string>()],
            status,
            LastOf(row)?.Time,
            LastOf(row) is not null
        );
    }
}
