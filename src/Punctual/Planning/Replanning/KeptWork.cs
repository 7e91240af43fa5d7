using Punctual.Checking;
using Punctual.Solving.Conflicts;

namespace Punctual.Planning;

/// <summary>
/// The rows of an earlier plan that stay put although they have not started. A frozen row that no longer fits is let
/// go, as is a pinned one that the past rules out. Any other pin that does not fit is refused.
/// </summary>
internal sealed class KeptWork
{
    private readonly Problem problem;
    private readonly Remainder? left;
    private readonly Problem rest;
    private readonly ReplanNotes notes;
    private readonly WorkingTimes times;
    private readonly NearestWays ways;
    private readonly Dictionary<string, Job> jobs;
    private readonly Dictionary<string, Machine> machines;

    // By place in the remaining problem.
    private readonly Dictionary<(string, int), KeptStep> kept = [];

    /// <param name="problem">The user's.</param>
    /// <param name="past">What has happened, if anything.</param>
    /// <param name="wanted">The rows that are to stay, and why.</param>
    /// <param name="notes">Is told of those that cannot.</param>
    public KeptWork(Problem problem, Past? past, IEnumerable<KeptStep> wanted, ReplanNotes notes)
    {
        this.problem = problem;
        this.notes = notes;
        KeptStep[] all = [.. wanted];
        left = past is null || all.Length == 0 ? null : Remainder.Of(problem, past);
        rest = left?.Problem ?? problem;
        times = new(problem);
        ways = new(problem);
        jobs = rest.Jobs.ToDictionary(job => job.Id);
        machines = problem.Machines.ToDictionary(machine => machine.Id);
        foreach (KeptStep step in all)
            Admit(step with { Row = left?.ToRest(step.Row) ?? step.Row });
        int before = -1;
        while (kept.Count > 0 && kept.Count != before)
        {
            before = kept.Count;
            DropUnready();
            DropClashing();
        }
    }

    public int Count => kept.Count;

    /// <summary>By its place in the user's problem.</summary>
    public KeptStep? Find(string job, int index) =>
        kept.GetValueOrDefault((job, left?.Find(job) is { } cut ? Array.IndexOf(cut.Places, index) : index));

    /// <summary>The user's jobs, with each kept row as the only way to run its operation.</summary>
    public IEnumerable<Job> Fixed() => kept.Count == 0 ? problem.Jobs : problem.Jobs.Select(Fix);

    private Job Fix(Job job)
    {
        KeptStep?[] steps = [.. job.Operations.Select((_, i) => Find(job.Id, i))];
        Operation FixStep(Operation step, int i)
        {
            if (steps[i]?.Row is not { } row)
                return step;
            Alternative way = ways.Of(step, row);
            Need[] crew =
            [
                .. step.NeedsOf(way).Zip(row.Resources, (need, id) => new Need(id) { Amount = need.Amount }),
            ];
            return step.WithAlternatives([way with { Needs = crew[step.Needs.Count..] }]) with
            {
                Needs = crew[..step.Needs.Count],
                Release = row.Start,
                Deadline = Math.Min(row.End, step.Deadline ?? row.End),
            };
        }

        return Array.TrueForAll(steps, step => step is null)
            ? job
            : job.WithOperations(job.Operations.Select(FixStep)) with
            {
                RejectionCost = null,
            };
    }

