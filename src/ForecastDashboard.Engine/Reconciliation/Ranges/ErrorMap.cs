using System.Numerics.Tensors;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>The linear map P from the errors of base forecasts to those of the final ones.</summary>
internal abstract class ErrorMap
{
    private const int Block = 64;

    public static ErrorMap Identity { get; } = new IdentityMap();

    /// <summary>How many columns <see cref="Variances"/> sends through the map.</summary>
    protected virtual int Probes => 1024;

    /// <summary>Replaces each column by P times it, for a period counted from the start of the base forecast.</summary>
    public abstract void Apply(Matrix errors, int period);

    /// <summary>
    /// The diagonal of P V P' for diagonal V. Up to 1,024 series this general form is exact. Beyond, series share the
    /// probes with seeded random signs, which leaves about 2% of error in a standard deviation.
    /// </summary>
    public virtual double[] Variances(double[] variances, int period)
    {
        var count = variances.Length;
        var result = new double[count];
        var random = new Random(period);
        int[] probeOf = [.. Enumerable.Range(0, count).Select(i => i % Probes)];
        if (count > Probes)
            random.Shuffle(probeOf);
        for (var first = 0; first < Math.Min(count, Probes); first += Block)
        {
            var probes = new Matrix(count, Math.Min(Block, Math.Min(count, Probes) - first));
            for (var i = 0; i < count; i++)
            {
                if (probeOf[i] >= first && probeOf[i] < first + Block)
                    probes[i, probeOf[i] - first] = Math.Sqrt(variances[i]) * ((2 * random.Next(2)) - 1);
            }

            Apply(probes, period);
            for (var i = 0; i < count; i++)
                result[i] += TensorPrimitives.SumOfSquares<double>(probes.Row(i));
        }

        return result;
    }

    private sealed class IdentityMap : ErrorMap
    {
        public override void Apply(Matrix errors, int period)
        {
            // Unreconciled errors are the base errors.
        }

        public override double[] Variances(double[] variances, int period) => variances;
    }
}

/// <summary>Errors under a least-squares method.</summary>
internal sealed class ProjectionMap(Shape shape, Projection projection, int horizon) : ErrorMap
{
    public override void Apply(Matrix errors, int period) =>
        shape.SumLeaves(projection.Apply(errors, shape.Identities.Rows > 0 ? 3 : 1));

    public override double[] Variances(double[] variances, int period) =>
        projection.HasVariances(horizon) ? projection.Variances(variances) : base.Variances(variances, period);
}

/// <summary>Errors under a least-squares method that is solved by iteration.</summary>
internal sealed class IterativeMap(IterativeProjection projection) : ErrorMap
{
    /// <summary>A range needs no more than two digits.</summary>
    private const double Tolerance = 1e-2;

    /// <summary>
    /// The probed part is at most 1 / T of a variance, for T residuals, so a rough estimate of it will do.
    /// </summary>
    protected override int Probes => 16;

    public override void Apply(Matrix errors, int period) => projection.Apply(errors, Tolerance);
}
