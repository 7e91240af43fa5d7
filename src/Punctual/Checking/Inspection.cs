namespace Punctual;

/// <summary>The checker's rules, and the faults that they find in one schedule.</summary>
internal sealed class Inspection(Problem problem, TimeWords words)
{
    private Dictionary<string, Job>? jobs;

    public List<Violation> Violations { get; } = [];

    public static bool IsRejected(Job job, ScheduledOperation?[] rows) =>
        job.RejectionCost is not null && Array.TrueForAll(rows, row => row is null);

    /// <summary>Finds each operation's row, by job and place in the route.</summary>
    public ScheduledOperation?[][] Match(Schedule schedule)
    {
        ScheduledOperation?[][] rows = [.. problem.Jobs.Select(job => new ScheduledOperation?[job.Operations.Count])];
        var routes = problem
            .Jobs.Zip(rows)
            .ToDictionary(pair => pair.First.Id, pair => pair.Second, StringComparer.Ordinal);
        foreach (ScheduledOperation row in schedule.Operations)
        {
            if (!routes.TryGetValue(row.Job, out ScheduledOperation?[]? route))
                Add(
                    ViolationKind.UnknownOperation,
                    row.Job,
                    $"{Name(row)} is scheduled, but the problem has no job '{row.Job}'"
                );
            else if (row.Index < 0 || row.Index >= route.Length)
                Add(
                    ViolationKind.UnknownOperation,
                    row.Job,
                    $"{Name(row)} is scheduled, but its job has only operations 0 to {route.Length - 1}"
                );
            else if (route[row.Index] is not null)
                Add(ViolationKind.Duplicate, row.Job, $"{Name(row)} is scheduled twice");
            else
                route[row.Index] = row;
        }

        return rows;
    }

    public void CheckJob(Job job, ScheduledOperation?[] rows)
    {
        (ScheduledOperation? previous, long wait) = (null, 0);
        for (int i = 0; i < rows.Length; i++)
        {
            Operation operation = job.Operations[i];
            if (rows[i] is not { } row)
            {
                Add(ViolationKind.Missing, job.Id, $"{job.NameOf(i)} on {Machines(operation)} is not scheduled");
                continue;
            }

            if (Pricing.Chosen(operation, row) is null)
                CheckWay(operation, row);
            if (row.Start < operation.Release && operation.Release > 0)
                Add(
                    ViolationKind.Release,
                    job.Id,
                    $"{Name(row)} starts at {row.Start:start}, before its release at {operation.Release:start}"
                );
            else if (row.Start < 0)
                Add(
                    ViolationKind.Release,
                    job.Id,
                    $"{Name(row)} starts at {row.Start:start}, before {(words == TimeWords.Ticks ? "time 0" : "the plan's start")}"
                );
            if (row.End > operation.Deadline)
                Add(
                    ViolationKind.Deadline,
                    job.Id,
                    $"{Name(row)} ends at {row.End:end}, after its deadline at {operation.Deadline:end}"
                );
            if (previous is not null && row.Start < previous.End)
                Add(
                    ViolationKind.Route,
                    job.Id,
                    $"{Name(row)} starts at {row.Start:start}, before {Name(previous)} ends at {previous.End:end}"
                );
            else if (previous is not null && (Int128)row.Start - previous.End < wait)
                Add(
                    ViolationKind.Route,
                    job.Id,
                    $"{Name(row)} starts at {row.Start:start}, but must wait {wait:span} after {Name(previous)} ends at {previous.End:end}"
                );
            CheckEnd(job.Id, row, row.End, operation.ForbiddenEnds);
            (previous, wait) = (row, operation.MinWait);
        }

        if (rows[0] is { } first && first.Start < job.Release && job.Release > 0)
            Add(
                ViolationKind.Release,
                job.Id,
                $"{job.Id} starts at {first.Start:start}, before its release at {job.Release:start}"
            );
        if (End(job, rows) is not { } end)
            return;
        if (end > job.Deadline)
            Add(
                ViolationKind.Deadline,
                job.Id,
                $"{job.Id} ends at {end:end}, after its deadline at {job.Deadline:end}"
            );
        CheckEnd(job.Id, null, end, job.ForbiddenEnds);
    }

    public void CheckPrecedence(ScheduledOperation?[][] rows)
    {
        foreach (
            (int j, int before) in problem.JobOrder.Before.SelectMany((all, j) => all.Select(before => (j, before)))
        )
        {
            (Job job, Job other) = (problem.Jobs[j], problem.Jobs[before]);
            if (IsRejected(other, rows[before]) && !IsRejected(job, rows[j]))
                Add(ViolationKind.Precedence, job.Id, $"{job.Id} runs, but waits for {other.Id}, which is rejected");
            else if (rows[j][0] is { } first && End(other, rows[before]) is { } end && first.Start < end)
                Add(
                    ViolationKind.Precedence,
                    job.Id,
                    $"{job.Id} starts at {first.Start:start}, before {other.Id} ends at {end:end}"
                );
        }
    }

