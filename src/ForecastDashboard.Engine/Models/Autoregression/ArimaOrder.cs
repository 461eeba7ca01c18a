namespace ForecastDashboard.Engine.Models.Autoregression;

/// <summary>
/// The size of an ARMA model, and the layout of its parameters: the regressors' coefficients, the constant, and then
/// the partial autocorrelations of the four polynomials. With those, stationarity and invertibility become a box.
/// </summary>
internal readonly record struct ArimaOrder(int Ar, int Ma, int SeasonalAr, int SeasonalMa, bool Constant)
{
    public const int MaxLags = 5;
    public const int MaxSeasonalLags = 2;
    public const int MaxParameters = 1 + (2 * MaxLags) + (2 * MaxSeasonalLags);

    /// <summary>How many parameters there are besides the regressors'.</summary>
    public int Parameters => Start(4);

    public int Lags => Ar + Ma + SeasonalAr + SeasonalMa;

    /// <summary>The degree of a polynomial: 0 AR, 1 MA, 2 seasonal AR, 3 seasonal MA.</summary>
    public int this[int polynomial] =>
        polynomial switch
        {
            0 => Ar,
            1 => Ma,
            2 => SeasonalAr,
            _ => SeasonalMa,
        };

    /// <summary>Where a polynomial's parameters start, counted from the end of the regressors'.</summary>
    public int Start(int polynomial)
    {
        var start = Constant ? 1 : 0;
        for (var earlier = 0; earlier < polynomial; earlier++)
            start += this[earlier];
        return start;
    }

    /// <summary>The orders one step away, in the order in which the search tries them.</summary>
    public IEnumerable<ArimaOrder> Neighbours()
    {
        (int Ar, int Ma)[] steps = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)];
        foreach (var (ar, ma) in steps)
            yield return this with
            {
                SeasonalAr = SeasonalAr + ar,
                SeasonalMa = SeasonalMa + ma,
            };
        foreach (var (ar, ma) in steps)
            yield return this with
            {
                Ar = Ar + ar,
                Ma = Ma + ma,
            };
        yield return this with
        {
            Constant = !Constant,
        };
    }

    /// <summary>The coefficients phi of one polynomial, written as 1 - sum phi B^j.</summary>
    public double[] Coefficients(ReadOnlySpan<double> point, int polynomial)
    {
        var result = point[^Parameters..].Slice(Start(polynomial), this[polynomial]).ToArray();
        for (var k = 1; k < result.Length; k++)
        {
            for (int i = 0, j = k - 1; i <= j; i++, j--)
                (result[i], result[j]) = (result[i] - (result[k] * result[j]), result[j] - (result[k] * result[i]));
        }

        return result;
    }

    /// <summary>Whether every root of a polynomial lies beyond this radius.</summary>
    public bool RootsExceed(ReadOnlySpan<double> point, int polynomial, double radius)
    {
        var work = Coefficients(point, polynomial);
        var power = radius;
        for (var j = 0; j < work.Length; j++)
        {
            work[j] *= power;
            power *= radius;
        }

        for (var k = work.Length - 1; k >= 0; k--)
        {
            var left = 1 - (work[k] * work[k]);
            if (left <= 0)
                return false;
            for (int i = 0, j = k - 1; i <= j; i++, j--)
                (work[i], work[j]) = ((work[i] + (work[k] * work[j])) / left, (work[j] + (work[k] * work[i])) / left);
        }

        return true;
    }
}
