using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>Annealing: hot from a dispatched schedule, and warm from a cross.</summary>
internal sealed class AnnealingOperator(Annealer annealer, Shop shop, Worker worker) : IMemeticOperator
{
    private readonly Dispatcher dispatcher = new(shop);

    public double Runs => annealer.Settings.Runs;

    public long ShortestRun => annealer.Settings.ShortestRun;

    private Cooling Warm =>
        annealer.Settings.Warm with
        {
            Hot = annealer.Settings.Warm.Hot * Math.Pow(annealer.Settings.WarmSpread, worker.Random.Signed()),
        };

    public Solution? Refine(Solution start, long work) =>
        annealer.Load(start.Draft) ? annealer.Run(Warm, worker.For(work)) : null;

    public Solution? FromScratch(long work)
    {
        Draft start = dispatcher.Draft(new(PriorityRule.Slack, Noise: Tuning.Dispatch.Noise), worker.Random);
        return Run(start, worker.Best!, annealer.Settings.Full, work);
    }

    public Solution? FromParents(Solution mother, Solution father, long work) =>
        Run(Crossover.Of(shop, mother, father, worker.Random), mother, Warm, work);

    // The start may miss a deadline.
    private Solution? Run(Draft start, Solution otherwise, Cooling cooling, long work) =>
        annealer.Load(start) || annealer.Load(otherwise.Draft) ? annealer.Run(cooling, worker.For(work)) : null;
}
