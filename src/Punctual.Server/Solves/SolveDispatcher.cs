using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Punctual.Server;

/// <summary>
/// Gives this server's cores to the oldest solves in the queue. It is the only part that knows who runs what.
/// </summary>
internal sealed class SolveDispatcher(
    SolveQueue queue,
    SolveTasks tasks,
    Database database,
    ServerOptions options,
    Metrics metrics,
    ILogger<SolveDispatcher> logger
) : BackgroundService
{
    // Another server may have added to the queue.
    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(1);

    private readonly string node = database.IsShared ? $"{Environment.MachineName} {options.Urls}" : "local";
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(1);
    private readonly List<(string Id, SolveRun Run, Task Work)> running = [];

    public async Task<SolveInfo> Submit(SolveRecord solve)
    {
        await queue.Add(solve);
        metrics.Accepted.Add(1);
        logger.SolveQueued(solve.Id);
        SolveInfo queued = await queue.Find(solve.Id);
        Wake();
        return queued;
    }

    /// <summary>A solve on another server hears of it at its next save.</summary>
    public async Task Stop(string id)
    {
        await queue.AskToStop(id);
        lock (running)
            running.FindAll(solve => solve.Id == id).ForEach(solve => solve.Run.Stop());
        Wake();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        bool hasRecovered = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                if (!hasRecovered)
                    await queue.ReleaseAll();
                hasRecovered = true;
                await Dispatch(stoppingToken);
            }
            catch (Exception fault) when (Database.IsOutage(fault))
            {
                logger.DatabaseAway(fault.GetBaseException().Message);
            }

            using var pause = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
            pause.CancelAfter(Pace);
            await ((Task)news.Reader.ReadAsync(pause.Token).AsTask()).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }

        await Task.WhenAll(running.Select(solve => solve.Work));
        Sweep();
    }

    private void Wake() => news.Writer.TryWrite(true);

    // Only the dispatching loop changes the list, so it alone reads it without the lock.
    private void Sweep()
    {
        lock (running)
        {
            foreach (var ended in running.FindAll(solve => solve.Work.IsCompleted))
            {
                running.Remove(ended);
                ended.Run.Dispose();
            }
        }
    }

    private async Task Dispatch(CancellationToken shutdown)
    {
        Sweep();
        int free = options.Cores - running.Sum(solve => Math.Min(solve.Run.Threads, options.Cores));
        int waiting = 0;
        foreach ((string id, int threads, bool isStopping) in await queue.Waiting())
        {
            // No solve overtakes an older one, which could otherwise wait for ever. One that only has to end may.
            int cores = Math.Min(threads, options.Cores);
            if (!isStopping && (waiting > 0 || cores > free))
            {
                waiting++;
            }
            else if (await queue.Claim(id, node) is { } claim)
            {
                free -= cores;
                Start(claim, shutdown);
            }
        }

        metrics.Waiting.Record(waiting);
    }

    private void Start(SolveRecord claim, CancellationToken shutdown)
    {
        var run = new SolveRun(claim, queue, tasks, options.Solver, logger);
        async Task Work()
        {
            metrics.Running.Add(1);
            if (await run.Run(shutdown) is { } status)
                metrics.Ended.Add(1, KeyValuePair.Create<string, object?>("status", status));
            metrics.Running.Add(-1);
        }

        Task work = Task.Run(Work, CancellationToken.None);
        lock (running)
            running.Add((claim.Id, run, work));
        work.ConfigureAwait(false).GetAwaiter().OnCompleted(Wake);
    }
}
