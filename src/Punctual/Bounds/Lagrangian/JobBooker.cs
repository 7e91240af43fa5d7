using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// Books a job's cheapest slots and ways at the present <see cref="Multipliers"/>, by dynamic programming in a band
/// around where each step last started. Durations are rounded to slots at random, so that they are right on average.
/// It guides the prices, and proves nothing.
/// </summary>
internal sealed class JobBooker
{
    /// <summary>In slots; a whole number of vectors of any width.</summary>
    public const int Band = 32;

    public const float Barred = 1e30f;

    private readonly Shop shop;
    private readonly PricedWays ways;
    private readonly Multipliers prices;
    private readonly long[] starts;
    private readonly float missedDeadline;
    private readonly float perSlot;
    private readonly int mostWays;

    // By step of the job at hand: what is added to its duration before it is rounded down.
    private readonly float[] dither;

    // By step and way. For each start in the band: what the rest of the job pays; and, with the first of the ways that
    // share a clock, the least that they pay from there on.
    private readonly Option[] options;
    private readonly float[] paid;
    private readonly float[] onward;
    private readonly float[] afterwards = new float[Band];
    private readonly float[] choice = new float[2 * Band];

    /// <param name="shop">The shop.</param>
    /// <param name="ways">Its work.</param>
    /// <param name="prices">Gets the bookings.</param>
    /// <param name="starts">By step: its last start. Booking changes it.</param>
    /// <param name="missedDeadline">What a tick past a deadline costs.</param>
    public JobBooker(Shop shop, PricedWays ways, Multipliers prices, long[] starts, float missedDeadline)
    {
        this.shop = shop;
        this.ways = ways;
        this.prices = prices;
        this.starts = starts;
        this.missedDeadline = missedDeadline;
        perSlot = 1f / prices.Clocks[0].Width;
        mostWays = shop.Modes.Max(modes => modes.Length);
        dither = new float[ways.LongestRoute];
        options = new Option[ways.LongestRoute * mostWays];
        paid = new float[options.Length * Band];
        onward = new float[options.Length * (Band + 1)];
        Array.Fill(onward, Barred);
    }

    /// <summary>What the job would pay above its steps' least costs. It may be barred.</summary>
    /// <param name="job">The job.</param>
    /// <param name="chance">Random, from 0 to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Solve(int job, float chance)
    {
        int first = shop.JobStart[job];
        int last = shop.LastOf(job);
        for (int v = first; v <= last; v++)
        {
            dither[v - first] = chance;
            chance += shop.Duration[v] * perSlot;
            chance -= MathF.Floor(chance);
        }

        for (int v = last; v >= first; v--)
            Tabulate(v, v - first);
        return Cheapest(first, 0, mark: 0).Cost;
    }

