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
    private static readonly double Runs = Knob.Get("RUNS", 160);
    private const long ShortestRunPerOperation = 4000;

    private static readonly Cooling Warm = Cooling.Full with { Hot = Knob.Get("WARM", 0.1) };

    private readonly Shop shop = orders.Shop;
    private readonly Annealer annealer = new(orders, worker);
    private readonly Dispatcher dispatcher = new(orders.Shop);
    private readonly long length = (long)Math.Max(worker.TicksLeft / Runs * worker.Threads, ShortestRunPerOperation * orders.Shop.Count);
    private long opening = ShortestRunPerOperation * orders.Shop.Count;
    private long seen = Findings.NoSchedule;

    /// <summary>Makes one run. There must be a best schedule.</summary>
    public void Step()
    {
        // Short runs come first, so that a good schedule is there early however long the search is.
        if (opening < length / 2 || seen == Findings.NoSchedule)
        {
            if (orders.Load(worker.Best!, worker))
                annealer.Run(Warm, opening);
            (opening, seen) = (4 * opening, worker.BestCost);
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
            pool.Add(annealer.Run(parents is null ? Cooling.Full : Warm, length), worker);
    }
}
