using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>A comment that is being written.</summary>
internal sealed class CommentDraft
{
    public required string Text { get; set; }

    /// <summary>The comment that its author has seen in its place; null if none.</summary>
    public Comment? Replacing { get; set; }

    /// <summary>Why it was not saved.</summary>
    public string? Refusal { get; set; }
}

/// <summary>The comments being written in this tab, which outlast a change of slice, period or layout.</summary>
internal sealed class CommentDrafts : Dictionary<(SeriesKey Row, Period Period), CommentDraft>;
