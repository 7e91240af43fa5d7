using System.Runtime.CompilerServices;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>Machine orders with the flows of their optimal timing.</summary>
internal interface IOrderFlows
{
    int Previous(int v);

    int Next(int v);

    /// <summary>The flow to the successor on the machine; 0 if either is missing.</summary>
    long FlowAfter(int v);

    /// <summary>What this flow would pay on an arc between the two, with the cost of their setup.</summary>
    long Pays(int before, int after, long flow);
}

internal readonly struct GraphFlows(ScheduleGraph graph, FlowTiming flows) : IOrderFlows
{
    public int Previous(int v) => graph.Previous(v);

    public int Next(int v) => graph.Next(v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long FlowAfter(int v) => graph.Next(v) == Shop.None ? 0 : flows.Flow(graph.Next(v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Pays(int before, int after, long flow) =>
        after != Shop.None && graph.Setup(before, after) is var setup
            ? setup.Cost + (flow * (setup.Time + graph.Duration(after)))
            : 0;
}

/// <summary><see cref="SwapBound.Delta"/> for the exchange of two runs that follow each other on a machine.</summary>
internal static class RunBound
{
    /// <summary>
    /// A bound on the change in cost, or <see cref="long.MinValue"/>: what the present flows would pay more if they
    /// passed through the second run first. No flow may turn negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long LeastRise<T>(T orders, int first, int cut, int last)
        where T : struct, IOrderFlows
    {
        int before = orders.Previous(first);
        int second = orders.Next(cut);
        int after = orders.Next(last);
        long entering = orders.FlowAfter(before);
        long between = orders.FlowAfter(cut);
        long leaving = orders.FlowAfter(last);
        long rise = 0;
        if (
            entering + leaving < between
            || !Carries(orders, first, cut, leaving - between, ref rise)
            || !Carries(orders, second, last, entering - between, ref rise)
        )
        {
            return long.MinValue;
        }

        rise += orders.Pays(before, second, entering) - orders.Pays(before, first, entering);
        rise += orders.Pays(last, first, entering + leaving - between) - orders.Pays(cut, second, between);
        return rise + orders.Pays(cut, after, leaving) - orders.Pays(last, after, leaving);
    }

    // Adds what a change of the flow within a run pays. Returns false if a flow there cannot take it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Carries<T>(T orders, int from, int to, long change, ref long rise)
        where T : struct, IOrderFlows
    {
        for (int v = from; v != to; v = orders.Next(v))
        {
            if (orders.FlowAfter(v) + change < 0)
                return false;
            rise += orders.Pays(v, orders.Next(v), change) - orders.Pays(v, orders.Next(v), 0);
        }

        return true;
    }
}
