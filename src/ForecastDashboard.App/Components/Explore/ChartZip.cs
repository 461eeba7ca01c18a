using System.IO.Compression;
using ForecastDashboard.App.Components.Kit;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Explore;

/// <summary>
/// Many charts in one file. The browser draws each and streams it back, so no message outgrows the connection's limit.
/// </summary>
internal static class ChartZip
{
    /// <summary>About 100 MB of slides.</summary>
    public const int MostCharts = 500;

    private const long LargestImage = 20 << 20;

    public static async Task<byte[]> MakeAsync(
        IJSRuntime browser,
        IEnumerable<(string Label, string Json)> figures,
        string format,
        CancellationToken cancellation
    )
    {
        using var bytes = new MemoryStream();
        await using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (i, (label, json)) in figures.Index())
            {
                await using var image = await browser.InvokeAsync<IJSStreamReference>(
                    "dashboard.imageOf",
                    cancellation,
                    json,
                    format
                );
                await using var content = await image.OpenReadStreamAsync(LargestImage, cancellation);

                // The number keeps the order, and keeps apart labels that make the same file name.
                await using var entry = await zip.CreateEntry(
                        Downloads.FileName(FormattableString.Invariant($"{i + 1:000} {label}"), format)
                    )
                    .OpenAsync(cancellation);
                await content.CopyToAsync(entry, cancellation);
            }
        }

        return bytes.ToArray();
    }
}
