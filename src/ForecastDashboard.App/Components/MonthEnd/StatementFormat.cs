using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>
/// Writes a statement's numbers: money in one unit, margins in percent, and measures in their own units.
/// </summary>
internal sealed class StatementFormat
{
    /// <summary>From this size on, a number says enough without decimals.</summary>
    private const double MinWholeNumber = 1000;

    /// <summary>From this size on, amounts that are all whole need no decimals for the forecasts beside them.</summary>
    private const double MinIfAllWhole = 100;

    /// <summary>Fewer millions or billions than this are shown in the next smaller unit, as accounts are.</summary>
    private const double MinInLargeUnit = 100;

    /// <summary>From this size on, a measure such as heads has one decimal at most.</summary>
    private const double MinForOneDecimal = 10;

    private const double Thousand = 1e3;

    /// <summary>The unit suits the reported period, whose amounts and variances are the smallest on show.</summary>
    public StatementFormat(Numbers numbers, IEnumerable<StatementRow> rows, StatementSpan span)
    {
        var figures = rows.Where(IsMoney).SelectMany(row => new[] { row[span].Value, row[span].Against });
        var amounts = figures.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().ToList();
        var scale = numbers.For(amounts);
        var isCoarse = scale.Settings.Scale > Thousand && scale.Scaled(amounts.Max()) < MinInLargeUnit;
        if (numbers.Settings.Scale is null && isCoarse)
            scale = scale with { Settings = scale.Settings with { Scale = scale.Settings.Scale / Thousand } };

        var scaled = amounts.ConvertAll(scale.Scaled);
        var areWhole = scaled.Max() >= MinIfAllWhole && scaled.TrueForAll(double.IsInteger);
        Money = areWhole || scaled.Max() >= MinWholeNumber ? scale with { Decimals = 0 } : scale;
    }

    public Numbers Money { get; }

    public static bool IsMoney(StatementRow row) => row.Kind is RowKind.Line or RowKind.Account or RowKind.Subtotal;

    /// <summary>"good" or "bad", as a class name; null for no variance.</summary>
    public static string? ToneOf(double variance) =>
        variance switch
        {
            > 0 => "good",
            < 0 => "bad",
            _ => null,
        };

    public string Value(StatementRow row, double value) =>
        row.Kind == RowKind.Margin ? Money.Percent(value) : ScaleOf(row).Cell(value);

    /// <summary>"+12" where it is favourable, and "(12)" where it is adverse. A margin's is in points.</summary>
    public string Variance(StatementRow row, double variance)
    {
        if (!double.IsFinite(variance))
            return Numbers.Missing;
        if (row.Kind == RowKind.Margin)
            return Money.Growth(variance).Replace("%", " pt", StringComparison.Ordinal);
        return ScaleOf(row).SignedCell(variance);
    }

    /// <summary>What a further measure is counted in, where that is not ones: "thousands".</summary>
    public string? UnitOf(StatementRow row) =>
        row.Kind == RowKind.Measure && !Money.Hidden
            ? Numbers.Scales.FirstOrDefault(scale => scale.Size > 1 && scale.Size == ScaleOf(row).Settings.Scale).Word
            : null;

    /// <summary>A sentence whose amounts all have the table's unit.</summary>
    public string Sentence(Phrase words)
    {
        List<double> amounts = [];
        words.WithAmounts(amount =>
        {
            amounts.Add(amount);
            return "";
        });
        return words.WithAmounts(Money.Showing(amounts).InScale);
    }

    /// <summary>
    /// Heads and rates may be neither money nor in the file's unit of it. A measure as large as the amounts, such as
    /// cash, still takes their scale, so that it does not widen every column.
    /// </summary>
    private Numbers ScaleOf(StatementRow row)
    {
        if (IsMoney(row))
            return Money;

        var values = Enum.GetValues<StatementSpan>().Select(span => row[span].Value).ToList();
        var plain = Money with { Settings = Money.Settings with { Unit = 1 } };
        var isLarge =
            row.Kind == RowKind.Measure && values.Exists(value => Math.Abs(plain.Scaled(value)) >= MinIfAllWhole);
        if (isLarge && plain.Settings.Scale > 1)
            return plain;

        var ones = (plain with { Settings = plain.Settings with { Scale = 1 } }).For(values);
        var isCount = row.Kind == RowKind.Measure && values.Exists(value => Math.Abs(value) >= MinForOneDecimal);
        return isCount ? ones with { Decimals = Math.Min(ones.Decimals, 1) } : ones;
    }
}
