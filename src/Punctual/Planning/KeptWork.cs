namespace Punctual.Planning;

/// <summary>
/// The rows of an earlier plan that stay put. Work that has started is taken as it happened, whatever the problem now
/// says of its length or its release. Only downtime, closed hours or a changed route undoes it.
/// </summary>
internal sealed class KeptWork
{
    private readonly Problem problem;
    private readonly long now;
    private readonly WorkingTimes hours;
    private readonly Dictionary<string, Machine> machines;
    private readonly Dictionary<(string, int), ScheduledOperation> planned = [];
    private readonly Dictionary<(string, int), ScheduledOperation> kept = [];
    private readonly Dictionary<(string, int), string?> families = [];
    private readonly List<string> notes = [];
    private readonly ScheduledSetup[] begun;

    public KeptWork(Problem problem, Schedule earlier, ReplanOptions options)
    {
        this.problem = problem;
        now = options.Now;
        hours = new(problem);
        machines = problem.Machines.ToDictionary(machine => machine.Id);
        foreach (ScheduledOperation row in earlier.Operations)
            planned.TryAdd((row.Job, row.Index), row);
        if (
            options.PinnedJobs.FirstOrDefault(id =>
                !planned.ContainsKey((id, 0)) || !problem.Jobs.Any(job => job.Id == id)
            ) is
            { } unknown
        )
        {
            throw new InvalidOptionsException(
                $"'{unknown}' cannot be pinned: it must be in the problem and in the earlier "
                    + $"plan{Spelling.Hint(unknown, problem.Jobs.Select(job => job.Id).Except([unknown]))}"
            );
        }

        begun = now <= 0 ? [] : [.. Checker.Check(problem, earlier).Setups.Where(setup => setup.Start < now)];
        HashSet<ScheduledOperation> prepared = [.. begun.Select(setup => setup.Operation)];
        HashSet<string> pinned = [.. options.PinnedJobs];
        foreach (int j in problem.JobOrder.Sorted)
        {
            Job job = problem.Jobs[j];
            long? ready = problem
                .JobOrder.Before[j]
                .Select(first => Ready(problem.Jobs[first], problem.Jobs[first].Operations.Count - 1))
                .Aggregate((long?)job.Release, Later);
            for (int i = 0; i < job.Operations.Count; ready = Ready(job, i++))
            {
                if (
                    Planned(job.Id, i) is { } row
                    && (row.IsPinned || pinned.Contains(job.Id)) is var isPinned
                    && (isPinned || row.Start < Math.Max(now, options.FrozenUntil) || prepared.Contains(row))
                )
                {
                    Keep(job, row, ready, isPinned);
                }
            }
        }
    }

    public IReadOnlyList<string> Notes => notes;

    public int Count => kept.Count;

    public ScheduledOperation? Planned(string job, int index) => planned.GetValueOrDefault((job, index));

    public ScheduledOperation? Kept(string job, int index) => kept.GetValueOrDefault((job, index));

    public bool Stays(ScheduledOperation row) => kept.ContainsKey((row.Job, row.Index));

    /// <summary>The problem with each kept row as the only way to run its operation.</summary>
    public Problem Fix()
    {
        if (kept.Count == 0 && now <= 0)
            return problem;
        ILookup<string, ScheduledOperation> lines = Lines();
        Machine[] settled = [.. problem.Machines.Select(machine => Settle(machine, lines[machine.Id]))];
        Problem result = problem.With(settled, problem.Jobs.Select(Fix));
        Violation[] faults =
        [
            .. Checker
                .Check(result, new(kept.Values))
                .Violations.Where(fault =>
                    fault.Kind is ViolationKind.Overlap or ViolationKind.Route or ViolationKind.Release
                ),
        ];
        return faults.Length == 0
            ? result
            : throw new InvalidOptionsException(
                $"the work that must stay put cannot: "
                    + $"{string.Join("; ", faults.Take(5).Select(fault => fault.Message))}"
            );
    }

