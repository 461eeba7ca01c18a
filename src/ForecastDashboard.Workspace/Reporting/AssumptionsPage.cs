using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>What the forecast rests on, in words that need no statistics.</summary>
internal sealed class AssumptionsPage(PackFacts facts)
{
    public const string Adjustments = "Adjustments";
    public const string ExchangeRates = "Exchange rates";
    public const string LinkedLines = "Linked lines";

    private const int MaxYears = 3;
    private const int MaxMargins = 3;

    public PackPage Page()
    {
        var export = facts.Export;
        var isAdjusted = export.Adjustments.Any(one => one.Name != LinkedLines);
        Assumption[] all =
        [
            new("Out of date", export.OutOfDate ?? ""),
            new("Basis", Basis()),
            .. GrowingLines().Select(line => new Assumption("Growth", GrowthOf(line))),
            .. Margins().Select(margin => new Assumption("Margins", CourseOf(margin))),
            .. Rates().Select(rate => new Assumption(ExchangeRates, rate)),
            new("Planned", Planned()),
            .. ForecastAssumptions.OfInputs(export.Run.Options.Fit),
            .. export.Adjustments.Select(one => one with { Value = $"{one.Value}." }),
            new(Adjustments, isAdjusted ? "" : "None. Nothing has been changed by hand."),
            new(
                "Ranges",
                "They allow for as much surprise as the past has had, and not for events of a new kind."
                    + facts.RangeWarning
            ),
        ];

        // Assumptions of one kind stand together, under one name.
        var kinds = all.Where(assumption => assumption.Value != "").GroupBy(assumption => assumption.Name);
        var rows = kinds.SelectMany(kind =>
            kind.Select((one, i) => new PackRow([new(i == 0 ? one.Name : ""), new(one.Value)]))
        );
        return new("Assumptions", "What the forecast assumes", "")
        {
            Table = new([new("Subject") { IsText = true }, new("Assumption") { IsText = true }], [.. rows]),
        };
    }

    private string Basis()
    {
        var hierarchy = facts.Hierarchy;
        var last = hierarchy.Last + facts.Forecast.Horizon;
        var addsUp = hierarchy.HasTotals && facts.Forecast.AddsUp ? " Every total is the sum of its parts." : "";
        return $"The patterns in the actuals from {hierarchy.First.Label()} to {hierarchy.Last.Label()} "
            + $"are carried forward to {last.Label()}.{addsUp}";
    }

    /// <summary>The profits of a statement have their margins instead.</summary>
    private IReadOnlyList<Series> GrowingLines() => Margins().Count > 0 ? facts.KeyLines.Headlines : facts.KeyLines.All;

    /// <summary>Those that stand under the key lines.</summary>
    private List<StatementRow> Margins()
    {
        var rows = facts.Statement.Rows;
        var under = rows.Zip(rows.Skip(1)).Where(pair => facts.KeyLines.All.Contains(pair.First.Series));
        return [.. under.Select(pair => pair.Second).Where(row => row.Kind == RowKind.Margin).Take(MaxMargins)];
    }

    /// <summary>From the last whole year of actuals, through each year that the forecast finishes.</summary>
    private string CourseOf(StatementRow margin)
    {
        string? In(Period year)
        {
            var share = margin.In(facts.Source.Current, PeriodSpan.Of(year, facts.Hierarchy));
            return double.IsFinite(share) ? $"{facts.Numbers.Percent(share)} in {year.Label()}" : null;
        }

        if (facts.Forecast.PeriodsAhead(Frequency.Year) is not [var first, ..] years)
            return "";
        var shares = years.Take(MaxYears).Prepend(first - 1).Select(In).OfType<string>().ToList();
        return shares.Count == 0 ? "" : $"{margin.Label}: {shares.InWords()}.";
    }

    /// <summary>What the forecast amounts to, in each year that it finishes.</summary>
    private string GrowthOf(Series line)
    {
        var outlook = Outlook.Of(facts.Forecast, line);
        string? ChangeIn(Period year)
        {
            var change = facts.Story.ChangeOnPrior(new(outlook.For(year).Headline, facts.Source.Sense.SignOf(line)));
            return change is null ? null : $"{year.Label()} is {change}";
        }

        var changes = outlook.Years.Take(MaxYears).Select(ChangeIn).OfType<string>().ToList();
        return changes.Count == 0 ? "" : $"{line.Name}: {string.Join("; ", changes)}.";
    }

    private IEnumerable<string> Rates()
    {
        const int Decimals = 4;
        if (facts.Hierarchy.Translation is not { } translation)
            return [];

        var rates = translation.Rates;
        var first = facts.Forecast.First;
        var last = facts.Hierarchy.Last + facts.Forecast.Horizon;
        string RateOf(string currency)
        {
            var opening = facts.Numbers.Plain(rates.At(currency, first), Decimals);
            var closing = facts.Numbers.Plain(rates.At(currency, last), Decimals);
            var course = opening == closing ? " and after" : $", moving to {closing} by {last.Label()}";
            return $"1 {currency} = {opening} {rates.Currency} in {first.Label()}{course}.";
        }

        return translation.Currencies.Select(RateOf);
    }

    private string Planned()
    {
        var hierarchy = facts.Hierarchy;
        List<string> lines =
        [
            .. hierarchy.Planned.Select(target => hierarchy.LabelOf(hierarchy[target.Series])).Distinct(),
        ];
        return lines.Count == 0
            ? ""
            : $"{lines.InWords()}: as planned in the file, "
                + $"to {hierarchy.Planned.Max(target => target.Period).Label()}.";
    }
}
