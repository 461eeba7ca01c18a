using System.Text;
using System.Xml.Linq;
using Microsoft.Playwright;

namespace ForecastDashboard.Testing;

/// <summary>Uses charts with the mouse, and opens the images that they are saved as.</summary>
internal static class Charts
{
    /// <summary>Moves the mouse to a point of a mark. Plotly covers its marks with a layer of its own, so Playwright would refuse to.</summary>
    public static async Task PointAtAsync(this Tab tab, ILocator mark, double across = 0.5)
    {
        await tab.SettleAsync();
        await mark.EvaluateAsync("mark => mark.scrollIntoView({ block: 'center' })");
        var box = await mark.BoundingBoxAsync();
        await tab.Page.Mouse.MoveAsync(box.X + (float)(across * box.Width), box.Y + (box.Height / 2));
    }

    public static async Task ClickMarkAsync(this Tab tab, ILocator mark)
    {
        await tab.PointAtAsync(mark);
        await tab.Page.Locator("plotly-figure[data-link]").WaitForAsync();
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.UpAsync();
    }

    /// <summary>Decodes a PNG, and checks that it is a white 16:9 slide with something drawn in colour on it.</summary>
    public static async Task AssertSlideAsync(this Tab tab, byte[] png)
    {
        var found = await tab.Page.EvaluateAsync<int[]>(
            """
            async text => {
              const image = await createImageBitmap(new Blob([Uint8Array.from(atob(text), letter => letter.charCodeAt(0))], { type: "image/png" }));
              const canvas = new OffscreenCanvas(640, 360).getContext("2d");
              canvas.drawImage(image, 0, 0, 640, 360);
              const { data } = canvas.getImageData(0, 0, 640, 360);
              let coloured = 0;
              for (let i = 0; i < data.length; i += 4) if (Math.max(...data.subarray(i, i + 3)) - Math.min(...data.subarray(i, i + 3)) > 45) coloured++;
              return [image.width, image.height, Math.min(...data.subarray(0, 4)), coloured];
            }
            """,
            Convert.ToBase64String(png)
        );
        Assert.Equal([2560, 1440, 255], found[..3]);
        Assert.InRange(found[3], 20, 640 * 360);
    }

    /// <summary>Every piece of visible text in an SVG file, which must be well-formed.</summary>
    public static string[] TextsOf(byte[] svg) =>
        [
            .. XDocument
                .Parse(Encoding.UTF8.GetString(svg))
                .Descendants(XName.Get("text", "http://www.w3.org/2000/svg"))
                .Select(text => text.Value.Replace("\u2060", "")),
        ];
}
