using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Walks from one schedule towards another by random swaps of neighbours that the other has the other way round.
/// </summary>
internal static class Relinking
{
    /// <summary>Loads the orders that lie about this share of the way along. Returns the work that it took.</summary>
    public static long Between(PathOrders orders, Solution from, Solution to, double share, Rng random)
    {
        Shop shop = orders.Shop;
        int[] here = Sequence.Ranks(shop, from);
        int[] there = Sequence.Ranks(shop, to);

        // A swap moves two operations one place each, though not always both towards their goal.
        long swaps = (long)(
            Tuning.Memetic.SwapsPerPlace
            * share
            * Enumerable.Range(0, shop.Count).Sum(v => (long)Math.Abs(here[v] - there[v]))
        );
        long tries = 0;
        orders.Load(from);
        for (long most = Tuning.Memetic.TriesPerSwap * (swaps + shop.Count); swaps > 0 && tries < most; tries++)
        {
            int a = shop.Movable[random.Below(shop.Movable.Length)];
            int b = orders.Next(a);
            if (b != orders.None && there[b] < there[a] && orders.Reorder(new(a, b, Forward: true)))
                swaps--;
        }

        orders.Retime();
        return (tries / 2) + (20L * shop.Count);
    }
}
