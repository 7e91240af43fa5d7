using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Punctual.Server;

[DbContext(typeof(Store))]
[Migration("00000000000001_FirstTables")]
internal sealed class FirstTables : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            "blobs",
            table => new { hash = table.Column<string>(), bytes = table.Column<byte[]>() },
            constraints: table => table.PrimaryKey("PK_blobs", row => row.hash)
        );
        CreatePlants(migrationBuilder);
        CreateScenarios(migrationBuilder);
        CreateSolves(migrationBuilder);
    }

    private static void CreatePlants(MigrationBuilder builder)
    {
        builder.CreateTable(
            "plants",
            table => new
            {
                id = table.Column<string>(),
                name = table.Column<string>(),
                created = table.Column<DateTime>(),
                source = table.Column<string>(nullable: true),
                is_deleted = table.Column<bool>(),
            },
            constraints: table => table.PrimaryKey("PK_plants", row => row.id)
        );
        builder.CreateTable(
            "publications",
            table => new
            {
                plant_id = table.Column<string>(),
                number = table.Column<int>(),
                created = table.Column<DateTime>(),
                scenario_id = table.Column<string>(),
                revision = table.Column<int>(),
            },
            constraints: table => table.PrimaryKey("PK_publications", row => new { row.plant_id, row.number })
        );
        builder.CreateTable(
            "reports",
            table => new
            {
                plant_id = table.Column<string>(),
                number = table.Column<int>(),
                created = table.Column<DateTime>(),
                job = table.Column<string>(),
                step = table.Column<string>(),
                status = table.Column<string>(),
                machine = table.Column<string>(),
                time = table.Column<string>(),
                quantity_done = table.Column<decimal>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_reports", row => new { row.plant_id, row.number })
        );
    }

    private static void CreateScenarios(MigrationBuilder builder)
    {
        builder.CreateTable(
            "scenarios",
            table => new
            {
                id = table.Column<string>(),
                plant_id = table.Column<string>(),
                name = table.Column<string>(),
                created = table.Column<DateTime>(),
                head = table.Column<int>(),
                is_deleted = table.Column<bool>(),
            },
            constraints: table => table.PrimaryKey("PK_scenarios", row => row.id)
        );
        builder.CreateIndex("IX_scenarios_plant_id", "scenarios", "plant_id");
        builder.CreateTable(
            "revisions",
            table => new
            {
                scenario_id = table.Column<string>(),
                number = table.Column<int>(),
                created = table.Column<DateTime>(),
                summary = table.Column<string>(),
                input = table.Column<string>(),
                plan = table.Column<string>(nullable: true),
                cost = table.Column<decimal>(nullable: true),
                undo = table.Column<int>(nullable: true),
                redo = table.Column<int>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_revisions", row => new { row.scenario_id, row.number })
        );
    }

    private static void CreateSolves(MigrationBuilder builder)
    {
        builder.CreateTable(
            "solves",
            table => new
            {
                id = table.Column<string>(),
                created = table.Column<DateTime>(),
                time_limit = table.Column<double>(),
                threads = table.Column<int>(),
                seed = table.Column<long>(),
                method = table.Column<string>(),
                most_nodes = table.Column<int>(),
                problem = table.Column<string>(nullable: true),
                scenario_id = table.Column<string>(nullable: true),
                revision = table.Column<int>(nullable: true),
                state = table.Column<string>(),
                attempt = table.Column<int>(),
                is_stopping = table.Column<bool>(),
                elapsed = table.Column<double>(),
                cost = table.Column<decimal>(nullable: true),
                lower_bound = table.Column<decimal>(nullable: true),
                status = table.Column<string>(nullable: true),
                message = table.Column<string>(nullable: true),
                result_scenario_id = table.Column<string>(nullable: true),
                result_revision = table.Column<int>(nullable: true),

                // Last, so that SQLite reads the other columns without passing through it.
                schedule = table.Column<byte[]>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_solves", row => row.id)
        );
        builder.CreateIndex("IX_solves_state_created", "solves", ["state", "created"]);
        builder.CreateIndex("IX_solves_scenario_id", "solves", "scenario_id");
        builder.CreateTable(
            "solve_nodes",
            table => new { solve_id = table.Column<string>(), node = table.Column<string>() },
            constraints: table => table.PrimaryKey("PK_solve_nodes", row => new { row.solve_id, row.node })
        );
    }
}
