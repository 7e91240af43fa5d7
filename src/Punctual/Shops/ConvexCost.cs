namespace Punctual.Shops;

/// <summary>A convex piecewise-linear cost of one end time, in cost units. Immutable.</summary>
internal sealed class ConvexCost
{
    private readonly long[] breakpoints;
    private readonly long[] slopes;

    // The cost is intercept + slopes[0] × t, plus one hinge at each breakpoint.
    private readonly long intercept;

    private ConvexCost(long[] breakpoints, long[] slopes, long intercept)
    {
        this.breakpoints = breakpoints;
        this.slopes = slopes;
        this.intercept = intercept;
    }

    public static ConvexCost Zero { get; } = new([], [0], 0);

    /// <summary>The times at which the slope rises, in order.</summary>
    public ReadOnlySpan<long> Breakpoints => breakpoints;

    /// <summary>Strictly rising. Slope k holds up to breakpoint k, and the last one beyond.</summary>
    public ReadOnlySpan<long> Slopes => slopes;

    public bool IsFlat => breakpoints.Length == 0 && slopes[0] == 0 && intercept == 0;

    /// <summary>Whether ending earlier ever costs more.</summary>
    public bool HasEarliness => slopes[0] < 0;

    /// <summary>
    /// A cost of <paramref name="earliness"/> a tick before <paramref name="due"/>, and <paramref name="tardiness"/> a
    /// tick after.
    /// </summary>
    public static ConvexCost Around(long due, long earliness, long tardiness) =>
        earliness + tardiness == 0 ? Linear(due, tardiness) : new([due], [-earliness, tardiness], earliness * due);

    /// <summary>The cost <paramref name="slope"/> × (t − <paramref name="origin"/>).</summary>
    public static ConvexCost Linear(long origin, long slope) => slope == 0 ? Zero : new([], [slope], -slope * origin);

    public static ConvexCost Constant(long cost) => cost == 0 ? Zero : new([], [0], cost);

    /// <summary>
    /// The cost with these slopes that has <paramref name="cost"/> at a <paramref name="time"/> before its breakpoints.
    /// </summary>
    public static ConvexCost Through(long time, long cost, long[] breakpoints, long[] slopes) =>
        new(breakpoints, slopes, cost - (slopes[0] * time));

    public long At(long time)
    {
        long cost = intercept + (slopes[0] * time);
        for (int k = 0; k < breakpoints.Length && breakpoints[k] < time; k++)
            cost += (slopes[k + 1] - slopes[k]) * (time - breakpoints[k]);
        return cost;
    }

    /// <summary>The earliest of the cheapest times from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public long Cheapest(long low, long high)
    {
        int k = 0;
        while (k < slopes.Length && slopes[k] < 0)
            k++;
        return k == 0 ? low
            : k == slopes.Length ? high
            : Math.Max(low, Math.Min(high, breakpoints[k - 1]));
    }

    /// <summary>
    /// The latest of the cheapest times, if the slope changes there; otherwise <paramref name="low"/> or
    /// <paramref name="high"/>.
    /// </summary>
    public long LastCheapest(long low, long high)
    {
        int k = Array.FindIndex(slopes, slope => slope > 0);
        return k < 0 ? high
            : k == 0 ? low
            : breakpoints[k - 1];
    }

    /// <summary>
    /// The latest time up to <paramref name="high"/> that costs at most <paramref name="budget"/>, given that
    /// <paramref name="from"/> does.
    /// </summary>
    public long LatestWithin(long budget, long from, long high)
    {
        for (int k = 0; from < high; k++)
        {
            long stop = k < breakpoints.Length ? Math.Min(breakpoints[k], high) : high;
            if (stop <= from)
                continue;
            if (At(stop) > budget)
                return from + ((budget - At(from)) / slopes[k]);
            from = stop;
        }

        return high;
    }

    /// <summary>
    /// The earliest time down to <paramref name="low"/> that costs at most <paramref name="budget"/>, given that
    /// <paramref name="from"/> does.
    /// </summary>
    public long EarliestWithin(long budget, long from, long low)
    {
        for (int k = breakpoints.Length; from > low; k--)
        {
            long stop = k > 0 ? Math.Max(breakpoints[k - 1], low) : low;
            if (stop >= from)
                continue;
            if (At(stop) > budget)
                return from + ((budget - At(from)) / slopes[k]);
            from = stop;
        }

        return low;
    }

    /// <summary>The same cost, so many ticks later.</summary>
    public ConvexCost Later(long ticks)
    {
        if (IsFlat)
            return this;
        long[] moved = [.. breakpoints];
        for (int k = 0; k < moved.Length; k++)
            moved[k] += ticks;
        return new(moved, slopes, intercept - (slopes[0] * ticks));
    }

    public ConvexCost Plus(ConvexCost other)
    {
        if (ReferenceEquals(other, Zero) || ReferenceEquals(this, Zero))
            return ReferenceEquals(other, Zero) ? this : other;

        long[] merged = [.. breakpoints.Union(other.breakpoints).Order()];
        long[] summed =
        [
            slopes[0] + other.slopes[0],
            .. merged.Select(time => SlopeAfter(time) + other.SlopeAfter(time)),
        ];
        return new(merged, summed, intercept + other.intercept);
    }

    /// <summary>
    /// The least cost of ending at t + <paramref name="lead"/> or later, as a function of t. The cost must not fall for
    /// ever.
    /// </summary>
    public ConvexCost OfPredecessor(long lead)
    {
        int k = Array.FindIndex(slopes, slope => slope >= 0);
        if (k == 0)
            return new([.. breakpoints.Select(time => time - lead)], slopes, intercept + (slopes[0] * lead));

        int from = slopes[k] == 0 ? k : k - 1;
        return new(
            [.. breakpoints[from..].Select(time => time - lead)],
            [0, .. slopes[(from + 1)..]],
            At(breakpoints[k - 1])
        );
    }

    /// <summary>The slope from <paramref name="time"/> to the next tick.</summary>
    public long SlopeAfter(long time)
    {
        int k = 0;
        while (k < breakpoints.Length && breakpoints[k] <= time)
            k++;
        return slopes[k];
    }
}
