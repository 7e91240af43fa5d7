using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>Annealing: hot from a dispatched schedule, and warm from a cross.</summary>
internal sealed class AnnealingBreeder(Annealer annealer, Shop shop, Worker worker) : IBreeder
{
    private readonly Dispatcher dispatcher = new(shop);

    public double Runs => annealer.Runs;

    public long ShortestRun => annealer.ShortestRun;

    public Solution? Refine(Solution start, long ticks) =>
        annealer.Load(start.Draft) ? annealer.Run(annealer.Warm, ticks) : null;

    public Solution? FromScratch(long ticks) =>
        Run(dispatcher.Draft(new(Rule.Slack, Noise: 3), worker.Random), worker.Best!, annealer.Full, ticks);

    public Solution? FromParents(Solution mother, Solution father, long ticks) =>
        Run(Crossover.Of(shop, mother, father, worker.Random), mother, annealer.Warm, ticks);

    // The start may miss a deadline.
    private Solution? Run(Draft start, Solution otherwise, Cooling cooling, long ticks) =>
        annealer.Load(start) || annealer.Load(otherwise.Draft) ? annealer.Run(cooling, ticks) : null;
}
