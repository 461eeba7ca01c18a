using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Pooling;

namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>
/// A line that steps once a year and is all but level in between, as rent and pay do. The steps are taken out before a
/// model is fitted, and it steps again on each anniversary.
/// </summary>
/// <param name="Places">Where it has stepped, a year apart.</param>
/// <param name="Ratios">Each step: the value there over the value before.</param>
internal sealed record AnnualSteps(int[] Places, double[] Ratios)
{
    private const int MinPeriods = 6;

    /// <summary>A step is at least this many times the root mean square of the other changes.</summary>
    private const double Clear = 6;

    /// <summary>A larger rise that has been seen only once is a new lease or a new hire, not a yearly review.</summary>
    private const double MaxFirstStep = 0.12;
    private const double MaxStep = 0.3;

    /// <summary>The next step is the mean of so many of the latest.</summary>
    private const int StepsAveraged = 3;

    private const string Words = "It steps up once a year, and is level in between.";

    public static AnnualSteps? Find(FitInput input)
    {
        var year = input.Frequency.PerYear();
        var hasOneSign = input.Values.Min() > 0 || input.Values.Max() < 0;
        if (year is < 4 or > 13 || input.Count < MinPeriods || !hasOneSign)
            return null;

        var rises = Statistics.Tabulate(input.Count, t => t == 0 ? 0 : (input.Values[t] / input.Values[t - 1]) - 1);
        var largest = Array.IndexOf(rises, rises.Max());
        int[] places = [.. Enumerable.Range(1, input.Count - 1).Where(t => (t - largest) % year == 0)];
        if (places.Length == 0 || rises[largest] > (places.Length == 1 ? MaxFirstStep : MaxStep))
            return null;

        double[] others = [.. rises.Where((_, t) => t > 0 && !places.Contains(t))];
        var noise = Math.Sqrt(Statistics.MeanSquare(others));
        var areClear = Array.TrueForAll(places, t => rises[t] > Clear * noise);

        // A jump in the last period of a line that moves at all may be a one-off.
        var isUnconfirmed = places[0] == input.Count - 1 && noise > 0;
        return areClear && !isUnconfirmed ? new(places, Array.ConvertAll(places, t => 1 + rises[t])) : null;
    }

    public SeriesFit Fit(FitInput input, Func<FitInput, SeriesFit> model)
    {
        var factors = Factors(input);
        var level = input with { Values = Seasonality.Adjust(input.Values, factors, true), Kin = Kin.None };
        var fit = new SeasonalPattern(factors, Multiplies: true).Restore(model(level));

        // The size of each step to come is in doubt by half, and by all of it if only one has been seen.
        var doubt = Places.Length == 1 ? 1 : 0.5;
        double StepDoubt(int h) => doubt * fit.Mean[h] * (1 - (1 / factors[input.Count + h]));
        return fit with
        {
            Description = string.Intern($"{Words} {fit.Description}"),
            StdDev = Statistics.Tabulate(input.Horizon, h => double.Hypot(fit.StdDev[h], StepDoubt(h))),
            Persistence = Spread.Lasting(1, input.Horizon),
            KeepsShape = true,
        };
    }

    /// <summary>
    /// The staircase through the history and the horizon, which is 1 in the last period of the history.
    /// </summary>
    private double[] Factors(FitInput input)
    {
        var year = input.Frequency.PerYear();
        var next = Ratios.TakeLast(StepsAveraged).Average();
        var factors = Statistics.Repeat(1, input.Count + input.Horizon);
        for (var t = 1; t < factors.Length; t++)
        {
            var (step, rest) = Math.DivRem(t - Places[0], year);
            var ratio = step < Ratios.Length ? Ratios[Math.Max(step, 0)] : next;
            factors[t] = rest == 0 ? factors[t - 1] * ratio : factors[t - 1];
        }

        var last = factors[input.Count - 1];
        return Array.ConvertAll(factors, factor => factor / last);
    }
}
