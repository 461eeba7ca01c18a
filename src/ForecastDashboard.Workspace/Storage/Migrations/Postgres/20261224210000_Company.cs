using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ForecastDashboard.Workspace.Storage.Migrations.Postgres;

/// <summary>
/// Sign-ins, personal tokens and identity keys. A batch has a job in place of a lease. Stored JSON may hold a company's
/// lines and slices.
/// </summary>
[DbContext(typeof(PostgresTables))]
[Migration("20261224210000_Company")]
internal sealed class Company : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<string>("IdentityKeys", "People", "text", nullable: true);
        migrationBuilder.AddColumn<DateTimeOffset>("SignedInAt", "People", "timestamp with time zone", nullable: true);

        migrationBuilder.CreateTable(
            "Sessions",
            table => new
            {
                Id = table.Column<Guid>("uuid"),
                PersonId = table.Column<Guid>("uuid"),
                BrowserId = table.Column<Guid>("uuid"),
                ExpiresAt = table.Column<DateTimeOffset>("timestamp with time zone"),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Sessions", row => row.Id);
                table.ForeignKey(
                    "FK_Sessions_People_PersonId", row => row.PersonId, "People", "Id", onDelete: ReferentialAction.Cascade);
            });
        migrationBuilder.CreateIndex("IX_Sessions_PersonId", "Sessions", "PersonId");

        migrationBuilder.CreateTable(
            "Tokens",
            table => new
            {
                Id = table.Column<Guid>("uuid"),
                PersonId = table.Column<Guid>("uuid"),
                Name = table.Column<string>("text"),
                Hash = table.Column<string>("text"),
                IsReadOnly = table.Column<bool>("boolean"),
                CreatedAt = table.Column<DateTimeOffset>("timestamp with time zone"),
                ExpiresAt = table.Column<DateTimeOffset>("timestamp with time zone"),
                UsedAt = table.Column<DateTimeOffset>("timestamp with time zone", nullable: true),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Tokens", row => row.Id);
                table.ForeignKey(
                    "FK_Tokens_People_PersonId", row => row.PersonId, "People", "Id", onDelete: ReferentialAction.Cascade);
            });
        migrationBuilder.CreateIndex("IX_Tokens_Hash", "Tokens", "Hash", unique: true);
        migrationBuilder.CreateIndex("IX_Tokens_PersonId", "Tokens", "PersonId");

        migrationBuilder.AddColumn<string>("Job", "Tasks", "text", nullable: true);
        migrationBuilder.DropColumn("Lease", "Tasks");
        migrationBuilder.DropColumn("LeasedUntil", "Tasks");
        migrationBuilder.DropColumn("ServedAt", "Runs");
    }

    protected override void Down(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<DateTimeOffset>("ServedAt", "Runs", "timestamp with time zone", defaultValue: DateTimeOffset.UnixEpoch);
        migrationBuilder.AddColumn<DateTimeOffset>("LeasedUntil", "Tasks", "timestamp with time zone", defaultValue: DateTimeOffset.UnixEpoch);
        migrationBuilder.AddColumn<Guid>("Lease", "Tasks", "uuid", nullable: true);
        migrationBuilder.DropColumn("Job", "Tasks");
        migrationBuilder.DropTable("Tokens");
        migrationBuilder.DropTable("Sessions");
        migrationBuilder.DropColumn("IdentityKeys", "People");
        migrationBuilder.DropColumn("SignedInAt", "People");
    }
}
