using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>Learnt clauses, each watched by its first two literals.</summary>
internal sealed class Clauses(Trail trail, int views)
{
    private readonly UncheckedList<Literal> literals = new();
    private readonly UncheckedList<Header> headers = new();
    private readonly UncheckedList<Watch>?[] watches = new UncheckedList<Watch>?[views];
    private readonly UncheckedList<float> scores = new();
    private float bump = 1;

    public int Count => headers.Count;

    /// <summary>Watches visited so far.</summary>
    public long Work { get; private set; }

    public Span<Literal> this[int clause] => literals.Span.Slice(headers[clause].Start, headers[clause].Length);

    /// <summary>Adds a clause of two literals or more, and returns its number.</summary>
    public int Add(ReadOnlySpan<Literal> clause, int glue)
    {
        headers.Add(new(literals.Count, clause.Length, glue, bump *= 1.001f));
        foreach (Literal literal in clause)
            literals.Add(literal);
        WatchBoth(Count - 1);
        return Count - 1;
    }

    public void NoteUse(int clause) => headers[clause].Activity += bump;

    /// <summary>
    /// Wakes the clauses that watch a literal which a bound change of <paramref name="view"/> from
    /// <paramref name="old"/> made false.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate(int view, int old)
    {
        if (watches[view] is not { } list)
            return true;

        UncheckedArray<int> bounds = trail.Bounds;
        uint range = (uint)(bounds[view] - old);
        Work += list.Count;
        for (int i = 0; i < list.Count; i++)
        {
            ref Watch watch = ref list[i];
            if (((uint)(watch.Threshold - old - 1) >= range) | (bounds[watch.Blocker.View] >= watch.Blocker.Value))
                continue;

            int clause = watch.Clause;
            int start = headers[clause].Start;
            int length = headers[clause].Length;
            ref Literal first = ref literals[start];
            ref Literal second = ref literals[start + 1];
            if (first.View == (view ^ Literal.Lanes))
                (first, second) = (second, first);
            watch.Blocker = first;
            if (trail.IsTrue(first))
                continue;

            int k = start + 2;
            while (k < start + length && bounds[literals[k].View ^ Literal.Lanes] + literals[k].Value > 0)
                k++;
            Work += 8 + k - start;
            if (k < start + length)
            {
                (second, literals[k]) = (literals[k], second);
                AddWatch(second, clause, first);
                list[i--] = list[--list.Count];
            }
            else if (!trail.Raise(first, Cause.Clause, new(clause, 0)))
            {
                return false;
            }
        }

        return true;
    }

    public void Clear()
    {
        Unwatch();
        headers.Count = 0;
        literals.Count = 0;
        bump = 1;
    }

    /// <summary>
    /// Drops the less used half, and all that the facts settle. Only for the root, after propagation.
    /// </summary>
    public void Reduce()
    {
        Unwatch();
        scores.Count = 0;
        foreach (Header header in headers.Span)
            scores.Add(header.Activity);
        scores.Span.Sort();

        int kept = 0;
        int end = 0;
        for (int clause = 0; clause < Count; clause++)
        {
            Header header = headers[clause];
            bool needed = header.Glue <= Tuning.Clauses.PreciousGlue || header.Activity >= scores[Count / 2];
            int start = end;
            foreach (Literal literal in this[clause])
            {
                needed &= !trail.IsTrue(literal);
                if (!trail.IsFalse(literal))
                    literals[end++] = literal;
            }

            if (needed)
                headers[kept++] = new(start, end - start, header.Glue, header.Activity / bump);
            else
                end = start;
        }

        Work += 4 * literals.Count;
        headers.Count = kept;
        literals.Count = end;
        bump = 1;
        for (int clause = 0; clause < Count; clause++)
            WatchBoth(clause);
    }

    private void Unwatch()
    {
        for (int clause = 0; clause < Count; clause++)
        {
            foreach (Literal literal in this[clause][..2])
                watches[literal.Not.View]!.Count = 0;
        }
    }

    private void WatchBoth(int clause)
    {
        AddWatch(this[clause][0], clause, this[clause][1]);
        AddWatch(this[clause][1], clause, this[clause][0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddWatch(Literal watched, int clause, Literal blocker) =>
        (watches[watched.Not.View] ??= new()).Add(new(watched.Not.Value, clause, blocker));

    // Glue is the number of levels that the clause spanned when it was learnt.
    private record struct Header(int Start, int Length, int Glue, float Activity);

    // The clause needs a look when the view reaches the threshold, unless the blocker, another of its literals, is
    // true.
    private record struct Watch(int Threshold, int Clause, Literal Blocker);
}
