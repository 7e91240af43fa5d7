using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Shops;

/// <summary>
/// A linear function on the ticks from <paramref name="From"/> to <paramref name="To"/>, with <paramref name="Value"/>
/// at the first.
/// </summary>
internal record struct Segment(long From, long To, long Value, long Slope)
{
    public readonly long At(long time) => Value + (Slope * (time - From));

    public readonly Segment Within(long from, long to) => new(from, to, At(from), Slope);

    public readonly Segment Moved(long shift, long lift) => new(From + shift, To + shift, Value + lift, Slope);
}

/// <summary>
/// A piecewise-linear function on whole ticks, with jumps. It is infinite where it has no segment. An operation
/// overwrites the function that it is called on, which must not be one of its arguments, and allocates only to grow.
/// </summary>
internal sealed class Piecewise
{
    public const long Infinite = 1L << 61;

    private UncheckedArray<Segment> segments = new(4);

    public Piecewise(params ReadOnlySpan<Segment> segments)
    {
        foreach (Segment segment in segments)
            Append(segment);
    }

    public int Count { get; private set; }

    public ReadOnlySpan<Segment> Segments => segments.Span[..Count];

    public static Piecewise Of(IEnumerable<Stretch> stretches)
    {
        var function = new Piecewise();
        foreach ((long low, long high, ConvexCost cost) in stretches)
        {
            long from = low;
            foreach (long to in cost.Breakpoints.ToArray().Where(time => time > low && time <= high).Append(high + 1))
                function.Append(new(from, to - 1, cost.At(from), cost.SlopeAfter(from)), out from);
        }

        return function;
    }

    /// <summary>The least of a(t) + b(−t − gap), and the earliest t that gives it.</summary>
    public static (long Value, long Time) LeastSum(Piecewise a, Piecewise b, long gap)
    {
        (long Value, long Time) least = (Infinite, 0);
        int i = 0;
        int k = b.Count - 1;
        while (i < a.Count && k >= 0)
        {
            ref Segment x = ref a.segments[i];
            ref Segment y = ref b.segments[k];
            long from = Math.Max(x.From, -y.To - gap);
            long to = Math.Min(x.To, -y.From - gap);
            long time = x.Slope < y.Slope ? to : from;
            if (from <= to && x.At(time) + y.At(-time - gap) is var value && value < least.Value)
                least = (value, time);
            (i, k) = to == x.To ? (i + 1, k) : (i, k - 1);
        }

        return least;
    }

    public long At(long time) =>
        IndexFrom(time) is var i && i < Count && segments[i].From <= time ? segments[i].At(time) : Infinite;

