using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Bounds;

/// <summary>
/// Finds prices for the time of machines and resources (Luh and Hoitomt 1993; Baptiste, Flamini and Sourd 2008). Each
/// job alone books its cheapest times and ways within its calendars, or is rejected, and what is overbooked gets
/// dearer. The prices move after each batch of jobs, as in the surrogate method of Zhao, Luh and Wang (1999).
/// </summary>
internal sealed class Subgradient
{
    private const int WorkPerStep = 20;
    private const int WorkPerWay = 8;

    private readonly Shop shop;
    private readonly PricedWays ways;
    private readonly double[] usable;
    private readonly long[] starts;
    private readonly double narrowest;
    private readonly int stages;

    // What the known schedule costs for each tick of work.
    private readonly double usualPrice;

    /// <param name="shop">The shop.</param>
    /// <param name="ways">Its work.</param>
    /// <param name="known">A schedule. Time is priced up to a little after its end.</param>
    /// <param name="usable">By owner: the share of its capacity that may be booked.</param>
    public Subgradient(Shop shop, PricedWays ways, Solution known, double[] usable)
    {
        this.shop = shop;
        this.ways = ways;
        this.usable = usable;
        long End(int v) =>
            known.Modes[v] == Shop.Rejected
                ? shop.Cost[v].Cheapest(shop.EarliestEnd[v], shop.LatestEnd[v])
                : known.Ends[v];
        starts = [.. shop.Operations.Select(v => End(v) - shop.Duration[v])];
        MeanStarts = Array.ConvertAll(starts, start => (double)start);
        Costs = new float[shop.JobCount];
        Array.Fill(Costs, JobBooker.Barred);

        long origin = ways.Releases.Min();
        double length = Tuning.Prices.Span * (shop.Operations.Max(End) - origin) / usable.Max();
        Span = new(origin, origin + 1 + (long)length);
        double work = Math.Max(1, shop.Duration.Sum(duration => (double)duration));
        double rows = ways.Meters.Count + ways.Owners.Length + ways.Clocks.Count;
        double leastWidth = length * rows / shop.Count / Tuning.Prices.SlotsPerStep;
        narrowest = Math.Max(Math.Max(1, leastWidth), Tuning.Prices.LastWidth * work / shop.Count);
        double reach = shop.Jobs.Average(job => Displacement(shop.LastOf(job), End(shop.LastOf(job))));
        double halvings = Math.Log2(1 + (reach / Tuning.Prices.SlotsFromDue / narrowest));
        stages = 1 + Math.Max(1, (int)Math.Round(halvings));
        usualPrice = Math.Max(1, known.Cost - (double)ways.LeastTotal) / work;
    }

    /// <summary>The time that has a price.</summary>
    public Period Span { get; }

    /// <summary>By job: what it paid last, above its steps' least costs.</summary>
    public float[] Costs { get; }

    /// <summary>By step: the mean of its latest starts.</summary>
    public double[] MeanStarts { get; }

    /// <summary>About what one round takes.</summary>
    public static long WorkPerRound(Shop shop) =>
        shop.Modes.Sum(modes => WorkPerStep + ((long)WorkPerWay * modes.Length));

    /// <summary>Whether a job last found it cheaper to stay out.</summary>
    public bool IsRejected(int job) => !shop.IsRequired(job) && Costs[job] >= ways.ExtraForRejecting(job);

    /// <summary>Goes through ever finer slots, with ever shorter strides.</summary>
    /// <param name="worker">This thread.</param>
    /// <param name="slice">When to end at the latest.</param>
    /// <param name="stride">At first, in usual prices.</param>
    /// <param name="mostRounds">When to end otherwise.</param>
    public Multipliers Run(Worker worker, BudgetSlice slice, double stride, int mostRounds)
    {
        Multipliers? prices = null;
        int turns = 0;
        double Progress() => Math.Max(slice.Progress, (double)turns / Tuning.Prices.Batches / mostRounds);
        for (int stage = 0; prices is null || (stage < stages && !slice.IsOver); stage++)
        {
            prices = PricesFor(SlotClock.Rounded(Math.ScaleB(narrowest, stages - 1 - stage)), prices);
            var booker = new JobBooker(shop, ways, prices, starts, (float)(Tuning.Prices.MissedDeadline * usualPrice));
            for (int turn = 0; !slice.IsOver && Progress() * stages < stage + 1; turn++, turns++)
            {
                Book(worker, booker, turn % Tuning.Prices.Batches);
                prices.Enter(turn % Tuning.Prices.Batches);
                double fall = Math.Pow(Tuning.Prices.LastStride, Progress());
                if (turn + 1 >= Tuning.Prices.Batches)
                    prices.Step((float)(stride * fall * usualPrice / Tuning.Prices.Batches));
                worker.Spend(prices.Prices.Length / 8);
            }
        }

        return prices;
    }

    // The open ticks between an end and the nearest of the cheapest.
    private double Displacement(int v, long end)
    {
        long early = shop.Cost[v].Cheapest(shop.EarliestEnd[v], shop.LatestEnd[v]) - end;
        long late = end - Math.Max(shop.EarliestEnd[v], shop.Cost[v].LastCheapest(0, shop.LatestEnd[v]));
        return Math.Max(0, Math.Max(early, late)) * ways[v][0].Mode.Hours.OpenShare;
    }

    private Multipliers PricesFor(long width, Multipliers? coarser)
    {
        if (coarser?.Clocks[0].Width == width)
            return coarser;
        var prices = new Multipliers(
            shop,
            ways,
            [.. ways.Clocks.Select(hours => new SlotClock(hours, Span, width))],
            usable
        );
        if (coarser is not null)
            prices.Adopt(coarser);
        return prices;
    }

    private void Book(Worker worker, JobBooker booker, int batch)
    {
        for (int job = batch; job < shop.JobCount; job += Tuning.Prices.Batches)
        {
            Costs[job] = booker.Solve(job, (float)worker.Random.Unit());
            if (Costs[job] < JobBooker.Barred / 2 && !IsRejected(job))
                booker.Book(job);
            long work = 0;
            for (int v = shop.JobStart[job]; v <= shop.LastOf(job); v++)
            {
                MeanStarts[v] += Tuning.Prices.StartRecency * (starts[v] - MeanStarts[v]);
                work += WorkPerStep + (WorkPerWay * ways[v].Length);
            }

            if (!worker.Spend(work))
                return;
        }
    }
}
