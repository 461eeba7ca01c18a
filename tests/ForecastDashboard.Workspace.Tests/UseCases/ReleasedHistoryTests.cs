using System.Globalization;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>Data sets that release 0.1.0 saved, each from a history, one month, a restatement and a change of reading.</summary>
public sealed class ReleasedHistoryTests
{
    public static TheoryData<string> BothDatabases => [Databases.Sqlite, Databases.Postgres];

    [Theory, MemberData(nameof(BothDatabases))]
    public async Task They_take_a_delivery_in_the_new_way_and_can_go_back_to_each_earlier_version(string database)
    {
        await using var test = await FixtureTests.OpenAsync("release-0.1.0", database);
        await test.RestartAsync(options => options with { RunJobs = false });
        var workspace = test.Workspace;
        foreach (var dataSet in await workspace.DataSets.ListAsync())
        {
            var history = await new Deliveries(workspace).HistoryAsync(dataSet.Id);
            Assert.Equal(
                [StepKind.Import, StepKind.Delivery, StepKind.Delivery, StepKind.Rereading],
                history.InForce.Select(entry => entry.Step.Kind)
            );

            var before = await workspace.ActualsAsync(dataSet.Id);
            await workspace.DeliverAsync(dataSet.Id, RepeatOfLastPeriod(before));
            var after = await workspace.ActualsAsync(dataSet.Id);
            Assert.Equal(before.Series.Select(series => series.Key), after.Series.Select(series => series.Key));
            Assert.All(before.Series, series =>
                Assert.Equal([.. before.Row(series.Name), before.Row(series.Name)[^1]], after.Row(series.Name))
            );

            foreach (var earlier in history.InForce.Reverse())
                Assert.Equal(earlier.Version.Id, (await workspace.UndoAsync(dataSet.Id)).Version.Id);
        }
    }

    [Fact]
    public async Task A_change_of_reading_reaches_all_their_files()
    {
        await using var test = await FixtureTests.OpenAsync("release-0.1.0", Databases.Sqlite);
        await test.RestartAsync(options => options with { RunJobs = false });
        var workspace = test.Workspace;
        foreach (var dataSet in await workspace.DataSets.ListAsync())
        {
            await workspace.UndoAsync(dataSet.Id);
            var before = await workspace.ActualsAsync(dataSet.Id);

            await workspace.RereadAsync(dataSet.Id, options => options with { FlipSigns = true });

            var after = await workspace.ActualsAsync(dataSet.Id);
            Assert.All(before.Leaves, leaf =>
                Assert.Equal(before.Row(leaf.Name).Select(value => 0 - value), after.Row(leaf.Name))
            );
        }
    }

    private static string RepeatOfLastPeriod(Hierarchy saved)
    {
        string Row(Series leaf) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{saved.Last + 1},{string.Join(',', saved.Columns.Select(leaf.Key.LabelIn))},{saved.ActualsOf(leaf)[^1]}"
            );
        return string.Join(
            '\n',
            saved
                .Leaves.Where(leaf => !double.IsNaN(saved.ActualsOf(leaf)[^1]))
                .Select(Row)
                .Prepend($"Period,{string.Join(',', saved.Columns)},Amount")
        );
    }
}
