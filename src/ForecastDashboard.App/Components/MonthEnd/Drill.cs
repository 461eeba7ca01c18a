using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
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
        var whole = row.Series is null ? null : source.Waterfall(from, source.Current, row.Series, Span);
        Causes = whole is null ? null : CausesOf(whole);
    }

    public StatementRow Row { get; }

    /// <summary>Null for a column of the year by month.</summary>
    public StatementSpan? Chosen { get; }

    public PeriodSpan Span { get; }

    public string SpanTitle { get; }

    public bool IsForecast => Span.Last > _desk.Source.Periods.LastActual;

    public string Value { get; }

    /// <summary>
    /// The period to explain and type over; null unless this is a line's forecast for a whole period.
    /// </summary>
    public Period? OpenPeriod
    {
        get
        {
            var isOpen = IsForecast && !_desk.IsFrozen && Row.Series is not null;
            return isOpen && !double.IsNaN(Row.In(_desk.Source.Current, Span)) ? Span.Whole : null;
        }
    }

    public string Units => StatementFormat.IsMoney(Row) ? _format.Money.Units : _format.UnitOf(Row) ?? "";

    /// <summary>The figure against each version that has one.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>How much of the first variance is volume, rate and currency; null where none of it is.</summary>
    public string? Causes { get; }

    /// <summary>A table for each way in which it divides.</summary>
    public IReadOnlyList<Division> Parts { get; }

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

    private string? CausesOf(Waterfall bridge)
    {
        var (currency, volume, rate) = bridge.Effects;
        (string Name, double Amount)[] effects = [("volume", volume), ("rate", rate), ("currency", currency)];
        var real = effects.Where(effect => Row.VarianceOf(bridge.Before + effect.Amount, bridge.Before) != 0);
        List<string> words =
        [
            .. real.Select(effect => $"{effect.Name} {_format.Variance(Row, bridge.Favour * effect.Amount)}"),
        ];
        return words.Count == 0 ? null : $"Of the variance to {bridge.From}: {words.InWords()}.";
    }

    private Division PartsOf(Waterfall bridge)
    {
        PartRow RowOf(string label, Series? series, double before, double after, double change)
        {
            var variance = Row.VarianceOf(bridge.Before + change, bridge.Before);
            var link = series is null ? null : _desk.At(series).Url;
            var written = new GridCell(_format.Variance(Row, variance), variance, StatementFormat.ToneOf(variance));
            return new(label, link, _format.Value(Row, after), _format.Value(Row, before), written);
        }

        var largest = bridge.Parts.OrderByDescending(part => Math.Abs(part.Change)).Take(MostParts).ToHashSet();
        var shown = bridge.Parts.Where(largest.Contains);
        List<PartRow> rows =
        [
            .. shown.Select(part => RowOf(part.Label, part.Series, part.Before, part.After, part.Change)),
        ];
        var rest = bridge.Parts.Where(part => !largest.Contains(part)).ToList();
        if (rest.Count > 0)
        {
            // A formula adds some lines and takes others away, so only their effects can be gathered.
            var isSum = bridge.By != Waterfall.ByLine || _desk.Hierarchy.FormulasOf(bridge.Series).Count == 0;
            var before = isSum ? rest.Sum(part => part.Before) : double.NaN;
            var after = isSum ? rest.Sum(part => part.After) : double.NaN;
            rows.Add(RowOf($"Other ({rest.Count})", null, before, after, rest.Sum(part => part.Change)));
        }

        return new(bridge.Heading, bridge.From == bridge.To ? null : bridge.From, rows);
    }

    /// <summary>One way in which the figure divides, against a version if any has it.</summary>
    internal sealed record Division(string Heading, string? Against, IReadOnlyList<PartRow> Rows);

    internal sealed record PartRow(string Label, string? Link, string Value, string Against, GridCell Variance);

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
