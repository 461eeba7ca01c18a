using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>A scenario's forecast, with what it assumes beyond the main plan.</summary>
internal sealed record PackScenario(string Name, Forecast Forecast, IReadOnlyList<string> Assumes);

/// <summary>All that a pack's pages are made from.</summary>
/// <param name="Export">The forecast, with its run and its adjustments in words.</param>
/// <param name="Source">Its statement.</param>
/// <param name="Numbers">How amounts are written.</param>
internal sealed record PackFacts(ForecastExport Export, StatementSource Source, Numbers Numbers)
{
    /// <summary>The main plan and then each scenario. They are worked out only if a page asks.</summary>
    public IEnumerable<PackScenario> Scenarios { get; init; } = [];

    /// <summary>
    /// The budget of the outlook's period. After a year's last month that is next year's, and not the statement's.
    /// </summary>
    public VersionFigures? BudgetAhead { get; init; }

    /// <summary>The latest closed periods that a published version forecast, the oldest first.</summary>
    public IReadOnlyList<TrackedPeriod> Tracked { get; init; } = [];

    /// <summary>Those of any period and slice.</summary>
    public IReadOnlyList<Comment> Comments { get; init; } = [];

    /// <summary>Whether comments name their authors, which says nothing where one person works alone.</summary>
    public bool NamesAuthors { get; init; }

    /// <summary>The first period after each structural break.</summary>
    public IReadOnlyList<Period> Breaks { get; init; } = [];

    /// <summary>Whether to work out what only the workbook has: accounts, and each slice's own statement.</summary>
    public bool WithDetail { get; init; }

    public Forecast Forecast => Export.Forecast;

    public Hierarchy Hierarchy => Export.Hierarchy;

    /// <summary>The roll-up, unless the forecast finishes no period so long.</summary>
    public Frequency ChartFrequency =>
        Forecast.PeriodsAhead(Export.Frequency).Count > 0 ? Export.Frequency : Hierarchy.Frequency;

    public KeyLines KeyLines => field ??= new(Hierarchy, Source.Sense);

    public StatementTable Statement => field ??= Source.Table(isOpen: line => WithDetail || OpenLines.Contains(line));

    public PackLines Lines => field ??= new(Statement, Numbers, OpenLines);

    /// <summary>The lines whose accounts stand on a page, and not only in the workbook.</summary>
    private HashSet<Series> OpenLines => field ??= PackLines.WithRoomForAccounts(Hierarchy);

    /// <summary>The one scale of money in every table and chart.</summary>
    public PackAmounts Money =>
        field ??= new(Numbers, Hierarchy.Lines.Where(line => !Hierarchy.IsMeasure(line)).Select(SizeOf));

    public Story Story => new(Hierarchy, Source.Sense, Numbers) { Say = Say };

    /// <summary>The backtest of the reported lines; null where the history is too short to test.</summary>
    public PastAccuracy? Backtest =>
        field ??= Export.Backtest().Accuracy is { } accuracy ? new(Export.Run, accuracy, Source.Sense) : null;

    /// <summary>Follows a claim about the ranges. Empty unless the backtest belies it.</summary>
    public string RangeWarning =>
        Backtest is { AreRangesTooNarrow: true } past
            ? $" Tested on the past, such ranges held only {Numbers.Percent(past.Coverage, 0)} of the actuals."
            : "";

    /// <summary>The budget, or another version that is neither last year nor the last forecast; null if none.</summary>
    public VersionFigures? Budget =>
        Source.Against.Kind == VersionKind.LastYear || Source.Against == Source.LastForecast ? null : Source.Against;

    /// <summary>A short heading for what variances are measured against.</summary>
    public string HeadingOfAgainst =>
        Source.Against == Source.LastForecast ? "Last forecast" : NameOf(Source.Against).Capitalised();

    /// <summary>An empty chart, in these units.</summary>
    public PackChart Chart(string title, PackAmounts amounts, IReadOnlyList<string> categories) =>
        new(title, amounts.Units, categories) { HidesAmounts = Numbers.Hidden, Locale = Numbers.Locale };

    /// <summary>An empty chart over periods, which may be too many to label one by one.</summary>
    public PackChart Chart(string title, PackAmounts amounts, IReadOnlyList<Period> periods) =>
        Chart(title, amounts, [.. periods.Select(period => period.Label())]) with
        {
            Groups = PeriodAxis.GroupsOf(periods, Hierarchy.Calendar),
            Initials = [.. periods.Select(PeriodAxis.InitialOf).OfType<string>()],
        };

    /// <summary>A company-wide line as people read it, in the outlook or another version.</summary>
    public double Read(Series line, PeriodSpan span, VersionFigures? version = null) =>
        Source.Sense.SignOf(line) * (version ?? Source.Current).In(line, span);

    /// <summary>
    /// A version within a sentence. The source line gives the names of the budget and the last forecast.
    /// </summary>
    public string NameOf(VersionFigures version) =>
        version.Kind switch
        {
            VersionKind.Budget => "budget",
            VersionKind.LastYear => "last year",
            _ when version == Source.LastForecast => "the last forecast",
            _ => version.Name,
        };

    /// <summary>"$1.2m above budget", or "level with last year".</summary>
    public string Compared(double value, double against, VersionFigures version)
    {
        var name = NameOf(version);
        var gap = value - against;
        if (Math.Abs(gap) <= Rounding.Tolerance * Math.Abs(against))
            return $"level with {name}";
        return $"{Say(Math.Abs(gap))} {(gap > 0 ? "above" : "below")} {name}";
    }

    /// <summary>An amount in a sentence.</summary>
    public string Say(double amount) => Money.InWords(amount);

    /// <summary>"Sep 2026", "Year to date" or "2026".</summary>
    public string NameOf(StatementSpan span) =>
        span switch
        {
            StatementSpan.Period => Source.Periods.Period.Label(),
            StatementSpan.YearToDate => "Year to date",
            _ => Source.Periods.Year.Label(),
        };

    /// <summary>The same within a sentence.</summary>
    public string Over(StatementSpan span) => span == StatementSpan.YearToDate ? "the year to date" : NameOf(span);

    /// <summary>"was", or "is forecast at" where the span holds forecasts.</summary>
    public string VerbFor(StatementSpan span) => Source.Periods.IsActual(span) ? "was" : "is forecast at";

    /// <summary>The size of a line's year, or of as much of one as is known.</summary>
    public double SizeOf(Series line)
    {
        var values = Enum.GetValues<StatementSpan>().Select(span => Source.Current.In(line, Source.Periods[span]));
        return values.Aggregate(0.0, (largest, value) => double.MaxNumber(largest, Math.Abs(value)));
    }
}
