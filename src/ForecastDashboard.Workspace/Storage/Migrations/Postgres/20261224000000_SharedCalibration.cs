using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ForecastDashboard.Workspace.Storage.Migrations.Postgres;

/// <summary>No table changes. A stored fit may await calibration, and a release that does not know that would show wrong ranges.</summary>
[DbContext(typeof(PostgresTables))]
[Migration("20261224000000_SharedCalibration")]
internal sealed class SharedCalibration : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
    }

    protected override void Down(MigrationBuilder migrationBuilder)
    {
    }
}
