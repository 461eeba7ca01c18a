using Microsoft.Playwright;

namespace ForecastDashboard.Testing;

/// <summary>The system's Chromium, headless. The variable CHROMIUM names another executable.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    /// <summary>In milliseconds: long enough for a slow, busy machine. The variable BROWSER_PATIENCE sets it in seconds, to see a failure sooner.</summary>
    public static readonly float Patience = 1000 * (int.TryParse(Environment.GetEnvironmentVariable("BROWSER_PATIENCE"), out var seconds) ? seconds : 180);

    private static readonly string[] Usual = ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"];

    public static async Task<Chromium> LaunchAsync()
    {
        var path = Environment.GetEnvironmentVariable("CHROMIUM") ?? Array.Find(Usual, File.Exists)
            ?? throw new InvalidOperationException("Install Chromium, or set CHROMIUM to a browser's executable.");
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(Patience);
        return new Chromium(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Timeout = Patience, Args = ["--disable-gpu"] }));
    }

    /// <summary>A tab with cookies and storage of its own.</summary>
    public async Task<Tab> OpenAsync(string url, bool dark = false, string locale = "en-US", int width = 1366, int height = 768)
    {
        var context = await browser.NewContextAsync(new()
        {
            BaseURL = url,
            Locale = locale,
            ColorScheme = dark ? ColorScheme.Dark : ColorScheme.Light,
            ViewportSize = new() { Width = width, Height = height },
            ReducedMotion = ReducedMotion.Reduce,
            Permissions = ["clipboard-read", "clipboard-write"],
        });
        context.SetDefaultTimeout(Patience);
        return new Tab(await context.NewPageAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
