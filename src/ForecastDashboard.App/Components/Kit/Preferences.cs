using System.Globalization;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>
/// What belongs to one browser rather than to a data set: its theme, its way of writing numbers, and whether amounts
/// are hidden.
/// </summary>
internal sealed class Preferences(IJSRuntime browser)
{
    public event Action? Changed;

    public bool Dark { get; private set; }

    /// <summary>Whether amounts are hidden, for a screen that others can see.</summary>
    public bool Presenting { get; private set; }

    /// <summary>
    /// The separators of the browser's locale. The browser supplies them, so the server needs no locale data.
    /// </summary>
    public NumberFormatInfo Locale { get; private set; } = NumberFormatInfo.InvariantInfo;

    /// <summary>How far the browser's clock is ahead of UTC.</summary>
    public TimeSpan UtcOffset { get; private set; }

    public async Task LoadAsync()
    {
        if (await browser.InvokeAsync<Stored?>("preferences.read") is not { } stored)
            return;
        Dark = stored.Dark;
        Presenting = stored.Presenting;
        UtcOffset = TimeSpan.FromMinutes(stored.UtcOffset);
        Locale = new NumberFormatInfo
        {
            NumberDecimalSeparator = stored.DecimalMark,
            NumberGroupSeparator = stored.GroupMark,
            NumberGroupSizes = stored.GroupSizes,
        };
    }

    public Task ToggleDarkAsync()
    {
        Dark = !Dark;
        return SaveAsync("setDark", Dark);
    }

    public Task TogglePresentingAsync()
    {
        Presenting = !Presenting;
        return SaveAsync("setPresenting", Presenting);
    }

    /// <summary>"21 Dec 2026, 14:05", by the browser's clock.</summary>
    public string Time(DateTimeOffset moment) =>
        (moment.UtcDateTime + UtcOffset).ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    private async Task SaveAsync(string setter, bool value)
    {
        Changed?.Invoke();
        await browser.InvokeVoidAsync($"preferences.{setter}", value);
    }

    internal sealed record Stored(
        bool Dark,
        bool Presenting,
        string DecimalMark,
        string GroupMark,
        int[] GroupSizes,
        int UtcOffset
    );
}
