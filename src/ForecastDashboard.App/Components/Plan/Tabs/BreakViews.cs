using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>What the Breaks tab shows: the breaks that are marked, with the one that is being considered.</summary>
internal sealed class BreakViews
{
    private readonly DataSetView _view;

    /// <exception cref="InputException">The lines have no shares on one side of the chosen period.</exception>
    public BreakViews(DataSetView view)
    {
        _view = view;
        var result = view.Plan().Result;
        Chosen = ChosenIn(view);
        Suggested = [.. StructuralBreak.Suggest(view.Hierarchy).Except(result.Breaks).Order()];
        Shares = SharesOf(
            view.Split is null && view.Trail.Above is { } above
                ? (above.Series, view.Trail.From)
                : (view.Series, view.Split),
            result.Breaks
        );

        if (Chosen is { } chosen && !result.Breaks.Contains(chosen))
            Factors = FactorsOf(
                StructuralBreak.Factors(view.Hierarchy, [.. result.Breaks, chosen]),
                $"With a break at {chosen.Label()}, not marked yet"
            );
        else if (result.Break is { } marked)
            Factors = FactorsOf(
                marked.Factors,
                $"Mean shares of the total, before {result.Breaks[0].Label()} and since {result.Breaks[^1].Label()}"
            );
        if (result.Break is not { } broken)
            return;

        Effect = PlanCharts.Against(
            view,
            $"{view.Series.Name}: adjusted against unadjusted",
            ("Adjusted", broken.Adjusted),
            view.RollUp,
            ("Unadjusted", broken.Unadjusted),
            ("Fitted through the break", result.Untouched)
        );
        Forecasts = ForecastsOf(broken, result.Untouched);
    }

    public Period? Chosen { get; }

    public IReadOnlyList<Period> Suggested { get; }

    public Figure Shares { get; }

    public TableView? Factors { get; }

    public Figure? Effect { get; }

    public TableView? Forecasts { get; }

    /// <summary>The periods with enough actuals before them.</summary>
    public static IEnumerable<Period> Candidates(Hierarchy hierarchy) =>
        Enumerable.Range(0, hierarchy.Periods).Skip(2).Select(t => hierarchy.First + t);

    public static Period? ChosenIn(DataSetView view) =>
        Period.TryParse(view.State["break"] ?? "", view.Hierarchy.Calendar, out var period)
        && Candidates(view.Hierarchy).Contains(period)
            ? period
            : null;

    public static string LinkTo(DataSetView view, Period period) => view.State.With("break", period.ToString()).Url;

    private Figure SharesOf((Series Total, Split? Split) whole, IReadOnlyList<Period> breaks)
    {
        var hierarchy = _view.Hierarchy;
        List<Period> periods = [.. Enumerable.Range(0, hierarchy.Periods).Select(t => hierarchy.First + t)];
        var canMark = _view.Info.CanEdit && _view.Plan().Scenario != PlanBook.Untouched;
        string?[]? links = canMark ? [.. periods.Select((period, t) => t < 2 ? null : LinkTo(_view, period))] : null;
        var split = whole.Split ?? new Split("", []);
        var parts = LargestParts.Of(hierarchy, split, Ink.PaletteSize);
        LineMark Line(string name, IReadOnlyList<Part> of, Ink ink) =>
            new(name, ShareHistory.Of(hierarchy, split, of), ink) { Links = links };
        List<Mark> lines = [.. parts.Shown.Select(part => Line(part.Label, [part], _view.InkOf(part.Series)))];
        if (parts.Tail.Count > 0)
            lines.Add(Line("Other", parts.Tail, Ink.Other));

        var signs = ShareHistory.HasBothSigns(hierarchy, split) ? ", signs aside" : "";
        return new Figure(
            $"Shares of {whole.Total.Name}{signs}",
            [.. periods.Select(period => period.Label())],
            lines,
            _view.Numbers
        )
        {
            Kind = ValueKind.Share,
            FromZero = true,
            Subtitle = canMark ? "Click the first period after a break" : null,
            Ticks = Fan.Ticks(periods),
            Dividers =
            [
                .. PlanCharts.Dividers(breaks, periods),
                .. Chosen is { } chosen && !breaks.Contains(chosen)
                    ? new[] { (chosen - hierarchy.First, "Break?") }
                    : [],
            ],
        };
    }

    private TableView FactorsOf(IReadOnlyList<BreakFactor> factors, string subtitle)
    {
        var numbers = _view.Numbers;
        var shown = _view.Series.IsLeaf ? _view.Trail.Above?.Series ?? _view.Series : _view.Series;
        var leaves = _view.Hierarchy.LeavesOf(shown).ToHashSet();
        return new TableView(
            "Shares and factors",
            [
                new("Line"),
                new("Share before", share => numbers.Percent(share, 2)),
                new("Share after", share => numbers.Percent(share, 2)),
                new("Factor", factor => numbers.Plain(factor, 3)) { Term = "Forecast factor" },
            ],
            [
                .. factors
                    .Where(factor => leaves.Contains(factor.Series))
                    .OrderByDescending(factor => Math.Abs(factor.ShareAfter - factor.ShareBefore))
                    .Select(factor => new TableRow([
                        factor.Series.Name,
                        factor.ShareBefore,
                        factor.ShareAfter,
                        factor.Factor,
                    ])
                    {
                        Link = _view.LinkTo(factor.Series),
                        IsStrong = factor.Series == _view.Series,
                    }),
            ]
        )
        {
            Units = subtitle,
        };
    }

    private TableView ForecastsOf(BreakResult broken, Forecast through)
    {
        var period = _view.Outlook.Headline.Point.Period;
        List<Part> parts = [new(_view.Series, _view.Series.Name, Sign: 1), .. _view.Split?.Parts ?? []];
        TableRow RowOf(Part part)
        {
            var series = part.Series;
            var move = broken.Unadjusted.MoveTo(broken.Adjusted, series, period);
            var name = _view.LabelOf(part with { Label = series.Name });
            var stored = new TableRow([name, move.Before, move.After, move.Change, through.ValueIn(series, period)])
            {
                Link = _view.LinkTo(series),
                IsStrong = series == _view.Series,
            };
            return stored.AsRead(_view.SignOf(series));
        }

        var scale = _view.Numbers.For(parts.Select(part => broken.Adjusted.ValueIn(part.Series, period)));
        return new TableView(
            $"Adjusted and unadjusted forecasts for {period.Label()}",
            [
                new("Series"),
                new("Unadjusted", scale.Cell) { Term = "Unadjusted" },
                new("Adjusted", scale.Cell),
                new("Difference", scale.Cell),
                new("Fitted through the break", scale.Cell),
            ],
            parts.ConvertAll(RowOf)
        )
        {
            Units = scale.Units,
        };
    }
}
