using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.JSInterop;
using MudBlazor;

namespace ForecastDashboard.App.Components.Report;

/// <summary>
/// Makes a view's files and hands them to the browser. A file holds the amounts even where the screen hides them, and
/// goes only to someone who can still open the data set.
/// </summary>
internal sealed class Exports(Exporting exporting, Packs packs, Downloads downloads, ISnackbar snackbar) : IExports
{
    private static readonly TimeSpan NoticeAfter = TimeSpan.FromMilliseconds(400);

    private readonly HashSet<string> _underWay = [];

    /// <summary>The pack of the forecast on show, against the versions that the address names.</summary>
    public static PackRequest RequestFor(DataSetView view, PackSettings? settings) =>
        new(view.Shown, view.Numbers, PackWords.Describe)
        {
            RollUp = view.RollUp,
            Settings = settings,
            Choice = new()
            {
                Against = view.State["against"],
                LastForecast = view.State["forecast"],
                Period = Statements.PeriodAt(view.RollUp, view.Hierarchy, view.State["period"]),
            },
        };

    public Task SaveWorkbookAsync(DataSetView view) => SaveAsync(view, "forecast", "xlsx", async open =>
        {
            var export = Exporting.Describe(open.Shown, open.RollUp, entry =>
                PlanWords.AsAssumption(entry, open.Numbers)
            );
            return (
                TitleOf(view),
                await exporting.WorkbookAsync(open.Shown, export, PackAmounts.FormatOf(open.Numbers))
            );
        });

    public Task SaveDeckAsync(DataSetView view) => SavePackAsync(view, PackFormat.Deck);

    public Task SavePackAsync(DataSetView view, PackFormat format, PackSettings? settings = null) =>
        SaveAsync(view, "pack", format.Extension, async open =>
        {
            var file = await packs.WriteAsync(RequestFor(open, settings), format);
            foreach (var warning in file.Warnings)
                snackbar.Add(warning, Severity.Warning);
            return (file.Title, file.Content);
        });

    public Task SaveCsvAsync(DataSetView view) => SaveAsync(view, "forecast", "csv", async open =>
        {
            Frequency? rollUp = open.RollUp == open.Hierarchy.Frequency ? null : open.RollUp;
            return (TitleOf(view), await exporting.CsvAsync(open.Shown, rollUp));
        });

    private static string TitleOf(DataSetView view) => $"{view.Info.Name} forecast {view.State.Scenario}";

    private async Task SaveAsync(
        DataSetView view,
        string subject,
        string extension,
        Func<DataSetView, Task<(string Title, byte[] Content)>> write
    )
    {
        var file = $"{subject}.{extension}";
        if (!_underWay.Add(file))
            return;
        Snackbar? notice = null;
        try
        {
            var writing = write(new DataSetView(view.Shown, view.State, view.Numbers with { Hidden = false }));
            if (await Task.WhenAny(writing, Task.Delay(NoticeAfter)) != writing)
                notice = snackbar.Add(
                    $"Preparing the .{extension} file. It will download when it is ready.",
                    Severity.Normal,
                    options => options.RequireInteraction = true
                );
            var (title, content) = await writing;
            await downloads.SaveAsync(title, extension, content);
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
            _underWay.Remove(file);
            if (notice is not null)
                snackbar.Remove(notice);
        }
    }
}
