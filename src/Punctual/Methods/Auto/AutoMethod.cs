using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class AutoMethod(SolverExtension[] extensions)
    : Method("auto", "local search, LNS and exact search on all threads, by what pays off; the default")
{
    protected override bool TakesExtras => true;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        (ElitePool pool, Ledger ledger, Line? line) = (
            Breeders.Pool(shop),
            new(),
            Line.Misfit(shop) is null ? new(shop) : null
        );
        LargeShop? large = LargeShop.Suits(shop) ? new(shop) : null;
        return worker => new Portfolio(shop, line, worker, pool, ledger, extensions).Run(large);
    }
}
