using System.Security.Cryptography;
using System.Text.Json.Nodes;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using static System.FormattableString;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>
/// What a workspace shows, each figure under a name such as "Sales/run 2/auto/means". A figure of several series has
/// them in the order of their keys.
/// </summary>
internal sealed class FixtureFigures
{
    private const double Level = 0.8;

    private static readonly ReconcileOptions DefaultMethod = new();
    private static readonly ReconcileOptions NamedMethod = new() { Method = Reconciler.MinTShrink };

    public SortedDictionary<string, string> Facts { get; init; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, double[]> Numbers { get; init; } = new(StringComparer.Ordinal);

    public static async Task<FixtureFigures> ShownByAsync(UserWorkspace workspace)
    {
        var figures = new FixtureFigures();
        foreach (var dataSet in await workspace.DataSets.ListAsync())
        {
            await figures.AddVersionsAsync(workspace, dataSet);
            await figures.AddRunsAsync(workspace, dataSet);
            await figures.AddPlanAsync(workspace, dataSet);
            await figures.AddVintagesAsync(workspace, dataSet);

            var display = await workspace.Documents.GetAsync<JsonObject>(dataSet.Id, "display");
            figures.Facts[$"{dataSet.Name}/display"] = display.Value.ToJsonString();
        }

        return figures;
    }

    private static List<Series> InKeyOrder(Hierarchy hierarchy) =>
        [.. hierarchy.Series.OrderBy(series => series.Key.ToString(), StringComparer.Ordinal)];

    private static double[] ActualsOf(Hierarchy hierarchy) =>
        [.. InKeyOrder(hierarchy).SelectMany(series => hierarchy.ActualsOf(series).ToArray())];

    private static double[] Bounds(Interval interval)
    {
        var (low, high) = interval;
        return [low, high];
    }

    private async Task AddVersionsAsync(UserWorkspace workspace, DataSetInfo dataSet)
    {
        foreach (var version in await workspace.DataSets.VersionsAsync(dataSet.Id))
        {
            var name = Invariant($"{dataSet.Name}/version {version.Number}");
            var hierarchy = (await workspace.DataSets.LoadAsync(version.Id)).Hierarchy;
            var upload = await workspace.Uploads.BytesAsync(version.UploadId.Value);
            Facts[$"{name}/file"] = $"{version.FileName} {Convert.ToHexString(SHA256.HashData(upload))}";
            Facts[$"{name}/periods"] = $"{hierarchy.First} to {hierarchy.Last}";
            Facts[$"{name}/series"] = string.Join("; ", InKeyOrder(hierarchy).Select(series => series.Key));
            Numbers[$"{name}/actuals"] = ActualsOf(hierarchy);
            if (version.Number == 1)
            {
                var options = ReadOptions.FromJson(version.Reading);
                var reading = DataFile.Read(new MemoryStream(upload), version.FileName, options);
                Numbers[$"{name}/file read again"] = ActualsOf(reading.Hierarchy);
            }
        }
    }

    private async Task AddRunsAsync(UserWorkspace workspace, DataSetInfo dataSet)
    {
        var oldestFirst = (await workspace.Runs.ListAsync(dataSet.Id)).Reverse();
        foreach (var (index, run) in oldestFirst.Index())
        {
            var fitted = await workspace.Runs.LoadAsync(run.Id);
            foreach (var options in new[] { DefaultMethod, NamedMethod })
            {
                var name = Invariant($"{dataSet.Name}/run {index + 1}/{options.Method.Name}");
                var forecast = fitted.Reconcile(options);
                Facts[$"{name}/method"] = forecast.Method.Name;
                AddForecast(name, forecast);
            }
        }
    }

    private async Task AddPlanAsync(UserWorkspace workspace, DataSetInfo dataSet)
    {
        var run = await workspace.Runs.LoadAsync(dataSet.LastRun.Id);
        var book = (await workspace.Documents.GetAsync<PlanBook>(dataSet.Id, "plan")).Value;
        foreach (var scenario in book.ScenarioNames.Prepend(PlanBook.Baseline))
        {
            var name = $"{dataSet.Name}/scenario {PlanBook.TitleOf(scenario)}";
            var planned = book.Apply(run, DefaultMethod, scenario);
            Facts[$"{name}/steps"] = Invariant(
                $"{planned.Adjustments.Count} in force, {planned.Problems.Count} failed"
            );
            AddForecast(name, planned.Forecast);
        }

        var forecast = book.Apply(run, DefaultMethod).Forecast;
        foreach (var measure in book.Entries.OfType<DerivedMeasure>())
        {
            var points = new MeasureOutlook(forecast, measure, Frequency.Quarter).Points;
            Numbers[$"{dataSet.Name}/measure {measure.Name}"] = [.. points.Select(point => point.Value)];
        }

        var sense = new CostSense(run.Hierarchy, book.Entries.OfType<CostMark>());
        var costs = InKeyOrder(run.Hierarchy).Where(sense.IsCost);
        Facts[$"{dataSet.Name}/costs"] = string.Join("; ", costs.Select(series => series.Key));

        var budget = (await workspace.Documents.GetAsync<Budget>(dataSet.Id, "plan", "budget")).Value;
        var cells = budget.Lines.Select(line => $"{line.Series} in {line.Period}");
        Facts[$"{dataSet.Name}/budget"] = $"{budget.Name}: {string.Join("; ", cells)}";
        Numbers[$"{dataSet.Name}/budget"] = [.. budget.Lines.Select(line => line.Value)];

        var log = await workspace.Log.ReadAsync<PlanChange>(dataSet.Id, "plan", int.MaxValue);
        var changes = log.Select(entry => Invariant($"+{entry.Value.Added.Count} -{entry.Value.Removed.Count}"));
        Facts[$"{dataSet.Name}/log"] = string.Join("; ", changes);
    }

    private async Task AddVintagesAsync(UserWorkspace workspace, DataSetInfo dataSet)
    {
        foreach (var publication in await workspace.Publications.ListAsync<VintageSummary>(dataSet.Id, "vintage"))
        {
            var name = $"{dataSet.Name}/vintage {publication.Name}";
            var vintage = await workspace.Publications.ReadAsync<Vintage>(publication.Id);
            var recipe = vintage.Recipe;
            Facts[$"{name}/note"] = publication.Summary.Note;
            Facts[$"{name}/recipe"] = Invariant(
                $"{recipe.Method}; {recipe.Scenario}; {recipe.Adjustments.Count} steps"
            );
            Facts[$"{name}/damping"] = Invariant($"{recipe.Damping} toward {recipe.DampedToward ?? "nothing"}");
            Facts[$"{name}/series"] = string.Join("; ", vintage.Lines.Select(line => line.Key));
            Numbers[$"{name}/actuals"] = vintage.Actuals;
            Numbers[$"{name}/stages"] = [.. vintage.Stages.SelectMany(stage => stage)];
            foreach (var ranges in vintage.Ranges)
                Numbers[$"{name}/ranges from {ranges.First}"] = [.. ranges.Mean, .. ranges.Low80, .. ranges.High80];
        }
    }

    private void AddForecast(string name, Forecast forecast)
    {
        var all = InKeyOrder(forecast.Hierarchy);
        var years = all.SelectMany(series => Outlook.Of(forecast, series, Frequency.Year).Future);
        Numbers[$"{name}/means"] = [.. all.SelectMany(series => forecast[series].Mean)];
        Numbers[$"{name}/bounds"] = [.. all.SelectMany(series => forecast[series].Interval(Level)).SelectMany(Bounds)];
        Numbers[$"{name}/full-year bounds"] = [.. years.SelectMany(year => Bounds(year.Interval(Level)))];
    }
}
