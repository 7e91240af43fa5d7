namespace Punctual.Planning;

/// <summary>Finds what holds each job of a valid schedule where it is.</summary>
internal sealed class Reasons(Problem problem, CheckReport report, Occupancy shop, Supplies supplies)
{
    private readonly Dictionary<string, long> ends = report.Jobs.ToDictionary(job => job.Job, job => job.End);
    private readonly ILookup<string, (string Job, int Index)> waiting = problem
        .Jobs.SelectMany(job =>
            job.Operations.SelectMany(
                (step, i) => (i == 0 ? job.After : []).Concat(step.After).Select(id => (id, job.Id, i))
            )
        )
        .ToLookup(link => link.id, link => (link.Id, link.i));

    public IEnumerable<Reason> All()
    {
        foreach (Job job in problem.Jobs.Where(job => ends.ContainsKey(job.Id)))
        {
            (int? index, long lateness) = Target(job, ends[job.Id], i => shop.Find(job.Id, i)!.Row.End);
            if (lateness == 0)
                continue;
            int last = index ?? (job.Operations.Count - 1);
            Hold[] holds =
                lateness > 0 ? Late(job, last, withWait: index is null) : [Early(shop.Find(job.Id, last)!, -lateness)];
            yield return new(job.Id, index, lateness, holds);
        }
    }

    /// <summary>The job's end if that is off, or else the operation whose own date costs most.</summary>
    public static (int? Index, long Lateness) Target(Job job, long end, Func<int, long> endOf)
    {
        long lateness = job.Due is { } due && end != due ? end - due : Off(end, null, 0, 0, job.Penalties).Lateness;
        if (lateness != 0)
            return (null, lateness);
        (int index, (long late, _)) = job
            .Operations.Select((step, i) => Off(endOf(i), step.Due, step.Earliness, step.Tardiness, step.Penalties))
            .Index()
            .MaxBy(entry => entry.Item.Cost);
        return (index, late);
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

    // When the operation would end if it started a tick later.
    private static long NextEnd(Work work)
    {
        long start = work.Step.IsPausable || work.Hours.IsOpen(work.Row.End) ? work.Row.Start + 1 : work.Row.End;
        return work.Hours.End(start, work.Worked) ?? long.MaxValue;
    }

    private Hold[] Late(Job job, int last, bool withWait)
    {
        Work[] steps = [.. Enumerable.Range(0, last + 1).Select(i => shop.Find(job.Id, i)!)];
        long end = withWait ? ends[job.Id] : steps[^1].Row.End;
        Work[] open = Array.FindAll(steps, work => !work.IsFact);
        if (open.Length == 0 || (!withWait && steps[^1].IsFact))
            return [new(HoldKind.Past, steps[^1].Row, end)];

        long now = shop.Past?.Now ?? 0;
        long ready = steps.Where(work => work.IsFact).Select(work => work.Ready).Append(now).Append(job.Release).Max();
        long time = Math.Min(ready, open[0].Row.Start);
        long route = 0;
        List<Hold> waits = [];
        foreach (Work work in open)
        {
            var delays = new Delays(shop, supplies, work, time);
            waits.AddRange(delays.Find(ends, isLast: work == open[^1]));
            route += delays.OwnWork + (work != open[^1] ? work.Step.MinWait : end - work.Row.End);
            time = work.Ready;
        }

        HoldKind origin = ready > Math.Max(0, job.Release) ? HoldKind.Past : HoldKind.Release;
        Hold[] own =
        [
            new(origin, open[0].Row, Math.Min(ready, open[0].Row.Start)),
            new(HoldKind.Route, open[0].Row, route),
        ];
        return [.. own.Where(hold => hold.Time > 0), .. waits];
    }

    private Hold Early(Work work, long early)
    {
        Job job = work.Job;
        ScheduledOperation row = work.Row;
        Hold Because(HoldKind kind, string? subject = null, IEnumerable<string>? jobs = null) =>
            Hold.Of(kind, row, early, subject, jobs ?? []);
        Work? following = shop.Find(job.Id, row.Index + 1);
        long ready = row.End + work.Step.MinWait;
        bool takesTime = row.End > row.Start;
        if (work.IsFact)
            return Because(HoldKind.Past);
        if (work.IsFixed || row.End == work.Step.Deadline || (following is null && ready == job.Deadline))
            return Because(work.IsFixed ? HoldKind.Pin : HoldKind.Deadline);
        if (takesTime && NextEnd(work) > row.End + Math.Max(1, early))
            return Because(HoldKind.Break, Closing(work));
        if (shop.Neighbours(work, 1).FirstOrDefault() is { } next && FollowsAtOnce(work, next))
        {
            IEnumerable<Work> queue = shop.Neighbours(work, 1)
                .TakeWhile(other => other.Row.Start == next.Row.Start || other.Row.Start < row.End + early);
            return Because(HoldKind.Machine, row.Machine, queue.Select(other => other.Job.Id));
        }

        if (work.HoldsMachine && shop.Machines[row.Machine].Downtime.Any(stop => stop.Start == row.End))
            return Because(HoldKind.Downtime, row.Machine);
        if (takesTime && supplies.OfCrew(work.Crew, row.End, row.End + 1, work.Hours) is { } wanted)
            return Because(HoldKind.Resource, wanted.Subject, wanted.Jobs);
        if (supplies.OfProduct(work) is { } product)
            return Because(HoldKind.Material, product.Subject, product.Jobs);
        string[] waiters =
        [
            .. waiting[job.Id]
                .Where(waiter => following is null && shop.Find(waiter.Job, waiter.Index)?.Row.Start == ready)
                .Select(waiter => waiter.Job),
        ];
        if (waiters.Length > 0)
            return Because(HoldKind.Precedence, null, waiters);
        if (following?.Row.Start == work.Ready)
            return Because(HoldKind.Route);
        if (shop.Load(work) is { Length: > 1 } load)
            return Because(HoldKind.Batch, row.Machine, load.Select(member => member.Job.Id));
        if (shop.Find(job.Id, row.Index - 1) is { } previous && row.Start - previous.Row.End == previous.Step.MaxWait)
            return Because(HoldKind.MaxWait, previous.Row.Machine);
        return takesTime && NextEnd(work) > row.End + 1
            ? Because(HoldKind.Break, Closing(work))
            : Because(HoldKind.Slack);
    }

    private bool FollowsAtOnce(Work work, Work next) =>
        shop.Setup(next) is { Operation.SetupResources.Count: > 0 } staffed
            ? shop.Hours.Of(work.Row.Machine).Between(work.Row.End, staffed.Start) == 0
            : shop.Hours.Of(work.Row.Machine).Between(work.Row.End, next.Row.Start)
                == (shop.Setup(next)?.Setup.Time ?? 0);

    // Whose hours end with the work.
    private string Closing(Work work) =>
        shop.Hours.Of(work.Row.Machine).IsOpen(work.Row.End)
            ? work.Row.Resources.FirstOrDefault(
                id => !shop.Hours.Of(Machine.None, id).IsOpen(work.Row.End),
                work.Row.Machine
            )
            : work.Row.Machine;
}
