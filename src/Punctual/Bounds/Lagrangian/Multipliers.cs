using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// The price of a tick of each owner, by slot of its own hours. Smoothed subgradient steps move them towards where no
/// slot is overbooked. A meter on other hours has a row of its own, which mirrors its owner's.
/// </summary>
internal sealed class Multipliers
{
    private readonly PricedWays ways;
    private readonly int[] ownerRows;
    private readonly Mirror[] mirrors;

    // By row and slot. Capacity and use count ticks times units.
    private readonly float[] means;
    private readonly float[] directions;
    private readonly float[] capacity;
    private readonly float[] totals;
    private readonly float[][] batches;

    // By owner: the inverse of its largest capacity in a slot.
    private readonly float[] scales;

    // By slot, for the pool at hand.
    private readonly float[] pooled;
    private readonly float[] behind;

    /// <param name="shop">The shop.</param>
    /// <param name="ways">Its work.</param>
    /// <param name="clocks">For the hours of those ways.</param>
    /// <param name="usable">By owner: the share of its capacity that may be booked.</param>
    public Multipliers(Shop shop, PricedWays ways, SlotClock[] clocks, double[] usable)
    {
        this.ways = ways;
        Clocks = clocks;
        int size = 0;
        int NewRow(SlotClock clock) => (size += RowLength(clock)) - RowLength(clock);
        ownerRows = new int[usable.Length];
        foreach (int owner in ways.Owners)
            ownerRows[owner] = NewRow(ClockOf(owner));
        bool IsOwn(Meter meter) => meter.Clock == ways.OwnClocks[meter.Owner];
        Rows = [.. ways.Meters.Select(meter => IsOwn(meter) ? ownerRows[meter.Owner] : NewRow(clocks[meter.Clock]))];
        mirrors =
        [
            .. ways.Meters.Zip(Rows).Where(row => !IsOwn(row.First)).Select(row => MirrorOf(row.First, row.Second)),
        ];

        Prices = new float[size];
        Use = new float[size];
        means = new float[size];
        directions = new float[size];
        capacity = new float[size];
        totals = new float[size];
        batches = [.. Enumerable.Range(0, Tuning.Prices.Batches).Select(_ => new float[size])];
        pooled = new float[clocks.Max(RowLength)];
        behind = new float[pooled.Length];
        scales = new float[usable.Length];
        foreach (int owner in ways.Owners)
            SetCapacity(owner, shop.CapacityOf(owner), (float)usable[owner]);
    }

    public SlotClock[] Clocks { get; }

    /// <summary>By meter: where its slots begin.</summary>
    public int[] Rows { get; }

    public float[] Prices { get; }

    /// <summary>What the batch of jobs at hand has booked.</summary>
    public float[] Use { get; private set; }

    /// <summary>The mean of an owner's latest prices at a time, which is steadier than any one.</summary>
    public float MeanAt(int owner, int slot) => means[ownerRows[owner] + slot];

    public SlotClock ClockOf(int owner) => Clocks[ways.OwnClocks[owner]];

    /// <summary>Starts from the prices of wider slots.</summary>
    public void Adopt(Multipliers coarser)
    {
        foreach (int owner in ways.Owners)
        {
            SlotClock own = ClockOf(owner);
            SlotClock wide = coarser.ClockOf(owner);
            for (int slot = 0; slot < own.Count; slot++)
            {
                int same = (int)Math.Min(wide.Count, (slot + 0.5) * own.Width / wide.Width);
                means[ownerRows[owner] + slot] = Prices[ownerRows[owner] + slot] = coarser.MeanAt(owner, same);
            }
        }

        Reflect();
    }

    /// <summary>Takes the bookings in <see cref="Use"/> in place of that batch's last, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enter(int batch)
    {
        float[] use = Use;
        foreach ((int row, int ownerRow, int[] slots) in mirrors)
        {
            for (int slot = 0; slot < slots.Length; slot++)
                use[ownerRow + slots[slot]] += use[row + slot];
        }

        Span<Vector<float>> total = Vectors(totals);
        Span<Vector<float>> booked = Vectors(use);
        Span<Vector<float>> old = Vectors(batches[batch]);
        for (int i = 0; i < total.Length; i++)
            total[i] += booked[i] - old[i];
        old.Clear();
        (Use, batches[batch]) = (batches[batch], use);
    }

