using System.Text.RegularExpressions;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>The series of a report or a deck. They live in the URL, so a bookmark is next month's board pack.</summary>
internal static partial class ChosenSeries
{
    public const int Most = 40;

    private const string Setting = "include";
    private const string Nothing = "none";
    private const int PartsAtFirst = 8;

    /// <summary>
    /// Those that the URL names and the data has, from the top down; by default the selected series and its largest
    /// parts.
    /// </summary>
    public static IReadOnlyList<Series> Of(DataSetView view) =>
        InOrder(
            view.State[Setting] is null
                ? Around(view)
                : Keys(view)
                    .Select(text => SeriesKey.TryParse(text, out var key) ? view.Hierarchy.Find(key) : null)
                    .OfType<Series>()
        );

    /// <summary>Those that the URL names and the data lacks.</summary>
    public static IReadOnlyList<string> Lost(DataSetView view) =>
        [.. Keys(view).Where(text => !SeriesKey.TryParse(text, out var key) || view.Hierarchy.Find(key) is null)];

    public static ViewState Including(this ViewState state, IEnumerable<Series> chosen) =>
        state.With(
            Setting,
            string.Join(
                '|',
                InOrder(chosen).Select(series => series.Key.ToString().Replace("|", @"\|")).DefaultIfEmpty(Nothing)
            )
        );

    /// <summary>
    /// The parts of net income say little, so under formulas the subtotals further down fill the places that are left.
    /// </summary>
    private static List<Series> Around(DataSetView view)
    {
        IEnumerable<Series> PartsOf(Split? split) =>
            split is null ? [] : LargestParts.Of(view.Hierarchy, split, int.MaxValue).Shown.Select(part => part.Series);
        List<Series> around = [view.Series, .. PartsOf(view.Split).Take(PartsAtFirst)];
        for (
            var i = 1;
            i < around.Count && around.Count <= PartsAtFirst && view.Hierarchy.Structure.Formulas.Count > 0;
            i++
        )
            around.AddRange([
                .. PartsOf(around[i].Splits.ElementAtOrDefault(0))
                    .Where(part => part.Splits is [{ Parts.Count: > 1 }, ..])
                    .Except(around),
            ]);
        return [.. around.Take(1 + PartsAtFirst)];
    }

    private static IEnumerable<string> Keys(DataSetView view) =>
        Key().Matches(view.State[Setting] ?? "").Select(match => match.Value).Where(text => text != Nothing);

    private static List<Series> InOrder(IEnumerable<Series> chosen) =>
        [.. chosen.Distinct().Take(Most).OrderBy(series => series.Index)];

    [GeneratedRegex(@"(\\.|[^|\\])+")]
    private static partial Regex Key();
}
