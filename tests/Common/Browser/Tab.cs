using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace ForecastDashboard.Testing;

/// <summary>A browser tab, with the steps that journeys share. Controls are found by role and name, as a screen reader finds them.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _errors = [];

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                _errors.Enqueue($"{message.Text} ({message.Location})");
        };
    }

    public IPage Page { get; }

    /// <summary>What the console has shown as errors, uncaught exceptions included.</summary>
    public IReadOnlyCollection<string> Errors => _errors;

    public ILocator Heading => Page.GetByRole(AriaRole.Heading, new() { Level = 1 });

    public ILocator Button(string name) => Role(AriaRole.Button, name);

    public ILocator Link(string name) => Role(AriaRole.Link, name);

    public ILocator View(string name) => Role(AriaRole.Tab, name);

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Role(AriaRole role, string name) => Page.GetByRole(role, new() { Name = name, Exact = true });

    /// <summary>The first chart card whose title holds this text.</summary>
    public ILocator Chart(string title) =>
        Page.Locator(".chart-card")
            .Filter(new() { Has = Page.GetByRole(AriaRole.Heading, new() { Name = title }) })
            .First;

    public void ForgetErrors() => _errors.Clear();

    public async Task GoAsync(string path)
    {
        await Page.GotoAsync(path);
        await SettleAsync();
    }

    /// <summary>Waits until the page has its heading, nothing on it is loading, and every chart is drawn.</summary>
    public async Task SettleAsync()
    {
        await Heading.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await Assertions
            .Expect(Page.Locator("[aria-busy=true], .state[role=status], plotly-figure:not([data-drawn]):visible"))
            .ToHaveCountAsync(0);
    }

    /// <summary>Chooses a file on Home, and waits for the Import screen.</summary>
    public async Task UploadAsync(string path)
    {
        await GoAsync("/");
        await Field("Upload a file of actuals").SetInputFilesAsync(path);
        await Assertions.Expect(Heading).ToHaveTextAsync("Check the reading");
    }

    /// <summary>Takes the reading on the Import screen, and waits for the fan.</summary>
    public async Task ForecastAsync()
    {
        await Button("Forecast").ClickAsync();
        await Page.Locator(".frame plotly-figure[data-drawn]").First.WaitForAsync();
        await SettleAsync();
    }

    /// <summary>Goes to another of the data set's screens.</summary>
    public async Task ShowAsync(string screen)
    {
        var link = Role(AriaRole.Navigation, "Screens").GetByRole(AriaRole.Link, new() { Name = screen, Exact = true });
        await link.ClickAsync();
        await Assertions.Expect(link).ToHaveAttributeAsync("aria-current", "page");
        await SettleAsync();
    }

    /// <summary>Goes to another of the screen's tabs.</summary>
    public async Task ShowViewAsync(string view)
    {
        await View(view).ClickAsync();
        await Assertions.Expect(View(view)).ToHaveAttributeAsync("aria-selected", "true");
        await SettleAsync();
    }

    public Task<IReadOnlyList<string>> ScreensAsync() =>
        Role(AriaRole.Navigation, "Screens").GetByRole(AriaRole.Link).AllInnerTextsAsync();

    public Task<IReadOnlyList<string>> ViewsAsync() => Page.GetByRole(AriaRole.Tab).AllInnerTextsAsync();

    /// <summary>Opens a drop-down list, takes one of its entries, and waits until the list shows it.</summary>
    public async Task PickAsync(string list, string entry)
    {
        await Role(AriaRole.Combobox, list).ClickAsync();
        await Role(AriaRole.Option, entry).ClickAsync();
        await Assertions.Expect(Role(AriaRole.Combobox, list)).ToHaveValueAsync(entry);
    }

    /// <summary>Opens a menu, in <paramref name="scope"/> or anywhere, and takes one of its entries.</summary>
    public async Task ChooseAsync(string menu, string entry, ILocator scope = null)
    {
        await (scope?.GetByRole(AriaRole.Button, new() { Name = menu, Exact = true }) ?? Button(menu)).ClickAsync();
        await Page.GetByRole(AriaRole.Menuitem, new() { Name = entry })
            .Or(Page.GetByRole(AriaRole.Menuitemcheckbox, new() { Name = entry }))
            .ClickAsync();
    }

    public async Task<(string Name, byte[] Content)> DownloadAsync(Func<Task> action)
    {
        var download = await Page.RunAndWaitForDownloadAsync(action);
        return (download.SuggestedFilename, await File.ReadAllBytesAsync(await download.PathAsync()));
    }

    public async Task SetDarkAsync(bool dark)
    {
        var theme = dark ? "dark" : "light";
        var toggle = Button("Dark theme");
        if (await toggle.GetAttributeAsync("aria-pressed") == "true" != dark)
            await toggle.DispatchEventAsync("click");
        await Assertions.Expect(Page.Locator("html")).ToHaveAttributeAsync("data-theme", theme);

        // MudBlazor's colours come from the server, a moment after the page's own have changed.
        await Assertions.Expect(Page.Locator("html")).ToHaveCSSAsync("--mud-native-html-color-scheme", theme);
    }

    public async Task ScreenshotAsync(string path)
    {
        await SettleAsync();
        await Page.ScreenshotAsync(new() { Path = path, Animations = ScreenshotAnimations.Disabled });
    }

    public async ValueTask DisposeAsync() => await Page.Context.DisposeAsync();
}
