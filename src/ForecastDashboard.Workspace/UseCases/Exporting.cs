using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Makes a forecast's files. A file goes only to someone who can still open the data set.</summary>
internal sealed class Exporting(UserWorkspace workspace)
{
    /// <summary>What every export of this forecast is made from.</summary>
    /// <param name="shown">The forecast.</param>
    /// <param name="rollUp">The periods to show; null for the data's own.</param>
    /// <param name="describe">Puts an adjustment into words.</param>
    /// <param name="isListed">Which adjustments to give; by default all.</param>
    public static ForecastExport Describe(
        ShownForecast shown,
        Frequency? rollUp,
        Func<Adjustment, Assumption> describe,
        Func<Adjustment, bool>? isListed = null
    ) =>
        new(shown.Info.Name, shown.Fitted, shown.Scenario.Forecast)
        {
            RollUp = rollUp,
            Scenario = shown.Scenario.Name,
            OutOfDate = shown.OutOfDateNotice,
            Adjustments = [.. shown.Scenario.Result.Adjustments.Where(isListed ?? (_ => true)).Select(describe)],
        };

    /// <summary>A row for each series and period, in the columns of the <c>forecast</c> command.</summary>
    /// <exception cref="InputException">The forecast finishes no period of that length.</exception>
    public static OutputTable Table(ShownForecast shown, Frequency? rollUp)
    {
        var forecast = shown.Scenario.Forecast;
        if (rollUp is { } coarse && forecast.PeriodsAhead(coarse).Count == 0)
            throw new InputException(
                new Problem(
                    $"The forecast finishes no {coarse.Noun()}, so the file would be empty.",
                    new Remedy("Run it with a longer horizon, or choose shorter periods", new Setting("RollUp"))
                )
            );
        return ResultTables.Forecasts(forecast, rollUp);
    }

    /// <summary>The same, followed by the plan's memo lines and named rates.</summary>
    public static OutputTable TableWithMemos(ShownForecast shown, Frequency? rollUp)
    {
        var planned = shown.Scenario.Result;
        var memos = new MemoLines(planned, shown.Scenario.Book.Entries.OfType<DerivedMeasure>());
        return Table(shown, rollUp).WithMemos(planned, memos, rollUp);
    }

    /// <summary>A vintage in the same columns.</summary>
    /// <exception cref="InputException">No vintage has that name, or it finishes no period of that length.</exception>
    public async Task<OutputTable> TableAsync(Guid dataSetId, string vintageName, Frequency? rollUp)
    {
        var vintages = new Vintages(workspace);
        var published = await vintages.NamedAsync(dataSetId, vintageName);
        var vintage = await vintages.ReadAsync(published.Id);
        var run = await workspace.Runs.LoadAsync(published.Summary.RunId);
        List<Adjustment> refitting =
        [
            .. vintage
                .Recipe.Adjustments.OfType<Adjustment>()
                .Where(entry => entry is BreakMark or DriverPath or DriverShift),
        ];
        var modelled = await Task.Run(() => Planner.Apply(run, vintage.Recipe.Reconcile, [refitting]).Forecast);
        return VintageTable.Of(vintage, modelled, rollUp);
    }

    public Task<byte[]> CsvAsync(ShownForecast shown, Frequency? rollUp) =>
        MakeAsync(shown, () => TableWithMemos(shown, rollUp).ToCsv());

    public Task<byte[]> WorkbookAsync(ShownForecast shown, ForecastExport export, AmountFormat? amounts = null) =>
        MakeAsync(shown, () =>
        {
            using var bytes = new MemoryStream();
            ForecastWorkbook.Write(bytes, export, amounts);
            return bytes.ToArray();
        });

    private async Task<byte[]> MakeAsync(ShownForecast shown, Func<byte[]> write)
    {
        await workspace.Runs.GetAsync(shown.Run.Id);
        var content = await Task.Run(write);

        // A large file takes a while, and access may have been taken away meanwhile.
        await workspace.Runs.GetAsync(shown.Run.Id);
        return content;
    }
}
