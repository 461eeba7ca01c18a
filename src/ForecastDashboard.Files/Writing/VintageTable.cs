using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Files.Writing;

/// <summary>A published forecast in the columns of <see cref="ResultTables.Forecasts"/>.</summary>
internal static class VintageTable
{
    /// <param name="vintage">What was published.</param>
    /// <param name="modelled">
    /// The same forecast made again, for the base forecasts, which a vintage does not keep.
    /// </param>
    /// <param name="rollUp">The periods to show; null for the data's own.</param>
    /// <exception cref="InputException">The vintage finishes no period of that length.</exception>
    public static OutputTable Of(Vintage vintage, Forecast modelled, Frequency? rollUp)
    {
        var frequency = rollUp ?? vintage.First.Frequency;
        var ranges = vintage.RangesBy(frequency)
            ?? throw new InputException(
                $"\"{vintage.Name}\" forecasts no whole {frequency.Noun()}. Choose another length of period."
            );

        IEnumerable<object?[]> RowsOf(VintageLine line, int index)
        {
            var again = Outlook.Of(modelled, modelled.Hierarchy[line.Key], frequency).Future;
            foreach (var (point, own) in ranges.Of(index).Zip(again))
            {
                var (inner, outer) = (point.Range80, point.Range95);
                object?[] row =
                [
                    .. line.Cells,
                    line.Level,
                    point.Period,
                    point.Mean,
                    inner.Low,
                    inner.High,
                    outer.Low,
                    outer.High,
                    own.Base,
                    line.Model,
                ];
                yield return rollUp is null ? row : [.. row, own.ActualSoFar];
            }
        }

        return ResultTables.Forecasts(modelled, rollUp) with
        {
            Rows = vintage.Lines.SelectMany(RowsOf),
        };
    }
}
