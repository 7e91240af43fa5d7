using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Lifts one job or two off their machines, whole or from one operation on, and puts each operation back in its
/// cheapest place. Half the time the first one is forced past a rival, and the rest of its job follows it. Lifted
/// operations make the cost a lower bound, so a hopeless move ends early.
/// </summary>
internal sealed class JobReinsertion(TimedOrders orders, Rng random)
{
    private const int None = Shop.None;

    // The chances that the rival lies one more place away, that the seed is forced past it, that its job moves too, and that routes move whole.
    private const double Further = 0.75;
    private const double Force = 0.5;
    private const double Pair = 0.5;
    private const double Whole = 0.5;

    // The search for a place goes on in each direction until this many in a row are no better.
    private const int Patience = 5;

    // A longer route moves in stretches of this many operations on either side.
    private const int LongestStretch = 12;

    private readonly Shop shop = orders.Shop;
    private readonly int[] seeds = orders.Shop.Movable.Where(v => !orders.Shop.IsPinned(v)).ToArray()
        is { Length: > 0 } free
        ? free
        : orders.Shop.Movable;
    private readonly (int Operation, int WasAfter)[] lifted = new (int, int)[2 * ((2 * LongestStretch) + 1)];
    private int count;

    /// <summary>Tries one move, and keeps it if the cost rises by at most <paramref name="allowance"/>.</summary>
    public bool Try(long allowance)
    {
        TimedOrders.Checkpoint before = orders.Save();
        if (Move(orders.Cost + allowance))
            return true;
        orders.Undo(before);
        return false;
    }

    private bool Move(long limit)
    {
        int seed = seeds[random.Below(seeds.Length)];
        bool earlier = random.Chance(0.5);
        int rival = Rival(seed, earlier);
        (bool force, bool pair) = (rival != None && random.Chance(Force), rival != None && random.Chance(Pair));
        (int back, int ahead) =
            random.Chance(Whole) ? (LongestStretch, LongestStretch)
            : random.Chance(0.5) ? (LongestStretch, 0)
            : (0, LongestStretch);

        count = 0;
        Lift(seed, back, ahead, fromSeed: force);
        int anchor =
            !force ? None
            : earlier || pair ? orders.Previous(rival)
            : rival;
        while (pair && anchor != None && shop.Job[anchor] == shop.Job[rival])
            anchor = orders.Previous(anchor);
        if (pair)
            Lift(rival, back, ahead, fromSeed: false);

        if (force && !orders.Insert(seed, anchor, After(anchor, seed), limit))
            return false;
        for (int i = force ? 1 : 0; i < count; i++)
        {
            if (!Place(lifted[i].Operation, lifted[i].WasAfter, limit))
                return false;
        }

        return true;
    }

    // An operation of another job, a few places away on the machine.
    private int Rival(int seed, bool earlier)
    {
        int rival = seed;
        do
        {
            int next = earlier ? orders.Previous(rival) : orders.Next(rival);
            if (next == None)
                break;
            rival = next;
        } while (random.Chance(Further));
        return shop.Job[rival] == shop.Job[seed] ? None : rival;
    }

    // Operations go back in the order of lifting: outwards from the seed, or from one end of the stretch.
    private void Lift(int seed, int back, int ahead, bool fromSeed)
    {
        int job = shop.Job[seed];
        (int first, int last) = (
            Math.Max(shop.JobStart[job], seed - back),
            Math.Min(shop.JobStart[job + 1] - 1, seed + ahead)
        );
        int from =
            fromSeed ? seed
            : random.Chance(0.5) ? first
            : last;
        for (int i = 0; i <= last - first; i++)
        {
            int v = from + i <= last ? from + i : last - i;
            if (shop.Machine[v] == None || (v != seed && shop.HasDeadlines && shop.IsPinned(v)))
                continue;
            lifted[count++] = (v, orders.Previous(v));
            orders.Lift(v);
        }
    }

    private bool Place(int v, int wasAfter, long limit)
    {
        int centre = GapAtOwnTime(v, wasAfter),
            chosen = None;
        TimedOrders.Checkpoint free = orders.Save();
        long floor = orders.Cost;
        bool found = false;
        (int left, int right, int leftMisses, int rightMisses) = (centre, centre, 0, 0);
        for (int gap = centre, turn = 0; ; turn++)
        {
            if (orders.Insert(v, gap, After(gap, v), limit))
            {
                if (orders.Cost == floor)
                    return true;
                (chosen, found, limit) = (gap, true, orders.Cost - 1);
                (leftMisses, rightMisses) = (gap == left ? 0 : leftMisses, gap == right ? 0 : rightMisses);
            }

            orders.Undo(free);
            bool canGoLeft = left != None && leftMisses < Patience,
                canGoRight = After(right, v) != None && rightMisses < Patience;
            if (canGoLeft && (turn % 2 == 0 || !canGoRight))
                (gap, leftMisses) = (left = orders.Previous(left), leftMisses + 1);
            else if (canGoRight)
                (gap, rightMisses) = (right = After(right, v), rightMisses + 1);
            else
                return found && orders.Insert(v, chosen, After(chosen, v), limit + 1);
        }
    }

    // A gap is named by the operation before it. This is the one that holds the lifted operation's midpoint.
    private int GapAtOwnTime(int v, int near)
    {
        int gap = near != None && (orders.Previous(near) != None || orders.Next(near) != None) ? near : None;
        while (gap != None && Middle(gap) >= Middle(v))
            gap = orders.Previous(gap);
        while (After(gap, v) is var next and not None && Middle(next) < Middle(v))
            gap = next;
        return gap;
    }

    private long Middle(int v) => orders.Start(v) + orders.End(v);

    private int After(int gap, int v) => gap == None ? orders.First(shop.Machine[v]) : orders.Next(gap);
}
