using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Kit;

internal static class BrowserUpload
{
    /// <summary>Whether reading a browser's file failed on the way, as when the tab or the file was closed.</summary>
    public static bool WasInterrupted(Exception failure) =>
        failure
            is OperationCanceledException
                or IOException
                or TimeoutException
                or JSException
                or InvalidOperationException;
}
