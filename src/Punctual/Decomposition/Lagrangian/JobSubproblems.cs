using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// Each job's times and modes in a <see cref="SlotPrices"/>. An operation's time is the number of slots that its job
/// has waited so far, which never falls along the route. A job finds its cheapest booking by dynamic programming, in a
/// band around the one that it has, so that takes time in the length of its route alone.
/// </summary>
internal sealed class JobSubproblems
{
    /// <summary>A whole number of vectors of any width.</summary>
    public const int Band = 64;

    private const float Barred = 1e30f;

    private readonly Shop shop;

    private readonly SlotPrices prices;
    private readonly LinkPrices links;
    private readonly long[] setups;
    private readonly Booking[] bookings;

    // For the job at hand. By step and mode: what the rest of the job pays at each wait. By step: the least from each
    // wait on, with a band before and after.
    private readonly float[] byMode;
    private readonly float[] onward;
    private readonly float[] ramp;
    private readonly int mostModes;

    /// <param name="shop">The shop.</param>
    /// <param name="setups">By machine: the time to book with each operation.</param>
    /// <param name="prices">It must have no bookings yet.</param>
    /// <param name="links">The prices of the links between jobs.</param>
    /// <param name="start">The first bookings.</param>
    public JobSubproblems(Shop shop, long[] setups, SlotPrices prices, LinkPrices links, Draft start)
    {
        this.links = links;
        this.shop = shop;
        this.setups = setups;
        this.prices = prices;
        bookings = new Booking[shop.Count];
        int longest = Enumerable.Range(0, shop.JobCount).Max(job => shop.JobStart[job + 1] - shop.JobStart[job]);
        mostModes = shop.Modes.Max(modes => modes.Length);
        byMode = new float[Band * longest * mostModes];
        onward = new float[Band * 3 * longest];
        ramp = [.. Enumerable.Range(0, Band).Select(k => (float)k * prices.Width)];
        Array.Fill(onward, Barred);
        for (int v = 0; v < shop.Count; v++)
        {
            long head =
                shop.JobPrevious[v] == Shop.None
                    ? shop.EarliestEnd[v] - shop.Duration[v]
                    : bookings[v - 1].Head + shop.Duration[v - 1];
            int Slots(long end) => (int)((Math.Min(end, prices.Span) - shop.Duration[v] - head) / prices.Width);
            bookings[v] = new()
            {
                Head = head,
                Least = Math.Max(0, Slots(shop.EarliestEnd[v])),
                Most = Math.Max(0, Slots(shop.LatestEnd[v])),
                Mode = Shop.Rejected,
            };
            Set(v, start.Ends[v], start.Modes[v]);
        }

        foreach ((int machine, MachineRules rules) in shop.Machines.Index())
        {
            Array.ForEach(rules.Downtime, stop =>
                prices.Book(machine, Math.Clamp(stop.Start, 0, prices.Span), stop.End, 1)
            );
        }
    }

    public int ModeOf(int v) => bookings[v].Mode;

    public long Start(int v) => Start(v, bookings[v].Wait);

    public long End(int v) => Start(v, bookings[v].Wait) + shop.Modes[v][Math.Max(0, bookings[v].Mode)].Duration;

    /// <summary>Books an operation as near to an end as the slots allow.</summary>
    public void Set(int v, long end, int mode)
    {
        Book(v, -1);
        ref Booking booking = ref bookings[v];
        booking.Mode = mode;
        booking.Wait = (int)
            Math.Clamp(
                (end - shop.Modes[v][Math.Max(0, mode)].Duration - booking.Head) / prices.Width,
                booking.Least,
                booking.Most
            );
        Book(v, 1);
    }

