using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Files;

namespace ForecastDashboard.App.Components.Report;

/// <summary>Turns the screens' charts and tables into slides.</summary>
internal static class BriefingDeck
{
    /// <summary>How many letters of labels fit along a chart's axis.</summary>
    private const double LettersAcross = 90;

    public static Deck ToDeck(this Briefing briefing)
    {
        List<Slide> slides = [];
        if (briefing.Summary is { } summary) slides.Add(SlideOf(summary, "", 3));
        foreach (var section in briefing.Sections)
        {
            slides.Add(new ChartSlide(section.Name, section.Sentence, ChartOf(section.Fan), section.Figures));
            if (section.Parts is { } parts) slides.Add(new ChartSlide($"{section.Name}: its parts", "", ChartOf(parts), []));
        }

        if (briefing.Accuracy is { } accuracy) slides.Add(SlideOf(accuracy, briefing.AccuracyNote, 2));
        slides.Add(SlideOf(briefing.Assumptions, "", 0.22));
        return new Deck(briefing.Title, briefing.Subtitle, briefing.Source, slides);
    }

    private static TableSlide SlideOf(TableView table, string lead, double firstWidth) => new(
        table.Title,
        string.IsNullOrEmpty(table.Units) ? lead : $"In {table.Units}. {lead}".TrimEnd(),
        [.. table.Columns.Select((column, i) => new SlideColumn(column.Heading, i == 0 ? firstWidth : 1, column.Format is not null))],
        [.. table.Rows.Select(row => row.Cells.Select((cell, i) => cell.Text ?? table.Columns[i].Format!(cell.Number)).ToArray())]);

    private static SlideChart ChartOf(Figure figure)
    {
        var scale = figure.Scale;
        double[] Shown(IReadOnlyList<double> values, (int At, double Value)? anchor = null) => [.. values.Select((value, i) => scale.Scaled(i == anchor?.At ? anchor.Value.Value : value))];

        // On screen the bands overlap, and on a slide they lie side by side, so each takes the shade of all those around it.
        var bands = figure.Marks.OfType<BandMark>().ToList();
        double Shade(int band) => 1 - bands.Take(band + 1).Aggregate(1.0, (clear, mark) => clear * (1 - mark.Opacity));

        var step = figure.Ticks is [var first, var second, ..] ? second - first : 1;
        return new SlideChart(figure.Caption == "" ? figure.Title : $"{figure.Title} ({figure.Caption})", figure.Categories)
        {
            Bands = [.. bands.Select((band, i) => new ChartBand(band.Name, Shown(band.Values, band.Anchor), Shown(band.High, band.Anchor), ColourOf(band.Ink), Shade(i)))],
            Bars = [.. figure.Marks.OfType<BarMark>().Select(bars => new ChartSeries(bars.Name, Shown(bars.Values), ColourOf(bars.Ink)))],
            Lines =
            [
                .. figure.Marks.OfType<LineMark>().Select(line => new ChartSeries(line.Name, Shown(line.Values, line.Anchor), ColourOf(line.Ink)) { IsDashed = line.Stroke != Stroke.Solid }),
                .. figure.Marks.OfType<DotMark>().Select(dots => new ChartSeries(dots.Name, Shown(dots.Values), ColourOf(dots.Ink)) { IsDots = true }),
            ],
            Dividers = figure.Dividers,
            ForecastFrom = figure.ForecastFrom,
            LabelStep = step * (int)Math.Ceiling(figure.Categories.Count * (figure.Categories.Max(label => label.Length) + 2) / LettersAcross / step),
        };
    }

    private static string ColourOf(Ink ink) => ink == Ink.Text ? PrintColours.Ink
        : ink == Ink.Accent ? PrintColours.Accent
        : ink == Ink.Fall ? PrintColours.Fall
        : PrintColours.Series.Where((_, i) => Ink.Of(i) == ink).FirstOrDefault(PrintColours.Other);
}
