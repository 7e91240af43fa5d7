using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

/// <summary>What goes to the floor, and what comes back.</summary>
internal static class FloorRoutes
{
    private const int ReportsListed = 1000;

    public static void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder plant = api.MapGroup("/plants/{id}").WithTags("Floor");
        plant.MapGet("/work-list", List).WithSummary("A machine's next work in the published plan, with its state");
        plant.MapPost("/reports", Report).WithSummary("Says that a step is running, paused or done, or undoes that");
        plant.MapGet("/reports", Reports).WithSummary($"Up to {ReportsListed} reports after a number, oldest first");
        RouteGroupBuilder scenario = api.MapGroup("/scenarios/{id}")
            .WithTags("Floor")
            .ProducesProblem(StatusCodes.Status412PreconditionFailed);
        scenario
            .MapPut("/progress", ReadProgress)
            .Heavy()
            .Reads(Upload.FormType, Upload.Schema())
            .WithSummary("Takes one table of progress, and in the field 'now' the time at which it holds");
        scenario.MapPost("/reports", TakeIn).Heavy().WithSummary("Takes the plant's new reports in, as a solve would");
    }

    private static async Task<WorkListInfo> List([AsParameters] Published at, [FromQuery] string? machine)
    {
        PlantInfo plant = await at.Plants.Find(at.Id);
        return (await at.Load(plant)).Of(plant.Name, machine);
    }

    private static async Task<ReportRecord> Report([AsParameters] Published at, NewReport report)
    {
        PlantInfo plant = await at.Plants.Find(at.Id);
        return await at.Log.Add(plant.Id, async number => (await at.Load(plant)).Accept(report, plant.Id, number));
    }

    private static async Task<ReportRecord[]> Reports([AsParameters] Published at, [FromQuery] int? after) =>
        await at.Log.After((await at.Plants.Find(at.Id)).Id, after ?? 0, ReportsListed);

    private static Task<ScenarioInfo> ReadProgress(
        [AsParameters] Edit edit,
        HttpRequest request,
        ServerOptions options
    ) =>
        edit.Apply(async snapshot =>
            await Upload.From(request, options.Limits) is { Files: [var file], Mapping: null, Now: { } now }
                ? (await edit.Snapshots.WithProgress(snapshot, file, now), $"Read the progress as of {now}")
                : throw RefusalException.Bad(
                    "progress is one file, and the field 'now' with the time at which it holds"
                )
        );

    private static async Task<ScenarioInfo> TakeIn([AsParameters] Edit edit, Present body, FloorNews news) =>
        await edit.Describe(await news.TakeIn(await edit.Head(), body.Now));

    /// <summary>By default, the time of the last report.</summary>
    internal sealed record Present(string? Now = null);

    internal sealed record Published(
        [FromRoute(Name = "id")] string Id,
        [FromServices] Plants Plants,
        [FromServices] Scenarios Scenarios,
        [FromServices] Snapshots Snapshots,
        [FromServices] FloorLog Log
    )
    {
        public async Task<WorkList> Load(PlantInfo plant)
        {
            PublicationInfo plan = plant.Published
                ?? throw RefusalException.Conflict($"{plant.Name} has no published plan yet; publish one on the board");
            Snapshot snapshot = await Snapshots.Load(await Scenarios.Revision(plan.Scenario, plan.Revision));
            return new(snapshot, await Log.Since(plant.Id, snapshot.Input.ReportsTaken));
        }
    }
}
