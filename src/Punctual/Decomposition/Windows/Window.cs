using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// One window of a <see cref="Partition"/> as a shop of its own. Any schedule of it fits into the whole, whatever the
/// other windows do. A job's part in the window is a job here. It may be rejected or admitted only if that part is all
/// of it, and it has no tie to another job.
/// </summary>
internal sealed class Window
{
    private const int None = Shop.None;

    private readonly Partition partition;
    private readonly Shop whole;
    private readonly int index;
    private readonly List<Step[]> routes = [];

    // By step here: its number in the whole shop. The fences of later windows come last.
    private readonly List<int> sources = [];
    private readonly List<long> rejections = [];
    private readonly int ownCount;

    public Window(Partition partition, int index)
    {
        (this.partition, whole, this.index) = (partition, partition.Shop, index);
        int[] members = [.. partition.Members(index)];
        Array.Sort(members);
        for (int from = 0, to = 1; from < members.Length; from = to++)
        {
            while (to < members.Length && whole.Job[members[to]] == whole.Job[members[from]])
                to++;
            AddJob(members[from], members[to - 1]);
        }

        ownCount = sources.Count;
        foreach (
            int fence in Enumerable
                .Range(0, whole.MachineCount)
                .Select(m => partition.Fence(index + 1, m))
                .Where(v => v != None && v != partition.Fence(index, partition.ModeOf(v).Machine))
        )
            Add([Pinned(fence) with { Cost = ConvexCost.Zero }], fence, Extras.Required);

        Peak[] peaks = [.. whole.Peaks.Select(PeakHere).OfType<Peak>()];
        Shop = new(routes, whole.MachineCount, peaks, whole.Horizon)
        {
            Extras = whole.Extras is { } extras ? ExtrasHere(extras) : null,
        };
        long[] ends = [.. sources.Select(v => v == None ? 0 : partition.Schedule.Ends[v])];
        int[]? modes = whole.Extras is null
            ? null
            : [.. sources.Select(v => v == None || IsFence(v) ? 0 : partition.Schedule.Modes![v])];
        Start = new(Shop.Price(ends, modes), ends, modes);
    }

    public Shop Shop { get; }

    /// <summary>The window as it is now.</summary>
    public Solution Start { get; }

    /// <summary>Writes a schedule of the window into one of the whole shop.</summary>
    public void Paste(Solution solution, Draft into)
    {
        for (int i = 0; i < ownCount; i++)
        {
            into.Ends[sources[i]] = solution.Ends[i];
            if (into.Modes is not null && !IsFence(sources[i]))
                into.Modes[sources[i]] = solution.Modes![i];
        }
    }

    private bool IsFence(int v) =>
        partition.IsAdmitted(v)
        && partition.ModeOf(v).Machine is var m and not None
        && partition.Fence(partition.WindowOf[v], m) == v;

    private Step Pinned(int v) =>
        new(
            partition.ModeOf(v).Machine,
            partition.ModeOf(v).Duration,
            partition.Start(v),
            partition.Schedule.Ends[v],
            whole.Cost[v]
        );

    private void Add(Step[] route, int first, long rejection)
    {
        routes.Add(route);
        sources.AddRange(Enumerable.Range(first, route.Length));
        rejections.Add(rejection);
    }

    private void AddJob(int first, int last)
    {
        int job = whole.Job[first];
        bool isFree =
            !whole.IsRequired(job)
            && last - first + 1 == whole.JobStart[job + 1] - whole.JobStart[job]
            && whole.Extras!.Before[job].Length + whole.Extras.After[job].Length == 0
            && !whole.Route(job).Any(IsFence);
        if (!isFree && !partition.IsAdmitted(first))
            return;

        var route = new Step[last - first + 1];
        (long ready, bool fits) = (0, true);
        for (int v = first; v <= last; v++)
        {
            Step step = route[v - first] = Bounded(v, v == first, v == last);
            fits &= (ready = Math.Max(ready, step.Release) + step.Duration) <= step.Deadline;
        }

        if (fits)
            Add(route, first, isFree ? whole.Extras!.Rejection[job] : Extras.Required);
    }

