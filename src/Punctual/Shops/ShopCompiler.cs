namespace Punctual.Shops;

/// <summary>
/// Translates a problem to a shop, and the shop's times and costs back. Jobs come after those that they wait for, and
/// start with an empty step if there are any. A wait is a step without a machine. It may end later than it must, so a job's
/// own terms lie on its last operation, moved back by the wait. A job that could never meet its deadlines is left out if it may be.
/// </summary>
internal sealed class ShopCompiler
{
    private readonly Problem problem;
    private readonly CostCompiler costs;
    private readonly MachineCompiler machines;
    private readonly decimal fixedCost;

    // By job of the shop: its number in the problem.
    private readonly int[] jobs;

    // By step: the operation that it is, or that it is a wait beside.
    private readonly List<(int Index, bool IsWait)> sources = [];
    private readonly List<int> lastOperations = [];
    private readonly List<Mode[]?> modes = [];
    private readonly List<Curve?> curves = [];

    public ShopCompiler(Problem problem)
    {
        (this.problem, costs) = (problem, new(problem));
        machines = new(problem, costs);
        bool[] required = Required(problem),
            hopeless = new bool[problem.Jobs.Count];
        foreach (int j in problem.JobOrder.Sorted)
            hopeless[j] =
                !required[j]
                && (!FitsAlone(problem.Jobs[j]) || Array.Exists(problem.JobOrder.Before[j], first => hopeless[first]));

        jobs = Array.FindAll(problem.JobOrder.Sorted, j => !hopeless[j]);
        fixedCost = problem
            .Jobs.Select((job, j) => hopeless[j] ? job.RejectionCost!.Value : Magnitudes.LeastProcessing(job))
            .Sum();
        HashSet<int> awaited = [.. problem.JobOrder.Before.SelectMany(before => before)];
        Step[][] routes = [.. jobs.Select(j => Route(problem.Jobs[j], awaited.Contains(j)))];
        Shop = new(routes, problem.Machines.Count, [.. Peaks()], problem.Magnitudes.Horizon)
        {
            Extras = Extras(routes, required),
        };
    }

    public Shop Shop { get; }

    public decimal Money(long units) => Pricing.Trim((units * problem.Magnitudes.CostUnit) + fixedCost);

    public Job JobOf(int v) => problem.Jobs[jobs[Shop.Job[v]]];

    /// <summary>The place in its job of the operation that a step is, or waits beside.</summary>
    public int IndexOf(int v) => sources[v].Index;

    /// <summary>The rows of the admitted jobs, in the problem's order.</summary>
    public IEnumerable<ScheduledOperation> Rows(Draft times) =>
        from job in Enumerable.Range(0, jobs.Length).OrderBy(job => jobs[job])
        from v in Shop.Route(job)
        let mode = times.Modes?[v] ?? 0
        where mode != Shops.Extras.Rejected && !sources[v].IsWait
        let way = Ways(JobOf(v).Operations[IndexOf(v)])[mode]
        select new ScheduledOperation(
            JobOf(v).Id,
            IndexOf(v),
            way.Machine,
            times.Ends[v] - way.Duration,
            times.Ends[v]
        );

    /// <summary>By step: its end and mode in a schedule. The mode is <see cref="Shops.Extras.Rejected"/> for a job that may be and has no rows, and below that if no mode fits.</summary>
    public (long End, int Mode)?[] Match(Schedule schedule)
    {
        var rows = schedule
            .Operations.DistinctBy(row => (row.Job, row.Index))
            .ToDictionary(row => (row.Job, row.Index));
        (long, int)? Of(int v)
        {
            if (!Shop.IsRequired(Shop.Job[v]) && !rows.ContainsKey((JobOf(v).Id, 0)))
                return (0, Shops.Extras.Rejected);
            if (sources[v].IsWait || !rows.TryGetValue((JobOf(v).Id, IndexOf(v)), out ScheduledOperation? row))
                return null;
            return (
                row.End,
                Ways(JobOf(v).Operations[IndexOf(v)])
                    .Index()
                    .Where(way => way.Item.Machine == row.Machine)
                    .OrderBy(way => way.Item.Duration != row.End - row.Start)
                    .Select(way => way.Index)
                    .FirstOrDefault(Shops.Extras.Rejected - 1)
            );
        }

        return [.. Enumerable.Range(0, Shop.Count).Select(Of)];
    }

    // Of alternatives that a schedule cannot tell apart, the cheapest counts.
    private static IReadOnlyList<Alternative> Ways(Operation operation) =>
        operation.Alternatives is { Count: 1 } only
            ? only
            :
            [
                .. operation.Alternatives.GroupBy(
                    way => (way.Machine, way.Duration),
                    (_, same) => same.MinBy(way => way.Cost)!
                ),
            ];

