using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The serial and the parallel schedule generation scheme (Kolisch 1996) for a project whose operations each have one
/// way to run. What is free is a linked list of periods, with all resources side by side in vectors. So the work
/// depends on the number of operations, and not on the unit of time. Nothing allocates.
/// </summary>
internal sealed class GenerationSchemes
{
    private const int None = Shop.None;
    private const long Never = Stretch.Never;

    private readonly int count;
    private readonly int words;
    private readonly UncheckedArray<long> durations;
    private readonly UncheckedArray<long> releases;
    private readonly UncheckedArray<long> tails;
    private readonly Groups before;
    private readonly Groups after;

    // For each operation, and for each period, so many words.
    private readonly UncheckedArray<Vector256<short>> claims;
    private readonly UncheckedArray<Vector256<short>> free;
    private readonly Vector256<short>[] capacity;
    private readonly UncheckedArray<Interval> periods;

    // By operation: the period that begins at its end, and the one before it among those that end there.
    private readonly UncheckedArray<(int Period, int Sibling)> endings;
    private readonly UncheckedArray<long> ends;
    private readonly UncheckedArray<(int Missing, int Rank)> waits;
    private readonly UncheckedList<(int Operation, long Ready)> eligible = new();
    private readonly UncheckedList<int> running = new();
    private int used;

    public GenerationSchemes(Project project)
    {
        count = project.Count;
        words = (project.Capacity.Length + Vector256<short>.Count - 1) / Vector256<short>.Count;
        durations = new([.. project.Ways.Select(ways => ways[0].Duration)]);
        releases = new(project.Release);
        tails = new(project.Tail);
        before = project.Before;
        after = project.After;
        capacity = Pack(project.Capacity.Index());
        claims = new([.. project.Ways.SelectMany(ways => Pack(ways[0].Claims))]);
        periods = new((2 * count) + 2);
        free = new(periods.Length * words);
        endings = new(count);
        ends = new(count);
        waits = new(count);
    }

    /// <summary>Of the last schedule.</summary>
    public ReadOnlySpan<long> Ends => ends.Span;

    /// <summary>Periods and operations looked at so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Starts each operation in turn as early as it fits. Returns the latest end plus tail.</summary>
    /// <param name="list">Each operation after those that it waits for.</param>
    /// <param name="byEnd">Gets the operations from the last end to the first: a list for the reversed project.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Serial(ReadOnlySpan<int> list, Span<int> byEnd)
    {
        used = 2;
        periods[0] = new(0, 1, None);
        periods[1] = new(Never, None, None);
        capacity.CopyTo(free.Span);
        long length = 0;
        long steps = 0;
        foreach (int v in list)
        {
            long start = 0;
            int first = 0;
            foreach (int p in before.SpanOf(v))
            {
                first = ends[p] > start ? endings[p].Period : first;
                start = Math.Max(start, ends[p]);
            }

            if (releases[v] > start)
            {
                while (periods[periods[first].Next].From <= releases[v])
                    first = periods[first].Next;
                first = Split(first, start = releases[v]);
            }

            int last = first;
            long end = start + durations[v];
            for (int at = first; periods[at].From < end; at = periods[at].Next, steps++)
            {
                last = at;
                if (Fits(v, at))
                    continue;
                first = periods[at].Next;
                end = periods[first].From + durations[v];
            }

            int stop = periods[periods[last].Next].From == end ? periods[last].Next : Split(last, end);
            for (int at = first; at != stop; at = periods[at].Next, steps++)
                Add(at, v, -1);
            ends[v] = end;
            endings[v] = (stop, periods[stop].LastEnded);
            periods[stop].LastEnded = v;
            length = Math.Max(length, end + tails[v]);
        }

        Steps += steps + (4 * count);
        ListByEnd(byEnd);
        return length;
    }

    /// <summary>
    /// Goes through time, and starts whatever fits in the order of the list, so that nothing is idle while work waits
    /// for it. Returns as <see cref="Serial"/> does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Parallel(ReadOnlySpan<int> list, Span<int> byEnd)
    {
        capacity.CopyTo(free.Span);
        eligible.Count = running.Count = 0;
        for (int i = 0; i < count; i++)
        {
            waits[list[i]] = (before.SpanOf(list[i]).Length, i);
            if (waits[list[i]].Missing == 0)
                eligible.Add((list[i], releases[list[i]]));
        }

        long length = 0;
        long now = 0;
        int left = count;
        while (left > 0)
        {
            long next = Never;
            int kept = 0;
            Steps += eligible.Count + 6;
            foreach ((int v, long ready) in eligible.Span)
            {
                if (ready > now || !Fits(v, 0))
                {
                    next = ready > now ? Math.Min(next, ready) : next;
                    eligible[kept++] = (v, ready);
                    continue;
                }

                Add(0, v, -1);
                ends[v] = now + durations[v];
                length = Math.Max(length, ends[v] + tails[v]);
                int place = running.Count;
                for (running.Add(v); place > 0 && ends[running[place - 1]] < ends[v]; place--)
                    running[place] = running[place - 1];
                running[place] = v;
            }

            eligible.Count = kept;
            now = running.Count == 0 ? next : Math.Min(next, ends[running[running.Count - 1]]);
            while (running.Count > 0 && ends[running[running.Count - 1]] == now)
                Finish(byEnd[--left] = running[--running.Count]);
        }

        return length;
    }

    private Vector256<short>[] Pack(IEnumerable<(int Resource, long Amount)> amounts)
    {
        short[] lanes = new short[words * Vector256<short>.Count];
        foreach ((int resource, long amount) in amounts)
            lanes[resource] = (short)amount;
        return [.. lanes.Chunk(Vector256<short>.Count).Select(word => Vector256.Create(word))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Fits(int v, int period)
    {
        Vector256<short> rest = free[period * words] - claims[v * words];
        for (int w = 1; w < words; w++)
            rest |= free[(period * words) + w] - claims[(v * words) + w];
        return !Vector256.LessThanAny(rest, Vector256<short>.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int period, int v, int sign)
    {
        for (int w = 0; w < words; w++)
            free[(period * words) + w] += sign > 0 ? claims[(v * words) + w] : -claims[(v * words) + w];
    }

    // Returns the period that begins at this time, which the given one holds.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Split(int period, long time)
    {
        if (periods[period].From == time)
            return period;
        periods[used] = new(time, periods[period].Next, None);
        for (int w = 0; w < words; w++)
            free[(used * words) + w] = free[(period * words) + w];
        return periods[period].Next = used++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish(int v)
    {
        Add(0, v, 1);
        foreach (int next in after.SpanOf(v))
        {
            if (--waits[next].Missing > 0)
                continue;
            int place = eligible.Count;
            for (
                eligible.Add(default);
                place > 0 && waits[eligible[place - 1].Operation].Rank > waits[next].Rank;
                place--
            )
            {
                eligible[place] = eligible[place - 1];
            }
            eligible[place] = (next, releases[next]);
        }
    }

    // Of operations that end together, the one that was started last comes first.
    private void ListByEnd(Span<int> byEnd)
    {
        int place = count;
        for (int at = 0; at != None; at = periods[at].Next)
        {
            for (int v = periods[at].LastEnded; v != None; v = endings[v].Sibling)
                place--;
            int i = place;
            for (int v = periods[at].LastEnded; v != None; v = endings[v].Sibling)
                byEnd[i++] = v;
        }
    }

    private record struct Interval(long From, int Next, int LastEnded);
}
