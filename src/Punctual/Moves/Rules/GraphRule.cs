using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>What one rule of the shop brings to the <see cref="ScheduleGraph"/>. It keeps no state.</summary>
internal abstract class GraphRule
{
    /// <summary>Its own nodes.</summary>
    public virtual IEnumerable<TimedEvent> Nodes(Shop shop) => [];

    /// <summary>
    /// The arcs that hold in every schedule. Its own nodes are numbered from <paramref name="firstNode"/>.
    /// </summary>
    public virtual IEnumerable<GraphArc> Arcs(Shop shop, int firstNode) => [];

    /// <summary>
    /// Its moves. A small move's weight is relative to the exchange on a machine, which has 1. A large move's is
    /// relative to the search's share of job moves.
    /// </summary>
    public virtual IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random) => [];

    /// <summary>The weight of a small move that only some of the operations can make.</summary>
    protected static double WeightFor(int[] operations, Shop shop) =>
        operations.Length == 0
            ? 0
            : Tuning.Moves.LeastChoiceWeight + (Tuning.Moves.ChoiceWeight * operations.Length / shop.Count);
}
