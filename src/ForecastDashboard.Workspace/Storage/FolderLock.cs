using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// A file that one process holds at a time. The system frees it when that process ends, however it ends.
/// </summary>
internal static class FolderLock
{
    /// <summary>Null while another holds it.</summary>
    /// <exception cref="StorageException">This account may not write it.</exception>
    public static FileStream? TryTake(string folder, string name)
    {
        try
        {
            return File.Open(Path.Combine(folder, name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (UnauthorizedAccessException)
        {
            throw StorageFailure.Unwritable(folder);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
