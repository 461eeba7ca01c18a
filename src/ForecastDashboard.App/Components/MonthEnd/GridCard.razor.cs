using System.Text.RegularExpressions;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using MudBlazor.Utilities;

namespace ForecastDashboard.App.Components.MonthEnd;

public sealed partial class GridCard
{
    /// <summary>Shows or hides the accounts of the company-wide line with this key.</summary>
    [Parameter]
    public EventCallback<SeriesKey> OnToggle { get; set; }

    [Parameter]
    public EventCallback<bool> OnShowAll { get; set; }

    [Parameter]
    public EventCallback OnMore { get; set; }

    [CascadingParameter]
    private StatementGrid Grid { get; set; } = null!;

    [Inject]
    private CommentDrafts Drafts { get; set; } = null!;

    [Inject]
    private Commentary Commentary { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    private int Width => Grid.Columns.Count + (Grid.IsByPeriod ? 1 : 2);

    private bool IsAllOpen => Grid.Rows.All(one => !one.Row.HasAccounts || IsOpen(one.Row));

    private bool CanComment => Desk.CanChange && !View.Numbers.Hidden;

    private StatementRow? FirstMeasure { get; set; }

    protected override void OnParametersSet() =>
        FirstMeasure = Grid.Table.Rows.FirstOrDefault(row => row.Kind == RowKind.Measure);

    /// <summary>Only the browser knows of comments from before a reload, so it is asked once it is there.</summary>
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!firstRender)
            return;
        await Drafts.RestoreAsync();
        if (Drafts.UnsavedIn(View.Info.Id).Count > 0)
            StateHasChanged();
    }

    [GeneratedRegex(@"\d[\d.,]*")]
    private static partial Regex Digits();

    private static bool IsOpen(StatementRow row) => row.Terms.Count > 0;

    private bool HasWords(GridRow written) =>
        !Grid.IsByPeriod && (written.Row.Comment is not null || written.Draft is not null);

    private SeriesKey LineOf(StatementRow row) => SeriesKey.Of([.. row.Key.Parts.Except(Desk.Slice.Parts)]);

    private string LinkTo(StatementRow row, string? span) =>
        View.State.With(Desk.RowSetting, LineOf(row).ToString()).With(Desk.SpanSetting, span).Url;

    private string ClassOf(StatementRow row) =>
        new CssBuilder()
            .AddClass("strong subtotal", row.Kind == RowKind.Subtotal)
            .AddClass("memo", row.Kind is RowKind.Margin or RowKind.Memo)
            .AddClass("chosen", Desk.Drill?.Row.Key == row.Key)
            .Build();

    private string ClassOf(int column) =>
        new CssBuilder("number negative")
            .AddClass("first", column == 0 || Grid.Columns[column - 1].Group != Grid.Columns[column].Group)
            .AddClass("forecast", Grid.Columns[column].IsForecast)
            .Build();

    /// <summary>A comment may quote amounts, so its digits are hidden with them.</summary>
    private string Shown(string words) => View.Numbers.Hidden ? Digits().Replace(words, Numbers.Mask) : words;

    private CommentPlace PlaceOf(StatementRow row) => new(View.Info.Id, row.Key, Desk.Source.Periods.Period);

    private async Task SaveCsvAsync() => await Downloads.SaveAsync(await Task.Run(Grid.ToTable));

    private Task EditAsync(GridRow written)
    {
        var comment = written.Row.Comment;
        var text = comment?.Text ?? written.Draft ?? "";
        var place = PlaceOf(written.Row);
        return Drafts.PutAsync(place, Drafts.At(place) ?? new(text, comment));
    }

    private Task TypeAsync(CommentDraft draft, ChangeEventArgs input)
    {
        draft.Typed = input.Value as string ?? "";
        return Drafts.KeepAsync();
    }

    private Task AddSentenceAsync(CommentDraft draft, string sentence)
    {
        draft.Text = $"{draft.Text} {sentence}".Trim();
        return Drafts.KeepAsync();
    }

    private Task KeepAsync(StatementRow row, string sentence) => SaveAsync(row, new(sentence, replacing: null));

    /// <summary>What was refused stays open, so that nothing typed is lost.</summary>
    private async Task SaveAsync(StatementRow row, CommentDraft draft)
    {
        var place = PlaceOf(row);
        var (_, key, period) = place;
        try
        {
            await Commentary.SaveAsync(
                View.Shown,
                new Comment(key, period, draft.Text ?? "") { Basis = row.Basis },
                draft.Replacing
            );
            await Drafts.RemoveAsync(place);
        }
        catch (InputException refused)
        {
            draft.Refusal = refused.Message;
            if (refused is StaleException)
            {
                var comments = await Commentary.ListAsync(View.Shown);
                draft.Replacing = comments.LastOrDefault(one => one.Series == key && one.Period == period);
            }

            await Drafts.PutAsync(place, draft);
        }
    }
}
