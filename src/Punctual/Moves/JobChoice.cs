using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Moves on whole jobs in a shop with extras: rejects one, admits one, exchanges one for a rival on its machines, or
/// lifts one or two and puts each operation back in its cheapest mode and place. After a false, the caller must undo.
/// </summary>
internal sealed class JobChoice(FlexibleOrders orders, Rng random)
{
    private const int None = Shop.None;
    private const double Further = 0.7;

    // A longer route moves in parts of this many operations on either side.
    private const int Reach = 12;

    private readonly Shop shop = orders.Shop;
    private readonly int[] seeds = orders.Shop.Unpinned;
    private readonly Placer placer = new(orders, random);

    public bool Try(long limit)
    {
        int seed = seeds.Length > 0 ? seeds[random.Below(seeds.Length)] : 0,
            job = shop.Job[seed];
        if (orders.ModeOf(seed) == Extras.Rejected)
            return Admit(seed, limit);
        if (MayReject(job) && random.Chance(0.3))
            return Reject(job) && orders.Cost <= limit;

        // Half the time the seed is forced to a random place, and the rest of its job follows it.
        (int mode, long middle, bool force) = (
            random.Below(orders.Extras.Modes[seed].Length),
            placer.Middle(seed),
            random.Chance(0.5)
        );
        int rival = random.Chance(0.5) ? Rival(seed, mode) : None;
        (int back, int ahead) =
            random.Chance(0.5) ? (Reach, Reach)
            : random.Chance(0.5) ? (Reach, 0)
            : (0, Reach);
        return Lift(seed, back, ahead)
            && (rival == None || Lift(rival, back, ahead))
            && (!force || placer.Put(seed, mode, placer.Stray(placer.GapAt(seed, mode, middle), Further), limit))
            && PutBack(seed, force, limit)
            && (rival == None || PutBack(rival, fromSeed: false, limit));
    }

    private bool IsAdmitted(int job) => orders.ModeOf(shop.JobStart[job]) != Extras.Rejected;

    private bool MayReject(int job)
    {
        foreach (int next in orders.Extras.After[job])
        {
            if (IsAdmitted(next))
                return false;
        }

        return orders.Extras.Rejection[job] != Extras.Required;
    }

    private bool Admit(int seed, long limit)
    {
        foreach (int first in orders.Extras.Before[shop.Job[seed]])
        {
            if (!IsAdmitted(first))
                return false;
        }

        if (!orders.Admit(shop.Job[seed], TimingNetwork.NoLimit))
            return false;
        int rival = random.Chance(0.6) ? Rival(seed, random.Below(orders.Extras.Modes[seed].Length)) : None;
        bool exchange = rival != None && MayReject(shop.Job[rival]) && random.Chance(0.7);
        return (rival == None || (exchange ? Reject(shop.Job[rival]) : Lift(rival, Reach, Reach)))
            && PutBack(seed, fromSeed: false, limit)
            && (rival == None || exchange || PutBack(rival, fromSeed: false, limit));
    }

    private bool Reject(int job)
    {
        if (!Lift(shop.JobStart[job], 0, shop.Count))
            return false;
        orders.Reject(job);
        return true;
    }

    // An operation of another job, near the seed's time on the machine of one of its modes.
    private int Rival(int seed, int mode) =>
        placer.Stray(placer.GapAt(seed, mode, placer.Middle(seed)), Further) is var gap and not None
        && (orders.IsHead(gap) || random.Chance(0.5) ? orders.Next(gap) : gap) is var rival and not None
        && shop.Job[rival] != shop.Job[seed]
            ? rival
            : None;

    private bool Lift(int seed, int back, int ahead)
    {
        for (
            int v = Math.Max(shop.JobStart[shop.Job[seed]], seed - back);
            v < Math.Min(shop.JobStart[shop.Job[seed] + 1], seed + ahead + 1);
            v++
        )
        {
            if (!orders.Lift(v))
                return false;
        }

        return true;
    }

    // The job's lifted operations go back outwards from the seed, or from one end of the route.
    private bool PutBack(int seed, bool fromSeed, long limit)
    {
        (int first, int last) = (shop.JobStart[shop.Job[seed]], shop.JobStart[shop.Job[seed] + 1] - 1);
        int from =
            fromSeed ? seed
            : random.Chance(0.5) ? first
            : last;
        for (int i = 0; i <= last - first; i++)
        {
            if (
                (from + i <= last ? from + i : last - i) is var v
                && orders.ModeOf(v) == FlexibleOrders.Lifted
                && !placer.PutBest(v, limit)
            )
                return false;
        }

        return true;
    }
}
