using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Review;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using MudBlazor;

namespace ForecastDashboard.App.Components.MonthEnd;

public sealed partial class VersionLoader
{
    private const int MostYears = 3;

    private static readonly (VersionKind, string)[] Kinds =
    [
        (VersionKind.Budget, "A budget"),
        (VersionKind.Forecast, "A forecast that follows the actuals"),
    ];

    private VersionChoices _choices = new();
    private VersionPreview? _preview;
    private TableView? _table;
    private InputException? _refusal;
    private IReadOnlyList<string> _sheets = [];
    private string? _fileName;
    private string _name = "";
    private bool _isReading;
    private int _turn;

    [Parameter, EditorRequired]
    public Guid Upload { get; set; }

    /// <summary>Called once the file is saved or discarded.</summary>
    [Parameter]
    public EventCallback OnClosed { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private VersionLoading Loading { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    private ListedVersion? Replaced =>
        Desk.Versions.FirstOrDefault(one =>
            one.Kind != VersionKind.Published && one.Name.Equals(_name?.Trim(), StringComparison.OrdinalIgnoreCase)
        );

    private string SaveLabel => Replaced is { } rival ? $"Replace \"{rival.Name}\"" : "Save the version";

    protected override Task OnInitializedAsync() => ChooseAsync(_choices);

    /// <summary>A button stands in for the advice, where there is one.</summary>
    private static Problem ProblemOf(Finding finding) =>
        finding.Fix is null ? finding.Problem : new(finding.Cause) { Place = finding.Problem.Place };

    /// <summary>Each line in each of the version's years, beside what the data set has.</summary>
    private static TableView TableOf(Desk desk, LoadedFigures figures)
    {
        var source = desk.Source;
        var hierarchy = desk.Hierarchy;
        var first = figures.Reach!.First.Within(Frequency.Year, hierarchy.Calendar);
        var count = figures.Reach.Last.Within(Frequency.Year, hierarchy.Calendar) - first + 1;
        var spans = Enumerable
            .Range(0, Math.Min(count, MostYears))
            .Select(k => CoveredIn(first + k, figures, hierarchy))
            .ToList();
        var outlook = new OutlookFigures(source.Forecast);
        (string Name, VersionFigures Figures)[] sides =
        [
            ("the file", figures),
            ("outlook", outlook),
            ("last year", new LastYearFigures(hierarchy, outlook)),
        ];
        var columns = spans.SelectMany(_ => sides, (span, side) => (Span: span, side.Name, side.Figures)).ToList();
        var lines = source.Table().Rows.Where(StatementFormat.IsMoney).ToList();
        var scale = desk.View.Numbers.For(lines.SelectMany(_ => sides, (row, side) => row.In(side.Figures, spans[0])));
        TableRow RowOf(StatementRow row) =>
            new([row.Label, .. columns.Select(column => (TableCell)row.In(column.Figures, column.Span))])
            {
                IsStrong = row.Kind == RowKind.Subtotal,
            };
        return new(
            "The file beside the data set",
            [
                new("Line"),
                .. columns.Select(column => new TableColumn(
                    $"{BridgeViews.Label(column.Span)}: {column.Name}",
                    scale.Cell
                )),
            ],
            lines.ConvertAll(RowOf)
        )
        {
            Units = $"As the statement will show it{(scale.Units == "" ? "" : $" ({scale.Units})")}",
        };
    }

    /// <summary>The year, or that part of it which the version reaches.</summary>
    private static PeriodSpan CoveredIn(Period year, LoadedFigures figures, Hierarchy hierarchy)
    {
        var whole = PeriodSpan.Of(year, hierarchy);
        var reach = figures.Reach!;
        return reach.Contains(whole)
            ? whole
            : new(
                whole.First > reach.First ? whole.First : reach.First,
                whole.Last < reach.Last ? whole.Last : reach.Last,
                null
            );
    }

    private Task ReadAgainAsync(Answer answer) =>
        ChooseAsync(_choices with { Reading = answer.Apply(_choices.Reading) });

    private Task ChooseSheetAsync(string name) =>
        ChooseAsync(
            new()
            {
                Reading = new() { Sheet = name == "" ? null : name },
                Rates = _choices.Rates,
            }
        );

    private async Task UseRatesAsync(IBrowserFile file)
    {
        try
        {
            await ChooseAsync(_choices with { Rates = (await VersionsTab.StoreAsync(Workspace, file)).Id });
        }
        catch (InputException refused)
        {
            _refusal = refused;
        }
    }

    /// <summary>
    /// Choices that are refused are not taken, so that the preview on show is always what would be saved.
    /// </summary>
    private async Task ChooseAsync(VersionChoices choices)
    {
        var turn = ++_turn;
        var desk = Desk;
        _isReading = true;
        try
        {
            _fileName ??= (await Workspace.Uploads.GetAsync(Upload)).FileName;
            var preview = await Loading.PreviewAsync(desk.View.Shown, Upload, choices);
            var table = await Task.Run(() => TableOf(desk, preview.Figures));
            if (turn != _turn)
                return;
            if (_preview is null || _name == _preview.SuggestedName)
                _name = preview.SuggestedName;
            _choices = choices;
            _preview = preview;
            _sheets = preview.Sheets;
            _table = table;
            _refusal = null;
        }
        catch (InputException refused) when (turn == _turn)
        {
            _refusal = refused;
            _choices = _preview is null ? choices : _choices;
        }
        catch (InputException)
        {
            // A later reading has taken this one's place.
        }
        finally
        {
            _isReading = _isReading && turn != _turn;
        }
    }

    private async Task SaveAsync()
    {
        var change = await Loading.SaveAsync(View.Info.Id, _preview!, _name);
        Snackbar.Add($"Saved \"{change.Added!.Name}\".");
        await DiscardAsync();
    }

    private async Task DiscardAsync()
    {
        await Workspace.Uploads.DiscardIfUnusedAsync(Upload);
        await OnClosed.InvokeAsync();
    }
}
