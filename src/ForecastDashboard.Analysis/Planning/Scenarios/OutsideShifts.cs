using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Regression;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>A step in something that the forecast takes as given, by an amount or a share, from a date on.</summary>
/// <param name="From">Its first period.</param>
/// <param name="Size">The amount, or the share: 0.05 for 5%.</param>
/// <param name="IsShare">Which of the two the size is.</param>
/// <param name="Until">Its last period; null if it lasts.</param>
internal abstract record OutsideShift(Period From, double Size, bool IsShare, Period? Until) : Adjustment
{
    internal override object Slot => Id;

    internal override bool Covers(Period period) => period.End >= From.Start && !(period.Start > Until?.End);

    internal override string? WhyIdle(FittedRun run)
    {
        var lastActual = run.Hierarchy.Last;
        if (Until?.End <= lastActual.End)
            return "Its periods now have actuals.";
        return From.Start > (lastActual + run.Options.Horizon).End ? "It starts after the forecast ends." : null;
    }

    protected double Shifted(double value, Period period)
    {
        if (!Covers(period))
            return value;
        return IsShare ? value * (1 + Size) : value + Size;
    }
}

/// <summary>A step in a driver's future values.</summary>
internal sealed record DriverShift(string Driver, Period From, double Size, bool IsShare, Period? Until = null)
    : OutsideShift(From, Size, IsShare, Until)
{
    internal override string Title => $"the shift in {Driver} from {From}";

    internal override string? WhyIdle(FittedRun run) =>
        run.Options.Fit.Drivers.Any(driver => driver.Name == Driver)
            ? base.WhyIdle(run)
            : "The run no longer has this driver.";

    /// <summary>Where the driver's values stop short of the horizon, the forecast of it is what is shifted.</summary>
    internal Driver On(Driver driver, FittedRun run)
    {
        var ahead = DriverPath.Ahead(driver, run);
        var values = driver.Completed(run.Hierarchy.First, ahead[0].Period, ahead.Count);
        return driver.With(ahead[0].Period, [.. ahead.Select((entry, k) => Shifted(values[k], entry.Period))]);
    }
}

/// <summary>A step in what one unit of a currency is worth in the reporting currency.</summary>
internal sealed record ExchangeShift(string Currency, Period From, double Size, bool IsShare, Period? Until = null)
    : OutsideShift(From, Size, IsShare, Until)
{
    internal override string Title => $"the shift in {Currency} from {From}";

    /// <summary>The foreign currencies that the data has.</summary>
    public static IReadOnlyList<string> CurrenciesOf(Hierarchy hierarchy) => hierarchy.Translation?.Currencies ?? [];

    internal override string? WhyIdle(FittedRun run) =>
        CurrenciesOf(run.Hierarchy).Contains(Currency)
            ? base.WhyIdle(run)
            : "The data has no amounts in this currency.";

    /// <exception cref="InputException">It leaves a rate at or below zero.</exception>
    internal ExchangeRates On(ExchangeRates rates, Period firstForecast, int horizon)
    {
        double RateIn(Period period) =>
            period < firstForecast ? rates.At(Currency, period) : Shifted(rates.At(Currency, period), period);

        double[] shifted =
        [
            .. Enumerable.Range(0, firstForecast + horizon - rates.First).Select(t => RateIn(rates.First + t)),
        ];
        if (!Array.TrueForAll(shifted, rate => rate > 0 && double.IsFinite(rate)))
            throw new InputException($"A rate must stay above zero, which {Title} does not let it. Make it smaller.");
        return rates with { Rates = new Dictionary<string, double[]>(rates.Rates) { [Currency] = shifted } };
    }
}
