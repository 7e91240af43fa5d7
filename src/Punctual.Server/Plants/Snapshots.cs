using System.Text.Json;
using Microsoft.Extensions.Caching.Memory;

namespace Punctual.Server;

/// <summary>
/// Turns revisions into problems and plans, and back. What it keeps is keyed by hashes, so is never stale.
/// </summary>
internal sealed class Snapshots(Blobs blobs) : IDisposable
{
    // An entry weighs its operations, at about a kilobyte each.
    private const int OperationsKept = 400_000;
    private const int LeastWeight = 1000;

    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(30);

    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { SizeLimit = OperationsKept, CompactionPercentage = 0.3 }
    );

    public void Dispose() => cache.Dispose();

    public async Task<Snapshot> Load(RevisionRecord revision)
    {
        if (cache.Get<Snapshot>((revision.Input, revision.Plan)) is { } known)
            return known;
        if (revision.Plan is not { } plan)
        {
            byte[] input = await blobs.Get(revision.Input);
            return Keep(
                revision.Input,
                null,
                await Read(JsonSerializer.Deserialize<ScenarioInput>(input, Conventions.Json)!)
            );
        }

        Snapshot bare = await Load(revision with { Plan = null });
        return Keep(revision.Input, plan, bare.With(PlanJson.Read(await blobs.Get(plan), bare.Problem)));
    }

    /// <summary>Stores its parts. The revision still needs a scenario and a number.</summary>
    public async Task<RevisionRecord> Save(Snapshot snapshot, string summary)
    {
        string input = await blobs.Put(JsonSerializer.SerializeToUtf8Bytes(snapshot.Input, Conventions.Json));
        Plan? plan = snapshot.Schedule is null ? null : snapshot.NewPlan();
        var revision = new RevisionRecord
        {
            Summary = summary.Replace('\0', ' '),
            Input = input,
            Plan = plan is null ? null : await blobs.Put(PlanJson.Write(plan)),
            Cost = plan?.Units.Round(plan.Report.Cost.Total),
        };
        Keep(input, revision.Plan, snapshot);
        return revision;
    }

    /// <summary>A scenario with other tables. It keeps its plan and the changes that the tables lack.</summary>
    public async Task<Snapshot> WithTables(Snapshot? earlier, Upload upload)
    {
        Problem problem = new UploadReader(upload).Read().Problem;
        HashSet<string> ids = [.. problem.Jobs.Select(job => Header.Fold(job.Id))];
        Changes changes = earlier?.Input.Changes ?? new();
        changes = changes with { Orders = [.. changes.Orders.Where(order => !ids.Contains(Header.Fold(order.Order)))] };
        DateTime? start = problem.Calendar?.Start;
        if (FirstDay(earlier, problem) is { } first && first < start)
        {
            // The plan's past must fit in, but no new work may go there.
            if (changes.Now is null || Moments.Date(changes.Now, "now").Local < start)
                changes = changes with { Now = Moments.Text(start.Value) };
            start = first;
        }

        List<StoredFile> files = [];
        foreach (NamedFile file in upload.Files)
            files.Add(new(file.Name, await blobs.Put(file.Bytes)));
        return await WithInput(
            earlier,
            new([.. files], upload.Mapping, new(upload.Settings)) { Start = start, Changes = changes }
        );
    }

    /// <summary>The plan keeps its dates, loses the orders that are gone, and claims nothing.</summary>
    public async Task<Snapshot> WithInput(Snapshot? earlier, ScenarioInput input)
    {
        Snapshot bare = await Read(input);
        if (earlier?.Schedule is null)
            return bare;
        Schedule plan = PlanJson.Read(PlanJson.Write(earlier.NewPlan()), bare.Problem);
        var steps = bare.Problem.Jobs.ToDictionary(job => job.Id, job => job.Operations.Count);
        return bare.With(
            PlanJson.WithRows(plan, plan.Operations.Where(row => row.Index < steps.GetValueOrDefault(row.Job)))
        );
    }

    public async Task<Upload> Files(ScenarioInput input)
    {
        List<NamedFile> files = [];
        foreach (StoredFile file in input.Files)
            files.Add(new(file.Name, await blobs.Get(file.Hash)));
        return new("", [.. files], input.Mapping) { Settings = input.Settings };
    }

    // Of the earlier plan's work for orders that are still there.
    private static DateTime? FirstDay(Snapshot? earlier, Problem problem)
    {
        HashSet<string> ids = [.. problem.Jobs.Select(job => job.Id)];
        long? first = earlier?.Schedule?.Operations.Where(row => ids.Contains(row.Job)).Min(row => (long?)row.Start);
        return first is { } tick ? earlier!.Units.Clock?.StartOf(tick) : null;
    }

    private async Task<Snapshot> Read(ScenarioInput input) =>
        new(input, ChangedShop.Read(await Files(input), input), null);

    private Snapshot Keep(string input, string? plan, Snapshot snapshot) =>
        cache.Set(
            (input, plan),
            snapshot,
            new MemoryCacheEntryOptions
            {
                Size = Math.Clamp(snapshot.Problem.OperationCount, LeastWeight, OperationsKept / 4),
                SlidingExpiration = KeptFor,
            }
        );
}
