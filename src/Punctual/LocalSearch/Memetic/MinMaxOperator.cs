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
internal sealed class MinMaxOperator(PathOrders orders, Worker worker, TabuRules rules) : IMemeticOperator
{
    private readonly TabuSearch tabu = new(orders, rules, worker);
    private readonly Dispatcher dispatcher = new(orders.Shop);

    public double Runs => Tuning.Memetic.Runs;

    public long ShortestRun => Tuning.Tabu.ShortestRun(orders.Shop);

    public Solution? Refine(Solution start, long work)
    {
        orders.Load(start);
        return tabu.Run(Termination.AfterWork(work));
    }

    public Solution? FromScratch(long work)
    {
        orders.Load(
            Sequence.ByKey(dispatcher.Run(new(PriorityRule.Slack, Noise: Tuning.Dispatch.RestartNoise), worker.Random))
        );
        worker.Spend(orders.Shop.Count * Dispatcher.WorkPerOperation);
        return tabu.Run(Termination.AfterWork(work));
    }

    public Solution? FromParents(Solution mother, Solution father, long work)
    {
        double share = double.Lerp(Tuning.Memetic.LeastRelinking, 0.5, worker.Random.Unit());
        worker.Spend(Relinking.Between(orders, mother, father, share, worker.Random));
        return tabu.Run(Termination.AfterWork(work));
    }
}
