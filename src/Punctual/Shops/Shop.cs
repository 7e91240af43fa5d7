namespace Punctual.Shops;

/// <summary>
/// A problem as flat integer arrays, indexed by operation. A job's operations are numbered in a run, in route order.
/// <see cref="Machine"/>, <see cref="Duration"/> and <see cref="Cost"/> hold what is true of an admitted operation in
/// every mode, which in a plain shop is all there is to know. Nothing here changes after construction, so all threads
/// share one shop. It holds no names.
/// </summary>
internal sealed class Shop
{
    public const int None = -1;
    public const long NoDeadline = long.MaxValue;

    /// <summary>The mode of an operation whose job is left out.</summary>
    public const int Rejected = -1;

    /// <summary>The cost of rejecting a job that must run.</summary>
    public const long Required = long.MaxValue;

    public Shop(
        IReadOnlyList<Route> jobs,
        IReadOnlyList<MachineRules> machines,
        IReadOnlyList<MaxTerm> maxTerms,
        long horizon
    )
    {
        Steps = new Step[jobs.Sum(route => route.Steps.Length)];
        JobStart = new int[jobs.Count + 1];
        for (int j = 0; j < jobs.Count; j++)
        {
            jobs[j].Steps.CopyTo(Steps, JobStart[j]);
            JobStart[j + 1] = JobStart[j] + jobs[j].Steps.Length;
        }
        Rejection = [.. jobs.Select(route => route.Rejection)];
        Machines = [.. machines];
        MaxTerms = [.. maxTerms];
        Horizon = horizon;
        Count = Steps.Length;
        Setups = Array.ConvertAll(Machines, machine => machine.Setups);
        Modes = Array.ConvertAll(Steps, step => step.Modes);
        Machine = Array.ConvertAll(Steps, step => step.Machine);
        Duration = Array.ConvertAll(Steps, step => step.Duration);
        Cost = Array.ConvertAll(Steps, step => step.Cost);
        Job = new int[Count];
        JobPrevious = new int[Count];
        JobNext = new int[Count];
        EarliestEnd = new long[Count];
        LatestEnd = new long[Count];
        FirstModes = new int[Count];
        for (int j = 0; j < jobs.Count; j++)
            LayOut(j);

        var byMachine = Operations.ToLookup(v => Machine[v]);
        OnMachine = [.. Machines.Select((_, m) => byMachine[m].ToArray())];
        Movable =
        [
            .. OnMachine.Where(machineOrder => machineOrder.Length > 1).SelectMany(machineOrder => machineOrder),
        ];
        Rules = ShopRuleList.Measure(this);
        if (Has(ShopRules.Resources))
        {
            IEnumerable<Demand[]> ofModes = Modes.SelectMany(modes => modes, (_, mode) => mode.Needs);
            Demand[][] lists =
            [
                .. ofModes.Concat(Machines.Select(machine => machine.SetupNeeds)).Where(needs => needs.Length > 0),
            ];
            Demands = [.. lists.SelectMany(needs => needs)];
            foreach (Demand[] needs in lists)
            {
                MostDemands = Math.Max(MostDemands, needs.Length);
                MostUnits = Math.Max(MostUnits, needs.Sum(need => (long)need.Amount));
            }
        }

        HasDeadlines = Array.Exists(LatestEnd, latest => latest < horizon);
        HasEarliness = Array.Exists(Cost, cost => cost.HasEarliness);
        IsMinMax = MaxTerms.Length == 1 && Array.TrueForAll(Cost, cost => cost.IsFlat);
        RoutesFit = Operations.All(v => EarliestEnd[v] <= LatestEnd[v]);
    }

    public int Count { get; }

    public int MachineCount => Machines.Length;

    public int JobCount => JobStart.Length - 1;

    public IEnumerable<int> Operations => Enumerable.Range(0, Count);

    public IEnumerable<int> Jobs => Enumerable.Range(0, JobCount);

    public long Horizon { get; }

    /// <summary>No operation can start earlier.</summary>
    public long FirstStart => Count == 0 ? 0 : Operations.Min(v => EarliestEnd[v] - Duration[v]);

    public Step[] Steps { get; }

    public MachineRules[] Machines { get; }

    public MaxTerm[] MaxTerms { get; }

