using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Punctual.Server;

/// <summary>
/// One claim of a solve, from its stored best to its end. The search has threads of its own and never waits for the
/// database: it leaves its best here, and a loop beside it stores that.
/// </summary>
internal sealed class SolveRun(SolveRecord claim, SolveQueue queue, SolveTasks tasks, Solver solver, ILogger logger)
    : IDisposable
{
    private const double SecondsBetweenSaves = 0.5;

    // Of the search's time, at most this goes to building and checking schedules to save.
    private const double SavingShare = 0.05;

    // A solve that has ended its server this often would end it again.
    private const int MostAttempts = 100;

    // Time for a first schedule, where kills have used up the limit without one.
    private const double LeastSeconds = 1;

    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(SecondsBetweenSaves);

    private readonly CancellationTokenSource stop = new();
    private readonly Stopwatch clock = new();
    private volatile Schedule? best;
    private volatile SolveProgress? progress;
    private Schedule? stored;
    private double nextOffer;

    public int Threads => claim.Threads;

    public void Stop() => stop.Cancel();

    public void Dispose() => stop.Dispose();

    /// <returns>How the solve ended, or null if it has not.</returns>
    public async Task<string?> Run(CancellationToken shutdown)
    {
        logger.SolveStarted(claim.Id, claim.Attempt, claim.Cost);
        try
        {
            try
            {
                return await Solve(shutdown);
            }
            catch (Exception fault) when (!Database.IsOutage(fault))
            {
                logger.SolveFailed(fault, claim.Id);
                await Persist(
                    async () =>
                    {
                        await queue.Fail(claim, fault.Message);
                        return true;
                    },
                    shutdown
                );
                return "failed";
            }
        }
        catch (Exception fault) when (Database.IsOutage(fault))
        {
            // The server is stopping, and the next one goes on from the last save.
            logger.DatabaseAway(fault.GetBaseException().Message);
            return null;
        }
    }

    private async Task<string?> Solve(CancellationToken shutdown)
    {
        if (claim.Attempt > MostAttempts)
            throw new InvalidOperationException($"it was interrupted {MostAttempts} times");
        Snapshot task = await Persist(() => tasks.Load(claim), shutdown);
        best = stored = claim.Schedule is { } saved ? PlanJson.Read(Blobs.Unpack(saved), task.Problem) : null;
        double left = Math.Max(
            claim.TimeLimit - claim.Elapsed,
            best is null ? Math.Min(claim.TimeLimit, LeastSeconds) : 0
        );
        SolveResult? result = null;
        if (!claim.IsStopping && (best is null || left > 0))
        {
            using CancellationTokenRegistration link = shutdown.Register(Stop);
            result = await SearchAndSave(task, left);
            Keep(result.Schedule);
        }

        if (shutdown.IsCancellationRequested)
        {
            await queue.Release(claim, Point(task, best));
            return null;
        }

        Schedule? final = best is { } found ? WithBound(found) : null;
        string status = ScheduleJson.Name(final?.Status ?? result?.Status ?? ScheduleStatus.Unknown);
        string? message =
            final is null ? NoPlan.Why(result, task.Units.Words)
            : result?.Warnings is [_, ..] warnings ? string.Join("; ", warnings)
            : null;
        Checkpoint last = Point(task, final);
        async Task<bool> Finish() =>
            await queue.Finish(
                claim,
                last,
                status,
                message?.Replace('\0', ' '),
                final is null ? null : await tasks.Delivery(claim, task.With(final))
            );
        if (!await Persist(Finish, shutdown))
            return null;
        logger.SolveEnded(claim.Id, status, last.Cost, last.Elapsed);
        return status;
    }

    private async Task<SolveResult> SearchAndSave(Snapshot task, double seconds)
    {
        var options = new SolverOptions
        {
            TimeLimit = TimeSpan.FromSeconds(seconds),
            Threads = claim.Threads,
            Seed = unchecked(claim.Seed + claim.Attempt - 1),
            Method = claim.Method,
            Start = best,
            Interim = Offer,
        };
        clock.Start();
        Task<SolveResult> search = Task.Factory.StartNew(
            () => task.Solve(solver, options, new Listener(this), stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            while (await Task.WhenAny(search, Task.Delay(Pace)) != search)
                await Save(task);
        }
        finally
        {
            Stop();
        }

        clock.Stop();
        return await search;
    }

    private async Task Save(Snapshot task)
    {
        try
        {
            Schedule? saving = best;
            if (!await queue.Save(claim, Point(task, saving)))
                Stop();
            stored = saving;
        }
        catch (Exception fault) when (Database.IsOutage(fault))
        {
            logger.DatabaseAway(fault.GetBaseException().Message);
        }
    }

    // On the search's calling thread.
    private void Offer(SolveProgress report, Func<SolveResult> result)
    {
        double now = clock.Elapsed.TotalSeconds;
        if (now < nextOffer || report.Cost == best?.Cost)
            return;
        Keep(result().Schedule);
        nextOffer = now + Math.Max(SecondsBetweenSaves, (clock.Elapsed.TotalSeconds - now) / SavingShare);
    }

    // The stored best never gets worse, even with a method that ignores its start.
    private void Keep(Schedule schedule)
    {
        if (schedule.Cost is { } cost && !(best?.Cost < cost))
            best = schedule;
    }

    private decimal? Bound(Schedule? schedule) =>
        new[] { claim.LowerBound, progress?.LowerBound, schedule?.LowerBound }.Max();

    private Schedule WithBound(Schedule schedule) => PlanJson.WithClaims(schedule, schedule.Cost, Bound(schedule));

    private Checkpoint Point(Snapshot task, Schedule? schedule) =>
        new(
            claim.Elapsed + clock.Elapsed.TotalSeconds,
            schedule?.Cost,
            Bound(schedule),
            schedule is null || schedule == stored ? null : PlanJson.Write(task.With(schedule).NewPlan())
        );

    // Waits for a database that is away, until the server stops.
    private async Task<T> Persist<T>(Func<Task<T>> step, CancellationToken shutdown)
    {
        while (true)
        {
            try
            {
                return await step();
            }
            catch (Exception fault) when (Database.IsOutage(fault) && !shutdown.IsCancellationRequested)
            {
                logger.DatabaseAway(fault.GetBaseException().Message);
                await Task.Delay(2 * Pace, CancellationToken.None);
            }
        }
    }

    private sealed class Listener(SolveRun run) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => run.progress = value;
    }
}