    /// <summary>Checks each machine's rows against each other and against its downtime, and returns the setups between them.</summary>
    public List<ScheduledSetup> CheckMachines(ScheduledOperation?[][] rows)
    {
        var lines = rows.SelectMany(
                (route, j) => route.Select((row, i) => (Row: row!, problem.Jobs[j].Operations[i].Family))
            )
            .Where(entry => entry.Row is not null && entry.Row.End > entry.Row.Start)
            .ToLookup(entry => entry.Row.Machine, StringComparer.Ordinal);
        var setups = new List<ScheduledSetup>();
        foreach (Machine machine in problem.Machines)
        {
            (ScheduledOperation Row, string? Family)[] line =
            [
                .. lines[machine.Id].OrderBy(entry => (entry.Row.Start, entry.Row.End)),
            ];
            CheckNeighbours(machine, line, setups);
            CheckDowntime(machine, line.Select(entry => entry.Row));
        }

        return setups;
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

    private static string Machines(Operation operation) =>
        string.Join(" or ", operation.Alternatives.Select(way => way.Machine).Distinct());

    private static long? End(Job job, ScheduledOperation?[] rows) =>
        checked(rows[^1]?.End + job.Operations[^1].MinWait);

    private string Name(ScheduledOperation row) =>
        (jobs ??= problem.Jobs.ToDictionary(job => job.Id)).GetValueOrDefault(row.Job)?.NameOf(row.Index)
        ?? words.Say($"{row.Job}[{row.Index}]");

    private void CheckWay(Operation operation, ScheduledOperation row)
    {
        Alternative[] ways = [.. operation.Alternatives.Where(way => way.Machine == row.Machine)];
        if (ways.Length == 0)
            Add(ViolationKind.Machine, row.Job, $"{Name(row)} runs on {row.Machine}, but needs {Machines(operation)}");
        long[] durations =
        [
            .. (ways.Length > 0 ? ways : operation.Alternatives).Select(way => way.Duration).Distinct(),
        ];
        if (!Array.Exists(durations, duration => duration == (Int128)row.End - row.Start))
            Add(
                ViolationKind.Duration,
                row.Job,
                $"{Name(row)} runs from {row.Start:start} to {row.End:end}, but takes {string.Join(" or ", durations.Select(words.Span))}"
            );
    }

    private void CheckEnd(string job, ScheduledOperation? row, long end, IReadOnlyList<Period> forbidden)
    {
        for (int i = 0; i < forbidden.Count; i++)
        {
            if (forbidden[i].Start <= end && end < forbidden[i].End)
                Add(
                    ViolationKind.ForbiddenEnd,
                    job,
                    $"{(row is null ? job : Name(row))} ends at {end:end}, in the forbidden period from {forbidden[i].Start:start} to {forbidden[i].End:end}"
                );
        }
    }

    // An operation that starts on a busy machine is reported with the one that holds the machine longest.
    private void CheckNeighbours(
        Machine machine,
        (ScheduledOperation Row, string? Family)[] line,
        List<ScheduledSetup> found
    )
    {
        var setups = machine
            .Setups.Where(setup => setup.Time > 0 || setup.Cost > 0)
            .ToDictionary(setup => (setup.From, setup.To));
        (ScheduledOperation? holder, string? family) = (null, machine.InitialFamily);
        foreach ((ScheduledOperation row, string? next) in line)
        {
            Setup? setup = setups.GetValueOrDefault((family, next));
            if (holder is not null && row.Start < holder.End)
                Add(
                    ViolationKind.Overlap,
                    row.Job,
                    $"{Name(row)} ({row.Start:start} to {row.End:end}) overlaps {Name(holder)} ({holder.Start:start} to {holder.End:end}) on {machine.Id}"
                );
            else if (setup is { Time: > 0 } && (Int128)row.Start - (holder?.End ?? 0) < setup.Time)
                Add(
                    ViolationKind.Setup,
                    row.Job,
                    $"{Name(row)} starts at {row.Start:start}, but {machine.Id} is free from {holder?.End ?? 0:end} and needs {setup.Time:span} to change from '{family}' to '{next}'"
                );

            if (setup is not null)
                found.Add(new(setup, row));
            (holder, family) = (holder is null || row.End > holder.End ? row : holder, next);
        }
    }

    // The rows come by their starts.
    private void CheckDowntime(Machine machine, IEnumerable<ScheduledOperation> rows)
    {
        var stops = new Queue<Period>(machine.Downtime.OrderBy(stop => stop.Start));
        foreach (ScheduledOperation row in rows)
        {
            while (stops.TryPeek(out Period over) && over.End <= row.Start)
                stops.Dequeue();
            if (stops.TryPeek(out Period stop) && stop.Start < row.End)
                Add(
                    ViolationKind.Downtime,
                    row.Job,
                    $"{Name(row)} ({row.Start:start} to {row.End:end}) runs while {machine.Id} is down, from {stop.Start:start} to {stop.End:end}"
                );
        }
    }

    private void Add(ViolationKind kind, string? job, FormattableString message) =>
        Violations.Add(new(kind, job, message, words));
}
