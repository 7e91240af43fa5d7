using Punctual.LocalSearch;
using Punctual.Moves;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Decomposition;

/// <summary>
/// Annealing of a large shop, in sweeps. Each sweep cuts the schedule into windows at new places, and the threads take
/// the windows in turn. The temperature falls from sweep to sweep. A short, cold run comes first, so that a good
/// schedule is there early. Each run starts from the best schedule, and ends with a timing of the whole.
/// </summary>
internal sealed class WindowSearch(Shop shop)
{
    // The work for each operation: to cut and load a window, and to time the whole shop.
    private const long Overhead = 300;
    private const long Retiming = 300;

    private Sweep? sweep;
    private (double From, double To, double Hot) run;

    // The share of the budget that a tick for each operation has taken lately.
    private double pace;

    /// <summary>Takes part until the budget ends. There must be a best schedule.</summary>
    /// <param name="worker">This thread.</param>
    /// <param name="hot">The heat at the start of the long run.</param>
    public void Run(Worker worker, double hot)
    {
        using var running = worker.Running(SearchKind.WindowAnnealing);
        while (worker.Spend(1))
        {
            if (Take(worker, hot) is var (taken, index))
                Visit(worker, taken, index);
            else
                worker.Wait();
        }
    }

    private static Solution? Anneal(Window window, Sweep sweep, Worker worker)
    {
        Shop part = window.Shop;
        Solution? result = null;
        worker.Spend(50L * part.Count);
        if (part.Unpinned.Length == 0)
            return null;
        worker.Solve(part, SearchState.Nothing, long.MaxValue, inner =>
        {
            Annealer annealer = Annealers.For(part, inner, Tuning.Windows.JobShare);
            if (annealer.Load(window.Start))
            {
                result = annealer.AnnealWindow(
                    sweep.Heat,
                    sweep.IsLast ? sweep.Heat / Tuning.Annealing.QuenchFactor : sweep.Heat,
                    inner.For(sweep.WorkPerOperation * part.Unpinned.Length)
                );
            }
        });
        return result;
    }

    private (Sweep, int)? Take(Worker worker, double hot)
    {
        using Lock.Scope turn = worker.Turn();
        sweep ??= Begin(worker, hot);
        return sweep.Waiting.TryDequeue(out int index) ? (sweep, index) : null;
    }

    private void Visit(Worker worker, Sweep taken, int index)
    {
        Window? window = null;
        Solution? result = null;
        try
        {
            result = Anneal(window = new(taken.Partition, index), taken, worker);
        }
        finally
        {
            if (HandBack(worker, taken, index, window, result) is { } whole)
                Retime(worker, whole);
        }
    }

    // Returns the schedule at the end of a run.
    private Solution? HandBack(Worker worker, Sweep done, int index, Window? window, Solution? solution)
    {
        using Lock.Scope turn = worker.Turn();
        if (solution?.Cost < done.Costs[index])
        {
            done.Costs[index] = solution.Cost;
            window!.Paste(solution, done.Result);
        }

        if (--done.Missing > 0 && !worker.IsStopped)
            return null;
        Solution result = done.Result.Copy().Priced(shop);
        worker.Offer(result);
        if (worker.IsStopped)
            return null;
        pace = Math.Max(pace / 2, (worker.Fraction - done.Begun) / (done.WorkPerOperation + Overhead));
        sweep = done.IsLast ? null : Next(worker, result);
        return done.IsLast ? result : null;
    }

    // The windows' borders held some operations in place. The other threads go on meanwhile.
    private void Retime(Worker worker, Solution solution)
    {
        if (solution.Cost <= worker.BestCost)
            worker.Offer(new ScheduleNetwork(shop, solution.Draft).Retime(worker));
    }

    private Sweep Begin(Worker worker, double hot)
    {
        double now = worker.Fraction;
        if (pace == 0)
            pace = (1 - now) * shop.Count / worker.Threads / Math.Max(1, worker.WorkLeft);
        double end = 1 - Math.Min(Tuning.Windows.LastShare, Retiming * worker.Threads * pace);
        double brief = now + (Tuning.Windows.ShortVisit * pace);
        if (run.To == 0 && brief < now + (Tuning.Windows.BriefShare * (end - now)))
            run = (now, brief, 2 * Tuning.Windows.Cold);
        else if (run.To < end - Tuning.Windows.LastShare && now < end)
            run = (now, end, hot);
        else
            run = (now, 1, Tuning.Windows.Cold / 4);
        return Next(worker, worker.Best!);
    }

    private Sweep Next(Worker worker, Solution current)
    {
        double length = (run.To - run.From) / pace;
        double left = (run.To - worker.Fraction) / pace;
        double work = Math.Max(Math.Min(Tuning.Windows.ShortVisit, length / 3), length / Tuning.Windows.SweepsPerRun);
        bool isLast = left < (Tuning.Windows.LongestLastSweep * work) + Overhead;

        // As many windows as suit the threads, unless they would get too small. Then threads try the same window.
        int count = (shop.Count + Tuning.Windows.Size(shop) - 1) / Tuning.Windows.Size(shop);
        int even = (count + worker.Threads - 1) / worker.Threads * worker.Threads;
        count = Math.Max(2, even <= 2 * count ? even : count);
        int size = (shop.Count + count - 1) / count;
        var partition = new Partition(shop, current, size, worker.Random.Between(1 + (size / 5), size - (size / 5)));
        double heat =
            run.Hot
            * Math.Pow(Math.Min(1, Tuning.Windows.Cold / run.Hot), Math.Clamp(1 - (left / Math.Max(1, length)), 0, 1));
        return new(
            partition,
            Math.Max(1, worker.Threads / count),
            worker.Fraction,
            heat,
            (long)Math.Clamp(isLast ? left - Overhead : work, 100, 1e12),
            isLast
        );
    }

    private sealed record Sweep(
        Partition Partition,
        int Copies,
        double Begun,
        double Heat,
        long WorkPerOperation,
        bool IsLast
    )
    {
        public Draft Result { get; } = Partition.CopyTimes();

        /// <summary>By window: the cost of what has been pasted.</summary>
        public long[] Costs { get; } = [.. Enumerable.Repeat(SearchState.NoSchedule, Partition.Count)];

        /// <summary>The largest windows first, so that the threads end together.</summary>
        public Queue<int> Waiting { get; } =
            new(
                Enumerable
                    .Range(0, Partition.Count)
                    .OrderByDescending(k => Partition.Members(k).Length)
                    .SelectMany(k => Enumerable.Repeat(k, Copies))
            );

        public int Missing { get; set; } = Partition.Count * Copies;
    }
}
