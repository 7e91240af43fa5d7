using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// The ends that each operation can have in a schedule of at most a given cost (Danna and Perron, section 3.3).
/// </summary>
internal sealed class Windows
{
    private readonly Shop shop;
    private readonly long? spare;

    public Windows(Shop shop, long? cost)
    {
        this.shop = shop;
        Earliest = [.. shop.EarliestEnd];
        Latest = [.. shop.LatestEnd];
        spare =
            cost
            - Enumerable.Range(0, shop.Count).Sum(shop.LeastCost)
            - shop.MaxTerms.Sum(maxTerm => maxTerm.Weight * maxTerm.Level(shop.EarliestEnd));
        if (!shop.IsPlain)
        {
            spare =
                cost
                - shop.MaxTerms.Sum(maxTerm =>
                    maxTerm.Weight
                    * Math.Min(maxTerm.LeastLevel(shop), shop.Has(ShopRules.Rejection) ? 0 : long.MaxValue)
                )
                - Enumerable
                    .Range(0, shop.JobCount)
                    .Sum(job => Math.Min(shop.Rejection[job], shop.Route(job).Sum(shop.LeastCost)));
        }

        if (spare is not { } budget)
            return;

        foreach (MaxTerm maxTerm in shop.Has(ShopRules.Rejection) ? [] : shop.MaxTerms)
        {
            long level = maxTerm.Level(shop.EarliestEnd) + (budget / maxTerm.Weight);
            for (int i = 0; i < maxTerm.Operations.Length; i++)
                Latest[maxTerm.Operations[i]] = Math.Min(Latest[maxTerm.Operations[i]], level + maxTerm.Offsets[i]);
        }

        for (int v = 0; v < shop.Count; v++)
        {
            Earliest[v] = shop.Cost[v].EarliestWithin(shop.LeastCost(v) + budget, Cheapest(v), Earliest[v]);
            if (shop.JobPrevious[v] != Shop.None)
                Earliest[v] = Math.Max(Earliest[v], Earliest[shop.JobPrevious[v]] + shop.Duration[v]);
        }

        for (int v = shop.Count - 1; v >= 0; v--)
        {
            Latest[v] = Math.Min(
                Latest[v],
                shop.Cost[v].LatestWithin(shop.LeastCost(v) + budget, Cheapest(v), shop.LatestEnd[v])
            );
            if (shop.JobNext[v] != Shop.None)
                Latest[v] = Math.Min(Latest[v], Latest[shop.JobNext[v]] - shop.Duration[shop.JobNext[v]]);
        }
    }

    public long[] Earliest { get; }

    public long[] Latest { get; }

    /// <summary>
    /// The most that <paramref name="a"/> can end after <paramref name="b"/> starts: the big M of their order. The
    /// lateness of a's job and the earliness of b are paid from one budget, so they cannot both be at their largest.
    /// </summary>
    public long Overhang(int a, int b)
    {
        long apart = Latest[a] - Earliest[b];
        int last = shop.JobStart[shop.Job[a] + 1] - 1;
        long rate = Math.Min(shop.Cost[last].SlopeAfter(Cheapest(last)), -shop.Cost[b].SlopeAfter(Cheapest(b) - 1));
        if (spare is { } budget && rate > 0 && last != b)
        {
            apart = Math.Min(
                apart,
                Cheapest(last) - shop.Duration.Skip(a + 1).Take(last - a).Sum() - Cheapest(b) + (budget / rate)
            );
        }

        return Math.Max(0, apart + shop.Duration[b]);
    }

    private long Cheapest(int v) => shop.Cost[v].Cheapest(shop.EarliestEnd[v], shop.LatestEnd[v]);
}
