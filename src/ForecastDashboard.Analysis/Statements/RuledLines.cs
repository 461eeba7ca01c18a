using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>What a plan's rules bring to a statement: memo lines, and the drivers that tell rate from volume.</summary>
internal static class RuledLines
{
    /// <summary>
    /// A rate stands under its line, and a share under the first line that it names. The rate of a cost is positive,
    /// as the cost is.
    /// </summary>
    public static IReadOnlyList<MemoRow> MemosOf(ScenarioForecast planned, IEnumerable<DerivedMeasure> measures)
    {
        var hierarchy = planned.Forecast.Hierarchy;
        var memos = new MemoLines(planned, measures);
        MemoRow RowOf(MemoLine memo)
        {
            var line = memo.Line ?? (memo.IsShare ? memo.Formula?.Lines.ElementAtOrDefault(0) : null);
            var isRow = line is not null && hierarchy.LineOf(line) == line;
            var sign = planned.SignOfRate(memo.Name);
            return new(memo.Name, memo.IsShare, isRow ? line : null, (version, slice, span) =>
                sign * ValueIn(hierarchy, memos, memo, version, slice, span)
            )
            {
                Sign = sign,
            };
        }

        return [.. memos.All.Select(RowOf)];
    }

    /// <summary>
    /// The series that a series follows, in the slice that its rule works in; null if it follows none.
    /// </summary>
    public static Series? DriverOf(ScenarioForecast planned, Series series)
    {
        if (planned.Rules.RuleOn(series) is not { Driver: { } driver } rule)
            return null;
        if (series.IsLeaf)
            return rule.SliceOf(series).Inputs[0];
        var slice = series.Key.Parts.Where(part => rule.Per.Contains(part.Column));
        return planned.Forecast.Hierarchy.Find(driver, SeriesKey.Of([.. slice]));
    }

    /// <summary>Period by period where the version divides so finely, and otherwise from its totals of flows.</summary>
    private static double ValueIn(
        Hierarchy hierarchy,
        MemoLines memos,
        MemoLine memo,
        VersionFigures version,
        SeriesKey slice,
        PeriodSpan span
    )
    {
        var isLacking = false;
        double Noting(double amount)
        {
            isLacking |= double.IsNaN(amount);
            return amount;
        }

        var byPeriod = memos.ValueFrom(memo, slice, span.First, span.Last, (series, period) =>
            Noting(version.In(series, PeriodSpan.Only(period)))
        );
        if (!isLacking)
            return byPeriod;

        isLacking = false;
        var byTotals = memos.ValueFrom(memo, slice, series =>
            Noting(hierarchy.KindOf(series) == SeriesKind.Flow ? version.In(series, span) : double.NaN)
        );
        return isLacking ? double.NaN : byTotals;
    }
}
