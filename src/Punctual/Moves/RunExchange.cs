using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A random swap of neighbours, or the insertion of an operation a few places away.</summary>
/// <param name="orders">The state to change.</param>
/// <param name="random">The source of choices.</param>
/// <param name="further">The chance that the operation goes one more place.</param>
internal sealed class RunExchange(TimedOrders orders, Rng random, double further = 0.5)
{
    private const int None = Shop.None;

    private readonly Slab<int> movable = new(orders.Shop.Movable);
    private readonly Slab<long> duration = new(orders.Shop.Duration);

    /// <summary>Tries one move, and keeps it if the cost rises by at most <paramref name="allowance"/>.</summary>
    public bool Try(long allowance)
    {
        int cut;
        do
        {
            cut = movable[random.Below(movable.Length)];
        } while (orders.Next(cut) == None);

        (int first, int last) = (cut, orders.Next(cut));
        if (random.Chance(0.5))
        {
            while (orders.Previous(first) != None && random.Chance(further))
                first = orders.Previous(first);
        }
        else
        {
            while (orders.Next(last) != None && random.Chance(further))
                last = orders.Next(last);
        }

        if (RunBound.LeastRise(new Flows(orders, duration), first, cut, last) > allowance)
            return false;
        TimedOrders.Checkpoint before = orders.Save();
        if (orders.Exchange(first, cut, last, orders.Cost + allowance))
            return true;
        orders.Undo(before);
        return false;
    }

    private readonly struct Flows(TimedOrders orders, Slab<long> duration) : IFlowLines
    {
        public int Previous(int v) => orders.Previous(v);

        public int Next(int v) => orders.Next(v);

        public long Duration(int v) => duration[v];

        public long FlowAfter(int v) => orders.FlowAfter(v);
    }
}
