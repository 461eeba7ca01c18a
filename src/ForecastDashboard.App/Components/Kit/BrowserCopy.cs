using System.Text.Json;
using ForecastDashboard.Workspace.Formats;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>
/// Keeps what is typed and not saved in the browser's tab, so that a reload needs no prompt that could hold up a
/// sign-out.
/// </summary>
internal static class BrowserCopy
{
    /// <summary>Browsers keep less than this for a tab.</summary>
    private const long MaxBytes = 32 << 20;

    /// <returns>False where the browser has no room for them.</returns>
    public static async Task<bool> KeepAsync<T>(this IJSRuntime browser, string key, List<T> edits)
    {
        try
        {
            var text = edits.Count == 0 ? "" : StoredJson.Write(edits);
            return await browser.InvokeAsync<bool?>("drafts.keep", key, text) ?? true;
        }
        catch (Exception failure) when (failure is JSDisconnectedException or OperationCanceledException)
        {
            return false;
        }
    }

    /// <summary>None where the tab has closed, or another release wrote the copy.</summary>
    public static async Task<List<T>> KeptAsync<T>(this IJSRuntime browser, string key)
    {
        try
        {
            await using var reference = await browser.InvokeAsync<IJSStreamReference?>("drafts.kept", key);
            if (reference is null)
                return [];
            using var reader = new StreamReader(await reference.OpenReadStreamAsync(MaxBytes));
            return StoredJson.Read<List<T>>(await reader.ReadToEndAsync());
        }
        catch (Exception failure)
            when (failure is JSDisconnectedException or OperationCanceledException or TimeoutException or JsonException)
        {
            return [];
        }
    }
}
