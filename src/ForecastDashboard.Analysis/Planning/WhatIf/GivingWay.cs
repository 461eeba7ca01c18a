using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Analysis.Planning.WhatIf;

/// <summary>The lines that can take a direct change in a profit.</summary>
internal static class GivingWay
{
    /// <summary>
    /// Whether the total subtracts some lines, or nets lines of both signs, so that pro rata says too little.
    /// </summary>
    public static bool IsNeeded(Forecast forecast, Series series) => IsNeeded(forecast.Hierarchy, series);

    public static bool IsNeeded(Hierarchy hierarchy, Series series) => hierarchy.IsProfit(series);

    /// <summary>
    /// The lines and accounts within a total, in its slice and in the statement's order. Profits are left out.
    /// </summary>
    public static IReadOnlyList<Series> Choices(Hierarchy hierarchy, Series series)
    {
        IEnumerable<Series> Within(Series total)
        {
            var parts = hierarchy.FormulasOf(total) is [var formula, ..] ? formula.Parts : hierarchy.AccountsOf(total);
            return parts.SelectMany(part => Within(part.Series).Prepend(part.Series));
        }

        List<Series> lines = [.. Within(series).Distinct().Where(line => !hierarchy.IsProfit(line))];
        if (lines.Count > 0 || series.Splits is not [var split, ..])
            return lines;
        return [.. split.Parts.SelectMany(part => Within(part.Series).Prepend(part.Series))];
    }
}
