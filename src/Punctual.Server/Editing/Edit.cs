using System.Globalization;
using Microsoft.AspNetCore.Mvc;

namespace Punctual.Server;

/// <summary>A request to change a scenario, with the revision that its maker last saw.</summary>
internal sealed record Edit(
    [FromRoute(Name = "id")] string Id,
    [FromHeader(Name = "If-Match")] string? Basis,
    [FromServices] Scenarios Scenarios,
    [FromServices] Snapshots Snapshots,
    HttpResponse Response
)
{
    public static string Tag(RevisionRecord revision) => FormattableString.Invariant($"\"{revision.Number}\"");

    public static int Number(string? tag) =>
        int.TryParse(tag?.Trim().Trim('"'), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new RefusalException(
                StatusCodes.Status428PreconditionRequired,
                "name the revision that this changes in the header If-Match, so that nobody's work is overwritten"
            );

    public async Task<RevisionRecord> Head()
    {
        RevisionRecord head = await Scenarios.Head(Id);
        return head.Number == Number(Basis) ? head : throw Scenarios.Stale(head, Number(Basis));
    }

    /// <summary>Saves what a change makes of the scenario, as a revision that can be undone.</summary>
    public async Task<ScenarioInfo> Apply(Func<Snapshot, Task<(Snapshot Result, string Summary)>> change)
    {
        RevisionRecord head = await Head();
        (Snapshot result, string summary) = await change(await Snapshots.Load(head));
        return await Append(head, await Snapshots.Save(result, summary) with { Undo = head.Number });
    }

    public Task<ScenarioInfo> Apply(Func<Snapshot, (Snapshot Result, string Summary)> change) =>
        Apply(snapshot => Task.FromResult(change(snapshot)));

    public async Task<ScenarioInfo> Append(RevisionRecord head, RevisionRecord content) =>
        await Describe(await Scenarios.Append(head, content));

    public async Task<ScenarioInfo> Describe(RevisionRecord revision)
    {
        Response.Headers.ETag = Tag(revision);
        return ScenarioInfo.Of(await Scenarios.Find(Id), revision, await Snapshots.Load(revision));
    }
}