    /// <summary>The first segment that reaches this time, or <see cref="Count"/>.</summary>
    public int IndexFrom(long time)
    {
        int low = 0;
        int high = Count;
        while (low < high)
        {
            (low, high) =
                (low + high) / 2 is var middle && segments[middle].To < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// For a function that never rises: the first time at which it is at most this value, or
    /// <see cref="Stretch.Never"/>.
    /// </summary>
    public long FirstAtMost(long value)
    {
        foreach (Segment segment in Segments)
        {
            if (segment.At(segment.To) <= value)
            {
                return segment.Value <= value
                    ? segment.From
                    : segment.From + 1 + ((segment.Value - value - 1) / -segment.Slope);
            }
        }

        return Stretch.Never;
    }

    public void Clear() => Count = 0;

    /// <summary>Becomes a(t − shift) + lift, from a time on.</summary>
    public void SetShift(Piecewise a, long shift, long lift, long from = long.MinValue)
    {
        Count = 0;
        foreach (Segment segment in a.Segments[a.IndexFrom(from)..])
            Append(segment.Within(Math.Max(from, segment.From), segment.To).Moved(shift, lift));
    }

    /// <summary>Becomes a(t − shift) + lift + b(t).</summary>
    public void SetSum(Piecewise a, long shift, long lift, Piecewise b)
    {
        Count = 0;
        UncheckedArray<Segment>.Reserve(ref segments, a.Count + b.Count);
        int i = 0;
        int k = 0;
        while (i < a.Count && k < b.Count)
        {
            Segment x = a.segments[i].Moved(shift, lift);
            ref Segment y = ref b.segments[k];
            long from = Math.Max(x.From, y.From);
            long to = Math.Min(x.To, y.To);
            if (from <= to)
                segments[Count++] = new(from, to, x.At(from) + y.At(from), x.Slope + y.Slope);
            (i, k) = to == x.To ? (i + 1, k) : (i, k + 1);
        }
    }

    /// <summary>Becomes the less of a(t) and b(t − shift) + lift.</summary>
    public void SetMinimum(Piecewise a, Piecewise b, long shift = 0, long lift = 0)
    {
        Count = 0;
        var none = new Segment(long.MaxValue, long.MaxValue, 0, 0);
        long time = long.MinValue;
        int i = 0;
        int k = 0;
        while (i < a.Count || k < b.Count)
        {
            Segment x = i < a.Count ? a.segments[i] : none;
            Segment y = k < b.Count ? b.segments[k].Moved(shift, lift) : none;
            time = Math.Max(time, Math.Min(x.From, y.From));
            long to = Math.Min(x.From > time ? x.From - 1 : x.To, y.From > time ? y.From - 1 : y.To);
            if (x.From <= time && y.From <= time)
                AppendLower(x.Within(time, to), y.Within(time, to));
            else
                Append((x.From <= time ? x : y).Within(time, to));
            i = to == x.To ? i + 1 : i;
            k = to == y.To ? k + 1 : k;
            time = to + 1;
        }
    }

    /// <summary>Becomes the least of a up to each time.</summary>
    public void SetRunningMinimum(Piecewise a)
    {
        Count = 0;
        long least = Infinite;
        long next = 0;
        foreach (ref readonly Segment segment in a.Segments)
        {
            long lowest = segment.Slope < 0 ? segment.At(segment.To) : segment.Value;
            if (lowest >= least)
                continue;
            long from =
                segment.Value <= least
                    ? segment.From
                    : segment.From + 1 + ((segment.Value - least - 1) / -segment.Slope);
            if (least < Infinite && next < from)
                Append(new(next, from - 1, least, 0));
            least = lowest;
            next = from;
            if (segment.Slope < 0)
                Append(segment.Within(from, segment.To), out next);
        }

        if (least < Infinite)
            Append(new(next, Stretch.Never, least, 0));
    }

    /// <summary>A new function, this(shift − t).</summary>
    public Piecewise Mirrored(long shift) =>
        new([
            .. Enumerable
                .Reverse(Segments.ToArray())
                .Select(segment => new Segment(
                    shift - segment.To,
                    shift - segment.From,
                    segment.At(segment.To),
                    -segment.Slope
                )),
        ]);

    // Two segments over the same ticks.
    private void AppendLower(Segment x, Segment y)
    {
        if (y.Value < x.Value)
            (x, y) = (y, x);
        long last = y.At(x.To) >= x.At(x.To) ? x.To : x.From + ((y.Value - x.Value) / (x.Slope - y.Slope));
        Append(x with { To = last });
        if (last < x.To)
            Append(y.Within(last + 1, y.To));
    }

    private void Append(in Segment segment, out long next)
    {
        Append(segment);
        next = segment.To + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(in Segment segment)
    {
        if (
            Count > 0
            && segments[Count - 1] is var last
            && last.Slope == segment.Slope
            && last.To + 1 == segment.From
            && last.At(segment.From) == segment.Value
        )
        {
            segments[Count - 1].To = segment.To;
            return;
        }

        UncheckedArray<Segment>.Reserve(ref segments, Count + 1);
        segments[Count++] = segment;
    }
}
