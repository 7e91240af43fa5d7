namespace Punctual.Shops;

/// <summary>
/// Ends from <paramref name="Low"/> to <paramref name="High"/>, all allowed, over which the cost is convex.
/// </summary>
internal readonly record struct Stretch(long Low, long High, ConvexCost Cost)
{
    /// <summary>Later than any time.</summary>
    public const long Never = 1L << 60;

    public bool IsEmpty => Low > High;

    public Stretch Within(long low, long high) => new(Math.Max(Low, low), Math.Min(High, high), Cost);

    /// <summary>Its two ends, and the breakpoints between them.</summary>
    public long[] Corners()
    {
        long low = Low;
        long high = High;
        return Array.FindAll([low, .. Cost.Breakpoints, high], time => time >= low && time <= high);
    }
}

/// <summary>A term of a cost, as in <see cref="Penalty"/> but in cost units.</summary>
internal readonly record struct CostTerm(bool IsAfter, long Time, long Rate, long Fee)
{
    public long At(long time) =>
        (IsAfter ? time - Time : Time - time) is var beyond and > 0 ? Fee + (Rate * beyond) : 0;
}

/// <summary>
/// Any piecewise-linear cost of an end from 0 on, as convex stretches. Ends between them are forbidden. Immutable.
/// </summary>
internal sealed class Curve
{
    private readonly Stretch[] parts;

    public Curve(Stretch[] parts) => this.parts = parts;

    /// <summary>In order. The last has no end.</summary>
    public ReadOnlySpan<Stretch> Parts => parts;

    public bool IsConvex => parts is [{ Low: 0 }];

    public int MostBreakpoints => parts.Max(part => part.Cost.Breakpoints.Length);

    /// <summary>The sum of a convex cost and some terms, outside the forbidden periods.</summary>
    public static Curve Of(ConvexCost convex, CostTerm[] terms, Period[] forbidden)
    {
        long Value(long time) => convex.At(time) + terms.Sum(term => term.At(time));
        bool IsAllowed(long time) => !Array.Exists(forbidden, period => period.Start <= time && time < period.End);

        // The cost is linear between these. A part ends at a jump, at a forbidden period, and where the slope falls.
        HashSet<long> jumps =
        [
            .. terms.Where(term => term.Fee != 0).Select(term => term.IsAfter ? term.Time : term.Time - 1),
        ];
        long[] corners =
        [
            .. convex
                .Breakpoints.ToArray()
                .Concat(terms.Select(term => term.Time))
                .Concat(jumps.SelectMany(time => (long[])[time, time + 1]))
                .Concat(forbidden.SelectMany(period => (long[])[period.Start - 1, period.End]))
                .Append(0)
                .Where(time => time >= 0 && IsAllowed(time))
                .Distinct()
                .Order(),
        ];

        List<Stretch> parts = [];
        List<long> breakpoints = [];
        List<long> slopes = [];
        long low = corners[0];
        void Close(long high, long next)
        {
            parts.Add(
                new(
                    low,
                    high,
                    ConvexCost.Through(low, Value(low), [.. breakpoints], slopes.Count == 0 ? [0] : [.. slopes])
                )
            );
            low = next;
            breakpoints = [];
            slopes = [];
        }

        foreach ((int i, long time) in corners.Index())
        {
            long slope = Value(time + 1) - Value(time);
            if (jumps.Contains(time) || !IsAllowed(time + 1))
            {
                Close(time, corners[i + 1]);
                continue;
            }

            if (slopes.Count > 0 && slope < slopes[^1])
                Close(time - 1, time);
            if (slopes.Count > 0 && slope > slopes[^1])
                breakpoints.Add(time);
            if (slopes.Count == breakpoints.Count)
                slopes.Add(slope);
        }

        Close(Stretch.Never, Stretch.Never);
        return new([.. parts]);
    }

    /// <summary>The cost of an allowed end.</summary>
    public long At(long time) => parts[IndexFrom(time)].Cost.At(time);

    /// <summary>The first part that reaches this time.</summary>
    public int IndexFrom(long time)
    {
        int low = 0;
        int high = parts.Length - 1;
        while (low < high)
        {
            (low, high) =
                (low + high) / 2 is var middle && parts[middle].High < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The times up to the horizon between which the cost is linear or forbidden, with their costs.</summary>
    public (long Time, long Cost)[] Corners(long horizon) =>
        [.. parts.SelectMany(part => part.Within(0, horizon).Corners(), (part, time) => (time, part.Cost.At(time)))];

    /// <summary>
    /// A convex cost with the same least that, on the way out from there, is as steep as this one has been so far. A
    /// jump counts as a rise over so many ticks.
    /// </summary>
    public ConvexCost Outline(long horizon, long spread)
    {
        (long Time, long Cost)[] corners = Corners(horizon);
        long least = corners.Min(corner => corner.Cost);
        int cheapest = Array.FindIndex(corners, corner => corner.Cost == least);
        ConvexCost outline = ConvexCost.Constant(least);
        foreach (int side in (int[])[-1, 1])
        {
            long steepest = 0;
            for (int k = cheapest; k + side >= 0 && k + side < corners.Length; k += side)
            {
                long ticks = Math.Abs(corners[k + side].Time - corners[k].Time);
                long rise = corners[k + side].Cost - corners[k].Cost;
                long run = IndexFrom(corners[k].Time) == IndexFrom(corners[k + side].Time) ? ticks : spread + ticks;
                long more = ((rise + run - 1) / Math.Max(1, run)) - steepest;
                if (rise <= 0 || more <= 0)
                    continue;
                outline = outline.Plus(ConvexCost.Around(corners[k].Time, side < 0 ? more : 0, side > 0 ? more : 0));
                steepest += more;
            }
        }

        return outline;
    }

    /// <summary>A convex cost that is nowhere above this one up to the horizon, and has the same least.</summary>
    public ConvexCost Floor(long horizon)
    {
        (long Time, long Cost)[] corners = Corners(horizon);
        long least = corners.Min(corner => corner.Cost);
        long first = Array.Find(corners, corner => corner.Cost == least).Time;
        long last = Array.FindLast(corners, corner => corner.Cost == least).Time;
        long Slope(long from, int side) =>
            corners
                .Where(corner => side * (corner.Time - from) > 0)
                .Select(corner => (corner.Cost - least) / Math.Abs(corner.Time - from))
                .DefaultIfEmpty()
                .Min();
        return ConvexCost
            .Constant(least)
            .Plus(ConvexCost.Around(first, Slope(first, -1), 0))
            .Plus(ConvexCost.Around(last, 0, Slope(last, 1)));
    }
}
