using Punctual.LocalSearch;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Decomposition;

/// <summary>
/// Annealing of a large shop, in sweeps. Each sweep cuts the schedule into windows at new places, and the threads take
/// the windows in turn. The temperature falls from sweep to sweep. A short, cold run comes first, so that a good
/// schedule is there early. Each run starts from the best schedule, and ends with a timing of the whole.
/// </summary>
internal sealed class Sweeps(Shop shop)
{
    public const double JobShare = 0.2;

    private const int OperationsPerMachine = 30;
    private const int SweepsPerRun = 80;

    // Ticks for each operation: to cut and load a window, to anneal it in a short visit, and to time the whole shop.
    private const long Overhead = 300;
    private const long ShortVisit = 3000;
    private const long Retiming = 300;

    // As for Annealer.Wander.
    private const double Cold = 0.03;

    private Sweep? sweep;
    private (double From, double To, double Hot) run;

    // The share of the budget that a tick for each operation has taken lately.
    private double pace;

    /// <summary>The operations in a window. It must span much of a job's time in the shop, or no job could move as a whole.</summary>
    public static int Size(Shop shop) => Math.Clamp(OperationsPerMachine * shop.MachineCount, 300, 6000);

    public static Annealer AnnealerFor(Shop window, Worker worker) =>
        Line.Misfit(window) is null ? new LineAnnealer(new(window), worker)
        : window is { Extras: null, Movable.Length: > 0 } ? new FlowAnnealer(new(window), worker, JobShare)
        : new FlexibleAnnealer(window, worker, JobShare);

    /// <summary>Takes part until the budget ends. There must be a best schedule.</summary>
    /// <param name="worker">This thread.</param>
    /// <param name="hot">The heat at the start of the long run.</param>
    public void Run(Worker worker, double hot)
    {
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
        (Shop part, Solution? result) = (window.Shop, null);
        worker.Spend(50L * part.Count);
        if (part.Unpinned.Length == 0)
            return null;
        worker.Solve(part, Findings.Nothing, long.MaxValue, inner =>
        {
            Annealer annealer = AnnealerFor(part, inner);
            if (annealer.Load(window.Start.Draft))
                result = annealer.Wander(
                    sweep.Heat,
                    sweep.IsLast ? sweep.Heat / 30 : sweep.Heat,
                    sweep.TicksPerOperation * part.Unpinned.Length
                );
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
        (Window? window, Solution? result) = (null, null);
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
        (long[] ends, int[]? modes) = ([.. done.Result.Ends], done.Result.Modes?.ToArray());
        var result = new Solution(shop.Price(ends, modes), ends, modes);
        worker.Offer(result);
        if (worker.IsStopped)
            return null;
        pace = Math.Max(pace / 2, (worker.Fraction - done.Begun) / (done.TicksPerOperation + Overhead));
        sweep = done.IsLast ? null : Next(worker, result);
        return done.IsLast ? result : null;
    }

    // The windows' borders held some operations in place. The other threads go on meanwhile.
    private void Retime(Worker worker, Solution solution)
    {
        if (solution.Cost <= worker.BestCost)
            worker.Offer(WarmTiming.Of(shop, solution, worker));
    }

    private Sweep Begin(Worker worker, double hot)
    {
        double now = worker.Fraction;
        if (pace == 0)
            pace = (1 - now) * shop.Count / worker.Threads / Math.Max(1, worker.TicksLeft);
        double end = 1 - Math.Min(0.03, Retiming * worker.Threads * pace),
            brief = now + (ShortVisit * pace);
        run =
            run.To == 0 && brief < now + ((end - now) / 8) ? (now, brief, 2 * Cold)
            : run.To < end - 0.03 && now < end ? (now, end, hot)
            : (now, 1, Cold / 4);
        return Next(worker, worker.Best!);
    }

    private Sweep Next(Worker worker, Solution current)
    {
        (double length, double left) = ((run.To - run.From) / pace, (run.To - worker.Fraction) / pace);
        double ticks = Math.Max(Math.Min(ShortVisit, length / 3), length / SweepsPerRun);
        bool isLast = left < (1.7 * ticks) + Overhead;

        // As many windows as suit the threads, unless they would get too small. Then threads try the same window.
        int count = (shop.Count + Size(shop) - 1) / Size(shop),
            even = (count + worker.Threads - 1) / worker.Threads * worker.Threads;
        count = Math.Max(2, even <= 2 * count ? even : count);
        int size = (shop.Count + count - 1) / count;
        var partition = new Partition(shop, current, size, worker.Random.Between(1 + (size / 5), size - (size / 5)));
        double heat =
            run.Hot * Math.Pow(Math.Min(1, Cold / run.Hot), Math.Clamp(1 - (left / Math.Max(1, length)), 0, 1));
        return new(
            partition,
            Math.Max(1, worker.Threads / count),
            worker.Fraction,
            heat,
            (long)Math.Clamp(isLast ? left - Overhead : ticks, 100, 1e12),
            isLast
        );
    }

    private sealed record Sweep(
        Partition Partition,
        int Copies,
        double Begun,
        double Heat,
        long TicksPerOperation,
        bool IsLast
    )
    {
        public Draft Result { get; } = new([.. Partition.Schedule.Ends], Partition.Schedule.Modes?.ToArray());

        /// <summary>By window: the cost of what has been pasted.</summary>
        public long[] Costs { get; } = [.. Enumerable.Repeat(Findings.NoSchedule, Partition.Count)];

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
