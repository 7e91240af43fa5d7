using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A random swap of neighbours on a machine, or the insertion of an operation a few places away.</summary>
/// <param name="graph">The state to change.</param>
/// <param name="random">The source of choices.</param>
/// <param name="operations">Those behind which the order may be cut.</param>
internal sealed class RunExchange(ScheduleGraph graph, Rng random, int[] operations) : GraphMove(graph, random)
{
    private readonly FlowTiming? flows = graph.Timing as FlowTiming;

    private int first;
    private int cut;
    private int last;

    /// <summary>The chance that the operation goes one more place.</summary>
    public double Further { get; init; } = Tuning.Moves.Further;

    /// <summary>Whether it moves and passes whole runs of one family.</summary>
    public bool ByFamily { get; init; }

    // One side goes on at random. The other is one operation, or half the time its family's run.
    protected override bool Draw(long limit)
    {
        cut = Pick(operations);
        if (Graph.Next(cut) == None)
            return false;
        cut = RunEnd(cut, earlier: false);
        if (Graph.Next(cut) == None)
            return false;
        bool earlier = Random.Chance(0.5);
        int far = RunEnd(earlier ? cut : Graph.Next(cut), earlier);
        while (Graph.Neighbour(far, earlier) is var next and not None && Random.Chance(Further))
            far = RunEnd(next, earlier);
        int near = earlier ? Graph.Next(cut) : cut;
        near = ByFamily && Random.Chance(0.5) ? RunEnd(near, !earlier) : near;
        first = earlier ? far : near;
        last = earlier ? near : far;
        return flows is null
            || RunBound.LeastRise(new GraphFlows(Graph, flows), first, cut, last)
                <= limit - flows.Cost - Graph.FixedCost;
    }

    protected override bool Apply(long limit) => Graph.Exchange(first, cut, last, limit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RunEnd(int v, bool earlier)
    {
        while (
            ByFamily && Graph.Neighbour(v, earlier) is var next and not None && Graph.Family(next) == Graph.Family(v)
        )
        {
            v = next;
        }

        return v;
    }
}
