using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// A bound on the makespan or the maximum lateness from the work on each resource and oven: it cannot begin before the
/// first head, takes its volume over the capacity, and leaves the last tail.
/// </summary>
internal static class ResourceBound
{
    /// <summary>A least cost, or <see cref="long.MinValue"/>.</summary>
    public static long Of(Shop shop)
    {
        if (!shop.IsMinMax || shop.Has(ShopRules.Rejection | ShopRules.Transfers | ShopRules.Curves))
            return long.MinValue;
        long[] tails = shop.MaxTerms[0].Tails(shop);
        var loads = new Dictionary<int, List<(long Head, long Tail, Int128 Volume)>>();
        foreach (int v in shop.Operations.Where(v => tails[v] != MaxTerm.NoTail))
        {
            foreach ((int subject, Int128 volume) in LeastVolumes(shop, v))
            {
                loads.TryAdd(subject, []);
                loads[subject].Add((LeastStart(shop, v), tails[v], volume));
            }
        }

        long level = loads.Select(load => Level(load.Value, CapacityOf(shop, load.Key))).Append(long.MinValue).Max();
        return level == long.MinValue ? level : shop.MaxTerms[0].Weight * Math.Min(level, shop.Horizon + tails.Max());
    }

    private static long LeastStart(Shop shop, int v) =>
        shop
            .Precedences.Before[v]
            .Select(before => shop.EarliestEnd[before])
            .Append(Math.Max(0, shop.Steps[v].Release))
            .Max();

    // A subject is a resource, or the complement of an oven.
    private static long CapacityOf(Shop shop, int subject) =>
        subject < 0 ? shop.Machines[~subject].BatchCapacity!.Value : shop.Resources[subject].Units;

    private static IEnumerable<(int Subject, Int128 Volume)> LeastVolumes(Shop shop, int v)
    {
        Int128 Volume(Mode mode, int resource) =>
            (Int128)mode.Duration
            * mode.Needs.Where(need => need.Resources is [var only] && only == resource).Sum(need => (long)need.Amount);
        if (shop.IsOven(shop.Machine[v]))
            yield return (~shop.Machine[v], (Int128)shop.Duration[v] * shop.Steps[v].Batch!.Size);
        foreach (int resource in shop.Modes[v][0].Needs.Select(need => need.Resources[0]).Distinct())
        {
            if (shop.Modes[v].Min(mode => Volume(mode, resource)) is var volume && volume > 0)
                yield return (resource, volume);
        }
    }

    // The best over the sets of operations with the longest tails.
    private static long Level(List<(long Head, long Tail, Int128 Volume)> load, long capacity)
    {
        long level = long.MinValue;
        long first = long.MaxValue;
        Int128 sum = 0;
        foreach (
            (long head, long tail, Int128 volume) in capacity > 0
                ? load.OrderByDescending(work => work.Tail).ToArray()
                : []
        )
        {
            first = Math.Min(first, head);
            sum += volume;
            level = Math.Max(level, first + (long)Int128.Min((sum + capacity - 1) / capacity, Stretch.Never) + tail);
        }

        return level;
    }
}
