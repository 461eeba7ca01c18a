using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

internal sealed class BottomUp()
    : Reconciler("bottom-up", "Add up the lines (bottom-up)", "Forecasts each line, and adds them up.")
{
    public override string? WhyNot(Hierarchy hierarchy) => NeedsOneSetOfLeaves(hierarchy);

    internal override MethodResult Apply(BaseForecast forecast, ReconcileOptions options)
    {
        var mean = forecast.Mean.Copy();
        forecast.Shape.SumLeaves(mean);
        return new MethodResult(mean, new SummingMap(forecast.Shape));
    }

    private sealed class SummingMap(Shape shape) : ErrorMap
    {
        public override void Apply(Matrix errors, int period) => shape.SumLeaves(errors);

        public override double[] Variances(double[] variances, int period)
        {
            var result = new double[shape.Count];
            for (var i = 0; i < result.Length; i++)
            {
                var signs = shape.Summing.Values(i);
                for (var p = 0; p < signs.Length; p++)
                    result[i] += signs[p] * signs[p] * variances[shape.Summing.Indices(i)[p]];
            }

            return result;
        }
    }
}
