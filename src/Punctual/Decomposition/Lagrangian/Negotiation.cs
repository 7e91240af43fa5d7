using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// Lets jobs bid for machine time, round after round and in ever finer slots, until little is overbooked. That settles
/// which jobs wait through a busy spell, which neither a dispatch rule nor a local move can see. Several threads may
/// take part: each rebooks the jobs of one period, and they meet after each half of it. So jobs that are rebooked at
/// the same moment lie half a period apart, and do not rush into the same free slots.
/// </summary>
internal sealed class Negotiation
{
    /// <summary>What a whole negotiation takes for each operation and mode.</summary>
    public const long TicksPerMode = Rounds * TicksPerBid;

    private const int Rounds = 600;
    private const int TicksPerBid = 20;
    private const int Stages = 3;
    private const int MostCellsPerOperation = 40;
    private const int MostBands = 50_000;

    // The toll, in units of what each tick of work costs above the bound. The rents' step falls from the toll to a share of it.
    private const double Toll = 10;
    private const double LastStep = 0.05;

    // The aims are the ends of the last rounds, each with this weight.
    private const double Recency = 0.1;

    private readonly Shop shop;
    private readonly Extras extras;
    private readonly int parts;

    // As the threads write them, and as they were when they last met.
    private readonly Draft latest;
    private readonly Draft agreed;
    private readonly double[] means;
    private readonly long[] setups;
    private readonly int[] jobs;
    private readonly long span;
    private readonly double toll;
    private int arrivals;
    private double progress;

    /// <param name="shop">A shop that <see cref="Suits"/>.</param>
    /// <param name="start">The first bookings.</param>
    /// <param name="excess">What a dispatched schedule costs above the bound.</param>
    /// <param name="parts">How many threads take part.</param>
    public Negotiation(Shop shop, Solution start, double excess, int parts)
    {
        (this.shop, extras, latest) = (
            shop,
            Extras.Of(shop),
            new([.. start.Ends], start.Modes?.ToArray() ?? new int[shop.Count])
        );
        (this.parts, agreed) = (parts, new([.. latest.Ends], [.. latest.Modes!]));
        (means, span, toll) = (
            Array.ConvertAll(start.Ends, end => (double)end),
            Math.Max(start.Ends.Max(), shop.EarliestEnd.Max()) / 4 * 5,
            Toll * excess / Math.Max(1, shop.Duration.Sum())
        );
        jobs =
        [
            .. Enumerable
                .Range(0, shop.JobCount)
                .Where(job => !shop.Route(job).All(shop.IsPinned))
                .OrderBy(job => Math.Max(start.Ends[shop.JobStart[job]], shop.EarliestEnd[shop.JobStart[job]])),
        ];
        setups = extras.HasSetups
            ? [.. extras.Lines(start.Ends, start.Modes!).Zip(extras.Setups, MeanSetup)]
            : new long[shop.MachineCount];
    }

    /// <summary>The slots of the first stage, in mean durations. Each later stage halves them.</summary>
    public double FirstWidth { get; init; } = 1;

    private int Legs => parts > 1 ? 2 : 1;

    /// <summary>Jobs must have costs of their own and not wait for each other, and the bands of all machines and of one job must fit in memory.</summary>
    public static bool Suits(Shop shop) =>
        shop.Extras?.HasPrecedence != true
        && !Array.TrueForAll(shop.Cost, cost => cost.IsFlat)
        && shop.MachineCount <= MostBands
        && Enumerable.Range(0, shop.JobCount).Max(job => (long)shop.JobStart[job + 1] - shop.JobStart[job])
            * (shop.Extras?.Modes.Max(modes => modes.Length) ?? 1)
            <= MostBands;

