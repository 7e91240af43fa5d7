using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Gives an operation another mode and a place there in one step, or lets it trade machines with another. An operation
/// with several stretches may also go to the next one, or move past downtime. After a false, the caller must undo.
/// </summary>
internal sealed class Reassignment
{
    private const int None = Shop.None;
    private const double Trade = 0.3;
    private const double Further = 0.4;

    private readonly FlexibleOrders orders;
    private readonly Rng random;
    private readonly Placer placer;
    private readonly int[] choosers;

    public Reassignment(FlexibleOrders orders, Rng random)
    {
        (this.orders, this.random, placer) = (orders, random, new(orders, random));
        choosers =
        [
            .. Enumerable
                .Range(0, orders.Shop.Count)
                .Where(v =>
                    orders.Extras.Modes[v] is not [var only]
                    || !new Stretches(orders.Shop, orders.Extras, v, only).IsWhole
                ),
        ];
        Share = choosers.Length == 0 ? 0 : 0.05 + (0.3 * choosers.Length / orders.Shop.Count);
    }

    /// <summary>What share of all moves should be of this kind.</summary>
    public double Share { get; }

    public bool Try(long limit)
    {
        int v = choosers[random.Below(choosers.Length)],
            old = orders.ModeOf(v);
        if (old == Extras.Rejected)
            return false;

        Mode[] modes = orders.Extras.Modes[v];
        bool isWhole = new Stretches(orders.Shop, orders.Extras, v, modes[old]).IsWhole;
        int mode = isWhole ? (old + random.Between(1, modes.Length - 1)) % modes.Length : random.Below(modes.Length);
        if (mode == old && random.Chance(0.5))
            return orders.Confine(v, placer.Beside(v, modes[old], orders.StretchOf(v)), limit);

        (long middle, int machine, int left) = (placer.Middle(v), orders.Machine(v), orders.Previous(v));
        if (!orders.Lift(v))
            return false;
        int gap = placer.Stray(placer.GapAt(v, mode, middle), mode == old ? 0.7 : Further);
        if (gap == None || machine == None || machine == modes[mode].Machine || !random.Chance(Trade))
            return placer.Put(v, mode, gap, limit);

        int other = orders.IsHead(gap) || random.Chance(0.5) ? orders.Next(gap) : gap,
            back = other == None ? None : ModeOn(other, machine);
        if (back == None)
            return placer.Put(v, mode, gap, limit);
        gap = orders.Previous(other);
        return orders.Lift(other) && placer.Put(v, mode, gap, limit) && placer.Put(other, back, left, limit);
    }

    private int ModeOn(int v, int machine)
    {
        Mode[] modes = orders.Extras.Modes[v];
        for (int mode = 0; mode < modes.Length; mode++)
        {
            if (modes[mode].Machine == machine)
                return mode;
        }

        return None;
    }
}
