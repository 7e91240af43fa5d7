namespace Punctual.Shops;

/// <summary>What a shop's schedules cost.</summary>
internal static class ShopCosts
{
    /// <summary>In a plain shop.</summary>
    public static long Price(this Shop shop, ReadOnlySpan<long> ends)
    {
        long cost = 0;
        for (int v = 0; v < shop.Count; v++)
            cost += shop.Cost[v].At(ends[v]);
        foreach (MaxTerm maxTerm in shop.MaxTerms)
            cost += maxTerm.Weight * maxTerm.Level(ends);
        return cost;
    }

    /// <summary>The exact cost of times that keep every rule.</summary>
    public static long Price(this Shop shop, long[] ends, int[] modes)
    {
        if (shop.IsPlain)
            return shop.Price(ends);
        long cost = shop.ModeCost(modes);
        for (int v = 0; v < shop.Count; v++)
            cost += modes[v] == Shop.Rejected ? 0 : shop.CostAt(v, ends[v]);
        cost += shop.MaxTerms.Sum(maxTerm => maxTerm.Weight * maxTerm.Level(ends, modes));
        if (!Array.Exists(shop.Setups, table => table.HasCosts))
            return cost;
        return cost + new Draft(ends, modes).Changeovers(shop).Sum(setup => setup.Changeover.Cost);
    }

    /// <summary>What the modes and the rejections cost.</summary>
    public static long ModeCost(this Shop shop, int[] modes)
    {
        long cost = 0;
        for (int v = 0; v < shop.Count; v++)
        {
            cost +=
                modes[v] != Shop.Rejected ? shop.ModeOf(v, modes).Cost
                : shop.JobPrevious[v] == Shop.None ? shop.Rejection[shop.Job[v]]
                : 0;
        }

        return cost;
    }

    /// <summary>The cost of an allowed end.</summary>
    public static long CostAt(this Shop shop, int v, long end) => shop.Steps[v].Curve?.At(end) ?? shop.Cost[v].At(end);

    /// <summary>By how many ticks, in all, the ends miss their deadlines or the horizon.</summary>
    public static double Overrun(this Shop shop, long[] ends, int[] modes)
    {
        double overrun = 0;
        for (int v = 0; v < shop.Count && (shop.HasDeadlines || !shop.IsPlain); v++)
        {
            overrun +=
                modes[v] == Shop.Rejected ? 0 : Math.Max(0, ends[v] - Math.Min(shop.Steps[v].Deadline, shop.Horizon));
        }

        return overrun;
    }

    /// <summary>
    /// Costs without earliness as a sum of hinges: each one's rate, and the date after which each of its operations
    /// pays it.
    /// </summary>
    public static IEnumerable<(long Rate, (int Operation, long Due)[] Dates)> Hinges(this Shop shop, ConvexCost[] costs)
    {
        for (int v = 0; v < shop.Count; v++)
        {
            ConvexCost cost = costs[v];
            long earliest = shop.EarliestEnd[v];
            if (cost.SlopeAfter(earliest) > 0)
                yield return (cost.SlopeAfter(earliest), [(v, earliest)]);
            foreach (long time in cost.Breakpoints.ToArray().Where(time => time > earliest))
                yield return (cost.SlopeAfter(time) - cost.SlopeAfter(time - 1), [(v, time)]);
        }

        foreach (MaxTerm maxTerm in shop.MaxTerms)
        {
            long least = maxTerm.Level(shop.EarliestEnd);
            yield return (
                maxTerm.Weight,
                [.. maxTerm.Operations.Zip(maxTerm.Offsets, (v, offset) => (v, least + offset))]
            );
        }
    }
}
