using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Analysis.Planning.WhatIf;

/// <summary>The lines that can take a direct change in a profit.</summary>
internal static class GivingWay
{
    /// <summary>Whether the total subtracts some lines, or nets lines of both signs, so that pro rata says too little.</summary>
    public static bool IsNeeded(Forecast forecast, Series series) => IsNeeded(forecast.Hierarchy, series);

    public static bool IsNeeded(Hierarchy hierarchy, Series series)
    {
        var year = Math.Min(hierarchy.Periods, hierarchy.Frequency.PerYear());
        double LastYearOf(Series leaf) => hierarchy.ActualsOf(leaf)[^year..].ToArray().Where(double.IsFinite).Sum();
        var amounts = hierarchy.LeavesOf(series).Select(LastYearOf).ToList();
        var gross = amounts.Sum(Math.Abs);
        return hierarchy.Subtracts(series) || (gross > 0 && ProRata.Cancel(amounts.Sum(), gross));
    }

    /// <summary>The lines and accounts within a total, in its slice and in the statement's order. Profits are left out.</summary>
    public static IReadOnlyList<Series> Choices(Hierarchy hierarchy, Series series)
    {
        IEnumerable<Series> Within(Series total)
        {
            var parts = hierarchy.FormulasOf(total) is [var formula, ..] ? formula.Parts : hierarchy.AccountsOf(total);
            return parts.SelectMany(part => Within(part.Series).Prepend(part.Series));
        }

        List<Series> lines = [.. Within(series).Distinct().Where(line => !hierarchy.Subtracts(line))];
        if (lines.Count > 0 || series.Splits is not [var split, ..])
            return lines;
        return [.. split.Parts.SelectMany(part => Within(part.Series).Prepend(part.Series))];
    }
}
