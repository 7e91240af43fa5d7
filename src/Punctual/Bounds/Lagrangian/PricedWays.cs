using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// One owner's price over the ticks of one calendar. An owner is a machine, or after those a resource.
/// </summary>
internal readonly record struct Meter(int Owner, int Clock);

/// <summary>So many shares of the cheapest of these meters, in each tick of work.</summary>
internal readonly record struct Charge(int[] Meters, long Shares)
{
    public float Units => (float)Shares / PricedWays.Shares;
}

/// <summary>A mode of a step, as the relaxation sees it.</summary>
/// <param name="Mode">With the narrowest hours that are certain.</param>
/// <param name="Clock">The number of those hours.</param>
/// <param name="Charges">What it pays for.</param>
/// <param name="EndsOnTime">If not, a batch or a choice of people may make it end later than its hours say.</param>
/// <param name="Lot">The work after which the next step may follow.</param>
internal sealed record PricedWay(Mode Mode, int Clock, Charge[] Charges, bool EndsOnTime, long Lot);

/// <summary>
/// What each step of a shop uses. Work pays only for ticks in which it surely holds the owner, and setups are free.
/// Immutable.
/// </summary>
internal sealed class PricedWays
{
    /// <summary>In one machine, or one unit of a resource. Work in an oven takes a part of them.</summary>
    public const long Shares = 256;

    private readonly Shop shop;
    private readonly PricedWay[][] ways;
    private readonly long[] leastOfJobs;
    private readonly Dictionary<Calendar, int> clocks = [];
    private readonly Dictionary<(int, int), int[]> meters = [];

    public PricedWays(Shop shop)
    {
        this.shop = shop;
        ways = [.. shop.Modes.Select((modes, v) => Array.ConvertAll(modes, mode => Of(v, mode)))];
        Owners = [.. Meters.Select(meter => meter.Owner).Distinct().Order()];
        OwnClocks = new int[shop.MachineCount + shop.Resources.Length];
        foreach (int owner in Owners)
            OwnClocks[owner] = ClockOf(shop.HoursOf(owner));
        Pools = FindPools();
        Releases = [.. shop.Operations.Select(Release)];
        LeastCosts = [.. shop.Operations.Select(shop.LeastCost)];
        leastOfJobs = [.. shop.Jobs.Select(job => shop.Route(job).Sum(v => LeastCosts[v]))];
        LeastTotal = shop.Jobs.Sum(job => Math.Min(shop.Rejection[job], leastOfJobs[job]));
        LongestRoute = shop.Jobs.Max(job => shop.JobStart[job + 1] - shop.JobStart[job]);
    }

    public List<Calendar> Clocks { get; } = [];

    public List<Meter> Meters { get; } = [];

    /// <summary>Those that have a meter.</summary>
    public int[] Owners { get; }

    /// <summary>By owner.</summary>
    public int[] OwnClocks { get; }

    /// <summary>The owners in sets that keep the same hours and stand in for each other.</summary>
    public int[][] Pools { get; }

    /// <summary>By step: its release, or when the jobs that it waits for can end.</summary>
    public long[] Releases { get; }

    /// <summary>By step.</summary>
    public long[] LeastCosts { get; }

    /// <summary>Of all jobs, each with its steps' least costs or rejected.</summary>
    public long LeastTotal { get; }

    public int LongestRoute { get; }

    /// <summary>By step and mode.</summary>
    public PricedWay[] this[int v] => ways[v];

    /// <summary>What rejecting a job costs above its steps' least costs, if it may be rejected.</summary>
    public long ExtraForRejecting(int job) =>
        shop.IsRequired(job) ? Shop.Required : shop.Rejection[job] - leastOfJobs[job];

    private long Release(int v)
    {
        long release = Math.Max(0, shop.Steps[v].Release);
        foreach (int awaited in shop.Steps[v].Awaits)
            release = Math.Max(release, shop.EarliestEnd[shop.LastOf(awaited)]);
        return release;
    }

    private int[][] FindPools()
    {
        int[] leaders = [.. Enumerable.Range(0, OwnClocks.Length)];
        int Leader(int owner)
        {
            while (leaders[owner] != owner)
                owner = leaders[owner] = leaders[leaders[owner]];
            return owner;
        }

        void Join(int first, int second) => leaders[Leader(first)] = Leader(second);
        foreach (PricedWay[] step in ways)
        {
            foreach (PricedWay way in step)
            {
                if (way.Mode.Machine != Shop.None && step[0].Mode.Machine != Shop.None)
                    Join(way.Mode.Machine, step[0].Mode.Machine);
                foreach (Charge charge in way.Charges)
                {
                    foreach (int meter in charge.Meters)
                        Join(Meters[meter].Owner, Meters[charge.Meters[0]].Owner);
                }
            }
        }

        return [.. Owners.GroupBy(owner => (Leader(owner), OwnClocks[owner])).Select(pool => pool.ToArray())];
    }

    private PricedWay Of(int v, Mode mode)
    {
        bool endsOnTime = !shop.IsOven(mode.Machine);
        foreach (Demand need in mode.Needs)
        {
            Calendar first = shop.Resources[need.Resources[0]].Hours;
            if (Array.TrueForAll(need.Resources, resource => shop.Resources[resource].Hours == first))
                mode = mode with { Hours = shop.HoursWith(mode.Hours, need.Resources.AsSpan(0, 1)) };
            else
                endsOnTime = false;
        }

        int clock = ClockOf(mode.Hours);
        Charge[] charges =
            mode.Machine == Shop.None
                ? []
                : [new(MeterOf(mode.Machine, clock), SharesOf(v, shop.Machines[mode.Machine]))];
        foreach (Demand need in endsOnTime ? mode.Needs : [])
        {
            int[] choices = Array.ConvertAll(need.Resources, resource =>
                MeterOf(shop.MachineCount + resource, clock)[0]
            );
            charges = [.. charges, new(choices, Shares * need.Amount)];
        }

        long lot = shop.Steps[v].Handover is { Overlaps: true } handover
            ? handover.LotOf(mode.Duration)
            : mode.Duration;
        return new(mode, clock, charges, endsOnTime, lot);
    }

    private long SharesOf(int v, MachineRules machine) =>
        machine.BatchCapacity is { } room
            ? (long)Int128.Min(Shares, (Int128)Shares * shop.Steps[v].Batch!.Size / Math.Max(1, room))
            : Shares;

    private int ClockOf(Calendar hours)
    {
        if (clocks.TryAdd(hours, Clocks.Count))
            Clocks.Add(hours);
        return clocks[hours];
    }

    private int[] MeterOf(int owner, int clock)
    {
        if (meters.TryGetValue((owner, clock), out int[]? known))
            return known;
        Meters.Add(new(owner, clock));
        return meters[(owner, clock)] = [Meters.Count - 1];
    }
}