    public ResourceRules[] Resources { get; init; } = [];

    /// <summary>By material: what comes in, in order of time, with the stock at time 0.</summary>
    public Level[][] Arrivals { get; init; } = [];

    /// <summary>Makes the hours that work shares with its resources. Every shop with resources has it.</summary>
    public CalendarCompiler? Calendars { get; init; }

    /// <summary>The most demands that a mode or a setup has.</summary>
    public int MostDemands { get; }

    /// <summary>Of all modes and setups.</summary>
    public Demand[] Demands { get; } = [];

    /// <summary>The most units that a mode or a setup holds.</summary>
    public long MostUnits { get; }

    /// <summary>By resource: the most units that can be in use at once.</summary>
    public long[] UsableUnits => field ??= ResourceLoads.UsableUnits(this);

    /// <summary>By machine.</summary>
    public SetupTable[] Setups { get; }

    /// <summary>By job: what leaving it out costs, or <see cref="Required"/>.</summary>
    public long[] Rejection { get; }

    public Mode[][] Modes { get; }

    /// <summary>Mode 0 for every operation: the modes of any schedule of a plain shop.</summary>
    public int[] FirstModes { get; }

    /// <summary><see cref="None"/> for an operation that has a choice of machines, or needs none.</summary>
    public int[] Machine { get; }

    /// <summary>The least over the operation's modes.</summary>
    public long[] Duration { get; }

    /// <summary>Where the step has a curve, a convex floor of it.</summary>
    public ConvexCost[] Cost { get; }

    public int[] Job { get; }

    /// <summary>Each job's first operation, and then <see cref="Count"/>.</summary>
    public int[] JobStart { get; }

    public int[] JobPrevious { get; }

    public int[] JobNext { get; }

    /// <summary>The precedences between jobs, each from the last operation of one.</summary>
    public Precedences Links =>
        field ??= new(
            Count,
            [
                .. Operations
                    .Where(v => Steps[v].Awaits.Length > 0)
                    .SelectMany(v => Steps[v].Awaits, (v, job) => (LastOf(job), v)),
            ]
        );

    /// <summary>The precedences along routes and between jobs.</summary>
    public Precedences Precedences =>
        field ??= new(
            Count,
            [.. Operations.Where(v => JobPrevious[v] != None).Select(v => (JobPrevious[v], v)), .. Links.Pairs]
        );

    /// <summary>What the releases and the hours allow, along the route and the links into a required job.</summary>
    public long[] EarliestEnd { get; }

    /// <summary>What the deadlines along the route allow, or the horizon.</summary>
    public long[] LatestEnd { get; }

    /// <summary>By machine: the operations that have no other.</summary>
    public int[][] OnMachine { get; }

    /// <summary>Of those, the operations that share their machine with another.</summary>
    public int[] Movable { get; }

    /// <summary>The operations that are not pinned.</summary>
    public int[] Unpinned => field ??= [.. Operations.Where(v => !IsPinned(v))];

    /// <summary>Each two operations that share a machine.</summary>
    public IEnumerable<(int First, int Second)> Pairs =>
        OnMachine.SelectMany(machineOrder =>
            machineOrder.SelectMany((a, i) => machineOrder.Skip(i + 1).Select(b => (a, b)))
        );

    /// <summary>The number of pairs of operations that share a machine.</summary>
    public long PairCount => OnMachine.Sum(machineOrder => machineOrder.LongLength * (machineOrder.Length - 1) / 2);

    public ShopRules Rules { get; }

    /// <summary>Whether it is a job shop with convex costs, releases and deadlines, and no other rule.</summary>
    public bool IsPlain => Rules == ShopRules.None;

    public bool HasDeadlines { get; }

    public bool HasEarliness { get; }

    /// <summary>Whether the whole cost is the makespan, or the maximum lateness.</summary>
    public bool IsMinMax { get; }

    /// <summary>Whether every job would meet its deadlines alone in the shop. The searches rely on it.</summary>
    public bool RoutesFit { get; }

    public SoftCosts Soft => field ??= new(this);

    /// <summary>Only for a shop of one machine, on which every job is one operation.</summary>
    public SingleMachine AsSingleMachine => field ??= new(this);

