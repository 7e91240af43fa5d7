using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>Shops that are easier than a given one, and cost no more. Operations keep their numbers.</summary>
internal static class Relaxations
{
    /// <summary>The operations whose end has a price of its own, or is part of a max term.</summary>
    public static bool[] Priced(Shop shop)
    {
        bool[] priced = [.. shop.Cost.Select(cost => !cost.IsFlat)];
        foreach (int v in shop.MaxTerms.SelectMany(maxTerm => maxTerm.Operations))
            priced[v] = true;
        return priced;
    }

    /// <summary>
    /// With no rule but routes and machines, and with a machine only where there is no choice.
    /// A job that may be rejected just costs the less of its price and the least that it could cost.
    /// </summary>
    public static Shop Plain(Shop shop)
    {
        if (shop.IsPlain)
            return shop;
        MaxTerm Keep(MaxTerm maxTerm)
        {
            int[] kept =
            [
                .. Enumerable
                    .Range(0, maxTerm.Operations.Length)
                    .Where(i => shop.IsRequired(shop.Job[maxTerm.Operations[i]])),
            ];
            return new(
                maxTerm.Weight,
                Array.ConvertAll(kept, i => maxTerm.Operations[i]),
                Array.ConvertAll(kept, i => maxTerm.Offsets[i])
            );
        }

        MaxTerm[] maxTerms = Array.ConvertAll(shop.MaxTerms, Keep);
        long idle = OfOptionalMaxTerms(shop);
        long LeastCost(int job) => Math.Min(shop.Rejection[job], shop.Route(job).Sum(shop.LeastCost));
        Step Relax(int v) =>
            shop.IsRequired(shop.Job[v])
                ? Bare(shop, v)
                : Step.Wait(0) with
                {
                    Cost = ConvexCost.Constant(shop.JobPrevious[v] == Shop.None ? LeastCost(shop.Job[v]) : 0),
                };
        return shop.With(
            v => v == 0 ? Relax(v) with { Cost = Relax(v).Cost.Plus(ConvexCost.Constant(idle)) } : Relax(v),
            Array.FindAll(maxTerms, maxTerm => maxTerm.Operations.Length > 0)
        );
    }

    /// <summary>The least cost of the max terms whose jobs may all be rejected: their least level, or none.</summary>
    public static long OfOptionalMaxTerms(Shop shop) =>
        shop
            .MaxTerms.Where(maxTerm => !Array.Exists(maxTerm.Operations, v => shop.IsRequired(shop.Job[v])))
            .Sum(maxTerm => maxTerm.Weight * Math.Min(0, maxTerm.LeastLevel(shop)));

    // Work in an oven shares it, and of work that overlaps the step before only the last lot follows that step.
    private static Step Bare(Shop shop, int v)
    {
        Mode mode = shop.HandoverTo(v) is { Overlaps: true }
            ? new(Shop.None, shop.LeastGain(v))
            : new(shop.IsOven(shop.Machine[v]) ? Shop.None : shop.Machine[v], shop.Duration[v]);
        return new([mode], shop.EarliestEnd[v] - mode.Duration, shop.Steps[v].Deadline, shop.Cost[v]);
    }

    /// <summary>
    /// Beck and Refalo's cost-relevant subproblem: only priced operations need their machine. Null if that is all of
    /// them.
    /// </summary>
    public static Shop? CostRelevant(Shop shop)
    {
        bool[] priced = Priced(shop);
        return Array.TrueForAll(shop.Movable, v => priced[v])
            ? null
            : shop.With(v => priced[v] ? shop.Steps[v] : shop.Steps[v].OnlyOn(Shop.None), shop.MaxTerms);
    }
}
