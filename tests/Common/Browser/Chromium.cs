using Microsoft.Playwright;

namespace ForecastDashboard.Testing;

/// <summary>The system's Chromium, headless. The variable CHROMIUM names another executable.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    /// <summary>In milliseconds: long enough for a slow, busy machine. The variable BROWSER_PATIENCE sets it in seconds, to see a failure sooner.</summary>
    public static readonly float Patience =
        1000 * (int.TryParse(Environment.GetEnvironmentVariable("BROWSER_PATIENCE"), out var seconds) ? seconds : 180);

    public const string Missing = "Install Chromium, Chrome or Edge, or set CHROMIUM to the executable of one.";

    private static readonly string[] Usual =
    [
        "/usr/bin/chromium",
        "/usr/bin/chromium-browser",
        "/usr/bin/google-chrome",
        "/usr/bin/microsoft-edge",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];

    /// <summary>Null where there is none.</summary>
    public static string Executable => Environment.GetEnvironmentVariable("CHROMIUM") ?? Array.Find(Usual, File.Exists);

    public static async Task<Chromium> LaunchAsync()
    {
        var path = Executable ?? throw new InvalidOperationException(Missing);
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(Patience);
        return new Chromium(
            playwright,
            await playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = path,
                    Timeout = Patience,
                    Args = ["--disable-gpu"],
                }
            )
        );
    }

    /// <summary>A tab with cookies and storage of its own.</summary>
    public async Task<Tab> OpenAsync(
        string url,
        bool dark = false,
        string locale = "en-US",
        int width = 1366,
        int height = 768
    )
    {
        var context = await browser.NewContextAsync(
            new()
            {
                BaseURL = url,
                Locale = locale,
                ColorScheme = dark ? ColorScheme.Dark : ColorScheme.Light,
                ViewportSize = new() { Width = width, Height = height },
                ReducedMotion = ReducedMotion.Reduce,
                Permissions = ["clipboard-read", "clipboard-write"],
            }
        );
        context.SetDefaultTimeout(Patience);
        return new Tab(await context.NewPageAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
