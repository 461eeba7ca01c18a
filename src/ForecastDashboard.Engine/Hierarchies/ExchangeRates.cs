namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>What one unit of each foreign currency is worth in the reporting currency.</summary>
/// <param name="Currency">The reporting currency.</param>
/// <param name="First">The period of each list's first rate.</param>
/// <param name="Rates">Each currency's rates, past and future, with NaN where none is given.</param>
internal sealed record ExchangeRates(string Currency, Period First, IReadOnlyDictionary<string, double[]> Rates)
{
    /// <summary>
    /// The rate of a period, or else the last before it, or else the first. It is 1 for the reporting currency, and
    /// NaN for one that has no rate at all.
    /// </summary>
    public double At(string currency, Period period)
    {
        if (currency == Currency)
            return 1;
        if (!Rates.TryGetValue(currency, out var rates))
            return double.NaN;
        for (var t = Math.Min(period - First, rates.Length - 1); t >= 0; t--)
        {
            if (!double.IsNaN(rates[t]))
                return rates[t];
        }

        return rates.FirstOrDefault(rate => !double.IsNaN(rate), double.NaN);
    }
}
