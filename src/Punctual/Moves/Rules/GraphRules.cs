using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>The list of all rules, and the graph and the moves that they make together.</summary>
internal static class GraphRules
{
    private static readonly GraphRule[] All =
    [
        new RouteRule(),
        new PrecedenceRule(),
        new MaxTermRule(),
        new MachineRule(),
        new SetupRule(),
        new AlternativeRule(),
        new StretchRule(),
        new BreakRule(),
        new RejectionRule(),
        new BatchRule(),
        new MaterialRule(),
        new ResourceRule(),
    ];

    /// <summary>The end of each operation, and then the rules' own nodes.</summary>
    public static TimedEvent[] Nodes(Shop shop) =>
        [
            .. shop.Operations.Select(v => new TimedEvent(shop.EarliestEnd[v], shop.LatestEnd[v], shop.Cost[v])),
            .. All.SelectMany(rule => rule.Nodes(shop)),
        ];

    public static GraphArc[] Arcs(Shop shop)
    {
        var arcs = new List<GraphArc>(shop.Count);
        int firstNode = shop.Count;
        foreach (GraphRule rule in All)
        {
            arcs.AddRange(rule.Arcs(shop, firstNode));
            firstNode += rule.Nodes(shop).Count();
        }

        return [.. arcs];
    }

    public static ScheduleGraph NewGraph(this Shop shop) => new(shop, Nodes(shop), Arcs(shop));

    /// <summary>
    /// All the rules' moves. Each kind of job move gets about <paramref name="jobShare"/> of the tries.
    /// </summary>
    public static Move Moves(ScheduleGraph graph, Rng random, double jobShare)
    {
        WeightedMove[] moves = [.. All.SelectMany(rule => rule.Moves(graph, random))];
        double small = moves.Where(move => !move.IsLarge).Sum(move => move.Weight);
        double Share(WeightedMove move) =>
            move.IsLarge ? jobShare + (small == 0 ? 1 : 0) : (1 - jobShare) / Math.Max(small, 1e-9);
        return new MoveMix(random, moves.Select(move => move with { Weight = move.Weight * Share(move) }));
    }
}
