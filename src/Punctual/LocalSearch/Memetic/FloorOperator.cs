using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>Annealing in a shop with shop-floor rules. Its starts go through a timetable, which staffs them.</summary>
internal sealed class FloorOperator : IMemeticOperator
{
    private readonly Annealer annealer;
    private readonly Worker worker;
    private readonly Dispatcher dispatcher;
    private readonly Timetable table;
    private readonly ListLoader list;

    public FloorOperator(Annealer annealer, Worker worker)
    {
        this.annealer = annealer;
        this.worker = worker;
        dispatcher = new(worker.Shop);
        table = new(worker.Shop, worker.Random);
        list = new(table, new(table, worker.Random));
    }

    public double Runs => annealer.Settings.Runs;

    public long ShortestRun => annealer.Settings.ShortestRun;

    public Solution? Refine(Solution start, long work) => Run(null, start, annealer.Settings.Warm, work);

    public Solution? FromScratch(long work)
    {
        Draft? start = dispatcher.Schedule(
            new(PriorityRule.Slack, Noise: Tuning.Dispatch.Noise),
            worker.Random,
            worker
        );
        return Run(start, worker.Best!, annealer.Settings.Full, work);
    }

    public Solution? FromParents(Solution mother, Solution father, long work)
    {
        Draft cross = Crossover.Of(worker.Shop, mother, father, worker.Random);
        long[] keys = new long[worker.Shop.Count];
        foreach ((int place, int v) in cross.Sequence!.Index())
            keys[v] = place;
        bool isLoaded = list.Load(keys, new(new long[keys.Length], cross.Modes));
        worker.Spend(table.TakeWork());
        return Run(isLoaded ? table.ToDraft() : null, mother, annealer.Settings.Warm, work);
    }

    // A graph may fail to load even a valid schedule, in which people work in each other's pauses.
    private Solution? Run(Draft? start, Solution otherwise, Cooling cooling, long work)
    {
        if ((start?.Overrun(worker.Shop) == 0 && annealer.Load(start)) || annealer.Load(otherwise.Draft))
            return annealer.Run(cooling, worker.For(work));
        worker.Spend(work);
        return null;
    }
}
