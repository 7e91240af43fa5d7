namespace Punctual.Planning;

/// <summary>Settles the past of a replan, from the floor's reports and the earlier plan.</summary>
internal sealed class History
{
    public History(Problem problem, EarlierPlan earlier, ReplanOptions options, ReplanNotes notes)
    {
        long now = Now(earlier, options);
        var reports = new Reports(problem, earlier, options, now, notes);
        if (now == 0 && reports.Count == 0 && earlier.Past is null && !earlier.Rows.Any(row => row.Start < 0))
            return;

        bool planStands = options.Progress is null;
        var steps = new PastFinder(problem, earlier, reports, now, notes).Find(planStands, options.Moment);
        new RunningWork(problem, steps, now, notes).Settle();
        List<PastStep> started = [];
        foreach (Job job in problem.Jobs)
        {
            for (int i = 0; i < job.Operations.Count; i++)
            {
                if (!steps.TryGetValue((job.Id, i), out PastStep? step))
                    continue;
                bool waits =
                    step.Status != StepStatus.Paused
                    && i + 1 < job.Operations.Count
                    && !steps.ContainsKey((job.Id, i + 1));
                bool isOver = step.Row.End + job.Operations[i].MaxWait < now;
                started.Add(
                    step with
                    {
                        IsWaitMissed = waits && (isOver || earlier.Saved(job.Id, i)?.IsWaitMissed == true),
                    }
                );
            }
        }

        var families = new MachineFamilies(problem, earlier, new(now, started, []), notes);
        Past = new(now, started, families.Find(reports.Strangers, planStands));

        new BrokenRules(problem, earlier, Past, notes).Note();
    }

    /// <summary>Null at time 0 with nothing started.</summary>
    public Past? Past { get; }

    private static long Now(EarlierPlan earlier, ReplanOptions options)
    {
        long saved = earlier.Past?.Now ?? 0;
        if (options.Now > ProblemValidator.MaxTime)
            throw new InvalidOptionsException("the time of the replan is too large");
        if (options.Now > 0 || options.Moment is not null)
        {
            FormattableString fault =
                $"the earlier plan holds what happened up to {saved:start}, so now cannot be {options.Now:start}";
            return Math.Max(0, options.Now) >= saved
                ? Math.Max(0, options.Now)
                : throw InvalidOptionsException.WithTimes(fault);
        }

        IEnumerable<StepProgress> reports = earlier.Reports.Concat(options.Progress ?? []);
        return reports.Select(report => Math.Max(report.Start ?? 0, report.End ?? 0)).Append(saved).Max();
    }
}