    // A pinned row keeps its start if its length has changed.
    private void Admit(KeptStep wanted)
    {
        ScheduledOperation row = wanted.Row;
        Operation step = jobs[row.Job].Operations[row.Index];
        WorkingTime hours = times.Of(row.Machine, row.Resources);
        Alternative? exact = ways.Exact(step, row);
        Alternative way = ways.Of(step, row);
        row = exact is null ? row with { End = hours.End(row.Start, way.Duration) ?? row.Start } : row;
        bool takesTime = way.Duration > 0;
        bool IsHit(Period stop) => takesTime && stop.Start < row.End && row.Start < stop.End;
        string crew = AlternativeRule.Describe(row.Resources);
        FormattableString? obstacle = null;
        if (step.Alternatives.All(other => other.Machine != row.Machine))
        {
            obstacle = $"{row.Machine} cannot run it";
        }
        else if (!AlternativeRule.Meets(row.Resources, step.NeedsOf(way)))
        {
            obstacle = $"it has {crew}, and needs {AlternativeRule.Describe(step.NeedsOf(way))}";
        }
        else if (row.Start < 0)
        {
            obstacle = $"it lies before the plan's start";
        }
        else if (
            takesTime
            && (!hours.IsOpen(row.Start) || (!step.IsPausable && hours.NextClosed(row.Start, row.End) < row.End))
        )
        {
            obstacle = $"{row.Machine} is closed then";
        }
        else if (row.HasMachine && machines[row.Machine].Downtime.Any(IsHit))
        {
            obstacle = $"{row.Machine} is down then";
        }
        else if (exact is null && wanted.Cause != KeptBecause.Pinned)
        {
            obstacle = $"its length has changed";
        }

        kept[(row.Job, row.Index)] = wanted with { Row = row };
        if (left is not null && row.Start < left.Past.Now)
            Drop(row, $"its start at {row.Start:start} has passed", isOfThePast: true);
        else if (obstacle is not null)
            Drop(row, obstacle, isOfThePast: false);
        else if (takesTime && row.Start < left?.Busy(row.Machine).End)
            Drop(row, $"{row.Machine} is busy until {left.Busy(row.Machine).End:end}", isOfThePast: true);
    }

    // Without a cause it goes in silence, since it only follows other work that was let go.
    private void Drop(ScheduledOperation row, FormattableString? cause, bool isOfThePast)
    {
        if (!kept.Remove((row.Job, row.Index), out KeptStep? step))
            return;
        string name = jobs[row.Job].NameOf(row.Index);
        if (step.Cause == KeptBecause.Pinned && !isOfThePast)
            throw InvalidOptionsException.WithTimes($"{name} is pinned, but {cause}");
        if (cause is not null)
            notes.Add("cannot stay put", $"{name}, as {cause}");
    }

    private void DropUnready()
    {
        foreach (Job job in rest.JobOrder.Sorted.Select(j => rest.Jobs[j]))
        {
            for (int i = 0; i < job.Operations.Count; i++)
            {
                if (kept.GetValueOrDefault((job.Id, i)) is not { Row: var row } wanted)
                    continue;
                Operation step = job.Operations[i];
                long?[] ends = [.. (i == 0 ? job.After.Concat(step.After) : step.After).Select(End)];
                bool follows = i == 0 || kept.ContainsKey((job.Id, i - 1)) || left?.IsAnchor(job.Id, i - 1) == true;
                long floor = left?.Find(job.Id)!.Floors[i] ?? 0;
                long ready = ends.Append(job.Release).Append(step.Release).Max()!.Value;
                if (wanted.Cause != KeptBecause.Pinned && (!follows || ends.Contains(null)))
                    Drop(row, null, isOfThePast: false);
                else if (row.Start < ready)
                    Drop(row, $"it is not ready before {ready:start}", isOfThePast: row.Start < floor);
            }
        }
    }

    private long? End(string job) =>
        kept.GetValueOrDefault((job, jobs[job].Operations.Count - 1))?.Row.End + jobs[job].Operations[^1].MinWait;

    // Other work may yet come between pins, and bring a shorter setup, a batch's longest member or a material.
    private void DropClashing()
    {
        IEnumerable<ScheduledOperation> rows = kept.Values.Select(step => step.Row).Concat(left?.Rest([]) ?? []);
        foreach (Violation fault in Checker.Check(left?.Literal ?? problem, new([.. rows])).Violations)
        {
            if (fault.Row is not { } row || kept.GetValueOrDefault((row.Job, row.Index)) is not { } step)
                continue;
            bool isCertain =
                fault.Kind
                is ViolationKind.Overlap
                    or ViolationKind.Route
                    or ViolationKind.Capacity
                    or ViolationKind.MaxWait;
            if (isCertain || step.Cause != KeptBecause.Pinned)
                Drop(row, fault.Text, isOfThePast: left is not null && fault.Kind != ViolationKind.Overlap);
        }
    }
}
