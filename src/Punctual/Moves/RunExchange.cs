using System.Runtime.CompilerServices;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>A random swap of neighbours, or the insertion of an operation a few places away.</summary>
internal sealed class RunExchange(TimedOrders orders, Rng random)
{
    private const int None = Shop.None;
    private static readonly int Far = (int)(256 * Knob.Get("FAR", 0.5));
    private static readonly int Both = (int)(256 * Knob.Get("BOTH", 0));
    private static readonly bool Filter = Knob.Get("FILTER", 1) > 0;
    private static readonly int Memo = (int)(256 * Knob.Get("MEMO", 0));

    private readonly Slab<int> movable = new(orders.Shop.Movable);
    private readonly Slab<long> duration = new(orders.Shop.Duration);
    private readonly Slab<(long Key, long Rise)> memo = new(1 << 12);

    /// <summary>Tries one move, and keeps it if the cost rises by at most <paramref name="allowance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Try(long allowance)
    {
        int cut = movable[random.Below(movable.Length)];
        if (orders.Next(cut) == None)
            return false;

        (int first, int last) = (cut, orders.Next(cut));
        ulong bits = random.Bits();
        bool both = (byte)(bits >> 56) < Both, left = (bits & 1) == 0;
        bool check = (byte)(bits >> 48) < Memo;
        bits = (bits >> 1) | (0xFFUL << 40);
        if (left || both)
            for (; (byte)bits < Far && orders.Previous(first) != None; bits >>= 8) first = orders.Previous(first);
        if (both) bits = random.Bits() | (0xFFUL << 40);
        if (!left || both)
            for (; (byte)bits < Far && orders.Next(last) != None; bits >>= 8) last = orders.Next(last);

        if (Filter && Bound(first, cut, last) > allowance)
            return false;

        long key = 0; int slot = 0;
        if (Memo > 0)
        {
            slot = (int)((((uint)first * 0x9E3779B1u) + ((uint)cut * 0x85EBCA77u) + ((uint)last * 0xC2B2AE3Du)) >> 20);
            key = (((orders.End(first) * 1000003) + orders.End(last)) * 1000003) + (first * 1021) + last;
            if (check && memo[slot].Key == key && memo[slot].Rise > allowance)
                return false;
        }

        TimedOrders.Checkpoint before = orders.Save();
        long cost = orders.Cost;
        Priced++;
        if (orders.Exchange(first, cut, last, orders.Cost + allowance))
            return true;
        if (Memo > 0)
            memo[slot] = (key, orders.Cost == long.MaxValue ? long.MaxValue : orders.Cost - cost);
        orders.Undo(before);
        return false;
    }

    public long Priced { get; private set; }

    private long Bound(int first, int cut, int last)
    {
        long flow = orders.FlowAfter(cut), entering = orders.FlowAfter(orders.Previous(first)) - flow, leaving = orders.FlowAfter(last) - flow;
        long bound = 0;
        for (int v = first; ; v = orders.Next(v))
        {
            bound += duration[v] * leaving;
            if (v == cut)
                break;
            if (orders.FlowAfter(v) + leaving < 0)
                return long.MinValue;
        }

        for (int v = orders.Next(cut); ; v = orders.Next(v))
        {
            bound += duration[v] * entering;
            if (v == last)
                return bound;
            if (orders.FlowAfter(v) + entering < 0)
                return long.MinValue;
        }
    }
}
