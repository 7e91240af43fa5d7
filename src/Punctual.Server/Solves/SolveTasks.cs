namespace Punctual.Server;

/// <summary>Turns a stored solve into what it searches, and its result into a revision.</summary>
internal sealed class SolveTasks(Blobs blobs, Snapshots snapshots, Scenarios scenarios)
{
    public static Problem ReadProblem(byte[] json) =>
        ProblemFile.Parse(InputFile.Decode(json, "the problem", null), "the problem", new() { Format = "json" });

    public async Task<Snapshot> Load(SolveRecord solve) =>
        solve.Problem is { } hash
            ? new(ScenarioInput.Empty, new(ReadProblem(await blobs.Get(hash))), null)
            : await snapshots.Load(await scenarios.Revision(solve.ScenarioId!, solve.Revision));

    /// <summary>What saves a scenario's new plan, or null if the solve has no scenario.</summary>
    public async Task<Func<Store, Task<RevisionRecord>>?> Delivery(SolveRecord solve, Snapshot solved)
    {
        if (solve.ScenarioId is not { } id)
            return null;
        RevisionRecord result = await snapshots.Save(solved, "Solved");
        return async store =>
        {
            int basis = solve.Revision!.Value;
            if (await scenarios.TryAppend(store, id, basis, result with { Undo = basis }) is { } appended)
                return appended;

            // Somebody edited the scenario meanwhile, and neither their work nor the search's may be lost.
            ScenarioRecord edited = await store.Scenarios.FirstAsync(scenario => scenario.Id == id);
            return await Scenarios.Create(store, edited.PlantId, $"{edited.Name} (solved)", result);
        };
    }
}
