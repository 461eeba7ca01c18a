using System.Text.RegularExpressions;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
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

    [CascadingParameter]
    private CommentDrafts Drafts { get; set; } = null!;

    [Inject]
    private Commentary Commentary { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    private int Width => Grid.Columns.Count + (Grid.IsByPeriod ? 1 : 2);

    private bool IsAllOpen => Grid.Rows.All(one => !one.Row.HasAccounts || IsOpen(one.Row));

    private StatementRow? FirstMeasure { get; set; }

    protected override void OnParametersSet() =>
        FirstMeasure = Grid.Table.Rows.FirstOrDefault(row => row.Kind == RowKind.Measure);

    [GeneratedRegex(@"\d[\d.,]*")]
    private static partial Regex Digits();

    private static void AddDraft(CommentDraft draft, string sentence) => draft.Text = $"{draft.Text} {sentence}".Trim();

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

    private (SeriesKey, Period) PlaceOf(StatementRow row) => (row.Key, Desk.Source.Periods.Period);

    private async Task SaveCsvAsync() => await Downloads.SaveAsync(await Task.Run(Grid.ToTable));

    private void Edit(GridRow written)
    {
        var comment = written.Row.Comment;
        var text = comment?.Text ?? written.Draft ?? "";
        Drafts.TryAdd(PlaceOf(written.Row), new() { Text = text, Replacing = comment });
    }

    private Task KeepAsync(StatementRow row, string sentence) => SaveAsync(row, new() { Text = sentence });

    /// <summary>What was refused stays open, so that nothing typed is lost.</summary>
    private async Task SaveAsync(StatementRow row, CommentDraft draft)
    {
        var (key, period) = PlaceOf(row);
        try
        {
            await Commentary.SaveAsync(
                View.Shown,
                new Comment(key, period, draft.Text ?? "") { Basis = row.Basis },
                draft.Replacing
            );
            Drafts.Remove((key, period));
        }
        catch (InputException refused)
        {
            draft.Refusal = refused.Message;
            Drafts[(key, period)] = draft;
            if (refused is StaleException)
            {
                var comments = await Commentary.ListAsync(View.Shown);
                draft.Replacing = comments.LastOrDefault(one => one.Series == key && one.Period == period);
            }
        }
    }
}
