using ForecastDashboard.Analysis.Statements;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>Thins a waterfall's steps to the bars that tell a board something.</summary>
internal static class BridgeBars
{
    /// <summary>A cause counts from this share of the largest step.</summary>
    private const double MinShareOfLargest = 0.02;

    /// <summary>
    /// A line keeps its volume and rate only where two of its causes count. The bars still sum to the whole change.
    /// </summary>
    /// <param name="steps">A line's causes stand together.</param>
    /// <param name="shows">Whether an amount survives rounding.</param>
    public static List<WaterfallStep> Of(IReadOnlyList<WaterfallStep> steps, Func<double, bool> shows)
    {
        var least = MinShareOfLargest * steps.Select(step => Math.Abs(step.Change)).DefaultIfEmpty().Max();
        IEnumerable<WaterfallStep> BarsOf(List<WaterfallStep> own)
        {
            var whole = own.Sum(step => step.Change);
            if (own[0].Gathered > 0)
                return [own[0] with { Label = $"{own[0].Gathered} smaller changes" }];
            var shown = own.FindAll(cause => shows(cause.Change));
            if (shown.Count(cause => Math.Abs(cause.Change) >= least) < 2)
                return [new(own[0].Line ?? own[0].Label, own[0].Series, whole)];

            // The last takes in any cause that rounds to nothing.
            var others = shown[..^1];
            return [.. others, shown[^1] with { Change = whole - others.Sum(cause => cause.Change) }];
        }

        var lines = steps.GroupBy(step => (step.Series, step.Line ?? step.Label));
        return [.. lines.SelectMany(line => BarsOf([.. line]))];
    }

    /// <summary>The bars less those that round to nothing, unless they show together or no others do.</summary>
    public static IReadOnlyList<WaterfallStep> Drawn(IReadOnlyList<WaterfallStep> bars, Func<double, bool> shows)
    {
        var visible = bars.Where(bar => shows(bar.Change)).ToList();
        var lost = bars.Except(visible).Sum(bar => bar.Change);
        return visible.Count == 0 || shows(lost) ? bars : visible;
    }
}
