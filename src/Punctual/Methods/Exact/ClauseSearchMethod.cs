using Punctual.Learning;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class ClauseSearchMethod() : Method("clause-search", "exact search with clause learning and the timing as its bound")
{
    public override string? Misfit(Shop shop) => Variables.Misfit(shop);

    public override Action<Worker> Prepare(Shop shop, Settings settings) => worker =>
    {
        Starts.Dispatch(worker, new TimedOrders(shop), Starts.Recipes(shop, Starts.Rules), 0.1);
        new LimitSearch(shop, worker, Knob.Get("RISE", 1) > 0).Run(long.MaxValue);
    };
}
