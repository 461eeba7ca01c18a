using System.Text.Json;
using ForecastDashboard.Files.Reading.Deliveries;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Import;

/// <summary>Keeps the Import screen's choices in the browser's tab, so that a reload does not lose them.</summary>
/// <param name="browser">The tab.</param>
/// <param name="key">Names the file, and the data set that it is for.</param>
internal sealed class KeptChoices(IJSRuntime browser, string key)
{
    /// <summary>They come back in one message, which may hold 32 kB. Only a long file of formulas is larger.</summary>
    private const int MaxLength = 24_000;

    private string? _written;

    public async Task<(DeliveryChoices? Choices, string? Name)> ReadAsync()
    {
        try
        {
            _written = await browser.InvokeAsync<string?>("sessionStorage.getItem", key);
            return _written?.Split('\n', 2) is [var choices, var name]
                ? (DeliveryChoices.FromJson(choices), name)
                : default;
        }
        catch (Exception failure) when (failure is JSException or JSDisconnectedException or JsonException)
        {
            return default;
        }
    }

    public Task WriteAsync(DeliveryChoices choices, string name)
    {
        var text = $"{choices.ToJson()}\n{name}";
        return StoreAsync(text.Length <= MaxLength ? text : null);
    }

    public Task ForgetAsync() => StoreAsync(null);

    private async Task StoreAsync(string? text)
    {
        if (text == _written)
            return;
        _written = text;
        try
        {
            if (text is null)
                await browser.InvokeVoidAsync("sessionStorage.removeItem", key);
            else
                await browser.InvokeVoidAsync("sessionStorage.setItem", key, text);
        }
        catch (Exception failure) when (failure is JSException or JSDisconnectedException or OperationCanceledException)
        {
            // The browser keeps no storage, or the tab has gone. Only a reload would miss them.
        }
    }
}
