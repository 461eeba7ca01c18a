using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The pack's first page: where the key lines will land, and the way there.</summary>
internal sealed class OutlookPage(PackFacts facts)
{
    private const int PastYears = 5;

    private StatementSource Source => facts.Source;

    private Numbers Numbers => facts.Numbers;

    private VersionFigures? Budget => facts.BudgetAhead ?? facts.Budget;

    public PackPage Page()
    {
        var landings = facts.KeyLines.All.Select(LandingOf).ToList();
        var period = landings[0].Headline.Period;
        var headlines = facts.KeyLines.Headlines;
        var byPeriod = headlines.Select(line => ByPeriod(line, period)).OfType<PackChart>();
        var charts = byPeriod.Concat(headlines.Select(ByYear).OfType<PackChart>());
        return new("Outlook", $"Outlook for {period.Label()}", Lead(landings))
        {
            Figures = landings.ConvertAll(FigureOf),
            Charts = [.. charts.Take(2)],
            Data = TableOf(landings),
            Notes =
            [
                "Pale bars hold forecasts. The outcome should fall inside its likely range 8 times in 10."
                    + facts.RangeWarning,
            ],
        };
    }

    private Landing LandingOf(Series line)
    {
        var sign = Source.Sense.SignOf(line);
        var headline = new ReadHeadline(Outlook.Of(facts.Forecast, line).Headline, sign);
        var budget = Budget?.In(line, PeriodSpan.Of(headline.Period, facts.Hierarchy)) ?? double.NaN;
        return new(line, headline, sign * budget, Favour: sign * Source.Sense.DirectionOf(line));
    }

    private string Lead(List<Landing> landings)
    {
        var headlines = landings.FindAll(landing => facts.KeyLines.Headlines.Contains(landing.Line));
        var bottom = headlines[^1];
        string Sentence(Landing landing)
        {
            var value = landing.Headline.Value;
            var comparison = landing.HasBudget
                ? $"which is {facts.Compared(value, landing.Budget, Budget!)}"
                : facts.Story.ChangeOnPrior(landing.Headline);
            return $"{landing.Line.Subject()} is forecast at "
                + $"{facts.Say(value)}{(comparison is null ? "" : $", {comparison}")}.";
        }

        var sentences = headlines.ConvertAll(Sentence);
        if (bottom.HasBudget)
            sentences.Add($"The chance that it meets {facts.NameOf(Budget!)} is {ChanceOf(bottom)}.");
        else if (headlines.Count == 1 && DriversOf(bottom.Line) is { } drivers)
            sentences.Add(drivers);
        return string.Join(' ', sentences);
    }

    private string? DriversOf(Series line)
    {
        var outlook = Outlook.Of(facts.Forecast, line);
        return facts.Story.DriversOf(outlook, line.Splits.ElementAtOrDefault(0));
    }

    /// <summary>No forecast is certain, so neither 0% nor 100% is claimed.</summary>
    private string ChanceOf(Landing landing)
    {
        const double Least = 0.01;
        var above = landing.Headline.Stored.Point.ChanceAbove(landing.Headline.Sign * landing.Budget);
        var chance = Source.Sense.DirectionOf(landing.Line) > 0 ? above : 1 - above;
        return chance switch
        {
            < Least => "below 1%",
            > 1 - Least => "above 99%",
            _ => Numbers.Percent(chance, 0),
        };
    }

    private PackFigure FigureOf(Landing landing)
    {
        var headline = landing.Headline;
        List<PackCell> remarks = [];
        if (landing.HasBudget)
        {
            var words = facts.Compared(headline.Value, landing.Budget, Budget!);
            remarks.Add(new(words) { Tone = PackAmounts.ToneOf(landing.Variance) });
        }

        if (facts.Story.ChangeOnPrior(headline) is { } change)
            remarks.Add(new(change.Capitalised()));
        var range = headline.Range(ForecastFigures.RangeLevel);
        var bare = facts.Money.WithoutCurrency();
        remarks.Add(new($"Likely {bare.InWords(range.Low)} to {bare.InWords(range.High)}"));
        return new(landing.Line.Name, facts.Say(headline.Value), remarks);
    }

