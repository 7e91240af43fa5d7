using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// The Lagrangian relaxation of a plain shop that is short enough to price every tick (Baptiste, Flamini and Sourd
/// 2008). Each step is then exact and proves its bound, so Polyak's strides come some percent closer than
/// <see cref="LagrangianBound"/>. A slot is one tick, but the last stands for all later time and is free.
/// </summary>
internal sealed class TickPrices
{
    private const long Barred = long.MaxValue / 4;

    private readonly Shop shop;
    private readonly int slots;
    private readonly long scale;
    private readonly long dearest;
    private readonly long maxTerms;
    private readonly int[] lengths;

    // By operation and slot of its start: its own cost; and the least that it and the rest of its job pay from there
    // on.
    private readonly long[][] costs;
    private readonly long[][] toGo;

    // By machine and slot. Paid holds the running sums of the prices, rounded.
    private readonly double[][] prices;
    private readonly double[][] direction;
    private readonly long[][] paid;
    private double best = double.NegativeInfinity;
    private double stride = 1;
    private int stalled;

    /// <param name="shop">The shop.</param>
    /// <param name="known">A schedule. Time is priced up to a little after its end.</param>
    public TickPrices(Shop shop, Solution known)
    {
        this.shop = shop;
        long origin = shop.FirstStart;
        slots = (int)SlotsOf(shop, known);
        lengths = [.. shop.Duration.Select(duration => (int)Math.Min(slots, duration))];
        maxTerms = OneMachineBound.OfMaxTerms(shop);

        // Finer steps than one cost unit, where the sums have room for them.
        double largest = Enumerable
            .Range(0, shop.Count)
            .Sum(v =>
                (double)Math.Abs(shop.Cost[v].At(shop.EarliestEnd[v])) + Math.Abs(shop.Cost[v].At(shop.LatestEnd[v]))
            );
        scale = largest < 1e13 ? 4096 : 1;
        dearest = (1L << 58) / ((long)slots * (shop.Count + shop.MachineCount));
        costs = [.. Enumerable.Range(0, shop.Count).Select(v => CostBySlot(v, origin))];
        toGo = Table<long>(shop.Count, slots + 1);
        prices = Table<double>(shop.MachineCount, slots);
        direction = Table<double>(shop.MachineCount, slots);
        paid = Table<long>(shop.MachineCount, slots + 1);
    }

    /// <summary>Whether the time up to the end of a schedule has few enough ticks.</summary>
    public static bool Fits(Shop shop, Solution known) =>
        SlotsOf(shop, known) <= Tuning.TickPrices.MostCells / Math.Max(shop.Count, shop.MachineCount);

    /// <summary>Takes steps until more would gain next to nothing.</summary>
    public void Run(Worker worker, BudgetSlice slice)
    {
        while (stride >= Tuning.TickPrices.LeastStride && !slice.IsOver)
            Step(worker);
    }

    private static long SlotsOf(Shop shop, Solution known) =>
        2 + (long)(Tuning.Prices.Span * (known.Ends.Max() - shop.FirstStart));

    // Proves the bound of the current prices, and moves them.
    private void Step(Worker worker)
    {
        long total = 0;
        for (int m = 0; m < shop.MachineCount; m++)
        {
            for (int t = 0; t < slots; t++)
            {
                paid[m][t + 1] = paid[m][t] + (long)prices[m][t];
                direction[m][t] = (Tuning.TickPrices.Momentum * direction[m][t]) - (1 - Tuning.TickPrices.Momentum);
            }
            total -= paid[m][slots];
        }

        for (int job = 0; job < shop.JobCount; job++)
            total += Book(job);
        worker.Prove(maxTerms + (total / scale) + (total % scale > 0 ? 1 : 0));
        worker.Spend((long)slots * (shop.Count + (3 * shop.MachineCount)) / 6);

        stalled = total > best ? 0 : stalled + 1;
        best = Math.Max(best, total);
        if (stalled >= Tuning.TickPrices.StepsPerHalving)
        {
            stride = stride / 2;
            stalled = 0;
        }
        Reprice((((double)worker.BestCost - maxTerms) * scale) - total);
    }

    private static T[][] Table<T>(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new T[columns])];

    private long[] CostBySlot(int v, long origin)
    {
        var row = new long[slots + 1];
        long cheapest = shop.Cost[v].Cheapest(shop.EarliestEnd[v], shop.LatestEnd[v]);
        for (int t = 0; t <= slots; t++)
        {
            long end = origin + t + shop.Duration[v];
            long low = Math.Max(end, shop.EarliestEnd[v]);
            long high = t == slots ? shop.LatestEnd[v] : Math.Min(end, shop.LatestEnd[v]);
            row[t] = low > high ? Barred : scale * shop.Cost[v].At(Math.Clamp(cheapest, low, high));
        }

        return row;
    }

    // Finds the job's cheapest slots, notes their use, and returns what it pays.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Book(int job)
    {
        int first = shop.JobStart[job];
        int last = shop.JobStart[job + 1] - 1;
        for (int v = last; v >= first; v--)
        {
            long[] own = costs[v];
            long[] row = toGo[v];
            long[]? rest = v < last ? toGo[shop.JobNext[v]] : null;
            long[]? sums = shop.Machine[v] == Shop.None ? null : paid[shop.Machine[v]];
            long least = Barred;
            for (int t = slots, length = lengths[v]; t >= 0; t--)
            {
                int end = Math.Min(slots, t + length);
                long cost = own[t] + (rest is null ? 0 : rest[end]) + (sums is null ? 0 : sums[end] - sums[t]);
                row[t] = least = cost < least ? cost : least;
            }
        }

        for (int v = first, t = 0; v <= last; v++)
        {
            while (t < slots && toGo[v][t + 1] == toGo[v][t])
                t++;
            for (int end = Math.Min(slots, t + lengths[v]); t < end; t++)
            {
                if (shop.Machine[v] != Shop.None)
                    direction[shop.Machine[v]][t] += 1 - Tuning.TickPrices.Momentum;
            }
        }

        return toGo[first][0];
    }

    // Polyak's step along a running mean of the overbooking.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice(double gap)
    {
        double norm = 0;
        for (int m = 0; m < shop.MachineCount; m++)
        {
            for (int t = 0; t < slots; t++)
                norm += prices[m][t] > 0 || direction[m][t] > 0 ? direction[m][t] * direction[m][t] : 0;
        }

        if (norm < 1e-9)
            stride = 0;
        double step = (1 - Tuning.TickPrices.Momentum) * stride * gap / Math.Max(norm, 1);
        for (int m = 0; m < shop.MachineCount; m++)
        {
            for (int t = 0; t < slots; t++)
                prices[m][t] = Math.Clamp(prices[m][t] + (step * direction[m][t]), 0, dearest);
        }
    }
}
