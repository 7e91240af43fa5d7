namespace Punctual.Checking;

/// <summary>What is left of one job.</summary>
/// <param name="Job">Its remaining operations, after any anchor.</param>
/// <param name="Places">By operation: its place in the whole job.</param>
/// <param name="Floors">By operation: the earliest start that the past allows.</param>
/// <param name="Anchor">
/// The row of a started step that stays in the job, fixed and without needs, because the next step is tied to it by a
/// longest wait or a transfer, or because the job's end counts for the makespan or the largest lateness.
/// </param>
internal sealed record RemainingJob(Job Job, int[] Places, long[] Floors, ScheduledOperation? Anchor);

/// <summary>Takes the started work out of jobs, and leaves its effect as releases.</summary>
/// <param name="problem">The whole problem.</param>
/// <param name="past">What has happened.</param>
/// <param name="state">What that leaves behind.</param>
internal sealed class JobCutter(Problem problem, Past past, ShopState state)
{
    private readonly ILookup<string, StartedStep> started = state.Started.ToLookup(step => step.Job.Id);
    private readonly Dictionary<string, Job> jobs = problem.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<string, Machine> machines = problem.Machines.ToDictionary(machine => machine.Id);

    /// <summary>Machines that only give an anchor its hours.</summary>
    public List<Machine> Added { get; } = [];

    /// <summary>When a job ends whose steps are all done or running. Otherwise null.</summary>
    public long? End(Job job) =>
        started[job.Id].Count(step => step.Past.Status != StepStatus.Paused) == job.Operations.Count
            ? started[job.Id].Max(step => step.Row.End) + job.Operations[^1].MinWait
            : null;

    /// <summary>A job that has no work left, as its end alone.</summary>
    public static RemainingJob Ended(Job job, long end)
    {
        long time = Math.Max(0, end);
        int last = job.Operations.Count - 1;
        var step = new Operation(Machine.None, 0)
        {
            Release = time,
            Deadline = time,
            Step = job.LabelOf(last),
        };
        return new(
            new(job.Id, [step]) { Due = job.Due + time - end },
            [last],
            [0],
            new(job.Id, 0, Machine.None, time, time)
        );
    }

    /// <param name="job">One that has work left.</param>
    /// <param name="free">When an operation can have its machine, where no downtime says so.</param>
    public RemainingJob Cut(Job job, Func<Operation, long> free)
    {
        var steps = new StartedStep?[job.Operations.Count];
        foreach (StartedStep step in started[job.Id])
            steps[step.Row.Index] = step;
        int[] places =
        [
            .. Enumerable.Range(0, steps.Length).Where(i => steps[i] is null or { Past.Status: StepStatus.Paused }),
        ];
        bool isWhole = places.Length == steps.Length;
        (Operation Step, ScheduledOperation Row)? anchor = Anchor(steps, places[0]);
        List<Operation> route = anchor is null ? [] : [anchor.Value.Step];
        List<long> floors = anchor is null ? [] : [0];
        foreach ((int k, int i) in places.Index())
        {
            Operation step = steps[i] is { } paused ? Rest(paused) : job.Operations[i];
            IEnumerable<string> awaited = i == 0 && steps[0] is null ? job.After.Concat(step.After) : step.After;
            long floor = awaited.Select(id => End(jobs[id]) ?? 0).Append(past.Now).Append(free(step)).Max();
            floor = Math.Max(floor, Ready(steps, i, anchor is not null && k == 0));
            bool isLinked = k + 1 < places.Length && places[k + 1] == i + 1;
            StartedStep? next = isLinked ? steps[i + 1] : null;
            floors.Add(floor);
            route.Add(
                step with
                {
                    Release = Math.Max(floor, step.Release),
                    After = [.. step.After.Where(id => End(jobs[id]) is null)],
                    Step = isWhole ? step.Step : job.LabelOf(i),
                    MinWait = k + 1 == places.Length ? job.Operations[^1].MinWait : step.MinWait,
                    MaxWait = isLinked && next is null ? step.MaxWait : null,
                    Transfer = isLinked && !IsInBatch(steps[i]) && !IsInBatch(next) ? step.Transfer : null,
                }
            );
        }

        Job left = job.WithOperations(route) with
        {
            Release = steps[0] is null ? job.Release : 0,
            After = steps[0] is null ? [.. job.After.Where(id => End(jobs[id]) is null)] : [],
            RejectionCost = started.Contains(job.Id) ? null : job.RejectionCost,
        };
        return new(left, anchor is null ? places : [places[0] - 1, .. places], [.. floors], anchor?.Row);
    }

