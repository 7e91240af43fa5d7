using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Punctual.Server;

/// <summary>SQLite in a folder, or PostgreSQL. Whatever it has committed survives a kill and a power cut.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "punctual.db";

    // Any number, as long as all servers use the same.
    private const long MigrationLock = 0x50756E637475616C;
    private const int MostConnections = 20;

    private readonly PooledDbContextFactory<Store> stores;
    private readonly FileStream? folderLock;
    private readonly NpgsqlDataSource? source;
    private readonly string? sqlite;

    private Database(ServerOptions options)
    {
        var builder = new DbContextOptionsBuilder<Store>().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        if (options.Database is { } connection)
        {
            var settings = new NpgsqlConnectionStringBuilder(connection);
            if (!settings.ShouldSerialize("Maximum Pool Size"))
                settings.MaxPoolSize = MostConnections;
            source = NpgsqlDataSource.Create(settings);
            builder.UseNpgsql(source);
        }
        else
        {
            folderLock = Lock(options.Data);
            string file = Path.Combine(options.Data, FileName);
            sqlite = new SqliteConnectionStringBuilder { DataSource = file }.ToString();
            builder.UseSqlite(sqlite);
        }

        stores = new(builder.Options);
    }

    public bool IsShared => source is not null;

    /// <summary>Opens the database, and creates or upgrades its tables.</summary>
    /// <exception cref="StartException">It cannot be used.</exception>
    public static async Task<Database> Open(ServerOptions options)
    {
        Database? database = null;
        try
        {
            database = new(options);
            await database.Migrate();
            return database;
        }
        catch (Exception fault)
            when (IsOutage(fault) || fault is ArgumentException or IOException or UnauthorizedAccessException)
        {
            database?.Dispose();
            string place = options.Database is null ? $"--data {options.Data}" : "--database";
            throw new StartException($"{place} cannot be used: {fault.GetBaseException().Message}");
        }
        catch (StartException)
        {
            database?.Dispose();
            throw;
        }
    }

    public static bool IsOutage(Exception? fault) =>
        fault is not null && (fault is DbException || IsOutage(fault.InnerException));

    /// <summary>Whether somebody else has just written a row with the same key.</summary>
    public static bool IsDuplicate(DbUpdateException fault) =>
        fault.InnerException
            is SqliteException { SqliteExtendedErrorCode: SQLitePCL.raw.SQLITE_CONSTRAINT_PRIMARYKEY }
                or PostgresException { SqlState: PostgresErrorCodes.UniqueViolation };

    public Store NewStore() => stores.CreateDbContext();

    public void Dispose()
    {
        source?.Dispose();
        if (sqlite is not null)
        {
            using var connection = new SqliteConnection(sqlite);
            SqliteConnection.ClearPool(connection);
        }

        folderLock?.Dispose();
    }

    // The system drops the lock when its process ends, however it ends.
    private static FileStream Lock(string folder)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, "punctual.lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new StartException(
                $"another server is using {folder}; give this one a folder of its own with --data"
            );
        }
    }

    private async Task Migrate()
    {
        await using Store store = NewStore();
        DatabaseFacade database = store.Database;
        await database.OpenConnectionAsync();
        if (IsShared)
        {
            await database.ExecuteSqlAsync($"SELECT pg_advisory_lock({MigrationLock})");
        }
        else
        {
            await database.ExecuteSqlAsync($"PRAGMA journal_mode = WAL");

            // A server that was killed while it migrated leaves this lock behind, and nobody else has the folder.
            await database.ExecuteSqlAsync($"DROP TABLE IF EXISTS __EFMigrationsLock");
        }

        try
        {
            string[] applied = [.. await database.GetAppliedMigrationsAsync()];
            if (applied.Except(database.GetMigrations()).Any())
                throw new StartException("the database was written by a newer version of Punctual; install that one");
            if (database.GetMigrations().Except(applied).Any())
                await database.MigrateAsync();
        }
        finally
        {
            if (IsShared)
                await database.ExecuteSqlAsync($"SELECT pg_advisory_unlock({MigrationLock})");
        }
    }
}
