using Punctual.Methods;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.OrTools;

internal sealed class CpSatMethod(OrToolsExtension extension)
    : OrToolsMethod(extension, "cpsat", "exact: the whole problem as an interval model in OR-Tools CP-SAT")
{
    private const long MostSetupArcs = 300_000;

    protected override ShopRules Rules => ShopRules.All;

    protected override string? TooLarge(Shop shop) =>
        SetupCircuit.Size(shop) is > MostSetupArcs and var size
            ? $"it has {size:N0} ordered pairs of operations that may share a machine with setups, and the "
                + $"limit is {MostSetupArcs:N0}"
            : null;

    protected override void Search(Worker worker, Settings settings) =>
        CpSatSearch.Run(
            worker.Shop,
            worker,
            worker.Threads,
            worker.IsRepeatable ? worker.WorkLeft : long.MaxValue,
            forBound: false
        );
}
