using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tree;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// What the frame hands to a data set's screen: the run, and the forecast that the URL asks for. Any change makes a new
/// one.
/// </summary>
internal sealed class DataSetView
{
    /// <summary>The setting that names the headline's year.</summary>
    public const string YearSetting = "year";

    public DataSetView(ShownForecast shown, ViewState state, Numbers numbers)
    {
        Shown = shown;
        State = state;
        var asked = Trail.To(Hierarchy, state.Series);
        Trail = asked ?? Trail.To(Hierarchy, null)!;
        SeriesIsMissing = asked is null;

        // A further measure may be heads or units. The statement and the pack are about all lines, whichever is chosen.
        var isOfMeasure = Hierarchy.IsMeasure(Series) && state.Screen is not ("statement" or "report");
        Numbers = isOfMeasure
            ? numbers with
            {
                Settings = numbers.Settings with { Currency = "", Quantity = null },
            }
            : numbers;
        Split = Series.Splits.FirstOrDefault(split => split.Name == state.By) ?? Series.Splits.ElementAtOrDefault(0);
        RollUp =
            state.RollUp is { } coarse && Hierarchy.Frequency.Coarser().Contains(coarse) ? coarse : Hierarchy.Frequency;
    }

    public DataSetInfo Info => Shown.Info;

    /// <summary>The newest run that has finished.</summary>
    public RunInfo Run => Shown.Run;

    public FittedRun Fitted => Shown.Fitted;

    /// <summary>The settings of the run under way, or else those of the forecast on show.</summary>
    public RunOptions Intended => Info.LastRun is { IsActive: true } pending ? pending.Options : Run.Options;

    public ViewState State { get; }

    public ShownForecast Shown { get; }

    public Numbers Numbers { get; }

    public Trail Trail { get; }

    /// <summary>Whether the URL names a series that the data does not have, so that the top is shown instead.</summary>
    public bool SeriesIsMissing { get; }

    /// <summary>How the series is divided; null for a leaf.</summary>
    public Split? Split { get; }

    /// <summary>The frequency to show: the data's own, unless it is rolled up.</summary>
    public Frequency RollUp { get; }

    public Hierarchy Hierarchy => Fitted.Hierarchy;

    /// <summary>The options in force, which are the defaults where the URL's were refused.</summary>
    public ReconcileOptions Options => Shown.Options;

    /// <summary>Reconciled, with the scenario applied.</summary>
    public Forecast Forecast => Shown.Scenario.Forecast;

    public Series Series => Trail.Series;

    /// <summary>What the parts of the selected series are, as a heading.</summary>
    public string PartHeading => Split is null ? "Line" : HeadingOf(Split);

    /// <summary>The same within a sentence.</summary>
    public string PartNoun => PartHeading is "Line" ? "line" : PartHeading;

    public SeriesColours Colours => SeriesColours.Of(Hierarchy);

    /// <summary>The selected series at the roll-up.</summary>
    public Outlook Outlook => field ??= InYearAsked(Outlook.Of(Forecast, Series, RollUp));

    /// <summary>The line at the foot of an export.</summary>
    public string Source
    {
        get
        {
            var method = Hierarchy.HasTotals ? $". {Forecast.Method.Title}" : "";
            var scenario = Shown.Scenario.Name is { } name ? $"; {name}" : "";
            var caveat = Shown.IsOutOfDate ? "Out of date. " : "";
            return $"{caveat}Source: {Info.Name}, actuals to {Hierarchy.Last.Label()}{method}{scenario}. "
                + $"Forecast Dashboard.";
        }
    }

    /// <summary>The key column that makes a split, or "Line" for a formula or a column that she did not name.</summary>
    public string HeadingOf(Split split)
    {
        var column = split.Name;
        if (
            !Hierarchy.Columns.Contains(column)
            || column == "Series"
            || column.StartsWith("Level ", StringComparison.Ordinal)
        )
            return "Line";
        var namesAccounts = Hierarchy.Structure.HasLines && Hierarchy.Structure.LineColumns.Contains(column);
        return namesAccounts && column is ("Name" or "Description") ? "Account" : column;
    }

    /// <summary>The colour of any series, as the way to the selected one, and its parts, show it.</summary>
    public Ink InkOf(Series series)
    {
        var split = series == Series ? Trail.From : Split;
        var inSplit = split is null ? null : Colours.In(split, series);
        return inSplit ?? Colours[series];
    }

    /// <summary>This screen, at a part of the selected series.</summary>
    public string LinkTo(Part part) => State.At(Trail.Down(Split!, part).Key).Url;

    /// <summary>This screen, at any series.</summary>
    public string LinkTo(Series series) => State.At(series.Key).Url;

    private Outlook InYearAsked(Outlook outlook) =>
        State[YearSetting] is { } asked && outlook.Years.Where(year => year.ToString() == asked).ToList() is [var found]
            ? outlook.For(found)
            : outlook;
}
