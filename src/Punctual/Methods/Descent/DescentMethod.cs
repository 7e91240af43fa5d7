using Punctual.Moves;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class DescentMethod() : Method(
    "descent", "swaps neighbours, guided by the timing's flows, down to a local optimum (Avci and Storer)", Swaps, PickOption)
{
    private static readonly MethodOption Swaps = MethodOption.Choice(
        "neighbourhood", "n0: all swaps; n1: those with flow; n2: and a bound of at most 0; n3: below 0", "n3", "n2", "n1", "n0");

    private static readonly MethodOption PickOption = MethodOption.Choice(
        "pick", "the first improving swap in this order, or the best", "min-bound", "max-cost", "max-flow", "random", "best");

    public override Action<Worker> Prepare(Shop shop, Settings settings) => worker =>
    {
        var orders = new TimedOrders(shop);
        if (worker.Index > 0 || !Starts.Load(worker, orders, [new(Rule.Edd)]))
            return;

        var descent = new SwapDescent(orders, settings.Choice<Neighbourhood>(Swaps), settings.Choice<Pick>(PickOption), worker.Random);
        while (descent.Step(worker))
            worker.Offer(orders.ToSolution());
    };
}
