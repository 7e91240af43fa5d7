using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Exact;

/// <summary>
/// Keeps the sum of each time's least cost within a limit, and narrows each time to what the others leave it.
/// </summary>
internal sealed class CostLimit
{
    private readonly Trail trail;
    private readonly Term[] terms;
    private readonly int[] termOf;
    private readonly long constant;

    public CostLimit(Variables variables, Trail trail)
    {
        this.trail = trail;
        termOf = [.. Enumerable.Repeat(-1, variables.TimeViews)];
        var priced = new List<Term>();
        foreach ((int node, TimedEvent timed) in variables.Events.Index())
        {
            if (timed.Cost.IsFlat)
            {
                constant += timed.Cost.At(0);
                continue;
            }

            int view = variables.View[node];
            termOf[view] = termOf[view ^ Literal.Lanes] = priced.Count;
            priced.Add(
                new()
                {
                    View = view,
                    Origin = variables.Origin[node],
                    Cost = timed.Cost,
                    Cheapest = variables.Value(node, timed.Cost.Cheapest(timed.Earliest, timed.Latest)),
                    Low = int.MinValue,
                }
            );
        }

        terms = [.. priced];
    }

    /// <summary>The most that a schedule may cost. It may only fall while clauses are kept.</summary>
    public long Limit { get; set; } = ClauseSolver.NoLimit;

    /// <summary>The least cost under the bounds of the last <see cref="Propagate"/>.</summary>
    public long Least { get; private set; }

    public int TermCount => terms.Length;

    /// <summary>-1 for a time that has no price.</summary>
    public int TermOf(int view) => termOf[view];

    /// <summary>
    /// A bound that cuts off the costlier side of a term's range, or the outer half of it. Null if its cost is settled.
    /// </summary>
    public Literal? Narrow(int t, bool byHalf)
    {
        ref Term term = ref terms[t];
        int low = trail.Bounds[term.View];
        int high = trail.Upper(term.View);
        int best = Math.Clamp(term.Cheapest, low, high);
        long early = term.At(low);
        long late = term.At(high);
        return Math.Max(early, late) == term.At(best) ? null
            : late >= early ? new(term.View ^ Literal.Lanes, -best - (byHalf ? (high - best) / 2 : 0))
            : new(term.View, best - (byHalf ? (best - low) / 2 : 0));
    }

    /// <summary>Returns false if the least cost is above the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate()
    {
        long least = constant;
        foreach (ref Term term in terms.AsSpan())
        {
            int low = trail.Bounds[term.View];
            int high = trail.Upper(term.View);
            if (low != term.Low || high != term.High)
            {
                term.Low = low;
                term.High = high;
                term.Least = term.At(Math.Clamp(term.Cheapest, low, high));
                term.Most = Math.Max(term.At(low), term.At(high));
            }
            least += term.Least;
        }

        Least = least;
        if (least > Limit || Limit == ClauseSolver.NoLimit)
            return least <= Limit;

        foreach (ref Term term in terms.AsSpan())
        {
            long budget = Limit - least + term.Least;
            if (term.Most <= budget)
                continue;
            long best = term.Origin + Math.Clamp(term.Cheapest, term.Low, term.High);
            trail.Raise(
                new(
                    term.View ^ Literal.Lanes,
                    (int)(term.Origin - term.Cost.LatestWithin(budget, best, term.Origin + term.High))
                ),
                Cause.Cost
            );
            trail.Raise(
                new(term.View, (int)(term.Cost.EarliestWithin(budget, best, term.Origin + term.Low) - term.Origin)),
                Cause.Cost
            );
        }

        return true;
    }

    /// <summary>
    /// Lists weak bounds, all true before <paramref name="moment"/>, that imply the literal; or with none given, that
    /// pass the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Explain(Literal? implied, int moment, UncheckedList<Literal> reason)
    {
        int own = implied is { } literal ? termOf[literal.View] : -1;
        long spare = constant - Limit - 1;
        for (int t = 0; t < terms.Length; t++)
        {
            ref Term term = ref terms[t];
            term.Then =
                t == own
                    ? Literal.IsNegative(implied!.Value.View)
                        ? 1 - implied.Value.Value
                        : implied.Value.Value - 1
                    : Math.Clamp(
                        term.Cheapest,
                        trail.BoundAt(term.View, moment),
                        -trail.BoundAt(term.View ^ Literal.Lanes, moment)
                    );
            spare += term.CostThen = term.At(term.Then);
        }

        // What is to spare drops whole bounds first, and then weakens one.
        int first = reason.Count;
        for (int t = 0; t < terms.Length; t++)
        {
            ref Term term = ref terms[t];
            int atRoot = Math.Clamp(
                term.Cheapest,
                trail.RootBound(term.View),
                -trail.RootBound(term.View ^ Literal.Lanes)
            );
            if (t == own || term.Then == atRoot)
                continue;
            if (term.CostThen - term.At(atRoot) is var excess && excess <= spare)
            {
                spare -= excess;
            }
            else
            {
                reason.Add(
                    term.Then > term.Cheapest ? new(term.View, term.Then) : new(term.View ^ Literal.Lanes, -term.Then)
                );
            }
        }

        for (int i = first; i < reason.Count && spare > 0; i++)
        {
            ref Term term = ref terms[termOf[reason[i].View]];
            long steepest = Literal.IsNegative(reason[i].View) ? -term.Cost.Slopes[0] : term.Cost.Slopes[^1];
            reason[i] = reason[i] with { Value = reason[i].Value - (int)(spare / steepest) };
            spare %= steepest;
        }
    }

    private struct Term
    {
        public ConvexCost Cost;
        public long Origin;
        public int View;
        public int Cheapest;

        // The bounds last seen, and the range of the cost within them.
        public int Low;
        public int High;
        public long Least;
        public long Most;

        // Scratch for explaining.
        public int Then;
        public long CostThen;

        public readonly long At(int value) => Cost.At(Origin + value);
    }
}
