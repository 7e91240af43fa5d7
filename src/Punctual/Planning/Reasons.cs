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
    private readonly Dictionary<string, Machine> machines = problem.Machines.ToDictionary(machine => machine.Id);
    private readonly ILookup<string, string> waiting = problem
        .Jobs.SelectMany(job => job.After.Select(first => (first, job.Id)))
        .ToLookup(pair => pair.first, pair => pair.Id);
    private readonly Dictionary<string, ScheduledOperation[]> lines = schedule
        .Operations.Where(row => row.End > row.Start)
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

    private static bool IsPinned(Operation step) =>
        step.Alternatives.Count == 1 && step.Release + step.Duration == step.Deadline;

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
            route.Sum(row =>
                row.End - row.Start + (row.Index < last || withWait ? job.Operations[row.Index].MinWait : 0)
            )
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
            if (row.End > row.Start && time < row.Start)
            {
                ready = time;
                long free = (Neighbours(row, -1).FirstOrDefault()?.End ?? 0) + setups.GetValueOrDefault(row);
                yield return Until(
                    free,
                    HoldKind.Machine,
                    Names(row, Neighbours(row, -1).TakeWhile(other => other.End > ready))
                );
                yield return Until(
                    machines[row.Machine]
                        .Downtime.Select(stop => stop.End <= row.Start ? stop.End : 0)
                        .DefaultIfEmpty()
                        .Max(),
                    HoldKind.Downtime
                );
            }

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
        if (
            row.End > row.Start
            && Neighbours(row, 1).FirstOrDefault() is { } next
            && next.Start - setups.GetValueOrDefault(next) == row.End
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
            row.End > row.Start && machines[row.Machine].Downtime.Any(stop => stop.Start == row.End) ? HoldKind.Downtime
            : waiters.Length > 0 ? HoldKind.Precedence
            : !isLast && rows[(job.Id, index + 1)].Start == ready ? HoldKind.Route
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
