using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// A span of time in cells of equal width, with a price for each owner in each cell: that of one share for one tick.
/// One more cell stands for all later time, and is free.
/// </summary>
internal sealed class PriceGrid
{
    private readonly Shop shop;
    private readonly PricedWays ways;
    private readonly long origin;

    /// <param name="shop">The shop.</param>
    /// <param name="ways">Its work.</param>
    /// <param name="span">No work starts before it.</param>
    /// <param name="bits">A cell has two to this power of ticks.</param>
    public PriceGrid(Shop shop, PricedWays ways, Period span, int bits)
    {
        this.shop = shop;
        this.ways = ways;
        origin = span.Start;
        Bits = bits;
        Cells = (int)((span.End - span.Start) >> bits) + 1;
        Worked = [.. ways.Clocks.Select(Count)];
        Sums = new long[ways.Meters.Count][];
        Prices = new long[ways.OwnClocks.Length][];
    }

    public int Bits { get; }

    public int Cells { get; }

    /// <summary>By clock and cell: the open ticks before it. The last cell has any number.</summary>
    public long[][] Worked { get; }

    /// <summary>By owner and cell.</summary>
    public long[][] Prices { get; }

    /// <summary>By meter and cell: the price of all open ticks before it.</summary>
    public long[][] Sums { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Time(int cell) => origin + ((long)cell << Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cell(long time) => (int)Math.Clamp((time - origin) >> Bits, 0, Cells);

    /// <summary>Takes prices, times a factor, and returns the price of all capacity.</summary>
    public Int128 SetPrices(Multipliers multipliers, double factor)
    {
        // No sum along a route, or over an owner's capacity, may overflow.
        double routeShares = shop.Jobs.Max(job =>
            shop.Route(job).Sum(v => ways[v].Max(way => way.Charges.Sum(charge => (double)charge.Shares)))
        );
        double shares = Math.Max(1 + routeShares, shop.UsableUnits.Append(0).Max());
        double dearest = CostScale.MostSum / shares / (Time(Cells) - origin);
        Int128 total = 0;
        foreach (int owner in ways.Owners)
        {
            Prices[owner] = PricesOf(owner, multipliers, factor / PricedWays.Shares, dearest);
            total += PriceOfCapacity(owner);
        }

        for (int meter = 0; meter < Sums.Length; meter++)
            Sums[meter] = SumsOf(ways.Meters[meter]);
        return total * PricedWays.Shares;
    }

    private long[] Count(Calendar hours)
    {
        long[] worked = new long[Cells + 2];
        for (int cell = 0; cell < Cells; cell++)
            worked[cell + 1] = worked[cell] + hours.Between(Time(cell), Time(cell + 1));
        worked[^1] = Stretch.Never;
        return worked;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long[] PricesOf(int owner, Multipliers multipliers, double factor, double dearest)
    {
        SlotClock clock = multipliers.ClockOf(owner);
        long[] prices = new long[Cells + 1];
        for (int cell = 0, slot = 0; cell < Cells; cell++)
        {
            while (slot < clock.Count && clock.Times[slot + 1] <= Time(cell) + (1L << Bits >> 1))
                slot++;
            prices[cell] = Math.Max(0, (long)double.MinNumber(dearest, factor * multipliers.MeanAt(owner, slot)));
        }

        return prices;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long[] SumsOf(Meter meter)
    {
        long[] prices = Prices[meter.Owner];
        long[] worked = Worked[meter.Clock];
        long[] sums = new long[Cells + 1];
        for (int cell = 0; cell < Cells; cell++)
            sums[cell + 1] = sums[cell] + (prices[cell] * (worked[cell + 1] - worked[cell]));
        return sums;
    }

    private Int128 PriceOfCapacity(int owner)
    {
        long[] sums = SumsOf(new(owner, ways.OwnClocks[owner]));
        long Before(long time) =>
            Cell(time) is var cell && cell < Cells && time > origin
                ? sums[cell] + (Prices[owner][cell] * shop.HoursOf(owner).Between(Time(cell), time))
                : sums[cell];
        Int128 total = 0;
        foreach ((Period period, long units) in shop.CapacityOf(owner))
            total += (Int128)units * (Before(period.End) - Before(period.Start));
        return total;
    }
}
