using System.Runtime.CompilerServices;

namespace Punctual.Shops;

/// <summary>How a step passes its work to the next, where that is more than a wait between them.</summary>
/// <param name="MinWait">The least time that each lot waits.</param>
/// <param name="MaxWait">The most from the step's end to the next start, or <see cref="AnyWait"/>.</param>
/// <param name="Transfer">The share of the work that makes a lot, or 0 if it passes whole.</param>
internal sealed record Handover(long MinWait, long MaxWait, decimal Transfer)
{
    public const long AnyWait = 1L << 58;

    public bool IsTied => MaxWait != AnyWait;

    public bool Overlaps { get; } = Transfer > 0;

    /// <summary>The work of a transfer lot, out of this much.</summary>
    public long LotOf(long work) => (long)Math.Ceiling(Transfer * work);

    /// <summary>The first start of the next step, after a run in these hours whose first lot takes this work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextStart(Period run, Calendar hours, long firstLot) =>
        MinWait + (Overlaps ? hours.Earliest(run.Start, firstLot).End : run.End);

    /// <summary>The first end of the next step, in these hours, whose last lot takes this work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextEnd(long end, Calendar nextHours, long lastLot) =>
        Overlaps ? nextHours.Earliest(Math.Min(end + MinWait, Calendar.Never), lastLot).End : 0;

    /// <summary>The last end of a step, given when the next one runs.</summary>
    /// <param name="next">The next step's run.</param>
    /// <param name="nextHours">Its hours.</param>
    /// <param name="lastLot">The work of its last lot.</param>
    /// <param name="hours">The step's own hours.</param>
    /// <param name="rest">Its own work after the first lot.</param>
    public long LastEnd(Period next, Calendar nextHours, long lastLot, Calendar hours, long rest)
    {
        if (!Overlaps)
            return next.Start - MinWait;
        long firstLotEnd = next.Start - MinWait;
        if (firstLotEnd <= 0)
            return -1;
        long byLastLot = nextHours.Latest(next.End, lastLot).Start - MinWait;
        return Math.Min(byLastLot, hours.Earliest(firstLotEnd, rest).End);
    }
}
