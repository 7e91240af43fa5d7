using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>A timing in one pass, for when the best one would take too long.</summary>
internal static class Postponement
{
    /// <summary>From the last operation of the sequence to the first, each goes as late as it can at no cost.</summary>
    public static void Apply(Shop shop, Draft times, int[] sequence)
    {
        (long[] ends, int[] modes) = times;
        long[] latest = [.. shop.LatestEnd];
        var next = new (long Start, int Family)[shop.MachineCount];
        Array.Fill(next, (Stretch.Never, 0));
        foreach (MaxTerm maxTerm in shop.MaxTerms)
        {
            long level = maxTerm.Level(ends, modes);
            foreach ((int v, long offset) in maxTerm.Operations.Zip(maxTerm.Offsets))
                latest[v] = Math.Min(latest[v], level + offset);
        }

        for (int place = sequence.Length - 1; place >= 0; place--)
        {
            int v = sequence[place];
            if (modes[v] == Shop.Rejected)
                continue;
            Mode mode = shop.ModeOf(v, modes);
            Stretch stretch = new Availability(shop, v, mode).From(ends[v]);
            long limit = Math.Min(latest[v], stretch.High);
            if (mode.Machine != Shop.None)
            {
                limit = Math.Min(
                    limit,
                    next[mode.Machine].Start - shop.Setups[mode.Machine][mode.Family, next[mode.Machine].Family].Time
                );
            }

            ends[v] = Math.Max(ends[v], Math.Min(limit, stretch.Cost.LastCheapest(ends[v], limit)));
            long start = ends[v] - mode.Duration;
            if (mode.Machine != Shop.None)
                next[mode.Machine] = (start, mode.Family);
            foreach (int before in shop.Precedences.Before[v])
                latest[before] = Math.Min(latest[before], start);
        }
    }
}
