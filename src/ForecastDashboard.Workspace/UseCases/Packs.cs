using System.Globalization;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Files.Writing.Pages;
using ForecastDashboard.Files.Writing.Slides;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A kind of file that a pack can be.</summary>
internal sealed record PackFormat(string Extension, string ContentType)
{
    private const string Office = "application/vnd.openxmlformats-officedocument";

    public static PackFormat Deck { get; } = new("pptx", $"{Office}.presentationml.presentation");

    public static PackFormat Workbook { get; } = new("xlsx", $"{Office}.spreadsheetml.sheet");

    public static PackFormat Pages { get; } = new("html", "text/html; charset=utf-8");

    /// <summary>The format with this extension; null if there is none.</summary>
    public static PackFormat? Named(string extension) =>
        Array.Find([Deck, Workbook, Pages], format =>
            format.Extension.Equals(extension, StringComparison.OrdinalIgnoreCase)
        );
}

internal sealed record PackFile(string Title, string Extension, string ContentType, byte[] Content)
{
    /// <summary>What she should know before she sends it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>What to make a pack of.</summary>
/// <param name="Shown">The forecast.</param>
/// <param name="Numbers">How amounts are written.</param>
/// <param name="Describe">Puts an adjustment into words. It is given one whose costs are positive.</param>
internal sealed record PackRequest(ShownForecast Shown, Numbers Numbers, Func<Adjustment, Numbers, Assumption> Describe)
{
    /// <summary>The periods of the fans; null for the data's own.</summary>
    public Frequency? RollUp { get; init; }

    /// <summary>The period and the versions to compare; null for the usual ones.</summary>
    public StatementChoice? Choice { get; init; }

    /// <summary>Stands in place of the saved sections and fans.</summary>
    public PackSettings? Settings { get; init; }

    /// <summary>Stands in place of the saved template. It is a result of <see cref="DeckTemplate.From"/>.</summary>
    public byte[]? Template { get; init; }
}

/// <summary>Makes the board pack, and keeps its sections and its template with the data set.</summary>
internal sealed class Packs(UserWorkspace workspace)
{
    private const string SettingsKind = "pack";
    private const string TemplateKind = "pack-template";

    /// <summary>Past this many series, the workbook has no accounts, and no statement for each slice.</summary>
    private const int MaxSeriesWithDetail = 50_000;

    public async Task<PackSettings> SettingsAsync(Guid dataSetId) =>
        (await workspace.Documents.GetAsync<PackSettings>(dataSetId, SettingsKind))?.Value ?? new();

    /// <summary>Changes the settings as they are saved now, so that another tab's change to the rest is kept.</summary>
    public async Task<PackSettings> ChangeAsync(Guid dataSetId, Func<PackSettings, PackSettings> change)
    {
        var saved = await workspace.Documents.GetAsync<PackSettings>(dataSetId, SettingsKind);
        var changed = change(saved?.Value ?? new());
        await workspace.Documents.SaveAsync(dataSetId, SettingsKind, "", changed, saved?.Revision ?? 0);
        return changed;
    }

    /// <summary>Keeps the masters, layouts and theme of a PowerPoint file, and none of its slides.</summary>
    /// <exception cref="InputException">It cannot be used. The template in force stays.</exception>
    public async Task SaveTemplateAsync(Guid dataSetId, string fileName, byte[] content)
    {
        var template = await Task.Run(() => DeckTemplate.From(fileName, content));
        var saved = await workspace.Documents.GetAsync<byte[]>(dataSetId, TemplateKind);
        await workspace.Documents.SaveAsync(dataSetId, TemplateKind, "", template, saved?.Revision ?? 0);
        await ChangeAsync(dataSetId, settings => settings with { Template = Names.Fit(fileName) });
    }

    public async Task RemoveTemplateAsync(Guid dataSetId)
    {
        if (await workspace.Documents.GetAsync<byte[]>(dataSetId, TemplateKind) is { } saved)
            await workspace.Documents.DeleteAsync(dataSetId, TemplateKind, "", saved.Revision);
        await ChangeAsync(dataSetId, settings => settings with { Template = null });
    }

    /// <summary>A request for the current forecast, with the data set's own method and units.</summary>
    /// <exception cref="InputException">There is no forecast yet, or no such scenario.</exception>
    public async Task<PackRequest> RequestAsync(
        Guid dataSetId,
        Func<Adjustment, Numbers, Assumption> describe,
        string? scenario = null
    )
    {
        var shown = await new Forecasts(workspace).RequireAsync(dataSetId, scenario);
        var display = await new DataSetSettings(workspace).DisplayAsync(shown.Info.Latest);
        return new(shown, new Numbers(display, NumberFormatInfo.InvariantInfo), describe);
    }

    /// <summary>The pack of the current forecast, as it is saved.</summary>
    /// <exception cref="InputException">There is no forecast yet, no such scenario, or no page.</exception>
    public async Task<PackFile> WriteAsync(
        Guid dataSetId,
        PackFormat format,
        Func<Adjustment, Numbers, Assumption> describe,
        string? scenario = null
    ) => await WriteAsync(await RequestAsync(dataSetId, describe, scenario), format);

