using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

/// <summary>Annealing on the timing network: hot from a dispatched schedule, and warm from a cross.</summary>
internal sealed class FlowBreeder(TimedOrders orders, Worker worker) : IBreeder
{
    private readonly Annealer annealer = new(orders, worker);
    private readonly Dispatcher dispatcher = new(orders.Shop);

    public double Runs => 400;

    public long ShortestRun => 4000L * orders.Shop.Count;

    public Solution? Refine(Solution start, long ticks) => orders.Load(start, worker) ? annealer.Run(Cooling.Warm, ticks) : null;

    public Solution? FromScratch(long ticks) =>
        Run(Sequence.ByKey(dispatcher.Run(new(Rule.Slack, Noise: 3), worker.Random)), worker.Best!, Cooling.Full, ticks);

    public Solution? FromParents(Solution mother, Solution father, long ticks) =>
        Run(Crossover.Of(orders.Shop, mother, father, worker.Random), mother, Cooling.Warm, ticks);

    // The start may miss a deadline.
    private Solution? Run(int[] start, Solution otherwise, Cooling cooling, long ticks) =>
        orders.Load(start, worker) || orders.Load(otherwise, worker) ? annealer.Run(cooling, ticks) : null;
}