    /// <summary>Whether it has any of these rules.</summary>
    public bool Has(ShopRules rules) => (Rules & rules) != 0;

    /// <summary>The least that the operation's own end can cost.</summary>
    public long LeastCost(int v) => Cost[v].At(Cost[v].Cheapest(EarliestEnd[v], LatestEnd[v]));

    /// <summary>About where an operation's job would like to be. It is the same for all its steps.</summary>
    public long WishedTime(int v)
    {
        int first = JobStart[Job[v]];
        int last = LastOf(Job[v]);
        return (EarliestEnd[first] - Duration[first] + Cost[last].Cheapest(EarliestEnd[last], LatestEnd[last])) / 2;
    }

    /// <summary>Whether the operation has a machine, and its release and deadline leave it one place there.</summary>
    public bool IsPinned(int v) =>
        Machine[v] != None
        && Steps[v] is { Modes: [var mode], Release: >= 0, Deadline: < NoDeadline }
        && mode.Hours.Earliest(Steps[v].Release, mode.Duration).End == Steps[v].Deadline
        && IsRequired(Job[v]);

    public bool IsOven(int machine) => machine != None && Machines[machine].BatchCapacity is not null;

    /// <summary>Some hours, less the breaks of these resources.</summary>
    public Calendar HoursWith(Calendar hours, ReadOnlySpan<int> staff)
    {
        foreach (int resource in staff)
            hours = Calendars!.Shared(hours, Resources[resource].Hours);
        return hours;
    }

    /// <summary>The handover from the step before, if it has one.</summary>
    public Handover? HandoverTo(int v) => JobPrevious[v] == None ? null : Steps[v - 1].Handover;

    /// <summary>The least time from the end of the step before to this one's end.</summary>
    public long LeastGain(int v) =>
        HandoverTo(v) is not { } handover
            ? Duration[v]
            : handover.MinWait + (handover.Overlaps ? handover.LotOf(Duration[v]) : Duration[v]);

    public bool IsRequired(int job) => Rejection[job] == Required;

    /// <summary>The way that an admitted operation runs, among a schedule's modes.</summary>
    public ref readonly Mode ModeOf(int v, int[] modes) => ref Modes[v][modes[v]];

    public int LastOf(int job) => JobStart[job + 1] - 1;

    public IEnumerable<int> Route(int job) => Enumerable.Range(JobStart[job], JobStart[job + 1] - JobStart[job]);

    /// <summary>A shop of the same routes with each step replaced. Its machines have no rules unless given.</summary>
    public Shop With(
        Func<int, Step> step,
        IReadOnlyList<MaxTerm> maxTerms,
        IEnumerable<MachineRules>? machines = null,
        Func<int, long>? rejection = null
    ) =>
        new(
            [.. Jobs.Select(job => new Route([.. Route(job).Select(step)], rejection?.Invoke(job) ?? Required))],
            [.. machines ?? Machines.Select(_ => MachineRules.None)],
            maxTerms,
            Horizon
        );

    private void LayOut(int job)
    {
        int first = JobStart[job];
        int last = LastOf(job);
        long ready = 0;
        for (int v = first; v <= last; v++)
        {
            Job[v] = job;
            JobPrevious[v] = v == first ? None : v - 1;
            JobNext[v] = v == last ? None : v + 1;
            foreach (int awaited in IsRequired(job) ? Steps[v].Awaits : [])
                ready = Math.Max(ready, EarliestEnd[LastOf(awaited)]);
            EarliestEnd[v] = Steps[v].LeastEnd(ready, Horizon);
            if (HandoverTo(v) is { Overlaps: true })
                EarliestEnd[v] = Math.Max(EarliestEnd[v], EarliestEnd[v - 1] + LeastGain(v));
            ready = Steps[v].Handover is not { } handover
                ? EarliestEnd[v]
                : handover.MinWait
                    + (
                        handover.Overlaps
                            ? Math.Max(ready, Steps[v].Release) + handover.LotOf(Duration[v])
                            : EarliestEnd[v]
                    );
        }

        long limit = NoDeadline;
        for (int v = last; v >= first; v--)
        {
            limit = Math.Min(limit, Steps[v].Deadline);
            LatestEnd[v] = Math.Min(limit, Horizon);
            limit -= LeastGain(v);
        }
    }
}
