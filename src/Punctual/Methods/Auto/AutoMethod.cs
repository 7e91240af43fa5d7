using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

internal sealed class AutoMethod(SolverExtension[] extensions) : Method("auto", "local search, LNS and exact search on all threads, by what pays off; the default")
{
    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        (ElitePool pool, Ledger ledger) = (Breeders.Pool(shop), new());
        return worker => new Portfolio(shop, worker, pool, ledger, extensions).Run();
    }
}
