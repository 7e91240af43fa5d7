using static System.FormattableString;

namespace Punctual;

/// <summary>The checker's rules, and the faults that they find in one schedule.</summary>
internal sealed class Inspection(Problem problem)
{
    public List<Violation> Violations { get; } = [];

    /// <summary>Finds each operation's row, by job and place in the route.</summary>
    public ScheduledOperation?[][] Match(Schedule schedule)
    {
        ScheduledOperation?[][] rows = [.. problem.Jobs.Select(job => new ScheduledOperation?[job.Operations.Count])];
        var routes = problem.Jobs.Zip(rows).ToDictionary(pair => pair.First.Id, pair => pair.Second, StringComparer.Ordinal);
        foreach (ScheduledOperation row in schedule.Operations)
        {
            if (!routes.TryGetValue(row.Job, out ScheduledOperation?[]? route))
                Add(ViolationKind.UnknownOperation, row.Job, $"{Name(row)} is scheduled, but the problem has no job '{row.Job}'");
            else if (row.Index < 0 || row.Index >= route.Length)
                Add(ViolationKind.UnknownOperation, row.Job, $"{Name(row)} is scheduled, but its job has only operations 0 to {route.Length - 1}");
            else if (route[row.Index] is not null)
                Add(ViolationKind.Duplicate, row.Job, $"{Name(row)} is scheduled twice");
            else
                route[row.Index] = row;
        }

        return rows;
    }

    public void CheckJob(Job job, ScheduledOperation?[] rows)
    {
        ScheduledOperation? previous = null;
        for (int i = 0; i < rows.Length; i++)
        {
            Operation operation = job.Operations[i];
            if (rows[i] is not { } row)
            {
                Add(ViolationKind.Missing, job.Id, $"{job.Id}[{i}] on {operation.Machine} is not scheduled");
                continue;
            }

            if (row.Machine != operation.Machine)
                Add(ViolationKind.Machine, job.Id, $"{Name(row)} runs on {row.Machine}, but needs {operation.Machine}");
            if ((Int128)row.End - row.Start != operation.Duration)
                Add(ViolationKind.Duration, job.Id, $"{Name(row)} runs from {row.Start} to {row.End}, but takes {operation.Duration}");
            if (row.Start < operation.Release && operation.Release > 0)
                Add(ViolationKind.Release, job.Id, $"{Name(row)} starts at {row.Start}, before its release at {operation.Release}");
            else if (row.Start < 0)
                Add(ViolationKind.Release, job.Id, $"{Name(row)} starts at {row.Start}, before time 0");
            if (row.End > operation.Deadline)
                Add(ViolationKind.Deadline, job.Id, $"{Name(row)} ends at {row.End}, after its deadline at {operation.Deadline}");
            if (previous is not null && row.Start < previous.End)
                Add(ViolationKind.Route, job.Id, $"{Name(row)} starts at {row.Start}, before {Name(previous)} ends at {previous.End}");
            previous = row;
        }

        if (rows[0] is { } first && first.Start < job.Release && job.Release > 0)
            Add(ViolationKind.Release, job.Id, $"{job.Id} starts at {first.Start}, before its release at {job.Release}");
        if (rows[^1] is { } last && last.End > job.Deadline)
            Add(ViolationKind.Deadline, job.Id, $"{job.Id} ends at {last.End}, after its deadline at {job.Deadline}");
    }

    /// <summary>Reports each operation that starts on a busy machine, with the one that holds the machine longest.</summary>
    public void CheckMachines(IEnumerable<ScheduledOperation> rows)
    {
        foreach (var machine in rows.Where(row => row.End > row.Start).GroupBy(row => row.Machine, StringComparer.Ordinal))
        {
            ScheduledOperation? holder = null;
            foreach (ScheduledOperation row in machine.OrderBy(row => row.Start))
            {
                if (holder is not null && row.Start < holder.End)
                {
                    Add(ViolationKind.Overlap, row.Job,
                        $"{Name(row)} ({row.Start} to {row.End}) overlaps {Name(holder)} ({holder.Start} to {holder.End}) on {machine.Key}");
                }

                if (holder is null || row.End > holder.End)
                    holder = row;
            }
        }
    }

    public void CheckClaims(Schedule schedule, decimal cost)
    {
        // Other programs state costs as doubles, so a claim may be off by their rounding.
        decimal tolerance = Math.Max(0.0000005m, Math.Abs(cost) * 0.000000000001m);
        cost = Pricing.Trim(cost);
        if (schedule.Cost < cost - tolerance || schedule.Cost > cost + tolerance)
            Add(ViolationKind.Claim, null, $"the schedule states cost {schedule.Cost}, but costs {cost}");
        if (schedule.LowerBound > cost + tolerance)
            Add(ViolationKind.Claim, null, $"the stated lower bound {schedule.LowerBound} is above the cost {cost}");
    }

    private static string Name(ScheduledOperation row) => Invariant($"{row.Job}[{row.Index}]");

    private void Add(ViolationKind kind, string? job, FormattableString message) => Violations.Add(new(kind, job, Invariant(message)));
}
