using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The latest actuals, each beside the forecast that had been published for it.</summary>
internal sealed class PublishedTrackPage(PackFacts facts)
{
    public const int MaxPeriods = 3;

    /// <summary>Null where no published forecast has met its actuals.</summary>
    public PackPage? Page()
    {
        var tracked = facts.Tracked.Where(HasFigures).ToList();
        if (tracked.Count == 0)
            return null;

        var columns = new LineColumns(facts);
        foreach (var (span, version) in tracked)
        {
            var group = span.Whole!.Value.Label();
            var actual = columns.AddAmounts(new("Actual") { Group = group }, row => row.In(facts.Source.Current, span));
            var forecast = new PackColumn("Forecast") { Group = group, IsForecast = true };
            columns.AddVariance(group, actual, columns.AddAmounts(forecast, row => row.In(version, span)));
        }

        var lines = facts.Lines.All.Select(line => IsReported(line) ? line : line with { IsDetail = true });
        var versions = tracked.Select(one => one.Version.Name).Distinct().ToList();
        var note = $"Each forecast is the last published before its period: {versions.InWords()}.";
        return new("Past forecasts", "How past forecasts did", Lead(tracked))
        {
            Table = columns.Of([.. lines]),
            Notes = [$"{note} {LineColumns.VarianceKey}", .. FurtherAhead()],
        };
    }

    private static bool IsReported(PackLine line) => line.IsMoney && line.Style != RowStyle.Heading;

    private bool HasFigures(TrackedPeriod period) => !double.IsNaN(MissIn(period, facts.KeyLines.BottomLine));

    private double MissIn(TrackedPeriod period, Series line) =>
        facts.Read(line, period.Span, period.Version) - facts.Read(line, period.Span);

    private string Lead(List<TrackedPeriod> tracked)
    {
        LineAccuracy Score(Series line) =>
            new(
                line,
                Size: tracked.Average(one => Math.Abs(facts.Read(line, one.Span))),
                Miss: tracked.Average(one => Math.Abs(MissIn(one, line))),
                Lean: tracked.Average(one => MissIn(one, line)),
                Coverage: double.NaN
            );

        var misses = PastAccuracy.Misses(facts.KeyLines.Headlines.Select(Score), facts.Numbers, facts.Say);
        var period = tracked[^1].Span.Whole!.Value;
        var opening =
            tracked.Count == 1
                ? $"The forecast for {period.Label()} missed {misses}."
                : $"Over {period.Frequency.Count(tracked.Count)}, forecasts missed {misses} on average.";
        return opening + RangesHeld(tracked);
    }

    private string RangesHeld(List<TrackedPeriod> tracked)
    {
        bool? WasInside(TrackedPeriod period, Series line)
        {
            var actual = facts.Source.Current.In(line, period.Span);
            var range = period.Version.RangeOf(line, period.Span.Whole!.Value);
            return range is { } known ? known.Low <= actual && actual <= known.High : null;
        }

        var cases = tracked.SelectMany(_ => facts.KeyLines.Headlines, WasInside).OfType<bool>().ToList();
        return cases switch
        {
            [] => "",
            [var isInside] => $" The actual was {(isInside ? "inside" : "outside")} its likely range.",
            _ => $" The likely range held in {cases.Count(isInside => isInside)} of {cases.Count} cases.",
        };
    }

    /// <summary>A few periods, one ahead, say little about the rest of the forecast.</summary>
    private IEnumerable<string> FurtherAhead()
    {
        var horizon = facts.Hierarchy.Frequency.Count(facts.Forecast.Horizon);
        if (facts.Backtest is { Headlines.Count: > 0 } past)
            yield return $"Tested on the past, forecasts up to {horizon} ahead "
                + $"missed {PastAccuracy.Misses(past.Headlines, facts.Numbers, facts.Say)} "
                + $"in an average {past.Accuracy.Frequency.Noun()}.";
    }
}

/// <summary>A closed period, and the version that was last published before it began.</summary>
internal sealed record TrackedPeriod(PeriodSpan Span, PublishedFigures Version);
