using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>A part's own values as shown, and its effects on the total as shown.</summary>
internal sealed record WaterfallPart(
    string Label,
    Series? Series,
    double Before,
    double After,
    double Change,
    double Currency,
    double Volume,
    double Rate
)
{
    /// <summary>What neither exchange rates nor a rule explain.</summary>
    public double Rest => Change - Currency - Volume - Rate;
}

/// <summary>A bar. The series is null where it gathers several, or none.</summary>
internal sealed record WaterfallStep(string Label, Series? Series, double Change)
{
    /// <summary>How many small parts it gathers.</summary>
    public int Gathered { get; init; }

    /// <summary>The label of the line whose volume, rate or rest it is; null for any other bar.</summary>
    public string? Line { get; init; }
}

/// <summary>How a series gets from one version to another over a span, part by part.</summary>
internal sealed class Waterfall
{
    /// <summary>The way to split a series into lines or accounts. No key column has this name.</summary>
    public const string ByLine = "(line)";

    private readonly StatementSource _source;
    private readonly Hierarchy _hierarchy;
    private readonly Variances _variances;
    private readonly int _sign;
    private readonly double _noise;

    public Waterfall(StatementSource source, Variances variances, Series series, string by)
    {
        _source = source;
        _hierarchy = source.Hierarchy;
        _variances = variances;
        _sign = SignOfRow(series);
        Series = series;
        By = by;
        Favour = _sign * source.Sense.DirectionOf(series);
        Before = _sign * variances.From.In(series, Span);
        After = _sign * variances.To.In(series, Span);

        var parts = (by == ByLine ? PartsByLine() : PartsBySlice()).FindAll(part => !double.IsNaN(part.Change));
        var size = Math.Abs(Before) + Math.Abs(After) + parts.Sum(part => Math.Abs(part.Before) + Math.Abs(part.After));
        _noise = Rounding.Tolerance * size;
        var gap = After - Before - parts.Sum(part => part.Change);
        if (Math.Abs(gap) > _noise)
            parts.Add(new("Not in the parts", null, double.NaN, double.NaN, gap, 0, 0, 0));
        Parts = parts;
    }

    public string From => _variances.From.Name;

    public string To => _variances.To.Name;

    public Series Series { get; }

    public PeriodSpan Span => _variances.Span;

    public string By { get; }

    /// <summary>What its parts are: "Line", "Account" or a key column.</summary>
    public string Heading => HeadingOf(_hierarchy, Series, By);

    public double Before { get; }

    public double After { get; }

    /// <summary>+1 where a rise is favourable.</summary>
    public int Favour { get; }

    /// <summary>
    /// Lines in statement order, or slices with the largest change first. Their changes sum to the whole.
    /// </summary>
    public IReadOnlyList<WaterfallPart> Parts { get; }

    /// <summary>What exchange rates, volumes and rates explain of the whole change, as shown.</summary>
    public Effects Effects =>
        new(Parts.Sum(part => part.Currency), Parts.Sum(part => part.Volume), Parts.Sum(part => part.Rate));

    public static string HeadingOf(Hierarchy hierarchy, Series series, string by)
    {
        if (by != ByLine)
            return by;
        if (hierarchy.Structure.HasLines)
            return hierarchy.AccountsOf(series).Count > 0 ? "Account" : "Line";
        return hierarchy.Structure.LineColumns.FirstOrDefault(column => series.Key.LabelIn(column) is null, "Line");
    }

