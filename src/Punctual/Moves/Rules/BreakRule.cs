using Punctual.Runtime;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Work pauses over breaks, so what a place costs depends on the nights and weekends around it. Such a graph is timed
/// in two passes, which tell how far each operation can give way. Jobs are put back by estimates from that.
/// </summary>
internal sealed class BreakRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random) =>
        graph.Timing is PassTiming timing
            ? [new(new RuinAndRecreate(graph, timing, new(graph.Shop), random), 1, IsLarge: true)]
            : [];
}
