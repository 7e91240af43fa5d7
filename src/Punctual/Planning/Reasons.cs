namespace Punctual.Planning;

/// <summary>Finds what holds each job of a valid schedule where it is.</summary>
internal sealed class Reasons(Problem problem, Schedule schedule, CheckReport report)
{
    private const int MostJobs = 20;

    private readonly Dictionary<(string, int), ScheduledOperation> rows = schedule.Operations.ToDictionary(row =>
        (row.Job, row.Index)
    );
    private readonly Dictionary<string, long> ends = report.Jobs.ToDictionary(job => job.Job, job => job.End);
    private readonly Dictionary<ScheduledOperation, long> setups = report.Setups.ToDictionary(
        setup => setup.Operation,
        setup => setup.Setup.Time
    );
    private readonly WorkingTimes hours = new(problem);
    private readonly Dictionary<string, Machine> machines = problem.Machines.ToDictionary(machine => machine.Id);
    private readonly ILookup<string, string> waiting = problem
        .Jobs.SelectMany(job => job.After.Select(first => (first, job.Id)))
        .ToLookup(pair => pair.first, pair => pair.Id);
    private readonly Dictionary<string, ScheduledOperation[]> lines = schedule
        .Operations.Where(HoldsMachine)
        .GroupBy(row => row.Machine)
        .ToDictionary(line => line.Key, line => line.OrderBy(row => row.Start).ToArray());

    public IEnumerable<Reason> All()
    {
        foreach (Job job in problem.Jobs.Where(job => ends.ContainsKey(job.Id)))
        {
            (int? index, long lateness) = Target(job);
            int last = index ?? (job.Operations.Count - 1);
            if (lateness != 0)
            {
                yield return new(
                    job.Id,
                    index,
                    lateness,
                    lateness > 0
                        ? [.. Late(job, last, withWait: index is null).Where(hold => hold.Time > 0)]
                        : [Early(job, last, -lateness)]
                );
            }
        }
    }

    private static bool HoldsMachine(ScheduledOperation row) => row.HasMachine && row.End > row.Start;

    private bool IsPinned(Operation step) =>
        step is { Alternatives: [var only], Deadline: not null }
        && hours.Of(only.Machine).End(step.Release, only.Duration) == step.Deadline;

    private long Worked(ScheduledOperation row) => hours.Of(row.Machine).Between(row.Start, row.End);

    // The first start from this time on that the machine's hours allow.
    private long Opening(ScheduledOperation row, Operation step, long time)
    {
        long needed = step.IsPausable ? 1 : row.End - row.Start;
        return hours.Of(row.Machine).OpenSpans(time, row.End).First(shift => shift.End - shift.Start >= needed).Start;
    }

    // When the operation would end if it started a tick later.
    private long NextEnd(ScheduledOperation row, Operation step)
    {
        WorkingTime own = hours.Of(row.Machine);
        long start = step.IsPausable || own.IsOpen(row.End) ? row.Start + 1 : row.End;
        return own.End(start, Worked(row)) ?? long.MaxValue;
    }

    // How far the end lies beyond the dates that it pays for, and what the dearest of them costs.
    private static (long Lateness, decimal Cost) Off(
        long end,
        long? due,
        decimal earliness,
        decimal tardiness,
        IReadOnlyList<Penalty> penalties
    ) =>
        penalties
            .Concat(due is { } date ? [Penalty.Before(date, earliness), Penalty.After(date, tardiness)] : [])
            .Where(term => term.IsAfter ? end > term.Time : end < term.Time)
            .Select(term => (Lateness: end - term.Time, Cost: term.Fee + (term.Rate * Math.Abs(end - term.Time))))
            .Where(term => term.Cost > 0)
            .DefaultIfEmpty()
            .MaxBy(term => term.Cost);

    private (int? Index, long Lateness) Target(Job job)
    {
        if (
            (
                job.Due is { } due && ends[job.Id] != due
                    ? ends[job.Id] - due
                    : Off(ends[job.Id], null, 0, 0, job.Penalties).Lateness
            )
            is not 0
                and var lateness
        )
        {
            return (null, lateness);
        }

        (int index, (long late, _)) = job
            .Operations.Select(
                (step, i) => Off(rows[(job.Id, i)].End, step.Due, step.Earliness, step.Tardiness, step.Penalties)
            )
            .Index()
            .MaxBy(entry => entry.Item.Cost);
        return (index, late);
    }

