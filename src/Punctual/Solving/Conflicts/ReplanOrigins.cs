using Punctual.Checking;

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
/// A replan writes kept work and the past as releases, deadlines, downtime and the like. This tells those from the
/// limits that the user gave.
/// </summary>
/// <param name="given">The user's problem, or null outside a replan.</param>
/// <param name="kept">By job and place in the user's problem: the pinned and frozen work.</param>
/// <param name="left">What the past leaves, if that is the problem which is searched.</param>
internal sealed class ReplanOrigins(Problem? given, Func<string, int, KeptStep?> kept, Remainder? left = null)
{
    private readonly Dictionary<string, Job>? jobs = given?.Jobs.ToDictionary(job => job.Id);

    public static ReplanOrigins None { get; } = new(null, (_, _) => null);

    public long Now => left?.Past.Now ?? 0;

    /// <summary>The work that is under way. It is no part of the problem that is searched.</summary>
    public IEnumerable<StartedStep> Running => left?.State.Running ?? [];

    public ReplanOrigins In(Remainder remainder) => new(given ?? remainder.Whole, kept, remainder);

    /// <summary>The operation's place in the user's job.</summary>
    public int IndexOf(Job job, int index) => left?.Find(job.Id)?.Places[index] ?? index;

    /// <summary>Whether the operation has started, so that only its longest wait can give way.</summary>
    public bool IsAnchor(Job job, int index) => left?.IsAnchor(job.Id, index) == true;

    /// <summary>The earliest start that the past allows.</summary>
    public long Floor(Job job, int index) => left?.Find(job.Id)?.Floors[index] ?? 0;

    /// <summary>The time before a machine is free, which may stand among its breaks and its downtime.</summary>
    public Period? Busy(string machine) => left?.Busy(machine);

    /// <summary>The machine with the user's limits alone, in its present family.</summary>
    public Machine Own(Machine machine) => left?.Present(machine.Id) ?? machine;

    public KeptStep? Kept(Job job, int index) => IsAnchor(job, index) ? null : kept(job.Id, IndexOf(job, index));

    /// <summary>The operation with the user's limits alone.</summary>
    public Operation Own(Job job, int index)
    {
        Operation step = job.Operations[index];
        if (IsAnchor(job, index) || jobs?.GetValueOrDefault(job.Id)?.Operations[IndexOf(job, index)] is not { } own)
            return step;
        step = step with { Release = own.Release, Deadline = own.Deadline, Needs = own.Needs };
        bool isPaused = left?.Past.Find(job.Id, IndexOf(job, index)) is not null;
        return isPaused ? step with { Release = 0 } : step.WithAlternatives([.. own.Alternatives]);
    }

    /// <summary>The user's deadlines that an attempt misses, and the kept work that it moves.</summary>
    public IReadOnlyList<Violation> Missed(Problem problem, IReadOnlyList<ScheduledOperation> rows)
    {
        if (jobs is null)
            return Checker.Check(problem, new(rows)).Violations;

        Job WithOwnDeadlines(Job job) =>
            job.WithOperations(job.Operations.Select((step, i) => step with { Deadline = Own(job, i).Deadline }));
        Problem own = problem.With(problem.Machines, problem.Jobs.Select(WithOwnDeadlines));
        List<Violation> missed = [.. Checker.Check(own, new(rows)).Violations];
        Dictionary<string, Job> searched = problem.Jobs.ToDictionary(job => job.Id);
        foreach (ScheduledOperation row in rows)
        {
            if (Kept(searched[row.Job], row.Index) is not { Row.Start: var start } || start == row.Start)
                continue;
            string name = searched[row.Job].NameOf(row.Index);
            FormattableString text = $"{name} starts at {row.Start:start}, but must stay put at {start:start}";
            missed.Add(new(ViolationKind.Deadline, row.Job, text, TimeWords.Ticks));
        }

        return missed.AsReadOnly();
    }
}
