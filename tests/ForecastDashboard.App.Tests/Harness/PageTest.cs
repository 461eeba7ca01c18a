using AngleSharp.Dom;
using Bunit;
using ForecastDashboard.App.Components;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.JSInterop;

namespace ForecastDashboard.Testing;

/// <summary>Renders the whole app at an address, router and frame included, over a real workspace in a temporary folder.</summary>
public abstract class PageTest : IAsyncLifetime
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private protected TestWorkspace Test { get; private set; }

    private protected UserWorkspace Workspace => Test.Workspace;

    protected BunitContext Context { get; } = new();

    /// <summary>The app, once <see cref="OpenAsync"/> has been called.</summary>
    protected IRenderedComponent<Routes> App { get; private set; }

    /// <summary>The address, relative to the app's base.</summary>
    protected string Url => Navigation.ToBaseRelativePath(Navigation.Uri);

    /// <summary>The files handed to the browser so far.</summary>
    protected List<(string Name, byte[] Content)> Saved { get; } = [];

    /// <summary>What has broken a screen. Any that is left fails the test.</summary>
    private protected FaultLog Faults { get; } = [];

    private NavigationManager Navigation => Context.Services.GetRequiredService<NavigationManager>();

    public virtual async ValueTask InitializeAsync()
    {
        Test = await TestWorkspace.StartAsync();
        Context.JSInterop.Mode = JSRuntimeMode.Loose;
        Context.JSInterop.SetupVoid("dashboard.saveStream", Keep).SetVoidResult();
        Context
            .Services.AddDashboardServices()
            .AddUseCases()
            .AddSingleton(Test.Workspace)
            .AddSingleton<TimeProvider>(Test.Clock)
            .AddSingleton<IErrorBoundaryLogger>(Faults);
    }

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Context.DisposeAsync();
        await Test.DisposeAsync();
        Assert.True(Faults.Count == 0, string.Join('\n', Faults));
    }

    /// <summary>Goes to an address such as "data/ID/explore", and waits until nothing is loading.</summary>
    protected async Task OpenAsync(string url)
    {
        await Context.Renderer.Dispatcher.InvokeAsync(() => Navigation.NavigateTo(url));
        App ??= Context.Render<Routes>();
        await SettleAsync();
    }

    protected async Task SettleAsync()
    {
        await UntilAsync(() =>
        {
            Assert.NotEmpty(App.FindAll("h1"));
            Assert.Empty(App.FindAll("[aria-busy=true], .state[role=status]"));
        });

        // A virtualised list gets its rows in a render of its own, which is queued by then.
        await App.InvokeAsync(() => { });
    }

    /// <summary>Waits until the assertions hold.</summary>
    protected Task UntilAsync(Action assertions) => App.WaitForAssertionAsync(assertions, Patience);

    /// <summary>An element's text, with its white space as a browser would show it.</summary>
    protected static string TextOf(INode node) =>
        string.Join(' ', node.TextContent.Split([' ', '\n', '\r', '\t'], StringSplitOptions.RemoveEmptyEntries));

    protected string Text(string selector) => TextOf(App.Find(selector));

    /// <summary>The first button, link, tab or entry of an open menu with this text or accessible name.</summary>
    protected IElement Control(string name) =>
        App.FindAll("button, a, [role=tab], [role^=menuitem]")
            .FirstOrDefault(control => (control.GetAttribute("aria-label") ?? TextOf(control)) == name)
        ?? throw new InvalidOperationException($"There is no control named \"{name}\".");

    /// <summary>The input or list whose label starts with this text.</summary>
    protected IElement Field(string label) =>
        App.FindAll("input, textarea")
            .FirstOrDefault(field => LabelOf(field).StartsWith(label, StringComparison.Ordinal))
        ?? throw new InvalidOperationException($"There is no field labelled \"{label}\".");

    /// <summary>Presses a control, or follows a link. What is in a menu or a panel is there once it has been opened.</summary>
    protected Task ClickAsync(string name) =>
        Control(name).GetAttribute("href") is { } href ? OpenAsync(href) : ActAsync(() => Control(name).ClickAsync());

    /// <summary>Types into a field and leaves it, or takes the entry of a list that starts with this text.</summary>
    protected async Task SetAsync(string label, string text)
    {
        if (Field(label).GetAttribute("role") != "combobox")
        {
            await ActAsync(() => Field(label).ChangeAsync(new ChangeEventArgs { Value = text }));
            return;
        }

        await OpenListAsync(label);
        await ActAsync(() => Option(text).ClickAsync());
    }

    protected async Task OpenListAsync(string label)
    {
        await App.InvokeAsync(() => Field(label).Closest(".mud-input-control").MouseDownAsync(new MouseEventArgs()));
        await UntilAsync(() => Assert.NotEmpty(App.FindAll("[role=option]")));
    }

    /// <summary>The entry of the open list that starts with this text.</summary>
    protected IElement Option(string text) =>
        App.FindAll("[role=option]").FirstOrDefault(option => TextOf(option).StartsWith(text, StringComparison.Ordinal))
        ?? throw new InvalidOperationException($"The list has no entry \"{text}\".");

    /// <summary>Ticks a checkbox, or clears it.</summary>
    protected Task TickAsync(string label, bool isTicked = true) =>
        ActAsync(() => Field(label).ChangeAsync(new ChangeEventArgs { Value = isTicked }));

    /// <summary>Opens a menu, and takes the entry that starts with this text.</summary>
    protected async Task ChooseAsync(string menu, string entry)
    {
        await ClickAsync(menu);
        await ActAsync(() =>
            App.FindAll("[role^=menuitem]")
                .First(item => TextOf(item).StartsWith(entry, StringComparison.Ordinal))
                .ClickAsync()
        );
    }

    /// <summary>Finds an element and uses it with no render in between, and then waits until nothing is loading.</summary>
    protected async Task ActAsync(Func<Task> action)
    {
        await App.InvokeAsync(action);
        await SettleAsync();
    }

    private string LabelOf(IElement field) =>
        field.GetAttribute("aria-label")
        ?? (
            (field.Closest("label") ?? App.FindAll($"label[for='{field.Id}']").ElementAtOrDefault(0)) is { } label
                ? TextOf(label)
                : ""
        );

    private bool Keep(JSRuntimeInvocation call)
    {
        using var content = new MemoryStream();
        ((DotNetStreamReference)call.Arguments[1]).Stream.CopyTo(content);
        if (content.Length > 0)
            Saved.Add(((string)call.Arguments[0], content.ToArray()));
        return true;
    }

    private protected sealed class FaultLog : List<Exception>, IErrorBoundaryLogger
    {
        public ValueTask LogErrorAsync(Exception exception)
        {
            Add(exception);
            return ValueTask.CompletedTask;
        }
    }
}
