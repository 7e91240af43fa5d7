namespace Punctual.Shops;

/// <summary>One operation, as a shop is built from it.</summary>
/// <param name="Machine">Its machine's number.</param>
/// <param name="Duration">Its length.</param>
/// <param name="Release">Its earliest start.</param>
/// <param name="Deadline">Its latest end, or <see cref="Shop.NoDeadline"/>.</param>
/// <param name="Cost">The cost of its end time.</param>
internal readonly record struct Step(int Machine, long Duration, long Release, long Deadline, ConvexCost Cost);

/// <summary>A cost of weight × the largest (end − offset) over some operations: makespan, or maximum lateness.</summary>
internal sealed record Peak(long Weight, int[] Operations, long[] Offsets)
{
    /// <summary>Whether the peak is at least every end in the shop.</summary>
    public bool IsMakespan { get; init; }

    public long Level(ReadOnlySpan<long> ends)
    {
        long level = long.MinValue;
        for (int i = 0; i < Operations.Length; i++)
            level = Math.Max(level, ends[Operations[i]] - Offsets[i]);
        return level;
    }

    /// <summary>Over the admitted operations; 0 if there are none.</summary>
    public long Level(long[] ends, int[] modes) =>
        Operations
            .Index()
            .Where(member => modes[member.Item] != Extras.Rejected)
            .Select(member => ends[member.Item] - Offsets[member.Index])
            .DefaultIfEmpty()
            .Max();
}

/// <summary>
/// A problem as flat integer arrays, indexed by operation. A job's operations are numbered in a run, in route order.
/// Nothing here changes after construction, so all threads share one shop. It holds no names.
/// </summary>
internal sealed class Shop
{
    public const int None = -1;
    public const long NoDeadline = long.MaxValue;

    public Shop(IReadOnlyList<Step[]> jobs, int machineCount, IReadOnlyList<Peak> peaks, long horizon)
    {
        Steps = [.. jobs.SelectMany(route => route)];
        (MachineCount, Peaks, Horizon, Count) = (machineCount, [.. peaks], horizon, Steps.Length);
        Machine = [.. Steps.Select(step => step.Duration == 0 ? None : step.Machine)];
        Duration = [.. Steps.Select(step => step.Duration)];
        Cost = [.. Steps.Select(step => step.Cost)];
        JobStart = new int[jobs.Count + 1];
        (Job, JobPrevious, JobNext) = (new int[Count], new int[Count], new int[Count]);
        (EarliestEnd, LatestEnd) = (new long[Count], new long[Count]);
        for (int j = 0; j < jobs.Count; j++)
        {
            JobStart[j + 1] = JobStart[j] + jobs[j].Length;
            LayOut(j);
        }

        var byMachine = Enumerable.Range(0, Count).ToLookup(v => Machine[v]);
        OnMachine = [.. Enumerable.Range(0, machineCount).Select(m => byMachine[m].ToArray())];
        Movable = [.. OnMachine.Where(line => line.Length > 1).SelectMany(line => line)];
        HasDeadlines = Array.Exists(LatestEnd, latest => latest < horizon);
        HasEarliness = Array.Exists(Cost, cost => cost.HasEarliness);
        IsOnePeak = Peaks.Length == 1 && Array.TrueForAll(Cost, cost => cost.IsFlat);
        RoutesFit = Enumerable.Range(0, Count).All(v => EarliestEnd[v] <= LatestEnd[v]);
    }

    public int Count { get; }

    /// <summary>Null for a plain job shop. Only methods that say so take a shop with extras.</summary>
    public Extras? Extras { get; init; }

    public int MachineCount { get; }

    public int JobCount => JobStart.Length - 1;

    public long Horizon { get; }

    /// <summary>No operation can start earlier.</summary>
    public long FirstStart => Count == 0 ? 0 : Enumerable.Range(0, Count).Min(v => EarliestEnd[v] - Duration[v]);

    public Step[] Steps { get; }

    public Peak[] Peaks { get; }

    /// <summary><see cref="None"/> for an operation that has no duration or needs no machine: it is in no machine's order.</summary>
    public int[] Machine { get; }

    public long[] Duration { get; }

    public ConvexCost[] Cost { get; }

    public int[] Job { get; }

    /// <summary>Each job's first operation, and then <see cref="Count"/>.</summary>
    public int[] JobStart { get; }

    public int[] JobPrevious { get; }

    public int[] JobNext { get; }

    /// <summary>What the releases along the route allow.</summary>
    public long[] EarliestEnd { get; }

    /// <summary>What the deadlines along the route allow, or the horizon.</summary>
    public long[] LatestEnd { get; }

