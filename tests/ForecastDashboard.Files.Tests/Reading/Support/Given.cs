using System.Text;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests;

internal static class Given
{
    public static FileReading Read(string text, ReadOptions options = null, ReadLimits limits = null) =>
        Read(Encoding.UTF8.GetBytes(text), options, limits);

    public static FileReading Read(byte[] bytes, ReadOptions options = null, ReadLimits limits = null) =>
        DataFile.Read(new MemoryStream(bytes), "actuals", options, limits);

    /// <summary>The actuals of the series with this name.</summary>
    public static double[] Of(this Hierarchy hierarchy, string name) =>
        hierarchy.ActualsOf(hierarchy.Series.Single(series => series.Name == name)).ToArray();
}
