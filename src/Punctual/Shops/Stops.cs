using System.Runtime.CompilerServices;

namespace Punctual.Shops;

/// <summary>Fits work between a machine's stops, which are in order and apart.</summary>
internal static class Stops
{
    /// <summary>The first start from this one on that lets the work run unbroken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long FirstStart(Period[] stops, long start, long duration)
    {
        for (
            int i = Math.Max(0, IndexFrom(stops, start) - 1);
            i < stops.Length && stops[i].Start < start + duration;
            i++
        )
        {
            start = Math.Max(start, stops[i].End);
        }

        return start;
    }

    /// <summary>The last start up to this one that lets the work run unbroken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long LastStart(Period[] stops, long start, long duration)
    {
        for (int i = IndexFrom(stops, start + duration) - 1; i >= 0 && stops[i].End > start; i--)
            start = Math.Min(start, stops[i].Start - duration);
        return start;
    }

    /// <summary>The first run from this time on, in open hours, that meets no stop even while it pauses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Period Earliest(Period[] stops, Calendar hours, long ready, long work, bool pauses)
    {
        Period run = hours.Earliest(ready, work, pauses);
        while (stops.Length > 0 && IndexFrom(stops, run.End) - 1 is var last and >= 0 && stops[last].End > run.Start)
            run = hours.Earliest(stops[last].End, work, pauses);
        return run;
    }

    /// <summary>The last such run that ends by this time. If there is none, it starts before 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Period Latest(Period[] stops, Calendar hours, long limit, long work, bool pauses)
    {
        Period run = hours.Latest(limit, work, pauses);
        while (
            stops.Length > 0
            && run.Start >= 0
            && IndexFrom(stops, run.End) - 1 is var last and >= 0
            && stops[last].End > run.Start
        )
        {
            run = hours.Latest(stops[last].Start, work, pauses);
        }

        return run;
    }

    /// <summary>
    /// The last stop in which a run works, or that it only spans if that counts. -1 if there is none.
    /// </summary>
    public static int LastHit(Period[] stops, Calendar hours, Period run, bool spanCounts)
    {
        for (int i = IndexFrom(stops, run.End) - 1; i >= 0 && stops[i].End > run.Start; i--)
        {
            if (Meets(stops[i], hours, run, spanCounts))
                return i;
        }

        return -1;
    }

    /// <summary>Whether a run works in a stop, or only spans it if that counts.</summary>
    public static bool Meets(Period stop, Calendar hours, Period run, bool spanCounts) =>
        stop.Start < run.End
        && stop.End > run.Start
        && (spanCounts || hours.Earliest(Math.Max(run.Start, stop.Start), 1).Start < stop.End);

    /// <summary>The first stop that starts at this time or later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexFrom(Period[] stops, long time)
    {
        int low = 0;
        int high = stops.Length;
        while (low < high)
        {
            (low, high) =
                (low + high) / 2 is var middle && stops[middle].Start < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
