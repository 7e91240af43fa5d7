using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>
/// One thread's part in a memetic search. Hot runs of annealing from dispatched schedules fill the pool. After that,
/// each run starts warm from a cross of two members.
/// </summary>
internal sealed class Evolution(TimedOrders orders, ElitePool pool, Worker worker)
{
    // The budget of all threads is cut into this many runs, but none shorter than it takes to settle.
    private const double Runs = 400;
    private const long ShortestRunPerOperation = 4000;
    private const int FewestRunsForPool = 30;

    private static readonly Cooling Warm = Cooling.Full with { Hot = 0.1 };

    private readonly Shop shop = orders.Shop;
    private readonly Annealer annealer = new(orders, worker);
    private readonly Dispatcher dispatcher = new(orders.Shop);
    private readonly double budget = (double)worker.TicksLeft * worker.Threads;
    private long opening;
    private long seen = Findings.NoSchedule;

    private long Length => (long)Math.Max(budget / Runs, ShortestRunPerOperation * shop.Count);

    /// <summary>Makes one run. There must be a best schedule.</summary>
    public void Step()
    {
        // Short runs from the best schedule come first, so that a good one is there early however long the search is.
        // A shop too large for a pool stays with them.
        if (opening == 0 || opening < Length / 8 || budget < (double)FewestRunsForPool * Length)
        {
            opening = Math.Min(Math.Max(4 * opening, ShortestRunPerOperation * shop.Count / 2), 1 + (long)(budget / worker.Threads / 2));
            if (orders.Load(worker.Best!, worker))
                annealer.Run(Warm, opening);
            seen = worker.BestCost;
            return;
        }

        (Solution Mother, Solution Father)? parents = pool.Parents(worker);
        if (parents is not null && worker.BestCost < seen)
        {
            // What the other searches found joins the pool.
            seen = worker.BestCost;
            pool.Add(worker.Best!, worker);
        }

        int[] start = parents is var (mother, father)
            ? Crossover.Of(shop, mother, father, worker.Random)
            : Sequence.ByKey(dispatcher.Run(new(Rule.Slack, Noise: 3), worker.Random));
        if (orders.Load(start, worker) || orders.Load(parents?.Mother ?? worker.Best!, worker))
            pool.Add(annealer.Run(parents is null ? Cooling.Full : Warm, Length), worker);
    }
}
