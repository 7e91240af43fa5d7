namespace Punctual.Shops;

/// <summary>
/// Translates a problem to a shop, and the shop's times and costs back. Jobs come after those that they wait for.
/// A wait is a step without a machine. It may end later than it must, so a job's own terms lie on its last operation,
/// moved back by the wait. A job that could never meet its deadlines is left out if it may be.
/// </summary>
internal sealed class ShopCompiler
{
    private readonly Problem problem;
    private readonly CostCompiler costs;
    private readonly MachineCompiler machines;
    private readonly decimal fixedCost;

    // By job of the shop: its number in the problem. And by id: its number in the shop.
    private readonly int[] jobs;
    private readonly Lazy<Dictionary<string, int>> numbers;

    // By step: the operation that it is, or that it is a wait beside.
    private readonly List<(int Index, bool IsWait)> sources = [];
    private readonly List<int> lastOperations = [];

    public ShopCompiler(Problem problem)
    {
        this.problem = problem;
        costs = new(problem);
        machines = new(problem, costs);
        bool[] required = Required(problem);
        bool[] hopeless = new bool[problem.Jobs.Count];
        foreach (int j in problem.JobOrder.Sorted)
        {
            bool awaitsHopeless = Array.Exists(problem.JobOrder.Awaited[j], first => hopeless[first]);
            hopeless[j] = !required[j] && (awaitsHopeless || !FitsAlone(problem.Jobs[j]));
        }

        jobs = Array.FindAll(problem.JobOrder.Sorted, j => !hopeless[j]);
        numbers = new(() => jobs.Index().ToDictionary(job => problem.Jobs[job.Item].Id, job => job.Index));
        fixedCost = problem
            .Jobs.Select((job, j) => hopeless[j] ? job.RejectionCost!.Value : Magnitudes.LeastProcessing(job))
            .Sum();
        HashSet<int> awaited = [.. problem.JobOrder.Awaited.SelectMany(before => before)];
        Route[] routes = Array.ConvertAll(jobs, j => new Route(
            Steps(problem.Jobs[j], awaited.Contains(j)),
            required[j] ? Shop.Required : Rejection(problem.Jobs[j])
        ));
        Shop = new(routes, machines.Rules, [.. MaxTerms()], problem.Magnitudes.Horizon);
    }

    public Shop Shop { get; }

    public Problem Problem => problem;

    public decimal Money(long units) => Pricing.Trim((units * problem.Magnitudes.CostUnit) + fixedCost);

    /// <summary>The least cost in units that is no less than this money.</summary>
    public long Units(decimal money) => (long)Math.Ceiling((money - fixedCost) / problem.Magnitudes.CostUnit);

    public Job JobOf(int v) => problem.Jobs[jobs[Shop.Job[v]]];

    /// <summary>The place in its job of the operation that a step is, or waits beside.</summary>
    public int IndexOf(int v) => sources[v].Index;

    /// <summary>The rows of the admitted jobs, in the problem's order.</summary>
    public IEnumerable<ScheduledOperation> Rows(Draft times)
    {
        foreach (int v in Shop.Jobs.OrderBy(job => jobs[job]).SelectMany(Shop.Route))
        {
            if (times.Modes[v] == Shop.Rejected || sources[v].IsWait)
                continue;
            Alternative way = WaysOf(v)[times.Modes[v]];
            yield return new(
                JobOf(v).Id,
                IndexOf(v),
                way.Machine,
                Shop.ModeOf(v, times.Modes).StartOf(times.Ends[v]),
                times.Ends[v]
            );
        }
    }

