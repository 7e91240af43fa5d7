using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

/// <summary>Mixes the times of two schedules. The mixed times overlap, but their order is a <see cref="Sequence"/>.</summary>
internal static class Crossover
{
    private static readonly int Kind = (int)Knob.Get("CROSS", -1);

    public static int[] Of(Shop shop, Solution mother, Solution father, Rng random)
    {
        var keys = new double[shop.Count];
        int kind = Kind >= 0 ? Kind : random.Below(3);
        double blend = 0.3 + (0.4 * random.Unit());
        long cut = mother.Ends[random.Below(shop.Count)];
        for (int j = 0; j < shop.JobCount; j++)
        {
            double share = kind switch { 0 => blend, 1 => random.Below(2), _ => 0 };
            for (int v = shop.JobStart[j]; v < shop.JobStart[j + 1]; v++)
            {
                keys[v] = kind == 3 ? mother.Ends[v] : kind == 2
                    ? mother.Ends[v] <= cut ? mother.Ends[v] - (2.0 * shop.Horizon) : father.Ends[v]
                    : (share * (mother.Ends[v] - (shop.Duration[v] / 2.0))) + ((1 - share) * (father.Ends[v] - (shop.Duration[v] / 2.0)));
                if (v > shop.JobStart[j])
                    keys[v] = Math.Max(keys[v], keys[v - 1]);
            }
        }

        return Sequence.ByKey(keys);
    }
}
