using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Decomposition;

/// <summary>
/// Annealing of a large shop with shop-floor rules, in rounds. People and materials tie all machines together, so a
/// window is not a shop of its own. Each thread has the whole graph, and moves one slice of it while the rest is
/// frozen. The next round starts from the slices put together, and cuts at new places. It is one long run, since there
/// is no time for a second.
/// </summary>
internal sealed class SliceSearch(Shop shop)
{
    private Round? round;
    private double begun;

    // The share of the budget that it took last to load and slice the graph.
    private double overhead;

    /// <summary>Takes part until the budget ends. There must be a best schedule.</summary>
    public void Run(Worker worker)
    {
        using var running = worker.Running(SearchKind.SliceAnnealing);
        Slicer? slicer = null;
        while (worker.Spend(1))
        {
            if (Take(worker) is not var (taken, slice))
            {
                worker.Wait();
                continue;
            }

            Visit? visit = null;
            try
            {
                visit = (slicer ??= new(shop, worker, begun)).Anneal(taken, slice);
            }
            finally
            {
                HandBack(worker, taken, slice, visit);
            }

            if (visit is null)
                return;
        }
    }

    private (Round, int)? Take(Worker worker)
    {
        using Lock.Scope turn = worker.Turn();
        if (round is null)
        {
            begun = worker.Fraction;
            round = Next(worker, worker.Best!, null);
        }

        return round.Taken < round.Visits ? (round, round.Taken++ % round.Count) : null;
    }

    private void HandBack(Worker worker, Round done, int slice, Visit? visit)
    {
        using Lock.Scope turn = worker.Turn();
        if (visit is not null && !(done.Results[slice]?.Cost <= visit.Result.Cost))
            done.Results[slice] = visit.Result;
        overhead = visit?.Overhead ?? overhead;
        if (++done.Returned < done.Visits || worker.IsStopped)
            return;
        Solution[] results = [.. done.Results.OfType<Solution>()];
        Draft? merged = done.Count > 1 && results.Length == done.Count ? visit?.Slicing.Merge(results) : null;
        round = Next(worker, results.MinBy(solution => solution.Cost) ?? done.Best, merged);
    }

    // The last round that is cut leaves time to load its result.
    private Round Next(Worker worker, Solution best, Draft? merged)
    {
        double now = worker.Fraction;
        double length = Math.Max((1 - begun) / Tuning.Slices.Rounds, Tuning.Slices.RoundPerLoad * overhead);
        double last = 1 - (Tuning.Slices.LoadsAtEnd * overhead);
        if (now + overhead >= last)
            return new(best, merged, Count: 1, Shift: 0, Until: 1, worker.Threads);
        int count = Math.Clamp(2 * shop.Count / Tuning.Windows.Size(shop), 1, worker.Threads);
        double until = now + (Tuning.Windows.LongestLastSweep * length) > last ? last : now + length;
        return new(best, merged, count, Tuning.Slices.Shift * worker.Random.Signed(), until, worker.Threads);
    }

    // Where there are more threads than slices, several try the same.
    private sealed record Round(Solution Best, Draft? Merged, int Count, double Shift, double Until, int Visits)
    {
        /// <summary>By slice: the best that has been handed back.</summary>
        public Solution?[] Results { get; } = new Solution?[Count];

        public int Taken { get; set; }

        public int Returned { get; set; }
    }

    private sealed record Visit(Slicing Slicing, Solution Result, double Overhead);

    // One thread's part. Loading is repeatable, so all threads of a round cut the same slices.
    private sealed class Slicer
    {
        private readonly Worker worker;
        private readonly double begun;
        private readonly ScheduleGraph graph;
        private readonly FocusedMove move;
        private readonly Annealer annealer;

        public Slicer(Shop shop, Worker worker, double begun)
        {
            this.worker = worker;
            this.begun = begun;
            graph = shop.NewGraph();
            move = new(graph, GraphRules.Moves(graph, worker.Random, Tuning.Slices.JobShare), worker.Random);
            annealer = new(graph, move, new MetropolisAcceptor(worker.Random), new(ShortestRun: 0), worker);
        }

        /// <summary>Returns null if the graph does not take the schedule.</summary>
        public Visit? Anneal(Round round, int slice)
        {
            double called = worker.Fraction;
            if (!(round.Merged is { } merged && annealer.Load(merged)) && !annealer.Load(round.Best.Draft))
                return null;
            if (graph.Cost < worker.BestCost)
                worker.Offer(graph.ToSolution());
            var slicing = new Slicing(graph, round.Count, round.Shift);
            if (!move.Confine(slicing.FreeIn(slice), slicing.Span(slice)))
                return null;
            worker.Spend(graph.TakeWork());
            double ready = worker.Fraction;
            Solution result = annealer.Continue(
                new(Tuning.Slices.Hot, Tuning.Slices.Cold),
                ShareOfRun(ready),
                ShareOfRun(round.Until),
                worker.Until(round.Until)
            );
            worker.Offer(result);
            return new(slicing, result, ready - called);
        }

        private double ShareOfRun(double fraction) => (fraction - begun) / (1 - begun);
    }
}
