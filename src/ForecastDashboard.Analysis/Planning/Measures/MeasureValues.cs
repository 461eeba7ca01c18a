using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Measures;

/// <summary>The arithmetic of a derived measure, which unlike a memo line sums a product period by period.</summary>
internal static class MeasureValues
{
    /// <summary>The series of each term, and last that of the denominator, if there is one.</summary>
    public static IEnumerable<SeriesKey> KeysOf(DerivedMeasure measure) =>
        measure.Terms.Select(term => term.Series).Concat(measure.Over is null ? [] : [measure.Over]);

    /// <param name="measure">The measure.</param>
    /// <param name="hierarchy">The series.</param>
    /// <param name="lines">Its series, in the order of <see cref="KeysOf"/>.</param>
    /// <param name="span">The periods.</param>
    /// <param name="read">A series' amount in one period.</param>
    public static double In(
        DerivedMeasure measure,
        Hierarchy hierarchy,
        Series[] lines,
        Bucket span,
        Func<Series, int, double> read
    )
    {
        var numerator = double.NaN;
        var denominator = 0.0;
        var isFlow = Array.Exists(lines, line => hierarchy.KindOf(line) == SeriesKind.Flow);
        for (var t = isFlow ? span.First : span.Last; t <= span.Last; t++)
        {
            var period = t;
            var amounts = Array.ConvertAll(lines, line => read(line, period));
            if (measure.Over is not null && !double.IsNaN(amounts[^1]))
                denominator += amounts[^1];

            var terms = measure.Form == MeasureForm.Product ? Product(measure, amounts) : Sum(measure, amounts);
            if (terms is not { } value)
                continue;
            if (!double.IsFinite(value))
                return double.NaN;
            numerator = double.IsNaN(numerator) ? value : numerator + value;
        }

        var result = measure.Factor * (measure.Over is null ? numerator : numerator / denominator);
        return double.IsFinite(result) ? result : double.NaN;
    }

    /// <summary>Null where any term has no value.</summary>
    private static double? Product(DerivedMeasure measure, double[] amounts)
    {
        var product = 1.0;
        for (var k = 0; k < measure.Terms.Count; k++)
        {
            if (double.IsNaN(amounts[k]))
                return null;
            product *= Math.Pow(amounts[k], measure.Terms[k].Weight);
        }

        return product;
    }

    /// <summary>Null where no term has a value.</summary>
    private static double? Sum(DerivedMeasure measure, double[] amounts)
    {
        double? sum = null;
        for (var k = 0; k < measure.Terms.Count; k++)
        {
            if (!double.IsNaN(amounts[k]))
                sum = (sum ?? 0) + (measure.Terms[k].Weight * amounts[k]);
        }

        return sum;
    }
}
