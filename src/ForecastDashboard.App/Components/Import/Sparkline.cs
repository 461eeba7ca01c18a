using System.Globalization;
using System.Text;

namespace ForecastDashboard.App.Components.Import;

/// <summary>A small line through a series' values, as an SVG path.</summary>
internal static class Sparkline
{
    public const int Width = 100;
    public const int Height = 40;

    private const int Margin = 2;

    /// <summary>The line is broken at each gap. "h0" gives a lone value a dot.</summary>
    public static string PathOf(double[] values)
    {
        var known = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var low = known.Min();
        var range = known.Max() - low;

        var path = new StringBuilder();
        foreach (var (t, value) in values.Index().Where(point => !double.IsNaN(point.Item)))
        {
            var startsPiece = t == 0 || double.IsNaN(values[t - 1]);
            var x = (double)Width * t / Math.Max(1, values.Length - 1);
            var share = range > 0 ? (value - low) / range : 0.5;
            var y = Height - Margin - (share * (Height - (2 * Margin)));
            path.Append(CultureInfo.InvariantCulture, $"{(startsPiece ? 'M' : 'L')}{x:0.##} {y:0.#}h0");
        }

        return path.ToString();
    }
}
