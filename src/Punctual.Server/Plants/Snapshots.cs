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
        ScenarioInput input = earlier?.Input ?? ScenarioInput.Empty;
        Changes changes = input.Changes with
        {
            Orders = [.. input.Changes.Orders.Where(order => !ids.Contains(Header.Fold(order.Order)))],
            Now = upload.Now ?? input.Changes.Now,
        };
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
        input = input with
        {
            Files = [.. files],
            Mapping = upload.Mapping,
            Settings = new(upload.Settings),
            Start = start,
            Changes = changes,
        };
        if (FloorOrigin.Of(problem)?.Sheets is [var sheet, ..])
        {
            string now = upload.Now
                ?? throw RefusalException.Bad(
                    $"{sheet.Title} is a table of progress; say in 'now' at what time it holds"
                );
            return await WithProgress(earlier, input, now, (today, note) => ProgressFile.Among(today, note)!);
        }

        // Orders that the new tables have dropped as finished have left their machines in a state.
        Snapshot result = Carry(earlier, await Read(input));
        return result is { Now: { } time, Schedule: not null } ? result.UpToDate(time, []) : result.WithoutStrays();
    }

    /// <summary>Without a time now, the scenario forgets its past.</summary>
    public Task<Snapshot> WithChanges(Snapshot earlier, Changes changes)
    {
        ScenarioInput input = earlier.Input with { Changes = changes };
        return changes.Now is null && earlier.Input.Changes.Now is not null
            ? WithInput(
                earlier.With(earlier.Schedule is { } plan ? new(plan.Operations) : null),
                input with
                {
                    IsReported = false,
                    ReportsTaken = 0,
                    Remarks = [],
                }
            )
            : WithInput(earlier, input);
    }

    /// <summary>The plan keeps its dates, loses the orders that are gone, and claims nothing.</summary>
    public async Task<Snapshot> WithInput(Snapshot earlier, ScenarioInput input)
    {
        // Without reports only a solve settles the past, so that a breakdown in it can still be entered.
        Snapshot result = Carry(earlier, await Read(input));
        long? known = input.IsReported ? result.Now : result.Schedule?.Past?.Now;
        return known is { } time && result.Schedule is not null ? result.UpToDate(time, []) : result.WithoutStrays();
    }

    public Task<Snapshot> WithProgress(Snapshot earlier, NamedFile table, string now) =>
        WithProgress(earlier, earlier.Input, now, (today, note) =>
            ProgressFile.Read(table.Name, today, new() { Note = note }, UploadReader.SheetsOf(table, note, null))
        );

    /// <summary>From then on, the plan itself carries what was reported.</summary>
    public async Task<Snapshot> WithProgress(
        Snapshot? earlier,
        ScenarioInput input,
        string now,
        Func<Problem, Action<string>, IReadOnlyList<StepProgress>> read
    )
    {
        Snapshot bare = await Read(input with { IsReported = true, Changes = input.Changes with { Now = now } });
        List<string> notes = [];
        IReadOnlyList<StepProgress> reports = read(bare.Problem, notes.Add);
        long first = reports.Select(report => report.Start ?? report.End ?? 0).Append(0).Min();
        if (first < 0 && bare.Units.Clock is { } clock)
        {
            bare = await Read(bare.Input with { Start = clock.StartOf(first).Date });
            reports = read(bare.Problem, _ => { });
        }

        Snapshot result = Carry(earlier, bare);
        return result.UpToDate(result.Now!.Value, reports, notes);
    }

    public async Task<Upload> Files(ScenarioInput input)
    {
        List<NamedFile> files = [];
        foreach (StoredFile file in input.Files)
            files.Add(new(file.Name, await blobs.Get(file.Hash)));
        return new("", [.. files], input.Mapping) { Settings = input.Settings };
    }

    // In the other problem's ticks and routes.
    private static Snapshot Carry(Snapshot? earlier, Snapshot bare)
    {
        if (earlier?.Schedule is null)
            return bare;
        Schedule plan = PlanJson.Read(PlanJson.Write(earlier.NewPlan()), bare.Problem);
        return plan.Past?.Now is { } known && known > bare.Now
            ? throw RefusalException.Conflict(
                $"the plan holds what happened up to {bare.Units.Start(known)}, so now cannot be {bare.NowText}; "
                    + "restore an earlier revision, or forget the past"
            )
            : bare.With(plan);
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
