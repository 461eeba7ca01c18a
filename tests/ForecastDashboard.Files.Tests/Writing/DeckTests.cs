using System.Globalization;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Files.Writing.Slides;
using Charts = DocumentFormat.OpenXml.Drawing.Charts;

namespace ForecastDashboard.Files.Tests.Writing;

public sealed class DeckTests
{
    private const double None = double.NaN;
    private const string Markup = "<b>R&D</b> \"x\" ]]>";

    private static readonly SlideChart Fan = new("Sales, $ millions", ["Q1", "Q2", "Q3", "Q4"])
    {
        Bands =
        [
            new("95% range", [None, 12, -4, 2], [None, 12, 22, 30], "0072B2", 0.14),
            new("80% range", [None, 12, 1, 8], [None, 12, 17, 24], "0072B2", 0.35),
        ],
        Lines =
        [
            new("Actual", [10, 12, None, None], "182130"),
            new("Forecast", [None, 12, 9, 16.123456789012345], "0072B2"),
            new("Outlier", [10, None, None, None], "D9730D") { IsDots = true },
        ],
        ForecastFrom = 2,
        Dividers = [(1, "Break, Q2")],
    };

    private static readonly byte[] Content = DeckWriter.Write(
        new Deck(
            "Board pack",
            ["Forecast to Q4", "Main plan"],
            "Source: the ledger",
            [
                new ChartSlide("Total", "Sales rise.", Fan, [new("Outlook", "$47.1m", "+4%")]),
                new ChartSlide(
                    Markup,
                    "A\u0001control sign",
                    new(Markup, ["=1+1", "Q2"])
                    {
                        Bars = [new("=SUM(A1)", [1, -2], "E69F00"), new(Markup, [3, 4], "009E73")],
                        ForecastFrom = 1,
                    },
                    []
                )
                {
                    Table = new(
                        "Changes",
                        "",
                        [new("Part"), new("Change", IsNumber: true)],
                        [
                            ["North", "(1.5)"],
                        ]
                    ),
                },
                new TableSlide(
                    "Assumptions",
                    "",
                    [new("Name"), new("Value", 3, IsNumber: true)],
                    [.. Enumerable.Range(1, 20).Select(n => new[] { $"Row {n}", Markup })]
                ),
            ]
        )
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
                "Sales, $ millions",
                "80% range",
                "95% range",
                "Forecast",
                "Outlier",
                "Break, Q2",
                "$47.1m",
                "Source: the ledger",
            ],
            text => Assert.Contains(text, slides[1])
        );
        Assert.DoesNotContain("upper part", slides[1]);
        Assert.All([Markup, "=SUM(A1)", "=1+1", "North (1.5)"], text => Assert.Contains(text, slides[2]));
        Assert.Contains("Assumptions (2 of 2)", slides[4]);
        Assert.Matches(@"\b5\b", slides[4]);
        Assert.All(Enumerable.Range(1, 20), n => Assert.Single(slides, slide => slide.Contains($"Row {n} ")));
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
        var chart = new SlideChart("Sales", months)
        {
            Lines = [new("Actual", [.. months.Select((_, t) => 1.0 + t)], "182130")],
            LabelStep = 12,
        };

        var slide = (
            await Office.SlidesAsync(
                DeckWriter.Write(new Deck("Board pack", [], "", [new ChartSlide("Total", "", chart, [])]))
            )
        )[1];

        Assert.InRange(months.Count(month => slide.Replace(" ", "").Contains(month.Replace(" ", ""))), 6, 36);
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

    private static MemoryStream DataOf(ChartPart chart)
    {
        var copy = new MemoryStream();
        using (var stream = chart.EmbeddedPackagePart.GetStream())
            stream.CopyTo(copy);
        return copy;
    }
}
