using Punctual.Checking;

namespace Punctual.Planning;

/// <summary>
/// Works out which steps have started, and what is left of each. A report comes first, then the past that the earlier
/// plan carries. Without a table of progress, the earlier plan's rows stand for the rest.
/// </summary>
internal sealed class PastFinder(Problem problem, EarlierPlan earlier, Reports reports, long now, ReplanNotes notes)
{
    private readonly Dictionary<(string, int), PastStep> found = [];
    private readonly WorkingTimes times = new(problem);
    private readonly NearestWays ways = new(problem);
    private readonly WorkingTimes upTimes = ShopState.UpTimes(problem);
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<string, Machine> machines = problem.Machines.ToDictionary(machine => machine.Id);

    /// <summary>Running steps come with the work that is left, and have no end yet.</summary>
    /// <param name="planStands">Whether rows without a report ran as planned.</param>
    /// <param name="moment">The date of now, to place work in closed hours before or after it.</param>
    public Dictionary<(string, int), PastStep> Find(bool planStands, DateTime? moment)
    {
        foreach (Job job in problem.Jobs)
            TakeFacts(job, planStands);
        int[] rank = new int[problem.Jobs.Count];
        foreach ((int k, int j) in problem.JobOrder.Sorted.Index())
            rank[j] = k;
        Dictionary<string, int> ranks = problem.Jobs.Zip(rank).ToDictionary(pair => pair.First.Id, pair => pair.Second);
        bool WasDue(ScheduledOperation row) =>
            row.Start < now
            || (row.Start == now && earlier.Dates(row.Job, row.Index)?.Start is { } date && !(date >= moment));
        var lines = found
            .Values.Where(step => step.Row.HasMachine)
            .GroupBy(step => step.Row.Machine)
            .ToDictionary(line => line.Key, line => line.ToList());
        foreach (
            ScheduledOperation row in earlier.Rows.Where(WasDue).OrderBy(row => (row.Start, ranks[row.Job], row.Index))
        )
        {
            if (IsOpen(row) && !planStands)
                notes.Add("not reported as started, so planned again", $"{jobs[row.Job].NameOf(row.Index)}");
            else if (IsOpen(row))
                Assume(row, lines);
        }

        foreach (Job job in problem.Jobs)
            SkipNewSteps(job);
        return found;
    }

    private bool IsOpen(ScheduledOperation row) =>
        reports.Find(row.Job, row.Index) is null
        && (
            Found(row.Job, row.Index) is not { } step
            || (step.Status == StepStatus.Paused && step == earlier.Saved(row.Job, row.Index))
        );

    private PastStep? Found(string job, int index) => found.GetValueOrDefault((job, index));

    // From the last step back, so that one without times can end where the next starts.
    private void TakeFacts(Job job, bool planStands)
    {
        bool isImplied = false;
        long limit = now;
        for (int i = job.Operations.Count - 1; i >= 0; i--)
        {
            StepProgress? report = reports.Find(job.Id, i);
            PastStep? saved = earlier.Saved(job.Id, i);
            ScheduledOperation? row = earlier.Row(job.Id, i);
            bool feeds = job.Operations[i].Transfer is not null;
            limit = feeds ? now : limit;
            PastStep? step =
                report is { Status: StepStatus.NotStarted } ? null
                : report is not null ? Reported(job, report, limit)
                : saved is { Status: StepStatus.Done } ? saved
                : isImplied && !(planStands && feeds && row?.Start < now && row.End > now)
                    ? Reported(job, new(job.Id, i, StepStatus.Done), limit)
                : saved is { Status: StepStatus.Running } && planStands ? AsPlanned(job, row!, saved)
                : saved is { Status: StepStatus.Running } ? Reported(job, new(job.Id, i, StepStatus.Running), limit)
                : saved;
            isImplied |= report is { Status: not StepStatus.NotStarted };
            if (step is null)
                continue;
            found[(job.Id, i)] = step;
            limit = Math.Min(now, step.Row.Start);
        }
    }

