namespace Punctual.Server;

/// <summary>A revision in memory. It is immutable, and safe to share between requests.</summary>
internal sealed class Snapshot
{
    private readonly Lazy<byte[]> view;
    private readonly Lazy<CheckReport> report;
    private readonly Lazy<Mover> mover;

    public Snapshot(ScenarioInput input, PlantProblem shop, Schedule? schedule)
    {
        Input = input;
        Shop = shop;
        Schedule = schedule;
        Units = new(shop.Problem);
        view = new(() => PlanJson.Bytes(stream => PlanView.WriteForBoard(stream, NewPlan(), Now)));
        mover = new(() => new(this));
        report = new(() => Checker.Check(Problem, schedule ?? new([]), Units.Words));
    }

    public ScenarioInput Input { get; }

    public PlantProblem Shop { get; }

    public Problem Problem => Shop.Problem;

    /// <summary>Null until it is first solved.</summary>
    public Schedule? Schedule { get; }

    public PlanUnits Units { get; }

    public long? Now =>
        Input.Changes.Now is { } now ? Math.Max(0, Moments.Tick(Problem, now, "now")) : Schedule?.Past?.Now;

    public string? NowText => Input.Changes.Now ?? (Now is { } now ? Moments.StartText(Problem, now) : null);

    /// <summary>What has happened, beyond the past that the plan carries.</summary>
    public ReplanOptions Standing =>
        new()
        {
            Now = Now ?? 0,
            Moment = Moment,
            Progress = GoesByReports ? [] : null,
        };

    /// <summary>What the board draws, as JSON.</summary>
    public byte[] View => view.Value;

    private bool GoesByReports => Input.IsReported && !Input.Changes.IsPlanTrusted;

    private DateTime? Moment =>
        Units.Clock is not null && Input.Changes.Now is { } now ? Moments.Date(now, "now").Local : null;

    public Schedule RequireSchedule() =>
        Schedule ?? throw RefusalException.Conflict("this scenario has no plan yet; solve it first");

    public Snapshot After(Move move) => With(mover.Value.Apply(move));

    public Snapshot With(Schedule? schedule) => new(Input, Shop, schedule);

    /// <summary>A plan works its parts out as they are asked for, so it is for one thread.</summary>
    public Plan NewPlan(string title = "Plan", double pricingSeconds = 0) =>
        new(
            Problem,
            Schedule ?? new([]),
            new()
            {
                Title = title,
                Notes = Shop.Notes,
                PricingLimit = TimeSpan.FromSeconds(pricingSeconds),
            },
            report.Value
        );

    public void RequireValid(string remedy)
    {
        RequireSchedule();
        if (report.Value.Violations is [var fault, ..])
            throw RefusalException.Conflict($"the plan breaks a rule, as {fault.Message}; {remedy}");
    }

    /// <summary>What its past holds has started. From then until now, the plan stands for the past.</summary>
    public bool HasStarted(ScheduledOperation row, long now) =>
        Schedule?.Past is { } past ? past.Fixes(row) || (row.Start >= past.Now && row.Start < now) : row.Start < now;

    /// <summary>Without the rows of steps that the problem lacks.</summary>
    public Snapshot WithoutStrays()
    {
        if (Schedule is not { } plan)
            return this;
        var steps = Problem.Jobs.ToDictionary(job => job.Id, job => job.Operations.Count);
        return With(
            PlanJson.WithRows(plan, plan.Operations.Where(row => row.Index < steps.GetValueOrDefault(row.Job)))
        );
    }

    /// <summary>With what has happened as its past. The rest stays where it was planned, and may break rules.</summary>
    /// <param name="now">The time of that past.</param>
    /// <param name="reports">Those that its earlier past lacks.</param>
    /// <param name="notes">Of their reading. With them, what the replan assumed becomes the scenario's remarks.</param>
    public Snapshot UpToDate(long now, IReadOnlyList<StepProgress> reports, IEnumerable<string>? notes = null)
    {
        Schedule plan = Schedule ?? new([]);
        HashSet<(string, int)> pins =
        [
            .. plan.Operations.Where(row => row.IsPinned).Select(row => (row.Job, row.Index)),
        ];

        // A pin that the news contradicts is for the next solve to name.
        var loose = new Schedule(plan.Operations.Select(row => row with { IsPinned = false }))
        {
            Past = plan.Past,
            SourceOf = plan.SourceOf,
            OffHours = plan.OffHours,
            Reports = [.. GoesByReports ? [] : reports, .. plan.Reports],
        };
        var replan = Worded(() =>
            new Replan(
                Problem,
                loose,
                new()
                {
                    Now = now,
                    Moment = now == Now ? Moment : null,
                    Progress = GoesByReports ? reports : null,
                }
            )
        );
        IEnumerable<PastStep> paused = replan.Past?.Steps.Where(step => step.Status == StepStatus.Paused) ?? [];
        ScheduledOperation Rest(PastStep step) => step.Row with { Start = now, End = now + step.Remaining!.Value };
        ScheduledOperation[] rows =
        [
            .. replan
                .AsItStands.Operations.Select(row =>
                    row with
                    {
                        IsPinned = pins.Contains((row.Job, row.Index)) && replan.Past?.Fixes(row) != true,
                    }
                )
                .Concat(paused.Select(Rest))
                .DistinctBy(row => (row.Job, row.Index)),
        ];
        return new(
            notes is null ? Input : Input with { Remarks = [.. notes, .. replan.Remarks.Select(Units.Words.Say)] },
            Shop,
            rows.Length == 0 ? null : new(rows) { Past = replan.Past, SourceOf = RowSource.In(Problem) }
        );
    }

    /// <summary>From the plan, around its pins, and from now on.</summary>
    public SolveResult Solve(
        Solver solver,
        SolverOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken stop
    ) =>
        Schedule is null && Now is null
            ? solver.Solve(Problem, options, progress, stop)
            : Worded(() => new Replan(Problem, Schedule ?? new([]), Standing)).Solve(solver, options, progress, stop);

    private T Worded<T>(Func<T> replan)
    {
        try
        {
            return replan();
        }
        catch (InvalidOptionsException fault) when (fault.Text is { } text)
        {
            throw RefusalException.Bad(Units.Words.Say(text));
        }
    }
}
