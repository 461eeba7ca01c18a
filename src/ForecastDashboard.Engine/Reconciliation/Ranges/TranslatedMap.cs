using System.Numerics.Tensors;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>Errors at constant exchange rates, taken to each period's own. The rates count as certain.</summary>
/// <param name="constant">The map at constant rates.</param>
/// <param name="factors">Series by periods: see <see cref="Translation.Factors"/>.</param>
/// <param name="summed">The shape by which errors add up; null where they need not.</param>
internal sealed class TranslatedMap(ErrorMap constant, Matrix factors, Shape? summed) : ErrorMap
{
    public override void Apply(Matrix errors, int period)
    {
        constant.Apply(errors, period);
        for (var i = 0; i < errors.Rows; i++)
            TensorPrimitives.Multiply(errors.Row(i), factors[i, period], errors.Row(i));
        summed?.SumLeaves(errors);
    }

    public override double[] Variances(double[] variances, int period) =>
        [.. constant.Variances(variances, period).Select((variance, i) => variance * Math.Pow(factors[i, period], 2))];
}
