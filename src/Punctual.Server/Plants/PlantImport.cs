using System.Text.Json;

namespace Punctual.Server;

/// <summary>
/// The input of the command line. It becomes a plant, and later updates that plant's first scenario whenever its files
/// have changed. With the same files, a restart leaves the planner's work alone.
/// </summary>
internal sealed class PlantImport(
    Database database,
    Plants plants,
    Scenarios scenarios,
    Snapshots snapshots,
    SolveQueue queue,
    ServerOptions options
)
{
    public async Task Take(Upload upload)
    {
        string source = Blobs.HashOf(JsonSerializer.SerializeToUtf8Bytes(upload));
        await using Store store = database.NewStore();
        PlantRecord? known = await store
            .Plants.Where(plant => plant.Name == upload.Name && plant.Source != null && !plant.IsDeleted)
            .FirstOrDefaultAsync();
        PlantInfo plant = known is null ? await plants.Create(upload, source) : await plants.Find(known.Id);
        RevisionRecord head = await scenarios.Head(plant.Scenarios[0].Id);
        if (known is not null && known.Source != source)
        {
            Snapshot updated = await snapshots.WithTables(await snapshots.Load(head), upload);
            head = await scenarios.Append(
                head,
                await snapshots.Save(updated, "Read new tables") with
                {
                    Undo = head.Number,
                }
            );
            await store
                .Plants.Where(other => other.Id == known.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(other => other.Source, source));
        }

        if (
            (head.Plan is null || (upload.Now is not null && known?.Source != source))
            && await queue.Newest(1, head.ScenarioId) is not [{ IsOver: false }]
        )
        {
            await queue.Add(new SolveSettings().NewSolve(options, null, head));
        }
    }
}
