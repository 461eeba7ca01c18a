using System.Numerics.Tensors;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Solving;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Engine.Reconciliation;

/// <summary>
/// What the one-step residuals say about the errors: each series' mean square, the weights of MinT, and the correlation
/// that ranges use, R = diag(OwnShare) + Loadings Loadings'. Residuals are not centred. A series with only some of the
/// T residuals is filled with zeros and scaled to keep its mean square.
/// </summary>
internal sealed class ResidualStructure
{
    /// <summary>
    /// The least share of a variance that stays a series' own, which keeps the sparse part of W invertible.
    /// </summary>
    private const double MinOwnShare = 1e-8;

    private readonly bool[] _observed;
    private readonly Lazy<double> _intensity;
    private readonly Lazy<Matrix> _loadings;

    public ResidualStructure(IReadOnlyList<SeriesFit> fits)
    {
        var longest = fits.Max(fit => fit.Residuals.Length);
        var used = new bool[longest];
        foreach (var residuals in fits.Select(fit => fit.Residuals))
        {
            for (var t = 0; t < residuals.Length; t++)
                used[longest - residuals.Length + t] |= !double.IsNaN(residuals[t]);
        }

        int[] periods = [.. Enumerable.Range(0, longest).Where(t => used[t])];
        Standardised = new Matrix(fits.Count, periods.Length);
        Variances = new double[fits.Count];
        _observed = new bool[fits.Count];
        for (var i = 0; i < fits.Count; i++)
        {
            var residuals = fits[i].Residuals;
            var row = Standardised.Row(i);
            var count = 0;
            for (var k = 0; k < periods.Length; k++)
            {
                var t = periods[k] - (longest - residuals.Length);
                if (t >= 0 && !double.IsNaN(residuals[t]))
                {
                    row[k] = residuals[t];
                    count++;
                }
            }

            var squares = TensorPrimitives.SumOfSquares<double>(row);
            _observed[i] = squares > 0;
            Variances[i] = _observed[i] ? squares / count : fits[i].StdDev[0] * fits[i].StdDev[0];
            if (_observed[i])
                TensorPrimitives.Multiply(row, Math.Sqrt(periods.Length / squares), row);
        }

        _intensity = new(ShrinkageIntensity);
        _loadings = new(() => Dense.ScaleRows(Narrowed(), _ => Math.Sqrt((1 - RangeIntensity) / Math.Max(Periods, 1))));
    }

    /// <summary>
    /// Z: series by periods, each row of mean square 1, or all zero where the series has no residuals.
    /// </summary>
    public Matrix Standardised { get; }

    /// <summary>
    /// Each series' mean squared residual; without residuals, the variance that its model gives one step ahead.
    /// </summary>
    public double[] Variances { get; }

    public int Periods => Standardised.Columns;

    public int ObservedCount => _observed.Count(observed => observed);

    /// <summary>The Schäfer-Strimmer intensity k.</summary>
    public double Intensity => _intensity.Value;

    public Matrix Loadings => _loadings.Value;

    /// <summary>
    /// Weights need a matrix that inverts well, but a range is the variance of one sum, which the sample estimates
    /// without bias. Shrinking by k would drop most of what a total shares with its parts, and make its band far too
    /// narrow.
    /// </summary>
    private double RangeIntensity => Math.Min(Intensity, 1.0 / Math.Max(Periods, 1));

    public double OwnShare(int series) => _observed[series] ? RangeIntensity : 1;

    /// <summary>W = k diag(E'E / T) + (1 - k) E'E / T, with the given diagonal.</summary>
    public Weights Shrunk(double[] variances) =>
        new(
            [.. variances.Select((variance, i) => _observed[i] ? variance * Intensity : variance)],
            Intensity < 1 ? Dense.ScaleRows(Narrowed(), i => Math.Sqrt(variances[i] * (1 - Intensity) / Periods)) : null
        );

    /// <summary>
    /// W = E'E / T, for no more series than periods. Half the correlation's smallest eigenvalue is moved to the
    /// diagonal, which is exact; where W is singular, only its zero eigenvalues are raised.
    /// </summary>
    public Weights Sample(double[] variances)
    {
        int[] rows = [.. Enumerable.Range(0, _observed.Length).Where(i => _observed[i])];
        if (rows.Length == 0)
            return new Weights(variances);

        var z = Matrix<double>.Build.Dense(rows.Length, Periods, (i, t) => Standardised[rows[i], t]);
        var eigen = (z.TransposeAndMultiply(z) / Periods).Evd(Symmetricity.Symmetric);
        var own = Math.Max(eigen.EigenValues.Min(value => value.Real) / 2, MinOwnShare);
        var shared = new Matrix(variances.Length, rows.Length);
        for (var k = 0; k < rows.Length; k++)
        {
            var size = Math.Sqrt(Math.Max(eigen.EigenValues[k].Real - own, 0));
            for (var i = 0; i < rows.Length; i++)
                shared[rows[i], k] = Math.Sqrt(variances[rows[i]]) * eigen.EigenVectors[i, k] * size;
        }

        return new Weights([.. variances.Select((variance, i) => _observed[i] ? variance * own : variance)], shared);
    }

    /// <summary>
    /// k = sum v_ij / sum r_ij^2 over i != j. The squares of Z Z' and of Z'Z have one sum, so the smaller is formed.
    /// </summary>
    private double ShrinkageIntensity()
    {
        double count = ObservedCount;
        double t = Periods;
        if (count < 2 || t < 2)
            return 1;

        var tall = Standardised.Rows >= Periods ? Standardised : Standardised.Transposed();
        var correlations =
            (TensorPrimitives.SumOfSquares<double>(Dense.MultiplyTransposed(tall, tall).Values) / (t * t)) - count;
        var earlier = new double[Periods];
        var squares = new double[Periods];
        var products = 0.0;
        for (var i = 0; i < Standardised.Rows; i++)
        {
            TensorPrimitives.Multiply(Standardised.Row(i), Standardised.Row(i), squares);
            products += 2 * TensorPrimitives.Dot<double>(squares, earlier);
            Dense.AddScaled(1, squares, earlier);
        }

        return correlations > 1e-12
            ? Math.Clamp((products - (t * correlations)) / (t * (t - 1)) / correlations, MinOwnShare, 1)
            : 1;
    }

    /// <summary>A matrix X with X X' = Z Z' and no more columns than there are series.</summary>
    private Matrix Narrowed()
    {
        if (Standardised.Rows >= Periods)
            return Standardised.Copy();
        var tall = Standardised.Transposed();
        var gram = Dense.MultiplyTransposed(tall, tall);
        for (var i = 0; i < gram.Rows; i++)
            gram[i, i] *= 1 + 1e-12;
        return new DenseCholesky(gram).Lower;
    }
}