    private Step Bounded(int v, bool isFirst, bool isLast)
    {
        if (IsFence(v))
            return Pinned(v);
        Step step = whole.Steps[v];
        (long release, long deadline) = (step.Release, Math.Min(step.Deadline, whole.Horizon));
        if (step.Machine != None && step.Duration > 0 && partition.Open(index, step.Machine) is var open)
            (release, deadline) = (Math.Max(release, open.Start), Math.Min(deadline, open.End));
        foreach (int before in isFirst ? Before(v).Where(IsElsewhere) : [])
            release = Math.Max(release, partition.Between(before, v, index));
        foreach (int after in isLast ? After(v).Where(IsElsewhere) : [])
            deadline = Math.Min(deadline, partition.Between(v, after, index + 1));
        return step with { Release = release, Deadline = deadline };
    }

    private bool IsElsewhere(int v) => partition.WindowOf[v] != index && partition.IsAdmitted(v);

    private IEnumerable<int> Before(int v) =>
        whole.JobPrevious[v] != None
            ? [v - 1]
            : whole.Extras?.Before[whole.Job[v]].Select(job => whole.JobStart[job + 1] - 1) ?? [];

    private IEnumerable<int> After(int v) =>
        whole.JobNext[v] != None ? [v + 1] : whole.Extras?.After[whole.Job[v]].Select(job => whole.JobStart[job]) ?? [];

    // The peak's level elsewhere is a member too: an empty step at time 0.
    private Peak? PeakHere(Peak peak, int p)
    {
        List<(int Step, long Offset)> members =
        [
            .. from i in Enumerable.Range(0, ownCount)
            let place = Array.BinarySearch(peak.Operations, sources[i])
            where place >= 0
            select (i, peak.Offsets[place]),
        ];
        if (members.Count == 0)
            return null;
        if (
            partition.Levels[p].Where((_, k) => k != index).DefaultIfEmpty(long.MinValue).Max()
            is var elsewhere
                and > long.MinValue
        )
        {
            members.Add((sources.Count, -elsewhere));
            Add([new(None, 0, 0, 0, ConvexCost.Zero)], None, Extras.Required);
        }

        return new(
            peak.Weight,
            [.. members.Select(member => member.Step)],
            [.. members.Select(member => member.Offset)]
        );
    }

    private Extras ExtrasHere(Extras extras)
    {
        // By last operation in the whole shop: the job here.
        var jobs = new Dictionary<int, int>();
        var before = new int[routes.Count][];
        for (int job = 0, first = 0; job < routes.Count; first += routes[job++].Length)
        {
            before[job] =
                first < ownCount ? [.. Before(sources[first]).Where(jobs.ContainsKey).Select(v => jobs[v])] : [];
            jobs[sources[first + routes[job].Length - 1]] = job;
        }

        Mode[][] modes =
        [
            .. sources.Select(v =>
                v == None ? [new(None, 0, 0, 0)]
                : IsFence(v) ? [partition.ModeOf(v)]
                : extras.Modes[v]
            ),
        ];
        HashSet<int> chosen =
        [
            .. modes.Where(ways => ways.Length > 1).SelectMany(ways => ways).Select(way => way.Machine),
        ];
        return new(
            modes,
            [.. sources.Select((v, i) => i < ownCount ? extras.Curves[v] : null)],
            [.. extras.Setups.Select(table => index == 0 ? table : table.WithoutInitial())],
            [.. extras.Downtime.Select((stops, m) => Closed(stops, partition.Open(index, m), chosen.Contains(m)))],
            [.. rejections],
            before
        );
    }

    // An operation with one machine keeps within the open time by its release and deadline. For one with a choice, the rest is downtime.
    private Period[] Closed(Period[] stops, Period open, bool isChosen) =>
        MachineCompiler.Merge(
            stops
                .Where(stop => stop.End > open.Start && stop.Start < open.End)
                .Concat(isChosen ? [new(0, open.Start), new(open.End, whole.Horizon + 1)] : [])
        );
}
