using System.Globalization;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>Holds a workspace against what <see cref="Clerk"/> processes printed while they wrote to it.</summary>
internal sealed class Audit(TestWorkspace test, Guid dataSet, IReadOnlyList<string> lines)
{
    private readonly UserWorkspace _tab = test.Workspace;

    /// <summary>What was acknowledged is there, whatever is there is whole, every run finishes, and nothing is there twice.</summary>
    public async Task AssertAsync()
    {
        var dataSets = (await _tab.DataSets.ListAsync()).Where(saved => saved.Id != dataSet).ToList();
        Assert.Distinct(dataSets.Select(saved => saved.Name));
        Assert.Empty(
            Said("done", "upload").Select(done => Guid.Parse(done.Id)).Except(dataSets.Select(saved => saved.Id))
        );
        Assert.Empty(
            Said("done", "run")
                .Select(done => Guid.Parse(done.Id))
                .Except(dataSets.Select(saved => saved.LastRun?.Id ?? default))
        );
        foreach (var saved in dataSets)
            await AssertWholeAsync(saved);
        foreach (var upload in await test.Database.ReadAsync(tables => tables.Uploads.ToListAsync()))
            AssertBytes(Number(upload.FileName[..^4]), await _tab.Uploads.BytesAsync(upload.Id));

        Assert.Distinct(
            lines
                .Where(line => line.Contains("Stored batch", StringComparison.Ordinal))
                .Select(line => line[line.IndexOf("Stored", StringComparison.Ordinal)..])
        );
        await AssertPublicationsAsync();
        await AssertSavesAsync();
    }

    public List<(int Number, string Id)> Said(string word, string kind) =>
        [
            .. lines
                .Where(line => line.StartsWith($"{word} {kind} ", StringComparison.Ordinal))
                .Select(line => line.Split(' '))
                .Select(parts => (Number(parts[2]), parts[^1])),
        ];

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertBytes(int number, byte[] stored) =>
        Assert.True(Clerk.Bytes(number).SequenceEqual(stored), $"Number {number} is not whole.");

    private async Task AssertWholeAsync(DataSetInfo saved)
    {
        var version = Clerk.Actuals(Number(saved.Name.Split(' ')[1]));
        Assert.Equal(
            version.Actuals.Rows.SelectMany(row => row.Values),
            (await _tab.DataSets.LoadAsync(saved.Latest.Id)).Actuals.Rows.SelectMany(row => row.Values)
        );
        if (saved.LastRun is not { } run)
            return;

        Assert.Equal(RunState.Done, (await _tab.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit)).State);
        Assert.Equal(
            RunNumbers.Directly(version, TestWorkspace.Quick).Bits(),
            (await _tab.Runs.LoadAsync(run.Id)).Bits()
        );
    }

    private async Task AssertPublicationsAsync()
    {
        var (begun, done) = (
            Said("begin", "publish").ConvertAll(said => said.Number),
            Said("done", "publish").ConvertAll(said => said.Number)
        );
        Assert.Empty(
            done.Except(
                (await _tab.Publications.ListAsync<int>(dataSet, "test")).Select(publication => publication.Summary)
            )
        );

        // Whoever got no answer tries again, whether or not the first try went through.
        foreach (var number in begun.Except(done))
            await Clerk.PublishAsync(_tab, dataSet, number);

        var published = await _tab.Publications.ListAsync<int>(dataSet, "test");
        Assert.Equal(begun.Order(), published.Select(publication => publication.Summary).Order());
        foreach (var publication in published)
            AssertBytes(publication.Summary, await _tab.Publications.ReadAsync<byte[]>(publication.Id));
    }

    private async Task AssertSavesAsync()
    {
        var document = await _tab.Documents.GetAsync<int>(dataSet, "test");
        var log = (await _tab.Log.ReadAsync<int>(dataSet, "test")).Select(entry => entry.Value).Reverse().ToList();
        Assert.Equal((log.Count, log[^1]), (document.Revision, document.Value));
        Assert.Distinct(log);
        Assert.All(Said("done", "save"), done => Assert.Equal(done.Number, log[Number(done.Id) - 1]));
    }
}
