using System.Numerics;

namespace Punctual;

/// <summary>
/// The open ticks between repeating breaks that have all begun. One cycle is tabulated, so a query costs a binary
/// search however far out it lies. Where the cycle is too long for that, queries walk from break to break.
/// </summary>
internal abstract class BreakPattern
{
    private const int MostTabulatedBreaks = 100_000;

    /// <summary>The pattern's length and its open ticks in that time, if it is tabulated.</summary>
    public virtual (long Length, long Open)? Cycle => null;

    public static BreakPattern Of(IReadOnlyList<BreakPeriod> repeating)
    {
        if (repeating.Any(gap => gap.End - gap.Start >= gap.Every))
            return new Tabulated(1, [new(0, 1)]);
        BigInteger cycle = CommonCycle(repeating.Select(gap => gap.Every!.Value));
        if (cycle > ProblemValidator.MaxTime)
            return new Walked(repeating);
        long length = (long)cycle;
        if (repeating.Sum(gap => (double)length / gap.Every!.Value) > MostTabulatedBreaks)
            return new Walked(repeating);
        return new Tabulated(length, repeating.SelectMany(gap => Occurrences(gap, length)));
    }

    /// <summary>The least common multiple, or some number above every time if that is larger still.</summary>
    public static BigInteger CommonCycle(IEnumerable<long> cycles)
    {
        BigInteger common = 1;
        foreach (long cycle in cycles.Distinct())
        {
            common *= cycle / BigInteger.GreatestCommonDivisor(common, cycle);
            if (common > long.MaxValue)
                break;
        }

        return common;
    }

    /// <summary>The number of open ticks from one time up to another.</summary>
    public abstract long Between(long from, long to);

    /// <summary>The end of that many open ticks, at least one, if it comes by <paramref name="limit"/>.</summary>
    public abstract long? End(long from, long work, long limit);

    /// <summary>The first closed tick from this one on, or <paramref name="limit"/> if none comes before it.</summary>
    public abstract long NextClosed(long from, long limit);

    private static long Modulo(long value, long cycle) => ((value % cycle) + cycle) % cycle;

    // Includes the one that reaches in from the cycle before.
    private static IEnumerable<Period> Occurrences(BreakPeriod gap, long cycle)
    {
        long every = gap.Every!.Value;
        for (long start = Modulo(gap.Start, every) - every; start < cycle; start += every)
            yield return new(Math.Max(0, start), Math.Min(cycle, start + gap.End - gap.Start));
    }

    private sealed class Tabulated : BreakPattern
    {
        private readonly long length;
        private readonly long[] starts;
        private readonly long[] ends;

        // The open ticks before each open span, and last those of the whole cycle.
        private readonly long[] before;

        public Tabulated(long length, IEnumerable<Period> closed)
        {
            this.length = length;
            Period[] open = [.. Periods.Outside(Periods.Merged(closed), 0, length)];
            starts = Array.ConvertAll(open, span => span.Start);
            ends = Array.ConvertAll(open, span => span.End);
            before = new long[open.Length + 1];
            for (int k = 0; k < open.Length; k++)
                before[k + 1] = before[k] + ends[k] - starts[k];
        }

        public override (long Length, long Open)? Cycle => (length, before[^1]);

        public override long Between(long from, long to) => Worked(to) - Worked(from);

        public override long? End(long from, long work, long limit)
        {
            if (work > Between(from, limit))
                return null;
            (long cycles, long rest) = Math.DivRem(Worked(from) + work - 1, before[^1]);
            int k = Periods.LastAtOrBefore(before, rest);
            return (cycles * length) + starts[k] + rest - before[k] + 1;
        }

        public override long NextClosed(long from, long limit)
        {
            if (before[^1] == length)
                return limit;
            long phase = from % length;
            int k = Periods.LastAtOrBefore(starts, phase);
            if (k < 0 || phase >= ends[k])
                return from;
            long wrapped = ends[k] == length && starts[0] == 0 ? ends[0] : 0;
            return from + Math.Min(limit - from, ends[k] - phase + wrapped);
        }

        private long Worked(long time)
        {
            (long cycles, long phase) = Math.DivRem(time, length);
            int k = Periods.LastAtOrBefore(starts, phase);
            long inCycle = k < 0 ? 0 : before[k] + Math.Min(phase, ends[k]) - starts[k];
            return (cycles * before[^1]) + inCycle;
        }
    }

    private sealed class Walked(IReadOnlyList<BreakPeriod> repeating) : BreakPattern
    {
        private const long MostSteps = 50_000_000;

        public override long Between(long from, long to) => OpenSpans(from, to).Sum(span => span.End - span.Start);

        public override long? End(long from, long work, long limit)
        {
            foreach ((long start, long end) in OpenSpans(from, limit))
            {
                if (work <= end - start)
                    return start + work;
                work -= end - start;
            }

            return null;
        }

        public override long NextClosed(long from, long limit)
        {
            long open = repeating.Min(gap => ClosedFor(gap, from) > 0 ? 0 : gap.Every!.Value - Phase(gap, from));
            return from + Math.Min(limit - from, open);
        }

        private static long Phase(BreakPeriod gap, long time) =>
            Modulo((time % gap.Every!.Value) - gap.Start, gap.Every.Value);

        private static long ClosedFor(BreakPeriod gap, long time) => gap.End - gap.Start - Phase(gap, time);

        private IEnumerable<Period> OpenSpans(long from, long to)
        {
            for (long steps = 0; from < to; steps += repeating.Count)
            {
                if (steps > MostSteps)
                    throw new OverflowException("the breaks have no common cycle short enough to count that far");
                long closed = repeating.Max(gap => ClosedFor(gap, from));
                long next = closed > 0 ? from + Math.Min(to - from, closed) : NextClosed(from, to);
                if (closed <= 0)
                    yield return new(from, next);
                from = next;
            }
        }
    }
}
