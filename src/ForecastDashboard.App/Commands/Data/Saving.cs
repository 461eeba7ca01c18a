using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>The steps that every command which saves actuals takes.</summary>
internal static class Saving
{
    public static async Task<UploadInfo> StoreFileAsync(
        this UserWorkspace workspace,
        string path,
        CancellationToken cancellation
    )
    {
        if (!File.Exists(path))
            throw new InputException($"There is no file \"{path}\". Check its name and folder.");
        await using var content = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );
        return await workspace.Uploads.StoreAsync(path, content, cancellation: cancellation);
    }

    /// <exception cref="InputException">
    /// The forecast could not be made. The message says that the actuals are saved.
    /// </exception>
    public static async Task WaitForForecastAsync(
        this Running running,
        SavedActuals saved,
        CancellationToken cancellation
    )
    {
        try
        {
            await running.FinishAsync(saved.Run ?? throw new InputException(saved.NotRun!), cancellation);
        }
        catch (InputException refused)
        {
            throw new InputException(
                refused.Problem with
                {
                    Cause = $"The actuals are saved, but have no forecast. {refused.Problem.Cause}",
                }
            );
        }
    }
}
