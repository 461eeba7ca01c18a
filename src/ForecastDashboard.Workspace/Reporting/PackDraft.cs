using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>A pack, with what its screen says about how it came out.</summary>
internal sealed class PackDraft
{
    private readonly PackFacts _facts;

    public PackDraft(PackFacts facts, PackSettings settings)
    {
        _facts = facts;
        Sections = [.. (settings.Sections ?? UsualSections()).Distinct()];
        Fans = settings.Fans is { } keys
            ? [.. keys.Select(facts.Hierarchy.Find).OfType<Series>().Distinct().Take(PackSettings.MaxFans)]
            : facts.KeyLines.All;

        var pages = Sections.ToDictionary(section => section, PagesOf);
        Empty = [.. Sections.Where(section => pages[section].Count == 0)];
        Pack = new(facts.Export.Title, Subtitle(), SourceLine(), [.. Sections.SelectMany(section => pages[section])]);

        Lost = [.. (settings.Fans ?? []).Where(key => facts.Hierarchy.Find(key) is null)];
        List<string> lost = [.. Lost.Select(key => key.ToString())];
        List<string> moved = [.. facts.Statement.Rows.Where(row => row.HasMoved).Select(row => row.Label)];
        if (lost.Count > 0)
            Warnings.Add($"The data no longer has {lost.InWords()}, so the pack goes without.");
        if (moved.Count > 0)
            Warnings.Add(
                $"The figures have moved since the comment on {moved.InWords()} was written, and the pack says so."
            );
        if (PassedOver() is [_, ..] periods)
            Warnings.Add(
                $"The pack is for {Source.Periods.Period.Label()}, so it lacks the comments on {periods.InWords()}."
            );
    }

    public Pack Pack { get; }

    /// <summary>The sections that were asked for, in order.</summary>
    public IReadOnlyList<PackSection> Sections { get; }

    /// <summary>Those of them that have no data, and are left out.</summary>
    public IReadOnlyList<PackSection> Empty { get; }

    public IReadOnlyList<Series> Fans { get; }

    /// <summary>The series that were chosen for a fan, and that the data no longer has.</summary>
    public IReadOnlyList<SeriesKey> Lost { get; }

    /// <summary>What she should know before she sends it. They hold no amounts.</summary>
    public List<string> Warnings { get; } = [];

    private StatementSource Source => _facts.Source;

    /// <summary>Null for the main plan, which goes without saying.</summary>
    private string? Scenario => _facts.Export.Scenario == PlanBook.TitleOf(null) ? null : _facts.Export.Scenario;

    /// <summary>The shorter periods within the pack's own that have comments, where its own has none.</summary>
    private List<string> PassedOver()
    {
        var own = Source.Periods.Period;
        var commented = _facts.Comments.Select(comment => comment.Period).Distinct().ToList();
        var within = commented.Where(period => own.Start <= period.Start && period.End <= own.End);
        return commented.Contains(own)
            ? []
            : [.. within.OrderBy(period => period.Start).Select(period => period.Label())];
    }

    /// <summary>With no budget to compare, earlier years take its pages.</summary>
    private IEnumerable<PackSection> UsualSections() =>
        Enum.GetValues<PackSection>()
            .Where(section =>
                _facts.Budget is null || section is not (PackSection.LastYearBridge or PackSection.YearByYear)
            );

    private List<PackPage> PagesOf(PackSection section)
    {
        if (section == PackSection.Fans)
            return [.. new FanPages(_facts).Of(Fans)];
        if (section == PackSection.BySlice)
            return [.. new SlicePages(_facts).Pages()];
        return PageOf(section) is { } page ? [page] : [];
    }

    private PackPage? PageOf(PackSection section) =>
        section switch
        {
            PackSection.Outlook => new OutlookPage(_facts).Page(),
            PackSection.Statement => new StatementPages(_facts).Statement(),
            PackSection.YearByPeriod => new StatementPages(_facts).YearByPeriod(),
            PackSection.BudgetBridge => new BridgePage(_facts).From("From budget", _facts.Budget),
            PackSection.ForecastBridge => new BridgePage(_facts).From("From last forecast", Source.LastForecast),
            PackSection.LastYearBridge => new BridgePage(_facts).From("From last year", Source.LastYear),
            PackSection.Variances => new VariancePage(_facts).Page(),
            PackSection.YearByYear => new StatementPages(_facts).YearByYear(),
            PackSection.Scenarios => new ScenarioPage(_facts).Page(),
            PackSection.Assumptions => new AssumptionsPage(_facts).Page(),
            PackSection.Accuracy => new PublishedTrackPage(_facts).Page() ?? new BacktestPage(_facts).Page(),
            _ => throw new ArgumentOutOfRangeException(nameof(section)),
        };

    private List<string> Subtitle()
    {
        var last = _facts.Hierarchy.Last + _facts.Forecast.Horizon;
        var results = Source.Periods.IsActual(StatementSpan.Period)
            ? $"for {Source.Periods.Period.Label()}"
            : $"to {Source.Periods.LastActual.Label()}";
        string?[] lines =
        [
            $"Results {results}, and the forecast to {last.Label()}",
            Scenario is null ? null : $"Scenario: {Scenario}",
            _facts.Export.OutOfDate,
        ];
        return [.. lines.OfType<string>()];
    }

    private string SourceLine()
    {
        var export = _facts.Export;
        string?[] sentences =
        [
            export.OutOfDate is null ? null : "Out of date.",
            $"Source: {export.Title}, actuals to {_facts.Hierarchy.Last.Label()}.",
            Scenario is null ? null : $"Scenario: {Scenario}.",
            _facts.Budget is { Kind: VersionKind.Budget } budget && budget.Name != "Budget"
                ? $"Budget: {budget.Name}."
                : null,
            Source.LastForecast is { } earlier ? $"Last forecast: {earlier.Name}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
