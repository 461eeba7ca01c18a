using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Import;

internal static class RunNotices
{
    /// <summary>Says so, until it is closed, where saved actuals could not be forecast.</summary>
    public static void TellOfRun(this ISnackbar snackbar, SavedActuals saved)
    {
        if (saved.NotRun is { } problem)
            snackbar.Add(
                $"The actuals are saved, but the forecast could not start. {problem}",
                Severity.Warning,
                snack => snack.RequireInteraction = true
            );
    }

    /// <summary>Offers, until it is closed, to open a file that came with the actuals and has to be checked.</summary>
    public static void TellOfWaiting(
        this ISnackbar snackbar,
        CompanyFile file,
        Guid dataSet,
        NavigationManager navigation
    )
    {
        var versions = new ViewState(dataSet, "statement") { Tab = "versions" };
        var url =
            file.Role == FileRole.Budget
                ? versions.With("upload", $"{file.Id}").Url
                : BrowserUpload.ImportUrl([file.Id], dataSet);
        snackbar.Add($"{file.Name} has not been added yet.", Severity.Info, snack =>
        {
            snack.RequireInteraction = true;
            snack.Action = "Check it";
            snack.OnClick = _ =>
            {
                navigation.NavigateTo(url);
                return Task.CompletedTask;
            };
        });
    }
}
