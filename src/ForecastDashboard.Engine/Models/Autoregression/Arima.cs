using System.Globalization;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Autoregression;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine;

/// <summary>
/// Automatic seasonal ARIMA: differencing by test, orders by stepwise AICc, and coefficients by exact likelihood.
/// </summary>
public sealed class Arima : Model
{
    /// <inheritdoc />
    public override string Name => "arima";

    /// <inheritdoc />
    public override string Title => "Patterns in past changes (ARIMA)";

    /// <inheritdoc />
    public override string Description =>
        "Learns how each period follows from recent periods and recent surprises, and from the same season before.";

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < ArimaSearch.MinPeriods)
            return Fallback.TooShort(input);
        var search = new ArimaSearch(input, []);
        if (search.Run(input.WarmStart as ArimaEstimate) is not { } estimate)
            return Fallback.Failed(input);
        var fit = Forecast(search, estimate, input);
        return input.Season > search.Differencing.Season ? fit.WithNote(Fallback.NoSeason) : fit;
    }

    private static SeriesFit Forecast(ArimaSearch search, ArimaEstimate estimate, FitInput input)
    {
        var (differencing, order, point, _, _) = estimate;
        search.Deviance.Order = order;
        var (errors, changes) = search.Deviance.Run(point, input.Horizon);
        var constant = order.Constant ? point[0] * search.Scale : 0;
        var differences = differencing.Polynomial();
        double[] path = [.. input.Values, .. changes];
        for (var t = input.Count; t < path.Length; t++)
        {
            path[t] = (path[t] * search.Scale) + constant;
            for (var lag = 1; lag < differences.Length; lag++)
                path[t] -= differences[lag] * path[t - lag];
        }

        double[] Lagged(int polynomial, double[] times) =>
            Multiply(times, order.Coefficients(point, polynomial), polynomial < 2 ? 1 : differencing.Season);
        var psiWeights = Divide(Lagged(3, Lagged(1, [1])), Lagged(2, Lagged(0, differences)), input.Horizon);
        return new SeriesFit
        {
            Model = NameOf(differencing, order),
            Description = Describe(differencing, order),
            Mean = path[input.Count..],
            StdDev = Spread.Of(
                psiWeights,
                search.Scale * Math.Sqrt(SmallCholesky.Dot(errors, errors) / (errors.Length - point.Length))
            ),
            Persistence = psiWeights,
            Residuals =
            [
                .. Statistics.Repeat(double.NaN, differencing.Lost),
                .. Statistics.Times(errors, search.Scale),
            ],
            Coefficients = [.. Coefficients(estimate, constant)],
            WarmStart = estimate,
        };
    }

    /// <summary>A polynomial times 1 - sum phi(j) B^(j step).</summary>
    private static double[] Multiply(double[] polynomial, double[] phi, int step)
    {
        double[] product = [.. polynomial, .. new double[phi.Length * step]];
        for (var j = 0; j < phi.Length; j++)
        {
            for (var i = 0; i < polynomial.Length; i++)
                product[i + ((j + 1) * step)] -= phi[j] * polynomial[i];
        }

        return product;
    }

    private static double[] Divide(double[] numerator, double[] denominator, int terms)
    {
        var quotient = new double[terms];
        for (var j = 0; j < terms; j++)
        {
            quotient[j] = j < numerator.Length ? numerator[j] : 0;
            for (var i = 1; i <= j && i < denominator.Length; i++)
                quotient[j] -= denominator[i] * quotient[j - i];
        }

        return quotient;
    }

    private static IEnumerable<Coefficient> Coefficients(ArimaEstimate estimate, double constant)
    {
        foreach (var (polynomial, name) in ((string[])["ar", "ma", "sar", "sma"]).Index())
        {
            foreach (var (j, phi) in estimate.Order.Coefficients(estimate.Point, polynomial).Index())
                yield return new(
                    name + (j + 1).ToString(CultureInfo.InvariantCulture),
                    polynomial % 2 == 0 ? phi : -phi
                );
        }

        if (estimate.Order.Constant)
            yield return estimate.Differencing.Lost == 0
                ? new("intercept", constant)
                : new("drift", constant / estimate.Differencing.Lost);
    }

    private static string NameOf(Differencing differencing, ArimaOrder order)
    {
        var seasonal =
            order.SeasonalAr + differencing.Seasonal + order.SeasonalMa > 0
                ? FormattableString.Invariant(
                    $"({order.SeasonalAr},{differencing.Seasonal},{order.SeasonalMa})[{differencing.Season}]"
                )
                : "";
        var drift = order.Constant && differencing.Lost > 0 ? " with drift" : "";
        return FormattableString.Invariant($"ARIMA({order.Ar},{differencing.Plain},{order.Ma}){seasonal}{drift}");
    }

    private static string Describe(Differencing differencing, ArimaOrder order)
    {
        var course = (differencing.Plain + differencing.Seasonal, order.Constant) switch
        {
            (0, _) => "Returns to a steady level",
            (1, false) => "Carries on from the recent level",
            (1, true) => "Carries on from the recent level at the average past growth",
            _ => "Carries on the recent trend",
        };
        var season = (differencing.Seasonal, order.SeasonalAr + order.SeasonalMa) switch
        {
            (> 0, _) => "a lasting seasonal pattern",
            (_, > 0) => "a seasonal echo that fades",
            _ => "no seasonal pattern",
        };
        var lags = order.Ar + order.Ma > 0 ? " It allows for the way each period follows from the last few." : "";
        return $"{course}, with {season}.{lags}";
    }
}
