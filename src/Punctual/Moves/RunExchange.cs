using Punctual.Shops;
using Punctual.Solving;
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
        }
        while (orders.Next(cut) == None);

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

        if (LeastRise(first, cut, last) > allowance)
            return false;
        TimedOrders.Checkpoint before = orders.Save();
        if (orders.Exchange(first, cut, last, orders.Cost + allowance))
            return true;
        orders.Undo(before);
        return false;
    }

    /// <summary>
    /// <see cref="SwapBound.Delta"/> for two runs: a bound on the change in cost, or <see cref="long.MinValue"/>.
    /// The flow that enters the pair now passes through the second run first, and no flow may turn negative.
    /// </summary>
    public long LeastRise(int first, int cut, int last)
    {
        long between = orders.FlowAfter(cut);
        long toFirstRun = orders.FlowAfter(last) - between, toSecondRun = orders.FlowAfter(orders.Previous(first)) - between;
        if (between + toFirstRun + toSecondRun < 0)
            return long.MinValue;
        (long firstRun, long secondRun) = (Length(first, cut, toFirstRun), Length(orders.Next(cut), last, toSecondRun));
        return (firstRun | secondRun) < 0 ? long.MinValue : (firstRun * toFirstRun) + (secondRun * toSecondRun);
    }

    // The run's duration, or -1 if a flow within it cannot take the change.
    private long Length(int from, int to, long change)
    {
        long length = duration[to];
        for (int v = from; v != to; v = orders.Next(v))
        {
            if (orders.FlowAfter(v) + change < 0)
                return -1;
            length += duration[v];
        }

        return length;
    }
}