    private static bool[] Required(Problem problem)
    {
        bool[] required = [.. problem.Jobs.Select(job => job.RejectionCost is null)];
        foreach (
            int first in Enumerable
                .Reverse(problem.JobOrder.Sorted)
                .Where(j => required[j])
                .SelectMany(j => problem.JobOrder.Before[j])
        )
            required[first] = true;
        return required;
    }

    private static bool FitsAlone(Job job)
    {
        long time = Math.Max(0, job.Release);
        foreach (Operation operation in job.Operations)
        {
            if (
                (time = Math.Max(time, operation.Release) + operation.Alternatives.Min(way => way.Duration))
                > operation.Deadline
            )
                return false;
            time += operation.MinWait;
        }

        return !(time > job.Deadline);
    }

    private Step[] Route(Job job, bool isAwaited)
    {
        var route = new List<Step>(job.Operations.Count);
        void Add(int index, Mode[] ways, long release, long? deadline, Operation? operation, bool isLast)
        {
            (ConvexCost cost, Curve? curve) = costs.OfEnd(operation, isLast ? job : null);
            int machine = Array.TrueForAll(ways, way => way.Machine == ways[0].Machine) ? ways[0].Machine : Shop.None;
            long latest = Math.Min(
                deadline ?? Shop.NoDeadline,
                (isLast ? job.Deadline - operation!.MinWait : null) ?? Shop.NoDeadline
            );
            if (isLast)
                lastOperations.Add(sources.Count);
            route.Add(
                new(
                    machine,
                    ways.Min(way => way.Duration),
                    route.Count == 0 ? Math.Max(release, job.Release) : release,
                    latest,
                    cost
                )
            );
            sources.Add((index, operation is null));
            modes.Add(ways is [{ Family: 0 }] ? null : ways);
            curves.Add(curve);
        }

        if (job.After.Count > 0)
            Add(0, [new(Shop.None, 0, 0, 0)], 0, null, null, isLast: false);
        foreach ((int i, Operation operation) in job.Operations.Index())
        {
            bool isLast = i == job.Operations.Count - 1;
            Add(
                i,
                machines.Modes(Ways(operation), operation.Family),
                operation.Release,
                operation.Deadline,
                operation,
                isLast
            );
            if (operation.MinWait > 0 && (!isLast || isAwaited))
                Add(i, [new(Shop.None, operation.MinWait, 0, 0)], 0, null, null, isLast: false);
        }

        return [.. route];
    }

    private IEnumerable<Peak> Peaks()
    {
        (int Last, long Wait, long? Due)[] ends =
        [
            .. jobs.Select(
                (j, job) => (lastOperations[job], problem.Jobs[j].Operations[^1].MinWait, problem.Jobs[j].Due)
            ),
        ];
        if (problem.Objective.Makespan > 0 && ends.Length > 0)
            yield return new(
                costs.Units(problem.Objective.Makespan),
                [.. lastOperations],
                [.. ends.Select(job => -job.Wait)]
            )
            {
                IsMakespan = Array.TrueForAll(ends, job => job.Wait == 0),
            };

        ends = Array.FindAll(ends, job => job.Due is not null);
        if (problem.Objective.MaxLateness > 0 && ends.Length > 0)
            yield return new(
                costs.Units(problem.Objective.MaxLateness),
                [.. ends.Select(job => job.Last)],
                [.. ends.Select(job => job.Due!.Value - job.Wait)]
            );
    }

    private Extras? Extras(Step[][] routes, bool[] required)
    {
        int[] numbers = new int[required.Length];
        foreach ((int job, int j) in jobs.Index())
            numbers[j] = job;
        var extras = new Extras(
            [
                .. routes
                    .SelectMany(route => route)
                    .Select((step, v) => modes[v] ?? [new(step.Machine, step.Duration, 0, 0)]),
            ],
            [.. curves],
            machines.Setups,
            machines.Downtime,
            [
                .. jobs.Select(j =>
                    required[j]
                        ? Shops.Extras.Required
                        : costs.Units(
                            problem.Jobs[j].RejectionCost!.Value - Magnitudes.LeastProcessing(problem.Jobs[j])
                        )
                ),
            ],
            [.. jobs.Select(j => Array.ConvertAll(problem.JobOrder.Before[j], first => numbers[first]))]
        );
        return extras.Names.Length == 0 || jobs.Length == 0 ? null : extras;
    }
}
