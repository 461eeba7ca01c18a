using System.Globalization;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Files.Writing.Slides;
using Charts = DocumentFormat.OpenXml.Drawing.Charts;

namespace ForecastDashboard.Files.Tests.Writing;

public sealed class DeckTests
{
    private const double None = double.NaN;
    private const string Markup = "<b>R&D</b> \"x\" ]]>";

    private static readonly PackChart Fan = new("Sales", "$ millions", ["Q1", "Q2", "Q3", "Q4"])
    {
        Bands =
        [
            new("95% range", [None, 12, -4, 2], [None, 12, 22, 30], 0.14),
            new("80% range", [None, 12, 1, 8], [None, 12, 17, 24], 0.35),
        ],
        Lines =
        [
            new("Actual", [10, 12, None, None], Tone.Text),
            new("Forecast", [None, 12, 9, 16.123456789012345], Tone.Accent),
        ],
        ForecastFrom = 2,
        Dividers = [(1, "Break, Q2")],
    };

    /// <summary>From a profit of 5 to a loss of 2.</summary>
    private static readonly PackChart Bridge = new("Profit", "", ["Budget", "=1+1", "Rent", "Outlook"])
    {
        Steps =
        [
            new(5, "5.0", Tone.Grey, IsTotal: true),
            new(-8, "(8.0)", Tone.Adverse),
            new(1, "+1.0", Tone.Favourable),
            new(-2, "(2.0)", Tone.Accent, IsTotal: true),
        ],
    };

    private static readonly byte[] Content = DeckWriter.Write(Sample);

    internal static Pack Sample =>
        new(
            "Board pack",
            ["Forecast to Q4", "Main plan"],
            "Source: the ledger",
            [
                new("Outlook", "Total", "Sales rise.")
                {
                    Charts = [Fan],
                    Figures = [new("Outlook", "$47.1m", [new("+4%")])],
                },
                new("Bridge", Markup, "A\u0001control sign") { Charts = [Bridge], Notes = ["=SUM(A1)"] },
                new("Assumptions", "Assumptions", "")
                {
                    Table = new(
                        [new("Name") { IsText = true }, new("Value") { IsText = true }],
                        [.. Enumerable.Range(1, 40).Select(n => new PackRow([new($"Row {n}"), new(Markup)]))]
                    ),
                },
            ]
        );

    [Fact]
    public void A_deck_is_valid_and_holds_no_picture()
    {
        Office.AssertValidDeck(Content);
        using var deck = PresentationDocument.Open(new MemoryStream(Content), false);
        Assert.Empty(deck.GetAllParts().OfType<ImagePart>());
        Assert.Equal(2, deck.GetAllParts().OfType<ChartPart>().Count());
    }

    [Fact]
    public async Task LibreOffice_draws_every_slide_with_markup_as_text_and_a_long_table_over_two()
    {
        var slides = await Office.SlidesAsync(Content);

        Assert.Equal(5, slides.Length);
        Assert.Contains("Board pack", slides[0]);
        Assert.All(
            [
                "Sales rise.",
                "Sales ($ millions)",
                "80% range",
                "95% range",
                "Forecast",
                "Break, Q2",
                "$47.1m",
                "Source: the ledger",
            ],
            text => Assert.Contains(text, slides[1])
        );
        Assert.DoesNotContain("upper part", slides[1]);
        Assert.All([Markup, "=SUM(A1)", "=1+1", "(8.0)", "+1.0"], text => Assert.Contains(text, slides[2]));
        Assert.Contains("Assumptions (2 of 2)", slides[4]);
        Assert.Matches(@"\b5\b", slides[4]);
        Assert.All(Enumerable.Range(1, 40), n => Assert.Single(slides, slide => slide.Contains($"Row {n} ")));
    }

    [Fact]
    public async Task A_long_axis_keeps_its_labels_whole()
    {
        string[] months =
        [
            .. Enumerable
                .Range(0, 72)
                .Select(t => (Period.Month(2020, 1) + t).Start.ToString("MMM yyyy", CultureInfo.InvariantCulture)),
        ];
        var chart = new PackChart("Sales", "", months)
        {
            Lines = [new("Actual", [.. months.Select((_, t) => 1.0 + t)], Tone.Text)],
        };

        var slide = (
            await Office.SlidesAsync(
                DeckWriter.Write(new Pack("Board pack", [], "", [new("Total", "Total", "") { Charts = [chart] }]))
            )
        )[1];

        Assert.InRange(months.Count(month => slide.Replace(" ", "").Contains(month.Replace(" ", ""))), 6, 36);
    }

