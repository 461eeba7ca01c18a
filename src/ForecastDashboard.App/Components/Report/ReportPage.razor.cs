using System.Text.RegularExpressions;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing.Pages;
using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Report;

/// <summary>The board pack as it will print, beside the choices that make it.</summary>
public sealed partial class ReportPage
{
    /// <summary>The setting by which a bookmark names the series that get a fan, with bars between them.</summary>
    private const string Include = "include";

    private const string IncludeNothing = "none";

    private PackSettings _settings = new();
    private PackDraft? _draft;
    private RenderFragment? _pages;
    private string? _failure;

    /// <summary>Her changes are saved one after another, and nothing is read back until all are.</summary>
    private Task _saving = Task.CompletedTask;

    /// <summary>Whether a viewer has made changes, which cannot be saved, and last only while she stays.</summary>
    private bool _isUnsaved;

    private int _turn;
    private int _working;

    [Inject]
    private IExports Exports { get; set; } = null!;

    [Inject]
    private Packs Packs { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private bool IsEmpty => _draft is not { Pack.Pages.Count: > 0 };

    private IReadOnlyList<Series> Fans =>
        _settings.Fans is { } keys ? [.. keys.Select(View.Hierarchy.Find).OfType<Series>()] : _draft!.Fans;

    protected override async Task BuildAsync()
    {
        var turn = ++_turn;
        var view = View;
        _working++;
        try
        {
            await _saving;
            var settings = _isUnsaved ? _settings : WithBookmarked(await Packs.SettingsAsync(view.Info.Id), view.State);
            var draft = await Packs.DraftAsync(Report.Exports.RequestFor(view, settings));
            if (turn != _turn)
                return;

            _settings = settings with
            {
                Fans = settings.Fans is null ? null : [.. draft.Fans.Select(fan => fan.Key), .. draft.Lost],
            };
            _draft = draft;
            _pages = PagesOf(PackHtml.Body(draft.Pack));
        }
        catch (InputException refused)
        {
            _failure = refused.Message;
        }
        finally
        {
            _working--;
        }
    }

    private static PackSettings WithBookmarked(PackSettings saved, ViewState state)
    {
        if (state[Include] is not { } included)
            return saved;

        var names = BetweenBars().Matches(included).Select(match => match.Value).Where(name => name != IncludeNothing);
        var keys = names.Select(name => SeriesKey.TryParse(name, out var key) ? key : null);
        return saved with { Fans = [.. keys.OfType<SeriesKey>()] };
    }

    [GeneratedRegex(@"(\\.|[^|\\])+")]
    private static partial Regex BetweenBars();

    /// <summary>The pages of the HTML file, as elements and text, so that no label is ever read as markup.</summary>
    private static RenderFragment PagesOf(Tag body) =>
        builder =>
        {
            Render(builder, new Tag("style", PackHtml.Styles));
            Render(builder, body);
        };

    private static void Render(RenderTreeBuilder builder, Tag tag)
    {
        builder.OpenElement(0, tag.Name);
        foreach (var (name, value) in tag.Attributes)
            builder.AddAttribute(1, name, value);
        foreach (var child in tag.Children)
        {
            if (child is Tag inner)
                Render(builder, inner);
            else
                builder.AddContent(2, (string)child);
        }

        builder.CloseElement();
    }

    private async Task ChangeAsync(Func<PackSettings, PackSettings> change)
    {
        var before = _settings;
        _settings = change(before);
        _failure = null;
        _isUnsaved = !View.Info.CanEdit;
        if (!_isUnsaved)
            _saving = SaveAfterAsync(_saving, change);

        // Once she has chosen the fans here, a bookmark's would hide her choice.
        if (View.State[Include] is not null && _settings.Fans != before.Fans)
            Go(View.State.With(Include, null), replace: true);

        var building = BuildAsync();
        StateHasChanged();
        await building;
        StateHasChanged();
    }

    private async Task SaveAfterAsync(Task earlier, Func<PackSettings, PackSettings> change)
    {
        var dataSet = View.Info.Id;
        await earlier;
        try
        {
            await Packs.ChangeAsync(dataSet, change);
        }
        catch (InputException refused)
        {
            _failure = refused.Message;
        }
    }

    private Task SaveAsync(PackFormat format) => Exports.SavePackAsync(View, format, _settings);

    private async Task PrintAsync()
    {
        try
        {
            // The call lasts as long as the dialog is open, so it has no time limit.
            await Browser.InvokeVoidAsync("print", CancellationToken.None);
        }
        catch (JSDisconnectedException)
        {
            // The tab was closed from the dialog.
        }
    }
}

/// <summary>What the pickers beside the pack show, and how they change it.</summary>
/// <param name="Sections">Those chosen, in order.</param>
/// <param name="Empty">Those of them that have no data.</param>
/// <param name="Fans">The series that get a fan.</param>
/// <param name="ChangeAsync">Shows a change at once, and saves it.</param>
internal sealed record PackChoices(
    IReadOnlyList<PackSection> Sections,
    IReadOnlyList<PackSection> Empty,
    IReadOnlyList<Series> Fans,
    Func<Func<PackSettings, PackSettings>, Task> ChangeAsync
);
