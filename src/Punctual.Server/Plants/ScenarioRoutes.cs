using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

/// <summary>A scenario at one revision.</summary>
internal sealed record ScenarioInfo(
    string Id,
    string Plant,
    string Name,
    int Revision,
    string Summary,
    decimal? Cost,
    bool CanUndo,
    bool CanRedo,
    string[] Files,
    string? Mapping,
    Changes Changes,
    string[] Products,
    string[] Calendars,
    int ReportsTaken,
    string[] Remarks
)
{
    public static ScenarioInfo Of(ScenarioRecord scenario, RevisionRecord revision, Snapshot snapshot) =>
        new(
            scenario.Id,
            scenario.PlantId,
            scenario.Name,
            revision.Number,
            revision.Summary,
            revision.Cost,
            revision.Undo is not null,
            revision.Redo is not null,
            [.. snapshot.Input.Files.Select(file => file.Name)],
            snapshot.Input.Mapping,
            snapshot.Input.Changes,
            snapshot.Shop.Products,
            snapshot.Shop.Calendars,
            snapshot.Input.ReportsTaken,
            snapshot.Input.Remarks
        );
}

/// <summary>The scenario in a route, at the revision in its query or else its newest.</summary>
internal sealed record ScenarioAt(
    [FromRoute(Name = "id")] string Id,
    [FromQuery(Name = "revision")] int? Number,
    [FromServices] Scenarios Scenarios,
    [FromServices] Snapshots Snapshots
)
{
    public async Task<Snapshot> Load() => await Snapshots.Load(await Scenarios.Revision(Id, Number));
}

internal static class ScenarioRoutes
{
    private const int RevisionsListed = 200;
    private const int SolvesListed = 20;

    public static void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder scenario = api.MapGroup("/scenarios/{id}").WithTags("Scenarios");
        scenario.MapGet("", Describe).WithSummary("Its revision, cost, files and changes");
        scenario.MapPatch("", Rename).WithSummary("Renames it");
        scenario.MapDelete("", Delete).WithSummary("Takes it off its plant's list");
        scenario.MapPost("/copies", Copy).WithSummary("Makes a new scenario of it");
        scenario.MapGet("/revisions", History).WithSummary($"Up to {RevisionsListed} revisions, newest first");
        scenario
            .MapGet("/solves", (string id, SolveQueue queue) => queue.Newest(SolvesListed, id))
            .WithSummary($"Its newest {SolvesListed} solves");
        scenario
            .MapGet("/files/{number:int}", File)
            .Produces(StatusCodes.Status200OK, contentType: "application/octet-stream")
            .WithSummary("One of its files, by its place in the list from 0");
    }

    private static async Task<ScenarioInfo> Describe([AsParameters] ScenarioAt at, HttpResponse response)
    {
        RevisionRecord revision = await at.Scenarios.Revision(at.Id, at.Number);
        response.Headers.ETag = Edit.Tag(revision);
        return ScenarioInfo.Of(await at.Scenarios.Find(at.Id), revision, await at.Snapshots.Load(revision));
    }

    private static async Task<NoContent> Rename(string id, NewName body, Scenarios scenarios)
    {
        await scenarios.Find(id);
        await scenarios.Rename(id, Conventions.Name(body.Name, "a scenario"));
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> Delete(string id, Scenarios scenarios)
    {
        await scenarios.Delete(id);
        return TypedResults.NoContent();
    }

    private static async Task<Created<ScenarioInfo>> Copy([AsParameters] ScenarioAt at, NewName body)
    {
        RevisionRecord first = await at.Scenarios.Copy(at.Id, at.Number, Conventions.Name(body.Name, "a scenario"));
        var copy = ScenarioInfo.Of(await at.Scenarios.Find(first.ScenarioId), first, await at.Snapshots.Load(first));
        return TypedResults.Created($"/api/scenarios/{copy.Id}", copy);
    }

    private static async Task<IEnumerable<RevisionInfo>> History(
        string id,
        [FromQuery] int? before,
        Scenarios scenarios
    ) =>
        (await scenarios.History(id, before ?? int.MaxValue, RevisionsListed)).Select(revision => new RevisionInfo(
            revision.Number,
            revision.Created,
            revision.Summary,
            revision.Cost
        ));

    private static async Task<IResult> File([AsParameters] ScenarioAt at, int number, Blobs blobs)
    {
        StoredFile file = (await at.Load()).Input.Files.ElementAtOrDefault(number)
            ?? throw RefusalException.Missing($"the scenario has no file {number}");
        return Results.File(await blobs.Get(file.Hash), "application/octet-stream", file.Name);
    }

    internal sealed record RevisionInfo(int Revision, DateTime Created, string Summary, decimal? Cost);
}