    /// <summary>Takes one of the parts, and returns the ends and modes to aim at. They overlap a little.</summary>
    public Draft Run(Worker worker, int part, double until)
    {
        int First(int leg) => (int)((long)jobs.Length * leg / (parts * Legs));
        (int[] Jobs, int[] Steps)[] legs =
        [
            .. from leg in Enumerable.Range(part * Legs, Legs)
            let own = jobs[First(leg)..First(leg + 1)]
            select (own, own.SelectMany(shop.Route).ToArray()),
        ];
        (Stint stint, Market? market, Draft seen) = (
            worker.Until(until),
            null,
            new([.. agreed.Ends], [.. agreed.Modes!])
        );
        for (int stage = 0; stage < Stages && !stint.IsOver; stage++)
        {
            market = new(shop.MachineCount, span, Width(stage), market);
            var bookings = new Bookings(shop, extras, setups, market, seen);
            worker.Spend(10L * shop.Count);
            while (!stint.IsOver && progress * Stages < stage + 1)
            {
                market.Reprice((float)(toll * Math.Pow(LastStep, progress)), (float)toll);
                foreach ((int[] own, int[] steps) in legs)
                {
                    for (
                        int i = 0;
                        i < own.Length
                            && worker.Spend(
                                TicksPerBid
                                    * extras.Modes[shop.JobStart[own[i]]].Length
                                    * (shop.JobStart[own[i] + 1] - shop.JobStart[own[i]])
                            );
                        i++
                    )
                        bookings.Rebook(own[i]);
                    if (!Meet(worker, bookings, steps, seen, stint))
                        break;
                    Follow(bookings, seen);
                }
            }
        }

        using Lock.Scope turn = worker.Turn();
        return new(Array.ConvertAll(means, mean => (long)mean), shop.Extras is null ? null : [.. agreed.Modes!]);
    }

    private long MeanSetup(int[] line, SetupTable table)
    {
        (long sum, int family) = (0, table.Initial);
        foreach (int v in line)
            sum += table[family, family = extras.Modes[v][latest.Modes![v]].Family].Time;
        return sum / Math.Max(1, line.Length);
    }

    // Where machines are idle for long, the slots must be wider.
    private long Width(int stage) =>
        1
        + (long)
            Math.Max(
                FirstWidth * shop.Duration.Average() / (1 << stage),
                (double)span * shop.MachineCount / MostCellsPerOperation / shop.Count
            );

    // Shows this thread's bookings, and waits for the others'. Unless all see the same, their rents drift apart.
    private bool Meet(Worker worker, Bookings bookings, int[] steps, Draft seen, Stint stint)
    {
        foreach (int v in steps)
            (latest.Ends[v], latest.Modes![v]) = (seen.Ends[v], seen.Modes![v]) = (bookings.End(v), bookings.ModeOf(v));
        worker.Spend(shop.Count / 2);
        int leg = 1 + Arrive(worker, stint);
        while (true)
        {
            using (worker.Turn())
            {
                if (arrivals >= leg * parts)
                    return true;
            }

            if (!worker.Wait() || stint.IsOver)
                return false;
        }
    }

    // The last to arrive closes the leg. Returns how many were closed before.
    private int Arrive(Worker worker, Stint stint)
    {
        using Lock.Scope turn = worker.Turn();
        int closed = arrivals++ / parts;
        if (arrivals % parts != 0)
            return closed;
        latest.Ends.CopyTo(agreed.Ends, 0);
        latest.Modes!.CopyTo(agreed.Modes!, 0);
        if ((closed + 1) % Legs != 0)
            return closed;
        for (int v = 0; v < means.Length; v++)
            means[v] += Recency * (agreed.Ends[v] - means[v]);
        progress = Math.Max((closed + 1.0) / Legs / Rounds, stint.Progress);
        return closed;
    }

    private void Follow(Bookings bookings, Draft seen)
    {
        for (int v = 0; v < shop.Count && parts > 1; v++)
        {
            if (seen.Ends[v] != agreed.Ends[v] || seen.Modes![v] != agreed.Modes![v])
                bookings.Set(v, seen.Ends[v] = agreed.Ends[v], seen.Modes![v] = agreed.Modes![v]);
        }
    }
}
