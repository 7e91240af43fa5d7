using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

/// <summary>Mixes the times of two schedules. The mixed times overlap, but their order is a <see cref="Sequence"/>.</summary>
internal static class Crossover
{
    /// <summary>At random: the times between the two; each job's from one of them; or the first up to some moment and then the second.</summary>
    public static int[] Of(Shop shop, Solution mother, Solution father, Rng random)
    {
        var keys = new double[shop.Count];
        (int kind, double blend, long moment) = (random.Below(3), 0.3 + (0.4 * random.Unit()), mother.Ends[random.Below(shop.Count)]);
        for (int j = 0; j < shop.JobCount; j++)
        {
            double share = kind == 0 ? blend : random.Below(2);
            for (int v = shop.JobStart[j]; v < shop.JobStart[j + 1]; v++)
            {
                double key = kind < 2 ? (share * mother.Ends[v]) + ((1 - share) * father.Ends[v]) - (shop.Duration[v] / 2.0)
                    : mother.Ends[v] <= moment ? mother.Ends[v] - moment - 1
                    : father.Ends[v];
                keys[v] = shop.JobPrevious[v] == Shop.None ? key : Math.Max(key, keys[v - 1]);
            }
        }

        return Sequence.ByKey(keys);
    }
}
