using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ForecastDashboard.Workspace.Storage.Migrations.Sqlite;

/// <summary>A version can be taken back. Its summary may hold the step that made it, and a run its finished calibration.</summary>
[DbContext(typeof(SqliteTables))]
[Migration("20261224120000_Deliveries")]
internal sealed class Deliveries : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<long>("TakenBackAt", "Versions", "INTEGER", nullable: true);
        migrationBuilder.AddColumn<string>("TakenBackBy", "Versions", "TEXT", nullable: true);
    }

    protected override void Down(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.DropColumn("TakenBackAt", "Versions");
        migrationBuilder.DropColumn("TakenBackBy", "Versions");
    }
}
