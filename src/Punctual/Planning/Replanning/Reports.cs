namespace Punctual.Planning;

/// <summary>The reports that a replan goes by. It refuses those that cannot be true.</summary>
internal sealed class Reports
{
    private readonly Dictionary<(string, int), StepProgress> reports = [];

    public Reports(Problem problem, EarlierPlan earlier, ReplanOptions options, long now, ReplanNotes notes)
    {
        Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
        HashSet<string> machines = [Machine.None, .. problem.Machines.Select(machine => machine.Id)];
        HashSet<string> resources = [.. problem.Resources.Select(resource => resource.Id)];
        foreach (StepProgress report in options.Progress ?? [])
        {
            if (!jobs.TryGetValue(report.Job, out Job? job))
            {
                Strangers.Add(report);
                continue;
            }

            if (report.Index < 0 || report.Index >= job.Operations.Count)
                throw Refusal($"{job.NameOf(report.Index)} is reported, but the job has no such operation");
            if (!reports.TryAdd((report.Job, report.Index), report))
                throw Refusal($"{job.NameOf(report.Index)} is reported twice");
        }

        foreach (string id in Strangers.Select(report => report.Job).Distinct())
            notes.Add("reported, but no longer ordered", $"{id}{Spelling.Hint(id, jobs.Keys)}");
        foreach (StepProgress report in earlier.Reports)
            reports.TryAdd((report.Job, report.Index), report);
        foreach (StepProgress report in reports.Values)
        {
            string name = jobs[report.Job].NameOf(report.Index);
            if (report.Machine is { } id && !machines.Contains(id))
                throw Refusal($"{name} is reported on the unknown machine '{id}'{Spelling.Hint(id, machines)}");
            if (report.Resources.FirstOrDefault(other => !resources.Contains(other)) is { } who)
                throw Refusal($"{name} is reported with the unknown resource '{who}'{Spelling.Hint(who, resources)}");
            if (Fault(report, now) is { } fault)
                throw Refusal($"{name} {fault}");
        }
    }

    /// <summary>Those of jobs that have left the problem.</summary>
    public List<StepProgress> Strangers { get; } = [];

    public int Count => reports.Count;

    public StepProgress? Find(string job, int index) => reports.GetValueOrDefault((job, index));

    private static InvalidOptionsException Refusal(FormattableString text) => InvalidOptionsException.WithTimes(text);

    private static FormattableString? Fault(StepProgress report, long now)
    {
        (long? start, long? end) = (report.Start, report.End);
        if (!Enum.IsDefined(report.Status))
            return $"has an unknown status";
        if (report is { Remaining: < 0 } or { QuantityDone: < 0 })
            return $"is reported with a negative time or quantity";
        if (
            Array.Exists([start, end, report.Remaining], time =>
                time is > ProblemValidator.MaxTime or < -ProblemValidator.MaxTime
            )
        )
        {
            return $"is reported with a time that is too large";
        }

        if (report.Status == StepStatus.NotStarted && (start ?? end) is not null)
            return $"is reported as not started, but with an actual time";
        if (end < start)
            return $"cannot have ended at {end:end}, before it started at {start:start}";
        if (start > now)
            return $"cannot have started at {start:start}, as it is only {now:start} now";
        if (end > now && !report.IsEndALimit)
            return $"cannot have ended at {end:end}, as it is only {now:start} now";
        if (report.Status == StepStatus.Running && end is not null)
            return $"is reported as running, but also as having ended at {end:end}";
        if (report is { Status: StepStatus.Done, Remaining: > 0 and var left })
            return $"is reported as done, but with {left:span} of work left";
        return null;
    }
}
