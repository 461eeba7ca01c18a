using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The past and the forecast of the chosen series, with their ranges, a few to a page.</summary>
internal sealed class FanPages(PackFacts facts)
{
    private const double OuterOpacity = 0.14;
    private const double InnerOpacity = 0.34;

    /// <summary>A fan has this many past periods for each forecast one, so that the forecast stays wide.</summary>
    private const int PastPerForecast = 2;

    private const int MinPast = 8;

    public IEnumerable<PackPage> Of(IReadOnlyList<Series> chosen)
    {
        var pages = chosen.Chunk(PackPage.MaxCharts).ToList();
        foreach (var (i, series) in pages.Index())
        {
            var outlooks = Array.ConvertAll(series, one => Outlook.Of(facts.Forecast, one, facts.ChartFrequency));
            var place = pages.Count == 1 ? "" : $" ({i + 1} of {pages.Count})";
            var title = $"The forecast to {outlooks[0].Future[^1].Period.Label()}, and how sure it is{place}";
            const string Bands =
                "The outcome should fall inside the darker band, its likely range, 8 times in 10, "
                + "and inside the lighter one 19 times in 20.";
            yield return new($"Ranges{place}", title, Lead(outlooks))
            {
                Notes = [Bands + facts.RangeWarning],
                Charts = Array.ConvertAll(outlooks, ChartOf),
                Data = TableOf(outlooks),
            };
        }
    }

    /// <summary>The range of the forecast's last whole year, for the page's headline lines or its first.</summary>
    private string Lead(Outlook[] outlooks)
    {
        var headlines = Array.FindAll(outlooks, outlook => facts.KeyLines.Headlines.Contains(outlook.Series));
        string Sentence(Outlook outlook)
        {
            var furthest = outlook.Years is [.., var year] ? outlook.For(year) : outlook;
            var headline = new ReadHeadline(furthest.Headline, facts.Source.Sense.SignOf(outlook.Series));
            var range = headline.Range(0.80);
            var amounts = facts.Hierarchy.IsMeasure(outlook.Series) ? AmountsOf(outlook) : facts.Money;
            string[] ends = [amounts.InWords(range.Low), amounts.InWords(range.High)];
            var likely = string.Join(" to ", ends.Distinct());
            return $"{outlook.Series.Subject()} for {headline.Period.Label()} is likely to be {likely}.";
        }

        return string.Join(' ', headlines.DefaultIfEmpty(outlooks[0]).Select(Sentence));
    }

    /// <summary>A further measure may not be money.</summary>
    private PackAmounts AmountsOf(Outlook outlook)
    {
        var values = outlook.Future.Select(point => point.Mean);
        return facts.Hierarchy.IsMeasure(outlook.Series) ? facts.Money.OwnScaleFor(values) : facts.Money.For(values);
    }

    /// <summary>It leaves out the last few periods of a first year, which would have no room for their label.</summary>
    private List<ActualPoint> PastOf(Outlook outlook)
    {
        var recent = outlook.Past.TakeLast(Math.Max(MinPast, PastPerForecast * outlook.Future.Count));
        List<ActualPoint> past = [.. recent.SkipWhile(point => point.Actual is null)];
        Period YearOf(ActualPoint point) => point.Period.Within(Frequency.Year, facts.Hierarchy.Calendar);
        var inFirstYear = past.Count(point => YearOf(point) == YearOf(past[0]));
        var isStub =
            2 * inFirstYear <= outlook.Frequency.PerYear()
            && past.Count - inFirstYear >= Math.Max(MinPast, outlook.Future.Count);
        return isStub ? past[inFirstYear..] : past;
    }

    private PackChart ChartOf(Outlook outlook)
    {
        var sign = facts.Source.Sense.SignOf(outlook.Series);
        var amounts = AmountsOf(outlook);
        var past = PastOf(outlook);
        double[] actuals = [.. past.Select(point => amounts.Scaled(sign * (point.Actual ?? double.NaN)))];

        // The forecast and its bands set out from the last actual.
        double[] Ahead(Func<OutlookPoint, double> read) =>
            [
                .. actuals.Select((actual, t) => t == actuals.Length - 1 ? actual : double.NaN),
                .. outlook.Future.Select(point => amounts.Scaled(read(point))),
            ];
        ChartBand Band(string name, double level, double opacity) =>
            new(
                name,
                Ahead(point => point.Interval(level).Times(sign).Low),
                Ahead(point => point.Interval(level).Times(sign).High),
                opacity
            );

        List<Period> periods = [.. past.Select(point => point.Period), .. outlook.Future.Select(point => point.Period)];
        var breaks = facts.Breaks.Select(mark => periods.FindIndex(period => period.End >= mark.Start));
        return facts.Chart(outlook.Series.Name, amounts, periods) with
        {
            Bands = [Band("95% range", 0.95, OuterOpacity), Band("80% range", 0.80, InnerOpacity)],
            Lines =
            [
                new("Actual", [.. actuals, .. outlook.Future.Select(_ => double.NaN)], Tone.Text),
                new("Forecast", Ahead(point => sign * point.Mean), Tone.Accent),
            ],
            ForecastFrom = past.Count,
            IsKeyedInNotes = true,
            Dividers = [.. breaks.Where(before => before > 0).Select(before => (before, "Break"))],
        };
    }

    private PackTable TableOf(Outlook[] outlooks)
    {
        string[] headings = ["Forecast", "80% low", "80% high", "95% low", "95% high"];
        List<PackRow> rows = [];
        foreach (var outlook in outlooks)
        {
            var sign = facts.Source.Sense.SignOf(outlook.Series);
            var amounts = AmountsOf(outlook);
            var name = amounts.Units == "" ? outlook.Series.Name : $"{outlook.Series.Name} ({amounts.Units})";
            rows.Add(new([new(name), .. headings.Select(_ => PackCell.Empty)], RowStyle.Heading));
            foreach (var point in outlook.Future)
            {
                var inner = point.Interval(0.80).Times(sign);
                var outer = point.Interval(0.95).Times(sign);
                double[] values = [sign * point.Mean, inner.Low, inner.High, outer.Low, outer.High];
                rows.Add(new([new(point.Period.Label()), .. values.Select(amounts.Amount)]) { Indent = 1 });
            }
        }

        return new([new("Period") { IsText = true }, .. headings.Select(heading => new PackColumn(heading))], rows);
    }
}