    /// <summary>
    /// By step: its end and mode in a schedule. The mode is <see cref="Shop.Rejected"/> for a job that may be and has
    /// no rows, and below that if no mode fits.
    /// </summary>
    public (long End, int Mode)?[] Match(Schedule schedule)
    {
        var rows = schedule
            .Operations.DistinctBy(row => (row.Job, row.Index))
            .ToDictionary(row => (row.Job, row.Index));
        (long, int)? Of(int v)
        {
            if (!Shop.IsRequired(Shop.Job[v]) && !rows.ContainsKey((JobOf(v).Id, 0)))
                return (0, Shop.Rejected);
            if (sources[v].IsWait || !rows.TryGetValue((JobOf(v).Id, IndexOf(v)), out ScheduledOperation? row))
                return null;
            IEnumerable<int> modes = WaysOf(v)
                .Index()
                .Where(way => way.Item.Machine == row.Machine)
                .OrderBy(way => Shop.Modes[v][way.Index].Hours.Between(row.Start, row.End) != way.Item.Duration)
                .Select(way => way.Index);
            return (row.End, modes.FirstOrDefault(Shop.Rejected - 1));
        }

        return [.. Shop.Operations.Select(Of)];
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
        IEnumerable<int> lastFirst = Enumerable.Reverse(problem.JobOrder.Sorted);
        foreach (int first in lastFirst.Where(j => required[j]).SelectMany(j => problem.JobOrder.Awaited[j]))
            required[first] = true;
        return required;
    }

    private bool FitsAlone(Job job)
    {
        long horizon = problem.Magnitudes.Horizon;
        long time = Math.Max(0, job.Release);
        foreach (Operation operation in job.Operations)
        {
            var step = new Step(
                machines.Modes(Ways(operation), operation),
                operation.Release,
                horizon,
                ConvexCost.Zero
            );
            time = step.LeastEnd(time, horizon);
            if (time > Math.Min(horizon, operation.Deadline ?? horizon))
                return false;
            time += operation.MinWait;
        }

        return !(time > job.Deadline);
    }

    private IReadOnlyList<Alternative> WaysOf(int v) => Ways(JobOf(v).Operations[IndexOf(v)]);

    private long Rejection(Job job) => costs.Units(job.RejectionCost!.Value - Magnitudes.LeastProcessing(job));

    private Step[] Steps(Job job, bool isAwaited)
    {
        var steps = new List<Step>(job.Operations.Count);
        foreach ((int i, Operation operation) in job.Operations.Index())
        {
            bool isLast = i == job.Operations.Count - 1;
            if (isLast)
                lastOperations.Add(sources.Count);
            steps.Add(StepOf(operation, first: i == 0 ? job : null, last: isLast ? job : null));
            sources.Add((i, false));
            if (operation.MinWait == 0 || (isLast && !isAwaited))
                continue;
            steps.Add(Step.Wait(operation.MinWait));
            sources.Add((i, true));
        }

        return [.. steps];
    }

    // The job is given as first if the operation starts it, and as last if the operation ends it.
    private Step StepOf(Operation operation, Job? first, Job? last)
    {
        (ConvexCost cost, Curve? curve) = costs.OfEnd(operation, last);
        long release = Math.Max(operation.Release, first?.Release ?? operation.Release);
        long deadline = Math.Min(
            operation.Deadline ?? Shop.NoDeadline,
            (last?.Deadline - operation.MinWait) ?? Shop.NoDeadline
        );
        IReadOnlyList<string> after = first?.After.Count > 0 ? [.. first.After, .. operation.After] : operation.After;
        return new(machines.Modes(Ways(operation), operation), release, deadline, cost)
        {
            Curve = curve,
            Awaits = after.Count == 0 ? [] : [.. after.Distinct().Select(id => numbers.Value[id])],
        };
    }

    private IEnumerable<MaxTerm> MaxTerms()
    {
        (int Last, long Wait, long? Due)[] ends =
        [
            .. jobs.Select(
                (j, job) => (lastOperations[job], problem.Jobs[j].Operations[^1].MinWait, problem.Jobs[j].Due)
            ),
        ];
        if (problem.Objective.Makespan > 0 && ends.Length > 0)
        {
            yield return new(
                costs.Units(problem.Objective.Makespan),
                [.. lastOperations],
                [.. ends.Select(job => -job.Wait)]
            )
            {
                IsMakespan = Array.TrueForAll(ends, job => job.Wait == 0),
            };
        }

        ends = Array.FindAll(ends, job => job.Due is not null);
        if (problem.Objective.MaxLateness > 0 && ends.Length > 0)
        {
            long[] offsets = [.. ends.Select(job => job.Due!.Value - job.Wait)];
            yield return new(costs.Units(problem.Objective.MaxLateness), [.. ends.Select(job => job.Last)], offsets);
        }
    }
}