    // A step waits for all started work of its job, but for that which hands its pieces on in lots.
    private static long Ready(StartedStep?[] steps, int index, bool isAnchored)
    {
        long ready = 0;
        foreach (StartedStep step in steps.OfType<StartedStep>().Where(step => step.Past.Status != StepStatus.Paused))
        {
            int before = index - step.Row.Index;
            bool feeds = step.Step.Transfer is not null && (before > 1 || (before == 1 && isAnchored));
            ready = feeds ? ready : Math.Max(ready, step.Row.End + (before == 1 ? step.Step.MinWait : 0));
        }

        return ready;
    }

    private bool IsInBatch(StartedStep? step) =>
        step is not null && machines.GetValueOrDefault(step.Row.Machine)?.BatchCapacity is not null;

    // Its materials are taken, and what it waited for no longer matters. Only a pin leaves it a release.
    private Operation Rest(StartedStep paused)
    {
        Operation step = paused.Step;
        Machine? machine = machines.GetValueOrDefault(paused.Row.Machine);
        Alternative way = machine is null && paused.Row.HasMachine ? step.Alternatives[0] : paused.Way;
        return step.WithAlternatives([way with { Duration = Math.Max(1, paused.Past.Remaining ?? way.Duration) }]) with
        {
            Release = step.Deadline is null ? 0 : step.Release,
            After = [],
            Uses = [],
            Size = Math.Min(step.Size, machine?.BatchCapacity ?? step.Size),
        };
    }

    private (Operation, ScheduledOperation)? Anchor(StartedStep?[] steps, int first)
    {
        if (first == 0 || steps[first - 1] is not { } before)
            return null;
        (Operation step, long end) = (before.Step, Math.Max(0, before.Row.End));
        long? most = steps[first] is null && !before.Past.IsWaitMissed ? step.MaxWait - (end - before.Row.End) : null;
        bool feeds = step.Transfer is not null && end > 0 && end + step.MinWait > past.Now && !IsInBatch(steps[first]);
        if (!feeds && most is not >= 0)
            return null;

        var row = new ScheduledOperation(before.Job.Id, 0, Machine.None, end, end);
        long work = 0;
        if (feeds)
        {
            WorkingTime hours = state.HoursOf(before);
            hours = hours.IsOpen(end - 1) ? hours : WorkingTime.Always;
            work = Math.Min(hours.Between(0, end), Math.Max(before.Way.Duration, hours.Between(past.Now, end)));
            row = row with { Start = hours.LatestStart(end, work) };
            row =
                work == end - row.Start
                    ? row
                    : row with
                    {
                        Machine = AddMachine(before, hours.ClosedSpans(row.Start, end)),
                    };
        }

        var anchor = new Operation(row.Machine, work)
        {
            Release = row.Start,
            Deadline = end,
            Step = before.Job.LabelOf(first - 1),
            MinWait = feeds ? step.MinWait : 0,
            MaxWait = most >= 0 ? most : null,
            Transfer = feeds ? step.Transfer : null,
        };
        return (anchor, row);
    }

    private string AddMachine(StartedStep step, IEnumerable<Period> pauses)
    {
        string id = $"{step.Row.Machine} ({step.Job.Id})";
        while (machines.ContainsKey(id))
            id += "'";
        Added.Add(new(id) { Breaks = [.. pauses.Select(pause => new BreakPeriod(pause.Start, pause.End))] });
        return id;
    }
}
