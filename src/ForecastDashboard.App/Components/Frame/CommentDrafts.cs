using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>The row and the period that a comment is on.</summary>
internal sealed record CommentPlace(Guid DataSet, SeriesKey Row, Period Period);

/// <summary>A comment that is being written.</summary>
internal sealed class CommentDraft(string text, Comment? replacing)
{
    /// <summary>What its field was given, or last handed over.</summary>
    public string? Text
    {
        get;
        set
        {
            field = value;
            Typed = value ?? "";
        }
    } = text;

    /// <summary>What its field holds, key by key. Handing that back to the field would move her cursor.</summary>
    public string Typed { get; set; } = text;

    /// <summary>The comment that its author has seen in its place; null if none.</summary>
    public Comment? Replacing { get; set; } = replacing;

    /// <summary>Why it was not saved.</summary>
    public string? Refusal { get; set; }

    public bool IsChanged => Typed != (Replacing?.Text ?? "");
}

/// <summary>The comments being written in this tab. They outlast a change of view or screen, and a reload.</summary>
internal sealed class CommentDrafts(IJSRuntime browser, UserWorkspace workspace)
{
    private readonly Dictionary<CommentPlace, CommentDraft> _drafts = [];
    private Task? _restoring;

    public event Action? Changed;

    /// <summary>False where the browser had no room for them.</summary>
    public bool AreKept { get; private set; } = true;

    private string Key => $"comments:{workspace.Me.Id:N}";

    public CommentDraft? At(CommentPlace place) => _drafts.GetValueOrDefault(place);

    public List<CommentPlace> UnsavedIn(Guid dataSet) =>
        [.. _drafts.Keys.Where(place => place.DataSet == dataSet && _drafts[place].IsChanged)];

    public Task PutAsync(CommentPlace place, CommentDraft draft)
    {
        _drafts[place] = draft;
        return KeepAsync();
    }

    public Task RemoveAsync(CommentPlace place)
    {
        _drafts.Remove(place);
        return KeepAsync();
    }

    /// <summary>Takes back, once, the comments that the browser kept through a reload.</summary>
    public Task RestoreAsync() => _restoring ??= ReadKeptAsync();

    public async Task KeepAsync()
    {
        await RestoreAsync();
        Changed?.Invoke();
        var changed = _drafts.Where(draft => draft.Value.IsChanged);
        var kept = changed.Select(draft => new Kept(draft.Key, draft.Value.Typed, draft.Value.Replacing));
        AreKept = await browser.KeepAsync(Key, kept.ToList());
    }

    private async Task ReadKeptAsync()
    {
        foreach (var kept in await browser.KeptAsync<Kept>(Key))
            _drafts.TryAdd(kept.Place, new(kept.Text, kept.Replacing));
        Changed?.Invoke();
    }

    private sealed record Kept(CommentPlace Place, string Text, Comment? Replacing);
}
