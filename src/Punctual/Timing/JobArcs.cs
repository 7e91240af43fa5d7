using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>The arcs that a job has only while it is admitted: from the jobs that it waits for, and into the peaks.</summary>
internal sealed class JobArcs
{
    private readonly Shop shop;
    private readonly TimingNetwork network;
    private readonly (Arc Arc, int Cell)[][] ofJob;

    // The number of admitted members of each peak, and then the id of each arc.
    private readonly int[] cells;
    private readonly long[] idleCosts;
    private Slab<(int Cell, int Value)> trail = new(16);
    private int trailCount;

    public JobArcs(Shop shop, Extras extras, TimingNetwork network)
    {
        (this.shop, this.network) = (shop, network);
        int count = shop.Peaks.Length;
        var peakArcs = ShopNetwork.PeakArcs(shop).ToLookup(arc => shop.Job[arc.Tail]);

        // A job that waits for others starts with an empty step.
        ofJob =
        [
            .. extras.Before.Select(
                (before, job) =>
                    before
                        .Select(first => new Arc(shop.JobStart[first + 1] - 1, shop.JobStart[job], 0))
                        .Concat(peakArcs[job])
                        .Select(arc => (arc, count++))
                        .ToArray()
            ),
        ];
        cells = new int[count];
        idleCosts = [.. PeakEvents(shop).Select(timed => timed.Cost.At(timed.Earliest))];
    }

    /// <summary>A peak with no admitted job costs nothing, whatever its node does.</summary>
    public long Correction { get; private set; }

    public static IEnumerable<TimedEvent> PeakEvents(Shop shop) =>
        shop.Peaks.Select(peak => new TimedEvent(
            shop.LeastLevel(peak),
            peak.Level(shop.LatestEnd),
            ConvexCost.Linear(0, peak.Weight)
        ));

    /// <summary>Leaves the network to be settled.</summary>
    public void Add(int job)
    {
        foreach ((Arc arc, int cell) in ofJob[job])
        {
            Set(cell, network.AddArc(arc.Tail, arc.Head, arc.Length));
            Count(arc, 1);
        }
    }

    public void Remove(int job)
    {
        foreach ((Arc arc, int cell) in ofJob[job])
        {
            network.RemoveArc(cells[cell]);
            Count(arc, -1);
        }
    }

    public int Save() => trailCount;

    public void Undo(int checkpoint)
    {
        if (trailCount == checkpoint)
            return;
        for (; trailCount > checkpoint; trailCount--)
            cells[trail[trailCount - 1].Cell] = trail[trailCount - 1].Value;
        Correct();
    }

    public void Commit() => trailCount = 0;

    public void Clear()
    {
        Array.Clear(cells);
        Correct();
    }

    private void Count(Arc arc, int change)
    {
        if (arc.Head < shop.Count)
            return;
        Set(arc.Head - shop.Count, cells[arc.Head - shop.Count] + change);
        Correct();
    }

    private void Set(int cell, int value)
    {
        Slab<(int, int)>.Reserve(ref trail, trailCount + 1);
        trail[trailCount++] = (cell, cells[cell]);
        cells[cell] = value;
    }

    private void Correct()
    {
        Correction = 0;
        for (int p = 0; p < idleCosts.Length; p++)
            Correction -= cells[p] == 0 ? idleCosts[p] : 0;
    }
}
