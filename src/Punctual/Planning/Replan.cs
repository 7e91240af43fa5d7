using Punctual.Planning;
using Punctual.Solving.Conflicts;

namespace Punctual;

/// <summary>What stays put when a plan is made anew, and what it costs to move the rest. Times are ticks.</summary>
public sealed record ReplanOptions
{
    /// <summary>Work that started earlier stays put, and no other work starts earlier.</summary>
    public long Now { get; init; }

    /// <summary>Work that was to start earlier stays put too.</summary>
    public long FrozenUntil { get; init; }

    /// <summary>
    /// The ids of jobs that stay put whole, as does every row that <see cref="ScheduledOperation.IsPinned"/>.
    /// </summary>
    public IReadOnlyList<string> PinnedJobs
    {
        get;
        init => field = Lists.Frozen(value);
    } = Lists.Frozen<string>(null);

    /// <summary>The price of each tick by which an operation's end moves.</summary>
    public decimal MoveCost { get; init; }

    /// <summary>The price of giving an operation another machine.</summary>
    public decimal MachineChangeCost { get; init; }
}

/// <summary>An operation that is new, gone, or at another time or machine.</summary>
public sealed class Change
{
    internal Change(ScheduledOperation? before, ScheduledOperation? after)
    {
        Before = before;
        After = after;
    }

    /// <summary>Its row in the earlier plan, or null if it is new.</summary>
    public ScheduledOperation? Before { get; }

    /// <summary>Its row in the new plan, or null if it is cancelled or rejected.</summary>
    public ScheduledOperation? After { get; }
}

/// <summary>A problem as it stands today, with an earlier plan to keep to. It is immutable.</summary>
public sealed class Replan
{
    private readonly ReplanOptions options;
    private readonly KeptWork kept;
    private readonly ReplanOrigins origins;

    /// <summary>Works out what stays put.</summary>
    /// <param name="problem">With today's orders and downtime.</param>
    /// <param name="earlier">Jobs that it lacks are new, and those that only it has are cancelled.</param>
    /// <param name="options">By default, only pinned rows stay put.</param>
    /// <exception cref="InvalidOptionsException">
    /// An option is out of range, or a pin or the work already done contradicts the problem.
    /// </exception>
    public Replan(Problem problem, Schedule earlier, ReplanOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(earlier);
        UnsupportedFields.Refuse(problem, "replanning");
        Earlier = earlier;
        this.options = options ?? new();
        if (this.options is { MoveCost: < 0 } or { MachineChangeCost: < 0 })
            throw new InvalidOptionsException("the price of moving work must not be negative");
        kept = new(problem, earlier, this.options);
        Problem = Valid(kept.Fix);
        origins = new(problem, Now, KeptStep);
    }

    /// <summary>The problem with the kept work fixed in place, and the rest released now.</summary>
    public Problem Problem { get; }

    /// <summary>The plan that this starts from.</summary>
    public Schedule Earlier { get; }

    /// <summary>Work that should have stayed put but cannot, such as an operation that a breakdown hits.</summary>
    public IReadOnlyList<string> Notes => kept.Notes;

    /// <summary>The number of operations that stay put.</summary>
    public int KeptCount => kept.Count;

    internal long Now => options.Now;

    /// <summary>
    /// As <see cref="Solver.Solve"/>, from the earlier plan. The result's cost leaves out the price of moves. With such
    /// a price there is no bound, and without one the bound and the status hold for <see cref="Problem"/>.
    /// </summary>
    public SolveResult Solve(
        Solver solver,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        (Job Job, ScheduledOperation Row, Setup[] Setups)[] markers = [.. kept.IdleMarkers(Problem)];
        var setups = markers.ToDictionary(marker => marker.Row.Machine, marker => marker.Setups);
        Problem searched = Valid(() =>
            Problem.With(
                Problem.Machines.Select(machine => ForMarker(machine, setups.GetValueOrDefault(machine.Id))),
                [.. Problem.Jobs.Select(WithPrice), .. markers.Select(marker => marker.Job)]
            )
        );
        options = (options ?? new()) with { Start = options?.Start ?? Earlier, Origins = origins };
        if (options.Interim is { } interim)
            options = options with { Interim = (report, result) => interim(report, () => Finish(result())) };
        SolveResult found = solver.Solve(
            searched,
            options with
            {
                Start = new([.. options.Start.Operations, .. markers.Select(marker => marker.Row)]),
            },
            progress,
            cancellationToken
        );
        return found.Cost is null ? found : Finish(found);
    }