    /// <summary>Its year by month or quarter, against the budget and last year; null for yearly data.</summary>
    private PackChart? ByPeriod(Series line, Period headline)
    {
        var periods = new StatementPeriods(facts.Hierarchy, headline, facts.Hierarchy.Last);
        if (periods.Columns.Count < 2)
            return null;

        double[] Of(VersionFigures version) => [.. periods.Columns.Select(span => facts.Read(line, span, version))];
        var amounts = facts.Money;
        ChartSeries Drawn(string name, VersionFigures version, Tone tone) =>
            new(name, [.. Of(version).Select(amounts.Scaled)], tone);

        List<ChartSeries> lines = [Drawn("Last year", Source.LastYear, Tone.Text) with { IsDashed = true }];
        if (Budget is { } budget)
            lines.Insert(0, Drawn(facts.NameOf(budget).Capitalised(), budget, Tone.Palette[1]));
        var labels = periods.Columns.Select(span => span.Whole!.Value.ShortLabel());
        return facts.Chart(line.Name, amounts, [.. labels]) with
        {
            Bars = Drawn(periods.Year.Label(), Source.Current, Tone.Accent),
            Lines = lines.FindAll(drawn => drawn.Values.Any(double.IsFinite)),
            ForecastFrom = periods.ActualColumns,
        };
    }

    private PackChart? ByYear(Series line)
    {
        var grid = new PeriodGrid(facts.Forecast, Frequency.Year, PastYears);
        if (grid.Count < 2)
            return null;

        var values = Array.ConvertAll(grid.Of(line), value => Source.Sense.SignOf(line) * value);
        var amounts = facts.Money;
        var labels = Enumerable.Range(0, grid.Count).Select(i => grid[i].Label());
        return facts.Chart($"{line.Name} by year", amounts, [.. labels]) with
        {
            Bars = new(line.Name, Array.ConvertAll(values, amounts.Scaled), Tone.Accent),
            ForecastFrom = grid.Past < grid.Count ? grid.Past : null,
        };
    }

    private PackTable TableOf(List<Landing> landings)
    {
        const int OutlookAt = 1;
        const int BudgetAt = 5;
        var amounts = facts.Money;
        var hasBudget = landings.Exists(landing => landing.HasBudget);
        PackRow RowOf(Landing landing, int row)
        {
            var headline = landing.Headline;
            var range = headline.Range(ForecastFigures.RangeLevel);
            double[] values = [headline.Value, range.Low, range.High, headline.Prior ?? double.NaN];
            List<PackCell> cells = [new(landing.Line.Name), .. values.Select(amounts.Amount)];
            CellTerm[] difference = [new(row, OutlookAt, landing.Favour), new(row, BudgetAt, -landing.Favour)];
            if (hasBudget)
                cells.AddRange(amounts.Amount(landing.Budget), amounts.Variance(landing.Variance).Summing(difference));
            return new(cells);
        }

        List<PackColumn> columns =
        [
            new(amounts.Units.Capitalised()) { IsText = true },
            new("Outlook") { IsForecast = true },
            new("Low") { IsForecast = true },
            new("High") { IsForecast = true },
            new(landings[0].Headline.PriorPeriod.Label()),
        ];
        if (hasBudget)
            columns.AddRange(new(facts.NameOf(Budget!).Capitalised()), new("Variance"));
        return new(columns, [.. landings.Select(RowOf)]);
    }

    /// <summary>A line's outlook and its budget, as people read them. The favour is +1 where more is better.</summary>
    private sealed record Landing(Series Line, ReadHeadline Headline, double Budget, int Favour)
    {
        public bool HasBudget => !double.IsNaN(Budget);

        public double Variance => Favour * (Headline.Value - Budget);
    }
}
