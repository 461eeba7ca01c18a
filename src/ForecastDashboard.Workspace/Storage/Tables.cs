using ForecastDashboard.Workspace.Basics;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>The schema, which both databases share. Each has a subclass so that each has its own migrations.</summary>
internal abstract class Tables(DbContextOptions options) : DbContext(options)
{
    public DbSet<PersonRow> People => Set<PersonRow>();
    public DbSet<SessionRow> Sessions => Set<SessionRow>();
    public DbSet<TokenRow> Tokens => Set<TokenRow>();
    public DbSet<DataSetRow> DataSets => Set<DataSetRow>();
    public DbSet<ShareRow> Shares => Set<ShareRow>();
    public DbSet<BlobRow> Blobs => Set<BlobRow>();
    public DbSet<ChunkRow> Chunks => Set<ChunkRow>();
    public DbSet<UploadRow> Uploads => Set<UploadRow>();
    public DbSet<VersionRow> Versions => Set<VersionRow>();
    public DbSet<RunRow> Runs => Set<RunRow>();
    public DbSet<TaskRow> Tasks => Set<TaskRow>();
    public DbSet<BatchRow> Batches => Set<BatchRow>();
    public DbSet<DocumentRow> Documents => Set<DocumentRow>();
    public DbSet<LogRow> Log => Set<LogRow>();
    public DbSet<PublicationRow> Publications => Set<PublicationRow>();

    /// <summary>What to announce once this context's transaction has committed.</summary>
    public List<Change> Changes { get; } = [];

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        void Refer<TRow, TTarget>(string column, DeleteBehavior onDelete = DeleteBehavior.Cascade)
            where TRow : class
            where TTarget : class =>
            modelBuilder.Entity<TRow>().HasOne<TTarget>().WithMany().HasForeignKey(column).OnDelete(onDelete);

        modelBuilder.Entity<PersonRow>().Property(row => row.Id).ValueGeneratedNever();
        modelBuilder
            .Entity<PersonRow>()
            .HasData(
                new PersonRow
                {
                    Id = Person.LocalId,
                    Name = "Local user",
                    Email = "",
                }
            );
        modelBuilder.Entity<TokenRow>().HasIndex(row => row.Hash).IsUnique();
        modelBuilder.Entity<ShareRow>().HasKey(row => new { row.DataSetId, row.PersonId });
        modelBuilder.Entity<ChunkRow>().HasKey(row => new { row.BlobId, row.Number });
        modelBuilder.Entity<TaskRow>().HasKey(row => new { row.RunId, row.Number });
        modelBuilder.Entity<BatchRow>().HasKey(row => new { row.RunId, row.Number });
        modelBuilder
            .Entity<DocumentRow>()
            .HasKey(row => new
            {
                row.DataSetId,
                row.Kind,
                row.Name,
            });
        modelBuilder.Entity<LogRow>().HasKey(row => new { row.DataSetId, row.Number });
        modelBuilder.Entity<VersionRow>().HasIndex(row => new { row.DataSetId, row.Number }).IsUnique();
        modelBuilder.Entity<RunRow>().HasIndex(row => new { row.DataSetId, row.Number }).IsUnique();
        modelBuilder.Entity<RunRow>().HasIndex(row => row.State);
        modelBuilder
            .Entity<PublicationRow>()
            .HasIndex(row => new
            {
                row.DataSetId,
                row.Kind,
                row.Name,
            })
            .IsUnique();

        Refer<SessionRow, PersonRow>(nameof(SessionRow.PersonId));
        Refer<TokenRow, PersonRow>(nameof(TokenRow.PersonId));
        Refer<DataSetRow, PersonRow>(nameof(DataSetRow.OwnerId), DeleteBehavior.NoAction);
        Refer<ShareRow, DataSetRow>(nameof(ShareRow.DataSetId));
        Refer<ShareRow, PersonRow>(nameof(ShareRow.PersonId));
        Refer<ChunkRow, BlobRow>(nameof(ChunkRow.BlobId));
        Refer<UploadRow, BlobRow>(nameof(UploadRow.Id));
        Refer<VersionRow, DataSetRow>(nameof(VersionRow.DataSetId));
        Refer<VersionRow, BlobRow>(nameof(VersionRow.Id), DeleteBehavior.NoAction);
        Refer<VersionRow, UploadRow>(nameof(VersionRow.UploadId), DeleteBehavior.NoAction);
        Refer<RunRow, VersionRow>(nameof(RunRow.VersionId));
        Refer<TaskRow, RunRow>(nameof(TaskRow.RunId));
        Refer<BatchRow, RunRow>(nameof(BatchRow.RunId));
        Refer<DocumentRow, DataSetRow>(nameof(DocumentRow.DataSetId));
        Refer<LogRow, DataSetRow>(nameof(LogRow.DataSetId));
        Refer<PublicationRow, DataSetRow>(nameof(PublicationRow.DataSetId));
        Refer<PublicationRow, BlobRow>(nameof(PublicationRow.BlobId), DeleteBehavior.NoAction);
    }
}

internal sealed class SqliteTables(string? connection)
    : Tables(new DbContextOptionsBuilder<SqliteTables>().UseSqlite(connection).Options)
{
    /// <summary>For dotnet-ef.</summary>
    public SqliteTables()
        : this(null) { }

    // SQLite cannot compare or order by DateTimeOffset.
    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTimeOffset>().HaveConversion<UtcTicks>();

    private sealed class UtcTicks()
        : ValueConverter<DateTimeOffset, long>(
            time => time.UtcTicks,
            ticks => new DateTimeOffset(ticks, TimeSpan.Zero)
        );
}

internal sealed class PostgresTables(string? connection)
    : Tables(new DbContextOptionsBuilder<PostgresTables>().UseNpgsql(connection).Options)
{
    /// <summary>For dotnet-ef.</summary>
    public PostgresTables()
        : this(null) { }
}
