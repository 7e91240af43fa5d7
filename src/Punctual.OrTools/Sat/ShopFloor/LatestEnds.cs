namespace Punctual.OrTools.ShopFloor;

/// <summary>
/// Ends that some best schedule keeps to. One ends within the problem's horizon; all keep their deadlines; and none
/// has an end so late that this alone, with everything else at its cheapest, costs more than a known schedule.
/// </summary>
internal sealed class LatestEnds
{
    private readonly Problem problem;
    private readonly long leastMaxLateness;
    private readonly long[][] ends;

    public LatestEnds(Problem problem, decimal? knownCost)
    {
        this.problem = problem;
        leastMaxLateness = -Math.Max(0, problem.Jobs.Max(job => job.Due) ?? 0);
        decimal[] accepted = [.. problem.Jobs.Select(LeastCost)];
        decimal[] least = [.. problem.Jobs.Select((job, j) => Math.Min(accepted[j], job.RejectionCost ?? accepted[j]))];
        decimal floor = least.Sum() + (problem.Objective.MaxLateness * leastMaxLateness);
        ends = [.. problem.Jobs.Select((job, j) => Route(job, knownCost - floor - (accepted[j] - least[j])))];
        Magnitudes magnitudes = problem.Magnitudes;
        AreProved = magnitudes.IsHorizonProved || ends.All(route => route[^1] <= magnitudes.Horizon);
    }

    /// <summary>False if an end is limited only by how far costs can be counted.</summary>
    public bool AreProved { get; }

    public long Of(int job, int index) => Math.Min(ends[job][index], problem.Magnitudes.Horizon);

    // The last time at which a cost that rises at this rate from the corner on can still be paid.
    private static long Affordable(long corner, decimal rate, decimal? spare)
    {
        if (spare is not { } money || rate == 0 || money > rate * ProblemValidator.MaxTime)
            return long.MaxValue;
        return corner + (money <= 0 ? 0 : (long)decimal.Ceiling(money / rate));
    }

    private decimal LeastCost(Job job) =>
        Magnitudes.LeastProcessing(job)
        + CostCurve.Of(job, problem.Objective).Least
        + job.Operations.Sum(operation => CostCurve.Of(operation).Least);

    // The spare is what the known schedule costs above the cheapest conceivable one that accepts this job.
    private long[] Route(Job job, decimal? spare)
    {
        long Limit(CostCurve curve, long? deadline) =>
            Math.Min(deadline ?? long.MaxValue, Affordable(curve.LastCorner, curve.LastRate, spare));

        Objective objective = problem.Objective;
        long end = Limit(CostCurve.Of(job, objective), job.Deadline);
        end = Math.Min(end, Affordable(0, objective.Makespan, spare));
        if (job.Due is { } due)
            end = Math.Min(end, Affordable(due + leastMaxLateness, objective.MaxLateness, spare));

        long[] route = [.. job.Operations.Select(operation => Limit(CostCurve.Of(operation), operation.Deadline))];
        route[^1] = Math.Min(route[^1], end - job.Operations[^1].MinWait);
        return route;
    }
}
