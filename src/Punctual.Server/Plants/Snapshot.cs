namespace Punctual.Server;

/// <summary>A revision in memory. It is immutable, and safe to share between requests.</summary>
internal sealed class Snapshot
{
    private readonly Lazy<byte[]> view;
    private readonly Lazy<CheckReport> report;

    public Snapshot(ScenarioInput input, PlantProblem shop, Schedule? schedule)
    {
        Input = input;
        Shop = shop;
        Schedule = schedule;
        Units = new(shop.Problem);
        view = new(() => PlanJson.Bytes(stream => PlanView.WriteForBoard(stream, NewPlan(), Now)));
        report = new(() => Checker.Check(Problem, schedule ?? new([]), Units.Words));
    }

    public ScenarioInput Input { get; }

    public PlantProblem Shop { get; }

    public Problem Problem => Shop.Problem;

    /// <summary>Null until it is first solved.</summary>
    public Schedule? Schedule { get; }

    public PlanUnits Units { get; }

    public long? Now => Input.Changes.Now is { } now ? Math.Max(0, Moments.Tick(Problem, now, "now")) : null;

    /// <summary>What the board draws, as JSON.</summary>
    public byte[] View => view.Value;

    public Schedule RequireSchedule() =>
        Schedule ?? throw RefusalException.Conflict("this scenario has no plan yet; solve it first");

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

    /// <summary>From the plan, around its pins, and from now on.</summary>
    public SolveResult Solve(
        Solver solver,
        SolverOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken stop
    ) =>
        Schedule is null && Now is null
            ? solver.Solve(Problem, options, progress, stop)
            : new Replan(Problem, Schedule ?? new([]), new() { Now = Now ?? 0 }).Solve(solver, options, progress, stop);
}
