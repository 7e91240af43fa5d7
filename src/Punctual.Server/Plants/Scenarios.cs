using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.Logging;

namespace Punctual.Server;

/// <summary>
/// Scenarios and their revisions. An edit names the revision that it was made on, and lands only on that.
/// </summary>
internal sealed class Scenarios(Database database, Metrics metrics, ILogger<Scenarios> logger)
{
    public static async Task<RevisionRecord> Create(Store store, string plant, string name, RevisionRecord content)
    {
        var scenario = new ScenarioRecord
        {
            Id = Store.NewId(),
            PlantId = plant,
            Name = name,
            Created = DateTime.UtcNow,
            Head = 1,
        };
        RevisionRecord first = content with
        {
            ScenarioId = scenario.Id,
            Number = 1,
            Created = scenario.Created,
            Undo = null,
            Redo = null,
        };
        store.AddRange(scenario, first);
        await store.SaveChangesAsync();
        return first;
    }

    public static RefusalException Stale(RevisionRecord head, int basis) =>
        new(
            StatusCodes.Status412PreconditionFailed,
            $"this edit was made on revision {basis}, but the scenario is at revision {head.Number} "
                + $"({head.Summary}); look at that, and edit again"
        );

    public async Task<ScenarioRecord> Find(string id, bool orDeleted = false)
    {
        await using Store store = database.NewStore();
        return await store.Scenarios.FirstOrDefaultAsync(scenario =>
            scenario.Id == id && (orDeleted || !scenario.IsDeleted)
        ) ?? throw RefusalException.Missing($"there is no scenario '{id}'");
    }

    public async Task<RevisionRecord> Head(string id) => await Revision(id, (await Find(id)).Head);

    /// <summary>By default the newest. A deleted scenario's are still there for its solves and publications.</summary>
    public async Task<RevisionRecord> Revision(string id, int? number)
    {
        if (number is null)
            return await Head(id);
        await using Store store = database.NewStore();
        return await store.Revisions.FirstOrDefaultAsync(revision =>
            revision.ScenarioId == id && revision.Number == number
        ) ?? throw RefusalException.Missing($"there is no revision {number} of a scenario '{id}'");
    }

    /// <summary>Newest first.</summary>
    public async Task<RevisionRecord[]> History(string id, int before, int count)
    {
        await Find(id);
        await using Store store = database.NewStore();
        return await store
            .Revisions.Where(revision => revision.ScenarioId == id && revision.Number < before)
            .OrderByDescending(revision => revision.Number)
            .Take(count)
            .ToArrayAsync();
    }

    public async Task<RevisionRecord> Copy(string id, int? number, string name)
    {
        ScenarioRecord original = await Find(id);
        RevisionRecord content = await Revision(id, number);
        await using Store store = database.NewStore();
        return await Create(store, original.PlantId, name, content with { Summary = $"Copied from {original.Name}" });
    }

    public async Task Rename(string id, string name)
    {
        await using Store store = database.NewStore();
        await store
            .Scenarios.Where(scenario => scenario.Id == id)
            .ExecuteUpdateAsync(set => set.SetProperty(scenario => scenario.Name, name));
    }

    public async Task Delete(string id)
    {
        string plant = (await Find(id)).PlantId;
        await using Store store = database.NewStore();
        int deleted = await store
            .Scenarios.Where(scenario =>
                scenario.Id == id
                && store.Scenarios.Any(other => other.PlantId == plant && other.Id != id && !other.IsDeleted)
            )
            .ExecuteUpdateAsync(set => set.SetProperty(scenario => scenario.IsDeleted, true));
        if (deleted == 0)
            throw RefusalException.Conflict("this is the plant's only scenario; delete the plant instead");
    }

    /// <summary>Returns once the revision is stored.</summary>
    /// <exception cref="RefusalException">Somebody else has edited the scenario since.</exception>
    public async Task<RevisionRecord> Append(RevisionRecord basis, RevisionRecord content)
    {
        await using (Store store = database.NewStore())
        {
            await using IDbContextTransaction transaction = await store.Database.BeginTransactionAsync();
            if (await TryAppend(store, basis.ScenarioId, basis.Number, content) is { } appended)
            {
                await transaction.CommitAsync();
                return appended;
            }
        }

        throw Stale(await Head(basis.ScenarioId), basis.Number);
    }

    /// <summary>Within the caller's transaction. Null if the basis is no longer the newest revision.</summary>
    public async Task<RevisionRecord?> TryAppend(Store store, string id, int basis, RevisionRecord content)
    {
        int moved = await store
            .Scenarios.Where(scenario => scenario.Id == id && scenario.Head == basis)
            .ExecuteUpdateAsync(set => set.SetProperty(scenario => scenario.Head, basis + 1));
        if (moved == 0)
            return null;
        RevisionRecord revision = content with { ScenarioId = id, Number = basis + 1, Created = DateTime.UtcNow };
        store.Add(revision);
        await store.SaveChangesAsync();
        metrics.Revisions.Add(1);
        logger.Revised(id, revision.Number, revision.Summary);
        return revision;
    }
}
