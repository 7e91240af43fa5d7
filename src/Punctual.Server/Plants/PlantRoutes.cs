using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

internal sealed record NewName(string Name);

internal static class PlantRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/readings", Read)
            .Heavy()
            .Reads(Upload.FormType, Upload.Schema())
            .WithTags("Plants")
            .WithSummary(
                "Says what would be read and assumed of these files, or why they cannot be read. Stores nothing"
            );
        RouteGroupBuilder plants = api.MapGroup("/plants").WithTags("Plants");
        plants.MapGet("", (Plants all) => all.All()).WithSummary("All plants, newest first");
        plants
            .MapPost("", Create)
            .Heavy()
            .Reads(Upload.FormType, Upload.Schema())
            .WithSummary("Makes a plant, with one scenario, of a workbook, CSV files or a problem's JSON");
        plants
            .MapGet("/{id}", (string id, Plants all) => all.Find(id))
            .WithSummary("Its scenarios and its published plan");
        plants
            .MapPatch("/{id}", (string id, NewName body, Plants all) =>
                all.Rename(id, Conventions.Name(body.Name, "a plant"))
            )
            .WithSummary("Renames it");
        plants.MapDelete("/{id}", Delete).WithSummary("Takes it and its scenarios off the lists");
        plants
            .MapGet("/{id}/publications", (string id, Plants all) => all.Publications(id))
            .WithSummary("The plans that were published, newest first");
        plants
            .MapPost("/{id}/publications", Publish)
            .WithSummary("Makes a revision the plan. If-Match is the newest publication's number, or 0");
    }

    private static async Task<Preview> Read(HttpRequest request, ServerOptions options) =>
        Preview.Of(await Upload.From(request, options.Limits));

    private static async Task<Created<PlantInfo>> Create(HttpRequest request, ServerOptions options, Plants plants)
    {
        PlantInfo plant = await plants.Create(await Upload.From(request, options.Limits));
        return TypedResults.Created($"/api/plants/{plant.Id}", plant);
    }

    private static async Task<NoContent> Delete(string id, Plants plants)
    {
        await plants.Delete(id);
        return TypedResults.NoContent();
    }

    private static async Task<PublicationInfo> Publish(
        string id,
        [FromHeader(Name = "If-Match")] string? basis,
        Publication body,
        Plants plants,
        Scenarios scenarios
    ) => await plants.Publish(id, await scenarios.Revision(body.Scenario, body.Revision), Edit.Number(basis));

    internal sealed record Publication(string Scenario, int Revision);
}