    /// <summary>
    /// A setup may run before its job arrives, but not before now. So an idle machine gets a last tick of work, with
    /// the setups that follow its family. Of one that is under way, only the rest is left.
    /// </summary>
    public IEnumerable<(Job, ScheduledOperation, Setup[])> IdleMarkers(Problem result)
    {
        ILookup<string, ScheduledOperation> lines = Lines();
        var underWay = begun.Where(setup => setup.Operation.Start >= now).ToLookup(setup => setup.Operation.Machine);
        foreach (
            Machine machine in result.Machines.Where(machine => now > 0 && machine.Setups.Any(setup => setup.Time > 0))
        )
        {
            ScheduledOperation? last = lines[machine.Id].LastOrDefault(row => row.Start < now);
            ScheduledOperation? next = lines[machine.Id].FirstOrDefault(row => row.Start >= now);
            string? family = last is null ? machine.InitialFamily : Family(last);
            WorkingTime open = hours.Of(machine.Id);
            long tick = open.LatestStart(now, 1);
            if (
                tick < (last?.End ?? 0)
                || (next is not null && open.Between(now, next.Start) < Between(machine, family, Family(next))?.Time)
            )
            {
                continue;
            }

            string id = $"({machine.Id}, idle until now)";
            long Left(Setup setup) =>
                underWay[machine.Id].FirstOrDefault(other => other.Setup == setup) is { } same
                && !(same.Start < last?.End)
                    ? Math.Min(setup.Time, open.Between(now, same.End))
                    : setup.Time;
            yield return (
                new(
                    id,
                    [
                        new(machine.Id, 1)
                        {
                            Release = tick,
                            Deadline = tick + 1,
                            Family = id,
                        },
                    ]
                ),
                new(id, 0, machine.Id, tick, tick + 1),
                [
                    .. machine
                        .Setups.Where(setup => setup.From == family)
                        .Select(setup => setup with { From = id, Time = Left(setup) }),
                ]
            );
        }
    }

    private static long? Later(long? a, long? b) => a is null || b is null ? null : Math.Max(a.Value, b.Value);

    private static Setup? Between(Machine machine, string? from, string? to) =>
        machine.Setups.FirstOrDefault(setup =>
            setup.From == from && setup.To == to && (setup.Time > 0 || setup.Cost > 0)
        );

    private ILookup<string, ScheduledOperation> Lines() =>
        kept.Values.Where(row => row.End > row.Start).OrderBy(row => row.Start).ToLookup(row => row.Machine);

    private string? Family(ScheduledOperation row) => families[(row.Job, row.Index)];

    // When what follows an operation may start, or null if the operation does not stay.
    private long? Ready(Job job, int index) =>
        kept.GetValueOrDefault((job.Id, index))?.End + job.Operations[index].MinWait;

    private Alternative? Chosen(Operation step, ScheduledOperation row) =>
        Checking.AlternativeRule.Chosen(step, row, hours.Of(row.Machine), isBatch: false);

    private long Worked(ScheduledOperation row) => hours.Of(row.Machine).Between(row.Start, row.End);

    private bool FitsHours(Operation step, ScheduledOperation row) =>
        Checking.AlternativeRule.Runs(row, hours.Of(row.Machine), Worked(row))
        && (step.IsPausable || Worked(row) == row.End - row.Start);

