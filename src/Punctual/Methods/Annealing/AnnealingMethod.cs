using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class AnnealingMethod() : Method(
    "annealing", "simulated annealing with swaps, insertions and whole-job moves", Hot, Cold, Rounds, JobMoves)
{
    private static readonly MethodOption Hot = MethodOption.Number("hot", "the share of uphill moves accepted at the start of a round", Cooling.Full.Hot, 0.0001, 0.99);
    private static readonly MethodOption Cold = MethodOption.Number("cold", "the share accepted at its end", Cooling.Full.Cold, 0.0001, 0.99);
    private static readonly MethodOption Rounds = MethodOption.Count("rounds", "how often each thread cools; each round starts from the best schedule, less hot", 4, 1, 1_000_000);
    private static readonly MethodOption JobMoves = MethodOption.Number("job-moves", "the share of moves that reinsert whole jobs", Annealer.UsualJobShare, 0, 1);

    public override Action<Worker> Prepare(Shop shop, Settings settings) => worker =>
    {
        var orders = new TimedOrders(shop);
        if (!Starts.Load(worker, orders))
            return;

        var annealer = new Annealer(orders, worker) { JobShare = settings.Number(JobMoves) };
        (double hot, double cold, int rounds) = (settings.Number(Hot), settings.Number(Cold), settings.Count(Rounds));
        for (int round = 0; round < rounds && worker.Spend(0) && orders.Load(worker.Best!, worker); round++)
            annealer.Run(new(hot * Math.Pow(cold / hot, 0.6 * round / rounds), cold), worker.Until((round + 1.0) / rounds));
    };
}
