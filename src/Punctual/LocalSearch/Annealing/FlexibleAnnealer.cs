using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>Annealing on a shop with extras: moves along a machine, moves between machines, and a share of moves on whole jobs.</summary>
internal sealed class FlexibleAnnealer : Annealer
{
    private readonly FlexibleOrders orders;
    private readonly FamilyExchange exchange;
    private readonly Reassignment reassignment;
    private readonly JobChoice jobChoice;
    private readonly double jobShare;
    private readonly long[] bestEnds;
    private readonly int[] bestModes;

    public FlexibleAnnealer(Shop shop, Worker worker, double jobShare = FlowAnnealer.UsualJobShare)
        : base(worker, shop.Count)
    {
        (orders, bestEnds, bestModes) = (new(shop), new long[shop.Count], new int[shop.Count]);
        (exchange, reassignment, jobChoice) = (
            new(orders, worker.Random),
            new(orders, worker.Random),
            new(orders, worker.Random)
        );
        this.jobShare = orders.Extras.HasRejection ? Math.Min(1, 2 * jobShare) : jobShare;
    }

    protected override long Cost => orders.Cost;

    public override bool Load(Draft draft) => orders.Load(draft, Worker);

    protected override long SampleRise()
    {
        (FlexibleOrders.Checkpoint here, long cost) = (orders.Save(), orders.Cost);
        long rise = Move(cost + Thermometer.AnyRise) ? orders.Cost - cost : 0;
        orders.Undo(here);
        Worker.Spend(orders.TakeWork());
        return rise;
    }

    protected override void Walk(double temperature)
    {
        for (
            int i = 0;
            i < FlowAnnealer.MovesPerStep && Worker.Spend(orders.TakeWork() + (2 * FlowAnnealer.TicksPerMove));
            i++
        )
        {
            FlexibleOrders.Checkpoint before = orders.Save();
            if (!Move(orders.Cost + (long)(temperature * Worker.Random.Exponential())))
            {
                orders.Undo(before);
                continue;
            }

            orders.Commit();
            Note();
        }
    }

    protected override void CopyAsBest() => orders.CopyTo(bestEnds, bestModes);

    protected override Solution Best() =>
        new(BestCost, [.. bestEnds], orders.Shop.Extras is null ? null : [.. bestModes]);

    private bool Move(long limit) =>
        Worker.Random.Chance(jobShare) ? jobChoice.Try(limit)
        : Worker.Random.Chance(reassignment.Share) ? reassignment.Try(limit)
        : exchange.Try(limit);
}
