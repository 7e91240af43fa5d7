using Punctual.Planning;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Solving.Conflicts;

namespace Punctual;

/// <summary>
/// A problem as it stands today, with what has happened and an earlier plan to keep to. It is immutable.
/// </summary>
public sealed class Replan
{
    private readonly EarlierPlan plan;
    private readonly KeptWork kept;
    private readonly MovePrices prices;
    private readonly ReplanOrigins origins;

    /// <summary>Works out what has happened, and what stays put.</summary>
    /// <param name="problem">With today's orders and downtime.</param>
    /// <param name="earlier">
    /// Jobs that it lacks are new, and those that only it has are cancelled. It has no rows if there is no plan.
    /// </param>
    /// <param name="options">By default, only pinned rows stay put.</param>
    /// <exception cref="InvalidOptionsException">
    /// An option is out of range, a report cannot be true, or a pin contradicts the problem.
    /// </exception>
    public Replan(Problem problem, Schedule earlier, ReplanOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(earlier);
        options ??= new();
        if (options is { MoveCost: < 0 } or { MachineChangeCost: < 0 })
            throw new InvalidOptionsException("the price of moving work must not be negative");
        Earlier = earlier;
        prices = new(options.MoveCost, options.MachineChangeCost);
        problem = problem.WithPast(null);
        var notes = new ReplanNotes();
        plan = new(problem, earlier, notes);
        var history = Valid(() => new History(problem, plan, options, notes));
        Past = history.Past;
        kept = Valid(() => new KeptWork(problem, Past, Wanted(problem, options), notes));
        Problem = Valid(() =>
            (kept.Count == 0 ? problem : problem.With(problem.Machines, kept.Fixed())).WithPast(Past)
        );
        origins = new(problem, kept.Find);
        Remarks = [.. notes.All];
    }

    /// <summary>
    /// The problem with the pinned and frozen work fixed in place. The checker and the solver hold it to the
    /// <see cref="Past"/>.
    /// </summary>
    public Problem Problem { get; }

    /// <summary>The plan that this starts from.</summary>
    public Schedule Earlier { get; }

    /// <summary>What has happened, or null at time 0 with nothing reported.</summary>
    public Past? Past { get; }

    /// <summary>
    /// Where the past broke a rule, what was assumed of it, and what should have stayed put but cannot.
    /// </summary>
    public IReadOnlyList<string> Notes => [.. Remarks.Select(TimeWords.Ticks.Say)];

    /// <summary>The number of operations that stay put: those that are done, running, pinned or frozen.</summary>
    public int KeptCount => kept.Count + (Past?.Steps.Count(step => step.Status != StepStatus.Paused) ?? 0);

    /// <summary>Whether work that has not started is pinned or frozen.</summary>
    internal bool IsRestricted => kept.Count > 0;

    internal long Now => Past?.Now ?? 0;

    /// <summary>The notes, whose times stay ticks until they are said.</summary>
    internal IReadOnlyList<FormattableString> Remarks { get; }

    /// <summary>
    /// The earlier rows of the work that is neither done nor running, by their places in today's routes.
    /// </summary>
    internal IEnumerable<ScheduledOperation> Planned => plan.Rows.Where(row => Past?.Fixes(row) != true);

    /// <summary>The earlier plan with what has happened since, and the rest as it was. It may break rules.</summary>
    internal Schedule AsItStands
    {
        get
        {
            ILookup<string, ScheduledOperation> rows = (Past?.Steps.Select(step => step.Row).Where(Past.Fixes) ?? [])
                .Concat(Planned)
                .ToLookup(row => row.Job);
            return new(Problem.Jobs.SelectMany(job => rows[job.Id].OrderBy(row => row.Index)))
            {
                Past = Past,
                SourceOf = RowSource.In(Problem),
            };
        }
    }

    /// <summary>
    /// As <see cref="Solver.Solve"/>, from the earlier plan. Of the plans of the least cost that it finds, it returns
    /// the one that moves least. The schedule carries its <see cref="Schedule.Past"/>, and the cost includes that but
    /// leaves out the price of moves. With such a price there is no bound. Without one, the bound and the status hold
    /// for every plan that goes on from this past and keeps the pinned and frozen work.
    /// </summary>
    public SolveResult Solve(
        Solver solver,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        options ??= new();
        options.Validate();
        Budget budget = options.NewBudget();
        ScheduledOperation[] planned = [.. Planned];
        double steady = planned.Length > kept.Count ? Tuning.Planning.SteadyShare : 0;
        Problem priced = Valid(() => prices.AddTo(Problem, Movable));
        SolveResult found = solver.Solve(
            priced,
            options.Part(1 - steady) with
            {
                Start = options.Start ?? (planned.Length == 0 ? null : new(planned)),
                Origins = origins,
                Interim = options.Interim is { } interim
                    ? (report, result) => interim(report, () => Finish(result(), null))
                    : null,
            },
            progress is null ? null : new Relay(report => progress.Report(report.At(report.Fraction * (1 - steady)))),
            cancellationToken
        );
        if (found.Cost is null || steady == 0)
            return found.Cost is null ? found : Finish(found, null);

        var search = new SteadySearch(priced.WithPast(found.Schedule.Past), planned, budget, cancellationToken);
        SolveResult result = Finish(found, search.Run(found.Schedule, solver, options.Part(steady / 2)));
        var last = new SolveProgress(budget.Elapsed, found.History[^1].Fraction, result.Cost, result.LowerBound);
        progress?.Report(last);
        return result.With(
            result.Schedule,
            result.Report,
            prices.AreFree ? [.. found.History, last] : found.History,
            found.Warnings,
            search.Work,
            budget.Elapsed
        );
    }

