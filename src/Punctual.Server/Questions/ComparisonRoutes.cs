using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

/// <summary>The tables of docs/questions.md. A cell is text, a number or null.</summary>
internal sealed record Compared(string First, string Second, Compared.Sheet[] Tables)
{
    internal sealed record Sheet(string Name, string? Caption, string[] Headings, object?[][] Rows);
}

internal static class ComparisonRoutes
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/scenarios/{id}/comparison", Compare)
            .Heavy()
            .Produces<Compared>()
            .WithTags("Questions")
            .WithSummary("How its plan differs from that of another scenario or revision, as json, html or xlsx");

    private static async Task<IResult> Compare(
        [AsParameters] ScenarioAt at,
        [FromQuery] string? with,
        [FromQuery] int? withRevision,
        [FromQuery] string? format
    )
    {
        if (with is null && withRevision is null)
            throw RefusalException.Bad("name the scenario to compare with in 'with', or a revision in 'withRevision'");
        if (format is not (null or "json" or "html" or "xlsx"))
            throw RefusalException.Bad($"format must be json, html or xlsx; not '{format}'");
        (string firstName, Snapshot first) = await Side(at with { Id = with ?? at.Id, Number = withRevision });
        (string secondName, Snapshot second) = await Side(at);
        if (first.Problem.Calendar is null != second.Problem.Calendar is null)
            throw RefusalException.Bad("only one of the plans has dates, so they cannot be compared");

        var comparison = new PlanComparison(
            first.Problem,
            first.RequireSchedule(),
            second.Problem,
            second.RequireSchedule()
        );
        Listing[] listings = new ComparisonTables(comparison, firstName, secondName).All();
        PlanUnits units = first.Units;
        if (format is "html" or "xlsx")
        {
            string title = $"{firstName} and {secondName}";
            return Results.File(
                PlanJson.Bytes(stream => ListingFile.Write(stream, format == "xlsx", title, listings, units)),
                format == "xlsx" ? PlanRoutes.Xlsx : PlanRoutes.Html,
                $"comparison.{format}"
            );
        }

        object? Shown(object? cell) => cell is DateTime ? units.Text(cell) : cell;
        Compared.Sheet Sheet(Listing listing) =>
            new(
                listing.Name,
                listing.Caption,
                listing.Headings,
                [.. listing.Rows.Select(row => Array.ConvertAll(row, Shown))]
            );
        return Results.Ok(new Compared(firstName, secondName, Array.ConvertAll(listings, Sheet)));
    }

    private static async Task<(string Name, Snapshot Snapshot)> Side(ScenarioAt at)
    {
        string name = (await at.Scenarios.Find(at.Id, orDeleted: true)).Name;
        return (at.Number is { } number ? $"{name} (revision {number})" : name, await at.Load());
    }
}