    /// <summary>After a <see cref="Solve"/> that was not barred.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Book(int job)
    {
        int first = shop.JobStart[job];
        for (int v = first, mark = 0; v <= shop.LastOf(job); v++)
        {
            (float cost, int leader, int from) = Cheapest(v, v - first, mark);
            (int option, int place) = Find(leader, from, cost);
            PricedWay way = ways[v][option % mostWays];
            SlotClock clock = prices.Clocks[way.Clock];
            int slot = options[option].Low + place;
            starts[v] = clock.Times[slot];
            foreach (Charge charge in way.Charges)
                Use(charge, way.Mode.Duration, slot, clock);
            mark = ReadyMark(clock, slot + options[option].Lot, WaitAfter(v, clock));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Vectors(float[] cells, int from) =>
        MemoryMarshal.Cast<float, Vector<float>>(cells.AsSpan(from, Band));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadyMark(SlotClock clock, int slot, int wait) =>
        Math.Min(clock.Marks[slot] + wait, clock.Slots.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddHinge(Span<Vector<float>> row, Span<Vector<float>> times, float at, float rate)
    {
        for (int i = 0; i < row.Length; i++)
            row[i] += rate * Vector.MaxNative(Vector<float>.Zero, times[i] - new Vector<float>(at));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WaitAfter(int v, SlotClock clock) =>
        shop.Steps[v].Handover is { } handover ? clock.MarksIn(handover.MinWait) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tabulate(int v, int step)
    {
        PricedWay[] choices = ways[v];
        int first = step * mostWays;
        Option before = default;
        for (int k = 0; k < choices.Length; k++)
        {
            PricedWay way = choices[k];
            SlotClock clock = prices.Clocks[way.Clock];
            bool leads = k == 0 || way.Clock != choices[k - 1].Clock;
            int low = leads ? LowOf(v, clock) : before.Low;
            int slots = (int)float.MinNative(clock.Count - low, (way.Mode.Duration * perSlot) + dither[step]);
            int lot = (int)float.MinNative(slots, (way.Lot * perSlot) + dither[step]);
            var option = new Option(leads ? first + k : before.Leader, low, slots, lot);
            if (option != before || k == 0)
                FillAfterwards(v, step, clock, option);
            options[first + k] = before = option;

            Span<Vector<float>> row = Vectors(paid, (first + k) * Band);
            Span<Vector<float>> rest = Vectors(afterwards, 0);
            for (int i = 0; i < row.Length; i++)
                row[i] = rest[i] + new Vector<float>(way.Mode.Cost);
            foreach (Charge charge in way.Charges)
                AddCharge(row, charge, way.Mode.Duration, low, clock);
            Span<Vector<float>> best = Vectors(onward, option.Leader * (Band + 1));
            for (int i = 0; i < row.Length; i++)
                best[i] = leads ? row[i] : Vector.MinNative(best[i], row[i]);
            if (k + 1 == choices.Length || choices[k + 1].Clock != way.Clock)
                LetWait(onward.AsSpan(option.Leader * (Band + 1), Band));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LetWait(Span<float> costs)
    {
        float least = Barred;
        for (int i = costs.Length - 1; i >= 0; i--)
            costs[i] = least = float.MinNative(least, costs[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LowOf(int v, SlotClock clock) =>
        Math.Max(clock.Slots[clock.MarkAt(ways.Releases[v])], clock.Slots[clock.MarkAt(starts[v])] - (Band / 2));

    // What the end costs, and the steps that follow.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillAfterwards(int v, int step, SlotClock clock, Option option)
    {
        Span<float> row = afterwards;
        row.Fill(shop.JobNext[v] == Shop.None ? 0 : Barred);
        PricedWay[] following = shop.JobNext[v] == Shop.None ? [] : ways[v + 1];
        int wait = WaitAfter(v, clock);
        for (int k = 0, next = (step + 1) * mostWays; k < following.Length; k++, next++)
        {
            if (options[next].Leader != next)
                continue;
            int low = options[next].Low;
            int[] slots = prices.Clocks[following[k].Clock].Slots;
            ReadOnlySpan<int> marks = clock.Marks.AsSpan(option.Low + option.Lot, row.Length);
            ReadOnlySpan<float> rest = onward.AsSpan(next * (Band + 1), Band + 1);
            for (int i = 0; i < row.Length; i++)
            {
                int place = slots[Math.Min(marks[i] + wait, slots.Length - 1)] - low;
                row[i] = float.MinNative(row[i], rest[Math.Min(Math.Max(place, 0), Band)]);
            }
        }

        AddOwnCost(v, clock, option.Low + option.Slots);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOwnCost(int v, SlotClock clock, int firstEnd)
    {
        Span<Vector<float>> row = Vectors(afterwards, 0);
        Span<Vector<float>> times = Vectors(clock.Offsets, firstEnd);
        long origin = clock.Times[0];
        long end = clock.Times[firstEnd];
        if (shop.Steps[v].Deadline < shop.Horizon)
            AddHinge(row, times, shop.Steps[v].Deadline - origin, missedDeadline);
        if (shop.Steps[v].Curve is { } curve)
        {
            for (int i = 0; i < Band; i++)
                afterwards[i] += OnCurve(curve, Math.Min(shop.Horizon, clock.Times[firstEnd + i])) - ways.LeastCosts[v];
            return;
        }

        ConvexCost cost = shop.Cost[v];
        if (cost.IsFlat)
            return;
        var level = new Vector<float>(cost.At(Math.Min(end, shop.Horizon)) - ways.LeastCosts[v]);
        for (int i = 0; i < row.Length; i++)
            row[i] += level;
        AddHinge(row, times, end - origin, cost.SlopeAfter(end));
        for (int k = 0; k < cost.Breakpoints.Length; k++)
        {
            if (cost.Breakpoints[k] > end)
                AddHinge(row, times, cost.Breakpoints[k] - origin, cost.Slopes[k + 1] - cost.Slopes[k]);
        }
    }

    // A forbidden end counts as the next that is allowed.
    private static long OnCurve(Curve curve, long end) =>
        curve.Parts[curve.IndexFrom(end)] is var part ? part.Cost.At(Math.Max(end, part.Low)) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCharge(Span<Vector<float>> row, Charge charge, long duration, int low, SlotClock clock)
    {
        float slots = float.MinNative(duration * perSlot, clock.Count - low);
        float units = charge.Units * clock.Width;
        if (charge.Meters is [var only])
        {
            AddPrices(row, prices.Rows[only] + low, slots, units);
            return;
        }

        Span<Vector<float>> before = Vectors(choice, 0);
        Span<Vector<float>> other = Vectors(choice, Band);
        row.CopyTo(before);
        row.Fill(new(float.PositiveInfinity));
        foreach (int meter in charge.Meters)
        {
            before.CopyTo(other);
            AddPrices(other, prices.Rows[meter] + low, slots, units);
            for (int i = 0; i < row.Length; i++)
                row[i] = Vector.MinNative(row[i], other[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPrices(Span<Vector<float>> row, int from, float slots, float units)
    {
        for (; slots > 0; slots--, from++)
        {
            Span<Vector<float>> quoted = Vectors(prices.Prices, from);
            var ticks = new Vector<float>(units * float.MinNative(1, slots));
            for (int i = 0; i < row.Length; i++)
                row[i] += ticks * quoted[i];
        }
    }

    // Of the ways that share a clock, among all such: the first, and the first place in their band.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float Cost, int Leader, int From) Cheapest(int v, int step, int mark)
    {
        (float Cost, int, int) best = (float.PositiveInfinity, 0, 0);
        for (int k = 0, option = step * mostWays; k < ways[v].Length; k++, option++)
        {
            if (options[option].Leader != option)
                continue;
            int from = Math.Clamp(prices.Clocks[ways[v][k].Clock].Slots[mark] - options[option].Low, 0, Band);
            float cost = onward[(option * (Band + 1)) + from];
            best = cost < best.Cost ? (cost, option, from) : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Option, int Place) Find(int option, int from, float cost)
    {
        while (true)
        {
            int place = paid.AsSpan((option * Band) + from, Band - from).IndexOf(cost);
            if (place >= 0)
                return (option, from + place);
            option++;
        }
    }

    // Books the meter that is cheapest there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Use(Charge charge, long duration, int start, SlotClock clock)
    {
        float slots = Math.Min(duration * perSlot, clock.Count - start);
        (float Price, int Row) best = (Barred, prices.Rows[charge.Meters[0]] + start);
        for (int k = 0; k < charge.Meters.Length && charge.Meters.Length > 1; k++)
        {
            int row = prices.Rows[charge.Meters[k]] + start;
            float price = 0;
            for (int slot = 0; slot < slots; slot++)
                price += prices.Prices[row + slot] * Math.Min(1, slots - slot);
            best = price < best.Price ? (price, row) : best;
        }

        for (int slot = 0; slot < slots; slot++)
            prices.Use[best.Row + slot] += charge.Units * clock.Width * Math.Min(1, slots - slot);
    }

    // A way's band begins at Low. It takes so many slots, and the next step may follow after those of its first lot.
    private readonly record struct Option(int Leader, int Low, int Slots, int Lot);
}
