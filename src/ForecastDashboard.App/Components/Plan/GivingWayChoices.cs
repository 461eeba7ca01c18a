using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>For each total that subtracts, the lines that the analyst has chosen to give way.</summary>
public sealed class GivingWayChoices
{
    private readonly HashSet<(SeriesKey Total, SeriesKey Line)> _chosen = [];

    /// <summary>Rises with every change, so that a preview knows when to follow.</summary>
    public int Revision { get; private set; }

    internal bool Has(Series total, Series line) => _chosen.Contains((total.Key, line.Key));

    internal void Set(Series total, Series line, bool givesWay)
    {
        Revision++;
        if (givesWay)
            _chosen.Add((total.Key, line.Key));
        else
            _chosen.Remove((total.Key, line.Key));
    }

    /// <summary>None where all of them give way, as they do in a series that needs no choice.</summary>
    /// <exception cref="InputException">It needs one, and she has made none.</exception>
    internal IReadOnlyList<SeriesKey> For(Forecast forecast, Series total)
    {
        if (!GivingWay.IsNeeded(forecast, total))
            return [];
        var lines = GivingWay.Choices(forecast.Hierarchy, total);
        var chosen = lines.Where(line => Has(total, line)).ToList();
        if (chosen.Count == lines.Count)
            return [];
        if (chosen.Count == 0)
            throw new InputException($"{total.Name} is a difference of lines. Tick those that give way to change it.");
        return chosen.ConvertAll(line => line.Key);
    }
}
