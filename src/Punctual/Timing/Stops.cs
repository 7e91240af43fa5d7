using System.Runtime.CompilerServices;

namespace Punctual.Timing;

/// <summary>Fits work between a machine's stops, which are in order and apart.</summary>
internal static class Stops
{
    /// <summary>The first start from this one on that lets the work run unbroken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long FirstStart(Period[] stops, long start, long duration)
    {
        for (int i = EndingAfter(stops, start); i < stops.Length && stops[i].Start < start + duration; i++)
            start = stops[i].End;
        return start;
    }

    /// <summary>The last start up to this one that lets the work run unbroken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long LastStart(Period[] stops, long start, long duration)
    {
        for (int i = Math.Min(stops.Length - 1, EndingAfter(stops, start + duration)); i >= 0 && stops[i].End > start; i--)
            start = Math.Min(start, stops[i].Start - duration);
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndingAfter(Period[] stops, long time)
    {
        (int low, int high) = (0, stops.Length);
        while (low < high)
            (low, high) = (low + high) / 2 is var middle && stops[middle].End <= time ? (middle + 1, high) : (low, middle);
        return low;
    }
}
