using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Models;

/// <summary>Says where a model, or the periods that rank it, count for less than they seem to.</summary>
internal static class ModelUse
{
    /// <summary>Why the series' own model leaves its forecast as it is; null where the method uses it.</summary>
    public static string? WhyUnused(this DataSetView view)
    {
        var series = view.Series;
        var method = view.Forecast.Method;
        var isAboveMiddle = method == Reconciler.MiddleOut && HasBeneath(series, view.Options.Middle);
        if ((method == Reconciler.BottomUp && !series.IsLeaf) || isAboveMiddle)
        {
            return $"Under the method {method.Title}, {series.Name} is the sum of its parts, so its own model does not "
                + "move its forecast. Pin a model for everything beneath it, or choose another method.";
        }

        var isSharedByHistory = method == Reconciler.TopDownAverage || method == Reconciler.TopDownTotals;
        return isSharedByHistory && series.Parent is not null
            ? $"Under the method {method.Title}, {series.Name} is a share of the total, so its own model does not "
                + "move its forecast. Pin a model on the total, or choose another method."
            : null;
    }

    /// <summary>The excluded stretches that the backtest scores all the same.</summary>
    public static List<Stretch> ExcludedYetScored(this DataSetView view)
    {
        if (view.Fitted.FirstScored is not { } first)
            return [];
        var last = view.Hierarchy.Last;
        return [.. view.Run.Options.Fit.Excluded.Where(days => days.Last >= first.Start && days.First <= last.End)];
    }

    private static bool HasBeneath(Series series, string? level) =>
        level is not null
        && series.Splits is [var split, ..]
        && split.Parts.Any(part => part.Series.Level == level || HasBeneath(part.Series, level));
}
