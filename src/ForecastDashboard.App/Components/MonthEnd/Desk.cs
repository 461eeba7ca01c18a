using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Review;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>
/// What the Statement screen hands to its parts: the statement that the URL asks for, worked out already.
/// </summary>
/// <param name="View">The view that it was made for, which may lag behind the frame's.</param>
/// <param name="Source">Its versions, periods and comments.</param>
/// <param name="Slice">The slice on show.</param>
/// <param name="Versions">Every version in force.</param>
/// <param name="Shelf">The published ones.</param>
internal sealed record Desk(
    DataSetView View,
    StatementSource Source,
    SeriesKey Slice,
    IReadOnlyList<ListedVersion> Versions,
    Shelf Shelf
)
{
    // The screen's tabs, and its own settings in the URL.
    public const string YearTab = "year";
    public const string VarianceTab = "variance";
    public const string VersionsTab = "versions";
    public const string SliceSetting = "slice";
    public const string PeriodSetting = "period";
    public const string AgainstSetting = "against";
    public const string ForecastSetting = "forecast";
    public const string VersionSetting = "version";
    public const string RowSetting = "row";
    public const string SpanSetting = "span";

    public StatementGrid? Grid { get; init; }

    public Drill? Drill { get; init; }

    public VarianceViews? Variance { get; init; }

    /// <summary>The loads and withdrawals, for the tab that lists them.</summary>
    public IReadOnlyList<Logged<VersionChange>> Log { get; init; } = [];

    /// <summary>What the URL named that is no longer there, so that the usual choice stands in.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    public Hierarchy Hierarchy => Source.Hierarchy;

    /// <summary>Whether it shows a published version, which nothing can change.</summary>
    public bool IsFrozen => Source.Current.Kind == VersionKind.Published;

    public bool CanChange => View.Info.CanEdit && !IsFrozen;

    public ViewState InSlice(SeriesKey slice) =>
        View.State.With(SliceSetting, slice.Parts.Count == 0 ? null : slice.ToString());

    /// <summary>The same view at a series' line, within its slice.</summary>
    public ViewState At(Series series) =>
        InSlice(Hierarchy.SliceOf(series)).With(RowSetting, Hierarchy.LineOf(series).Key.ToString());

    /// <summary>What a span is called above its columns.</summary>
    public string TitleOf(StatementSpan span) =>
        span switch
        {
            StatementSpan.Period => Source.Periods.Period.Label(),
            StatementSpan.YearToDate => "Year to date",
            _ => $"Full year {Source.Periods.Year.Label()}",
        };

    /// <summary>A span as the URL names it.</summary>
    public static string WordFor(StatementSpan span) => span == StatementSpan.YearToDate ? "ytd" : ViewState.Word(span);

    /// <summary>The span that the URL names; null where it names none of the three.</summary>
    public StatementSpan? SpanAsked =>
        Enum.GetValues<StatementSpan>()
            .Cast<StatementSpan?>()
            .FirstOrDefault(span => WordFor(span!.Value) == View.State[SpanSetting]);
}

/// <summary>A part of the Statement screen.</summary>
public abstract class DeskPart : ComponentBase
{
    [CascadingParameter]
    private protected Desk Desk { get; set; } = null!;

    private protected DataSetView View => Desk.View;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private protected void Go(ViewState state, bool replace = false) =>
        Navigation.NavigateTo(state.Url, replace: replace);

    /// <summary>Sets, or with an empty value clears, one of the screen's own settings.</summary>
    protected void Set(string setting, string? value) => Go(View.State.With(setting, value));
}
