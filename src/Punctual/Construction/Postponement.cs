using Punctual.Shops;

namespace Punctual.Construction;

/// <summary>A timing in one pass, for when the best one would take too long.</summary>
internal static class Postponement
{
    /// <summary>From the last operation of the sequence to the first, each goes as late as it can at no cost.</summary>
    public static void Apply(Shop shop, Draft times, int[] sequence)
    {
        (long[] ends, int[]? modes) = times;
        (long[] latest, var next) = ([.. shop.LatestEnd], new (long Start, int Family)[shop.MachineCount]);
        Array.Fill(next, (Stretch.Never, 0));
        foreach (Peak peak in shop.Peaks)
        {
            long level = modes is null ? peak.Level(ends) : peak.Level(ends, modes);
            foreach ((int v, long offset) in peak.Operations.Zip(peak.Offsets))
                latest[v] = Math.Min(latest[v], level + offset);
        }

        for (int place = sequence.Length - 1; place >= 0; place--)
        {
            int v = sequence[place];
            if (modes?[v] == Extras.Rejected)
                continue;
            Mode mode = shop.ModeOf(v, modes);
            Stretch stretch = shop.Extras is { } extras
                ? new Stretches(shop, extras, v, mode).From(ends[v])
                : new(0, Stretch.Never, shop.Cost[v]);
            long limit = Math.Min(latest[v], stretch.High);
            if (mode.Machine != Shop.None)
                limit = Math.Min(
                    limit,
                    next[mode.Machine].Start
                        - (shop.Extras?.Setups[mode.Machine][mode.Family, next[mode.Machine].Family].Time ?? 0)
                );
            long start =
                (ends[v] = Math.Max(ends[v], Math.Min(limit, stretch.Cost.LastCheapest(ends[v], limit))))
                - mode.Duration;
            if (mode.Machine != Shop.None)
                next[mode.Machine] = (start, mode.Family);
            if (shop.JobPrevious[v] != Shop.None)
                latest[v - 1] = Math.Min(latest[v - 1], start);
            foreach (int job in (shop.JobPrevious[v] == Shop.None ? shop.Extras?.Before[shop.Job[v]] : null) ?? [])
                latest[shop.JobStart[job + 1] - 1] = Math.Min(latest[shop.JobStart[job + 1] - 1], start);
        }
    }
}
