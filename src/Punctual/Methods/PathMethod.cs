using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>A method for shops in which nothing gains by waiting.</summary>
internal abstract class PathMethod(string name, string summary, params MethodOption[] options)
    : Method(name, summary, options)
{
    /// <summary>An option that chooses the moves in critical blocks, with this default.</summary>
    public static MethodOption MovesOption(string name, string description, string first)
    {
        string[] choices = ["insertions", "n1", "n1a", "n1b", "n2", "n2a", "n3", "n2a-and-n3", "n5", "n5a"];
        return MethodOption.Choice(name, description, [first, .. choices.Where(choice => choice != first)]);
    }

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
        if (SearchKind.PathSearch.UnsupportedReason(shop) is { } reason)
            throw new InvalidOptionsException($"option '{option.Name}' does not fit this problem: {reason}");
    }

    protected override string? UnsupportedReason(Shop shop) => SearchKind.PathSearch.UnsupportedReason(shop);
}
