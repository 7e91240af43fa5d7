using System.Net;
using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Punctual.Server;

namespace Punctual.Tests;

/// <summary>What must hold on both databases.</summary>
public sealed class StorageTests : IDisposable
{
    private const string SqliteSchema = """
        SELECT t.name || ' ' || c.name || ' ' || c.type || ' ' || c."notnull" || ' ' || c.pk AS "Value"
        FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name NOT GLOB '__EF*'
        UNION SELECT sql FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL
        """;
    private const string PostgresSchema = """
        SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable, is_identity) AS "Value"
        FROM information_schema.columns WHERE table_schema = 'public' AND table_name !~ '^__EF'
        UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND tablename !~ '^__EF'
        """;

    private readonly Sandbox sandbox = new();
    private TestDatabase? postgres;

    private ServerOptions Sqlite => TestServer.In(sandbox);

    private ServerOptions Postgres => Sqlite with { Database = (postgres ??= new()).Connection };

    public void Dispose()
    {
        postgres?.Dispose();
        sandbox.Dispose();
    }

    [Fact]
    public Task Migrations_give_the_model_on_SQLite() => Migrations(Sqlite, SqliteSchema);

    [PostgresFact]
    public Task Migrations_give_the_model_on_PostgreSQL() => Migrations(Postgres, PostgresSchema);

    [Fact]
    public Task Work_outlasts_a_restart_on_SQLite() => Restart(Sqlite);

    [PostgresFact]
    public Task Work_outlasts_a_restart_on_PostgreSQL() => Restart(Postgres);

    [Fact]
    public Task Only_the_latest_claim_writes_on_SQLite() => Claims(Sqlite);

    [PostgresFact]
    public Task Only_the_latest_claim_writes_on_PostgreSQL() => Claims(Postgres);

    [Fact]
    public async Task A_kill_during_a_migration_leaves_no_lock_behind()
    {
        using (Database database = await Database.Open(Sqlite))
        {
            await using Store store = database.NewStore();
            await DropTables(store);
            await store.Database.ExecuteSqlAsync($"DELETE FROM __EFMigrationsHistory");
            await store.Database.ExecuteSqlAsync($"INSERT INTO __EFMigrationsLock VALUES (1, '2027-01-01')");
        }

        await using TestServer api = await Task.Run(() => TestServer.Start(Sqlite)).WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Empty((await api.Get("plants")).AsArray());
    }

    [PostgresFact]
    public async Task Servers_that_start_together_share_their_solves_and_outlast_an_outage()
    {
        ServerOptions options = Postgres;
        TestServer[] both = await Task.WhenAll(
            Task.Run(() => TestServer.Start(options)),
            Task.Run(() => TestServer.Start(options))
        );
        await using TestServer one = both[0];
        await using TestServer other = both[1];
        string solve = await one.Submit("solves?timeLimit=600", SolveRouteTests.HardJson);
        JsonNode before = await other.Until(solve, state => state["cost"] is not null);

        postgres!.Allow(connections: false);
        await one.Refuses(503, "the database does not answer", "POST", "solves", SolveRouteTests.EasyJson);
        await Task.Delay(600);
        postgres.Allow(connections: true);
        while ((await other.Try("POST", $"{solve}/stop")).Status == HttpStatusCode.ServiceUnavailable)
            await Task.Delay(50);
        Assert.Equal("done", (string?)(await other.End(solve))["state"]);
        Assert.InRange(await SolveRouteTests.CheckedCost(other, solve), 0, (decimal)before["cost"]!);
    }

    private static async Task DropTables(Store store)
    {
        foreach (string drop in store.Model.GetEntityTypes().Select(entity => $"DROP TABLE {entity.GetTableName()}"))
            await store.Database.ExecuteSqlRawAsync(drop);
    }

