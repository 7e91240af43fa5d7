using Punctual.Moves;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>The share of uphill moves that is accepted at the start of a run, and at its end.</summary>
internal readonly record struct Cooling(double Hot, double Cold)
{
    public static Cooling Full { get; } = new(0.35, 0.025);

    /// <summary>For a start that is worth keeping in outline.</summary>
    public static Cooling Warm { get; } = Full with { Hot = 0.1 };
}

/// <summary>
/// Simulated annealing on timed orders. The random threshold is drawn before each move, so the timing can give up
/// as soon as it passes it.
/// </summary>
internal sealed class Annealer(TimedOrders orders, Worker worker)
{
    public const double UsualJobShare = 0.02;

    private const int MovesPerStep = 32;
    private const int TicksPerMove = 8;

    private readonly RunExchange exchange = new(orders, worker.Random);
    private readonly JobReinsertion reinsertion = new(orders, worker.Random);
    private readonly Thermometer thermometer = new();
    private readonly long[] bestEnds = new long[orders.Shop.Count];
    private long bestCost;
    private int runs;

    /// <summary>The share of moves that reinsert jobs.</summary>
    public double JobShare { get; init; } = UsualJobShare;

    /// <summary>Cools from the loaded orders for this much work, and returns the best schedule on the way.</summary>
    public Solution Run(Cooling cooling, long ticks) => Run(cooling, worker.For(ticks));

    /// <summary>Cools until the stint is over.</summary>
    public Solution Run(Cooling cooling, Stint stint)
    {
        KeepAsBest();
        if (runs == 0)
        {
            // Moves from a poor schedule cost less than those that the search will meet.
            Cool(1e-9, 1e-9, worker.For(Math.Min(Math.Min(stint.Ticks, worker.TicksLeft) / 8, 1000L * orders.Shop.Count)));
            Measure();
        }

        Cool(thermometer.Temperature(cooling.Hot), thermometer.Temperature(cooling.Cold), stint);
        if (int.IsPow2(++runs))
            Measure();
        return new(bestCost, [.. bestEnds]);
    }

    private void Measure() => thermometer.Measure(4 * orders.Shop.Count, SampleRise, () => worker.Spend(orders.TakeWork()));

    private long SampleRise()
    {
        (TimedOrders.Checkpoint here, long cost) = (orders.Save(), orders.Cost);
        long rise = exchange.Try(Thermometer.AnyRise) ? orders.Cost - cost : 0;
        orders.Undo(here);
        return rise;
    }

    private void Cool(double hot, double cold, Stint stint)
    {
        Rng random = worker.Random;
        while (!stint.IsOver)
        {
            double temperature = hot * Math.Pow(cold / hot, stint.Progress);
            for (int i = 0; i < MovesPerStep && worker.Spend(orders.TakeWork() + TicksPerMove); i++)
            {
                long allowance = (long)(temperature * random.Exponential());
                if (!(random.Chance(JobShare) ? reinsertion.Try(allowance) : exchange.Try(allowance)))
                    continue;
                orders.Commit();
                if (orders.Cost < bestCost)
                    KeepAsBest();
            }

            if (bestCost < worker.BestCost)
                worker.Offer(new Solution(bestCost, [.. bestEnds]));
        }
    }

    private void KeepAsBest()
    {
        bestCost = orders.Cost;
        orders.CopyEnds(bestEnds);
    }
}
