using System.IO.Compression;
using System.Text.Json.Nodes;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>
/// A workspace with something of everything, written by release 0.1.0 from generated data. The expected figures are the
/// <see cref="FixtureFigures"/> that that release showed for it.
/// </summary>
public sealed class FixtureOfReleaseTests
{
    private const string Release = "release-0.1.0";

    /// <summary>As a share of a figure's largest value. It allows for sums that are rounded in another order.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>An optimiser can stop a little elsewhere on another processor.</summary>
    private const double RefittedTolerance = 1e-4;

    /// <summary>
    /// A driver path, a break and a tie to modelled totals each fit models when their scenario is opened.
    /// </summary>
    private static readonly string[] RefittedScenarios = ["Price rise", "New mix", "Quarterly view"];

    public static TheoryData<string> BothDatabases => [Databases.Sqlite, Databases.Postgres];

    [Theory, MemberData(nameof(BothDatabases))]
    public async Task The_released_workspace_shows_the_figures_that_it_showed_then(string database)
    {
        var path = Path.ChangeExtension(Fixture.PathOf(Release), "json");
        var expected = StoredJson.Read<FixtureFigures>(await File.ReadAllTextAsync(path));
        await using var test = await FixtureTests.OpenAsync(Release, database);

        var shown = await FixtureFigures.ShownByAsync(test.Workspace);

        Assert.Equal(expected.Facts.ToDictionary(), shown.Facts.ToDictionary());
        Assert.Equal(expected.Numbers.Keys.Order(StringComparer.Ordinal), shown.Numbers.Keys);
        var differences = shown.Numbers.Select(figure =>
            Difference(figure.Key, expected.Numbers[figure.Key], figure.Value)
        );
        var report = string.Join('\n', differences.OfType<string>());
        Assert.True(report == "", report);
    }

    /// <summary>A property that has been renamed would be read as its default, with no error.</summary>
    [Theory, MemberData(nameof(BothDatabases))]
    public async Task No_property_of_the_released_workspace_is_lost_or_changed_on_reading(string database)
    {
        await using var test = await FixtureTests.OpenAsync(Release, database);
        var summaries = await RowsAsync(test, tables => tables.Versions.Select(row => row.Summary));
        var plans = await RowsAsync(test, tables => tables.Documents.Where(row => row.Kind == "plan"));
        var displays = await RowsAsync(test, tables => tables.Documents.Where(row => row.Kind == "display"));

        AssertKept<VersionSummary>(summaries);
        AssertKept<RunOptions>(await RowsAsync(test, tables => tables.Runs.Select(row => row.Options)));
        AssertKept<PlanBook>([.. plans.Where(row => row.Name == "").Select(row => row.Json)]);
        AssertKept<Budget>([.. plans.Where(row => row.Name == "budget").Select(row => row.Json)]);
        AssertKept<DisplaySettings>(displays.ConvertAll(row => row.Json));
        AssertKept<PlanChange>(await RowsAsync(test, tables => tables.Log.Select(row => row.Json)));
        AssertKept<VintageSummary>(await RowsAsync(test, tables => tables.Publications.Select(row => row.Summary)));
        AssertKept<FitBatch>(await RowsAsync(test, tables => tables.Batches.Select(row => row.Fits)));
        AssertKept<StoredActuals>(await BlobsAsync(test, tables => tables.Versions.Select(row => row.Id)));
        AssertKept<Vintage>(await BlobsAsync(test, tables => tables.Publications.Select(row => row.BlobId)));
        foreach (var reading in summaries.Select(summary => (string)JsonNode.Parse(summary)["reading"]))
            AssertKept(JsonNode.Parse(reading), JsonNode.Parse(ReadOptions.FromJson(reading).ToJson()));
    }

    /// <summary>Where a figure first differs; null if it does not.</summary>
    private static string Difference(string name, double[] expected, double[] shown)
    {
        if (expected.Length != shown.Length)
            return FormattableString.Invariant($"{name}: {shown.Length} values in place of {expected.Length}");

        var isRefitted = RefittedScenarios.Any(scenario =>
            name.Contains($"/scenario {scenario}/", StringComparison.Ordinal)
        );
        var largest = expected.Where(double.IsFinite).Max(Math.Abs);
        var allowed = largest * (isRefitted ? RefittedTolerance : Tolerance);
        for (var i = 0; i < expected.Length; i++)
        {
            var agrees = expected[i].Equals(shown[i]) || Math.Abs(expected[i] - shown[i]) <= allowed;
            if (!agrees)
                return FormattableString.Invariant($"{name}[{i}]: {shown[i]} in place of {expected[i]}");
        }

        return null;
    }

    private static Task<List<T>> RowsAsync<T>(TestWorkspace test, Func<Tables, IQueryable<T>> query) =>
        test.Database.ReadAsync(tables => query(tables).ToListAsync());

    private static async Task<List<byte[]>> BlobsAsync(TestWorkspace test, Func<Tables, IQueryable<Guid>> ids)
    {
        List<byte[]> contents = [];
        foreach (var id in await RowsAsync(test, ids))
        {
            await using var blob = await test.Services.GetRequiredService<Blobs>().OpenAsync(id);
            using var bytes = new MemoryStream();
            await blob.CopyToAsync(bytes);
            contents.Add(bytes.ToArray());
        }

        return contents;
    }

    private static void AssertKept<T>(List<string> stored)
    {
        Assert.NotEmpty(stored);
        foreach (var json in stored)
            AssertKept(JsonNode.Parse(json), JsonNode.Parse(StoredJson.Write(StoredJson.Read<T>(json))));
    }

    private static void AssertKept<T>(List<byte[]> stored)
    {
        Assert.NotEmpty(stored);
        foreach (var packed in stored)
            AssertKept(Unzip(packed), Unzip(Packing.Pack(Packing.Unpack<T>(packed))));
    }

    private static void AssertKept(JsonNode stored, JsonNode writtenAgain) =>
        Assert.Empty(Values(stored).Except(Values(writtenAgain)));

    private static JsonNode Unzip(byte[] packed)
    {
        using var zip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonNode.Parse(zip);
    }

    private static IEnumerable<string> Values(JsonNode node) =>
        node switch
        {
            JsonObject properties => properties.SelectMany(property => Values(property.Value)),
            JsonArray items => items.SelectMany(Values),
            null => [],
            _ => [$"{node.GetPath()} = {node.ToJsonString()}"],
        };
}
