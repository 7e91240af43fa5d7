using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>Finds places for lifted operations. A gap is named by the node before it. After a false, the caller must undo.</summary>
internal sealed class Placer(FlexibleOrders orders, Rng random)
{
    private const int None = Shop.None;
    private const double OtherStretch = 0.15;

    // The search for a place goes on in each direction until this many in a row are no better, in this many modes at most.
    private const int Patience = 3;
    private const int MostModes = 3;

    /// <summary>Twice the time of the operation's middle.</summary>
    public long Middle(int v) => orders.Start(v) + orders.End(v);

    /// <summary>The gap that holds a middle, on the machine of a mode.</summary>
    public int GapAt(int v, int mode, long middle)
    {
        if (orders.Extras.Modes[v][mode].Machine is var machine && machine == None)
            return None;
        int gap = orders.Head(machine);
        while (orders.Next(gap) is var next and not None && Middle(next) < middle)
            gap = next;
        return gap;
    }

    /// <summary>A gap some places away, each further one with this chance.</summary>
    public int Stray(int gap, double further)
    {
        for (
            bool back = random.Chance(0.5);
            gap != None
                && random.Chance(further)
                && (back ? orders.Previous(gap) : orders.Next(gap)) is var next and not None;

        )
            gap = next;
        return gap;
    }

    /// <summary>Puts the operation in a gap, in a stretch near its present time.</summary>
    public bool Put(int v, int mode, int gap, long limit) =>
        orders.Insert(v, mode, StretchFor(v, mode, gap), gap, limit);

    /// <summary>Puts the operation in the cheapest place near its present time.</summary>
    public bool PutBest(int v, long limit)
    {
        (FlexibleOrders.Checkpoint free, long floor, long middle, int count) = (
            orders.Save(),
            orders.Cost,
            Middle(v),
            orders.Extras.Modes[v].Length
        );
        (int Mode, Stretch Stretch, int Gap) best = (None, default, None);
        for (int i = 0, first = random.Below(count); i < Math.Min(count, MostModes); i++)
        {
            int mode = (first + i) % count,
                centre = GapAt(v, mode, middle);
            for (int side = 0; side < 2 && (side == 0 || centre != None); side++)
            {
                int gap = side == 0 ? centre : orders.Previous(centre);
                for (int misses = 0; misses < Patience && (gap != None || centre == None); misses++)
                {
                    Stretch stretch = StretchFor(v, mode, gap);
                    if (orders.Insert(v, mode, stretch, gap, limit))
                    {
                        if (orders.Cost <= floor)
                            return true;
                        (best, limit, misses) = ((mode, stretch, gap), orders.Cost - 1, -1);
                    }

                    orders.Undo(free);
                    if (gap == None)
                        break;
                    gap = side == 0 ? orders.Next(gap) : orders.Previous(gap);
                }
            }
        }

        return best.Mode != None && orders.Insert(v, best.Mode, best.Stretch, best.Gap, limit + 1);
    }

    /// <summary>The clipped stretch after or before this one, at random. It may be empty.</summary>
    public Stretch Beside(int v, in Mode mode, in Stretch stretch)
    {
        var stretches = new Stretches(orders.Shop, orders.Extras, v, mode);
        return orders.Clip(
            v,
            mode,
            stretch.High < Stretch.Never && random.Chance(0.5)
                ? stretches.From(stretch.High + 1)
                : stretches.UpTo(stretch.Low - 1)
        );
    }

    private Stretch StretchFor(int v, int number, int gap)
    {
        Mode mode = orders.Extras.Modes[v][number];
        var stretches = new Stretches(orders.Shop, orders.Extras, v, mode);
        if (stretches.IsWhole)
            return orders.Clip(v, mode, new(0, Stretch.Never, orders.Shop.Cost[v]));

        (long low, long high) =
            gap == None
                ? (0, Stretch.Never)
                : (
                    orders.End(gap) + mode.Duration,
                    orders.Next(gap) == None ? Stretch.Never : orders.Start(orders.Next(gap))
                );
        long time =
            low <= high ? Math.Clamp(orders.End(v), low, high)
            : random.Chance(0.5) ? low
            : high;
        (Stretch later, Stretch earlier) = (
            orders.Clip(v, mode, stretches.From(time)),
            orders.Clip(v, mode, stretches.UpTo(time))
        );
        Stretch near = earlier.IsEmpty || (!later.IsEmpty && random.Chance(0.5)) ? later : earlier;
        return (near.IsEmpty || random.Chance(OtherStretch)) && Beside(v, mode, near) is { IsEmpty: false } other
            ? other
            : near;
    }
}