    private void Keep(Job job, ScheduledOperation row, long? ready, bool isPinned)
    {
        Operation step = job.Operations[row.Index];
        bool isStarted = row.Start < now;
        WorkingTime open = hours.Of(row.Machine);
        Alternative? exact = Chosen(step, row);
        Alternative? way = exact ?? step.Alternatives.FirstOrDefault(way => way.Machine == row.Machine);
        row = way is not null && !isStarted ? row with { End = open.End(row.Start, way.Duration) ?? row.Start } : row;
        string? obstacle =
            way is null ? $"{row.Machine} cannot run it"
            : row.Start < 0 || row.End < row.Start ? "it lies before the plan's start, or ends before it starts"
            : row.End > row.Start && !FitsHours(step, row) ? $"{row.Machine} is closed then"
            : row.End > row.Start
            && row.HasMachine
            && machines[row.Machine].Downtime.Any(stop => stop.Start < row.End && row.Start < stop.End)
                ? $"{row.Machine} is down then"
            : ready is null && (isStarted || !isPinned) ? "the work before it is planned anew"
            : !isStarted && row.Start < Math.Max(ready ?? job.Release, step.Release) ? "it is not ready by then"
            : !isStarted && !isPinned && exact is null ? "its length has changed"
            : null;
        if (obstacle is not null && isPinned && !isStarted)
            throw new InvalidOptionsException($"{job.NameOf(row.Index)} is pinned, but {obstacle}");
        if (obstacle is not null)
        {
            if (ready is not null || isStarted)
            {
                notes.Add(
                    $"{job.NameOf(row.Index)} "
                        + $"{(isStarted ? "was to have started, but is planned again in full" : "cannot stay put")}"
                        + $": {obstacle}"
                );
            }

            return;
        }

        if (exact is null && isStarted)
        {
            notes.Add(
                $"{job.NameOf(row.Index)} has started, so it keeps its length in the earlier plan, which is not "
                    + "the problem's"
            );
        }

        kept[(job.Id, row.Index)] = row;
        families[(job.Id, row.Index)] = step.Family;
    }

    // A changeover for which the past left no time did not happen.
    private Machine Settle(Machine machine, IEnumerable<ScheduledOperation> line)
    {
        ScheduledOperation? previous = null;
        foreach (ScheduledOperation row in line.TakeWhile(row => row.Start < now && machine.Setups.Count > 0))
        {
            bool fits = !(
                hours.Of(machine.Id).Between(previous?.End ?? 0, row.Start)
                < Between(machine, previous is null ? machine.InitialFamily : Family(previous), Family(row))?.Time
            );
            if (!fits && previous is null)
                machine = new(machine) { InitialFamily = null };
            else if (!fits)
                families[(previous!.Job, previous.Index)] = null;
            previous = row;
        }

        return machine;
    }

    private Job Fix(Job job)
    {
        ScheduledOperation?[] rows = [.. job.Operations.Select((_, i) => kept.GetValueOrDefault((job.Id, i)))];
        Operation FixStep(Operation step, int i) =>
            rows[i] is not { } row
                ? step with
                {
                    Release = Math.Max(step.Release, now),
                }
                : step.WithAlternatives([
                    new(row.Machine, Worked(row))
                    {
                        Cost = (Chosen(step, row) ?? step.Alternatives.First(way => way.Machine == row.Machine)).Cost,
                    },
                ]) with
                {
                    Release = row.Start,
                    Deadline = row.Start < now ? row.End : Math.Min(row.End, step.Deadline ?? row.End),
                    Family = Family(row),
                    ForbiddenEnds = row.Start < now ? [] : step.ForbiddenEnds,
                    MinWait =
                        rows.ElementAtOrDefault(i + 1) is { } next && next.Start < now
                            ? Math.Clamp(next.Start - row.End, 0, step.MinWait)
                            : step.MinWait,
                };

        return job.WithOperations(job.Operations.Select(FixStep)) with
        {
            Release = rows[0]?.Start < now ? Math.Min(job.Release, rows[0]!.Start) : job.Release,
            After = rows[0]?.Start < now ? [] : job.After,
            Deadline = rows[^1]?.Start < now ? null : job.Deadline,
            ForbiddenEnds = rows[^1]?.Start < now ? [] : job.ForbiddenEnds,
            RejectionCost = Array.TrueForAll(rows, row => row is null) ? job.RejectionCost : null,
        };
    }
}
