using Punctual.Construction;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// For the makespan or the maximum lateness: tabu search from points on the path between two parents, after Peng, Lü
/// and Cheng's TS/PR. A run lasts until its share of work has gone by without a new best.
/// </summary>
internal sealed class PeakBreeder(PathOrders orders, Worker worker, TabuRules rules) : IBreeder
{
    private readonly TabuSearch tabu = new(orders, rules, worker);
    private readonly Dispatcher dispatcher = new(orders.Shop);

    public double Runs => 400;

    public long ShortestRun => 4L * orders.Shop.Count * Math.Max(100, orders.Shop.Count);

    public Solution? Refine(Solution start, long ticks)
    {
        orders.Load(start);
        return tabu.Run(ticks: ticks);
    }

    public Solution? FromScratch(long ticks)
    {
        orders.Load(Sequence.ByKey(dispatcher.Run(new(Rule.Slack, Noise: 5), worker.Random)));
        worker.Spend(orders.Shop.Count * Dispatcher.TicksPerOperation);
        return tabu.Run(ticks: ticks);
    }

    public Solution? FromParents(Solution mother, Solution father, long ticks)
    {
        worker.Spend(Relinking.Between(orders, mother, father, 0.3 + (0.2 * worker.Random.Unit()), worker.Random));
        return tabu.Run(ticks: ticks);
    }
}
