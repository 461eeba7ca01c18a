namespace ForecastDashboard.Workspace.Basics;

/// <summary>
/// The thing is not there, or this person may not do that to it. A stranger cannot tell the two apart.
/// </summary>
internal sealed class AccessException(string message) : InputException(message)
{
    public static AccessException NotFound(string what) =>
        new($"This {what} does not exist, was deleted, or is not shared with you.");
}

/// <summary>Someone else saved first, so nothing was saved.</summary>
internal sealed class StaleException(string message) : InputException(message);

/// <summary>The database cannot be used just now. Its message holds no data and no secret.</summary>
internal sealed class StorageException(string message) : InputException(message);
