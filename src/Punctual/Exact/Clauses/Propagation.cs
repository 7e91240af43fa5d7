using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Runtime;

namespace Punctual.Exact;

/// <summary>Runs the propagators until nothing changes, cheapest first, and words what goes wrong as a conflict.</summary>
internal sealed class Propagation
{
    private readonly Variables variables;

    // By view: its bound when it was last taken in, and the number of arcs along which that bound came.
    private readonly Slab<int> takenAt;
    private readonly Slab<int> chain;
    private readonly Slab<long> onWalk;
    private long walks;
    private int next;
    private bool costChanged;
    private long work;

    public Propagation(Variables variables)
    {
        this.variables = variables;
        Trail = variables.NewTrail();
        (Disjunctions, Cost, Clauses) = (new(variables, Trail), new(variables, Trail), new(Trail, variables.ViewCount));
        Branching = new(variables, Trail, Cost);
        Analysis = new(variables, Trail, Clauses, Cost, Branching);
        (takenAt, chain, onWalk) = (
            new(Trail.Bounds.Span.ToArray()),
            new(variables.TimeViews),
            new(variables.TimeViews)
        );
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
    public Pile<Literal> Conflict { get; } = new();

    /// <summary>In ticks.</summary>
    public long Work => work + (Clauses.Work / 3) + Analysis.Work + (EdgeFinder?.Work ?? 0);

    /// <summary>Takes in the first bounds of all times. Returns false if they conflict.</summary>
    public bool Begin(ReadOnlySpan<int> sequence)
    {
        work += 8 * sequence.Length;
        bool holds = true;
        for (int i = 0; i < sequence.Length && holds; i++)
            holds =
                Disjunctions.Propagate(variables.View[sequence[i]])
                && Disjunctions.Propagate(variables.View[sequence[^(i + 1)]] ^ Literal.Lanes);
        EdgeFinder?.TouchAll();
        return holds;
    }

    /// <summary>Returns false on a <see cref="Conflict"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run()
    {
        (Trail trail, Conflict.Count) = (Trail, 0);

        // The root is where the limit changes, and where the least cost is read as a bound.
        costChanged |= trail.Level == 0;
        while (true)
        {
            for (; next < trail.Count; next++)
            {
                if (!TakeIn(next))
                    return Conflict.Count == 0 && Refused();
            }

            if (costChanged)
            {
                (costChanged, work) = (false, work + (Cost.TermCount / 2));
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
            ref Rise rise = ref trail[index];
            takenAt[rise.View] = Math.Min(takenAt[rise.View], rise.Old);
            if (rise.View < variables.TimeViews)
                continue;
            Disjunctions.Open(rise.View);
            Branching.Restore(rise.View);
        }

        work += trail.Count - count;
        trail.BackTo(level);
        next = Math.Min(next, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeIn(int index)
    {
        ref Rise rise = ref Trail[index];
        int view = rise.View,
            old = takenAt[view];
        if (Trail.Latest(view) != index)
            return true;

        takenAt[view] = Trail.Bounds[view];
        work += 3;
        if (view >= variables.TimeViews)
            return Disjunctions.Decide(view) && Clauses.Propagate(view, old);

        costChanged |= Cost.TermOf(view) >= 0;
        EdgeFinder?.Touch(view);
        chain[view] = rise.Cause == Cause.Arc ? chain[rise.First.View] + 1 : 0;
        return ((chain[view] + 1) % Tuning.Clauses.SuspectChain != 0 || !FindCycle(index))
            && Disjunctions.Propagate(view)
            && Clauses.Propagate(view, old);
    }

    // Follows the arcs back from a rise. If they meet a view twice, the orders between are the conflict.
    private bool FindCycle(int index)
    {
        long first = walks + 1;
        for (; index >= 0 && onWalk[Trail[index].View] < first; work++)
        {
            ref Rise rise = ref Trail[index];
            if (rise.Cause != Cause.Arc)
                break;
            onWalk[rise.View] = ++walks;
            Conflict.Add(rise.Second);
            int source = Trail.Latest(rise.First.View);
            while (source > index)
                source = Trail[source].Previous;
            index = source;
        }

        int start =
            index >= 0 && onWalk[Trail[index].View] >= first
                ? (int)(onWalk[Trail[index].View] - first)
                : Conflict.Count;
        Conflict.Span[start..].CopyTo(Conflict.Span);
        return (Conflict.Count -= start) > 0;
    }

    // The rise that the trail refused, and the opposite bound that it met.
    private bool Refused()
    {
        ref Rise rise = ref Trail[Trail.Count];
        Literal opposite = new(rise.View ^ Literal.Lanes, Trail.Bounds[rise.View ^ Literal.Lanes]);
        if (rise.Cause == Cause.Clause)
        {
            Clauses.NoteUse(rise.First.View);
            opposite = Clauses[rise.First.View][0].Not;
        }

        Conflict.Add(opposite);
        Analysis.Explain(Trail.Count, opposite.Not, Conflict);
        return false;
    }
}
