using System.Runtime.CompilerServices;
using Punctual.Collections;

namespace Punctual.Shops;

/// <summary>
/// The ticks in which some work can run, as a table of open periods for the search's hot path. Times beyond the table
/// are rare, and are answered by the model's <see cref="WorkingTime"/>. Immutable.
/// </summary>
internal sealed class Calendar
{
    /// <summary>As a time: the work never ends.</summary>
    public const long Never = Stretch.Never;

    private readonly WorkingTime hours;

    // In order, and then an empty one at the table's reach.
    private readonly UncheckedArray<Shift> shifts;
    private readonly int count;

    // By time >> indexBits: the first shift that ends after that time's first tick.
    private readonly UncheckedArray<int> index;
    private readonly int indexBits;

    /// <param name="hours">The open ticks.</param>
    /// <param name="reach">The table goes this far, or less if that is too many shifts.</param>
    /// <param name="steadyFrom">From this time on the hours only repeat.</param>
    public Calendar(WorkingTime hours, long reach, long steadyFrom)
    {
        this.hours = hours;
        IsAlwaysOpen = hours.IsAlwaysOpen;
        Period[] open = [.. hours.OpenSpans(0, reach).Take(Tuning.Passes.MostShifts + 1)];
        count = Math.Min(open.Length, Tuning.Passes.MostShifts);
        Reach = count < open.Length ? open[count].Start : reach;
        shifts = new(count + 1);
        long worked = 0;
        for (int k = 0; k < count; k++)
        {
            shifts[k] = new(open[k].Start, open[k].End, worked);
            worked += open[k].End - open[k].Start;
        }

        shifts[count] = new(Reach, long.MaxValue, worked);
        OpenShare = Math.Max(1e-6, (double)worked / Math.Max(1, Reach));
        indexBits = (int)long.Log2(1 + (Reach / (2 * count + 1)));
        index = new((int)(Reach >> indexBits) + 1);
        int shift = 0;
        for (int i = 0; i < index.Length; i++)
        {
            while (shifts[shift].End <= (long)i << indexBits)
                shift++;
            index[i] = shift;
        }

        // A shift that goes on through a whole cycle never ends.
        IsCyclic = hours.Cycle is not null;
        long cycle = hours.Cycle?.Length ?? reach;
        SteadyFrom = steadyFrom;
        IEnumerable<Period> steady = hours.OpenSpans(steadyFrom, steadyFrom + (2 * cycle));
        LongestSteadyShift = steady.Select(period => period.End - period.Start).DefaultIfEmpty().Max();
        LongestSteadyShift = LongestSteadyShift == 2 * cycle ? Never : LongestSteadyShift;
    }

    public static Calendar Always { get; } = new(WorkingTime.Always, 1, 0);

    public bool IsAlwaysOpen { get; }

    /// <summary>Whether the hours have a known cycle. Only then is a <see cref="Never"/> a proof.</summary>
    public bool IsCyclic { get; }

    /// <summary>Times before this are answered quickly.</summary>
    public long Reach { get; }

    /// <summary>Of all ticks up to there.</summary>
    public double OpenShare { get; }

    private long SteadyFrom { get; }

    private long LongestSteadyShift { get; }

    /// <summary>
    /// The first run of work that is ready at this time, which is not negative. It may be at <see cref="Never"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period Earliest(long ready, long work, bool pauses = true) =>
        IsAlwaysOpen || work == 0 ? new(ready, ready + work) : EarliestInShifts(ready, work, pauses);

    /// <summary>The last run of work that ends by this time. If there is none, it starts before 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period Latest(long limit, long work, bool pauses = true) =>
        IsAlwaysOpen || work == 0 ? new(limit - work, limit) : LatestInShifts(limit, work, pauses);

    /// <summary>The open ticks from one time up to another.</summary>
    public long Between(long from, long to) => hours.Between(from, to);

    /// <summary>Open ticks around an open one. Beyond the table it may be only a part of its shift.</summary>
    public Period ShiftAt(long tick) =>
        IsAlwaysOpen ? new(0, Never)
        : tick < Reach && shifts[IndexAfter(tick)] is var shift ? new(shift.Start, shift.End)
        : new(tick, hours.NextClosed(tick, tick + Reach));

    // The first shift that ends after a time within the table.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexAfter(long time)
    {
        int k = index[(int)(time >> indexBits)];
        while (shifts[k].End <= time)
            k++;
        return k;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Period EarliestInShifts(long ready, long work, bool pauses)
    {
        int k = IndexAfter(Math.Min(ready, Reach));
        long start = Math.Max(ready, shifts[k].Start);
        while (!pauses && start + work > shifts[k].End)
            start = shifts[++k].Start;
        long done = shifts[k].Worked + start - shifts[k].Start + work;
        if (done > shifts[count].Worked)
            return EarliestBeyond(pauses || k == 0 ? ready : Math.Max(ready, shifts[k - 1].Start), work, pauses);
        while (shifts[k + 1].Worked < done)
            k++;
        return new(start, shifts[k].Start + done - shifts[k].Worked);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Period LatestInShifts(long limit, long work, bool pauses)
    {
        if (limit > Reach)
            return LatestBeyond(limit, work, pauses);
        int k = IndexAfter(Math.Max(0, limit));
        k -= shifts[k].Start >= limit ? 1 : 0;
        while (!pauses && k >= 0 && Math.Min(limit, shifts[k].End) - work < shifts[k].Start)
            k--;
        if (k < 0)
            return new(-work, 0);
        long end = Math.Min(limit, shifts[k].End);
        long done = shifts[k].Worked + end - shifts[k].Start - work;
        if (done < 0)
            return new(done, end);
        while (shifts[k].Worked > done)
            k--;
        return new(shifts[k].Start + done - shifts[k].Worked, end);
    }

    private Period EarliestBeyond(long ready, long work, bool pauses)
    {
        while (ready < Never && hours.NextOpen(ready) is { } start && hours.End(start, work) is { } end and < Never)
        {
            if (pauses || end - start == work)
                return new(start, end);
            if (start >= SteadyFrom && work > LongestSteadyShift)
                break;
            ready = hours.NextClosed(start, end);
        }

        return new(Never, Never);
    }

    private Period LatestBeyond(long limit, long work, bool pauses)
    {
        limit = !pauses && work > LongestSteadyShift ? Math.Min(limit, SteadyFrom + work) : limit;
        while (limit > Reach)
        {
            long start = hours.LatestStart(limit, work);
            long end = hours.End(start, work)!.Value;
            if (pauses || end - start == work)
                return new(start, end);
            limit = hours.NextClosed(start, end);
        }

        return LatestInShifts(limit, work, pauses);
    }

    // Worked counts the open ticks before it.
    private readonly record struct Shift(long Start, long End, long Worked);
}