    /// <summary>How a plan differs from the earlier one.</summary>
    public IReadOnlyList<Change> Changes(Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        HashSet<(string, int)> present = [.. schedule.Operations.Select(row => (row.Job, row.Index))];
        return
        [
            .. schedule
                .Operations.Select(row => new Change(kept.Planned(row.Job, row.Index), row))
                .Where(change => change.Before != change.After! with { IsPinned = change.Before?.IsPinned ?? false }),
            .. Earlier
                .Operations.Where(row => !present.Contains((row.Job, row.Index)))
                .Select(row => new Change(row, null)),
        ];
    }

    /// <summary>What a plan's changes cost at the options' prices.</summary>
    public decimal PriceOfMoves(Schedule schedule) =>
        Pricing.Trim(
            Changes(schedule)
                .Sum(change =>
                    change is { Before: { } before, After: { } after } && !kept.Stays(before)
                        ? (options.MoveCost * Math.Abs(after.End - before.End))
                            + (after.Machine == before.Machine ? 0 : options.MachineChangeCost)
                        : 0
                )
        );

    private static Problem Valid(Func<Problem> build)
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

    private KeptStep? KeptStep(string job, int index)
    {
        if (kept.Kept(job, index) is not { } row)
            return null;
        bool isPinned = row.IsPinned || options.PinnedJobs.Contains(job);
        return new(
            row,
            row.Start < Now ? KeptBecause.Started
                : isPinned ? KeptBecause.Pinned
                : KeptBecause.Frozen
        );
    }

    // An idle marker may lie in past downtime.
    private Machine ForMarker(Machine machine, Setup[]? setups) =>
        setups is null
            ? machine
            : new(machine)
            {
                Setups = [.. machine.Setups, .. setups],
                Downtime =
                [
                    .. machine
                        .Downtime.Where(stop => stop.End > Now)
                        .Select(stop => stop with { Start = Math.Max(stop.Start, Now) }),
                ],
            };

    private Job WithPrice(Job job) =>
        options.MoveCost + options.MachineChangeCost == 0
            ? job
            : job.WithOperations(
                job.Operations.Select(
                    (step, i) =>
                        kept.Planned(job.Id, i) is not { } row || kept.Stays(row)
                            ? step
                            : step.WithAlternatives([
                                .. step.Alternatives.Select(way =>
                                    way.Machine == row.Machine
                                        ? way
                                        : way with
                                        {
                                            Cost = way.Cost + options.MachineChangeCost,
                                        }
                                ),
                            ]) with
                            {
                                Penalties =
                                [
                                    .. step.Penalties,
                                    Penalty.Before(row.End, options.MoveCost),
                                    Penalty.After(row.End, options.MoveCost),
                                ],
                            }
                )
            );

    private SolveResult Finish(SolveResult found)
    {
        HashSet<string> ids = [.. Problem.Jobs.Select(job => job.Id)];
        ScheduledOperation[] rows =
        [
            .. found
                .Schedule.Operations.Where(row => ids.Contains(row.Job))
                .Select(row =>
                    row with
                    {
                        IsPinned = kept.Planned(row.Job, row.Index) is { IsPinned: true } pin && kept.Stays(pin),
                    }
                ),
        ];
        CheckReport report = Checker.Check(Problem, new(rows));
        if (!report.IsValid)
            throw new InvalidOperationException($"the search's answer fails the checker: {report.Violations[0]}");

        bool isSameCost = options.MoveCost + options.MachineChangeCost == 0 && report.Cost.Total == found.Cost;
        return new(
            new(rows)
            {
                Cost = Pricing.Trim(report.Cost.Total),
                Status = isSameCost ? found.Status : ScheduleStatus.Feasible,
                LowerBound = isSameCost ? found.LowerBound : null,
            },
            report
        )
        {
            Warnings = found.Warnings,
            Elapsed = found.Elapsed,
            Work = found.Work,
            History = found.History,
            Searches = found.Searches,
        };
    }
}
