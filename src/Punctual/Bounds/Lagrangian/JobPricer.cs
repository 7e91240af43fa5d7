using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// The least that one job can pay on a <see cref="PriceGrid"/>, by dynamic programming over the cell in which each step
/// starts. Given a cut-off, it looks only at the band of cells in which no step's own cost is above that.
/// A step may start in the cell in which the one before ends, so no schedule pays less.
/// </summary>
internal sealed class JobPricer(Shop shop, PricedWays ways, PriceGrid grid, CostScale scale)
{
    private const long Barred = CellCosts.Barred;

    private readonly CellCosts costs = new(shop, ways, grid, scale);
    private readonly Band[] bands = new Band[ways.LongestRoute];

    // By step and cell of its band: the cheapest rest of the job from there on.
    private long[] entries = new long[1024];

    /// <summary>Cells times ways so far.</summary>
    public long Visits { get; private set; }

    /// <summary>The cells times ways that <see cref="Solve"/> would visit.</summary>
    public long Size(int job, long cutOff)
    {
        FindBands(job, cutOff);
        return shop.Route(job).Sum(v => (long)ways[v].Length * bands[v - shop.JobStart[job]].Count);
    }

    /// <summary>Above the sum of its steps' least costs, and scaled. It may be barred.</summary>
    /// <param name="job">The job.</param>
    /// <param name="cutOff">Not scaled.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Solve(int job, long cutOff)
    {
        int first = shop.JobStart[job];
        int last = shop.LastOf(job);
        if (!FindBands(job, cutOff))
            return Barred;
        if (entries.Length < bands[last - first].Past)
            entries = new long[2 * bands[last - first].Past];
        for (int v = last; v >= first; v--)
        {
            Band band = bands[v - first];
            Span<long> own = entries.AsSpan(band.Offset, band.Count);
            own.Fill(Barred);
            foreach (PricedWay way in ways[v])
            {
                costs.Fill(v, way, band.Low, band.High, shop.Steps[v].Handover?.MinWait ?? 0);
                Merge(own, v < last ? bands[v + 1 - first] : null);
            }

            for (int i = own.Length - 2; i >= 0; i--)
                own[i] = Math.Min(own[i], own[i + 1]);
            Visits += ways[v].Length * (own.Length + 8L);
        }

        return entries[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(Span<long> own, Band? following)
    {
        Band next = following.GetValueOrDefault();
        long[] paid = costs.Costs;
        int[] ready = costs.Ready;
        for (int i = 0; i < own.Length; i++)
        {
            long cost = paid[i];
            if (cost == Barred || (following is not null && ready[i] > next.High))
                continue;
            if (following is not null)
                cost += entries[next.Offset + Math.Max(0, ready[i] - next.Low)];
            own[i] = Math.Min(own[i], cost);
        }
    }

    // Returns whether no band is empty.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindBands(int job, long cutOff)
    {
        int first = shop.JobStart[job];
        int last = shop.LastOf(job);
        long lastStart = Stretch.Never;
        for (int v = last; v >= first; v--)
        {
            bool overlaps = shop.Steps[v].Handover is { Overlaps: true };
            lastStart = Math.Min(
                Within(v, cutOff).End - shop.Duration[v],
                overlaps ? lastStart : lastStart - shop.Duration[v]
            );
            bands[v - first].High = grid.Cell(lastStart);
        }

        long ready = 0;
        bool fits = true;
        for (int v = first, offset = 0; v <= last; offset = bands[v++ - first].Past)
        {
            long end = Within(v, cutOff).Start;
            ready = Math.Max(Math.Max(ready, ways.Releases[v]), FirstStart(ways[v], end));
            ref Band band = ref bands[v - first];
            band.Offset = offset;
            band.Low = grid.Cell(ready);
            fits &= band.Count > 0;
            ready = shop.Steps[v].Handover is { Overlaps: true } ? ready : Math.Max(end, ready + shop.Duration[v]);
        }

        return fits;
    }

    // The first and the last end at which the step's own cost keeps within the cut-off.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Period Within(int v, long cutOff)
    {
        ConvexCost cost = shop.Cost[v];
        if (cost.IsFlat)
            return new(shop.EarliestEnd[v], shop.LatestEnd[v]);
        long best = cost.Cheapest(shop.EarliestEnd[v], shop.LatestEnd[v]);
        long most = cost.At(best) + cutOff;
        return new(
            cost.EarliestWithin(most, best, shop.EarliestEnd[v]),
            cost.LatestWithin(most, best, shop.LatestEnd[v])
        );
    }

    // No earlier start reaches this end.
    private static long FirstStart(PricedWay[] choices, long end)
    {
        long start = Stretch.Never;
        foreach (PricedWay way in choices)
            start = Math.Min(start, way.EndsOnTime ? way.Mode.StartOf(end - 1) + 1 : 0);
        return start;
    }

    // A step's cells, and where their entries lie.
    private record struct Band(int Low, int High, int Offset)
    {
        public readonly int Count => Math.Max(0, High - Low + 1);

        public readonly int Past => Offset + Count;
    }
}
