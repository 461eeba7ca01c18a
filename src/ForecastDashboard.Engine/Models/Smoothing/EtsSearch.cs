using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Smoothing;

/// <summary>
/// One form at its maximum likelihood. The parameters are for the values divided by <paramref name="Scale"/>.
/// </summary>
/// <param name="Form">Which member of the family it is.</param>
/// <param name="Point">Its parameters, as the form lays them out.</param>
/// <param name="Scale">The mean size of the values.</param>
/// <param name="Aicc">In the data's units, and with the likelihood's constant dropped, as R does.</param>
internal sealed record EtsEstimate(EtsForm Form, double[] Point, double Scale, double Aicc);

/// <summary>Fits the ETS family to one series by maximum likelihood.</summary>
internal sealed class EtsSearch
{
    public const int MinPeriods = 5;
    public const int LongestCycle = 24;

    /// <summary>A form this far behind the best AICc has no say, even in an average, so it is not polished.</summary>
    public const double Hopeless = 10;

    private const double Tolerance = 0.02;

    private readonly double[] _values;
    private readonly double _scale;
    private readonly int _cycle;
    private readonly bool _positive;
    private readonly EtsDeviance _deviance;
    private readonly EtsEstimate[] _earlier;
    private readonly List<EtsEstimate> _estimates = [];
    private double _best = double.PositiveInfinity;

    private EtsSearch(FitInput input)
    {
        var size = Statistics.MeanAbsolute(input.Values);
        _scale = size > 0 ? size : 1;
        _values = Statistics.Times(input.Values, 1 / _scale);
        _cycle = CanSeeSeason(input) ? input.Season : 1;
        _earlier = input.WarmStart as EtsEstimate[] ?? [];
        _positive = input.IsPositive;
        _deviance = new EtsDeviance(_values, _cycle);
    }

    public static bool CanSeeSeason(FitInput input) =>
        input.Season is > 1 and <= LongestCycle && input.Count >= Math.Max(2 * input.Season, input.Season + 6);

    /// <summary>The forms that the series is long enough for, best first.</summary>
    public static EtsEstimate[] Run(FitInput input)
    {
        var search = new EtsSearch(input);
        if (search._cycle > 1 && search._positive)
            search.FitTrends(EtsSeason.Multiplicative);
        if (search._cycle > 1)
            search.FitTrends(EtsSeason.Additive);
        search.FitTrends(EtsSeason.None);
        return [.. search._estimates.OrderBy(estimate => estimate.Aicc)];
    }

    /// <summary>One form with additive errors and no season.</summary>
    public static EtsEstimate One(FitInput input, EtsTrend trend)
    {
        var search = new EtsSearch(input with { Season = 1 });
        var form = new EtsForm(false, trend, EtsSeason.None, 1);
        var point = search.Fit(form, search.Start(form, search._values, []));
        return new(form, point, search._scale, search._best);
    }

    private void FitTrends(EtsSeason season)
    {
        var multiplicative = season == EtsSeason.Multiplicative;
        double[] indices = season == EtsSeason.None ? [0] : Seasonality.Indices(_values, _cycle, multiplicative);
        var adjusted = Seasonality.Adjust(_values, indices, multiplicative);
        foreach (var trend in (ReadOnlySpan<EtsTrend>)[EtsTrend.None, EtsTrend.Linear, EtsTrend.Damped])
        {
            var form = new EtsForm(multiplicative, trend, season, indices.Length);
            if (trend != EtsTrend.None && _values.Length <= form.Parameters + 4)
                continue;
            var point = Fit(form, Earlier(form) ?? Start(form, adjusted, indices));
            var relative = form with { RelativeErrors = true };
            if (_positive && !multiplicative)
                Fit(relative, Earlier(relative) ?? [.. point]);
        }
    }

    /// <summary>The form's estimate at the origin before, with its first states at the present scale.</summary>
    private double[]? Earlier(EtsForm form)
    {
        if (Array.Find(_earlier, estimate => estimate.Form == form) is not { } earlier)
            return null;
        var point = (double[])earlier.Point.Clone();
        for (var i = 0; i < point.Length; i++)
        {
            if (
                i == EtsForm.Level
                || (form.HasTrend && i == EtsForm.Slope)
                || (form.Season == EtsSeason.Additive && i >= form.FirstSeasonal)
            )
                point[i] *= earlier.Scale / _scale;
        }

        return point;
    }

    private double[] Start(EtsForm form, double[] adjusted, double[] indices)
    {
        var start = SmoothingGrid.Best(adjusted, form.Trend);
        var point = new double[form.Parameters];
        point[EtsForm.Alpha] = start.Alpha;
        point[EtsForm.Level] = start.Level;
        if (form.HasTrend)
        {
            point[EtsForm.BetaShare] = start.BetaShare;
            point[EtsForm.Slope] = start.Slope;
        }
        if (form.Trend == EtsTrend.Damped)
            point[EtsForm.Phi] = start.Phi;
        if (!form.HasSeason)
            return point;

        point[form.GammaShare] = 0.05;
        indices.AsSpan(0, _cycle - 1).CopyTo(point.AsSpan(form.FirstSeasonal));
        return point;
    }

    private double[] Fit(EtsForm form, double[] point)
    {
        Span<double> lower = stackalloc double[point.Length];
        Span<double> upper = stackalloc double[point.Length];
        form.Bounds(lower, upper);
        _deviance.Form = form;
        var offset = form.Penalty(_values.Length) + (2 * _values.Length * Math.Log(_scale));
        var aicc = offset + GaussNewton.Minimise(_deviance, point, lower, upper, Tolerance, _best + Hopeless - offset);
        if (!double.IsFinite(aicc))
            return point;

        _estimates.Add(new EtsEstimate(form, point, _scale, aicc));
        _best = Math.Min(_best, aicc);
        return point;
    }
}
