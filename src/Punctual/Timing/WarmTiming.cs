using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>The best timing of a schedule's orders, modes and stretches, reached from the times that it has.</summary>
internal static class WarmTiming
{
    /// <summary>If the budget ends first, the result has what was gained by then.</summary>
    public static Solution Of(Shop shop, Solution solution, Worker worker)
    {
        (long[] ends, int[]? modes) = solution.Draft;
        bool IsAdmitted(int v) => modes?[v] != Extras.Rejected;
        int[] order = solution.Draft.Order(shop);
        var events = new TimedEvent[shop.Count + shop.Peaks.Length];
        long[] times =
        [
            .. ends,
            .. shop.Peaks.Select(peak => modes is null ? peak.Level(ends) : peak.Level(ends, modes)),
        ];
        var arcs = new List<Arc>(2 * shop.Count);
        (int Operation, int Family)[] last =
        [
            .. Enumerable.Range(0, shop.MachineCount).Select(m => (Shop.None, shop.Extras?.Setups[m].Initial ?? 0)),
        ];
        foreach (int v in order)
        {
            events[v] = new(ends[v], ends[v], ConvexCost.Zero);
            if (!IsAdmitted(v))
                continue;
            Mode mode = shop.ModeOf(v, modes);
            long ready = Math.Max(0, shop.Steps[v].Release);
            if (shop.JobPrevious[v] != Shop.None)
                arcs.Add(new(v - 1, v, mode.Duration));
            foreach (int job in (shop.JobPrevious[v] == Shop.None ? shop.Extras?.Before[shop.Job[v]] : null) ?? [])
                arcs.Add(new(shop.JobStart[job + 1] - 1, v, mode.Duration));
            if (mode.Machine != Shop.None)
            {
                long setup = shop.Extras?.Setups[mode.Machine][last[mode.Machine].Family, mode.Family].Time ?? 0;
                if (last[mode.Machine].Operation == Shop.None)
                    ready = Math.Max(ready, setup);
                else
                    arcs.Add(new(last[mode.Machine].Operation, v, setup + mode.Duration));
                last[mode.Machine] = (v, mode.Family);
            }

            Stretch stretch = shop.Extras is { } extras
                ? new Stretches(shop, extras, v, mode).From(ends[v])
                : new(0, Stretch.Never, shop.Cost[v]);
            events[v] = new(
                Math.Max(stretch.Low, ready + mode.Duration),
                Math.Min(stretch.High, Math.Max(ends[v], shop.LatestEnd[v])),
                stretch.Cost
            );
        }

        for (int node = shop.Count; node < events.Length; node++)
            events[node] = new(
                times[node] - shop.Horizon,
                times[node] + shop.Horizon,
                ConvexCost.Linear(0, shop.Peaks[node - shop.Count].Weight)
            );
        arcs.AddRange(ShopNetwork.PeakArcs(shop).Where(arc => IsAdmitted(arc.Tail)));
        var network = new TimingNetwork(events);
        worker.Spend(40L * shop.Count);
        network.Adopt(times, arcs, [.. order, .. Enumerable.Range(shop.Count, shop.Peaks.Length)], worker.Spend);
        ends = ShopNetwork.Ends(shop, network);
        return new(shop.Price(ends, modes), ends, modes);
    }
}
