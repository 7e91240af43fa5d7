namespace Punctual.Server;

internal sealed record PlantInfo(
    string Id,
    string Name,
    DateTime Created,
    PlantInfo.Entry[] Scenarios,
    PublicationInfo? Published,
    int Reports
)
{
    internal sealed record Entry(string Id, string Name, int Revision, decimal? Cost);
}

internal sealed record PublicationInfo(int Number, DateTime Created, string Scenario, int Revision);

/// <summary>Plants, and which plan each works to.</summary>
internal sealed class Plants(Database database, Snapshots snapshots)
{
    public const string FirstScenario = "Base";

    private const int PublicationsListed = 200;

    public async Task<PlantInfo> Create(Upload upload, string? source = null)
    {
        RevisionRecord first = await snapshots.Save(await snapshots.WithTables(null, upload), "Read the tables");
        var plant = new PlantRecord
        {
            Id = Store.NewId(),
            Name = upload.Name,
            Created = DateTime.UtcNow,
            Source = source,
        };
        await using Store store = database.NewStore();
        store.Add(plant);
        await Scenarios.Create(store, plant.Id, FirstScenario, first);
        return await Describe(store, plant);
    }

    /// <summary>Newest first.</summary>
    public async Task<PlantInfo[]> All()
    {
        await using Store store = database.NewStore();
        List<PlantInfo> all = [];
        foreach (PlantRecord plant in await Living(store).OrderByDescending(plant => plant.Created).ToListAsync())
            all.Add(await Describe(store, plant));
        return [.. all];
    }

    public async Task<PlantInfo> Find(string id)
    {
        await using Store store = database.NewStore();
        PlantRecord plant = await Living(store).FirstOrDefaultAsync(plant => plant.Id == id)
            ?? throw RefusalException.Missing($"there is no plant '{id}'");
        return await Describe(store, plant);
    }

    public async Task<PlantInfo> Rename(string id, string name)
    {
        await using Store store = database.NewStore();
        await Living(store)
            .Where(plant => plant.Id == id)
            .ExecuteUpdateAsync(set => set.SetProperty(plant => plant.Name, name));
        return await Find(id);
    }

    public async Task Delete(string id)
    {
        await Find(id);
        await using Store store = database.NewStore();
        await using var transaction = await store.Database.BeginTransactionAsync();
        await store
            .Plants.Where(plant => plant.Id == id)
            .ExecuteUpdateAsync(set => set.SetProperty(plant => plant.IsDeleted, true));
        await store
            .Scenarios.Where(scenario => scenario.PlantId == id)
            .ExecuteUpdateAsync(set => set.SetProperty(scenario => scenario.IsDeleted, true));
        await transaction.CommitAsync();
    }

    /// <summary>Newest first.</summary>
    public async Task<PublicationInfo[]> Publications(string id)
    {
        await Find(id);
        await using Store store = database.NewStore();
        return await Publications(store, id).Take(PublicationsListed).ToArrayAsync();
    }

    /// <param name="id">The plant.</param>
    /// <param name="revision">Its plan must break no rule.</param>
    /// <param name="replaces">The number of the publication that the planner last saw, or 0.</param>
    public async Task<PublicationInfo> Publish(string id, RevisionRecord revision, int replaces)
    {
        PlantInfo plant = await Find(id);
        if (!Array.Exists(plant.Scenarios, scenario => scenario.Id == revision.ScenarioId))
            throw RefusalException.Bad($"{plant.Name} has no scenario '{revision.ScenarioId}'");
        Snapshot snapshot = await snapshots.Load(revision);
        snapshot.RequireSchedule();
        if (snapshot.NewPlan().Report.Violations is [var fault, ..])
            throw RefusalException.Conflict($"a plan that breaks a rule cannot be published: {fault.Message}");

        var stale = new RefusalException(
            StatusCodes.Status412PreconditionFailed,
            $"publication {replaces} is not the plant's newest; look at that, and publish again"
        );
        if (replaces != (plant.Published?.Number ?? 0))
            throw stale;
        var publication = new PublicationRecord
        {
            PlantId = id,
            Number = replaces + 1,
            Created = DateTime.UtcNow,
            ScenarioId = revision.ScenarioId,
            Revision = revision.Number,
        };
        await using Store store = database.NewStore();
        store.Add(publication);
        try
        {
            await store.SaveChangesAsync();
        }
        catch (DbUpdateException clash) when (Database.IsDuplicate(clash))
        {
            throw stale;
        }

        return new(publication.Number, publication.Created, revision.ScenarioId, revision.Number);
    }

    private static IQueryable<PlantRecord> Living(Store store) => store.Plants.Where(plant => !plant.IsDeleted);

    private static IQueryable<PublicationInfo> Publications(Store store, string id) =>
        store
            .Publications.Where(publication => publication.PlantId == id)
            .OrderByDescending(publication => publication.Number)
            .Select(one => new PublicationInfo(one.Number, one.Created, one.ScenarioId, one.Revision));

    private static async Task<PlantInfo> Describe(Store store, PlantRecord plant)
    {
        PlantInfo.Entry[] scenarios = await store
            .Scenarios.Where(scenario => scenario.PlantId == plant.Id && !scenario.IsDeleted)
            .OrderBy(scenario => scenario.Created)
            .Select(scenario => new PlantInfo.Entry(
                scenario.Id,
                scenario.Name,
                scenario.Head,
                store
                    .Revisions.Where(revision => revision.ScenarioId == scenario.Id && revision.Number == scenario.Head)
                    .Select(revision => revision.Cost)
                    .FirstOrDefault()
            ))
            .ToArrayAsync();
        return new(
            plant.Id,
            plant.Name,
            plant.Created,
            scenarios,
            await Publications(store, plant.Id).FirstOrDefaultAsync(),
            await FloorLog.Newest(store, plant.Id) ?? 0
        );
    }
}
