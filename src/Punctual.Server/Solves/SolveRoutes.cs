using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Hosting;

namespace Punctual.Server;

internal static class SolveRoutes
{
    private const int Listed = 100;

    private static readonly TimeSpan EventPace = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan StopPace = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(10);

    public static void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder solves = api.MapGroup("/solves").WithTags("Solves");
        solves
            .MapPost("", Submit)
            .Heavy()
            .Reads("application/json", new() { Description = "A problem, as in problem.schema.json" })
            .WithSummary("Queues a problem. The answer comes once it is stored");
        solves.MapGet("", (SolveQueue queue) => queue.Newest(Listed)).WithSummary($"The newest {Listed} solves");
        solves
            .MapGet("/{id}", (string id, SolveQueue queue) => queue.Find(id))
            .WithSummary("Its state, and its cost and bound so far");
        solves
            .MapGet("/{id}/schedule", Schedule)
            .Produces<object>()
            .WithSummary("The best schedule so far, as in schedule.schema.json, or 404");
        solves.MapGet("/{id}/view", View).Heavy().Produces<object>().WithSummary("What the board draws of it");
        solves.MapGet("/{id}/events", Events).WithSummary("An event 'progress' for each change, and a last one, 'end'");
        solves.MapPost("/{id}/stop", Stop).WithSummary("Ends it, and keeps the best schedule");
        api.MapPost("/scenarios/{id}/solves", SubmitScenario)
            .WithTags("Solves")
            .WithSummary("Solves a scenario from its plan and around its pins. The result is its next revision");
    }

    private static Accepted<SolveInfo> Accepted(SolveInfo solve) =>
        TypedResults.Accepted($"/api/solves/{solve.Id}", solve);

    private static async Task<Accepted<SolveInfo>> Submit(
        [AsParameters] SolveSettings settings,
        HttpRequest request,
        ServerOptions options,
        Blobs blobs,
        SolveQueue queue,
        SolveDispatcher dispatcher
    )
    {
        settings.Check(options);
        await queue.RequireRoom();
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        byte[] json = body.ToArray();
        SolveTasks.ReadProblem(json);
        return Accepted(await dispatcher.Submit(settings.NewSolve(options, await blobs.Put(json), null)));
    }

    private static async Task<Accepted<SolveInfo>> SubmitScenario(
        string id,
        [AsParameters] SolveSettings settings,
        ServerOptions options,
        Scenarios scenarios,
        FloorNews news,
        SolveQueue queue,
        SolveDispatcher dispatcher
    )
    {
        settings.Check(options);
        await queue.RequireRoom();
        RevisionRecord head = await news.TakeIn(await scenarios.Head(id));
        return Accepted(await dispatcher.Submit(settings.NewSolve(options, null, head)));
    }

    private static byte[] ScheduleOf(SolveRecord solve) =>
        Blobs.Unpack(solve.Schedule ?? throw RefusalException.Missing(solve.Message ?? "there is no schedule yet"));

    private static async Task<IResult> Schedule(string id, SolveQueue queue) =>
        Results.Bytes(ScheduleOf(await queue.Load(id)), "application/json");

    private static async Task<IResult> View(string id, SolveQueue queue, SolveTasks tasks)
    {
        SolveRecord solve = await queue.Load(id);
        byte[] schedule = ScheduleOf(solve);
        Snapshot task = await tasks.Load(solve);
        return Results.Bytes(task.With(PlanJson.Read(schedule, task.Problem)).View, "application/json");
    }

    private static async Task<ServerSentEventsResult<SolveInfo>> Events(
        string id,
        SolveQueue queue,
        [FromServices] IHostApplicationLifetime lifetime
    ) => TypedResults.ServerSentEvents(Changes(await queue.Find(id), queue, lifetime, default));

    // From the database, so that any server can tell of any solve.
    private static async IAsyncEnumerable<SseItem<SolveInfo>> Changes(
        SolveInfo solve,
        SolveQueue queue,
        IHostApplicationLifetime lifetime,
        [EnumeratorCancellation] CancellationToken aborted
    )
    {
        SolveInfo? told = null;
        while (!solve.IsOver)
        {
            if (solve != told)
                yield return new(told = solve, "progress");
            await Task.Delay(EventPace, aborted);
            if (lifetime.ApplicationStopping.IsCancellationRequested)
                yield break;
            solve = await queue.Find(solve.Id);
        }

        yield return new(solve, "end");
    }

    private static async Task<SolveInfo> Stop(
        string id,
        SolveQueue queue,
        SolveDispatcher dispatcher,
        CancellationToken aborted
    )
    {
        await dispatcher.Stop(id);
        DateTime limit = DateTime.UtcNow + LongestStop;
        SolveInfo solve = await queue.Find(id);
        while (!solve.IsOver && DateTime.UtcNow < limit)
        {
            await Task.Delay(StopPace, aborted);
            solve = await queue.Find(id);
        }

        return solve;
    }
}
