using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>The parts of a change that exchange rates, and a rule's volume and rate, explain.</summary>
internal readonly record struct Effects(double Currency, double Volume, double Rate)
{
    public Effects Plus(double factor, Effects other) =>
        new(Currency + (factor * other.Currency), Volume + (factor * other.Volume), Rate + (factor * other.Rate));
}

/// <summary>
/// Explains the changes from one version to another over a span. Each effect is found on the finest series that both
/// versions have, and summed upward, so it is the same however a total is split.
/// </summary>
internal sealed class Variances(StatementSource source, VersionFigures from, VersionFigures to, PeriodSpan span)
{
    private readonly Hierarchy _hierarchy = source.Hierarchy;
    private readonly Dictionary<Series, Effects> _known = [];

    public VersionFigures From => from;

    public VersionFigures To => to;

    public PeriodSpan Span => span;

    public Effects Of(Series series)
    {
        if (_known.TryGetValue(series, out var effects))
            return effects;

        var split = series.Splits.FirstOrDefault(one => one.Parts.All(part => IsInBoth(part.Series)));
        foreach (var part in split?.Parts ?? [])
            effects = effects.Plus(part.Sign, Of(part.Series));
        return _known[series] = split is null ? OwnEffects(series) : effects;
    }

    private static double OrOne(double ratio) => double.IsFinite(ratio) && ratio != 0 ? ratio : 1;

    private bool IsInBoth(Series series) => !double.IsNaN(from.In(series, span) + to.In(series, span));

    /// <summary>
    /// At the earlier version's exchange rates, volume is the driver's change at the earlier rate per unit, and rate is
    /// the rest. A driver that changes sign gives no rate to speak of.
    /// </summary>
    private Effects OwnEffects(Series series)
    {
        var currency = CurrencyIn(series);
        if (source.DriverOf(series) is not { } driver)
            return new(currency, 0, 0);

        var driverBefore = VolumeOf(from, driver);
        var driverAfter = VolumeOf(to, driver) - CurrencyUnder(driver);
        var before = from.In(series, span);
        if (!(driverBefore * driverAfter > 0) || before == 0)
            return new(currency, 0, 0);

        var (volume, rate) = RateAndVolume.Split(before, driverBefore, to.In(series, span) - currency, driverAfter);
        return new(currency, volume, rate);
    }

    /// <summary>A balance such as heads drives a cost in every period, so its periods are added.</summary>
    private double VolumeOf(VersionFigures version, Series driver) =>
        _hierarchy.KindOf(driver) == SeriesKind.Flow
            ? version.In(driver, span)
            : span.Counted(SeriesKind.Flow).Sum(period => version.In(driver, PeriodSpan.Only(period)));

    private double CurrencyUnder(Series driver)
    {
        if (_hierarchy.Translation is null)
            return 0;
        var leaves = _hierarchy.Shape.Summing.Indices(driver.Index).ToArray();
        var weights = _hierarchy.Shape.Summing.Values(driver.Index).ToArray();
        return leaves.Zip(weights).Sum(leaf => leaf.Second * CurrencyIn(_hierarchy.Series[leaf.First]));
    }

    /// <summary>A leaf's later amounts, less what they would be at the earlier version's rates.</summary>
    private double CurrencyIn(Series series)
    {
        if (!series.IsLeaf || _hierarchy.Translation is not { } translation)
            return 0;
        if (from.Rates is not { } earlier || to.Rates is not { } later)
            return 0;

        var effect = 0.0;
        foreach (var period in span.Counted(_hierarchy.KindOf(series)))
        {
            var atEarlier = translation.Ratio(series.Index, period, earlier);
            var ratio = OrOne(atEarlier / translation.Ratio(series.Index, period, later));
            if (ratio != 1)
                effect += to.In(series, PeriodSpan.Only(period)) * (1 - ratio);
        }

        return double.IsNaN(effect) ? 0 : effect;
    }
}
