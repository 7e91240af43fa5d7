using System.Runtime.CompilerServices;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>
/// Picks the order, or the priced time, that is most active in recent conflicts. An order goes the way it went last,
/// or at first the way of the guide. A priced time is pushed towards its cheapest, which propagates far. No one way of
/// doing this suits every shop, so the restarts take turns.
/// </summary>
internal sealed class Branching(Variables variables, Trail trail, CostLimit cost)
{
    // Items are the pairs, and then the terms of the cost.
    private readonly Activity activity = new(variables.Pairs.Length + cost.TermCount);
    private readonly int[] lastOrder = new int[variables.Pairs.Length];
    private readonly int pairs = variables.Pairs.Length;
    private int restarts;

    public void Clear()
    {
        activity.Clear(scoresFrom: pairs);
        restarts = 0;
    }

    /// <summary>Makes an order a candidate, with a score below 1 until conflicts raise it.</summary>
    public void Seed(int order, double score)
    {
        lastOrder[variables.PairOf(order)] = 0;
        activity.Seed(variables.PairOf(order), score);
    }

    /// <summary>Makes an order a candidate again, when its decision is taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restore(int order)
    {
        lastOrder[variables.PairOf(order)] = order;
        activity.Restore(variables.PairOf(order));
    }

    /// <summary>Notes a view's part in a conflict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bump(int view)
    {
        if (view >= variables.TimeViews)
        {
            activity.Bump(variables.PairOf(view), 1);
        }
        else if (cost.TermOf(view) is var term and >= 0)
        {
            activity.Bump(pairs + term, Tuning.Clauses.PricedWeight);
            activity.Restore(pairs + term);
        }
    }

    public void Age() => activity.Age();

    public void Restart()
    {
        if (++restarts % Tuning.Clauses.RestartsPerGuide == 0)
            Array.Clear(lastOrder);
    }

    /// <summary>Null when every order is decided.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Literal? Next(long[] guide)
    {
        int item;
        while ((item = activity.Take()) >= 0)
        {
            if (item >= pairs)
            {
                if (cost.Narrow(item - pairs, byHalf: restarts % 2 == 1) is { } bound)
                    return bound;
            }
            else if (variables.ViewOfPair(item) is var order && trail.Bounds[order] != trail.Upper(order))
            {
                (int a, int b) = variables.Pairs[item];
                return Literal.Holds(
                    lastOrder[item] != 0 ? lastOrder[item]
                    : guide[a] <= guide[b] ? order
                    : order ^ Literal.Lanes
                );
            }
        }

        return null;
    }
}
