using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// What one step pays, above its least cost, if it starts in each of a run of cells and runs in one way. That is
/// no more than any start within the cell would pay.
/// </summary>
internal sealed class CellCosts(Shop shop, PricedWays ways, PriceGrid grid, CostScale scale)
{
    public const long Barred = 1L << 61;

    // By place in the run: the cell of the last tick of work, from the first start and from the last.
    private readonly int[] firstEnds = new int[grid.Cells + 1];
    private readonly int[] lastEnds = new int[grid.Cells + 1];
    private readonly long[] cheapest = new long[grid.Cells + 1];

    /// <summary>By place in the run.</summary>
    public long[] Costs { get; } = new long[grid.Cells + 1];

    /// <summary>By place in the run: the first cell in which the next step can start.</summary>
    public int[] Ready { get; } = new int[grid.Cells + 1];

    /// <param name="v">The step.</param>
    /// <param name="way">One of its ways.</param>
    /// <param name="low">The first cell.</param>
    /// <param name="high">The last.</param>
    /// <param name="wait">What the next step waits.</param>
    public void Fill(int v, PricedWay way, int low, int high, long wait)
    {
        FillOwn(v, way, low, high, wait);
        int count = Math.Min(high + 1, grid.Cells) - low;
        if (way.Lot < way.Mode.Duration)
            FillLots(way, low, count, wait);
        if (StopsOf(way).Length > 0 || !way.Mode.Pauses)
            BarMisfits(way, low, count);
        foreach (Charge charge in way.Charges)
            AddCharge(charge, way, low, count);
    }

    private static long Least(Curve curve, long low, long high)
    {
        long least = long.MaxValue;
        for (int k = curve.IndexFrom(low); k < curve.Parts.Length && curve.Parts[k].Low <= high; k++)
        {
            Stretch part = curve.Parts[k].Within(low, high);
            least = Math.Min(least, part.Cost.At(part.Cost.Cheapest(part.Low, part.High)));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillOwn(int v, PricedWay way, int low, int high, long wait)
    {
        PriceGrid cells = grid;
        long[] worked = cells.Worked[way.Clock];
        ConvexCost cost = shop.Cost[v];
        Curve? curve = shop.Steps[v].Curve;
        long earliest = shop.EarliestEnd[v];
        long latest = shop.LatestEnd[v];
        long best = cost.Cheapest(earliest, latest);
        long least = ways.LeastCosts[v] - way.Mode.Cost;
        long duration = way.Mode.Duration;
        bool isFlat = cost.IsFlat && curve is null;
        int first = low;
        int last = low;
        for (int cell = low, i = 0; cell <= high; cell++, i++)
        {
            Costs[i] = Barred;
            if (worked[cell + 1] == worked[cell])
                continue;
            long done = worked[cell] + duration;
            for (first = Math.Max(first, cell); worked[first + 1] < done; first++)
                continue;
            long end = cells.Time(first) + done - worked[first];
            long lastDone = Math.Min(worked[cell + 1] - 1 + duration, Stretch.Never);
            for (last = Math.Max(last, first); worked[last + 1] < lastDone; last++)
                continue;
            long from = Math.Max(end, earliest);
            long to =
                way.EndsOnTime && last < cells.Cells
                    ? Math.Min(latest, cells.Time(last + 1) - worked[last + 1] + lastDone)
                    : latest;
            if (from > to)
                continue;
            long own =
                isFlat ? 0
                : curve is null ? cost.At(Math.Min(Math.Max(best, from), to))
                : Least(curve, from, to);
            Costs[i] = own == long.MaxValue ? Barred : scale.Of(own - least);
            Ready[i] = cells.Cell(end + wait);
            firstEnds[i] = first;
            lastEnds[i] = last;
        }
    }

    private void FillLots(PricedWay way, int low, int count, long wait)
    {
        long[] worked = grid.Worked[way.Clock];
        for (int i = 0, end = low; i < count; i++)
        {
            long done = worked[low + i] + way.Lot;
            while (worked[end + 1] < done)
                end++;
            Ready[i] = grid.Cell(grid.Time(end) + done - worked[end] + wait);
        }
    }

    private Period[] StopsOf(PricedWay way) =>
        way.Mode.Machine == Shop.None ? [] : shop.Machines[way.Mode.Machine].Downtime;

    private void BarMisfits(PricedWay way, int low, int count)
    {
        Mode mode = way.Mode;
        long start = -1;
        for (int i = 0; i < count && mode.Hours.IsCyclic; i++)
        {
            if (start < grid.Time(low + i))
                start = Stops.Earliest(StopsOf(way), mode.Hours, grid.Time(low + i), mode.Duration, mode.Pauses).Start;
            Costs[i] = start < grid.Time(low + i + 1) ? Costs[i] : Barred;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCharge(Charge charge, PricedWay way, int low, int count)
    {
        long[] worked = grid.Worked[way.Clock];
        long duration = way.Mode.Duration;
        for (int k = 0; k < charge.Meters.Length; k++)
        {
            long[] sums = grid.Sums[charge.Meters[k]];
            long[] prices = grid.Prices[ways.Meters[charge.Meters[k]].Owner];
            bool isLast = k == charge.Meters.Length - 1;
            for (int i = 0, cell = low; i < count; i++, cell++)
            {
                if (Costs[i] == Barred)
                    continue;
                int end = firstEnds[i];
                long price = sums[end] - sums[cell] + (prices[end] * (worked[cell] + duration - worked[end]));
                price = Math.Max(0, price - MostSaved(prices, worked, cell, end, lastEnds[i]));
                price = k == 0 ? price : Math.Min(price, cheapest[i]);
                if (isLast)
                    Costs[i] += charge.Shares * price;
                else
                    cheapest[i] = price;
            }
        }
    }

    // A later start trades ticks of its own cell for ticks behind the first end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long MostSaved(long[] prices, long[] worked, int cell, int firstEnd, int lastEnd)
    {
        long lowest = prices[cell];
        for (int end = firstEnd; end <= lastEnd; end++)
            lowest = worked[end + 1] > worked[end] ? Math.Min(lowest, prices[end]) : lowest;
        return (prices[cell] - lowest) * (worked[cell + 1] - worked[cell] - 1);
    }
}
