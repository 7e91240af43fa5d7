using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

internal sealed class AutoMethod(SolverExtension[] extensions) : Method("auto", "annealing, LNS and exact search on all threads, by what pays off; the default")
{
    private const int PoolSize = 8;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        (ElitePool pool, Ledger ledger) = (new(shop, PoolSize), new());
        return worker => new Portfolio(shop, worker, pool, ledger, extensions).Run();
    }
}