    private IEnumerable<Hold> Late(Job job, int last, bool withWait)
    {
        ScheduledOperation[] route = [.. Enumerable.Range(0, last + 1).Select(i => rows[(job.Id, i)])];
        long time = Math.Max(0, job.Release);
        yield return new(HoldKind.Release, route[0], time);
        yield return new(
            HoldKind.Route,
            route[0],
            route.Sum(row => Worked(row) + (row.Index < last || withWait ? job.Operations[row.Index].MinWait : 0))
        );
        foreach (ScheduledOperation row in route)
        {
            Operation step = job.Operations[row.Index];
            Hold Until(long moment, HoldKind kind, IEnumerable<string>? jobs = null)
            {
                long from = time;
                time = Math.Clamp(moment, time, row.Start);
                return new(kind, row, time - from) { Jobs = time > from ? [.. jobs ?? []] : [] };
            }

            long ready = time;
            if (row.Index == 0 && job.After.Count > 0)
            {
                yield return Until(
                    job.After.Max(id => ends[id]),
                    HoldKind.Precedence,
                    job.After.Where(id => ends[id] > ready).OrderByDescending(id => ends[id]).Take(MostJobs)
                );
            }

            yield return Until(step.Release, IsPinned(step) ? HoldKind.Pin : HoldKind.Release);
            long closed = row.End - row.Start - Worked(row);
            if (HoldsMachine(row) && time < row.Start)
            {
                // A night is not the fault of the work ahead.
                closed += Until(Opening(row, step, time), HoldKind.Break).Time;
                ready = time;
                long free = hours
                    .Of(row.Machine)
                    .End(Neighbours(row, -1).FirstOrDefault()?.End ?? 0, setups.GetValueOrDefault(row))!
                    .Value;
                Hold queue = Until(
                    free,
                    HoldKind.Machine,
                    Names(row, Neighbours(row, -1).TakeWhile(other => other.End > ready))
                );
                long busy = hours.Of(row.Machine).Between(ready, time);
                closed += queue.Time - busy;
                yield return new(HoldKind.Machine, row, busy) { Jobs = queue.Jobs };
                yield return Until(
                    machines[row.Machine]
                        .Downtime.Select(stop => stop.End <= row.Start ? stop.End : 0)
                        .DefaultIfEmpty()
                        .Max(),
                    HoldKind.Downtime
                );
                closed += Until(Opening(row, step, time), HoldKind.Break).Time;
            }

            yield return new(HoldKind.Break, row, closed);
            yield return Until(row.Start, HoldKind.Slack);
            time = row.End + step.MinWait;
        }
    }

    private Hold Early(Job job, int index, long early)
    {
        ScheduledOperation row = rows[(job.Id, index)];
        Operation step = job.Operations[index];
        bool isLast = index == job.Operations.Count - 1;
        long ready = row.End + step.MinWait;
        string[] waiters =
        [
            .. waiting[job.Id].Where(id => isLast && rows.GetValueOrDefault((id, 0))?.Start == ready).Take(MostJobs),
        ];
        if (IsPinned(step) || row.End == step.Deadline || (isLast && ready == job.Deadline))
            return new(IsPinned(step) ? HoldKind.Pin : HoldKind.Deadline, row, early);
        if (HoldsMachine(row) && NextEnd(row, step) > row.End + Math.Max(1, early))
            return new(HoldKind.Break, row, early);
        if (
            HoldsMachine(row)
            && Neighbours(row, 1).FirstOrDefault() is { } next
            && hours.Of(row.Machine).Between(row.End, next.Start) == setups.GetValueOrDefault(next)
        )
        {
            return new(HoldKind.Machine, row, early)
            {
                Jobs =
                [
                    .. Names(
                        row,
                        Neighbours(row, 1).TakeWhile(other => other == next || other.Start < row.End + early)
                    ),
                ],
            };
        }

        HoldKind kind =
            HoldsMachine(row) && machines[row.Machine].Downtime.Any(stop => stop.Start == row.End) ? HoldKind.Downtime
            : waiters.Length > 0 ? HoldKind.Precedence
            : !isLast && rows[(job.Id, index + 1)].Start == ready ? HoldKind.Route
            : HoldsMachine(row) && NextEnd(row, step) > row.End + 1 ? HoldKind.Break
            : HoldKind.Slack;
        return new(kind, row, early) { Jobs = kind == HoldKind.Precedence ? waiters : [] };
    }

    private static IEnumerable<string> Names(ScheduledOperation row, IEnumerable<ScheduledOperation> others) =>
        others.Take(MostJobs).Select(other => other.Job).Where(id => id != row.Job).Distinct();

    // The rows before or after one on its machine, nearest first.
    private IEnumerable<ScheduledOperation> Neighbours(ScheduledOperation row, int side)
    {
        ScheduledOperation[] line = lines[row.Machine];
        for (
            int k =
                Array.BinarySearch(line, row, Comparer<ScheduledOperation>.Create((a, b) => a.Start.CompareTo(b.Start)))
                + side;
            k >= 0 && k < line.Length;
            k += side
        )
        {
            yield return line[k];
        }
    }
}
