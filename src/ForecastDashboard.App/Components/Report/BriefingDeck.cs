using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Slides;

namespace ForecastDashboard.App.Components.Report;

/// <summary>Turns the screens' charts and tables into slides.</summary>
internal static class BriefingDeck
{
    /// <summary>The part, its forecast, its change and its growth.</summary>
    private const int ColumnsBesideChart = 4;

    public static Deck ToDeck(this Briefing briefing)
    {
        List<Slide> slides = [];
        if (briefing.Summary is { } summary)
            slides.Add(SlideOf(summary, briefing.Sections[0].Sentence, 3));
        if (briefing.Years is { } years)
            slides.Add(SlideOf(years, "", 2.2));
        foreach (var section in briefing.Sections)
        {
            slides.Add(new ChartSlide(section.Name, section.Sentence, ChartOf(section.Fan, 90), section.Figures));
            if (section.Parts is { } parts)
                slides.Add(SlideOf(parts, section));
        }

        if (briefing.Accuracy is { } accuracy)
            slides.Add(SlideOf(accuracy, briefing.AccuracyNote, 2));
        slides.Add(SlideOf(briefing.Assumptions, "", 0.22));
        return new Deck(briefing.Title, briefing.Subtitle, briefing.Source, slides);
    }

    private static ChartSlide SlideOf(Figure parts, BriefingSection section)
    {
        var table = section.Changes is { } changes
            ? SlideOf(
                changes with
                {
                    Columns = [.. changes.Columns.Take(ColumnsBesideChart)],
                },
                $"{changes.Title}.",
                2.1
            )
            : null;
        return new($"{section.Name}: its parts", table?.Lead ?? "", ChartOf(parts, table is null ? 110 : 65), [])
        {
            Table = table,
        };
    }

    private static TableSlide SlideOf(TableView table, string lead, double firstWidth) =>
        new(
            table.Title,
            lead,
            [
                new(
                    string.IsNullOrEmpty(table.Units)
                        ? table.Columns[0].Heading
                        : $"{table.Columns[0].Heading} ({table.Units})",
                    firstWidth
                ),
                .. table
                    .Columns.Skip(1)
                    .Select(column => new SlideColumn(column.Heading, 1, column.Format is not null, column.IsForecast)),
            ],
            [
                .. table.Rows.Select(row =>
                    table.Columns.Zip(row.Cells, (column, cell) => cell.Text ?? column.Format!(cell.Number)).ToArray()
                ),
            ]
        )
        {
            Strong = [.. table.Rows.Index().Where(row => row.Item.IsStrong).Select(row => row.Index)],
        };

    /// <summary>The chart, with as many labels as fit along an axis that is so many letters long.</summary>
    private static SlideChart ChartOf(Figure figure, double lettersAcross)
    {
        var scale = figure.Scale;
        double[] Shown(IReadOnlyList<double> values, (int At, double Value)? anchor = null) =>
            [.. values.Select((value, i) => scale.Scaled(i == anchor?.At ? anchor.Value.Value : value))];

        // On screen the bands overlap, and on a slide they lie side by side, so each takes the shade of all those
        // around it.
        var bands = figure.Marks.OfType<BandMark>().ToList();
        double Shade(int band) => 1 - bands.Take(band + 1).Aggregate(1.0, (clear, mark) => clear * (1 - mark.Opacity));

        return new SlideChart(
            figure.Caption == "" ? figure.Title : $"{figure.Title} ({figure.Caption})",
            figure.Categories
        )
        {
            Bands =
            [
                .. bands.Select(
                    (band, i) =>
                        new ChartBand(
                            band.Name,
                            Shown(band.Values, band.Anchor),
                            Shown(band.High, band.Anchor),
                            ColourOf(band.Ink),
                            Shade(i)
                        )
                ),
            ],
            Bars =
            [
                .. figure
                    .Marks.OfType<BarMark>()
                    .Select(bars => new ChartSeries(bars.Name, Shown(bars.Values), ColourOf(bars.Ink))),
            ],
            Lines =
            [
                .. figure
                    .Marks.OfType<LineMark>()
                    .Select(line => new ChartSeries(line.Name, Shown(line.Values, line.Anchor), ColourOf(line.Ink))
                    {
                        IsDashed = line.Stroke != Stroke.Solid,
                    }),
                .. figure
                    .Marks.OfType<DotMark>()
                    .Select(dots => new ChartSeries(dots.Name, Shown(dots.Values), ColourOf(dots.Ink))
                    {
                        IsDots = true,
                    }),
            ],
            Dividers = figure.Dividers,
            ForecastFrom = figure.ForecastFrom,
            LabelStep = LabelStepOf(figure, lettersAcross),
        };
    }

    /// <summary>The least multiple of the screen's step between labels at which they do not touch.</summary>
    private static int LabelStepOf(Figure figure, double lettersAcross)
    {
        const int Gap = 2;
        var step = figure.Ticks is [var first, var second, ..] ? second - first : 1;
        var lettersNeeded = figure.Categories.Count * (figure.Categories.Max(label => label.Length) + Gap);
        return step * (int)Math.Ceiling(lettersNeeded / lettersAcross / step);
    }

    private static string ColourOf(Ink ink)
    {
        if (ink == Ink.Text)
            return PrintColours.Ink;
        if (ink == Ink.Accent)
            return PrintColours.Accent;
        if (ink == Ink.Fall)
            return PrintColours.Fall;
        return PrintColours.Series.Where((_, i) => Ink.Of(i) == ink).FirstOrDefault(PrintColours.Other);
    }
}
