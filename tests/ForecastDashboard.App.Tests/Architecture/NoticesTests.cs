using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ForecastDashboard.App.Tests.Architecture;

public sealed partial class NoticesTests
{
    private static readonly string Notices = File.ReadAllText(Path.Combine(Repository.Root, "THIRD-PARTY-NOTICES.md"));

    [Fact]
    public void The_notices_list_exactly_the_packages_that_ship()
    {
        var manifest = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "forecast-dashboard.deps.json"));
        var libraries = JsonNode.Parse(manifest)["libraries"].AsObject();
        var packages = libraries.Where(library => (string)library.Value["type"] == "package");
        var shipped = packages.Select(package => package.Key.Split('/')[0]).ToList();

        var listed = PackageName().Matches(Notices).Select(match => match.Groups["name"].Value).ToList();

        Assert.Contains("CSparse", shipped);
        Assert.Empty(shipped.Except(listed));
        Assert.Empty(listed.Except(shipped));
    }

    [Fact]
    public void Every_licence_file_that_the_notices_name_is_there()
    {
        var paths = LicenceFile().Matches(Notices).Select(match => match.Groups["path"].Value).ToList();

        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.True(File.Exists(Path.Combine(Repository.Root, path)), path));
    }

    /// <summary>A name in backticks in the first cell of a table's row.</summary>
    [GeneratedRegex(@"(?<=^\|[^|\n]*)`(?<name>[\w.]+)`", RegexOptions.Multiline)]
    private static partial Regex PackageName();

    [GeneratedRegex(@"`(?<path>[\w/.-]+\.txt)`")]
    private static partial Regex LicenceFile();
}
