using Punctual.Shops;

namespace Punctual.Runtime;

/// <summary>One run of a method: its threads, and what they share.</summary>
internal sealed class Search(Shop shop, Budget budget, int threads, CancellationToken cancellation) : IDisposable
{
    private const int ReportMilliseconds = 50;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.15);

    private readonly CancellationTokenSource halt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly List<string> warnings = [];
    private SearchState state = SearchState.Nothing;
    private readonly SearchLog log = new();
    private Worker[] workers = [];
    private bool hasStrays;

    public Shop Shop => shop;

    public Budget Budget => budget;

    public int Threads => threads;

    /// <summary>Guards all that the threads share.</summary>
    public Lock Lock { get; } = new();

    /// <summary>Orders the threads' visits when the search must be repeatable.</summary>
    public DeterministicGate? DeterministicGate { get; } = budget.IsRepeatable && threads > 1 ? new(threads) : null;

    /// <summary>Set when the time is up, the caller cancels, or nothing is left to find.</summary>
    public CancellationToken Halted => halt.Token;

    public IReadOnlyList<string> Warnings
    {
        get
        {
            lock (Lock)
                return [.. warnings];
        }
    }

    public long Work => workers.Sum(worker => worker.Work);

    public SearchState SearchState
    {
        get
        {
            lock (Lock)
                return state;
        }
    }

    /// <summary>What the threads' searches are called when they do not say.</summary>
    public string Name { get; init; } = "";

    /// <summary>Where the shop came from, unless it is a part or a relaxation of another.</summary>
    public ShopCompiler? Source { get; init; }

    public (string Search, SearchLog.Entry Entry)[] Log
    {
        get
        {
            lock (Lock)
                return log.Entries;
        }
    }

    /// <summary>Adds what one search found to what is known, and returns all of it.</summary>
    public SearchState Share(SearchKind kind, in SearchState news) =>
        Share(news, [new(kind.Name(), news.Cost, news.Bound)]);

    /// <summary>The same for what a thread's searches found.</summary>
    public SearchState Share(in SearchState news, ReadOnlySpan<Improvement> improvements)
    {
        SearchState all;
        lock (Lock)
        {
            all = state = state.Merge(news);
            foreach (Improvement improvement in improvements)
                log.Add(improvement);
        }

        if (all.IsClosed)
            halt.Cancel();
        return all;
    }

    /// <summary>Puts a schedule that costs no more in the place of the best, once the threads have ended.</summary>
    public void Replace(Solution solution)
    {
        lock (Lock)
            state = state with { Best = solution };
    }

    public void AddWork(string search, long work)
    {
        lock (Lock)
            log.AddWork(search, work);
    }

    public void Warn(string warning)
    {
        lock (Lock)
        {
            if (!warnings.Contains(warning))
                warnings.Add(warning);
        }
    }

    /// <summary>
    /// Runs <paramref name="body"/> on each thread. The calling thread only keeps the time and calls
    /// <paramref name="report"/>.
    /// </summary>
    public void Run(Action<Worker> body, long seed, Action report)
    {
        var seeds = new Rng(seed);
        workers = [.. Enumerable.Range(0, threads).Select(index => new Worker(this, index, seeds.Split()))];
        Thread[] running =
        [
            .. workers.Select(worker => new Thread(() => RunThread(worker, body))
            {
                IsBackground = true,
                Name = "Punctual search",
            }),
        ];
        Array.ForEach(running, thread => thread.Start());
        try
        {
            foreach (Thread thread in running)
            {
                while (
                    !Halted.IsCancellationRequested
                    && !thread.Join((int)Math.Clamp(budget.SecondsLeft * 1000, 1, ReportMilliseconds))
                )
                {
                    if (budget.SecondsLeft <= 0)
                        halt.Cancel();
                    report();
                }
            }
        }
        finally
        {
            // The caller's progress handler may throw.
            halt.Cancel();
            Collect(running);
        }
    }

    public void Dispose()
    {
        if (!hasStrays)
            halt.Dispose();
    }

    // Native solvers have phases in which they look at no clock. Such a thread is left to end by itself.
    private void Collect(Thread[] running)
    {
        TimeSpan patience = budget.Elapsed + Grace;
        while (
            Array.Find(workers, worker =>
                running[worker.Index].IsAlive && !(worker.IsInNativeCode && budget.Elapsed > patience)
            )
                is { } busy
        )
        {
            if (!running[busy.Index].Join(10) && budget.Elapsed > patience)
            {
                Array.ForEach(Array.FindAll(workers, worker => worker.IsInNativeCode), worker =>
                    DeterministicGate?.Show(worker.Index, long.MaxValue)
                );
            }
        }

        foreach (Worker stray in workers.Where(worker => running[worker.Index].IsAlive))
        {
            hasStrays = true;
            Share(stray.Known, [new(SearchKind.Extension.Name(), stray.BestCost, stray.Bound)]);
        }
    }

    private void RunThread(Worker worker, Action<Worker> body)
    {
        try
        {
            body(worker);
        }
        catch (Exception fault)
        {
            Warn(
                $"a search thread failed, and the search went on without it: {fault.GetType().Name}: "
                    + $"{fault.Message} {fault.StackTrace?.Split('\n')[0].Trim()}"
            );
        }
        finally
        {
            worker.Leave();
        }
    }
}
