using Microsoft.EntityFrameworkCore.Storage;

namespace Punctual.Server;

/// <summary>A solve as the API shows it.</summary>
internal sealed record SolveInfo(
    string Id,
    SolveState State,
    decimal? Cost,
    decimal? LowerBound,
    int Nodes,
    string? Status,
    string? Message,
    double Elapsed,
    double TimeLimit,
    DateTime Created,
    string? Scenario,
    string? ResultScenario,
    int? ResultRevision
)
{
    internal bool IsOver => State is SolveState.Done or SolveState.Failed;
}

/// <summary>The best so far. The schedule is given only when it is new.</summary>
internal sealed record Checkpoint(double Elapsed, decimal? Cost, decimal? LowerBound, byte[]? Schedule);

/// <summary>
/// The solves in the database, which is all their state. Each step is one conditional write, so any number of servers
/// may share the queue. Which server claims what is not decided here.
/// </summary>
internal sealed class SolveQueue(Database database, ServerOptions options)
{
    /// <summary>Returns once the solve is stored.</summary>
    public async Task Add(SolveRecord solve)
    {
        await using Store store = database.NewStore();
        store.Add(solve);
        await store.SaveChangesAsync();
    }

    public async Task RequireRoom()
    {
        await using Store store = database.NewStore();
        if (await Open(store).CountAsync() >= options.Limits.Queue)
        {
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests,
                $"the queue is full, with {options.Limits.Queue} solves; try again when one has ended"
            );
        }
    }

    public async Task<SolveInfo> Find(string id)
    {
        await using Store store = database.NewStore();
        return await Infos(store, store.Solves.Where(solve => solve.Id == id)).FirstOrDefaultAsync()
            ?? throw Unknown(id);
    }

    /// <summary>With its schedule.</summary>
    public async Task<SolveRecord> Load(string id)
    {
        await using Store store = database.NewStore();
        return await store.Solves.FirstOrDefaultAsync(solve => solve.Id == id) ?? throw Unknown(id);
    }

    public async Task<SolveInfo[]> Newest(int count, string? scenario = null)
    {
        await using Store store = database.NewStore();
        IQueryable<SolveRecord> solves = scenario is null
            ? store.Solves
            : store.Solves.Where(solve => solve.ScenarioId == scenario);
        return await Infos(store, solves.OrderByDescending(solve => solve.Created).Take(count)).ToArrayAsync();
    }

    /// <summary>Oldest first.</summary>
    public async Task<(string Id, int Threads, bool IsStopping)[]> Waiting()
    {
        await using Store store = database.NewStore();
        var waiting = await store
            .Solves.Where(solve => solve.State == SolveState.Queued)
            .OrderBy(solve => solve.Created)
            .Select(solve => new
            {
                solve.Id,
                solve.Threads,
                solve.IsStopping,
            })
            .ToListAsync();
        return [.. waiting.Select(solve => (solve.Id, solve.Threads, solve.IsStopping))];
    }

    /// <summary>Null if another server was quicker.</summary>
    public async Task<SolveRecord?> Claim(string id, string node)
    {
        await using Store store = database.NewStore();
        await using IDbContextTransaction transaction = await store.Database.BeginTransactionAsync();
        int claimed = await store
            .Solves.Where(solve => solve.Id == id && solve.State == SolveState.Queued)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(solve => solve.State, SolveState.Running)
                    .SetProperty(solve => solve.Attempt, solve => solve.Attempt + 1)
            );
        if (claimed == 0)
            return null;
        await store.Database.ExecuteSqlAsync(
            $"INSERT INTO solve_nodes (solve_id, node) VALUES ({id}, {node}) ON CONFLICT DO NOTHING"
        );
        SolveRecord claim = await store.Solves.FirstAsync(solve => solve.Id == id);
        await transaction.CommitAsync();
        return claim;
    }

    /// <summary>Whether the search should go on: the claim still holds, and nobody has asked it to stop.</summary>
    public async Task<bool> Save(SolveRecord claim, Checkpoint point)
    {
        await using Store store = database.NewStore();
        return await Write(store, claim, point) && await Held(store, claim).AnyAsync(solve => !solve.IsStopping);
    }

    /// <summary>Puts a claimed solve back in its place in the queue.</summary>
    public async Task Release(SolveRecord claim, Checkpoint point)
    {
        await using Store store = database.NewStore();
        await Write(store, claim, point);
        await Held(store, claim).ExecuteUpdateAsync(set => set.SetProperty(solve => solve.State, SolveState.Queued));
    }

    /// <summary>Takes every running solve from its server, which may be dead.</summary>
    public async Task ReleaseAll()
    {
        await using Store store = database.NewStore();
        await store
            .Solves.Where(solve => solve.State == SolveState.Running)
            .ExecuteUpdateAsync(set => set.SetProperty(solve => solve.State, SolveState.Queued));
    }

    public async Task AskToStop(string id)
    {
        await using Store store = database.NewStore();
        await Open(store)
            .Where(solve => solve.Id == id)
            .ExecuteUpdateAsync(set => set.SetProperty(solve => solve.IsStopping, true));
    }

    /// <summary>Ends a solve and delivers its result in one transaction, so both happen once.</summary>
    /// <returns>False if the claim was lost.</returns>
    public async Task<bool> Finish(
        SolveRecord claim,
        Checkpoint point,
        string status,
        string? message,
        Func<Store, Task<RevisionRecord>>? deliver
    )
    {
        await using Store store = database.NewStore();
        await using IDbContextTransaction transaction = await store.Database.BeginTransactionAsync();
        if (!await Write(store, claim, point))
            return false;
        RevisionRecord? result = deliver is null ? null : await deliver(store);
        string? scenario = result?.ScenarioId;
        int? revision = result?.Number;
        await Held(store, claim)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(solve => solve.State, SolveState.Done)
                    .SetProperty(solve => solve.Status, status)
                    .SetProperty(solve => solve.Message, message)
                    .SetProperty(solve => solve.ResultScenarioId, scenario)
                    .SetProperty(solve => solve.ResultRevision, revision)
            );
        await transaction.CommitAsync();
        return true;
    }

    /// <summary>The best schedule so far stays.</summary>
    public async Task Fail(SolveRecord claim, string cause)
    {
        await using Store store = database.NewStore();
        string text = cause.Replace('\0', ' ');
        await Held(store, claim)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(solve => solve.State, SolveState.Failed).SetProperty(solve => solve.Message, text)
            );
    }

    private static RefusalException Unknown(string id) => RefusalException.Missing($"there is no solve '{id}'");

    private static IQueryable<SolveRecord> Open(Store store) =>
        store.Solves.Where(solve => solve.State == SolveState.Queued || solve.State == SolveState.Running);

    private static IQueryable<SolveRecord> Held(Store store, SolveRecord claim) =>
        store.Solves.Where(solve =>
            solve.Id == claim.Id && solve.Attempt == claim.Attempt && solve.State == SolveState.Running
        );

    private static async Task<bool> Write(Store store, SolveRecord claim, Checkpoint point) =>
        await Held(store, claim)
            .ExecuteUpdateAsync(set =>
            {
                set.SetProperty(solve => solve.Elapsed, Math.Round(point.Elapsed, 2));
                set.SetProperty(solve => solve.LowerBound, point.LowerBound);
                if (point.Schedule is null)
                    return;
                set.SetProperty(solve => solve.Cost, point.Cost);
                set.SetProperty(solve => solve.Schedule, Blobs.Pack(point.Schedule));
            }) == 1;

    private static IQueryable<SolveInfo> Infos(Store store, IQueryable<SolveRecord> solves) =>
        solves.Select(solve => new SolveInfo(
            solve.Id,
            solve.State,
            solve.Cost,
            solve.LowerBound,
            store.SolveNodes.Count(node => node.SolveId == solve.Id),
            solve.Status,
            solve.Message,
            solve.Elapsed,
            solve.TimeLimit,
            solve.Created,
            solve.ScenarioId,
            solve.ResultScenarioId,
            solve.ResultRevision
        ));
}
