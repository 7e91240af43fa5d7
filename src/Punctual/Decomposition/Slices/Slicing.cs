using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Decomposition;

/// <summary>
/// A staffed schedule cut into slices of time, for as many threads. An operation that lies within a slice is free to
/// move there. Changes in different slices then meet only in a setup at a cut, which loading the graph mends.
/// </summary>
internal sealed class Slicing
{
    private const int None = Shop.None;

    private readonly Shop shop;
    private readonly long[] cuts;

    // By operation: the slice whose word counts for it, and whether it may move there.
    private readonly int[] owners;
    private readonly bool[] isFree;

    /// <param name="graph">The schedule, settled.</param>
    /// <param name="count">The number of slices.</param>
    /// <param name="shift">Moves each cut by this share of a slice.</param>
    public Slicing(ScheduleGraph graph, int count, double shift)
    {
        shop = graph.Shop;
        long[] starts = [.. shop.Operations.Select(v => graph.IsAdmitted(v) ? graph.Start(v) : shop.WishedTime(v))];
        long[] sorted = [.. starts];
        Array.Sort(sorted);
        cuts =
        [
            0,
            .. Enumerable.Range(1, count - 1).Select(k => sorted[(int)((k + shift) * shop.Count / count)]),
            Shop.NoDeadline,
        ];
        owners = Array.ConvertAll(starts, SliceAt);
        isFree = [.. shop.Operations.Select(v => !graph.IsAdmitted(v) || graph.End(v) <= cuts[owners[v] + 1])];
        foreach (int v in shop.Operations.Where(graph.IsAdmitted))
            HoldAtCut(graph, v, starts);
    }

    public Period Span(int slice) => new(cuts[slice], cuts[slice + 1]);

    public int[] FreeIn(int slice) => [.. shop.Operations.Where(v => owners[v] == slice && isFree[v])];

    /// <summary>
    /// One schedule from what has become of each slice, or null if an order then waits for one that is rejected.
    /// </summary>
    public Draft? Merge(Solution[] slices)
    {
        var merged = new Draft(new long[shop.Count], new int[shop.Count]) { Staffing = new(shop) };
        for (int v = 0; v < shop.Count; v++)
        {
            Solution source = slices[owners[v]];
            merged.Ends[v] = source.Ends[v];
            merged.Modes[v] = source.Modes[v];
            merged.Staffing.Take(v, source.Staffing!);
        }

        bool IsRejected(int v) => merged.Modes[v] == Shop.Rejected;
        return shop.Links.Pairs.Any(link => IsRejected(link.Before) && !IsRejected(link.After)) ? null : merged;
    }

    private int SliceAt(long time)
    {
        int slice = 0;
        while (cuts[slice + 1] <= time)
            slice++;
        return slice;
    }

    // A handover across a cut holds both its steps. A setup across one holds the later operation, so that the earlier
    // slice knows what to set up for.
    private void HoldAtCut(ScheduleGraph graph, int v, long[] starts)
    {
        if (shop.HandoverTo(v) is not null && SliceAt(starts[v - 1]) != SliceAt(starts[v]))
            isFree[v - 1] = isFree[v] = false;
        int leader = graph.LeaderOf(v);
        if (graph.Machine(leader) is var machine && (machine == None || shop.Setups[machine].IsFree))
            return;
        if (graph.Neighbour(leader, earlier: true) is not (var before and not None))
            return;
        if (SliceAt(starts[before]) < SliceAt(starts[v]))
        {
            isFree[v] = false;
            owners[v] = SliceAt(starts[v]) - 1;
        }
    }
}
