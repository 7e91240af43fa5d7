using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Mixes the times of two schedules. Each operation takes its mode from the parent that gives its time.
/// </summary>
internal static class Crossover
{
    /// <summary>
    /// At random: the times between the two; each job's from one of them; or the first up to some moment and then the
    /// second.
    /// </summary>
    public static Draft Of(Shop shop, Solution mother, Solution father, Rng random)
    {
        double[] keys = new double[shop.Count];
        long[] ends = new long[shop.Count];
        int[] modes = new int[shop.Count];
        int kind = random.Below(3);
        double blend = 0.5 + (Tuning.Memetic.BlendSpread * random.Signed());
        long moment = mother.Ends[random.Below(shop.Count)];
        for (int j = 0; j < shop.JobCount; j++)
        {
            // A job that a parent rejects comes whole from one of them.
            int first = shop.JobStart[j];
            bool inMother = mother.Modes[first] != Shop.Rejected;
            bool inFather = father.Modes[first] != Shop.Rejected;
            double share = kind == 0 && inMother && inFather ? blend : random.Below(2);
            for (int v = first; v < shop.JobStart[j + 1]; v++)
            {
                bool isBeforeMoment = (inMother ? mother.Ends[inFather ? v : first] : father.Ends[first]) <= moment;
                bool byMother = kind < 2 ? random.Chance(share) : isBeforeMoment;
                Solution parent = byMother ? mother : father;
                keys[v] =
                    kind < 2
                        ? (share * mother.Ends[v]) + ((1 - share) * father.Ends[v]) - (shop.Duration[v] / 2.0)
                        : parent.Ends[v] - (byMother ? moment + 1 : 0);
                ends[v] = parent.Ends[v];
                modes[v] = parent.Modes[v];
            }
        }

        return new(ends, modes) { Sequence = Sequence.Following(shop, keys) };
    }
}
