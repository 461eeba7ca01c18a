using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ForecastDashboard.Workspace.Storage.Migrations.Sqlite;

/// <summary>
/// Sign-ins, personal tokens and identity keys. A batch has a job in place of a lease. Stored JSON may hold a company's
/// lines and slices.
/// </summary>
[DbContext(typeof(SqliteTables))]
[Migration("20261224210000_Company")]
internal sealed class Company : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<string>("IdentityKeys", "People", "TEXT", nullable: true);
        migrationBuilder.AddColumn<long>("SignedInAt", "People", "INTEGER", nullable: true);

        migrationBuilder.CreateTable(
            "Sessions",
            table => new
            {
                Id = table.Column<Guid>("TEXT"),
                PersonId = table.Column<Guid>("TEXT"),
                BrowserId = table.Column<Guid>("TEXT"),
                ExpiresAt = table.Column<long>("INTEGER"),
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
                Id = table.Column<Guid>("TEXT"),
                PersonId = table.Column<Guid>("TEXT"),
                Name = table.Column<string>("TEXT"),
                Hash = table.Column<string>("TEXT"),
                IsReadOnly = table.Column<bool>("INTEGER"),
                CreatedAt = table.Column<long>("INTEGER"),
                ExpiresAt = table.Column<long>("INTEGER"),
                UsedAt = table.Column<long>("INTEGER", nullable: true),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Tokens", row => row.Id);
                table.ForeignKey(
                    "FK_Tokens_People_PersonId", row => row.PersonId, "People", "Id", onDelete: ReferentialAction.Cascade);
            });
        migrationBuilder.CreateIndex("IX_Tokens_Hash", "Tokens", "Hash", unique: true);
        migrationBuilder.CreateIndex("IX_Tokens_PersonId", "Tokens", "PersonId");

        migrationBuilder.AddColumn<string>("Job", "Tasks", "TEXT", nullable: true);

        // EF Core would drop a column by building its table again, outside the migration's transaction.
        migrationBuilder.Sql("ALTER TABLE Tasks DROP COLUMN Lease");
        migrationBuilder.Sql("ALTER TABLE Tasks DROP COLUMN LeasedUntil");
        migrationBuilder.Sql("ALTER TABLE Runs DROP COLUMN ServedAt");
    }

    protected override void Down(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<long>("ServedAt", "Runs", "INTEGER", defaultValue: 0L);
        migrationBuilder.AddColumn<long>("LeasedUntil", "Tasks", "INTEGER", defaultValue: 0L);
        migrationBuilder.AddColumn<Guid>("Lease", "Tasks", "TEXT", nullable: true);
        migrationBuilder.DropColumn("Job", "Tasks");
        migrationBuilder.DropTable("Tokens");
        migrationBuilder.DropTable("Sessions");
        migrationBuilder.DropColumn("IdentityKeys", "People");
        migrationBuilder.DropColumn("SignedInAt", "People");
    }
}