    [Fact]
    public async Task Months_too_many_to_name_are_labelled_by_year_from_cells_of_the_charts_own_sheet()
    {
        var months = Enumerable.Range(0, 49).Select(t => Period.Month(2020, 12) + t).ToList();
        var years = months.Index().GroupBy(month => month.Item.Start.Year, month => month.Index);
        var chart = new PackChart("Sales", "", months.ConvertAll(month => month.ToString()))
        {
            Lines = [new("Actual", [.. months.Select((_, t) => 1.0 + t)], Tone.Text)],
            Groups = [.. years.Select(year => new PeriodGroup($"Year{year.Key}", year.First(), year.Count()))],
        };

        var content = DeckWriter.Write(
            new Pack("Board pack", [], "", [new("Total", "Total", "") { Charts = [chart] }])
        );

        Office.AssertValidDeck(content);
        var slide = (await Office.SlidesAsync(content))[1];
        Assert.Matches(@"Year2021\s+Year2022\s+Year2023\s+Year2024", slide);
        Assert.DoesNotContain("2020", slide);
        using var deck = PresentationDocument.Open(new MemoryStream(content), false);
        var part = deck.GetAllParts().OfType<ChartPart>().Single();
        using var data = new XLWorkbook(DataOf(part));
        var labels = data.Range(part.ChartSpace.Descendants<Charts.MultiLevelStringReference>().Single().Formula.Text);
        Assert.Equal((49, 2), (labels.RowCount(), labels.ColumnCount()));
        Assert.Equal("Year2022", labels.Cell(14, 1).GetString());
    }

    [Fact]
    public void Every_series_points_at_cells_of_its_own_workbook_that_hold_what_is_drawn()
    {
        using var deck = PresentationDocument.Open(new MemoryStream(Content), false);
        foreach (var chart in deck.GetAllParts().OfType<ChartPart>())
        {
            using var data = new XLWorkbook(DataOf(chart));
            Office.AssertValidWorkbook(DataOf(chart).ToArray());
            foreach (var values in chart.ChartSpace.Descendants<Charts.NumberReference>())
            {
                Assert.Equal(
                    values
                        .Descendants<Charts.NumericValue>()
                        .Select(value => double.Parse(value.Text, CultureInfo.InvariantCulture)),
                    data.Range(values.Formula.Text).CellsUsed().Select(cell => cell.GetDouble())
                );
            }

            foreach (var texts in chart.ChartSpace.Descendants<Charts.StringReference>())
                Assert.Equal(
                    texts.Descendants<Charts.NumericValue>().Select(value => value.Text),
                    data.Range(texts.Formula.Text).Cells().Select(cell => cell.GetText())
                );
        }
    }

    [Fact]
    public void The_stacked_areas_end_on_the_bounds_and_follow_an_edit()
    {
        using var deck = PresentationDocument.Open(new MemoryStream(Content), false);
        var chart = deck.PresentationPart.SlideParts.SelectMany(slide => slide.ChartParts).First();
        using var data = new XLWorkbook(DataOf(chart));
        IEnumerable<double> Edges()
        {
            double top = 0;
            return
            [
                .. chart
                    .ChartSpace.Descendants<Charts.AreaChart>()
                    .Single()
                    .Descendants<Charts.NumberReference>()
                    .Select(area => top += data.Range(area.Formula.Text).Cell(3, 1).GetDouble()),
            ];
        }

        Assert.Equal([-4, 1, 17, 22], Edges());
        data.Worksheet(1).Row(1).CellsUsed().Single(cell => cell.GetText() == "80% range, high").CellBelow(3).Value =
            20;
        data.RecalculateAllFormulas();
        Assert.Equal([-4, 1, 20, 22], Edges());
    }

    [Fact]
    public void A_bridge_that_crosses_zero_has_its_bars_on_both_sides_and_follows_an_edit()
    {
        using var deck = PresentationDocument.Open(new MemoryStream(Content), false);
        var chart = deck.PresentationPart.SlideParts.SelectMany(slide => slide.ChartParts).Last();
        using var data = new XLWorkbook(DataOf(chart));
        var columns = chart.ChartSpace.Descendants<Charts.BarChart>().Single().Descendants<Charts.NumberReference>();
        double[] GapAboveBelow(int bar) =>
            [.. columns.Select(column => data.Range(column.Formula.Text).Cell(bar, 1).GetDouble())];

        Assert.Equal([0, 5, -3], GapAboveBelow(2));
        Assert.Equal([-2, 0, -1], GapAboveBelow(3));
        data.Worksheet(1).Cell("B3").Value = -1;
        data.RecalculateAllFormulas();
        Assert.Equal([4, 1, 0], GapAboveBelow(3));
    }

    private static MemoryStream DataOf(ChartPart chart)
    {
        var copy = new MemoryStream();
        using (var stream = chart.EmbeddedPackagePart.GetStream())
            stream.CopyTo(copy);
        return copy;
    }
}
