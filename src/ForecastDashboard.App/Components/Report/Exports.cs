using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.JSInterop;
using MudBlazor;

namespace ForecastDashboard.App.Components.Report;

/// <summary>
/// Makes a view's files and hands them to the browser. A file holds the amounts even where the screen hides them, and
/// goes
/// only to someone who can still open the data set.
/// </summary>
internal sealed class Exports(Exporting exporting, Downloads downloads, ISnackbar snackbar) : IExports
{
    private static readonly TimeSpan NoticeAfter = TimeSpan.FromMilliseconds(400);

    private readonly HashSet<string> _underWay = [];

    public Task SaveWorkbookAsync(DataSetView view) =>
        SaveAsync(view, "xlsx", open => exporting.WorkbookAsync(open.Shown, open.ToExport(), FormatOf(open.Numbers)));

    public Task SaveDeckAsync(DataSetView view) =>
        SaveAsync(view, "pptx", open =>
            exporting.DeckAsync(open.Shown, () => new Briefing(open, ChosenSeries.Of(open)).ToDeck())
        );

    public Task SaveCsvAsync(DataSetView view) =>
        SaveAsync(view, "csv", open =>
            exporting.CsvAsync(open.Shown, open.RollUp == open.Hierarchy.Frequency ? null : open.RollUp)
        );

    /// <summary>
    /// A number format can only divide by thousands, so a scale below the file's own unit falls back to that unit.
    /// </summary>
    private static AmountFormat FormatOf(Numbers numbers)
    {
        var settings = numbers.Settings;
        var scale = Math.Max(settings.Scale ?? settings.Unit, settings.Unit);
        return new AmountFormat(
            (numbers with { Settings = settings with { Scale = scale } }).Units,
            (int)Math.Round(Math.Log(scale / settings.Unit, 1000))
        );
    }

    private async Task SaveAsync(DataSetView view, string extension, Func<DataSetView, Task<byte[]>> write)
    {
        if (!_underWay.Add(extension))
            return;
        Snackbar? notice = null;
        try
        {
            var writing = write(view.Showing(view.State, view.Numbers with { Hidden = false }));
            if (await Task.WhenAny(writing, Task.Delay(NoticeAfter)) != writing)
                notice = snackbar.Add(
                    $"Preparing the .{extension} file. It will download when it is ready.",
                    Severity.Normal,
                    options => options.RequireInteraction = true
                );
            var content = await writing;

            await downloads.SaveAsync($"{view.Info.Name} forecast {view.State.Scenario}", extension, content);
        }
        catch (InputException refused)
        {
            snackbar.Add(refused.Message, Severity.Error);
        }
        catch (Exception failure) when (failure is JSException or JSDisconnectedException or OperationCanceledException)
        {
            snackbar.Add(
                "The file did not reach the browser. Try again, or roll up to longer periods for a smaller one.",
                Severity.Error
            );
        }
        finally
        {
            _underWay.Remove(extension);
            if (notice is not null)
                snackbar.Remove(notice);
        }
    }
}

internal static class ViewExports
{
    public static ForecastExport ToExport(this DataSetView view) =>
        Exporting.Describe(view.Shown, view.RollUp, entry => PlanWords.AsAssumption(entry, view.Numbers));

    /// <summary>The same forecast at another series, or with its amounts written another way.</summary>
    public static DataSetView Showing(this DataSetView view, ViewState state, Numbers numbers) =>
        new(view.Shown, state, numbers);
}