    /// <summary>
    /// The bars: the parts at constant exchange rates, all but the largest <paramref name="most"/> of them in one, and
    /// then currency. They sum to the whole change.
    /// </summary>
    public IReadOnlyList<WaterfallStep> Steps(int most = 8, bool rateAndVolume = true)
    {
        bool IsReal(WaterfallStep step) => Math.Abs(step.Change) > _noise;
        var bars = Parts.Select(part => BarsOf(part, rateAndVolume && By == ByLine).FindAll(IsReal)).ToList();
        bars.RemoveAll(own => own.Count == 0);
        var largest = bars.OrderByDescending(own => own.Sum(step => Math.Abs(step.Change)));
        var shown = largest.Take(bars.Count - 1 > most ? most : bars.Count).ToHashSet();

        List<WaterfallStep> steps = [.. bars.Where(shown.Contains).SelectMany(own => own)];
        if (bars.FindAll(own => !shown.Contains(own)) is [_, ..] folded)
        {
            var change = folded.SelectMany(own => own).Sum(step => step.Change);
            steps.Add(
                new(FormattableString.Invariant($"Other ({folded.Count})"), null, change) { Gathered = folded.Count }
            );
        }

        var currency = new WaterfallStep("Currency", null, Effects.Currency);
        return IsReal(currency) ? [.. steps, currency] : steps;
    }

    private static List<WaterfallStep> BarsOf(WaterfallPart part, bool rateAndVolume)
    {
        WaterfallStep Cause(string name, double change) =>
            new($"{part.Label}: {name}", part.Series, change) { Line = part.Label };

        if (!rateAndVolume || (part.Volume == 0 && part.Rate == 0))
            return [new(part.Label, part.Series, part.Change - part.Currency)];
        return [Cause("volume", part.Volume), Cause("rate", part.Rate), Cause("the rest", part.Rest)];
    }

    /// <summary>An account is shown with the sign of its line, as in the statement.</summary>
    private int SignOfRow(Series series) => _source.Sense.SignOf(_hierarchy.TopLineOf(series));

    /// <summary>A profit opens into the lines above it, through earlier profits. A plain sum stays whole.</summary>
    private List<WaterfallPart> PartsByLine()
    {
        var weights = new OrderedDictionary<Series, double>();
        void Open(Series total, double weight)
        {
            foreach (var part in _hierarchy.PartsOfLine(total))
            {
                if (IsProfit(part.Series))
                    Open(part.Series, weight * part.Sign);
                else
                    weights[part.Series] = weights.GetValueOrDefault(part.Series) + (weight * part.Sign);
            }
        }

        var line = _hierarchy.LineOf(Series);
        Open(line, 1);
        if (weights.Count == 0)
            weights[line] = 1;

        var slice = _hierarchy.SliceOf(Series);
        var inOrder = weights.OrderByDescending(entry => _source.LeadsTree(entry.Key));
        var parts = inOrder.Select(entry =>
            PartOf(_hierarchy.RowLabelOf(entry.Key), _hierarchy.Find(entry.Key, slice), entry.Value, version =>
                version.In(entry.Key, slice, Span)
            )
        );
        return [.. parts.Where(part => part.Series is not null || part.Change != 0)];
    }

    private bool IsProfit(Series line) =>
        _hierarchy.FormulasOf(line) is [var formula, ..]
        && !_source.Sense.IsCost(line)
        && formula.Parts.Any(part => _source.Sense.IsCost(part.Series) || IsProfit(part.Series));

    private List<WaterfallPart> PartsBySlice()
    {
        var split = Series.Splits.First(one => one.Name == By);
        var parts = split.Parts.Select(part =>
            PartOf(part.Label, part.Series, part.Sign, version => version.In(part.Series, Span))
        );
        return [.. parts.OrderByDescending(part => Math.Abs(part.Change))];
    }

    private WaterfallPart PartOf(string label, Series? series, double weight, Func<VersionFigures, double> read)
    {
        var before = read(_variances.From);
        var after = read(_variances.To);
        var factor = _sign * weight;
        var isKnown = series is not null && !double.IsNaN(before + after);
        var effects = isKnown ? default(Effects).Plus(factor, _variances.Of(series!)) : default;
        var ownSign = series is null ? _sign : SignOfRow(series);
        return new(
            label,
            series,
            ownSign * before,
            ownSign * after,
            factor * (after - before),
            effects.Currency,
            effects.Volume,
            effects.Rate
        );
    }
}
