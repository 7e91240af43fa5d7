using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>Annealing on timed orders, with swaps, insertions and a share of moves that reinsert jobs.</summary>
internal sealed class FlowAnnealer(TimedOrders orders, Worker worker, double jobShare)
    : Annealer(worker, orders.Shop.Count)
{
    public const double UsualJobShare = 0.02;
    public const int MovesPerStep = 32;
    public const int TicksPerMove = 8;

    private readonly RunExchange exchange = new(orders, worker.Random);
    private readonly JobReinsertion reinsertion = new(orders, worker.Random);
    private readonly long[] bestEnds = new long[orders.Shop.Count];

    protected override long Cost => orders.Cost;

    public override bool Load(Draft draft) => orders.Load(draft.Order(orders.Shop), Worker);

    protected override long SampleRise()
    {
        (TimedOrders.Checkpoint here, long cost) = (orders.Save(), orders.Cost);
        long rise = exchange.Try(Thermometer.AnyRise) ? orders.Cost - cost : 0;
        orders.Undo(here);
        Worker.Spend(orders.TakeWork());
        return rise;
    }

    protected override void Walk(double temperature)
    {
        (Worker worker, Rng random) = (Worker, Worker.Random);
        for (int i = 0; i < MovesPerStep && worker.Spend(orders.TakeWork() + TicksPerMove); i++)
        {
            long allowance = (long)(temperature * random.Exponential());
            if (!(random.Chance(jobShare) ? reinsertion.Try(allowance) : exchange.Try(allowance)))
                continue;
            orders.Commit();
            Note();
        }
    }

    protected override void CopyAsBest() => orders.CopyEnds(bestEnds);

    protected override Solution Best() => new(BestCost, [.. bestEnds]);
}