    /// <summary>How a plan differs from the earlier one. Work that is done or running has not moved.</summary>
    public IReadOnlyList<Change> Changes(Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        HashSet<(string, int)> present = [.. schedule.Operations.Select(row => (row.Job, row.Index))];
        return
        [
            .. schedule
                .Operations.Where(row => Past?.Fixes(row) != true)
                .Select(row => new Change(plan.Row(row.Job, row.Index), row))
                .Where(change => change.Before is null || !IsSame(change.Before, change.After!)),
            .. plan.Rows.Where(row => !present.Contains((row.Job, row.Index))).Select(row => new Change(row, null)),
            .. plan.Gone.Select(step => new Change(step.Row, null) { IsGone = true, GoneStep = step.Source?.Step }),
        ];
    }

    /// <summary>What a plan's changes cost at the options' prices.</summary>
    public decimal PriceOfMoves(Schedule schedule) =>
        Pricing.Trim(
            Changes(schedule)
                .Sum(change =>
                    change.After is { } after && Movable(after.Job, after.Index) is { } before
                        ? prices.Of(before, after)
                        : 0
                )
        );

    internal static bool IsSame(ScheduledOperation before, ScheduledOperation after) =>
        (before.Machine, before.Start, before.End) == (after.Machine, after.Start, after.End)
        && before.Resources.SequenceEqual(after.Resources);

    private static T Valid<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InvalidProblemException fault)
        {
            throw new InvalidOptionsException(
                $"the earlier plan and its prices do not fit this problem: {fault.Reason}"
            );
        }
    }

    private ScheduledOperation? Movable(string job, int index) =>
        plan.Row(job, index) is { } row && Past?.Fixes(row) != true && kept.Find(job, index) is null ? row : null;

    private IEnumerable<KeptStep> Wanted(Problem problem, ReplanOptions options)
    {
        HashSet<string> pinned = [.. options.PinnedJobs];
        if (pinned.Except(plan.Rows.Select(row => row.Job)).FirstOrDefault() is { } unknown)
        {
            string hint = Spelling.Hint(unknown, problem.Jobs.Select(job => job.Id).Except([unknown]));
            throw new InvalidOptionsException(
                $"'{unknown}' cannot be pinned: it must be in the problem and in the earlier plan{hint}"
            );
        }

        foreach (ScheduledOperation row in Planned)
        {
            if (row.IsPinned || pinned.Contains(row.Job))
                yield return new(row, KeptBecause.Pinned);
            else if (row.Start >= Now && row.Start < options.FrozenUntil)
                yield return new(row, KeptBecause.Frozen);
        }
    }

    private SolveResult Finish(SolveResult found, IEnumerable<ScheduledOperation>? steadier)
    {
        ScheduledOperation Marked(ScheduledOperation row) =>
            plan.Row(row.Job, row.Index) is { IsPinned: true } && kept.Find(row.Job, row.Index) is not null
                ? row with
                {
                    IsPinned = true,
                }
                : row;
        ScheduledOperation[] rows = [.. (steadier ?? found.Schedule.Operations).Select(Marked)];
        CheckReport report = Checker.Check(Problem, new(rows) { Past = found.Schedule.Past });
        if (!report.IsValid)
            throw new InvalidOperationException($"the search's answer fails the checker: {report.Violations[0]}");

        decimal cost = Pricing.Trim(report.Cost.Total);
        decimal? bound = prices.AreFree ? found.LowerBound : null;
        var schedule = new Schedule(rows)
        {
            Cost = cost,
            Status = cost == bound ? ScheduleStatus.Optimal : ScheduleStatus.Feasible,
            LowerBound = bound,
            Past = found.Schedule.Past,
            SourceOf = RowSource.In(Problem),
        };
        return found.With(schedule, report, found.History, found.Warnings);
    }
}
