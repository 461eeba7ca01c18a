using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Which statement to make. Versions go by name, and what is null is the usual choice.</summary>
internal sealed record StatementChoice
{
    /// <summary>Usually the newest budget for the year, or else the last forecast, or else last year.</summary>
    public string? Against { get; init; }

    /// <summary>Usually the newest that was made before the period had actuals.</summary>
    public string? LastForecast { get; init; }

    /// <summary>A vintage to report in place of the outlook, with the comments that were frozen with it.</summary>
    public string? Version { get; init; }

    /// <summary>Usually the last with actuals.</summary>
    public Period? Period { get; init; }
}

/// <summary>Gathers what a statement is made from: the forecast on show, the versions and the comments.</summary>
internal sealed class Statements(UserWorkspace workspace)
{
    private readonly Versions _versions = new(workspace);
    private readonly Commentary _commentary = new(workspace);

    public static CostSense SenseOf(ShownForecast shown) =>
        new(shown.Fitted.Hierarchy, shown.Scenario.Book.Entries.OfType<CostMark>(), shown.Info.Name);

    /// <summary>
    /// A period that the data's own make up, a plain year or quarter being fiscal; null for any other text.
    /// </summary>
    public static Period? PeriodNamed(Hierarchy hierarchy, string? text)
    {
        if (text is null || !Period.TryParse(text, hierarchy.Calendar, out var period))
            return null;
        var fiscal = period.Frequency.HasCalendar() ? period.In(hierarchy.Calendar) : period;
        return hierarchy.Frequency.NestsIn(fiscal.Frequency) ? fiscal : null;
    }

    /// <summary>
    /// The period that a text names, or else the last with actuals, at a roll-up; null for the usual one. A year or a
    /// quarter that is under way goes by its last actuals.
    /// </summary>
    public static Period? PeriodAt(Frequency rollUp, Hierarchy hierarchy, string? text)
    {
        var asked = PeriodNamed(hierarchy, text);
        if (asked is null && rollUp == hierarchy.Frequency)
            return null;
        var span = PeriodSpan.Of(asked ?? hierarchy.Last, hierarchy);
        var isUnderWay = span.First <= hierarchy.Last && hierarchy.Last < span.Last;
        return (isUnderWay ? hierarchy.Last : span.Last).Within(rollUp, hierarchy.Calendar);
    }

    /// <summary>The slice with these labels, of which outer ones may be left out; null if none has a posting.</summary>
    public static SeriesKey? SliceNamed(Hierarchy hierarchy, string? text)
    {
        if (text is null || !SeriesKey.TryParse(text, out var key))
            return null;
        bool HasLabels(SeriesKey slice) => key.Parts.All(part => slice.LabelIn(part.Column) == part.Label);
        return hierarchy.Series.Select(hierarchy.SliceOf).Where(HasLabels).MinBy(slice => slice.Parts.Count);
    }

    /// <exception cref="InputException">There is no such version or period.</exception>
    public async Task<StatementSource> OpenAsync(ShownForecast shown, StatementChoice? choice = null)
    {
        choice ??= new();
        var hierarchy = shown.Fitted.Hierarchy;
        var all = await _versions.ListAsync(shown.Info.Id);
        var current = choice.Version is null
            ? OutlookOf(shown)
            : await PublishedAsync(Versions.Named(all, choice.Version), shown);
        var comments = current is PublishedFigures frozen
            ? frozen.Vintage.Comments
            : await _commentary.ListAsync(shown);
        var periods = new StatementPeriods(hierarchy, choice.Period ?? current.LastActual, current.LastActual);

        var earlier = choice.LastForecast is null
            ? LastForecastFor(all, periods)
            : Versions.Named(all, choice.LastForecast);
        var lastForecast = earlier is null ? null : await _versions.ReadAsync(earlier, shown);
        var isAgainstLastYear = VersionFigures.LastYearName.Equals(choice.Against, StringComparison.OrdinalIgnoreCase);
        var compared =
            choice.Against is null || isAgainstLastYear
                ? Versions.BudgetFor(all, periods.Period) ?? Versions.BudgetFor(all, periods.Year)
                : Versions.Named(all, choice.Against);
        return new StatementSource(shown.Scenario.Forecast, SenseOf(shown), current, periods.Period, comments)
        {
            Against = compared is null || isAgainstLastYear ? null : await _versions.ReadAsync(compared, shown),
            IsAgainstLastYear = isAgainstLastYear,
            LastForecast = lastForecast,
            Memos = RuledLines.MemosOf(shown.Scenario.Result, shown.Scenario.Book.Entries.OfType<DerivedMeasure>()),
            DriverOf = series => RuledLines.DriverOf(shown.Scenario.Result, series),
        };
    }

    /// <summary>Any column of a statement by its name: the one that it reports, last year, or a version.</summary>
    /// <exception cref="InputException">There is no such version.</exception>
    public async Task<VersionFigures> FiguresAsync(ShownForecast shown, StatementSource source, string name)
    {
        VersionFigures?[] known = [source.Current, source.LastYear, source.Against, source.LastForecast];
        if (known.FirstOrDefault(figures => figures?.Name == name) is { } found)
            return found;
        return name == VersionFigures.OutlookName
            ? OutlookOf(shown)
            : await _versions.ReadAsync(await _versions.NamedAsync(shown.Info.Id, name), shown);
    }

    private static OutlookFigures OutlookOf(ShownForecast shown) =>
        new(shown.Scenario.Forecast, shown.Scenario.Result.ExchangeRates);

    /// <summary>With none from before the period, a forecast made elsewhere is still worth a column.</summary>
    private static ListedVersion? LastForecastFor(IReadOnlyList<ListedVersion> all, StatementPeriods periods)
    {
        var forecasts = all.Where(one => one.Kind != VersionKind.Budget && one.Last.End >= periods.Period.Start)
            .ToList();
        var earlier = forecasts.Where(one =>
            one.First.Start <= periods.Period.End && one.First.Start <= periods.LastActual.End
        );
        return earlier.OrderBy(one => one.First.Start).LastOrDefault()
            ?? forecasts.FindLast(one => one.Kind == VersionKind.Forecast);
    }

    private async Task<ForecastFigures> PublishedAsync(ListedVersion version, ShownForecast shown)
    {
        if (await _versions.ReadAsync(version, shown) is not PublishedFigures published)
            throw new InputException(
                $"\"{version.Name}\" was loaded and not published, so it has no statement of its own. "
                    + "Compare the outlook against it instead."
            );
        return published.Vintage.Matches(shown.Fitted.Hierarchy)
            ? published
            : throw new InputException(
                $"\"{version.Name}\" was published with another frequency, year end or kind of amount than the "
                    + "data now has, so it cannot be shown as a statement. Open it on the Review screen."
            );
    }
}
