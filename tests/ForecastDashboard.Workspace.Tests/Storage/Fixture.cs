using System.Text.Json;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>
/// A workspace of one storage version, made from the generated sample small-tree.csv, with the figures that its release
/// had in memory when it wrote the file.
/// </summary>
internal sealed record Fixture(double[] Actuals, double[] Base, double[] Reconciled, double[] Published, double[] Upper)
{
    public const double Target = 2000;

    public static string Folder { get; } =
        Path.Combine(Repository.Root, "tests", "ForecastDashboard.Workspace.Tests", "Fixtures");

    public static ReconcileOptions Method { get; } = new() { Method = Reconciler.MinTShrink };

    public static Period January { get; } = Period.Month(2026, 1);

    public static SeriesKey Total { get; } = SeriesKey.Of();

    public static string PathOf(string version) => Path.Combine(Folder, $"{version}.db");

    public static Fixture Read(string version) =>
        JsonSerializer.Deserialize<Fixture>(File.ReadAllText(Path.ChangeExtension(PathOf(version), "json")));

    public static double[] Flat(
        Forecast forecast,
        Hierarchy hierarchy,
        Func<SeriesForecast, IEnumerable<double>> values
    ) =>
        [
            .. hierarchy
                .Series.OrderBy(series => series.Key.ToString(), StringComparer.Ordinal)
                .SelectMany(series => values(forecast[series])),
        ];

    public static async Task WriteAsync(string version)
    {
        await using var test = await TestWorkspace.StartAsync();
        await test.Database.ExecuteAsync("""UPDATE "People" SET "Name" = 'Local user'""");
        var workspace = TestWorkspace.TabOf(test.Services, Person.Local with { Name = "Local user" });
        var bytes = await File.ReadAllBytesAsync(Path.Combine(Repository.Root, "samples", "small-tree.csv"));
        var upload = await workspace.Uploads.StoreAsync("small-tree.csv", new MemoryStream(bytes));
        var read = DataFile.Read(
            new MemoryStream(bytes),
            upload.FileName,
            new ReadOptions { Structure = "Group/Item" }
        );
        var actuals = new NewVersion(read.Actuals, read.Structure)
        {
            UploadId = upload.Id,
            Reading = read.Choices.ToJson(),
        };
        var dataSet = await workspace.DataSets.CreateAsync("Small tree (generated sample)", actuals);
        var run = await workspace.Runs.WaitAsync(
            (await workspace.Runs.StartAsync(dataSet.Latest.Id, new RunOptions { Horizon = 6 })).Id
        );
        var fitted = RunNumbers.Directly(actuals, run.Options);

        var (plans, group, item) = (
            new Plans(workspace),
            SeriesKey.Of(("Group", "B")),
            SeriesKey.Of(("Group", "A"), ("Item", "AA"))
        );
        var book = await plans.ChangeAsync(
            dataSet.Id,
            PlanBook.Empty.Putting(new Override(Total, January, OverrideKind.Set, Target) { Reason = "Signed orders" }),
            fitted,
            Method
        );
        book = await plans.ChangeAsync(dataSet.Id, book.Creating("Downside"), fitted, Method);
        book = await plans.ChangeAsync(
            dataSet.Id,
            book.Putting(
                new Impact(group, January + 1, -0.1, IsShare: true, PhaseIn: 2) { Scenario = "Downside" },
                new RunRate(item, Window: 3, ExtendsTrend: false) { Scenario = "Downside" },
                new BreakMark(January - 12, FadeOver: 4) { Scenario = "Downside" },
                new DerivedMeasure("Share of B", MeasureForm.Ratio, [new(group), new(Total)])
            ),
            fitted,
            Method
        );
        await workspace.SaveReleasedBudgetAsync(dataSet.Id, new Budget("Budget", [new(Total, January, 1900)]));
        var planned = book.Apply(fitted, Method);
        await new Vintages(workspace).PublishAsync(
            new PublishRequest(
                Guid.NewGuid(),
                "December",
                await Forecasts.ShowAsync(await new Forecasts(workspace).OpenAsync(dataSet.Id), Method, null)
            )
        );

        // A delivery with a renaming, taken back, leaves the figures as they are and puts its step among what is stored.
        await test.RestartAsync(options => options with { RunJobs = false });
        workspace = TestWorkspace.TabOf(test.Services, Person.Local with { Name = "Local user" });
        await workspace.DeliverAsync(
            dataSet.Id,
            "Month,Group,Item,Value\n2026-01,A,AZ,400",
            new() { Renamed = [new("AA", "AZ")], Scale = 1 }
        );
        await workspace.UndoAsync(dataSet.Id);

        await using (var backup = await workspace.Backups.CreateAsync())
        await using (var file = new FileStream(PathOf(version), FileMode.CreateNew))
            await backup.CopyToAsync(file);
        var (forecast, hierarchy) = (fitted.Reconcile(Method), fitted.Hierarchy);
        var figures = new Fixture(
            [.. read.Actuals.Rows.SelectMany(row => row.Values)],
            Flat(forecast, hierarchy, series => series.Base),
            Flat(forecast, hierarchy, series => series.Mean),
            Flat(planned.Forecast, hierarchy, series => series.Mean),
            Flat(forecast, hierarchy, series => series.Quantile(0.9))
        );
        await File.WriteAllTextAsync(
            Path.ChangeExtension(PathOf(version), "json"),
            JsonSerializer.Serialize(figures) + "\n"
        );
    }
}