    private static async Task Migrations(ServerOptions options, string schema)
    {
        using (Database database = await Database.Open(options))
        {
            await using Store store = database.NewStore();
            List<string> migrated = await store.Database.SqlQueryRaw<string>(schema).ToListAsync();
            await DropTables(store);
            await store
                .GetService<Microsoft.EntityFrameworkCore.Storage.IRelationalDatabaseCreator>()
                .CreateTablesAsync();
            Assert.Equal((await store.Database.SqlQueryRaw<string>(schema).ToListAsync()).Order(), migrated.Order());
            Assert.Contains(migrated, line => line.StartsWith("solves schedule", StringComparison.Ordinal));
            await store.Database.ExecuteSqlAsync(
                $"INSERT INTO \"__EFMigrationsHistory\" VALUES ('99999999999999_Later', '99')"
            );
        }

        Assert.Contains(
            "newer version",
            (await Assert.ThrowsAsync<StartException>(() => Database.Open(options))).Message
        );
    }

    private static async Task Restart(ServerOptions options)
    {
        string plant;
        string scenario;
        string solve;
        JsonNode before;
        await using (TestServer api = await TestServer.Start(options))
        {
            (plant, scenario) = await api.Create(ApiClient.Furniture());
            await api.Solve(scenario);

            // Of several edits of one revision, one lands, and the others are told.
            var edits = await Task.WhenAll(
                Enumerable
                    .Range(1, 6)
                    .Select(k => api.Try("POST", $"{scenario}/pins", new { job = $"F-20{k}", isPinned = true }, 2))
            );
            Assert.Single(edits, edit => edit.Status == HttpStatusCode.OK);
            Assert.Equal(5, edits.Count(edit => edit.Status == HttpStatusCode.PreconditionFailed));
            var publication = new { scenario = scenario.Split('/')[1], revision = 3 };
            var publications = await Task.WhenAll(
                Enumerable.Range(0, 4).Select(_ => api.Try("POST", $"{plant}/publications", publication, 0))
            );
            Assert.Equal([200, 412, 412, 412], publications.Select(answer => (int)answer.Status).Order());
            solve = await api.Submit("solves?timeLimit=600", SolveRouteTests.HardJson);
            before = await api.Until(solve, state => state["cost"] is not null);
        }

        await using TestServer again = await TestServer.Start(options);
        Assert.Equal(3, (int)(await again.Get(plant))["published"]!["revision"]!);
        Assert.Single(
            (await again.Rows(scenario)).Where(row => row.Value["isPinned"] is not null).DistinctBy(row => row.Key.Job)
        );
        await again.Until(solve, state => (string?)state["state"] == "running");
        JsonNode after = await again.Send("POST", $"{solve}/stop");
        Assert.Equal(("done", 1), ((string?)after["state"], (int)after["nodes"]!));
        Assert.InRange(await SolveRouteTests.CheckedCost(again, solve), 0, (decimal)before["cost"]!);
    }

    private static async Task Claims(ServerOptions options)
    {
        using Database database = await Database.Open(options);
        var queue = new SolveQueue(database, options);
        SolveRecord solve = new SolveSettings().NewSolve(options, "hash", null);
        await queue.Add(solve);
        SolveRecord?[] claims = await Task.WhenAll(
            "abc".Select(node => Task.Run(() => queue.Claim(solve.Id, $"{node}")))
        );
        SolveRecord frozen = Assert.Single(claims.OfType<SolveRecord>());
        Assert.True(await queue.Save(frozen, new(1, 123456789012.123456m, 1, [1])));

        await queue.ReleaseAll();
        SolveRecord heir = (await queue.Claim(solve.Id, "d"))!;
        Assert.Equal((123456789012.123456m, 1), (heir.Cost, heir.Elapsed));
        Assert.False(await queue.Save(frozen, new(2, 999, 1, [2])));
        Assert.False(await queue.Finish(frozen, new(2, 999, 1, [2]), "feasible", null, null));
        Assert.True(await queue.Finish(heir, new(3, 7, 7, [3]), "optimal", null, null));
        Assert.False(await queue.Finish(heir, new(4, 8, 7, [4]), "feasible", null, null));
        SolveInfo ended = await queue.Find(solve.Id);
        Assert.Equal((SolveState.Done, 7, 2), (ended.State, ended.Cost, ended.Nodes));
    }
}
