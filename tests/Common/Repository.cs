namespace ForecastDashboard.Testing;

/// <summary>Finds the checkout that the running assembly was built in, and the data folder beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Shared { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "ForecastDashboard.sln")))
                return folder.FullName;
        }

        throw new InvalidOperationException("Run this from a build inside the checkout.");
    }
}
