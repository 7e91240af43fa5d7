using Punctual.Construction;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

internal static class Orders
{
    /// <summary>Random orders that meet the deadlines, or null if a few tries find none.</summary>
    public static ScheduleGraph? Random(Shop shop, Rng random)
    {
        if (!shop.RoutesFit || shop.Movable.Length == 0)
            return null;
        var orders = shop.NewGraph();
        return Enumerable
            .Range(0, 5)
            .Any(_ => orders.Load(Sequence.ByKey(new Dispatcher(shop).Run(new(PriorityRule.Random), random))))
            ? orders
            : null;
    }

    public static int[][] MachineOrders(this ScheduleGraph orders) =>
        [.. Enumerable.Range(0, orders.Shop.MachineCount).Select(machine => MachineOrder(orders, machine).ToArray())];

    private static IEnumerable<int> MachineOrder(ScheduleGraph orders, int machine)
    {
        for (int v = orders.Next(orders.Head(machine)); v != Shop.None; v = orders.Next(v))
            yield return v;
    }
}
