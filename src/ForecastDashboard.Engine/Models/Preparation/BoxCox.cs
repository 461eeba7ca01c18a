using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>
/// z = ((y / scale)^lambda - 1) / lambda, or log(y / scale) at lambda 0. Forecasts come back as means, not medians,
/// because only means add up. The scale is the mean, so the result does not depend on the units.
/// </summary>
internal readonly record struct BoxCox(double Lambda, double Scale)
{
    /// <summary>
    /// The correction for skew stops at this standard deviation of log y. Beyond it the far tail would set the mean.
    /// </summary>
    private const double WidestLogSpread = 1.5;

    /// <summary>Gauss-Hermite nodes and weights for a standard normal.</summary>
    private static readonly (double Node, double Weight)[] Normal =
    [
        (-3.750439717725742, 0.000548268855972),
        (-2.366759410734541, 0.030757123967586),
        (-1.154405394739968, 0.240123178605013),
        (0, 0.457142857142858),
        (1.154405394739968, 0.240123178605013),
        (2.366759410734541, 0.030757123967586),
        (3.750439717725742, 0.000548268855972),
    ];

    /// <summary>The transform for positive values.</summary>
    public static BoxCox For(FitInput input, Transform transform) =>
        new(transform == Transform.Log ? 0 : Guerrero(input), Statistics.Mean(input.Values));

    public double[] Apply(ReadOnlySpan<double> values)
    {
        var result = new double[values.Length];
        for (var t = 0; t < result.Length; t++)
            result[t] = Lambda == 0 ? Math.Log(values[t] / Scale) : (Math.Pow(values[t] / Scale, Lambda) - 1) / Lambda;
        return result;
    }

    public double Invert(double z) =>
        Scale * (Lambda == 0 ? Math.Exp(z) : Math.Pow(Math.Max(0, 1 + (Lambda * z)), 1 / Lambda));

    /// <summary>Fits a model to the transformed values, and takes the fit back to the data's units.</summary>
    public SeriesFit Around(FitInput input, Func<FitInput, SeriesFit> model)
    {
        var transformed = Apply(input.Values);
        return Invert(model(input with { Values = transformed, IsAdjusted = true }), transformed, input.First);
    }

    private SeriesFit Invert(SeriesFit fit, double[] transformed, Period first)
    {
        var mean = new double[fit.Mean.Length];
        var spread = new double[fit.Mean.Length];
        var residuals = new double[fit.Residuals.Length];
        for (var h = 0; h < mean.Length; h++)
            (mean[h], spread[h]) = Moments(fit.Mean[h], fit.StdDev[h]);
        for (var t = 1; t <= residuals.Length; t++)
            residuals[^t] = Effect(transformed[^t], fit.Residuals[^t]);
        var self = this;
        return fit with
        {
            Model =
                Lambda == 0
                    ? $"{fit.Model} on logs"
                    : FormattableString.Invariant($"{fit.Model} on Box-Cox({Lambda:0.##})"),
            Mean = mean,
            StdDev = spread,
            Residuals = residuals,
            Skew = 1 - Lambda,
            Outliers =
            [
                .. fit.Outliers.Select(outlier =>
                    outlier with
                    {
                        Size = self.Effect(transformed[outlier.Period - first], outlier.Size),
                    }
                ),
            ],
            Components = Invert(fit.Components, [.. transformed, .. fit.Mean]),
        };
    }

    /// <summary>
    /// Guerrero's choice, from 0 to 1 in steps of 0.05: the lambda at which each cycle's sd / mean^(1 - lambda) varies
    /// least.
    /// </summary>
    private static double Guerrero(FitInput input)
    {
        var length = Math.Max(input.Season, 2);
        var cycles = input.Count / length;
        if (cycles < 2)
            return 1;

        var means = new double[cycles];
        var spreads = new double[cycles];
        for (var c = 0; c < cycles; c++)
        {
            var cycle = input.Values.AsSpan(input.Count - ((c + 1) * length), length);
            means[c] = Statistics.Mean(cycle);
            spreads[c] = Math.Sqrt(Statistics.Variance(cycle));
        }

        var best = 1.0;
        var least = double.PositiveInfinity;
        for (var step = 20; step >= 0; step--)
        {
            var lambda = step / 20.0;
            var ratios = Statistics.Tabulate(cycles, c => spreads[c] * Math.Pow(means[c], lambda - 1));
            var variation = Math.Sqrt(Statistics.Variance(ratios)) / Statistics.Mean(ratios);
            if (variation < least)
            {
                best = lambda;
                least = variation;
            }
        }

        return best;
    }

    private (double Mean, double StdDev) Moments(double centre, double spread)
    {
        if (Lambda == 0)
        {
            var variance = Math.Pow(Math.Min(spread, WidestLogSpread), 2);
            var lognormal = Invert(centre + (variance / 2));
            return (lognormal, lognormal * Math.Sqrt(variance < 1e-8 ? variance : Math.Exp(variance) - 1));
        }

        spread = Math.Min(spread, WidestLogSpread * Math.Max(1, 1 + (Lambda * centre)) / (1 - Lambda));
        var mean = 0.0;
        var square = 0.0;
        foreach (var (node, weight) in Normal)
            mean += weight * Invert(centre + (node * spread));
        foreach (var (node, weight) in Normal)
            square += weight * Math.Pow(Invert(centre + (node * spread)) - mean, 2);
        return (mean, Math.Sqrt(square));
    }

    /// <summary>What a part of a transformed value adds in the data's units.</summary>
    private double Effect(double whole, double part) => Invert(whole) - Invert(whole - part);

    /// <summary>
    /// Parts add on the transformed scale. In the data's units each is what it adds to those before it, and a driver's
    /// is what the <paramref name="path"/> would lose without it.
    /// </summary>
    private FitComponent[] Invert(IReadOnlyList<FitComponent> components, double[] path)
    {
        var parts = new FitComponent[components.Count];
        var sum = new double[path.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            var own = components[i].Values;
            var values = new double[own.Length];
            for (var t = 1; t <= own.Length; t++)
            {
                if (components[i].IsDriver)
                {
                    values[^t] = Effect(path[^t], own[^t]);
                    continue;
                }

                sum[^t] += own[^t];
                values[^t] = i == 0 ? Invert(sum[^t]) : Effect(sum[^t], own[^t]);
            }

            parts[i] = components[i] with { Values = values };
        }

        return parts;
    }
}
