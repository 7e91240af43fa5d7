using System.Runtime.CompilerServices;

namespace Punctual.Moves;

/// <summary>Machine orders with the flows of their optimal timing.</summary>
internal interface IFlowLines
{
    int Previous(int v);

    int Next(int v);

    long Duration(int v);

    /// <summary>The flow to the successor on the machine; 0 if either is missing.</summary>
    long FlowAfter(int v);
}

/// <summary><see cref="SwapBound.Delta"/> for the exchange of two runs that follow each other on a machine.</summary>
internal static class RunBound
{
    /// <summary>
    /// A bound on the change in cost, or <see cref="long.MinValue"/>. The flow that enters the runs now passes through
    /// the second one first, and no flow may turn negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long LeastRise<T>(T lines, int first, int cut, int last)
        where T : struct, IFlowLines
    {
        long between = lines.FlowAfter(cut);
        long toFirstRun = lines.FlowAfter(last) - between,
            toSecondRun = lines.FlowAfter(lines.Previous(first)) - between;
        if (between + toFirstRun + toSecondRun < 0)
            return long.MinValue;
        (long firstRun, long secondRun) = (
            Length(lines, first, cut, toFirstRun),
            Length(lines, lines.Next(cut), last, toSecondRun)
        );
        return (firstRun | secondRun) < 0 ? long.MinValue : (firstRun * toFirstRun) + (secondRun * toSecondRun);
    }

    // The run's duration, or -1 if a flow within it cannot take the change.
    private static long Length<T>(T lines, int from, int to, long change)
        where T : struct, IFlowLines
    {
        long length = lines.Duration(to);
        for (int v = from; v != to; v = lines.Next(v))
        {
            if (lines.FlowAfter(v) + change < 0)
                return -1;
            length += lines.Duration(v);
        }

        return length;
    }
}