    private PastStep Reported(Job job, StepProgress report, long limit)
    {
        Operation step = job.Operations[report.Index];
        PastStep? saved = earlier.Saved(job.Id, report.Index);
        ScheduledOperation? planned = earlier.Row(job.Id, report.Index);
        ScheduledOperation? known = saved?.Row ?? planned;
        bool isDone = report.Status == StepStatus.Done;
        string? where = report.Machine
            ?? (known is not null && (isDone || IsPlace(known.Machine)) ? known.Machine : null);
        if (where is null && !isDone && step.Alternatives.Any(way => way.Machine != step.Machine))
        {
            notes.Add(
                "no machine is reported, so the first of the route is taken",
                $"{job.NameOf(report.Index)} on {step.Machine}"
            );
        }

        ScheduledOperation row =
            known is not null && known.Machine == where
                ? known with
                {
                    IsPinned = false,
                }
                : new(job.Id, report.Index, where ?? step.Machine, 0, 0);
        row = report.Resources.Count > 0 ? row with { Resources = report.Resources } : row;
        long duration = ways.Of(step, row).Duration;
        WorkingTime hours = upTimes.Of(row.Machine, row.Resources);
        long? end = report.End is { } given ? Math.Min(given, now) : null;
        long? start = report.Start ?? (saved?.Row.Start <= (end ?? now) ? saved!.Row.Start : null);
        if (report.Start is { } actual && actual != row.Start)
            row = row with { SetupStart = null, SetupResources = [] };
        if (isDone)
        {
            bool isInOrder = !(known?.Start < reports.Find(job.Id, report.Index - 1)?.End) || start is not null;
            bool fits = known is not null && known.End <= limit && isInOrder && (start is null || start == known.Start);
            end ??=
                fits ? known!.End
                : start is { } from ? Math.Clamp(hours.End(from, duration) ?? now, from, Math.Max(from, limit))
                : limit;
            start ??=
                fits && end == known!.End ? known.Start
                : report.End is null ? end
                : Math.Max(Math.Min(0, end.Value), hours.LatestStart(end.Value, duration));
            if (report.End is null && saved?.Status != StepStatus.Done && report.Index == job.Operations.Count - 1)
                notes.Add("no actual end is reported, so it is estimated", $"{job.Id} at {end:end}");
            return new(row with { Start = start.Value, End = end.Value }, StepStatus.Done)
            {
                Dates = report.Dates ?? saved?.Dates,
            };
        }

        bool isPaused = report.Status == StepStatus.Paused;
        start ??= planned?.Start < (end ?? now) ? planned!.Start : end ?? now;
        long? left = report.Remaining ?? ByQuantity(job, report, row.Machine, duration);
        if (left is null)
        {
            // What the earlier plan knew of the work left is better than the route's time.
            (long work, long since) = saved is null or { Status: StepStatus.Done }
                ? (duration, start.Value)
                : (
                    saved.Remaining ?? hours.Between(earlier.Past!.Now, planned!.End),
                    Math.Max(start.Value, Math.Max(earlier.Past!.Now, planned!.Start))
                );
            bool hasRested = isPaused && end is null && saved?.Status == StepStatus.Paused;
            left = work - (hasRested ? 0 : hours.Between(since, end ?? now));
            if (left <= 0 && duration > 0)
            {
                notes.Add(
                    "past its planned time, and taken to end at once unless a remaining time is given",
                    $"{job.NameOf(report.Index)}"
                );
            }

            left = duration == 0 ? 0 : Math.Max(1, left.Value);
        }

        end ??=
            left > 0 && isPaused
                ? Math.Min(now, hours.End(start.Value, Math.Max(0, duration - left.Value)) ?? now)
                : now;
        return new(row with { Start = start.Value, End = end.Value }, left > 0 ? report.Status : StepStatus.Done)
        {
            Remaining = left > 0 ? left : null,
            Dates = report.Dates ?? saved?.Dates,
        };
    }

    private static long? ByQuantity(Job job, StepProgress report, string machine, long duration) =>
        report.TimeForRest is { } exact ? exact(machine)
        : job.Quantity > 0 && report.QuantityDone is { } done
            ? (long)Math.Ceiling(duration * (Math.Max(0, job.Quantity.Value - done) / job.Quantity.Value) - 1e-9m)
        : null;

    private bool IsPlace(string machine) => machine == Machine.None || machines.ContainsKey(machine);

    private void Assume(ScheduledOperation row, Dictionary<string, List<PastStep>> lines)
    {
        Job job = jobs[row.Job];
        PastStep? paused = Found(row.Job, row.Index);
        PastStep? step = AsPlanned(job, row, paused);
        FormattableString? obstacle = step is null
            ? (FormattableString)$"{row.Machine} was down"
            : Obstacle(job, row, lines);
        if (obstacle is not null)
        {
            notes.Add("was to have started, but is planned again", $"{job.NameOf(row.Index)}, as {obstacle}");
            return;
        }

        found[(row.Job, row.Index)] = step!;
        lines.TryAdd(row.Machine, []);
        lines[row.Machine].Add(step!);
    }

