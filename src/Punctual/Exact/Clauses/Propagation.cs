using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Runs the propagators until nothing changes, cheapest first, and words what goes wrong as a conflict.
/// </summary>
internal sealed class Propagation
{
    private readonly Variables variables;

    // By view: its bound when it was last taken in, and the number of arcs along which that bound came.
    private readonly UncheckedArray<int> takenAt;
    private readonly UncheckedArray<int> chain;
    private readonly UncheckedArray<long> onWalk;
    private long walks;
    private int next;
    private bool costChanged;
    private long work;

    public Propagation(Variables variables)
    {
        this.variables = variables;
        Trail = variables.NewTrail();
        Disjunctions = new(variables, Trail);
        Cost = new(variables, Trail);
        Clauses = new(Trail, variables.ViewCount);
        Branching = new(variables, Trail, Cost);
        Analysis = new(variables, Trail, Clauses, Cost, Branching);
        takenAt = new(Trail.Bounds.Span.ToArray());
        chain = new(variables.TimeViews);
        onWalk = new(variables.TimeViews);
    }

    public Trail Trail { get; }

    public DisjunctivePropagator Disjunctions { get; }

    public CostLimit Cost { get; }

    public Clauses Clauses { get; }

    public Branching Branching { get; }

    public Analysis Analysis { get; }

    /// <summary>Stronger reasoning on each machine, if wanted.</summary>
    public EdgeFinder? EdgeFinder { get; set; }

    /// <summary>After a failure: true literals that cannot all hold.</summary>
    public UncheckedList<Literal> Conflict { get; } = new();

    /// <summary>In ticks.</summary>
    public long Work => work + (Clauses.Work / 3) + Analysis.Work + (EdgeFinder?.Work ?? 0);

    /// <summary>Takes in the first bounds of all times. Returns false if they conflict.</summary>
    public bool Begin(ReadOnlySpan<int> sequence)
    {
        work += 8 * sequence.Length;
        bool holds = true;
        for (int i = 0; i < sequence.Length && holds; i++)
        {
            holds =
                Disjunctions.Propagate(variables.View[sequence[i]])
                && Disjunctions.Propagate(variables.View[sequence[^(i + 1)]] ^ Literal.Lanes);
        }

        EdgeFinder?.TouchAll();
        return holds;
    }

    /// <summary>Returns false on a <see cref="Conflict"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run()
    {
        Trail trail = Trail;
        Conflict.Count = 0;

        // The root is where the limit changes, and where the least cost is read as a bound.
        costChanged |= trail.Level == 0;
        while (true)
        {
            while (next < trail.Count)
            {
                if (!TakeIn(next))
                    return Conflict.Count == 0 && Refused();
                next++;
            }

            if (costChanged)
            {
                costChanged = false;
                work = work + (Cost.TermCount / 2);
                if (!Cost.Propagate())
                {
                    Cost.Explain(null, trail.Count, Conflict);
                    return false;
                }
            }
            else if (EdgeFinder is not { HasWork: true })
            {
                return true;
            }
            else if (!EdgeFinder.Propagate())
            {
                return Refused();
            }
        }
    }

    /// <summary>Takes back the levels above this one; with -1, the root too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackTo(int level)
    {
        Trail trail = Trail;
        if (level >= trail.Level)
            return;

        int count = trail.CountAt(level);
        for (int index = count; index < trail.Count; index++)
        {
            ref BoundChange change = ref trail[index];
            takenAt[change.View] = Math.Min(takenAt[change.View], change.Old);
            if (change.View < variables.TimeViews)
                continue;
            Disjunctions.Open(change.View);
            Branching.Restore(change.View);
        }

        work += trail.Count - count;
        trail.BackTo(level);
        next = Math.Min(next, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeIn(int index)
    {
        ref BoundChange change = ref Trail[index];
        int view = change.View;
        int old = takenAt[view];
        if (Trail.Latest(view) != index)
            return true;

        takenAt[view] = Trail.Bounds[view];
        work += 3;
        if (view >= variables.TimeViews)
            return Disjunctions.Decide(view) && Clauses.Propagate(view, old);

        costChanged |= Cost.TermOf(view) >= 0;
        EdgeFinder?.Touch(view);
        chain[view] = change.Cause == Cause.Arc ? chain[change.First.View] + 1 : 0;
        return ((chain[view] + 1) % Tuning.Clauses.SuspectChain != 0 || !FindCycle(index))
            && Disjunctions.Propagate(view)
            && Clauses.Propagate(view, old);
    }

    // Follows the arcs back from a bound change. If they meet a view twice, the orders between are the conflict.
    private bool FindCycle(int index)
    {
        long first = walks + 1;
        while (index >= 0 && onWalk[Trail[index].View] < first)
        {
            ref BoundChange change = ref Trail[index];
            if (change.Cause != Cause.Arc)
                break;
            onWalk[change.View] = ++walks;
            Conflict.Add(change.Second);
            int source = Trail.Latest(change.First.View);
            while (source > index)
                source = Trail[source].Previous;
            index = source;
            work++;
        }

        int start =
            index >= 0 && onWalk[Trail[index].View] >= first
                ? (int)(onWalk[Trail[index].View] - first)
                : Conflict.Count;
        Conflict.Span[start..].CopyTo(Conflict.Span);
        return (Conflict.Count -= start) > 0;
    }

    // The bound change that the trail refused, and the opposite bound that it met.
    private bool Refused()
    {
        ref BoundChange change = ref Trail[Trail.Count];
        Literal opposite = new(change.View ^ Literal.Lanes, Trail.Bounds[change.View ^ Literal.Lanes]);
        if (change.Cause == Cause.Clause)
        {
            Clauses.NoteUse(change.First.View);
            opposite = Clauses[change.First.View][0].Not;
        }

        Conflict.Add(opposite);
        Analysis.Explain(Trail.Count, opposite.Not, Conflict);
        return false;
    }
}
