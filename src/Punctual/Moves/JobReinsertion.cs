using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>Takes a stretch of one job off its machines, and puts each operation back in the cheapest place near its new time.</summary>
internal sealed class JobReinsertion(TimedOrders orders, Rng random)
{
    private const int None = Shop.None;
    private static readonly int Reach = (int)Knob.Get("REACH", 4);
    private static readonly double Whole = Knob.Get("WHOLE", 0.5);
    private static readonly double Force = Knob.Get("FORCE", 0);
    private static readonly double ForceFar = Knob.Get("FFAR", 0.7);
    private static readonly double Pair = Knob.Get("PAIR", 0);
    private static readonly int Misses = (int)Knob.Get("MISSES", 99);
    private static readonly double Blink = Knob.Get("BLINK", 0);

    private readonly Shop shop = orders.Shop;
    private readonly int[] lifted = new int[orders.Shop.Count];
    private int count;

    public bool Try(long allowance)
    {
        int seed = shop.Movable[random.Below(shop.Movable.Length)];
        bool earlier = random.Chance(0.5);
        int other = earlier ? orders.Previous(seed) : orders.Next(seed);
        for (int far = other; far != None && random.Chance(ForceFar); far = earlier ? orders.Previous(far) : orders.Next(far))
            other = far;
        if (other != None && shop.Job[other] == shop.Job[seed])
            other = None;

        long limit = orders.Cost + allowance;
        TimedOrders.Checkpoint before = orders.Save();
        count = 0;
        int part = random.Chance(Whole) ? 0 : random.Between(1, 2);
        bool force = other != None && random.Chance(Force);
        Lift(seed, part, force);
        int placed = 0;
        if (other != None && random.Chance(Pair))
        {
            if (force)
            {
                force = false;
                int anchor = orders.Previous(other);
                Lift(other, part, false);
                placed++;
                if (!orders.Insert(seed, anchor != None && shop.Job[anchor] == shop.Job[other] ? None : anchor, anchor == None || shop.Job[anchor] == shop.Job[other] ? orders.First(shop.Machine[seed]) : orders.Next(anchor), limit))
                {
                    orders.Undo(before);
                    return false;
                }
            }
            else
                Lift(other, part, false);
        }

        if (force)
        {
            placed++;
            if (!(earlier ? orders.Insert(seed, orders.Previous(other), other, limit) : orders.Insert(seed, other, orders.Next(other), limit)))
            {
                orders.Undo(before);
                return false;
            }
        }

        for (; placed < count; placed++)
        {
            if (!Place(lifted[placed], limit))
            {
                orders.Undo(before);
                return false;
            }
        }

        return true;
    }

    private void Lift(int seed, int part, bool fromSeed)
    {
        int job = shop.Job[seed];
        (int first, int last) = (part == 1 ? seed : shop.JobStart[job], part == 2 ? seed : shop.JobStart[job + 1] - 1);
        int from = fromSeed ? seed : random.Chance(0.5) ? first : last;
        for (int v = from; v <= last; v++)
            Lift(v);
        for (int v = from - 1; v >= first; v--)
            Lift(v);
    }

    private void Lift(int v)
    {
        if (shop.Machine[v] != None)
            orders.Lift(lifted[count++] = v);
    }

    private bool Place(int v, long limit)
    {
        // The gap that holds the operation's midpoint.
        long middle = orders.Start(v) + orders.End(v);
        (int before, int after) = (None, orders.First(shop.Machine[v]));
        while (after != None && orders.Start(after) + orders.End(after) < middle)
            (before, after) = (after, orders.Next(after));

        TimedOrders.Checkpoint lifted = orders.Save();
        long floor = orders.Cost;
        (int Before, int After) chosen = (None, None);
        bool found = false;
        (int Before, int After) left = (before, after), right = left;
        int leftMisses = 0, rightMisses = 0;
        for (int k = 0; k <= 2 * Reach; k++)
        {
            if (k % 2 == 1)
            {
                if (left.Before == None || leftMisses >= Misses) continue;
                left = (orders.Previous(left.Before), left.Before);
                leftMisses++;
            }
            else if (k > 0)
            {
                if (right.After == None || rightMisses >= Misses) continue;
                right = (right.After, orders.Next(right.After));
                rightMisses++;
            }

            if (Blink > 0 && random.Chance(Blink)) continue;
            (int Before, int After) gap = k % 2 == 1 ? left : right;
            if (orders.Insert(v, gap.Before, gap.After, limit))
            {
                if (orders.Cost == floor)
                    return true;
                (chosen, found, limit) = (gap, true, orders.Cost - 1);
                if (k % 2 == 1) leftMisses = 0; else rightMisses = 0;
            }

            orders.Undo(lifted);
        }

        return found && orders.Insert(v, chosen.Before, chosen.After, limit + 1);
    }
}
