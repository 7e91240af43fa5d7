using Punctual.Methods;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.OrTools;

internal sealed class RinsMethod(OrToolsExtension extension)
    : OrToolsMethod(
        extension,
        "rins",
        "exact: branch and bound on the disjunctive MIP with RINS and guided dives (Danna and Perron)",
        Frequency,
        SubNodes,
        RestartNodes
    )
{
    private static readonly MethodOption Frequency = MethodOption.Count(
        "frequency",
        "nodes between two RINS searches",
        100,
        1,
        1_000_000
    );
    private static readonly MethodOption SubNodes = MethodOption.Count(
        "nodes",
        "the most nodes of one RINS search",
        1000,
        1,
        1_000_000
    );
    private static readonly MethodOption RestartNodes = MethodOption.Count(
        "restart",
        "nodes after which a cost 20% lower restarts with tighter big-M values",
        1000,
        1,
        1_000_000
    );

    protected override string? TooLarge(Shop shop) => Disjunctions.TooLarge(shop);

    // Each thread has a tree of its own, and they share the incumbent.
    protected override bool UsesEveryThread => true;

    protected override void Search(Worker worker, Settings settings)
    {
        var orders = worker.Shop.NewGraph();
        while (worker.Spend(0))
        {
            using var model = new LinearModel(orders.Shop, worker.Best, "GLOP");
            if (
                !new RinsTree(
                    model,
                    orders,
                    worker,
                    new(settings.Count(Frequency), settings.Count(SubNodes), settings.Count(RestartNodes))
                ).Search()
            )
            {
                return;
            }
        }
    }
}