    /// <exception cref="InputException">No chosen section has any data.</exception>
    public async Task<PackFile> WriteAsync(PackRequest request, PackFormat format)
    {
        var shown = request.Shown;
        var withDetail = format == PackFormat.Workbook && shown.Fitted.Hierarchy.Series.Count <= MaxSeriesWithDetail;
        var draft = await DraftAsync(request, withDetail);
        if (draft.Pack.Pages.Count == 0)
            throw new InputException("The pack has no pages. Choose its sections on the Report screen.");

        var template = format == PackFormat.Deck ? request.Template ?? await TemplateAsync(shown.Info.Id) : null;
        var content = await Task.Run(() =>
        {
            if (format == PackFormat.Deck)
                return DeckWriter.Write(draft.Pack, template);
            return format == PackFormat.Workbook ? PackSheet.WorkbookOf(draft.Pack) : PackHtml.Write(draft.Pack);
        });

        // A large pack takes a while, and access may have been taken away meanwhile.
        await workspace.Runs.GetAsync(shown.Run.Id);
        var period = request.Choice?.Period ?? shown.Fitted.Hierarchy.Last;
        var title = $"{shown.Info.Name} pack {period} {shown.Scenario.Scenario}".TrimEnd();
        return new(title, format.Extension, format.ContentType, content) { Warnings = draft.Warnings };
    }

    /// <summary>The pack's pages, before they are written as any kind of file.</summary>
    public async Task<PackDraft> DraftAsync(PackRequest request, bool withDetail = false)
    {
        var shown = request.Shown;
        var settings = request.Settings ?? await SettingsAsync(shown.Info.Id);
        var numbers = WithCurrency(request.Numbers, shown.Fitted.Hierarchy);

        var sense = Statements.SenseOf(shown);
        Assumption Describe(Adjustment entry, ScenarioForecast planned) =>
            request.Describe(new PlanSigns(planned, sense).AsRead(entry), numbers);
        var export = Exporting.Describe(
            shown,
            request.RollUp,
            entry => Describe(entry, shown.Scenario.Result),
            isListed: entry => IsAssumed(entry, shown)
        );
        var source = await new Statements(workspace).OpenAsync(shown, request.Choice);
        var facts = new PackFacts(export, source, numbers)
        {
            Tracked = await TrackedAsync(shown, source.Periods),
            Scenarios = ScenariosOf(shown, Describe),
            Comments = await new Commentary(workspace).ListAsync(shown),
            NamesAuthors = !workspace.IsAlone,
            BudgetAhead = request.Choice?.Against is null ? await BudgetAheadAsync(shown) : null,
            Breaks = shown.Scenario.Breaks,
            WithDetail = withDetail,
        };

        var fans = settings.Fans?.Select(key => shown.Names.Follow(key, facts.Hierarchy).Key).ToList();
        var draft = await Task.Run(() => new PackDraft(facts, settings with { Fans = fans }));
        if (shown.Scenario.Result.Problems.Count > 0)
            draft.Warnings.Add(
                "Part of the plan cannot be applied, and is left out of this forecast. The Plan screen says why."
            );
        return draft;
    }

    private static Numbers WithCurrency(Numbers numbers, Hierarchy hierarchy) =>
        numbers.Settings.Currency == "" && hierarchy.Currency is { } currency
            ? numbers with
            {
                Settings = numbers.Settings with { Currency = currency },
            }
            : numbers;

    /// <summary>A rule that only defines a ratio assumes nothing.</summary>
    private static bool IsAssumed(Adjustment entry, ShownForecast shown)
    {
        var rules = shown.Scenario.Book.Entries.OfType<Rule>();
        return entry is not Rule rule || !RuleWords.IsDefinition(rule, rules, shown.Fitted.Hierarchy);
    }

    private static IEnumerable<PackScenario> ScenariosOf(
        ShownForecast shown,
        Func<Adjustment, ScenarioForecast, Assumption> describe
    )
    {
        var book = shown.Scenario.Book;
        foreach (var name in book.ScenarioNames.Prepend(PlanBook.Baseline))
        {
            var own = name == PlanBook.Baseline ? [] : book.Of(name);
            var planned = book.Apply(shown.Fitted, shown.Options, name);
            yield return new(
                PlanBook.TitleOf(name),
                planned.Forecast,
                [.. own.Where(entry => IsAssumed(entry, shown)).Select(entry => describe(entry, planned).Value)]
            );
        }
    }

    private async Task<VersionFigures?> BudgetAheadAsync(ShownForecast shown)
    {
        var versions = new Versions(workspace);
        var forecast = shown.Scenario.Forecast;
        var period = Outlook.Of(forecast, forecast.Hierarchy.Roots[0]).Headline.Point.Period;
        var budget = Versions.BudgetFor(await versions.ListAsync(shown.Info.Id), period);
        return budget is null ? null : await versions.ReadAsync(budget, shown);
    }

    /// <summary>Only published versions count: a loaded one may have been made after the period closed.</summary>
    private async Task<List<TrackedPeriod>> TrackedAsync(ShownForecast shown, StatementPeriods periods)
    {
        var versions = new Versions(workspace);
        var published = (await versions.ListAsync(shown.Info.Id)).Where(one => one.Kind == VersionKind.Published);
        var oldestFirst = published.OrderBy(one => one.First.Start).ToList();
        var hierarchy = shown.Fitted.Hierarchy;
        var latest = periods.Period;
        while (PeriodSpan.Of(latest, hierarchy).Last > hierarchy.Last)
            latest -= 1;

        List<TrackedPeriod> tracked = [];
        for (var back = PublishedTrackPage.MaxPeriods - 1; back >= 0; back--)
        {
            var span = PeriodSpan.Of(latest - back, hierarchy);
            var version = oldestFirst.FindLast(one =>
                one.First.Start <= span.First.Start && span.Last.End <= one.Last.End
            );
            if (version is not null)
                tracked.Add(new(span, (PublishedFigures)await versions.ReadAsync(version, shown)));
        }

        return tracked;
    }

    private async Task<byte[]?> TemplateAsync(Guid dataSetId) =>
        (await workspace.Documents.GetAsync<byte[]>(dataSetId, TemplateKind))?.Value;
}
