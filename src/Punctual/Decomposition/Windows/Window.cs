using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// One window of a <see cref="Partition"/> as a shop of its own. Any schedule of it fits into the whole, whatever the
/// other windows do. A job's part in the window is a job here. It may be rejected or admitted only if that part is all
/// of it, and it has no link to another job.
/// </summary>
internal sealed class Window
{
    private const int None = Shop.None;
    private readonly Partition partition;
    private readonly Shop whole;
    private readonly int index;
    private readonly List<Route> routes = [];

    // By step here: its number in the whole shop. The boundary operations of later windows come last.
    private readonly List<int> sources = [];
    private readonly int ownCount;

    // By the number in the whole shop of a job's last step here: that job.
    private readonly Dictionary<int, int> jobsByLast = [];

    public Window(Partition partition, int index)
    {
        this.partition = partition;
        whole = partition.Shop;
        this.index = index;
        int[] members = [.. partition.Members(index)];
        Array.Sort(members);
        for (int from = 0, to = 1; from < members.Length; from = to++)
        {
            while (to < members.Length && whole.Job[members[to]] == whole.Job[members[from]])
                to++;
            AddJob(members[from], members[to - 1]);
        }

        ownCount = sources.Count;
        for (int m = 0; m < whole.MachineCount; m++)
        {
            if (
                partition.BoundaryOperation(index + 1, m) is var boundaryOperation and not None
                && boundaryOperation != partition.BoundaryOperation(index, m)
            )
            {
                Add(
                    [
                        Pinned(boundaryOperation) with
                        {
                            Cost = ConvexCost.Zero,
                            Curve = null,
                            Awaits = [],
                            Handover = null,
                        },
                    ],
                    boundaryOperation,
                    Shop.Required
                );
            }
        }

        MaxTerm[] maxTerms = [.. whole.MaxTerms.Select(MaxTermHere).OfType<MaxTerm>()];
        IEnumerable<Step> choosers = routes.SelectMany(route => route.Steps).Where(step => step.Modes.Length > 1);
        HashSet<int> chosen = [.. choosers.SelectMany(step => step.Modes, (_, mode) => mode.Machine)];
        Shop = new(
            routes,
            [.. whole.Machines.Select((_, m) => MachineHere(m, chosen.Contains(m)))],
            maxTerms,
            whole.Horizon
        );
        Start = new(
            [.. sources.Select(v => v == None ? 0 : partition.Schedule.Ends[v])],
            [.. sources.Select(v => v == None || IsHeld(v) ? 0 : partition.Schedule.Modes[v])]
        );
    }

    public Shop Shop { get; }

    /// <summary>The window as it is now.</summary>
    public Draft Start { get; }

    /// <summary>Writes a schedule of the window into one of the whole shop.</summary>
    public void Paste(Solution solution, Draft into)
    {
        for (int i = 0; i < ownCount; i++)
        {
            into.Ends[sources[i]] = solution.Ends[i];
            if (!IsHeld(sources[i]))
                into.Modes[sources[i]] = solution.Modes[i];
        }
    }

    private bool IsOnBoundary(int v) =>
        partition.IsAdmitted(v)
        && partition.ModeOf(v).Machine is var machine and not None
        && partition.BoundaryOperation(partition.WindowOf[v], machine) == v;

    // Both sides of a maximum wait across a cut stay put too.
    private bool IsHeld(int v) => IsOnBoundary(v) || IsTiedAcross(v) || (v > 0 && IsTiedAcross(v - 1));

    private bool IsTiedAcross(int v) =>
        whole.Steps[v].Handover is not null
        && partition.IsAdmitted(v)
        && partition.WindowOf[v] != partition.WindowOf[v + 1];

    private bool IsElsewhere(int v) => partition.WindowOf[v] != index && partition.IsAdmitted(v);

    private bool IsLinked(int v) => whole.Links.Before[v].Count + whole.Links.After[v].Count > 0;