    /// <summary>Moves each price by about this much if its slot is booked twice.</summary>
    public void Step(float stride)
    {
        foreach (int[] pool in ways.Pools)
        {
            int length = RowLength(ClockOf(pool[0]));
            pooled.AsSpan(0, length).Clear();
            foreach (int owner in pool)
                Turn(owner, length, 1f / pool.Length);
            Spread(ClockOf(pool[0]).Count, kept: pool.Length > 1 ? 1 : 0);
            foreach (int owner in pool)
                Move(owner, length, stride, pool.Length > 1 ? Tuning.Prices.OwnShareInPool : 1);
        }

        Reflect();
    }

    private static int RowLength(SlotClock clock) => ((clock.Count / JobBooker.Band) + 2) * JobBooker.Band;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Vectors(Span<float> cells) => MemoryMarshal.Cast<float, Vector<float>>(cells);

    private Mirror MirrorOf(Meter meter, int row)
    {
        SlotClock clock = Clocks[meter.Clock];
        SlotClock own = ClockOf(meter.Owner);
        int[] slots = [.. Enumerable.Range(0, clock.Count).Select(slot => own.SlotOf(clock.Middle(slot)))];
        return new(row, ownerRows[meter.Owner], slots);
    }

    private void SetCapacity(int owner, IEnumerable<(Period Period, long Units)> layers, float usable)
    {
        SlotClock clock = ClockOf(owner);
        Span<float> row = capacity.AsSpan(ownerRows[owner], RowLength(clock));
        foreach ((Period period, long units) in layers)
        {
            long end = clock.OpenBefore(period.End);
            for (long tick = clock.OpenBefore(period.Start); tick < end; tick += clock.Width - (tick % clock.Width))
            {
                row[(int)(tick / clock.Width)] +=
                    usable * units * Math.Min(end - tick, clock.Width - (tick % clock.Width));
            }
        }

        float most = usable * clock.Width;
        foreach (float ticks in row)
            most = Math.Max(most, ticks);
        scales[owner] = 1 / most;

        // What lies beyond the span stays free.
        row[(clock.Count - 1)..].Fill(float.MaxValue);
    }

    // Bends an owner's direction towards its overbooking, and adds a share of it to the pool's.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(int owner, int length, float share)
    {
        int row = ownerRows[owner];
        Span<Vector<float>> price = Vectors(Prices.AsSpan(row, length));
        Span<Vector<float>> total = Vectors(totals.AsSpan(row, length));
        Span<Vector<float>> room = Vectors(capacity.AsSpan(row, length));
        Span<Vector<float>> direction = Vectors(directions.AsSpan(row, length));
        Span<Vector<float>> sum = Vectors(pooled);
        for (int i = 0; i < price.Length; i++)
        {
            Vector<float> over = (total[i] - room[i]) * scales[owner];
            over = Vector.ClampNative(over, -Vector<float>.One, new(Tuning.Prices.MostOverbooking));
            direction[i] += (1 - Tuning.Prices.Momentum) * (over - direction[i]);
            Vector<float> rising = Vector.MaxNative(Vector<float>.Zero, direction[i]);
            sum[i] +=
                share
                * Vector.ConditionalSelect(Vector.GreaterThan(price[i], Vector<float>.Zero), direction[i], rising);
        }
    }

    // A busy spell is many slots long, and work only leaves it if all of them get dearer.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int count, float kept)
    {
        float fade = 1 - (1 / Tuning.Prices.Reach);
        float running = 0;
        for (int slot = 0; slot < count; slot++)
            behind[slot] = running = (fade * running) + pooled[slot];
        running = 0;
        for (int slot = count - 2; slot >= 0; slot--)
        {
            float around = behind[slot] + (fade * running);
            running = (fade * running) + pooled[slot];
            pooled[slot] = (kept * pooled[slot]) + (around * Tuning.Prices.Wide / (2 * Tuning.Prices.Reach));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int owner, int length, float stride, float own)
    {
        int row = ownerRows[owner];
        Span<Vector<float>> price = Vectors(Prices.AsSpan(row, length));
        Span<Vector<float>> mean = Vectors(means.AsSpan(row, length));
        Span<Vector<float>> direction = Vectors(directions.AsSpan(row, length));
        Span<Vector<float>> shared = Vectors(pooled);
        for (int i = 0; i < price.Length; i++)
        {
            price[i] = Vector.MaxNative(Vector<float>.Zero, price[i] + (stride * ((own * direction[i]) + shared[i])));
            mean[i] += Tuning.Prices.PriceRecency * (price[i] - mean[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect()
    {
        foreach ((int row, int ownerRow, int[] slots) in mirrors)
        {
            for (int slot = 0; slot < slots.Length; slot++)
                Prices[row + slot] = Prices[ownerRow + slots[slot]];
        }
    }

    // Slots gives the owner's slot for each of the row's.
    private readonly record struct Mirror(int Row, int OwnerRow, int[] Slots);
}
