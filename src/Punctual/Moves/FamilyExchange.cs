using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// As <see cref="RunExchange"/>, in a shop with extras. On a machine with setups, some moves go by whole runs of one
/// family. If <see cref="Try"/> returns false, the caller must undo.
/// </summary>
internal sealed class FamilyExchange(FlexibleOrders orders, Rng random)
{
    private const int None = Shop.None;
    private const double Further = 0.5;
    private const double ByFamily = 0.3;

    public bool Try(long limit)
    {
        int cut = random.Below(orders.Shop.Count);
        if (orders.Machine(cut) == None)
            return false;
        bool byFamily = !orders.Extras.Setups[orders.Machine(cut)].IsFree && random.Chance(ByFamily),
            back = random.Chance(0.5);
        if (orders.Next(cut = RunEnd(cut, byFamily)) == None)
            return false;

        // One side goes on at random. The other is one operation, or half the time its run.
        int first = RunStart(cut, byFamily && (back || random.Chance(0.5))),
            last = RunEnd(orders.Next(cut), byFamily && (!back || random.Chance(0.5)));
        while (back && !orders.IsHead(orders.Previous(first)) && random.Chance(Further))
            first = RunStart(orders.Previous(first), byFamily);
        while (!back && orders.Next(last) != None && random.Chance(Further))
            last = RunEnd(orders.Next(last), byFamily);
        return LeastRise(first, cut, last) <= limit - orders.Cost && orders.Exchange(first, cut, last, limit);
    }

    /// <summary><see cref="RunBound"/> with setups: what the present flows, led the new way, would pay more.</summary>
    public long LeastRise(int first, int cut, int last)
    {
        (int before, int second, int after) = (orders.Previous(first), orders.Next(cut), orders.Next(last));
        (long entering, long between, long leaving) = (
            orders.FlowAfter(before),
            orders.FlowAfter(cut),
            orders.FlowAfter(last)
        );
        (long firstRun, long secondRun) = (
            Inner(first, cut, leaving - between),
            Inner(second, last, entering - between)
        );
        if (entering + leaving < between || (firstRun | secondRun) < 0)
            return long.MinValue;
        return (firstRun * (leaving - between))
            + (secondRun * (entering - between))
            + Pays(before, second, entering)
            + Pays(last, first, entering + leaving - between)
            + Pays(cut, after, leaving)
            - Pays(before, first, entering)
            - Pays(cut, second, between)
            - Pays(last, after, leaving);
    }

    private long Pays(int before, int after, long flow) =>
        after != None && orders.Setup(before, after) is var setup
            ? setup.Cost + (flow * (setup.Time + orders.Duration(after)))
            : 0;

    // The length of the arcs within a run, or -1 if a flow there cannot take the change.
    private long Inner(int from, int to, long change)
    {
        long length = 0;
        for (int v = from; v != to; v = orders.Next(v))
        {
            if (orders.FlowAfter(v) + change < 0)
                return -1;
            length += orders.Setup(v, orders.Next(v)).Time + orders.Duration(orders.Next(v));
        }

        return length;
    }

    private int RunStart(int v, bool byFamily)
    {
        while (byFamily && !orders.IsHead(orders.Previous(v)) && orders.Family(orders.Previous(v)) == orders.Family(v))
            v = orders.Previous(v);
        return v;
    }

    private int RunEnd(int v, bool byFamily)
    {
        while (byFamily && orders.Next(v) != None && orders.Family(orders.Next(v)) == orders.Family(v))
            v = orders.Next(v);
        return v;
    }
}
