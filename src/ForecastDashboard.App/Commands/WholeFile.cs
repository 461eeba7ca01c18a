namespace ForecastDashboard.App.Commands;

/// <summary>The file that <c>--out</c> names, which appears only once it is whole.</summary>
internal static class WholeFile
{
    /// <summary>The error for a file whose folder does not exist; null where it does.</summary>
    public static string? WhyNot(string path) =>
        Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
            ? null
            : $"--out cannot write \"{path}\", because its folder does not exist. Create it, or choose another.";

    public static void Save(string path, Action<Stream> write)
    {
        var unfinished = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            using (var stream = File.Create(unfinished))
                write(stream);
            File.Move(unfinished, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var cause = failure.Message.Replace(unfinished, path, StringComparison.Ordinal);
            throw new IOException(
                $"\"{path}\" cannot be written: {cause} Close it if it is open, or choose another place.",
                failure
            );
        }
        finally
        {
            if (File.Exists(unfinished))
                File.Delete(unfinished);
        }
    }
}
