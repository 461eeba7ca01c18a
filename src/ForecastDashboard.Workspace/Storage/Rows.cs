using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Workspace.Storage;

// The tables. A change here needs a migration for each database and a new fixture: see docs/storage.md.

internal sealed class PersonRow
{
    public Guid Id { get; init; }
    public required string Name { get; set; }
    public required string Email { get; set; }

    /// <summary>The keys that providers have known this person by, beside the id, with spaces between.</summary>
    public string? IdentityKeys { get; set; }
    public DateTimeOffset? SignedInAt { get; set; }
}

/// <summary>A sign-in that has not been ended. A cookie counts only while its row is here.</summary>
internal sealed class SessionRow
{
    public Guid Id { get; init; }
    public Guid PersonId { get; init; }

    /// <summary>What all the sign-ins of one browser have in common.</summary>
    public Guid BrowserId { get; init; }
    public DateTimeOffset ExpiresAt { get; init; }
}

/// <summary>A personal token. Revoking it deletes the row.</summary>
internal sealed class TokenRow
{
    public Guid Id { get; init; }
    public Guid PersonId { get; set; }
    public required string Name { get; init; }

    /// <summary>SHA-256 of the secret, in hexadecimal. The secret itself is kept nowhere.</summary>
    public required string Hash { get; init; }
    public bool IsReadOnly { get; init; }
    public DateTimeOffset CreatedAt { get; init; }
    public DateTimeOffset ExpiresAt { get; init; }
    public DateTimeOffset? UsedAt { get; set; }
}

internal sealed class DataSetRow
{
    public Guid Id { get; init; }
    public required string Name { get; set; }
    public Guid OwnerId { get; set; }
    public DateTimeOffset CreatedAt { get; init; }
    public DateTimeOffset ChangedAt { get; set; }
    public DateTimeOffset? DeletedAt { get; set; }
}

internal sealed class ShareRow
{
    public Guid DataSetId { get; init; }
    public Guid PersonId { get; init; }
    public Role Role { get; set; }
}

/// <summary>
/// Bytes in chunks. Nothing refers to a blob until all of it is stored, and one that nothing refers to is swept away.
/// </summary>
internal sealed class BlobRow
{
    public Guid Id { get; init; }
    public DateTimeOffset CreatedAt { get; init; }
}

internal sealed class ChunkRow
{
    public Guid BlobId { get; init; }
    public int Number { get; init; }
    public required byte[] Bytes { get; init; }
}

/// <summary>An original file. Its id is that of its blob.</summary>
internal sealed class UploadRow
{
    public Guid Id { get; init; }
    public Guid OwnerId { get; set; }
    public required string FileName { get; init; }
    public long Length { get; init; }
    public DateTimeOffset CreatedAt { get; init; }
}

/// <summary>The actuals after one delivery or change of reading. Its id is that of the blob that holds them.</summary>
internal sealed class VersionRow
{
    public Guid Id { get; init; }
    public Guid DataSetId { get; init; }
    public int Number { get; init; }
    public Guid? UploadId { get; init; }
    public required string Summary { get; init; }
    public required string Author { get; init; }
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>A version that was taken back is kept, with its file, and no longer counts.</summary>
    public DateTimeOffset? TakenBackAt { get; set; }
    public string? TakenBackBy { get; set; }
}

internal sealed class RunRow
{
    public Guid Id { get; init; }
    public Guid DataSetId { get; init; }
    public Guid VersionId { get; init; }
    public int Number { get; set; }
    public required string Options { get; init; }
    public RunState State { get; set; }
    public string? Error { get; set; }
    public int BatchCount { get; init; }
    public bool IsSmall { get; init; }
    public Guid StarterId { get; set; }
    public required string Author { get; init; }
    public DateTimeOffset CreatedAt { get; init; }
    public DateTimeOffset? EndedAt { get; set; }
}

/// <summary>A batch still to be fitted. It is deleted in the transaction that stores its fits.</summary>
internal sealed class TaskRow
{
    public Guid RunId { get; init; }
    public int Number { get; init; }
    public int Attempts { get; set; }
    public double Progress { get; set; }

    /// <summary>The id of the Hangfire job that is to fit it; null until one is queued.</summary>
    public string? Job { get; set; }
}

internal sealed class BatchRow
{
    public Guid RunId { get; init; }
    public int Number { get; init; }
    public required byte[] Fits { get; init; }
}

internal sealed class DocumentRow
{
    public Guid DataSetId { get; init; }
    public required string Kind { get; init; }
    public required string Name { get; init; }
    public int Revision { get; set; }

    /// <summary>Null once deleted. The row stays so that a revision is never used twice.</summary>
    public string? Json { get; set; }
    public string Author { get; set; } = "";
    public DateTimeOffset SavedAt { get; set; }
}

internal sealed class LogRow
{
    public Guid DataSetId { get; init; }
    public int Number { get; init; }
    public required string Kind { get; init; }
    public required string Json { get; init; }
    public required string Author { get; init; }
    public DateTimeOffset At { get; init; }
}

internal sealed class PublicationRow
{
    public Guid Id { get; init; }
    public Guid DataSetId { get; init; }
    public int Number { get; init; }
    public required string Kind { get; init; }
    public required string Name { get; init; }
    public required string Summary { get; init; }
    public Guid BlobId { get; init; }
    public required string Author { get; init; }
    public DateTimeOffset PublishedAt { get; init; }
}