    private Step Pinned(int v) =>
        whole.Steps[v] with
        {
            Modes = [partition.ModeOf(v)],
            Release = partition.Start(v),
            Deadline = partition.Schedule.Ends[v],
        };

    private void Add(Step[] steps, int first, long rejection)
    {
        routes.Add(new(steps, rejection));
        sources.AddRange(Enumerable.Range(first, steps.Length));
    }

    private void AddJob(int first, int last)
    {
        int job = whole.Job[first];
        bool isFree =
            !whole.IsRequired(job)
            && (first, last) == (whole.JobStart[job], whole.LastOf(job))
            && !whole.Route(job).Any(v => IsLinked(v) || IsOnBoundary(v));
        if (!isFree && !partition.IsAdmitted(first))
            return;
        var steps = new Step[last - first + 1];
        long ready = 0;
        for (int v = first; v <= last; v++)
        {
            Step step = IsHeld(v) ? Pinned(v) : Bounded(v);
            step = v == last ? step with { Handover = null } : step;
            ready = Math.Max(ready, step.Release) + whole.Duration[v];
            if (ready > step.Deadline)
                return;
            ready += step.Handover?.MinWait ?? 0;
            steps[v - first] = step.Awaits.Length == 0 ? step : step with { Awaits = AwaitedHere(v) };
        }

        jobsByLast[last] = routes.Count;
        Add(steps, first, isFree ? whole.Rejection[job] : Shop.Required);
    }

    private int[] AwaitedHere(int v) =>
        [.. whole.Links.Before[v].Where(jobsByLast.ContainsKey).Select(last => jobsByLast[last])];

    private Step Bounded(int v)
    {
        Step step = whole.Steps[v];
        long release = step.Release;
        long deadline = Math.Min(step.Deadline, whole.Horizon);
        if (whole.Machine[v] != None && partition.Open(index, whole.Machine[v]) is var open)
        {
            release = Math.Max(release, open.Start);
            deadline = Math.Min(deadline, open.End);
        }
        foreach (int before in whole.Precedences.Before[v])
            release = IsElsewhere(before) ? Math.Max(release, partition.Between(before, v, index)) : release;
        foreach (int after in whole.Precedences.After[v])
            deadline = IsElsewhere(after) ? Math.Min(deadline, partition.Between(v, after, index + 1)) : deadline;
        return step with { Release = release, Deadline = deadline };
    }

    // The level elsewhere is a member too: an empty step at time 0.
    private MaxTerm? MaxTermHere(MaxTerm maxTerm, int p)
    {
        var members = new List<(int Step, long Offset)>();
        for (int i = 0; i < ownCount; i++)
        {
            if (Array.BinarySearch(maxTerm.Operations, sources[i]) is var place and >= 0)
                members.Add((i, maxTerm.Offsets[place]));
        }

        if (members.Count == 0)
            return null;
        long elsewhere = partition.Levels[p].Where((_, k) => k != index).DefaultIfEmpty(long.MinValue).Max();
        if (elsewhere > long.MinValue)
        {
            members.Add((sources.Count, -elsewhere));
            Add([Step.Wait(0) with { Deadline = 0 }], None, Shop.Required);
        }

        return new(
            maxTerm.Weight,
            [.. members.Select(member => member.Step)],
            [.. members.Select(member => member.Offset)]
        );
    }

    // An operation with one machine keeps within the open time by its release and deadline. For one with a choice, the
    // rest is downtime.
    private MachineRules MachineHere(int machine, bool isChosen)
    {
        MachineRules rules = whole.Machines[machine];
        Period open = partition.Open(index, machine);
        Period[] closed = isChosen ? [new(0, open.Start), new(open.End, whole.Horizon + 1)] : [];
        return rules with
        {
            Setups = index == 0 ? rules.Setups : rules.Setups.WithoutInitial(),
            Downtime = MachineCompiler.Merge(
                rules.Downtime.Where(stop => stop.End > open.Start && stop.Start < open.End).Concat(closed)
            ),
        };
    }
}
