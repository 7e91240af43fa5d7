namespace Punctual.Shops;

/// <summary>
/// Convex costs that stand in for curves and deadlines, to guide a search. Unlike the floor of a curve, they lean
/// against every fee. They prove nothing.
/// </summary>
internal sealed class SoftCosts
{
    public SoftCosts(Shop shop)
    {
        Spread = Math.Max(1, (long)shop.Duration.DefaultIfEmpty().Average());
        Costs = [.. shop.Steps.Select(step => step.Curve?.Outline(shop.Horizon, Spread) ?? step.Cost)];

        // All rates together stay far from an overflow.
        long most = 1 + ((1L << 58) / (shop.Horizon + Spread + 1) / (shop.Count + 1));
        double steepest = shop
            .Jobs.Select(job => shop.Route(job).Sum(v => (double)Math.Max(Costs[v].Slopes[^1], -Costs[v].Slopes[0])))
            .Concat(shop.MaxTerms.Select(maxTerm => (double)maxTerm.Weight))
            .Append(1)
            .Max();
        DeadlineRate = (long)Math.Min(most, Tuning.Dispatch.DeadlineRate * steepest);
        foreach (int v in shop.Operations.Where(v => shop.Steps[v].Deadline < shop.Horizon))
            Costs[v] = Costs[v].Plus(ConvexCost.Around(shop.Steps[v].Deadline, 0, DeadlineRate));
    }

    /// <summary>By operation.</summary>
    public ConvexCost[] Costs { get; }

    /// <summary>What a tick past a deadline costs.</summary>
    public long DeadlineRate { get; }

    /// <summary>The ticks over which a fee is spread: a mean duration.</summary>
    public long Spread { get; }
}