    // A row that is over stands even so, unless a report contradicts it.
    private FormattableString? Obstacle(Job job, ScheduledOperation row, Dictionary<string, List<PastStep>> lines)
    {
        bool Blocks(PastStep other) =>
            (other.Status == StepStatus.Running || other.Row.End > row.Start)
            && (
                row.End > now
                || other.Status == StepStatus.Running
                || reports.Find(other.Row.Job, other.Row.Index) is not null
            );
        Operation step = job.Operations[row.Index];
        IEnumerable<(Job Job, int Index)> before = Enumerable
            .Range(0, row.Index)
            .Select(i => (job, i))
            .Concat(
                (row.Index == 0 ? job.After.Concat(step.After) : step.After).Select(id =>
                    (jobs[id], jobs[id].Operations.Count - 1)
                )
            );
        foreach (
            (Job owner, int i) in before.Where(one =>
                earlier.Row(one.Job.Id, one.Index) is not null || Found(one.Job.Id, one.Index) is not null
            )
        )
        {
            bool feeds = ReferenceEquals(owner, job) && owner.Operations[i].Transfer is not null;
            if (Found(owner.Id, i) is not { Status: not StepStatus.Paused } other)
                return $"{owner.NameOf(i)} is not done";
            if (feeds ? other.Status == StepStatus.Running && row.End <= now : Blocks(other))
            {
                return other.Status == StepStatus.Done
                    ? $"{owner.NameOf(i)} ran until {other.Row.End:end}"
                    : (FormattableString)$"{owner.NameOf(i)} is still running";
            }
        }

        if (row.End == row.Start || machines.GetValueOrDefault(row.Machine) is not { BatchCapacity: null })
            return null;
        PastStep? holder = lines
            .GetValueOrDefault(row.Machine)
            ?.FindLast(other =>
                other.Status != StepStatus.Paused
                && other.Row.Start <= row.Start
                && Blocks(other)
                && (other.Row.End > other.Row.Start || other.Status == StepStatus.Running)
            );
        return holder is null
            ? null
            : (FormattableString)$"{row.Machine} was busy with {jobs[holder.Row.Job].NameOf(holder.Row.Index)}";
    }

    // Downtime within the row has taken time from it, unless the row is that much longer. Null if it took all.
    private PastStep? AsPlanned(Job job, ScheduledOperation row, PastStep? saved)
    {
        Operation step = job.Operations[row.Index];
        IEnumerable<string> crew = machines.GetValueOrDefault(row.Machine)?.BatchCapacity is null
            ? row.Resources
            : earlier
                .Rows.Where(other => (other.Machine, other.Start) == (row.Machine, row.Start))
                .SelectMany(other => other.Resources);
        WorkingTime open = step.IsPausable ? times.Of(row.Machine, crew) : WorkingTime.Always;
        WorkingTime up = step.IsPausable
            ? upTimes.Of(row.Machine, crew)
            : ShopState.Uptime(machines.GetValueOrDefault(row.Machine));
        long since = saved?.Status == StepStatus.Running ? Math.Min(earlier.Past!.Now, row.End) : row.Start;
        long length = open.Between(since, row.End);
        long lost = length - up.Between(since, row.End);
        if (
            length > 0
            && up.Between(since, Math.Min(now, row.End)) == 0
            && open.Between(since, now) > 0
            && saved?.Status != StepStatus.Running
        )
        {
            return null;
        }

        long duration = saved?.Remaining ?? ways.Of(step, row).Duration;
        bool isBatch = machines.GetValueOrDefault(row.Machine)?.BatchCapacity is not null;
        long work =
            saved?.Status == StepStatus.Running ? length - lost
            : isBatch ? length
            : Math.Max(length - lost, Math.Min(length, duration));
        long left = work - up.Between(since, now);
        row = row with { IsPinned = false };
        OffHours? dates = earlier.Dates(row.Job, row.Index) ?? saved?.Dates;
        if (left <= 0)
        {
            return new(row with { End = Math.Clamp(row.End, row.Start, Math.Max(row.Start, now)) }, StepStatus.Done)
            {
                Dates = dates,
            };
        }

        row = IsPlace(row.Machine) ? row : row with { Machine = step.Machine, Resources = [] };
        return new(row, StepStatus.Running) { Remaining = left, Dates = dates };
    }

    // A step that the route has gained behind the work that has started is not for this order.
    private void SkipNewSteps(Job job)
    {
        long? limit = null;
        for (int i = job.Operations.Count - 1; i >= 0; i--)
        {
            if (Found(job.Id, i) is { } step)
            {
                limit = Math.Min(now, step.Row.Start);
            }
            else if (limit is { } time && earlier.Row(job.Id, i) is null && reports.Find(job.Id, i) is null)
            {
                found[(job.Id, i)] = new(new(job.Id, i, job.Operations[i].Machine, time, time), StepStatus.Done);
                notes.Add(
                    "not in the earlier plan, and counted as done since a later step has started",
                    $"{job.NameOf(i)}"
                );
            }
        }
    }
}
