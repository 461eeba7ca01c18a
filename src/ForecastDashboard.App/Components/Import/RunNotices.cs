using ForecastDashboard.Workspace.UseCases;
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
}
