using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A move on a <see cref="ScheduleGraph"/>. It says what to change, and this takes back what fails.</summary>
internal abstract class GraphMove(ScheduleGraph graph, Rng random) : Move
{
    protected const int None = Shop.None;
    private const long AnyRise = 1L << 60;
    private const int WorkPerTry = 9;

    protected ScheduleGraph Graph { get; } = graph;

    protected Rng Random { get; } = random;

    protected Shop Shop { get; } = graph.Shop;

    public sealed override bool Try(long limit)
    {
        Graph.Charge(WorkPerTry);
        if (!Draw(limit))
            return false;
        ScheduleGraph.Checkpoint before = Graph.Save();
        if (Apply(limit))
            return true;
        Graph.Undo(before);
        return false;
    }

    public sealed override long SampleRise()
    {
        ScheduleGraph.Checkpoint before = Graph.Save();
        long cost = Graph.Cost;
        long rise = Try(cost + AnyRise) ? Graph.Cost - cost : 0;
        Graph.Undo(before);
        return rise;
    }

    /// <summary>One of some operations, which are in rising order: from the graph's focus if it can be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Pick(int[] operations) =>
        Graph.Focus.Count > 0 && PickInFocus(operations) is var v and not None
            ? v
            : operations[Random.Below(operations.Length)];

    /// <summary>Draws a change without touching the graph. Returns false if it cannot stay within the limit.</summary>
    protected abstract bool Draw(long limit);

    /// <summary>Makes the change. Returns false, with the graph in any state, if it does not stay within it.</summary>
    protected abstract bool Apply(long limit);

    private int PickInFocus(int[] operations)
    {
        for (int tries = 0; tries < Tuning.Moves.MostPicks; tries++)
        {
            int v = Graph.Focus[Random.Below(Graph.Focus.Count)];
            if (operations.Length == Shop.Count || Array.BinarySearch(operations, v) >= 0)
                return v;
        }

        return None;
    }
}
