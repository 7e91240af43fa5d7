namespace Punctual.Shops;

/// <summary>Translates a problem to a shop, and the shop's times and costs back.</summary>
internal sealed class ShopCompiler
{
    private readonly Problem problem;
    private readonly decimal unit;
    private readonly decimal fixedCost;

    public ShopCompiler(Problem problem)
    {
        this.problem = problem;
        unit = problem.Magnitudes.CostUnit;
        fixedCost = problem.Jobs.Sum(job => job.Operations.Sum(operation => operation.Cost));
        var machines = problem.Machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal);
        Shop = new([.. problem.Jobs.Select(job => Route(job, machines))], machines.Count, [.. Peaks()], problem.Magnitudes.Horizon);
    }

    public Shop Shop { get; }

    public decimal Money(long units) => Pricing.Trim((units * unit) + fixedCost);

    public IEnumerable<ScheduledOperation> Rows(long[] ends)
    {
        int v = 0;
        foreach (Job job in problem.Jobs)
        {
            for (int i = 0; i < job.Operations.Count; i++, v++)
                yield return new(job.Id, i, job.Operations[i].Machine, ends[v] - Shop.Duration[v], ends[v]);
        }
    }

    private Step[] Route(Job job, Dictionary<string, int> machines)
    {
        Step[] route = [.. job.Operations.Select(operation => new Step(
            machines[operation.Machine],
            operation.Duration,
            operation.Release,
            operation.Deadline ?? Shop.NoDeadline,
            Cost(operation.Due, operation.Earliness, operation.Tardiness)))];

        ConvexCost lateness = job.Due is { } due ? ConvexCost.Linear(due, Units(problem.Objective.TotalLateness)) : ConvexCost.Zero;
        route[0] = route[0] with { Release = Math.Max(route[0].Release, job.Release) };
        route[^1] = route[^1] with
        {
            Deadline = Math.Min(route[^1].Deadline, job.Deadline ?? Shop.NoDeadline),
            Cost = route[^1].Cost.Plus(Cost(job.Due, job.Earliness, job.Tardiness)).Plus(lateness),
        };
        return route;
    }

    private IEnumerable<Peak> Peaks()
    {
        int count = 0;
        (int Last, long? Due)[] jobs = [.. problem.Jobs.Select(job => ((count += job.Operations.Count) - 1, job.Due))];
        if (problem.Objective.Makespan > 0 && jobs.Length > 0)
            yield return new(Units(problem.Objective.Makespan), [.. jobs.Select(job => job.Last)], new long[jobs.Length]) { IsMakespan = true };

        jobs = Array.FindAll(jobs, job => job.Due is not null);
        if (problem.Objective.MaxLateness > 0 && jobs.Length > 0)
            yield return new(Units(problem.Objective.MaxLateness), [.. jobs.Select(job => job.Last)], [.. jobs.Select(job => job.Due!.Value)]);
    }

    private ConvexCost Cost(long? due, decimal earliness, decimal tardiness) =>
        due is null ? ConvexCost.Zero : ConvexCost.Around(due.Value, Units(earliness), Units(tardiness));

    private long Units(decimal rate) => (long)(rate / unit);
}
