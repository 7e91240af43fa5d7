using System.Text.Json;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Punctual.Server;

/// <summary>One unit of work. The model names no column type, so one set of migrations serves both databases.</summary>
internal sealed class Store(DbContextOptions<Store> options) : DbContext(options)
{
    public DbSet<BlobRecord> Blobs => Set<BlobRecord>();

    public DbSet<PlantRecord> Plants => Set<PlantRecord>();

    public DbSet<ScenarioRecord> Scenarios => Set<ScenarioRecord>();

    public DbSet<RevisionRecord> Revisions => Set<RevisionRecord>();

    public DbSet<PublicationRecord> Publications => Set<PublicationRecord>();

    public DbSet<ReportRecord> Reports => Set<ReportRecord>();

    public DbSet<SolveRecord> Solves => Set<SolveRecord>();

    public DbSet<SolveNodeRecord> SolveNodes => Set<SolveNodeRecord>();

    /// <summary>Servers make ids without asking each other.</summary>
    public static string NewId() => Guid.CreateVersion7().ToString("N");

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTime>().HaveConversion<AsUtc>();
        configurationBuilder.Properties<SolveState>().HaveConversion<string>();
        configurationBuilder.Properties<FloorEvent>().HaveConversion<string>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<BlobRecord>().HasKey(blob => blob.Hash);
        modelBuilder.Entity<ScenarioRecord>().HasIndex(scenario => scenario.PlantId);
        modelBuilder.Entity<RevisionRecord>().HasKey(revision => new { revision.ScenarioId, revision.Number });
        modelBuilder.Entity<PublicationRecord>().HasKey(publication => new { publication.PlantId, publication.Number });
        modelBuilder.Entity<ReportRecord>().HasKey(report => new { report.PlantId, report.Number });
        modelBuilder.Entity<SolveRecord>().HasIndex(solve => new { solve.State, solve.Created });
        modelBuilder.Entity<SolveRecord>().HasIndex(solve => solve.ScenarioId);
        modelBuilder.Entity<SolveNodeRecord>().HasKey(node => new { node.SolveId, node.Node });
        foreach (IMutableEntityType entity in modelBuilder.Model.GetEntityTypes())
        {
            entity.SetTableName(JsonNamingPolicy.SnakeCaseLower.ConvertName(entity.GetTableName()!));
            foreach (IMutableProperty property in entity.GetProperties())
                property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        }
    }

    // SQLite forgets the kind.
    private sealed class AsUtc()
        : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}
