using System.Runtime.CompilerServices;

namespace Punctual.Shops;

/// <summary>
/// Where an operation may end in one of its modes, given its curve, its hours and the machine's downtime, but not its
/// release or deadline. Once each operation has a mode and a stretch, the best timing of an order is a convex problem.
/// Stretches other than those <see cref="Around"/> an end leave the hours out.
/// </summary>
internal readonly struct Availability(Shop shop, int v, Mode mode)
{
    private readonly Curve? curve = v < shop.Count ? shop.Steps[v].Curve : null;
    private readonly Period[] stops = mode.Machine == Shop.None ? [] : shop.Machines[mode.Machine].Downtime;

    /// <summary>Whether there is only one stretch, and it holds every time.</summary>
    public bool IsWhole => curve is null && stops.Length == 0;

    /// <summary>
    /// The first legal run that starts from one time on and ends from another. One that would pass the horizon is not
    /// legal, and ends just beyond it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period Earliest(long ready, long leastEnd = 0)
    {
        while (true)
        {
            Period run = Stops.Earliest(stops, mode.Hours, ready, mode.Duration, mode.Pauses);
            if (run.End > shop.Horizon)
                return new(shop.Horizon + 1 - mode.Duration, shop.Horizon + 1);
            leastEnd = Math.Max(leastEnd, run.End);
            leastEnd = curve is null ? leastEnd : Math.Max(leastEnd, PartFrom(leastEnd).Low);
            if (run.End == leastEnd)
                return run;
            ready = mode.StartOf(leastEnd - 1) + 1;
        }
    }

    /// <summary>The last legal run that ends by this time. If there is none, it starts before 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period Latest(long limit)
    {
        while (true)
        {
            Period run = Stops.Latest(stops, mode.Hours, limit, mode.Duration, mode.Pauses);
            if (curve is null || run.Start < 0 || PartFrom(run.End).Low <= run.End)
                return run;
            limit = curve.IndexFrom(run.End) is var index and > 0 ? curve.Parts[index - 1].High : -1;
        }
    }

    /// <summary>The stretch around a legal end in which the start and the end each keep to their shift.</summary>
    public Stretch Around(long end)
    {
        long start = mode.StartOf(end);
        long span = end - start;
        Stretch stretch = new Availability(shop, v, mode with { Duration = span }).From(end);
        if (mode.Hours.IsAlwaysOpen)
            return stretch;
        Period first = mode.Hours.ShiftAt(start);
        Period last = mode.Hours.ShiftAt(end - 1);
        return stretch.Within(Math.Max(first.Start + span, last.Start + 1), Math.Min(first.End - 1 + span, last.End));
    }

    /// <summary>The part of the cost that holds this time, or else the next one.</summary>
    public Stretch PartFrom(long time) => curve?.Parts[curve.IndexFrom(time)] ?? new(0, Stretch.Never, shop.Cost[v]);

    /// <summary>The stretch that holds this time, or else the next one.</summary>
    public Stretch From(long time)
    {
        while (true)
        {
            Stretch part = PartFrom(time);
            time = Math.Max(time, part.Low);
            Stretch both = Open(part, Stops.IndexFrom(stops, time));
            if (!both.IsEmpty)
                return both;
            time = Math.Max(time + 1, both.Low);
        }
    }

    /// <summary>The stretch that holds this time, or else the one before. It is empty if there is none.</summary>
    public Stretch UpTo(long time)
    {
        while (time >= 0)
        {
            Stretch part = PartFrom(time);
            if (part.Low > time)
            {
                time = curve!.IndexFrom(time) is var index and > 0 ? curve.Parts[index - 1].High : -1;
                continue;
            }

            int stop = Stops.IndexFrom(stops, time);
            if (Open(part, stop) is var both && both.Low <= time)
                return both;
            time = stops[stop - 1].Start;
        }

        return new(1, 0, ConvexCost.Zero);
    }

    /// <summary>All stretches, cut to these times.</summary>
    public IEnumerable<Stretch> Between(long low, long high)
    {
        for (Stretch stretch; low <= high && (stretch = From(low)).Low <= high; low = stretch.High + 1)
            yield return stretch.Within(low, high);
    }

    // The ends of the part that let the operation run between this stop and the one before.
    private Stretch Open(Stretch part, int stop) =>
        part.Within(
            stop == 0 ? 0 : stops[stop - 1].End + mode.Duration,
            stop == stops.Length ? Stretch.Never : stops[stop].Start
        );
}
