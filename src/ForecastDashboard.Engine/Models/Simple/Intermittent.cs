using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Simple;

/// <summary>
/// A model for lines that are 0 in most periods. It smooths the size of the amounts apart from how often they come,
/// starting from the means of the whole history. The weights are fixed, because so few amounts cannot estimate them.
/// </summary>
internal abstract class Intermittent : Model
{
    protected const double SizeWeight = 0.1;

    protected abstract string Label { get; }

    internal override bool IsSimple => true;

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < 2)
            return Fallback.TooShort(input);

        var amounts = input.Count - input.Values.AsSpan().Count(0.0);
        var rates = new double[input.Count + 1];
        if (amounts > 0)
            Smooth(
                input.Values,
                Statistics.Mean(input.Values) * input.Count / amounts,
                (double)amounts / input.Count,
                rates
            );

        var residuals = Statistics.Add(input.Values, rates, -1);
        var psiWeights = Spread.Lasting(SizeWeight * amounts / input.Count, input.Horizon);
        return new SeriesFit
        {
            Model = Label,
            Description = Description,
            Mean = Statistics.Repeat(rates[^1], input.Horizon),
            StdDev = Spread.Of(psiWeights, Math.Sqrt(Statistics.MeanSquare(residuals))),
            Persistence = psiWeights,
            Residuals = residuals,
        };
    }

    /// <summary>Writes the expected value of each period, and of the one after the last.</summary>
    protected abstract void Smooth(double[] values, double size, double chance, Span<double> rates);
}

/// <summary>Croston's method, with the Syntetos-Boylan correction for its bias.</summary>
internal sealed class Croston : Intermittent
{
    public override string Name => "croston";

    public override string Title => "Occasional amounts (Croston SBA)";

    public override string Description =>
        "For lines that are often 0: the usual amount, spread over the usual wait between amounts.";

    protected override string Label => "Croston (SBA)";

    protected override void Smooth(double[] values, double size, double chance, Span<double> rates)
    {
        double interval = 1 / chance;
        var waited = 1.0;
        for (var t = 0; t < rates.Length; t++, waited++)
        {
            rates[t] = (1 - (SizeWeight / 2)) * size / interval;
            if (t < values.Length && values[t] != 0)
            {
                size += SizeWeight * (values[t] - size);
                interval += SizeWeight * (waited - interval);
                waited = 0;
            }
        }
    }
}

/// <summary>The Teunter-Syntetos-Babai method, whose forecast fades while nothing comes.</summary>
internal sealed class Tsb : Intermittent
{
    private const double ChanceWeight = 0.05;

    public override string Name => "tsb";

    public override string Title => "Occasional amounts that may die out (TSB)";

    public override string Description =>
        "For lines that are often 0: the usual amount times its chance, which falls while nothing comes.";

    protected override string Label => "TSB";

    protected override void Smooth(double[] values, double size, double chance, Span<double> rates)
    {
        rates[0] = size * chance;
        for (var t = 0; t < values.Length; t++)
        {
            if (values[t] != 0)
                size += SizeWeight * (values[t] - size);
            chance += ChanceWeight * ((values[t] != 0 ? 1 : 0) - chance);
            rates[t + 1] = size * chance;
        }
    }
}
