using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// Lets each job book its cheapest machine time, round after round and in ever finer slots, until little is overbooked.
/// That settles which jobs wait through a busy spell, which neither a dispatch rule nor a local move can see. Several
/// threads may take part: each rebooks the jobs of one period, and they meet after each half of it. So jobs that are
/// rebooked at the same moment lie half a period apart, and do not rush into the same free slots.
/// </summary>
internal sealed class LagrangianHeuristic
{
    /// <summary>What a whole run takes for each operation and mode.</summary>
    public const long WorkPerMode = Tuning.Lagrangian.Rounds * WorkPerSubproblemStep;

    private const int WorkPerSubproblemStep = 20;

    private readonly Shop shop;

    private readonly int parts;

    // As the threads write them, and as they were when they last met.
    private readonly Draft latest;
    private readonly Draft agreed;
    private readonly double[] means;
    private readonly long[] setups;
    private readonly int[] jobs;
    private readonly long span;
    private readonly double penalty;
    private int arrivals;
    private double progress;

    /// <param name="shop">A shop that the search table allows.</param>
    /// <param name="start">The first bookings.</param>
    /// <param name="excess">What a dispatched schedule costs above the bound.</param>
    /// <param name="parts">How many threads take part.</param>
    public LagrangianHeuristic(Shop shop, Solution start, double excess, int parts)
    {
        this.shop = shop;
        this.parts = parts;
        latest = start.Draft.Copy();
        agreed = start.Draft.Copy();
        means = Array.ConvertAll(start.Ends, end => (double)end);
        span = Math.Max(start.Ends.Max(), shop.EarliestEnd.Max()) / 4 * 5;
        penalty = Tuning.Lagrangian.Penalty * excess / Math.Max(1, shop.Duration.Sum());
        jobs =
        [
            .. Enumerable
                .Range(0, shop.JobCount)
                .Where(job => !shop.Route(job).All(shop.IsPinned))
                .OrderBy(job => Math.Max(start.Ends[shop.JobStart[job]], shop.EarliestEnd[shop.JobStart[job]])),
        ];
        var times = start
            .Draft.Changeovers(shop)
            .ToLookup(setup => shop.ModeOf(setup.After, start.Modes).Machine, setup => setup.Changeover.Time);
        setups = [.. shop.Machines.Select((_, m) => times[m].Sum() / Math.Max(1, times[m].Count()))];
    }

    /// <summary>The slots of the first stage, in mean durations. Each later stage halves them.</summary>
    public double FirstWidth { get; init; } = 1;

    private int Legs => parts > 1 ? 2 : 1;

    /// <summary>Takes one of the parts, and returns the ends and modes to aim at. They overlap a little.</summary>
    public Draft Run(Worker worker, int part, double until)
    {
        int First(int leg) => (int)((long)jobs.Length * leg / (parts * Legs));
        using var running = worker.Running(SearchKind.LagrangianHeuristic);
        (int[] Jobs, int[] Steps)[] legs =
        [
            .. Enumerable
                .Range(part * Legs, Legs)
                .Select(leg => jobs[First(leg)..First(leg + 1)])
                .Select(own => (own, own.SelectMany(shop.Route).ToArray())),
        ];
        BudgetSlice slice = worker.Until(until);
        SlotPrices? prices = null;
        var links = new LinkPrices(shop, penalty);
        Draft seen = agreed.Copy();
        for (int stage = 0; stage < Tuning.Lagrangian.Stages && !slice.IsOver; stage++)
        {
            prices = new(shop.MachineCount, span, Width(stage), prices);
            var bookings = new JobSubproblems(shop, setups, prices, links, seen);
            worker.Spend(10L * shop.Count);
            while (!slice.IsOver && progress * Tuning.Lagrangian.Stages < stage + 1)
            {
                prices.Reprice((float)(penalty * Math.Pow(Tuning.Lagrangian.LastStep, progress)), (float)penalty);
                links.Reprice(
                    bookings,
                    (float)(Tuning.Lagrangian.LinkStep * Math.Pow(Tuning.Lagrangian.LastStep, progress))
                );
                foreach ((int[] own, int[] steps) in legs)
                {
                    for (
                        int i = 0;
                        i < own.Length
                            && worker.Spend(
                                WorkPerSubproblemStep
                                    * shop.Modes[shop.JobStart[own[i]]].Length
                                    * (shop.JobStart[own[i] + 1] - shop.JobStart[own[i]])
                            );
                        i++
                    )
                    {
                        bookings.Solve(own[i]);
                    }

                    if (!Meet(worker, bookings, steps, seen, slice))
                        break;
                    Follow(bookings, seen);
                }
            }
        }

        using Lock.Scope turn = worker.Turn();
        return new(Array.ConvertAll(means, mean => (long)mean), [.. agreed.Modes]);
    }

    // Where machines are idle for long, the slots must be wider.
    private long Width(int stage) =>
        1
        + (long)
            Math.Max(
                FirstWidth * shop.Duration.Average() / (1 << stage),
                (double)span * shop.MachineCount / Tuning.Lagrangian.MostCellsPerOperation / shop.Count
            );

    // Shows this thread's bookings, and waits for the others'. Unless all see the same, their multipliers drift apart.
    private bool Meet(Worker worker, JobSubproblems bookings, int[] steps, Draft seen, BudgetSlice slice)
    {
        foreach (int v in steps)
            (latest.Ends[v], latest.Modes[v]) = (seen.Ends[v], seen.Modes[v]) = (bookings.End(v), bookings.ModeOf(v));
        worker.Spend(shop.Count / 2);
        int leg = 1 + Arrive(worker, slice);
        while (true)
        {
            using (worker.Turn())
            {
                if (arrivals >= leg * parts)
                    return true;
            }

            if (!worker.Wait() || slice.IsOver)
                return false;
        }
    }

    // The last to arrive closes the leg. Returns how many were closed before.
    private int Arrive(Worker worker, BudgetSlice slice)
    {
        using Lock.Scope turn = worker.Turn();
        int closed = arrivals++ / parts;
        if (arrivals % parts != 0)
            return closed;
        latest.Ends.CopyTo(agreed.Ends, 0);
        latest.Modes.CopyTo(agreed.Modes, 0);
        if ((closed + 1) % Legs != 0)
            return closed;
        for (int v = 0; v < means.Length; v++)
            means[v] += Tuning.Lagrangian.Recency * (agreed.Ends[v] - means[v]);
        progress = Math.Max((closed + 1.0) / Legs / Tuning.Lagrangian.Rounds, slice.Progress);
        return closed;
    }

    private void Follow(JobSubproblems bookings, Draft seen)
    {
        for (int v = 0; v < shop.Count && parts > 1; v++)
        {
            if (seen.Ends[v] != agreed.Ends[v] || seen.Modes[v] != agreed.Modes[v])
                bookings.Set(v, seen.Ends[v] = agreed.Ends[v], seen.Modes[v] = agreed.Modes[v]);
        }
    }
}
