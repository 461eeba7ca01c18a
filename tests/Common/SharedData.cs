namespace ForecastDashboard.Testing;

/// <summary>Real data and reference values, which belong to their publishers and are read in place.</summary>
internal static class SharedData
{
    /// <summary>The full path of a file or folder in ../shared. Skips the test where it is absent.</summary>
    public static string PathOf(string relative)
    {
        var path = Path.Combine(Repository.Shared, relative);
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relative} is not beside this checkout.");
        return path;
    }
}
