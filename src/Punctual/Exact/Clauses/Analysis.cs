using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Turns a conflict into a clause: resolves back to the first unique implication point, asking of each bound change
/// only the weakest bound that is needed, and then drops the literals that the others imply.
/// </summary>
internal sealed class Analysis(Variables variables, Trail trail, Clauses clauses, CostLimit cost, Branching branching)
{
    private readonly UncheckedList<Literal> reasons = new();
    private readonly UncheckedList<int> earlier = new();

    // By view: the bound change that stands for it in the clause, if the stamp is this conflict's.
    private readonly UncheckedArray<(int Stamp, int BoundChange)> inClause = new(variables.ViewCount);
    private UncheckedArray<Mark> marks = new(1024);
    private UncheckedArray<int> levelStamps = new(64);
    private int stamp;
    private int pending;
    private int level;

    /// <summary>
    /// The clause. Its first literal is the one to assert, and its second is from the level to go back to.
    /// </summary>
    public UncheckedList<Literal> Learnt { get; } = new();

    public int BackLevel { get; private set; }

    public int Glue { get; private set; }

    public long Work { get; private set; }

    /// <summary>
    /// Lists literals that imply <paramref name="needed"/>, which the bound change at <paramref name="index"/> made
    /// true.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Explain(int index, Literal needed, UncheckedList<Literal> reason)
    {
        ref BoundChange change = ref trail[index];
        int before = reason.Count;
        switch (change.Cause)
        {
            case Cause.Arc or Cause.Pair:
                reason.Add(
                    change.Cause == Cause.Pair
                        ? change.First
                        : new(change.First.View, needed.Value + change.First.Value)
                );
                reason.Add(change.Second);
                break;
            case Cause.Clause:
                foreach (Literal literal in clauses[change.First.View])
                {
                    if (literal.View != change.View)
                        reason.Add(literal.Not);
                }

                break;
            case Cause.Cost:
                cost.Explain(needed, index, reason);
                Work += 2 * cost.TermCount;
                break;
            case Cause.Notes:
                foreach (Literal literal in trail.Notes.Span.Slice(change.First.View, change.First.Value))
                    reason.Add(literal);
                break;
        }

        Work += 2 + reason.Count - before;
    }

    /// <summary>Learns from true literals that cannot all hold. Returns false if they are all facts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Learn(ReadOnlySpan<Literal> conflict)
    {
        level = 0;
        foreach (Literal literal in conflict)
            level = trail.IsFact(literal) ? level : Math.Max(level, trail[trail.Origin(literal)].Level);
        if (level == 0)
            return false;

        UncheckedArray<Mark>.Reserve(ref marks, trail.Count);
        UncheckedArray<int>.Reserve(ref levelStamps, level + 1);
        pending = 0;
        earlier.Count = 0;
        stamp++;
        Need(conflict);
        int index = trail.Count;
        while (true)
        {
            if (marks[--index].Stamp != stamp)
                continue;
            if (--pending == 0)
            {
                Conclude(index);
                return true;
            }

            if (trail[index].Cause == Cause.Clause)
                clauses.NoteUse(trail[index].First.View);
            reasons.Count = 0;
            Explain(index, Needed(index), reasons);
            Need(reasons.Span);
        }
    }

    private Literal Needed(int index) => new(trail[index].View, marks[index].Needed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Need(ReadOnlySpan<Literal> literals)
    {
        foreach (Literal literal in literals)
        {
            if (trail.IsFact(literal))
                continue;
            int index = trail.Origin(literal);
            ref Mark mark = ref marks[index];
            if (mark.Stamp == stamp)
            {
                mark.Needed = Math.Max(mark.Needed, literal.Value);
                continue;
            }

            mark = new(stamp, literal.Value, int.MinValue, int.MaxValue);
            branching.Bump(literal.View);
            if (trail[index].Level == level)
                pending++;
            else
                earlier.Add(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude(int point)
    {
        // Of a view's bound changes, the latest implies the others.
        earlier.Span.Sort();
        foreach (int index in earlier.Span)
        {
            inClause[trail[index].View] = (stamp, index);
            levelStamps[trail[index].Level] = stamp;
        }

        inClause[trail[point].View] = (stamp, point);
        Learnt.Count = 0;
        reasons.Count = 0;
        BackLevel = 0;
        Glue = 1;
        Learnt.Add(Needed(point).Not);
        foreach (int index in earlier.Span)
        {
            if (
                inClause[trail[index].View].BoundChange != index
                || FollowsFromClause(index, Needed(index), index, depth: 0)
            )
            {
                continue;
            }

            Learnt.Add(Needed(index).Not);
            Glue += trail[index].Level > BackLevel ? 1 : 0;
            BackLevel = trail[index].Level;
        }

        Learnt.Span[1..].Reverse();
    }

    // Whether the reasons for a literal lead back to facts and to literals of the clause that rose before `top`.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FollowsFromClause(int index, Literal needed, int top, int depth)
    {
        if (trail[index].Cause == Cause.Choice || depth > Tuning.Clauses.DeepestProof)
            return false;

        int first = reasons.Count;
        Explain(index, needed, reasons);
        bool follows = true;
        for (int i = first, end = reasons.Count; i < end && follows; i++)
        {
            Literal literal = reasons[i];
            if (
                trail.IsFact(literal)
                || (
                    inClause[literal.View] is var (seen, change)
                    && seen == stamp
                    && change < top
                    && marks[change].Needed >= literal.Value
                )
            )
            {
                continue;
            }

            int origin = trail.Origin(literal);
            ref Mark mark = ref marks[origin];
            if (mark.Stamp != stamp)
                mark = new(stamp, int.MinValue, int.MinValue, int.MaxValue);
            if (literal.Value <= mark.Follows)
                continue;
            follows =
                literal.Value < mark.Fails
                && levelStamps[trail[origin].Level] == stamp
                && FollowsFromClause(origin, literal, top, depth + 1);
            if (follows)
                mark.Follows = literal.Value;
            else
                mark.Fails = Math.Min(mark.Fails, literal.Value);
        }

        reasons.Count = first;
        return follows;
    }

    // By bound change: the bound that the conflict needs of it, the highest known to follow from the clause, and the
    // lowest known not to.
    private record struct Mark(int Stamp, int Needed, int Follows, int Fails);
}