    /// <summary>Gives the job its cheapest booking, or none if rejecting it costs less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(int job)
    {
        int first = shop.JobStart[job];
        int last = shop.JobStart[job + 1] - 1;
        double cost = 0;
        for (int v = first; v <= last; v++)
            Book(v, -1);
        for (int v = last; v >= first; v--)
            cost += Tabulate(v, v - first, v == last);

        float least = onward[Band];
        bool isRejected = !shop.IsRequired(job) && cost + least > shop.Rejection[job];
        for (int v = first, waited = 0; v <= last; v++)
        {
            ref Booking booking = ref bookings[v];
            if (least < Barred / 2)
                waited = Choose(v, v - first, waited);
            booking.Mode = isRejected ? Shop.Rejected : Math.Max(0, booking.Mode);
            Book(v, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Vectors(float[] cells, int from) =>
        MemoryMarshal.Cast<float, Vector<float>>(cells.AsSpan(from, Band));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Start(int v, int wait) => bookings[v].Head + (wait * prices.Width);

    // The slots by which a mode is slower than the fastest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Lag(int v, in Mode mode) =>
        mode.Duration == shop.Duration[v]
            ? 0
            : (int)Math.Min(prices.Cells, (mode.Duration - shop.Duration[v] + (prices.Width / 2)) / prices.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Book(int v, float sign)
    {
        if (
            bookings[v].Mode != Shop.Rejected
            && shop.Modes[v][bookings[v].Mode] is { Machine: not Shop.None } mode
            && Start(v, bookings[v].Wait) is var start
        )
        {
            prices.Book(mode.Machine, start, start + mode.Duration + setups[mode.Machine], sign);
        }
    }

    // Fills the step's rows, and returns the part of its own cost that they leave out to keep their precision.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Tabulate(int v, int step, bool isLast)
    {
        ref Booking booking = ref bookings[v];
        long start = Start(v, booking.Low = Math.Max(booking.Least, booking.Wait - (Band / 2)));
        long floor = shop.Cost[v].At(start + shop.Duration[v]);
        int middle = (3 * Band * step) + Band;
        Span<Vector<float>> best = Vectors(onward, middle);
        Mode[] modes = shop.Modes[v];
        for (int number = 0; number < modes.Length; number++)
        {
            Mode mode = modes[number];
            Span<Vector<float>> row = Vectors(byMode, Band * ((step * mostModes) + number));
            OwnCost(shop.Cost[v], start + mode.Duration, mode.Cost - floor, row);
            if (mode.Machine != Shop.None)
                prices.Quote(mode.Machine, start, start + mode.Duration + setups[mode.Machine], row);
            links.Quote(this, v, new(start, start + mode.Duration), Vectors(ramp, 0), row);
            Span<Vector<float>> rest = isLast
                ? []
                : Vectors(
                    onward,
                    middle + (3 * Band) + Math.Clamp(booking.Low + Lag(v, mode) - bookings[v + 1].Low, -Band, Band)
                );
            for (int i = 0; i < rest.Length; i++)
                row[i] += rest[i];
            for (int i = 0; i < row.Length; i++)
                best[i] = number == 0 ? row[i] : Vector.MinNative(best[i], row[i]);
        }

        Span<float> cells = onward.AsSpan(middle - Band, 3 * Band);
        int count = Math.Min(Band, booking.Most - booking.Low + 1);
        float least = Barred;
        for (int k = Band + count - 1; k >= Band; k--)
            cells[k] = least = float.MinNative(least, cells[k]);
        for (int k = Band + count; k < 2 * Band; k++)
            cells[k] = Barred;
        foreach (ref Vector<float> before in Vectors(onward, middle - Band))
            before = new(least);
        return floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OwnCost(ConvexCost cost, long end, long extra, Span<Vector<float>> row)
    {
        Span<Vector<float>> times = Vectors(ramp, 0);
        Vector<float> level = new((float)(cost.At(end) + extra));
        float slope = cost.SlopeAfter(end);
        for (int i = 0; i < row.Length; i++)
            row[i] = level + (slope * times[i]);
        for (int b = 0; b < cost.Breakpoints.Length; b++)
        {
            float at = cost.Breakpoints[b] - end;
            float rise = cost.Slopes[b + 1] - cost.Slopes[b];
            for (int i = 0; i < row.Length && at > 0; i++)
                row[i] += rise * Vector.MaxNative(Vector<float>.Zero, times[i] - new Vector<float>(at));
        }
    }

    // Takes the last of the cheapest waits from this one on, and returns the least wait of the next step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(int v, int step, int waited)
    {
        ref Booking booking = ref bookings[v];
        Span<float> cells = onward.AsSpan((3 * Band * step) + Band, Band);
        int k = cells.LastIndexOf(cells[Math.Clamp(waited - booking.Low, 0, Band - 1)]);
        int mode = 0;
        while (byMode[(Band * ((step * mostModes) + mode)) + k] != cells[k] && mode + 1 < shop.Modes[v].Length)
            mode++;
        booking.Wait = booking.Low + k;
        booking.Mode = mode;
        return booking.Wait + Lag(v, shop.Modes[v][mode]);
    }

    // Head is its start if the job never waits. The rest are slots of waiting: the limits, the start of its band, and
    // its own.
    private record struct Booking(long Head, int Least, int Most, int Low, int Wait, int Mode);
}
