using Punctual.Decomposition;
using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class AutoMethod(SolverExtension[] extensions)
    : Method("auto", "local search, LNS and exact search on all threads, by what pays off; the default")
{
    protected override ShopRules Rules => ShopRules.All;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        ElitePool pool = MemeticOperators.Pool(shop);
        TimeAllocator allocator = new(shop);
        LargeShop? large = SearchKind.WindowAnnealing.Supports(shop) ? new(shop) : null;
        SliceSearch? slices = SearchKind.SliceAnnealing.Supports(shop) ? new(shop) : null;
        return worker => new Portfolio(shop, worker, pool, allocator, extensions).Run(large, slices);
    }
}
