using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// A calendar's open time within a span, in slots of equally many open ticks. Work that pauses over breaks takes the
/// same number of slots wherever it starts. Clocks translate between each other through marks, which are evenly spaced
/// in real time. After the last slot there is room for one more band.
/// </summary>
internal sealed class SlotClock
{
    private const int MarksPerSlot = 4;

    private readonly Calendar hours;
    private readonly Period span;
    private readonly long markWidth;

    /// <param name="hours">The calendar.</param>
    /// <param name="span">The time that has a price.</param>
    /// <param name="width">From <see cref="Rounded"/>.</param>
    public SlotClock(Calendar hours, Period span, long width)
    {
        this.hours = hours;
        this.span = span;
        Width = width;
        markWidth = Math.Max(1, width / MarksPerSlot);
        Count = (int)(hours.Between(span.Start, span.End) / width) + 1;
        Times = new long[Count + JobBooker.Band + 1];
        Times[0] = span.Start;
        for (int slot = 1; slot < Times.Length; slot++)
            Times[slot] = After(Times[slot - 1], width);
        Offsets = Array.ConvertAll(Times, time => (float)(time - span.Start));
        Marks = Array.ConvertAll(Times, MarkAt);

        Slots = new int[MarkAt(span.End) + 1];
        for (int slot = 0, mark = 0; mark < Slots.Length; slot++)
        {
            int last = slot == Count ? Slots.Length - 1 : MarkAt(Middle(slot));
            for (; mark <= last; mark++)
                Slots[mark] = slot;
        }
    }

    public long Width { get; }

    public int Count { get; }

    /// <summary>By slot: when the one before it is used up.</summary>
    public long[] Times { get; }

    /// <summary>The same, from the start of the span.</summary>
    public float[] Offsets { get; }

    /// <summary>The same, as marks.</summary>
    public int[] Marks { get; }

    /// <summary>By mark: the slot that begins nearest to it, in open time.</summary>
    public int[] Slots { get; }

    /// <summary>A width near this one that is a whole number of marks.</summary>
    public static long Rounded(double width) =>
        width < MarksPerSlot ? Math.Max(1, (long)width) : (long)Math.Round(width / MarksPerSlot) * MarksPerSlot;

    public int MarksIn(long ticks) => (int)Math.Min(Slots.Length, (ticks + (markWidth / 2)) / markWidth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MarkAt(long time) => (int)((Math.Clamp(time, span.Start, span.End) - span.Start) / markWidth);

    public long Middle(int slot) => After(Times[slot], Width / 2);

    /// <summary>The open ticks of the span before a time.</summary>
    public long OpenBefore(long time) => hours.Between(span.Start, Math.Clamp(time, span.Start, span.End));

    /// <summary>The slot in which a time lies. After the span it is <see cref="Count"/>.</summary>
    public int SlotOf(long time) => time >= span.End ? Count : (int)(OpenBefore(time) / Width);

    // Hours that end for good are taken to go on.
    private long After(long time, long ticks) =>
        hours.Earliest(time, ticks).End is var end and < Calendar.Never ? end : Math.Max(time, span.End) + ticks;
}
