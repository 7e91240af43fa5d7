namespace Punctual.Solving.Conflicts;

/// <summary>Why a replan keeps an operation in place.</summary>
internal enum KeptBecause
{
    Pinned,
    Frozen,
    Started,
}

internal sealed record KeptStep(ScheduledOperation Row, KeptBecause Cause);

/// <summary>
/// A replan writes kept work and the present as releases, deadlines and marker jobs. This tells those from the limits
/// that the user gave.
/// </summary>
/// <param name="given">The user's problem, or null outside a replan.</param>
/// <param name="now">No new work starts earlier.</param>
/// <param name="kept">By job and place: the work that stays put.</param>
internal sealed class ReplanOrigins(Problem? given, long now, Func<string, int, KeptStep?> kept)
{
    private readonly Dictionary<string, Job>? jobs = given?.Jobs.ToDictionary(job => job.Id);

    public static ReplanOrigins None { get; } = new(null, 0, (_, _) => null);

    public long Now => now;

    public bool IsMarker(Job job) => jobs?.ContainsKey(job.Id) == false;

    public KeptStep? Kept(Job job, int index) => kept(job.Id, index);

    /// <summary>The operation with the user's limits alone. Those no longer apply to work that has started.</summary>
    public Operation Own(Job job, int index)
    {
        Operation step = job.Operations[index];
        if (jobs?.GetValueOrDefault(job.Id) is not { } own)
            return step;
        return Kept(job, index)?.Cause switch
        {
            null => step with { Release = own.Operations[index].Release },
            KeptBecause.Started => step with { Release = 0, Deadline = null },
            _ => own.Operations[index],
        };
    }

    /// <summary>The user's deadlines that an attempt misses, and the kept work that it moves.</summary>
    public IReadOnlyList<Violation> Missed(Problem problem, IReadOnlyList<ScheduledOperation> rows)
    {
        if (jobs is null)
            return Checker.Check(problem, new(rows)).Violations;

        Job WithOwnDeadlines(Job job) =>
            job.WithOperations(
                job.Operations.Select((step, i) => step with { Deadline = IsMarker(job) ? null : Own(job, i).Deadline })
            );
        Problem own = problem.With(problem.Machines, problem.Jobs.Select(WithOwnDeadlines));
        List<Violation> missed = [.. Checker.Check(own, new(rows)).Violations];
        foreach (ScheduledOperation row in rows)
        {
            if (kept(row.Job, row.Index) is not { Row.Start: var start } || start == row.Start)
                continue;
            string name = jobs[row.Job].NameOf(row.Index);
            FormattableString text = $"{name} starts at {row.Start:start}, but must stay put at {start:start}";
            missed.Add(new(ViolationKind.Deadline, row.Job, text, TimeWords.Ticks));
        }

        return missed.AsReadOnly();
    }
}
