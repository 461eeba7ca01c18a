namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>
/// Least squares by Gram-Schmidt, one column at a time, so that nested models and candidate columns cost little to
/// score.
/// </summary>
internal sealed class LinearFit(ReadOnlySpan<double> values)
{
    private const double MinNewShare = 1e-9;

    private readonly List<double[]> _basis = [];
    private readonly List<double[]> _triangle = [];
    private readonly List<double> _projections = [];

    /// <summary>What the columns so far leave unexplained.</summary>
    public double[] Residuals { get; } = values.ToArray();

    public double Squares => SmallCholesky.Dot(Residuals, Residuals);

    public int Columns => _basis.Count;

    /// <summary>
    /// Takes in a column, which may run on past the values. False, and no change, if the earlier ones already hold it.
    /// </summary>
    public bool Add(ReadOnlySpan<double> column)
    {
        if (Orthogonalise(column) is not var (unit, weights))
            return false;
        var projection = SmallCholesky.Dot(unit, Residuals);
        for (var t = 0; t < unit.Length; t++)
            Residuals[t] -= projection * unit[t];
        _basis.Add(unit);
        _triangle.Add(weights);
        _projections.Add(projection);
        return true;
    }

    /// <summary>How much a column would lower <see cref="Squares"/>.</summary>
    public double Gain(ReadOnlySpan<double> column) =>
        Orthogonalise(column) is var (unit, _) ? Math.Pow(SmallCholesky.Dot(unit, Residuals), 2) : 0;

    /// <summary>The coefficients of the model that has only the first so many columns.</summary>
    public double[] Coefficients(int columns)
    {
        double[] result = [.. _projections.Take(columns)];
        for (var j = columns - 1; j >= 0; j--)
        {
            result[j] /= _triangle[j][j];
            for (var i = 0; i < j; i++)
                result[i] -= _triangle[j][i] * result[j];
        }

        return result;
    }

    /// <summary>x' (X'X)^-1 x for a new row x: the variance of its fitted value, for errors of variance 1.</summary>
    public double Leverage(double[] row)
    {
        var solved = new double[row.Length];
        for (var j = 0; j < row.Length; j++)
            solved[j] = (row[j] - SmallCholesky.Dot(solved.AsSpan(0, j), _triangle[j])) / _triangle[j][j];
        return SmallCholesky.Dot(solved, solved);
    }

    private (double[] Unit, double[] Weights)? Orthogonalise(ReadOnlySpan<double> column)
    {
        var rest = column[..Residuals.Length].ToArray();
        var whole = SmallCholesky.Dot(rest, rest);
        var weights = new double[Columns + 1];
        for (var j = 0; j < Columns; j++)
        {
            var unit = _basis[j];
            var weight = SmallCholesky.Dot(unit, rest);
            weights[j] = weight;
            for (var t = 0; t < rest.Length; t++)
                rest[t] -= weight * unit[t];
        }

        var left = SmallCholesky.Dot(rest, rest);
        weights[^1] = Math.Sqrt(left);
        return left > MinNewShare * whole ? (Statistics.Times(rest, 1 / weights[^1]), weights) : null;
    }
}
