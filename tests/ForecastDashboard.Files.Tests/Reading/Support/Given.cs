using System.Text;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests;

internal static class Given
{
    public static FileReading Read(string text, ReadOptions options = null, ReadLimits limits = null) =>
        Read(Encoding.UTF8.GetBytes(text), options, limits);

    public static FileReading Read(byte[] bytes, ReadOptions options = null, ReadLimits limits = null) =>
        Faultless(DataFile.Read(new MemoryStream(bytes), "actuals", options, limits));

    /// <summary>Reads a file of the shared folder.</summary>
    public static FileReading Shared(string path, ReadOptions options = null) =>
        Faultless(DataFile.Read(SharedData.PathOf(path), options));

    /// <summary>The reader hides its own failures behind a reading with no totals. A test must see them.</summary>
    public static FileReading Faultless(FileReading reading)
    {
        Assert.All(reading.Findings, finding =>
            Assert.True(finding.Fault is null or InputException, $"{finding.Fault}")
        );
        return reading;
    }

    /// <summary>The actuals of the series with this name.</summary>
    public static double[] Of(this Hierarchy hierarchy, string name) =>
        hierarchy.ActualsOf(hierarchy.Series.Single(series => series.Name == name)).ToArray();
}
