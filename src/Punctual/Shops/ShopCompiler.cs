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
    private readonly DistinctWays ways;
    private readonly decimal fixedCost;

    // By job of the shop: its number in the problem. And by id: its number in the shop.
    private readonly int[] jobs;
    private readonly Lazy<Dictionary<string, int>> numbers;

    // By step: the operation that it is, or that it is a wait beside.
    private readonly List<(int Index, bool IsWait)> sources;
    private readonly List<int> lastOperations = [];

    public ShopCompiler(Problem problem)
    {
        this.problem = problem;
        sources = new(problem.OperationCount);
        costs = new(problem);
        ways = new(problem);
        var calendars = new CalendarCompiler(problem);
        Floor = new(problem, calendars);
        machines = new(problem, costs, Floor);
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
        Shop = new(routes, machines.Rules, [.. MaxTerms()], problem.Magnitudes.Horizon)
        {
            Resources = Floor.Resources,
            Arrivals = Floor.Arrivals,
            Calendars = calendars,
        };
    }

    public Shop Shop { get; }

    public Problem Problem => problem;

    public FloorCompiler Floor { get; }

    public decimal Money(long units) => Pricing.Trim((units * problem.Magnitudes.CostUnit) + fixedCost);

    /// <summary>The least cost in units that is no less than this money.</summary>
    public long Units(decimal money) => (long)Math.Ceiling((money - fixedCost) / problem.Magnitudes.CostUnit);

    public Job JobOf(int v) => problem.Jobs[jobs[Shop.Job[v]]];

    /// <summary>The place in its job of the operation that a step is, or waits beside.</summary>
    public int IndexOf(int v) => sources[v].Index;

    public int NumberInProblem(int job) => jobs[job];

    public bool IsWait(int v) => sources[v].IsWait;

    public Operation OperationOf(int v) => JobOf(v).Operations[IndexOf(v)];

    /// <summary>By mode.</summary>
    public IReadOnlyList<Alternative> WaysOf(int v) => ways.Of(OperationOf(v));

    private static bool[] Required(Problem problem)
    {
        bool[] required = [.. problem.Jobs.Select(job => job.RejectionCost is null)];
        IEnumerable<int> lastFirst = Enumerable.Reverse(problem.JobOrder.Sorted);
        foreach (int first in lastFirst.Where(j => required[j]).SelectMany(j => problem.JobOrder.Awaited[j]))
            required[first] = true;
        return required;
    }

    // Transfer lots let steps overlap, so their sum proves nothing.
    private bool FitsAlone(Job job)
    {
        if (job.Operations.Any(operation => operation.Transfer is not null))
            return true;
        long horizon = problem.Magnitudes.Horizon;
        long time = Math.Max(0, job.Release);
        foreach (Operation operation in job.Operations)
        {
            var step = new Step(
                machines.Modes(ways.Of(operation), operation),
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
            if (operation.MinWait == 0 || (isLast && !isAwaited) || steps[^1].Handover is not null)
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
        bool handsOver = last is null && (operation.MaxWait is not null || operation.Transfer is not null);
        return new(machines.Modes(ways.Of(operation), operation), release, deadline, cost)
        {
            Handover = handsOver
                ? new(operation.MinWait, operation.MaxWait ?? Handover.AnyWait, operation.Transfer ?? 0)
                : null,
            Stock = Floor.Stock(operation),
            Batch = ways.HasOvens && operation.Alternatives.Any(ways.IsBatched) ? Floor.Part(operation) : null,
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
