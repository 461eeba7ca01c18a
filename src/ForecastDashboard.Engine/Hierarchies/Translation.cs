using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// The foreign currencies behind a hierarchy's leaves. Models see every period at the rates of the last actual, so
/// that a currency's drift is not learnt as growth, and forecasts are taken from those rates to their own period's.
/// </summary>
internal sealed class Translation
{
    /// <summary>Undoing a rate leaves noise beyond this many digits, which would make a fixed rent vary.</summary>
    private const int LocalDigits = 13;

    private readonly Dictionary<int, (string Currency, double Share)[]> _mixes;

    /// <summary>The period whose rates are the constant ones.</summary>
    private readonly Period _constant;

    private Translation(ExchangeRates rates, Period first, IReadOnlyList<(int Leaf, ActualsRow Row)> postings)
    {
        Rates = rates;
        _constant = first + (postings[0].Row.Values.Length - 1);
        var currencies = postings.Select(posting => CurrencyOf(posting.Row)).Distinct();
        Currencies = [.. currencies.Where(currency => currency != rates.Currency).Order(StringComparer.Ordinal)];
        if (Currencies.FirstOrDefault(currency => !(rates.At(currency, _constant) > 0)) is { } lacking)
            throw new InputException($"There is no rate for {lacking}. Add it to the exchange rates.");

        var rowsOfLeaf = postings.GroupBy(posting => posting.Leaf, posting => posting.Row);
        _mixes = rowsOfLeaf.ToDictionary(leaf => leaf.Key, leaf => Mix([.. leaf], first.Frequency.PerYear()));
    }

    public ExchangeRates Rates { get; }

    /// <summary>The foreign currencies that are in use.</summary>
    public IReadOnlyList<string> Currencies { get; }

    /// <summary>Null where no row is in a foreign currency.</summary>
    /// <param name="actuals">The actuals.</param>
    /// <param name="postings">Each of their rows, with the leaf that it feeds.</param>
    /// <exception cref="InputException">A row's currency has no rate.</exception>
    public static Translation? Of(Actuals actuals, IReadOnlyList<(int Leaf, ActualsRow Row)> postings)
    {
        if (actuals.Rates is not { } rates)
            return null;
        var isForeign = postings.Any(posting => (posting.Row.Currency ?? rates.Currency) != rates.Currency);
        return isForeign ? new Translation(rates, actuals.First, postings) : null;
    }

    /// <summary>Each currency's share of a leaf's size in the last year. The shares add up to 1.</summary>
    public IReadOnlyList<(string Currency, double Share)> MixOf(int leaf) => _mixes[leaf];

    /// <summary>
    /// What a leaf's amount in a period is multiplied by at other rates, where those have its currency.
    /// </summary>
    public double Ratio(int leaf, Period period, ExchangeRates other)
    {
        var ratio = 0.0;
        foreach (var (currency, share) in _mixes[leaf])
        {
            var moved = other.At(currency, period) / Rates.At(currency, period);
            ratio += share * (double.IsNaN(moved) ? 1 : moved);
        }

        return ratio;
    }

    /// <summary>A row's values as they would be at the constant rates.</summary>
    public double[] AtConstantRates(ActualsRow row, Period first)
    {
        var currency = CurrencyOf(row);
        if (currency == Rates.Currency)
            return row.Values;
        var constant = Rates.At(currency, _constant);
        return [.. row.Values.Select((value, t) => Rounded(value / Rates.At(currency, first + t)) * constant)];
    }

    /// <summary>
    /// Series by periods: what takes each leaf from the constant rates to the period's own. A total has the mean of
    /// its leaves' factors, weighted by their <paramref name="sizes"/>.
    /// </summary>
    public Matrix Factors(Shape shape, Period first, Matrix sizes)
    {
        double[] DriftOf(string currency) =>
            [
                .. Enumerable
                    .Range(0, sizes.Columns)
                    .Select(h => Rates.At(currency, first + h) / Rates.At(currency, _constant)),
            ];
        var drifts = Currencies.Append(Rates.Currency).ToDictionary(currency => currency, DriftOf);
        var factors = new Matrix(shape.Count, sizes.Columns);
        foreach (var leaf in shape.Leaves)
        {
            foreach (var (currency, share) in _mixes[leaf])
                Dense.AddScaled(share, drifts[currency], factors.Row(leaf));
        }

        var weights = new double[shape.Count];
        foreach (var leaf in shape.Leaves)
            weights[leaf] = Size(sizes.Row(leaf));
        foreach (var total in shape.Totals)
        {
            var weight = 0.0;
            foreach (var leaf in shape.Summing.Indices(total))
                weight += weights[leaf];
            if (weight == 0)
            {
                factors.Row(total).Fill(1);
                continue;
            }

            foreach (var leaf in shape.Summing.Indices(total))
                Dense.AddScaled(weights[leaf] / weight, factors.Row(leaf), factors.Row(total));
        }

        return factors;
    }

    private static double Rounded(double value)
    {
        if (value == 0 || double.IsNaN(value))
            return value;
        var decimals = LocalDigits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return decimals is >= 0 and <= 15 ? Math.Round(value, decimals) : value;
    }

    private static double Size(ReadOnlySpan<double> values)
    {
        var size = 0.0;
        foreach (var value in values)
            size += double.IsNaN(value) ? 0 : Math.Abs(value);
        return size;
    }

    private string CurrencyOf(ActualsRow row) => row.Currency ?? Rates.Currency;

    private (string Currency, double Share)[] Mix(ActualsRow[] rows, int perYear)
    {
        var lastYear = Math.Max(rows[0].Values.Length - perYear, 0);
        var sizes = rows.AggregateBy(CurrencyOf, 0.0, (size, row) => size + Size(row.Values.AsSpan(lastYear))).ToList();
        var whole = sizes.Sum(size => size.Value);
        return [.. sizes.Select(size => (size.Key, whole > 0 ? size.Value / whole : 1.0 / sizes.Count))];
    }
}
