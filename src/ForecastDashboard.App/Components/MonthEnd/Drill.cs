using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>One figure of the statement, with what explains it.</summary>
internal sealed class Drill
{
    private const int MostParts = 12;

    private readonly Desk _desk;
    private readonly StatementFormat _format;

    private Drill(Desk desk, StatementTable table, StatementRow row)
    {
        _desk = desk;
        Row = row;
        var source = desk.Source;
        var column = Statements.PeriodNamed(desk.Hierarchy, desk.View.State[Desk.SpanSetting]);
        var usual = desk.View.State.Tab == Desk.YearTab ? StatementSpan.Year : source.LeadSpan;
        Chosen = column is null ? desk.SpanAsked ?? usual : null;
        Span = column is { } period ? PeriodSpan.Of(period, desk.Hierarchy) : source.Periods[Chosen!.Value];
        SpanTitle = column?.Label() ?? desk.TitleOf(Chosen!.Value);
        _format = new StatementFormat(
            desk.View.Numbers,
            table.Rows.Take(StatementPage.RowsAtOnce),
            source.Periods.Distinct[0]
        );
        Comparisons = [.. Compared().Select(Against).Where(one => !double.IsNaN(one.Amount))];
        Value = _format.Value(row, row.In(source.Current, Span));

        // Where the compared version has no figure, the parts are still worth showing against one that has.
        var from = Comparisons.Count == 0 ? source.Current : Comparisons[0].Version;
        var ways = row.Series is null ? [] : source.WaysToSplit(row.Series);
        var bridges = ways.Select(by => source.Waterfall(from, source.Current, row.Series!, Span, by))
            .OfType<Waterfall>()
            .ToList();
        Parts = bridges.ConvertAll(PartsOf);
        Causes =
            row.Series is null || from == source.Current
                ? null
                : CausesOf(source.Waterfall(from, source.Current, row.Series, Span));
    }

    public StatementRow Row { get; }

    /// <summary>Null for a column of the year by month.</summary>
    public StatementSpan? Chosen { get; }

    public PeriodSpan Span { get; }

    public string SpanTitle { get; }

    public bool IsForecast => Span.Last > _desk.Source.Periods.LastActual;

    public string Value { get; }

    public string Units => StatementFormat.IsMoney(Row) ? _format.Money.Units : "";

    /// <summary>The figure against each version that has one.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>How much of the first variance is volume, rate and currency; null where none of it is.</summary>
    public string? Causes { get; }

    /// <summary>A table for each way in which it divides.</summary>
    public IReadOnlyList<TableView> Parts { get; }

    /// <summary>Null where the URL names no row that this slice has.</summary>
    public static Drill? Of(Desk desk)
    {
        if (desk.View.State[Desk.RowSetting] is not { } text || !SeriesKey.TryParse(text, out var line))
            return null;
        var table = desk.Source.Table(desk.Slice, isOpen: _ => true);
        var key = line.Within(desk.Slice);
        return table.Rows.FirstOrDefault(row => row.Key == key) is { } found
            ? new(desk, desk.Source.Table(desk.Slice), found)
            : null;
    }

    private IEnumerable<VersionFigures> Compared()
    {
        VersionFigures?[] versions = [_desk.Source.Against, _desk.Source.LastForecast, _desk.Source.LastYear];
        return versions.OfType<VersionFigures>().Distinct();
    }

    private Comparison Against(VersionFigures version)
    {
        var amount = Row.In(version, Span);
        var variance = Row.VarianceOf(Row.In(_desk.Source.Current, Span), amount);
        var share = Row.Kind == RowKind.Margin || amount == 0 ? "" : _format.Money.Growth(variance / Math.Abs(amount));
        return new(version, amount, _format.Value(Row, amount), _format.Variance(Row, variance), share)
        {
            Tone = StatementFormat.ToneOf(variance),
        };
    }

    private string? CausesOf(Waterfall? bridge)
    {
        var parts = bridge?.Parts ?? [];
        (string Name, double Amount)[] effects =
        [
            ("volume", parts.Sum(part => part.Volume)),
            ("rate", parts.Sum(part => part.Rate)),
            ("currency", parts.Sum(part => part.Currency)),
        ];
        var named = effects.Where(effect => Row.VarianceOf(bridge!.Before + effect.Amount, bridge.Before) != 0);
        var words = bridge is null
            ? []
            : named.Select(effect => $"{effect.Name} {_format.Variance(Row, bridge.Favour * effect.Amount)}").ToList();
        return words.Count == 0 ? null : $"Of the variance to {bridge!.From}: {words.InWords()}.";
    }

    private TableView PartsOf(Waterfall bridge)
    {
        var largest = bridge.Parts.OrderByDescending(part => Math.Abs(part.Change)).Take(MostParts).ToHashSet();
        var rest = bridge.Parts.Where(part => !largest.Contains(part)).ToList();
        var rows = bridge.Parts.Where(largest.Contains).Select(part => RowOf(bridge, part)).ToList();
        if (rest.Count > 0)
        {
            // Lines of a profit are added and taken away, so only their effects can be gathered.
            var isSum =
                bridge.By != Waterfall.ByLine || !_desk.Hierarchy.IsSubtotal(_desk.Hierarchy.LineOf(bridge.Series));
            double Sum(Func<WaterfallPart, double> read) => isSum ? rest.Sum(read) : double.NaN;
            var other = new WaterfallPart(
                $"Other ({rest.Count})",
                null,
                Sum(part => part.Before),
                Sum(part => part.After),
                rest.Sum(part => part.Change),
                0,
                0,
                0
            );
            rows.Add(RowOf(bridge, other));
        }

        return new(
            $"{Row.Label} by {bridge.Heading}",
            [
                new(bridge.Heading),
                new(IsForecast ? "Outlook" : "Actual", value => _format.Value(Row, value)),
                .. bridge.From == bridge.To
                    ? []
                    : new TableColumn[]
                    {
                        new(bridge.From, value => _format.Value(Row, value)),
                        new("Variance", variance => _format.Variance(Row, variance)),
                    },
            ],
            rows
        );
    }

    private TableRow RowOf(Waterfall bridge, WaterfallPart part)
    {
        TableCell[] compared = bridge.From == bridge.To ? [] : [part.Before, bridge.Favour * part.Change];
        return new([part.Label, part.After, .. compared]) { Link = part.Series is { } series ? LinkTo(series) : null };
    }

    private string LinkTo(Series series)
    {
        var hierarchy = _desk.Hierarchy;
        return _desk
            .InSlice(hierarchy.SliceOf(series))
            .With(Desk.RowSetting, hierarchy.LineOf(series).Key.ToString())
            .Url;
    }

    /// <summary>A version's amount, and the variance to it, as they are written.</summary>
    internal sealed record Comparison(
        VersionFigures Version,
        double Amount,
        string Written,
        string Variance,
        string Share
    )
    {
        public string? Tone { get; init; }
    }
}
