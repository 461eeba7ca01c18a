namespace ForecastDashboard.Files.Tests;

/// <summary>Small files of the kinds that finance teams have, each beside its right reading.</summary>
public sealed class CaseTests
{
    private static readonly Dictionary<string, FileCase> Cases = Directory
        .GetFiles(Path.Combine(Repository.Root, "tests", "ForecastDashboard.Files.Tests", "Reading", "Cases"))
        .SelectMany(path => FileCase.Parse(File.ReadAllText(path)))
        .ToDictionary(entry => entry.Name);

    public static TheoryData<string> Names => [.. Cases.Keys.Order(StringComparer.Ordinal)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_gives_its_right_reading(string name) =>
        Assert.Equal(Cases[name].Expected, Cases[name].Describe());
}
