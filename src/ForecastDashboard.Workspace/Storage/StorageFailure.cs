using System.Net.Sockets;
using ForecastDashboard.Workspace.Basics;
using Microsoft.Data.Sqlite;
using Npgsql;
using static SQLitePCL.raw;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// Words for the failures that come from the database's surroundings. Any other failure is a programming mistake.
/// </summary>
internal static class StorageFailure
{
    private const string Full =
        "The disk that holds the database is full, so this was not saved. Everything saved before is safe. "
        + "Free some space and try again.";
    private const string Unreachable =
        "The database cannot be reached. Everything saved before is safe, and runs carry on when it is back. "
        + "Try again in a moment, and check whether your last change was saved.";

    // The first two characters of a PostgreSQL error code give its class.
    private const string ConnectionException = "08";
    private const string InvalidAuthorization = "28";
    private const string OperatorIntervention = "57";
    private const string SystemError = "58";

    public static string? Explain(Exception? failure) =>
        failure switch
        {
            null or InputException => null,
            SqliteException sqlite => ExplainSqlite(sqlite),
            PostgresException postgres => ExplainPostgres(postgres),
            NpgsqlException or SocketException => Unreachable,
            _ => Explain(failure.InnerException),
        };

    public static StorageException Unwritable(string folder) =>
        new(
            $"Nothing can be saved in the folder {Path.GetFullPath(folder)}: it is read-only, its disk is full, "
                + "or this account may not write there. Make it and its files writable, or choose another folder."
        );

    private static string? ExplainSqlite(SqliteException failure) =>
        failure.SqliteErrorCode switch
        {
            SQLITE_FULL => Full,
            SQLITE_IOERR => "The database could not be read or written, so this was not saved. "
                + "Its disk may be full or disconnected. Put that right and try again.",
            SQLITE_BUSY or SQLITE_LOCKED =>
                "Another program is holding the database, so this was not saved. Try again when it has finished.",
            SQLITE_READONLY or SQLITE_PERM or SQLITE_CANTOPEN => "The database cannot be opened for writing. "
                + "Check that the data folder is there, that you may write to it and that its disk has space.",
            SQLITE_CORRUPT or SQLITE_NOTADB => "The database file is damaged, or is not a workspace. "
                + "Restore a backup into a new folder with \"forecast-dashboard restore\".",
            _ => null,
        };

    private static string? ExplainPostgres(PostgresException failure)
    {
        const string Refused =
            "PostgreSQL refused this account. "
            + "Check the user name and password in Workspace:Postgres, and that the account owns the database.";
        bool IsOfClass(string errorClass) => failure.SqlState.StartsWith(errorClass, StringComparison.Ordinal);

        return failure.SqlState switch
        {
            PostgresErrorCodes.DiskFull => Full,
            PostgresErrorCodes.InvalidCatalogName =>
                "PostgreSQL has no database of that name. Create it, or correct Workspace:Postgres.",
            PostgresErrorCodes.ReadOnlySqlTransaction =>
                "The database is read-only just now, so this was not saved. Try again when it takes changes.",
            PostgresErrorCodes.InsufficientPrivilege => Refused,
            _ when IsOfClass(InvalidAuthorization) => Refused,
            _ when failure.IsTransient || IsOfClass(ConnectionException) => Unreachable,
            _ when IsOfClass(OperatorIntervention) || IsOfClass(SystemError) => Unreachable,
            _ => null,
        };
    }
}