    public int[][] OnMachine { get; }

    /// <summary>The operations that share their machine with another.</summary>
    public int[] Movable { get; }

    /// <summary>The operations that are not pinned.</summary>
    public int[] Unpinned => field ??= [.. Enumerable.Range(0, Count).Where(v => !IsPinned(v))];

    /// <summary>Each two operations that share a machine.</summary>
    public IEnumerable<(int First, int Second)> Pairs =>
        OnMachine.SelectMany(line => line.SelectMany((a, i) => line.Skip(i + 1).Select(b => (a, b))));

    /// <summary>The number of pairs of operations that share a machine.</summary>
    public long PairCount => OnMachine.Sum(line => line.LongLength * (line.Length - 1) / 2);

    public bool HasDeadlines { get; }

    public bool HasEarliness { get; }

    /// <summary>Whether the whole cost is the makespan, or the maximum lateness.</summary>
    public bool IsOnePeak { get; }

    /// <summary>Whether every job would meet its deadlines alone in the shop. The searches rely on it.</summary>
    public bool RoutesFit { get; }

    /// <summary>The least that the operation's own end can cost.</summary>
    public long LeastCost(int v) => Cost[v].At(Cost[v].Cheapest(EarliestEnd[v], LatestEnd[v]));

    /// <summary>Whether the operation has a machine, and its release and deadline leave it one place there.</summary>
    public bool IsPinned(int v) =>
        Machine[v] != None
        && Steps[v].Release + Duration[v] == Steps[v].Deadline
        && Extras?.Modes[v].Length is null or 1
        && IsRequired(Job[v]);

    /// <summary>The way that an admitted operation runs, among a schedule's modes.</summary>
    public Mode ModeOf(int v, int[]? modes) => Extras?.Modes[v][modes![v]] ?? new(Machine[v], Duration[v], 0, 0);

    public bool IsRequired(int job) => Extras is null || Extras.Rejection[job] == Extras.Required;

    /// <summary>The least that a peak's level can be while one of its jobs is admitted.</summary>
    public long LeastLevel(Peak peak)
    {
        (int Operation, long Level)[] members =
        [
            .. peak.Operations.Select((v, i) => (v, EarliestEnd[v] - peak.Offsets[i])),
        ];
        return members
            .Where(member => IsRequired(Job[member.Operation]))
            .Select(member => member.Level)
            .Append(members.Min(member => member.Level))
            .Max();
    }

    public long Price(long[] ends, int[]? modes) => Extras?.Price(this, ends, modes!) ?? Price(ends);

    /// <summary>In a shop without extras.</summary>
    public long Price(ReadOnlySpan<long> ends)
    {
        long cost = 0;
        for (int v = 0; v < Count; v++)
            cost += Cost[v].At(ends[v]);
        foreach (Peak peak in Peaks)
            cost += peak.Weight * peak.Level(ends);
        return cost;
    }

    /// <summary>By how many ticks, in all, the ends miss their deadlines.</summary>
    public double Overrun(ReadOnlySpan<long> ends, int[]? modes = null)
    {
        double overrun = 0;
        for (int v = 0; v < Count && HasDeadlines; v++)
            overrun += ends[v] > Steps[v].Deadline && modes?[v] != Extras.Rejected ? ends[v] - Steps[v].Deadline : 0;
        return overrun;
    }

    /// <summary>The same routes with each step replaced, other peaks, and no extras unless they are given.</summary>
    public Shop With(Func<int, Step> step, IReadOnlyList<Peak> peaks, Extras? extras = null) =>
        new(
            [.. Enumerable.Range(0, JobCount).Select(j => Route(j).Select(step).ToArray())],
            MachineCount,
            peaks,
            Horizon
        )
        {
            Extras = extras,
        };

    public IEnumerable<int> Route(int job) => Enumerable.Range(JobStart[job], JobStart[job + 1] - JobStart[job]);

    private void LayOut(int job)
    {
        int first = JobStart[job],
            last = JobStart[job + 1] - 1;
        long ready = 0;
        for (int v = first; v <= last; v++)
        {
            Job[v] = job;
            JobPrevious[v] = v == first ? None : v - 1;
            JobNext[v] = v == last ? None : v + 1;
            EarliestEnd[v] = ready = Math.Max(ready, Steps[v].Release) + Duration[v];
        }

        long limit = NoDeadline;
        for (int v = last; v >= first; v--)
        {
            limit = Math.Min(limit, Steps[v].Deadline);
            LatestEnd[v] = Math.Min(limit, Horizon);
            limit -= Duration[v];
        }
    }
}
