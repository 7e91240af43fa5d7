using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>One job passes another on a machine, and on the other machines where it follows it closely.</summary>
internal sealed class Overtaking(TimedOrders orders, Rng random)
{
    private const int None = Shop.None;
    private static readonly int Reach = (int)Knob.Get("OREACH", 3);

    private readonly Shop shop = orders.Shop;
    private readonly (int Mover, int Passed)[] pairs = new (int, int)[orders.Shop.Count];

    public bool Try(long allowance)
    {
        int seed = shop.Movable[random.Below(shop.Movable.Length)];
        bool earlier = random.Chance(0.5);
        int other = Step(seed, earlier);
        if (other == None || shop.Job[other] == shop.Job[seed])
            return false;

        int job = shop.Job[seed], rival = shop.Job[other], count = 0;
        (int first, int last) = (shop.JobStart[job], shop.JobStart[job + 1] - 1);
        switch (random.Below(3))
        {
            case 0: first = seed; break;
            case 1: last = seed; break;
        }

        for (int v = first; v <= last; v++)
        {
            for (int u = Step(v, earlier), k = 0; u != None && k < Reach && shop.Job[u] != job; u = Step(u, earlier), k++)
            {
                if (shop.Job[u] == rival)
                {
                    pairs[count++] = (v, u);
                    break;
                }
            }
        }

        if (count < 2)
            return false;

        long limit = orders.Cost + allowance;
        TimedOrders.Checkpoint before = orders.Save();
        for (int i = 0; i < count; i++)
            orders.Lift(pairs[i].Mover);
        for (int i = 0; i < count; i++)
        {
            (int v, int u) = pairs[i];
            if (!(earlier ? orders.Insert(v, orders.Previous(u), u, limit) : orders.Insert(v, u, orders.Next(u), limit)))
            {
                orders.Undo(before);
                return false;
            }
        }

        return true;
    }

    private int Step(int v, bool earlier) => earlier ? orders.Previous(v) : orders.Next(v);
}
