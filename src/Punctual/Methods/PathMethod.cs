using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>A method for shops in which nothing gains by waiting.</summary>
internal abstract class PathMethod(string name, string summary, params MethodOption[] options)
    : Method(name, summary, options)
{
    /// <summary>Runs a search on each thread, with the best dispatched schedule loaded.</summary>
    public static Action<Worker> FromDispatch(Action<PathOrders, Worker> search) =>
        worker =>
        {
            Starts.Dispatch(worker);
            if (!worker.Spend(0))
                return;
            var orders = new PathOrders(worker.Shop);
            orders.Load(worker.Best!);
            search(orders, worker);
        };

    /// <exception cref="InvalidOptionsException">The shop has no longest-path timing.</exception>
    public static void Require(Shop shop, MethodOption option)
    {
        if (PathOrders.Misfit(shop) is { } reason)
            throw new InvalidOptionsException($"option '{option.Name}' does not fit this problem: {reason}");
    }

    protected override string? Misfit(Shop shop) => PathOrders.Misfit(shop);
}
